//! Conversions between static types.

use super::Lowerer;
use crate::ir::{Arith, Comparison, Expr, Type};
use crate::language::dialect::rules::{Conditions, Index, Truth};
use crate::translate::builtins::Builtin;
use crate::{ErrorKind, text};

impl Lowerer<'_> {
    /// Makes a number of a condition, and leaves any other value as it is.
    pub(super) fn storable(&self, value: Expr) -> Expr {
        match value.ty() {
            Type::Bool if self.rules().truth == Truth::MinusOne => {
                Expr::Arith(Arith::Sub, Box::new([Expr::Num(0), Expr::FromBool(Box::new(value))]))
            }
            Type::Bool => Expr::FromBool(Box::new(value)),
            _ => value,
        }
    }

    pub(super) fn convert(&mut self, value: Expr, to: Type) -> Expr {
        let apply = |builtin, value| Expr::Builtin(builtin, vec![value]);
        let differs_from = |value, empty| Expr::Compare(Comparison::Ne, Box::new([value, empty]));
        match (value.ty(), to, value) {
            (from, to, value) if from == to => value,
            (_, to, Expr::Fail(fault, _)) => Expr::Fail(fault, to),
            (_, to, Expr::Widen(value)) => self.convert(*value, to),
            (_, to, Expr::Choose(operands)) if to != Type::Array => {
                let [condition, a, b] = *operands;
                Expr::Choose(Box::new([condition, self.convert(a, to), self.convert(b, to)]))
            }
            (Type::Bool, to, value) => self.convert(self.storable(value), to),
            (_, Type::Any, value) => Expr::Widen(Box::new(value)),
            (_, Type::Array, name) => self.array(name),

            (Type::Num, Type::Bool, value) => differs_from(value, Expr::Num(0)),
            (_, Type::Bool, value) if self.rules().conditions == Conditions::Numbers => {
                differs_from(self.convert(value, Type::Num), Expr::Num(0))
            }
            (Type::Text, Type::Bool, value) => differs_from(value, Expr::Text("".into())),
            (_, Type::Bool, value) => apply(Builtin::IsTrue, self.convert(value, Type::Any)),

            (_, Type::Num, Expr::Text(text)) => text::parse_number(&text, self.dialect)
                .map_or(Expr::Fail(ErrorKind::TypeMismatch, Type::Num), Expr::Num),
            (Type::Text, Type::Num, value) => apply(Builtin::TextToNum, value),
            (_, Type::Num, Expr::Builtin(item @ (Builtin::Item | Builtin::LastItem), mut operands)) => {
                operands.push(self.convert(Expr::Num((item == Builtin::LastItem).into()), Type::Bool));
                Expr::Builtin(Builtin::NumberItem, operands)
            }
            (_, Type::Num, value) => apply(Builtin::ToNum, self.convert(value, Type::Any)),

            (_, Type::Text, Expr::Num(number)) => Expr::Text(number.to_string().into()),
            (Type::Num, Type::Text, value) => apply(Builtin::NumToText, value),
            (_, Type::Text, value) => apply(Builtin::ToText, self.convert(value, Type::Any)),

            (Type::Any, _, value) => apply(Builtin::ToTuple, value),
            (_, _, value) => Expr::Tuple(vec![value]),
        }
    }

    /// The array that a string names. A bad name is an error only once a built-in is given the array.
    fn array(&mut self, name: Expr) -> Expr {
        let name = self.convert(name, Type::Text);
        if let Expr::Text(written) = &name
            && let Some((var, ty)) = self.names.variable(text::trim(written, self.dialect), self.dialect)
        {
            return Expr::Array(var, ty);
        }
        Expr::Builtin(Builtin::ArrayNamed, vec![name])
    }

    /// A read of a variable whose name is not valid. An index that is no part of the name is evaluated first.
    pub(super) fn misnamed(&mut self, index: Option<Expr>) -> Expr {
        let fail = Expr::Fail(ErrorKind::IncorrectName, Type::Num);
        match index
            .filter(|index| !index.is_inert() && self.rules().index != Index::PartOfName)
            .map(|index| self.storable(index))
        {
            Some(index) => Expr::Let(self.temp(index.ty()), Box::new([index, fail])),
            None => fail,
        }
    }
}
