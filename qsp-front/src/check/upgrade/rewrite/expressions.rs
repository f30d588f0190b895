//! Operators, functions and names. A value that is kept stays what it was, so true is still stored as -1.

use super::{Rewriter, Use};
use crate::check::upgrade::Outcome;
use crate::check::upgrade::cells::Renaming;
use crate::check::upgrade::changes::*;
use crate::check::upgrade::plan::Class;
use crate::check::upgrade::tree::{ADD, Kind, Node, Span};
use crate::ir::{Comparison, Type};
use crate::translate::builtins::Builtin::{self, *};
use crate::translate::builtins::Passing;
use crate::translate::names::split_prefix;
use crate::translate::syntax::operators::Operator;
use crate::translate::syntax::vocabulary::{Function, Overloads};
use crate::{Dialect, Var, text};

impl Rewriter<'_> {
    pub(super) fn expression(&mut self, node: &Node, purpose: Use) {
        let is_obj = matches!(node.bare().kind, Kind::Function(Function::Builtin([Obj])));
        let is_exact = !matches!(purpose, Use::Condition | Use::Flag);
        if is_exact && self.is_test(node) && self.has(&TRUTH) {
            self.mends(if is_obj { &OBJ_COUNT } else { &TRUTH });
            let [open, close] = if node.kind == Kind::Group { ["-", ""] } else { ["-(", ")"] };
            self.between([open, close], node, |this| this.expression(node, Use::Flag));
        } else if is_obj && purpose != Use::Condition && node.kind != Kind::Group && self.mends(&OBJ_COUNT) {
            let brackets = if is_exact { ["((", ") > 0)"] } else { ["(", ") > 0"] };
            self.between(brackets, node, |this| this.parts(node, purpose));
        } else if self.needs_val(self.class(node), purpose) {
            self.between(["val(", ")"], node, |this| this.parts(node, Use::Value));
        } else {
            self.parts(node, purpose);
        }
    }

    /// A condition of unknown type is taken for a number, as nearly all are.
    fn needs_val(&mut self, class: Class, purpose: Use) -> bool {
        match purpose {
            Use::Number => class > Class::Number,
            Use::Condition => class == Class::Text && self.mends(&STRING_CONDITION),
            _ => false,
        }
    }

    pub(super) fn between(&mut self, [open, close]: [&str; 2], node: &Node, inside: impl FnOnce(&mut Self)) {
        self.insert(node.span.start, "");
        // A word would run into the one before it.
        let is_in_name = |byte: u8| !text::is_delimiter(byte, Dialect::default());
        if self.out.bytes().next_back().is_some_and(is_in_name) && open.bytes().next().is_some_and(is_in_name) {
            self.out.push(' ');
        }
        self.out += open;
        inside(self);
        self.insert(node.span.end, close);
    }

    pub(super) fn all(&mut self, nodes: &[Node], purpose: Use) {
        nodes.iter().for_each(|node| self.expression(node, purpose));
    }

    fn parts(&mut self, node: &Node, purpose: Use) {
        let operands = &node.operands[..];
        match node.kind {
            Kind::Number => self.large_number(node),
            Kind::Quoted | Kind::Braced => self.string(node, purpose),
            Kind::Variable => {
                self.name(node.word.clone(), None);
                self.all(operands, Use::Value);
            }
            Kind::Group => self.all(operands, purpose),
            Kind::Plus => {
                if self.meets(&PLUS, Outcome::MendedFault) {
                    self.replace(node.word.clone(), "");
                }
                self.all(operands, purpose);
            }
            Kind::List => {
                self.leaves(&TUPLE);
                self.all(operands, Use::Value);
            }
            Kind::Binary(Operator::And | Operator::Or) => self.logic(node, purpose),
            Kind::Binary(Operator::Compare(Comparison::Eq | Comparison::Ne))
                if operands.iter().any(|it| self.number(it) == Some(0))
                    && operands.iter().any(|it| self.is_test(it)) =>
            {
                self.all(operands, Use::Condition)
            }
            ADD | Kind::Binary(Operator::Join) => {
                let is_bare_test = |it: &Node| it.kind != Kind::Group && self.is_test(it);
                if node.kind != ADD && operands.iter().any(is_bare_test) {
                    self.mends(&JOIN_PRIORITY);
                }
                self.all(operands, purpose.of_a_piece());
            }
            Kind::Function(function) => self.function(node, function, purpose),
            Kind::Minus | Kind::Binary(_) | Kind::Call => self.all(operands, Use::Value),
        }
    }

    fn large_number(&mut self, node: &Node) {
        let [old, new] = [self.dialect(), Dialect::default()].map(|it| text::digits_value(self.text(&node.span), it));
        if old != new && self.mends(&NUMBER) {
            let written = if old < 0 { format!("({} - 1)", old + 1) } else { old.to_string() };
            self.replace(node.span.clone(), &written);
        }
    }

    fn logic(&mut self, node: &Node, purpose: Use) {
        let ([a, b], is_and) = ([&node.operands[0], &node.operands[1]], node.kind == Kind::Binary(Operator::And));
        let classes = [self.class(a), self.class(b)];
        let is_logical = match purpose {
            Use::Condition => !is_and || classes.contains(&Class::Truth) || classes.iter().all(|&it| it <= Class::Flag),
            _ => purpose == Use::Flag,
        };
        let is_eager = self.acts(b) && self.mends(&EAGER_LOGIC);
        let (name, purpose) = match () {
            _ if !self.has(&BITS) || is_logical && !is_eager => return self.all(&node.operands, Use::Condition),
            _ if self.is_list_of_tests(node) => (if is_and { "min(" } else { "max(" }, Use::Flag),
            _ if purpose == Use::Flag => (if is_and { "-@old_and(" } else { "-@old_or(" }, Use::Number),
            _ => (if is_and { "@old_and(" } else { "@old_or(" }, Use::Number),
        };
        if !is_logical {
            self.mends(&BITS);
        }
        self.between([name, ")"], node, |this| this.as_arguments(node, purpose));
    }

    /// The operands of `and` or `or`, with a comma between them. `min` and `max` take a whole chain.
    fn as_arguments(&mut self, node: &Node, purpose: Use) {
        let [a, b] = [&node.operands[0], &node.operands[1]];
        if purpose == Use::Flag && a.kind == node.kind {
            self.as_arguments(a, purpose);
        } else {
            self.expression(a, purpose);
        }
        self.insert(a.span.end, ",");
        self.replace(self.with_spaces_before(&node.word), "");
        self.expression(b, purpose);
    }

    fn is_list_of_tests(&self, node: &Node) -> bool {
        let is_chain = node.operands[0].kind == node.kind;
        node.operands.iter().all(|it| self.is_test(it)) && (!is_chain || self.is_list_of_tests(&node.operands[0]))
    }

    /// But not the indentation of a line that continues another.
    fn with_spaces_before(&self, span: &Span) -> Span {
        let before = self.source[..span.start].trim_end_matches([' ', '\t']);
        (if before.ends_with('\n') { span.start } else { before.len() })..span.end
    }

    fn function(&mut self, node: &Node, function: Function, purpose: Use) {
        let operands = &node.operands[..];
        match (function, operands) {
            (Function::No, [operand]) if self.class(operand) != Class::Truth && self.mends(&INVERSION) => {
                let is_simple = !matches!(operand.kind, Kind::Binary(_));
                let brackets = match purpose {
                    Use::Condition => ["", " <> -1"],
                    _ if is_simple => ["(-1 - ", ")"],
                    _ => ["(-1 - (", "))"],
                };
                self.replace(
                    node.word.start..self.source.len() - self.source[node.word.end..].trim_start_matches(' ').len(),
                    "",
                );
                self.between(brackets, operand, |this| this.expression(operand, Use::Number));
            }
            (Function::No, _) => self.all(operands, Use::Condition),
            (Function::Iif, [condition, branches @ ..]) => {
                let is_eager = branches.iter().any(|it| self.acts(it)) && self.mends(&EAGER_IIF);
                if is_eager {
                    self.replace(node.word.clone(), "@old_iif");
                }
                let is_unknown = is_eager && self.class(condition) == Class::Any;
                let brackets = if is_unknown { ["val(", ")"] } else { ["", ""] };
                self.between(brackets, condition, |this| this.expression(condition, Use::Condition));
                self.all(branches, if purpose == Use::Condition { purpose } else { purpose.of_a_piece() });
            }
            (Function::Min | Function::Max, [array]) => {
                if function == Function::Min && self.literal(array).is_some_and(|name| name.starts_with('$')) {
                    self.leaves(&MINIMUM);
                }
                self.array_name(array, None);
            }
            (Function::DynEval, [code, arguments @ ..]) => {
                let outer = std::mem::replace(&mut self.context.shares_result, false);
                self.expression(code, Use::Code);
                self.context.shares_result = outer;
                self.all(arguments, Use::Value);
            }
            (Function::Builtin(overloads), _) => self.builtin(node, overloads),
            _ => self.all(operands, Use::Value),
        }
    }

    fn builtin(&mut self, node: &Node, overloads: Overloads) {
        let Some(builtin) = overload(overloads, &node.operands) else { return };
        match (builtin, &node.operands[..]) {
            (RandFromZero, [bound]) if self.mends(&RAND) => self.call(node, self.text(&node.word), ["0, ", ""], bound),
            (IsNum, [value]) if self.may_be_blank(value) && self.mends(&ISNUM) => {
                let brackets = if self.class(value) == Class::Text { ["", ""] } else { ["$str(", ")"] };
                self.call(node, "@old_isnum", brackets, value);
            }
            (ArrPos | ArrPosStartFirst, [start @ .., array, value]) if self.is_empty(value) && self.mends(&SEARCH) => {
                self.moves_start(builtin);
                let mut arguments = vec![self.aside(&array.span, |this| this.array_name(array, None))];
                arguments.extend(start.iter().map(|it| self.aside(&it.span, |this| this.expression(it, Use::Number))));
                let line_breaks = "\r\n".repeat(self.line_breaks_around(node, start.iter().chain([array])));
                self.replace(node.span.clone(), &format!("@old_empty_cell({}{line_breaks})", arguments.join(", ")));
            }
            (InstrStartFirst | ArrPosStartFirst | ArrCompStartFirst, operands) if self.moves_start(builtin) => {
                let argument =
                    |(at, node): (usize, &Node)| self.aside(&node.span, |this| this.argument(builtin, at, node, None));
                let mut texts: Vec<_> = operands.iter().enumerate().map(argument).collect();
                texts.rotate_left(1);
                operands.iter().zip(texts).for_each(|(place, text)| self.replace(place.span.clone(), &text));
            }
            (Obj | Loc, [name]) => {
                if matches!(name.kind, Kind::Binary(Operator::Compare(_))) {
                    self.mends(&OBJ_PRIORITY);
                }
                self.expression(name, Use::Value);
            }
            (_, operands) => self.arguments(builtin, operands, None),
        }
    }

    /// Whether the built-in has its start in the old place. A number where an array's name should be is an error.
    fn moves_start(&mut self, builtin: Builtin) -> bool {
        match builtin {
            InstrStartFirst => self.mends(&START),
            ArrPosStartFirst | ArrCompStartFirst => self.meets(&START, Outcome::MendedFault),
            _ => false,
        }
    }

    fn line_breaks_around<'n>(&self, whole: &Node, parts: impl Iterator<Item = &'n Node>) -> usize {
        let count = |node: &Node| self.text(&node.span).matches("\r\n").count();
        count(whole) - parts.map(count).sum::<usize>()
    }

    fn may_be_blank(&self, value: &Node) -> bool {
        let is_blank = |text: &str| matches!(text.trim(), "" | "-" | "+");
        self.class(value) > Class::Number && self.literal(value).is_none_or(is_blank)
    }

    /// A call with one argument, which may have been written with no brackets.
    fn call(&mut self, node: &Node, name: &str, [before, after]: [&str; 2], argument: &Node) {
        let [open, close] = if node.span.end == argument.span.end { ["(", ")"] } else { ["", ""] };
        self.replace(node.word.clone(), &format!("{name}{open}"));
        self.between([before, &format!("{after}{close}")], argument, |this| this.expression(argument, Use::Value));
    }

    /// With a `half`, each array that is named stands for its cells of that type.
    pub(super) fn arguments(&mut self, builtin: Builtin, nodes: &[Node], half: Option<Type>) {
        nodes.iter().enumerate().for_each(|(at, node)| self.argument(builtin, at, node, half));
    }

    fn argument(&mut self, builtin: Builtin, at: usize, node: &Node, half: Option<Type>) {
        match builtin.signature().parameters[at].passing {
            Passing::Array => self.array_name(node, if builtin == Menu { Some(Type::Text) } else { half }),
            Passing::Bool => self.expression(node, Use::Condition),
            Passing::Num if builtin == KillPosition && self.class(node) == Class::Text && self.mends(&KILLVAR) => {
                self.expression(node, Use::Number)
            }
            _ => self.expression(node, Use::Value),
        }
    }

    fn array_name(&mut self, node: &Node, half: Option<Type>) {
        let Span { start, end } = node.bare().span;
        if self.literal(node).is_some() {
            self.name(start + 1..end - 1, half)
        } else {
            self.expression(node, Use::Value)
        }
    }

    pub(super) fn renaming(&self, written: &str) -> Option<Renaming> {
        match self.plan.variable(written)?.0 {
            Var::RESULT if !self.context.shares_result => None,
            Var::ARGS if !self.context.splits_args => None,
            var => self.plan.renamings.get(&var).copied(),
        }
    }

    pub(super) fn name(&mut self, span: Span, half: Option<Type>) {
        let written = self.text(&span);
        if let (Some(renaming), Some((name, ty))) = (self.renaming(written), split_prefix(written, self.dialect())) {
            self.replace(span, &renaming.written(name, half.unwrap_or(ty)));
        }
    }
}

impl Use {
    /// That of a string which goes into the value.
    fn of_a_piece(self) -> Self {
        match self {
            Self::Code | Self::PerhapsCode => Self::PerhapsCode,
            Self::Shown => Self::Shown,
            _ => Self::Value,
        }
    }
}

pub(super) fn overload(overloads: Overloads, arguments: &[Node]) -> Option<Builtin> {
    overloads.iter().copied().find(|builtin| builtin.signature().arity().contains(&arguments.len()))
}
