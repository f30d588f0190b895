//! `loop` and `for`.

use super::Lowerer;
use super::blocks::Inline;
use crate::ir::{Arith, Block, Comparison, Expr, Machine, Place, Segment, Stmt, StmtKind, Target, Type};
use crate::translate::syntax::lines::SourceLine;
use crate::translate::syntax::vocabulary::Keyword;
use crate::translate::syntax::{scan, statements};
use crate::{ErrorKind, text};

/// The place after a `for`.
#[derive(Clone, Copy)]
pub(super) struct LoopEnd {
    target: Target,
    is_jumped_to: bool,
}

/// `counter = start to bound step step`
struct ForHeading<'a> {
    counter: &'a str,
    start: &'a str,
    bound: &'a str,
    step: Option<&'a str>,
}

impl Lowerer<'_> {
    pub(super) fn lower_loop(
        &mut self,
        header: Inline<'_>,
        out: &mut Vec<Stmt>,
        body: impl FnOnce(&mut Self) -> Block,
    ) {
        match header.statements[0].keyword {
            Keyword::For => match self.for_heading(header.operands()) {
                Ok(heading) => self.for_loop(&heading, out, body),
                Err(fault) => self.fail(out, fault),
            },
            _ => self.while_loop(header, out, body),
        }
    }

    /// Within a `for`, `exit` leaves only the loop.
    pub(super) fn exit(&mut self) -> StmtKind {
        let Some(end) = &mut self.loop_end else { return StmtKind::Exit };
        end.is_jumped_to = true;
        StmtKind::Jump(end.target)
    }

    fn split_step<'t>(&self, text: &'t str) -> (&'t str, Option<&'t str>) {
        scan::split_at_word(text, "step", self.dialect).map_or((text, None), |(before, step)| (before, Some(step)))
    }

    fn while_loop(&mut self, header: Inline<'_>, out: &mut Vec<Stmt>, body: impl FnOnce(&mut Self) -> Block) {
        let dialect = self.dialect;
        let Some((setup, rest)) = scan::split_at_word(header.operands(), "while", dialect) else {
            return self.fail(out, ErrorKind::WhileNotFound);
        };
        let (condition, step) = self.split_step(rest);
        let has_empty_step = step.is_some_and(|step| text::trim(step, dialect).is_empty());
        let condition = match (self.try_expression(condition), self.rules().checks_loop_first) {
            (Err(fault), true) => return self.fail(out, fault),
            (Err(fault), false) => Expr::Fail(fault, Type::Bool),
            (Ok(_), true) if has_empty_step => return self.fail(out, ErrorKind::CodeNotFound),
            (Ok(condition), _) => self.convert(condition, Type::Bool),
        };
        let offset = self.offset;
        let clause = |this: &mut Self, text: &str, out: &mut Vec<Stmt>| {
            let source = SourceLine { text: text.into(), number: header.source.number, span: 0..0 };
            this.inline(Inline { source: &source, statements: &statements::split(text, dialect), ..header }, out);
            out.iter_mut().for_each(|stmt| stmt.offset = offset);
            this.offset = offset;
        };
        let scope = self.scope(|this, out| {
            clause(this, setup, out);
            let body = body(this);
            let step = this.scope(|this, out| clause(this, step.unwrap_or_default(), out));
            this.push(out, StmtKind::Loop { condition, body, step });
        });
        self.push(out, StmtKind::Scope(scope));
    }

    fn for_heading<'t>(&self, text: &'t str) -> Result<ForHeading<'t>, ErrorKind> {
        let equals = scan::find(text, b'=', self.dialect).ok_or(ErrorKind::EqualsNotFound)?;
        let counter = text::trim(&text[..equals], self.dialect);
        if counter.contains('[') {
            return Err(ErrorKind::IncorrectName);
        }
        let (start, rest) =
            scan::split_at_word(&text[equals + 1..], "to", self.dialect).ok_or(ErrorKind::ToNotFound)?;
        let (bound, step) = self.split_step(rest);
        Ok(ForHeading { counter, start, bound, step })
    }

    fn for_loop(&mut self, heading: &ForHeading<'_>, out: &mut Vec<Stmt>, body: impl FnOnce(&mut Self) -> Block) {
        let start = self.expression_as(heading.start, Type::Num);
        let Some((var, ty)) = self.names.variable(heading.counter, self.dialect) else {
            return self.fail_after(start, ErrorKind::IncorrectName, out);
        };
        let counter = Place { var, ty, position: None };
        let scope = self.scope(|this, out| {
            this.declares_locals = true;
            this.with(start, out, |this, start, out| {
                this.push(out, StmtKind::SetAside(var));
                this.assign(counter.clone(), None, start, out);
            });
            let id = this.fresh_id();
            let end = LoopEnd { target: Target { machine: id, segment: 1 }, is_jumped_to: false };
            let outer = this.loop_end.replace(end);
            let turns = this.turns(heading, &counter, body);
            if !std::mem::replace(&mut this.loop_end, outer).is_some_and(|end| end.is_jumped_to) {
                return this.push(out, turns);
            }
            let segments = vec![Segment { stmts: vec![this.stmt(turns)], ..Segment::default() }, Segment::default()];
            this.push(out, StmtKind::Machine(Machine { id, start: 0, segments }));
        });
        self.push(out, StmtKind::Scope(scope));
    }

    /// Each turn evaluates the step and then the bound, and only then looks at the counter.
    fn turns(&mut self, heading: &ForHeading<'_>, counter: &Place, body: impl FnOnce(&mut Self) -> Block) -> StmtKind {
        let step = heading.step.map_or(Expr::Num(1), |step| self.expression_as(step, Type::Num));
        let bound = self.expression_as(heading.bound, Type::Num);
        let (body, count) = (body(self), self.convert(Expr::Read(counter.clone()), Type::Num));
        let bound_is = |comparison, bound| Expr::Compare(comparison, Box::new([bound, count.clone()]));
        let advance = |this: &mut Self, step, out: &mut Vec<Stmt>| {
            this.assign(counter.clone(), None, Expr::Arith(Arith::Add, Box::new([count.clone(), step])), out);
        };
        if let Expr::Num(by) = step {
            let condition = bound_is(if by < 0 { Comparison::Le } else { Comparison::Ge }, bound);
            return StmtKind::Loop { condition, body, step: self.scope(|this, out| advance(this, step, out)) };
        }
        let turn = self.scope(|this, out| {
            this.with(step, out, |this, step, out| {
                this.with(bound, out, |this, bound, out| {
                    let is_downward = Expr::Compare(Comparison::Lt, Box::new([step.clone(), Expr::Num(0)]));
                    let is_past =
                        [is_downward, bound_is(Comparison::Gt, bound.clone()), bound_is(Comparison::Lt, bound)];
                    let leave = this.exit();
                    this.push(out, this.if_else(Expr::Choose(Box::new(is_past)), vec![this.stmt(leave)], Vec::new()));
                });
                this.push(out, StmtKind::Scope(body));
                advance(this, step, out);
            });
        });
        StmtKind::Loop { condition: self.convert(Expr::Num(1), Type::Bool), body: turn, step: Block::default() }
    }
}
