//! Lines: the blocks that they are in, and where they end.

use super::{Context, Rewriter};
use crate::Dialect;
use crate::check::upgrade::Outcome;
use crate::check::upgrade::changes::*;
use crate::check::upgrade::tree::Span;
use crate::translate::syntax::lines;
use crate::translate::syntax::statements::{self, Statement};
use crate::translate::syntax::vocabulary::Keyword;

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
    pub(super) fn split(&self, span: Span) -> Vec<Statement> {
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
}
