//! Values that lowering could only call "any", and that the whole game shows to be numbers.

use qsp_front::ir::{Arith, Call, Callee, Expr, Type};
use qsp_front::translate::builtins::Builtin;
use quote::quote;

use super::Emitter;
use super::code::{Code, Form};

fn operator_of(builtin: Builtin) -> Option<Arith> {
    match builtin {
        Builtin::Add => Some(Arith::Add),
        Builtin::Subtract => Some(Arith::Sub),
        Builtin::Multiply => Some(Arith::Mul),
        Builtin::Divide => Some(Arith::Div),
        _ => None,
    }
}

impl Emitter<'_> {
    /// A conversion or a comparison whose operands turn out to be numbers, as plain number code.
    pub(super) fn on_known_numbers(&mut self, builtin: Builtin, operands: &[Expr]) -> Option<Code> {
        let converts = matches!(builtin, Builtin::ToNum | Builtin::Val | Builtin::IsTrue | Builtin::Order);
        if !converts || !operands.iter().all(|operand| self.is_number(operand)) {
            return None;
        }
        let first = self.number(&operands[0]);
        Some(match builtin {
            Builtin::IsTrue => {
                let number = first.atom();
                Code::new(Type::Bool, Form::Infix, quote!(#number != 0))
            }
            Builtin::Order => {
                let (a, b) = (first.plain().tokens, self.number(&operands[1]).plain().tokens);
                Code::new(Type::Num, Form::Owned, quote!(order(#a, #b)))
            }
            _ => first,
        })
    }

    fn is_number(&self, value: &Expr) -> bool {
        match value {
            Expr::Widen(value) => value.ty() == Type::Num,
            Expr::Builtin(builtin, operands) => {
                operator_of(*builtin).is_some() && operands.iter().all(|operand| self.is_number(operand))
            }
            _ => value
                .called_location()
                .and_then(|name| self.specialised_form(name))
                .is_some_and(|it| it.result == Type::Num),
        }
    }

    /// [`Self::is_number`] holds of the value.
    fn number(&mut self, value: &Expr) -> Code {
        match value {
            Expr::Widen(value) => self.expression(value),
            Expr::Builtin(builtin, operands) if let Some(operator) = operator_of(*builtin) => {
                let [a, b] = [0, 1].map(|index| self.number(&operands[index]));
                let divisor = if let Expr::Widen(divisor) = &operands[1] { divisor } else { &operands[1] };
                self.arithmetic(operator, a, b, divisor)
            }
            Expr::Call(call)
                if let Call { callee: Callee::Location(name), args, .. } = &**call
                    && let Some(callee) = self.specialised_form(*name) =>
            {
                Code::new(Type::Num, self.number_form(), self.call_specialised(*name, callee, args))
            }
            _ => unreachable!("only known numbers are printed as numbers"),
        }
    }
}
