//! The order of evaluation in 5.7, which reads every variable and `<<…>>` string of an expression, left to right,
//! before it runs any operator or function.

use super::Lowerer;
use crate::ir::{Effects, Expr, Temp};

impl Lowerer<'_> {
    /// Marks an expression that 5.7 evaluates as it parses. [`Self::read_operands_first`] removes the mark.
    pub(super) fn early(&mut self, operand: Expr) -> Expr {
        if !self.is_5_7() || operand.is_constant() {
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
