//! Assignments, and the second store that an array which was split in two needs.

use super::{Rewriter, Use, joined};
use crate::check::upgrade::changes::*;
use crate::check::upgrade::tree::{self, Kind, Node, Span};
use crate::ir::Type;
use crate::text;
use crate::translate::builtins::Builtin::ArrSize;
use crate::translate::syntax::scan;
use crate::translate::syntax::vocabulary::{Function, Keyword};

impl Rewriter<'_> {
    pub(super) fn assignment(&mut self, span: Span, keyword: Keyword) -> Option<()> {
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
            self.insert(last.span.end, &format!(", {}", joined(self.text(&last.span))).repeat(count - values.len()));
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
        self.insert(end, &format!(" & {}{}= {empty}", joined(&cell), if appends { "[] " } else { " +" }));
    }
}
