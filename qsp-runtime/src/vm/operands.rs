//! Lists of values as generated code passes them: pieces of a string, items of a tuple, arguments of a call.

use qsp_front::Var;

use super::{Flow, Vm};
use crate::value::{Array, Text, Tuple, Val};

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

impl Vm {
    #[inline]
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

    /// The text of a piece of a string, which is a string or a number.
    #[inline]
    pub(super) fn piece<'a>(
        variables: &'a super::scopes::Variables,
        piece: Operand<'a>,
        digits: &'a mut itoa::Buffer,
    ) -> &'a str {
        match piece {
            Operand::Literal(text) => text,
            Operand::Text(text) => text,
            Operand::TextIn(var) => variables[var].first.text(),
            Operand::Num(number) => digits.format(number),
            Operand::NumIn(var) => digits.format(variables[var].first.num()),
            Operand::Tuple(_) | Operand::Any(_) => "",
        }
    }

    #[inline]
    pub(super) fn each_piece(&self, pieces: &[Operand<'_>], mut visit: impl FnMut(&str)) {
        let mut digits = itoa::Buffer::new();
        pieces.iter().for_each(|&piece| visit(Self::piece(&self.variables, piece, &mut digits)));
    }

    #[inline]
    fn joined_length(&self, pieces: &[Operand<'_>]) -> usize {
        let digits =
            |number: i32| number.unsigned_abs().checked_ilog10().unwrap_or(0) as usize + 1 + usize::from(number < 0);
        let length = |&piece| match piece {
            Operand::Num(number) => digits(number),
            Operand::NumIn(var) => digits(self.hot_num(var)),
            piece => Self::piece(&self.variables, piece, &mut itoa::Buffer::new()).len(),
        };
        pieces.iter().map(length).sum()
    }

    #[inline(never)]
    pub fn concat(&self, pieces: &[Operand<'_>]) -> Flow<Text> {
        let length = self.joined_length(pieces);
        self.allow_text(length)?;
        let mut text = Text::with_capacity(length);
        self.each_piece(pieces, |piece| text.push_str(piece));
        Ok(text)
    }

    /// `+=` on a string that generated code keeps in a Rust variable.
    #[inline]
    pub fn append(&self, text: &mut Text, pieces: &[Operand<'_>]) -> Flow {
        self.allow_text(text.len() + self.joined_length(pieces))?;
        self.each_piece(pieces, |piece| text.push_str(piece));
        Ok(())
    }

    #[inline(never)]
    pub fn tuple(&self, items: &[Operand<'_>]) -> Flow<Tuple> {
        self.new_tuple(items.iter().map(|&item| self.value_of(item)).collect())
    }

    #[inline]
    pub(super) fn arguments(&mut self, operands: &[Operand<'_>]) -> Array {
        let mut args = if operands.len() > 1 { self.variables.spare_array() } else { Array::default() };
        operands.iter().for_each(|&operand| args.push(self.value_of(operand).into()));
        args
    }
}
