//! The older order of evaluation, which reads every variable and `<<…>>` string of an expression, left to right,
//! before it runs any operator or function.

use super::Lowerer;
use crate::ErrorKind;
use crate::ir::{Effects, Expr, Temp, Type};
use crate::language::dialect::rules::Evaluation;

impl Lowerer<'_> {
    /// Marks an expression that is evaluated as it is parsed. [`Self::read_operands_first`] removes the mark.
    pub(super) fn early(&mut self, operand: Expr) -> Expr {
        if self.rules().evaluation == Evaluation::LeftToRight || operand.is_constant() {
            return operand;
        }
        let temp = Temp { id: EARLY, ty: operand.ty() };
        Expr::Let(temp, Box::new([operand, Expr::Temp(temp)]))
    }

    /// Moves the early operands to the front, if anything could tell.
    pub(super) fn read_operands_first(&mut self, mut value: Expr) -> Expr {
        let (mut early, mut late) = (Effects::NONE, Effects::NONE);
        effects_by_phase(&value, &mut early, &mut late);
        let order_shows = (late.any_of(Effects::OPAQUE) && early != Effects::NONE)
            || (early.any_of(Effects::WRITES) && late != Effects::NONE)
            || (early.any_of(Effects::FAILS) && late.any_of(Effects::WRITES));
        let mut moved = Vec::new();
        self.unmark(&mut value, order_shows.then_some(&mut moved));
        moved.into_iter().rfold(value, |body, (temp, operand)| Expr::Let(temp, Box::new([operand, body])))
    }

    /// A syntax error that is met once these operands have been read.
    pub(super) fn fail_after_reading(&mut self, mut read: Vec<Expr>, fault: ErrorKind) -> Expr {
        read.truncate(self.longest_chain);
        let after = |rest, operand| {
            let operand = self.storable(operand);
            Expr::Let(self.temp(operand.ty()), Box::new([operand, rest]))
        };
        read.into_iter().rfold(Expr::Fail(fault, Type::Num), after)
    }

    /// Here operands are converted only when all are evaluated, so a later one runs before a mismatch.
    pub(super) fn convert_last<Operands: AsMut<[Expr]>>(
        &mut self,
        may_fail_to_convert: bool,
        mut operands: Operands,
        operation: impl FnOnce(&mut Self, Operands) -> Expr,
    ) -> Expr {
        let (all, mut held) = (operands.as_mut(), Vec::new());
        let mut after_a_string =
            all.iter().skip_while(|operand| matches!(operand.ty(), Type::Num | Type::Bool)).skip(1);
        if self.rules().evaluation == Evaluation::VariablesFirst
            && may_fail_to_convert
            && after_a_string.any(|operand| !operand.is_inert())
        {
            for operand in all.iter_mut().filter(|operand| !operand.is_constant()) {
                let value = self.storable(std::mem::replace(operand, Expr::Num(0)));
                let temp = self.temp(value.ty());
                *operand = Expr::Temp(temp);
                held.push((temp, value));
            }
        }
        held.into_iter()
            .rfold(operation(self, operands), |body, (temp, value)| Expr::Let(temp, Box::new([value, body])))
    }

    fn unmark(&mut self, expr: &mut Expr, mut moved: Option<&mut Vec<(Temp, Expr)>>) {
        let Expr::Let(Temp { id: EARLY, ty }, pair) = expr else {
            return expr.each_operand_mut(&mut |operand| self.unmark(operand, moved.as_deref_mut()));
        };
        let operand = std::mem::replace(&mut pair[0], Expr::Num(0));
        *expr = match moved {
            Some(moved) if moved.len() < self.longest_chain => {
                let temp = self.temp(*ty);
                moved.push((temp, operand));
                Expr::Temp(temp)
            }
            _ => operand,
        };
    }
}

/// No real temporary has this id.
const EARLY: u32 = 0;

fn effects_by_phase(expr: &Expr, early: &mut Effects, late: &mut Effects) {
    if let Expr::Let(Temp { id: EARLY, .. }, pair) = expr {
        *early = *early | pair[0].effects();
    } else {
        *late = *late | expr.own_effects();
        expr.each_operand(&mut |operand| effects_by_phase(operand, early, late));
    }
}
