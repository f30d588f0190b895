//! Keeps QSP's order of evaluation within Rust's rules of borrowing.
//!
//! A method borrows the machine before its arguments are evaluated. So an operand that needs the machine to itself is
//! bound to a variable first, and so is everything before it. The rest stay in place, where a string can be borrowed
//! straight from its cell unless the machine is about to change. Afterwards a `Let` stands only at the top of an
//! expression, or of an operand that may be skipped.

use qsp_front::ir::{Effects, Type, Update};
use qsp_front::translate::builtins::Builtin;

use crate::analysis::Game;
use crate::ir::{Expr, Function, Index, Local, Locals, Op, Passing, Place, Role, StmtKind};

pub fn run(function: &mut Function, game: &Game<'_>) {
    let mut sequencer = Sequencer { locals: &mut function.locals, deepest: game.thresholds.deepest_calls };
    function.body.walk_mut(&mut |stmt| {
        // It needs nothing, and a table has no place for a variable.
        if stmt.as_row().is_some() {
            return;
        }
        let is_bound = matches!(stmt.kind, StmtKind::Let(..));
        for expr in stmt.exprs_mut() {
            sequencer.close(expr);
            if is_bound {
                own(expr);
            }
        }
    });
}

struct Sequencer<'a> {
    locals: &'a mut Locals,
    deepest: usize,
}

impl Sequencer<'_> {
    /// Gathers the `Let`s of an expression at its top.
    fn close(&mut self, expr: &mut Expr) {
        let mut lets = Vec::new();
        self.hoist(expr, &mut lets);
        if !lets.is_empty() {
            own(expr);
            *expr = expr.take().after(lets);
        }
    }

    fn hoist(&mut self, expr: &mut Expr, lets: &mut Vec<(Local, Expr)>) {
        while let (&Op::Let(local), [value, body]) = (&expr.op, &mut expr.operands[..]) {
            self.hoist(value, lets);
            own(value);
            lets.push((local, value.take()));
            *expr = body.take();
        }
        // Readable code has the index before the value, which shows if both can fail.
        let (values, index) = expr.split_at_index();
        let first_of_index = Some(values.len()).filter(|_| index.iter().any(|it| it.has_effects(Effects::FAILS)));
        let first_of_index = first_of_index.filter(|_| values.iter().any(|it| it.has_effects(Effects::FAILS)));

        let (mut bound, mut last_writer) = (0, None);
        for index in 0..expr.operands.len() {
            let (mut own_lets, operand) = (Vec::new(), &mut expr.operands[index]);
            if may_skip(&expr.op, index) {
                self.close(operand);
            } else {
                self.hoist(operand, &mut own_lets);
                if depth(operand) > self.deepest {
                    own(operand);
                    self.locals.name(operand, Role::Operand, &mut own_lets);
                }
            }
            let writes = operand.has_effects(Effects::WRITES);
            let is_bound = writes && !evaluates_operands_first(&expr.op);
            if is_bound || !own_lets.is_empty() || first_of_index == Some(index) {
                expr.operands[bound..index].iter_mut().for_each(|earlier| bind(earlier, self.locals, lets));
                (bound, last_writer) = (index, None);
            }
            lets.append(&mut own_lets);
            if is_bound {
                bind(&mut expr.operands[index], self.locals, lets);
            } else if writes {
                last_writer = Some(index);
            }
        }
        for index in 0..expr.operands.len() {
            if needs_own_value(expr, index, Some(index) < last_writer) {
                expr.operands[index] = Op::Clone.of([expr.operands[index].take()]);
            }
        }
    }
}

/// How deeply its calls of the runtime nest.
fn depth(expr: &Expr) -> usize {
    let is_call =
        matches!(expr.op, Op::Builtin(_)) || expr.op.index().is_some() || expr.own_effects().any_of(Effects::FAILS);
    usize::from(is_call) + expr.operands.iter().map(depth).max().unwrap_or(0)
}

fn bind(value: &mut Expr, locals: &mut Locals, lets: &mut Vec<(Local, Expr)>) {
    if value.is_negation() {
        // So that a decrease still looks like one.
        bind(&mut value.operands[1], locals, lets);
    } else if !value.is_pure() {
        own(value);
        locals.bind(value, Role::Operand, lets);
    }
}

fn own(value: &mut Expr) {
    if lender(value).is_some() {
        *value = Op::Clone.of([value.take()]);
    }
}

fn may_skip(op: &Op, operand: usize) -> bool {
    matches!((op, operand), (Op::And | Op::Or | Op::Choose, 1..) | (Op::Substitute(_), _))
}

/// Whether it is an operator, a plain function or one of the lists that the printers evaluate before the call.
fn evaluates_operands_first(op: &Op) -> bool {
    match op {
        Op::Arith(_) | Op::Compare(_) | Op::Not | Op::And | Op::Or | Op::Both | Op::Either | Op::Choose => true,
        Op::FromBool | Op::Widen | Op::View(_) | Op::Clone => true,
        Op::Print(_) | Op::Concat | Op::Substitute(_) | Op::Builtin(Builtin::PrintResult) => true,
        Op::Assign(_, update) => *update != Update::AddAny,
        _ => false,
    }
}

#[derive(PartialEq)]
enum Lender {
    Machine,
    Local(Local),
    Value,
}

/// What a string or a tuple is borrowed from, if it is no value of its own.
fn lender(value: &Expr) -> Option<Lender> {
    match value.op {
        _ if !matches!(value.ty(), Type::Text | Type::Tuple | Type::Any) => None,
        Op::Read(_) | Op::Hole(..) => Some(Lender::Machine),
        Op::Get(local) if local.role != Role::Operand => Some(Lender::Local(local)),
        Op::View(_) => lender(&value.operands[0]).or(Some(Lender::Value)),
        _ => None,
    }
}

fn needs_own_value(expr: &Expr, index: usize, precedes_writer: bool) -> bool {
    let (operand, passing) = (&expr.operands[index], expr.passing(index));
    if let (Passing::Listed, Op::Read(Place { index: Index::First, ty: Type::Num | Type::Text, .. })) =
        (passing, &operand.op)
    {
        return precedes_writer;
    }
    lender(operand).is_some_and(|lender| match lender {
        _ if passing == Passing::Owned => true,
        Lender::Machine => precedes_writer || expr.own_effects().any_of(Effects::WRITES),
        Lender::Local(local) => expr.op.local() == Some((local, true)),
        Lender::Value => false,
    })
}
