//! The headers of `loop` and `for`.

use super::{Rewriter, Use};
use crate::check::upgrade::changes::*;
use crate::check::upgrade::tree::{self, Span};
use crate::translate::syntax::scan;
use crate::translate::syntax::statements::Statement;

impl Rewriter<'_> {
    /// The spans before and after a word of a loop's header.
    fn around(&self, span: Span, word: &str) -> Option<(Span, Span)> {
        let (before, after) = scan::split_at_word(&self.joined[span.clone()], word, self.dialect())?;
        Some((span.start..span.start + before.len(), span.end - after.len()..span.end))
    }

    pub(super) fn while_loop(&mut self, header: Span) -> Option<()> {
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

    pub(super) fn for_loop(&mut self, statement: &Statement) -> Option<()> {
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
