//! Lists of values as generated code passes them: pieces of a string, items of a tuple, arguments of a call.

use qsp_front::Var;

use super::scopes::Variables;
use super::{Flow, Vm};
use crate::value::{Array, Text, Tuple, Val, Values};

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
pub(super) enum Piece<'a> {
    Text(&'a str),
    Num(i32),
}

impl<'a> Operand<'a> {
    #[inline(always)]
    pub(super) fn resolve(self, variables: &'a Variables) -> Piece<'a> {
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

impl<'a> Piece<'a> {
    #[inline(always)]
    pub fn text(self, digits: &'a mut itoa::Buffer) -> &'a str {
        match self {
            Self::Text(text) => text,
            Self::Num(number) => digits.format(number),
        }
    }
}

impl Vm {
    #[inline(always)]
    pub(super) fn value_of(&self, operand: Operand<'_>) -> Val {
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

    #[inline(always)]
    fn push_pieces(&self, text: &mut Text, pieces: &[Operand<'_>]) {
        for &piece in pieces {
            match piece.resolve(&self.variables) {
                Piece::Text(piece) => text.push_str(piece),
                Piece::Num(number) => text.push_number(number),
            }
        }
    }

    #[inline(always)]
    fn joined_length(&self, pieces: &[Operand<'_>]) -> usize {
        let length = |piece: &Operand<'_>| match piece.resolve(&self.variables) {
            Piece::Text(text) => text.len(),
            Piece::Num(number) => {
                number.unsigned_abs().checked_ilog10().unwrap_or(0) as usize + 1 + usize::from(number < 0)
            }
        };
        pieces.iter().map(length).sum()
    }

    #[inline(never)]
    pub fn concat(&self, pieces: &[Operand<'_>]) -> Flow<Text> {
        let length = self.joined_length(pieces);
        self.allow_text(length)?;
        let mut text = Text::with_capacity(length);
        self.push_pieces(&mut text, pieces);
        Ok(text)
    }

    /// `+=` on a string that generated code keeps in a Rust variable.
    #[inline]
    pub fn append(&self, text: &mut Text, pieces: &[Operand<'_>]) -> Flow {
        self.allow_text(text.len() + self.joined_length(pieces))?;
        self.push_pieces(text, pieces);
        Ok(())
    }

    #[inline(never)]
    pub fn tuple(&self, items: &[Operand<'_>]) -> Flow<Tuple> {
        let mut values = Values::new();
        items.iter().for_each(|&item| values.push(self.value_of(item)));
        self.new_tuple(values)
    }

    #[inline]
    pub(super) fn arguments(&mut self, operands: &[Operand<'_>]) -> Array {
        let mut args = if operands.len() > 1 { self.variables.spare_array() } else { Array::default() };
        operands.iter().for_each(|&operand| args.push(self.value_of(operand).into()));
        args
    }
}
