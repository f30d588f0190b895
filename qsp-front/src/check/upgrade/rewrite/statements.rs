//! Lines and statements. One that the older dialect cannot read stays as it is.

use super::expressions::overload;
use super::{Context, Rewriter, Use};
use crate::check::upgrade::Outcome;
use crate::check::upgrade::changes::*;
use crate::check::upgrade::tree::{self, Kind, Node, Span};
use crate::ir::Type;
use crate::translate::builtins::Builtin::{self, *};
use crate::translate::syntax::statements::{self, Statement};
use crate::translate::syntax::vocabulary::{Function, Keyword};
use crate::translate::syntax::{lines, scan};
use crate::{Dialect, text};

impl Rewriter<'_> {
    pub(super) fn code(&mut self) -> String {
        let mut blocks = Vec::new();
        for line in lines::split(self.source, self.dialect()) {
            let statements = self.split(line.span.clone());
            self.insert(line.span.start, "");
            let (open, start) = (blocks.len(), self.out.len());
            self.statements(&statements, &mut blocks);
            self.move_to(line.span.start);
            let opens = matches!(&statements[..], [only] if only.has_colon && !matches!(only.keyword, Keyword::Else | Keyword::ElseIf));
            let closes = statements.first().is_some_and(|first| first.keyword == Keyword::End);
            blocks.truncate((open + usize::from(opens)).saturating_sub(usize::from(closes)));
            if let Some(last) =
                statements.iter().rfind(|it| it.keyword != Keyword::Comment && it.keyword != Keyword::Label)
            {
                self.insert(self.done.max(self.end_of(&last.operands)), "");
                self.drop_continuations(start);
            }
            if line.span.end < self.source.len() {
                self.close_brackets(line.span);
            }
        }
        self.finish()
    }

    fn move_to(&mut self, offset: usize) {
        self.context.site.offset = self.context.start.map_or(self.context.site.offset, |start| start + offset);
    }

    /// With offsets into the whole source.
    fn split(&self, span: Span) -> Vec<Statement> {
        let line = self.joined[span.clone()].trim_end_matches([' ', '\t']);
        let placed = |it: Statement| Statement {
            start: span.start + it.start,
            operands: span.start + it.operands.start..span.start + it.operands.end,
            ..it
        };
        statements::split(line, self.dialect()).into_iter().map(placed).collect()
    }

    /// Whether it starts as code does, which a word or a sentence does not.
    pub(super) fn looks_like_code(&self) -> bool {
        let lines = lines::split(self.source, self.dialect());
        let mut statements = lines.into_iter().flat_map(|line| self.split(line.span));
        let first = statements.find(|it| !matches!(it.keyword, Keyword::Empty | Keyword::Comment));
        let is_word =
            |it: &Statement| it.keyword == Keyword::Expression && !self.text(&it.operands).contains(['(', '\'', '"']);
        first.is_some_and(|first| !is_word(&first)) && !crate::read::detect::is_markup(self.source)
    }

    /// `blocks` has the keywords of the headers above, and gets those of these statements.
    fn statements(&mut self, all: &[Statement], blocks: &mut Vec<Keyword>) {
        let outer = self.context;
        for (at, statement) in all.iter().enumerate() {
            self.context.splits_args &= !blocks.contains(&Keyword::Act);
            self.move_to(statement.start);
            if self.context.start.is_some() && self.plan.guarded.contains(&self.context.site) {
                self.context.dialect = Dialect::default();
            }
            match statement.keyword {
                Keyword::ElseIf if at > 0 || all.len() > 1 && blocks.is_empty() => self.leaves(&ELSEIF),
                Keyword::Exit if blocks.iter().rfind(|it| **it != Keyword::If) == Some(&Keyword::For) => {
                    self.leaves(&FOR_EXIT)
                }
                Keyword::If | Keyword::Act | Keyword::For | Keyword::Loop => blocks.push(statement.keyword),
                _ => {}
            }
            self.statement(statement);
            if let [header, comment @ Statement { keyword: Keyword::Comment, .. }] = all
                && (header.has_colon || header.keyword == Keyword::Else)
                && at == 0
                && self.mends(&COMMENT)
            {
                self.insert(comment.start, "& ");
            }
        }
        self.context = Context { site: self.context.site, ..outer };
    }

    /// Those within brackets, in the output from `start` on.
    fn drop_continuations(&mut self, start: usize) {
        let line = self.out.split_off(start);
        let mut pieces = line.split_inclusive("\r\n").peekable();
        while let Some(piece) = pieces.next() {
            let continued = piece.trim_end().strip_suffix(" _").filter(|_| pieces.peek().is_some());
            let is_in_brackets = |before: &&str| {
                let so_far = format!("{}{before}\r\n", &self.out[start..]).replace("\r\n", "  ") + "\r\n";
                lines::split(&so_far, Dialect::default()).len() < lines::split(&so_far, self.dialect()).len()
            };
            match continued.filter(is_in_brackets).filter(|_| self.meets(&CONTINUATION, Outcome::MendedFault)) {
                Some(before) => self.out.extend([before.trim_end(), "\r\n"]),
                None => self.out += piece,
            }
        }
    }

    /// The line was faulty, and would now spoil those below it too.
    fn close_brackets(&mut self, line: Span) {
        let is_open =
            |closers: &str| lines::split(&format!("{}{closers}\r\n", self.text(&line)), Dialect::default()).len() < 2;
        let missing = |[open, close]: [char; 2]| {
            let count =
                |wanted| self.text(&line).split(['\'', '"']).step_by(2).flat_map(|it| it.matches(wanted)).count();
            close.to_string().repeat(count(open).saturating_sub(count(close)))
        };
        let closers = missing(['[', ']']) + &missing(['(', ')']);
        if !closers.is_empty() && self.has(&BRACKET) && is_open("") && !is_open(&closers) {
            self.leaves(&BRACKET);
            self.insert(line.end, &closers);
        }
    }

    /// None if it is faulty.
    fn statement(&mut self, statement: &Statement) -> Option<()> {
        let (keyword, operands) = (statement.keyword, statement.operands.clone());
        match keyword {
            Keyword::Set | Keyword::Local => self.assignment(operands, keyword)?,
            Keyword::Loop => self.while_loop(operands)?,
            Keyword::For => self.for_loop(statement)?,
            Keyword::If | Keyword::ElseIf => self.all(&self.parse(operands)?, Use::Condition),
            Keyword::Print(..) | Keyword::Act => self.all(&self.argument_list(operands)?, Use::Shown),
            Keyword::Call(_) | Keyword::Jump => self.all(&self.argument_list(operands)?, Use::Value),
            Keyword::Dynamic => {
                let arguments = self.argument_list(operands)?;
                self.expression(arguments.first()?, Use::Code);
                self.all(&arguments[1..], Use::Value);
            }
            Keyword::Expression => {
                let value = tree::as_one(self.parse(operands)?)?;
                if self.may_give_nothing(value.bare()) && self.mends(&NO_RESULT) {
                    self.insert(statement.start, "*pl ");
                }
                self.expression(&value, Use::Shown);
            }
            Keyword::Builtin(overloads) => {
                let arguments = self.argument_list(operands)?;
                self.builtin_statement(statement, overload(overloads, &arguments)?, &arguments);
            }
            _ => {}
        }
        Some(())
    }

    /// It may stand in brackets.
    fn argument_list(&self, span: Span) -> Option<Vec<Node>> {
        let written = &self.joined[span.clone()];
        let open = span.end - text::trim_start(written, self.dialect()).len();
        let inside = text::trim(written, self.dialect());
        let is_whole = inside.starts_with('(') && scan::find(inside, b')', self.dialect()) == Some(inside.len() - 1);
        self.parse(if is_whole { open + 1..open + inside.len() - 1 } else { span })
    }

    fn may_give_nothing(&self, node: &Node) -> bool {
        match node.kind {
            Kind::Function(Function::Func) => {
                !self.literal(&node.operands[0]).is_some_and(|it| self.plan.always_gives(it))
            }
            kind => kind == Kind::Function(Function::DynEval),
        }
    }

    fn builtin_statement(&mut self, statement: &Statement, builtin: Builtin, arguments: &[Node]) {
        let keyword = statement.start..statement.operands.start;
        let is_capital = self.text(&keyword).bytes().all(|byte| byte.is_ascii_uppercase());
        let in_its_case = |word: &str| if is_capital { word.to_uppercase() } else { word.to_owned() };
        let is_split = |name| self.literal(name).and_then(|it| self.renaming(it)).is_some_and(|it| it.is_split());
        match (builtin, arguments) {
            (KillArray | KillPosition | CopyArr, [array, ..]) if is_split(array) => {
                let whole = statement.start..self.end_of(&statement.operands);
                let halves = [Type::Num, Type::Text]
                    .map(|ty| self.aside(&whole, |this| this.arguments(builtin, arguments, Some(ty))));
                return self.replace(whole, &format!("{} & {}", halves[0], on_one_line(&halves[1])));
            }
            (AddQst | AddLib, _) if self.mends(&INCLUDE) => self.replace(keyword, &in_its_case("inclib")),
            (KillQst | DelLib, _) if self.mends(&FREE) => self.replace(keyword, &in_its_case("freelib")),
            (AddObjAt, [.., position]) if self.number(position) != Some(1) => self.leaves(&ADDOBJ),
            _ => {}
        }
        self.arguments(builtin, arguments, None);
    }

    /// Before any spaces at its end.
    fn end_of(&self, span: &Span) -> usize {
        span.start + self.joined[span.clone()].trim_end().len()
    }

    fn assignment(&mut self, span: Span, keyword: Keyword) -> Option<()> {
        let Some(equals) = scan::find(&self.joined[span.clone()], b'=', self.dialect()).map(|at| span.start + at)
        else {
            self.all(&self.parse(span)?, Use::Value);
            return Some(());
        };
        let sign = equals - usize::from(self.joined[span.start..equals].ends_with(['+', '-', '*', '/']));
        let (targets, values) = (self.targets(span.start..sign)?, self.parse(equals + 1..span.end)?);
        let is_target = |node: &Node| {
            let name = |node: &Node| self.text(&node.word).trim_start_matches('$');
            node.kind == Kind::Variable && targets.iter().any(|it| text::eq_ignoring_case(name(it), name(node)))
        };
        if keyword == Keyword::Local && values.iter().any(|value| value.holds(&is_target)) {
            self.leaves(&OWN_VALUE);
        }
        let holds_code = targets.iter().any(|target| self.plan.holds_code(self.text(&target.word)));
        let purpose = if holds_code { Use::PerhapsCode } else { Use::Value };
        targets.iter().for_each(|target| self.expression(target, Use::Value));
        if let [target] = &targets[..] {
            self.expression(&tree::as_one(values)?, purpose);
            self.keep_other_half(target, self.end_of(&span));
        } else {
            self.unpacking(targets.len(), values, purpose)?;
        }
        Some(())
    }

    fn targets(&self, span: Span) -> Option<Vec<Node>> {
        self.parse(span).filter(|all| !all.is_empty() && all.iter().all(|target| target.kind == Kind::Variable))
    }

    fn unpacking(&mut self, count: usize, mut values: Vec<Node>, purpose: Use) -> Option<()> {
        while let [Node { kind: Kind::Group | Kind::List, operands, .. }] = &mut values[..] {
            values = std::mem::take(operands);
        }
        self.all(&values, purpose);
        let last = values.last()?;
        if count > values.len()
            && (self.number(last).is_some() || self.literal(last).is_some())
            && self.mends(&UNPACKING)
        {
            self.insert(
                last.span.end,
                &format!(", {}", on_one_line(self.text(&last.span))).repeat(count - values.len()),
            );
        } else if count != values.len() {
            self.leaves(&UNPACKING);
        }
        Some(())
    }

    /// The halves of an array had the same size and keys, so a store to one makes the same cell in the other.
    fn keep_other_half(&mut self, target: &Node, end: usize) {
        let written = self.text(&target.word);
        if !self.renaming(written).is_some_and(|it| it.is_split() && it.shape_shows) {
            return;
        } else if target.operands.iter().any(|index| self.acts(index)) {
            return self.leaves(&HALVES);
        }
        let (other, empty) = if written.starts_with('$') { (Type::Num, "0") } else { (Type::Text, "''") };
        let is_own = |name| self.plan.variable(name).map(|it| it.0) == self.plan.variable(written).map(|it| it.0);
        let appends = match &target.operands[..] {
            [Node { kind: Kind::Function(Function::Builtin([ArrSize])), operands, .. }] => {
                self.literal(&operands[0]).is_some_and(is_own)
            }
            index => index.is_empty() && target.span != target.word,
        };
        let cell = self.aside(if appends { &target.word } else { &target.span }, |this| {
            this.name(target.word.clone(), Some(other));
            this.all(if appends { &[] } else { &target.operands }, Use::Value);
        });
        self.insert(end, &format!(" & {}{}= {empty}", on_one_line(&cell), if appends { "[] " } else { " +" }));
    }

    /// The spans before and after a word of a loop's header.
    fn around(&self, span: Span, word: &str) -> Option<(Span, Span)> {
        let (before, after) = scan::split_at_word(&self.joined[span.clone()], word, self.dialect())?;
        Some((span.start..span.start + before.len(), span.end - after.len()..span.end))
    }

    fn while_loop(&mut self, header: Span) -> Option<()> {
        let (setup, rest) = self.around(header.clone(), "while")?;
        let (condition, step) = self.around(rest.clone(), "step").unwrap_or((rest, header.end..header.end));
        let test = self.parse(condition.clone())?;
        self.split(setup).iter().for_each(|statement| _ = self.statement(statement));
        self.all(&test, Use::Condition);
        if condition.end < step.start && self.end_of(&step) == step.start && self.mends(&EMPTY_STEP) {
            self.replace(condition.end..step.start, "");
        }
        self.split(step).iter().for_each(|statement| _ = self.statement(statement));
        Some(())
    }

    fn for_loop(&mut self, statement: &Statement) -> Option<()> {
        let (setup, rest) = self.around(statement.operands.clone(), "to")?;
        let (bound, step) = self.around(rest.clone(), "step").map_or((rest, None), |(bound, step)| (bound, Some(step)));
        let one = |span| tree::as_one(self.parse(span)?);
        let equals = setup.start + self.joined[setup.clone()].find('=')?;
        let (counter, start, limit) = (one(setup.start..equals)?, one(equals + 1..setup.end)?, one(bound.clone())?);
        let step = step.map(|span| Some((span.start, one(span)?))).map_or(Some(None), |step| step.map(Some))?;
        let Some(by) = step.as_ref().map_or(Some(1), |(_, step)| self.number(step)).filter(|_| self.mends(&FOR)) else {
            self.leaves(&FOR);
            return None;
        };
        let name = self.aside(&counter.span, |this| this.expression(&counter, Use::Value));
        self.replace(statement.start..statement.operands.start, "loop local");
        self.expression(&counter, Use::Value);
        self.expression(&start, Use::Number);
        self.replace(setup.end..bound.start, &format!("while {name} {}", if by < 0 { ">=" } else { "<=" }));
        self.expression(&limit, Use::Number);
        match step {
            Some((after_word, _)) => self.insert(after_word, &format!(" {name} +=")),
            None => self.insert(limit.span.end, &format!(" step {name} += 1")),
        }
        Some(())
    }
}

/// For text that is written a second time.
fn on_one_line(code: &str) -> String {
    super::joined(code).into_owned()
}
