//! Operators. Where the operands' static types settle what an operator does, it becomes plain number or string code;
//! otherwise a built-in decides as the game runs.

use super::Lowerer;
use super::strings::concat;
use crate::ir::{Arith, Comparison, Expr, Type};
use crate::language::dialect::rules::{Logic, Tuples};
use crate::translate::builtins::Builtin;
use crate::translate::syntax::operators::Operator;

impl Lowerer<'_> {
    pub(super) fn binary(&mut self, operator: Operator, a: Expr, b: Expr) -> Expr {
        let takes_numbers = matches!(operator, Operator::Arith(Arith::Mod) | Operator::And | Operator::Or);
        self.convert_last(takes_numbers, [a, b], |this, [a, b]| this.operate(operator, a, b))
    }

    fn operate(&mut self, operator: Operator, a: Expr, b: Expr) -> Expr {
        match operator {
            Operator::Arith(operator) => self.arithmetic(operator, a, b),
            Operator::Compare(comparison) => self.compare(comparison, a, b),
            Operator::Join => self.join(a, b),
            Operator::And => self.logic(Expr::And, Arith::BitAnd, a, b),
            Operator::Or => self.logic(Expr::Or, Arith::BitOr, a, b),
        }
    }

    fn pair(&mut self, a: Expr, b: Expr, ty: Type) -> Box<[Expr; 2]> {
        Box::new([self.convert(a, ty), self.convert(b, ty)])
    }

    pub(super) fn on_any(&mut self, builtin: Builtin, a: Expr, b: Expr) -> Expr {
        Expr::Builtin(builtin, vec![self.convert(a, Type::Any), self.convert(b, Type::Any)])
    }

    fn on_numbers(&mut self, operator: Arith, a: Expr, b: Expr) -> Expr {
        let operands = self.pair(a, b, Type::Num);
        match *operands {
            [Expr::Num(a), Expr::Num(b)] if let Some(value) = operator.apply(a, b) => Expr::Num(value),
            _ => Expr::Arith(operator, operands),
        }
    }

    pub(super) fn arithmetic(&mut self, operator: Arith, a: Expr, b: Expr) -> Expr {
        let (a, b) = (self.storable(a), self.storable(b));
        let dynamic = match operator {
            Arith::Add => Builtin::Add,
            Arith::Sub => Builtin::Subtract,
            Arith::Mul => Builtin::Multiply,
            Arith::Div => Builtin::Divide,
            Arith::Mod | Arith::BitAnd | Arith::BitOr => return self.on_numbers(operator, a, b),
        };
        let no_tuples = self.is_scalar(&a) && self.is_scalar(&b);
        match (a.ty(), b.ty()) {
            (Type::Num, Type::Num) => self.on_numbers(operator, a, b),
            (Type::Text, Type::Text) if operator == Arith::Add => concat([a, b]),
            _ if !no_tuples => self.on_any(dynamic, a, b),
            _ if operator == Arith::Add && (is_never_a_number(&a) || is_never_a_number(&b)) => self.join(a, b),
            _ if operator == Arith::Add => self.on_any(dynamic, a, b),
            _ if self.rules().converts_operands_in_turn => self.on_numbers(operator, a, b),
            // A mismatch in the first operand is raised only after the second is evaluated.
            (first, _) if first == Type::Num || b.is_inert() => self.on_numbers(operator, a, b),
            _ => Expr::Builtin(Builtin::ToNum, vec![self.on_any(dynamic, a, b)]),
        }
    }

    /// Whether a value is sure to be no tuple.
    fn is_scalar(&self, value: &Expr) -> bool {
        match value {
            Expr::Widen(value) => self.is_scalar(value),
            Expr::Choose(operands) => operands[1..].iter().all(|branch| self.is_scalar(branch)),
            Expr::Builtin(Builtin::Add, operands) => operands.iter().all(|operand| self.is_scalar(operand)),
            _ => self.rules().tuples != Tuples::Values || matches!(value.ty(), Type::Num | Type::Text | Type::Bool),
        }
    }

    pub(super) fn negate(&mut self, value: Expr) -> Expr {
        self.arithmetic(Arith::Mul, Expr::Num(-1), value)
    }

    fn join(&mut self, a: Expr, b: Expr) -> Expr {
        if self.is_scalar(&a) && self.is_scalar(&b) {
            return concat(*self.pair(a, b, Type::Text));
        }
        self.on_any(Builtin::Join, a, b)
    }

    fn compare(&mut self, comparison: Comparison, a: Expr, b: Expr) -> Expr {
        let (a, b) = (self.storable(a), self.storable(b));
        let operands = match (a.ty(), b.ty()) {
            (Type::Num, Type::Num) | (Type::Text, Type::Text) => [a, b],
            _ => [self.on_any(Builtin::Order, a, b), Expr::Num(0)],
        };
        Expr::Compare(comparison, Box::new(operands))
    }

    /// Bitwise logic evaluates both operands, which for two conditions comes to the same unless that shows.
    fn logic(&mut self, short_circuit: fn(Box<[Expr; 2]>) -> Expr, bitwise: Arith, a: Expr, b: Expr) -> Expr {
        if self.rules().logic == Logic::Bitwise && !(a.ty() == Type::Bool && b.ty() == Type::Bool && b.is_inert()) {
            return self.on_numbers(bitwise, a, b);
        }
        short_circuit(self.pair(a, b, Type::Bool))
    }

    pub(super) fn not(&mut self, value: Expr) -> Expr {
        if self.rules().logic == Logic::Bitwise && value.ty() != Type::Bool {
            return self.on_numbers(Arith::Sub, Expr::Num(-1), value);
        }
        Expr::Not(Box::new(self.convert(value, Type::Bool)))
    }
}

/// Whether a string is sure to hold a character that no number has.
fn is_never_a_number(value: &Expr) -> bool {
    match value {
        Expr::Text(text) => text.bytes().any(|byte| !byte.is_ascii_digit() && !b" \t\r\n+-".contains(&byte)),
        Expr::Concat(parts) => parts.iter().any(is_never_a_number),
        _ => false,
    }
}
