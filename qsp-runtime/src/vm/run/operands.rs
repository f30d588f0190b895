//! Lists of values as generated code passes them: pieces of a string, items of a tuple, arguments of a call.

use qsp_front::Var;

use crate::value::{Text, Tuple, Val, Values};
use crate::vm::state::scopes::Variables;
use crate::vm::{Flow, Vm};

/// A borrowed value. A list of them needs no dropping, and a constant list is static data, so each costs generated
/// code almost nothing.
#[derive(Clone, Copy)]
pub enum Operand<'a> {
    Num(i32),
    Literal(&'static &'static str),
    Text(&'a Text),
    Tuple(&'a Tuple),
    Any(&'a Val),
    /// The number in a variable, read only when the list is used.
    NumIn(Var),
    /// The string in a variable, read only when the list is used.
    TextIn(Var),
}

/// An operand that is a part of a string.
pub(crate) enum Piece<'a> {
    Text(&'a str),
    Num(i32),
}

impl<'a> Operand<'a> {
    #[inline(always)]
    pub(crate) fn resolve(self, variables: &'a Variables) -> Piece<'a> {
        match self {
            Self::Literal(text) => Piece::Text(text),
            Self::Text(text) => Piece::Text(text),
            Self::TextIn(var) => Piece::Text(variables[var].first.text()),
            Self::Num(number) => Piece::Num(number),
            Self::NumIn(var) => Piece::Num(variables[var].first.num()),
            Self::Tuple(_) | Self::Any(_) => unreachable!("lowering joins only strings and numbers"),
        }
    }
}

impl<'a> From<&'a Val> for Operand<'a> {
    #[inline]
    fn from(value: &'a Val) -> Self {
        match value {
            Val::Num(number) => Self::Num(*number),
            Val::Text(text) => Self::Text(text),
            Val::Tuple(_) | Val::Nothing => Self::Any(value),
        }
    }
}

impl Vm {
    #[inline(always)]
    pub(crate) fn value_of(&self, operand: Operand<'_>) -> Val {
        match operand {
            Operand::Num(number) => number.into(),
            Operand::Literal(text) => Text::literal(text).into(),
            Operand::Text(text) => text.clone().into(),
            Operand::Tuple(tuple) => tuple.clone().into(),
            Operand::Any(value) => value.clone(),
            Operand::NumIn(var) => self.hot_num(var).into(),
            Operand::TextIn(var) => self.hot_text(var).clone().into(),
        }
    }

    #[inline(never)]
    pub fn tuple(&self, items: &[Operand<'_>]) -> Flow<Tuple> {
        let mut values = Values::new();
        items.iter().for_each(|&item| values.push(self.value_of(item)));
        self.new_tuple(values)
    }
}
