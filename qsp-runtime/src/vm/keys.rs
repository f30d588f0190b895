//! Finding the cell that a string or a tuple names.

use qsp_front::Var;

use super::cells::inlined_and_not;
use super::operands::Piece;
use super::{Operand, Vm};
use crate::value::{EncodedKey, Encoder, Val};

/// The words of a key that is encoded on the stack.
const SHORT: usize = 12;

#[derive(Clone, Copy)]
pub enum Key<'a> {
    Folded(&'a str),
    /// The pieces of a string, which is never built.
    Text(&'a [Operand<'a>]),
    /// The items of a tuple, which is never built.
    Tuple(&'a [Operand<'a>]),
    /// A number is the position itself.
    Any(&'a Val),
}

impl Vm {
    inlined_and_not! {
        /// The position of a key, or -1.
        fn hot_find / find(self: &Self, var: Var, key: Key<'_>) -> i32 {
            if let Key::Any(&Val::Num(position)) = key {
                return position;
            }
            match self.encode_short(key, &mut [0; SHORT]) {
                Some(words) => self.variables[var].position_of(words).unwrap_or(-1),
                None => self.position_of_long(var, key).unwrap_or(-1),
            }
        }

        /// The position of a key. A new key refers to the cell after the last, which the write that follows adds.
        fn hot_claim / claim(self: &mut Self, var: Var, key: Key<'_>) -> i32 {
            if let Key::Any(&Val::Num(position)) = key {
                return position;
            }
            match self.encode_short(key, &mut [0; SHORT]) {
                Some(words) => self.variables[var].position_of(words).unwrap_or_else(|| self.add_key(var, words)),
                None => self.claim_long(var, key),
            }
        }
    }

    #[inline(never)]
    fn position_of_long(&self, var: Var, key: Key<'_>) -> Option<i32> {
        self.variables[var].position_of(&self.encode_long(key))
    }

    #[inline(never)]
    fn claim_long(&mut self, var: Var, key: Key<'_>) -> i32 {
        let words = self.encode_long(key);
        self.variables[var].position_of(&words).unwrap_or_else(|| self.add_key(var, &words))
    }

    #[inline(never)]
    fn add_key(&mut self, var: Var, key: &[u64]) -> i32 {
        let position = self.variables[var].len();
        let bytes = self.variables[var].add_key(key, position);
        self.charge(bytes);
        position as i32
    }

    #[inline(always)]
    fn encode_short<'k>(&self, key: Key<'_>, buffer: &'k mut [u64; SHORT]) -> Option<&'k [u64]> {
        let mut encoder = Encoder::new(buffer);
        self.encode(key, &mut encoder);
        encoder.finish().ok()
    }

    #[inline(never)]
    fn encode_long(&self, key: Key<'_>) -> EncodedKey {
        EncodedKey::new(|encoder| self.encode(key, encoder))
    }

    #[inline(always)]
    fn encode(&self, key: Key<'_>, encoder: &mut Encoder<'_>) {
        match key {
            Key::Folded(text) => encoder.push_as_it_is(text),
            Key::Text(pieces) => {
                for &piece in pieces {
                    match piece.resolve(&self.variables) {
                        Piece::Text(text) => encoder.push_folded(text),
                        Piece::Num(number) => encoder.push_digits(number),
                    }
                }
            }
            Key::Tuple(items) => encoder.push_tuple(
                #[inline(always)]
                |encoder| {
                    for &item in items {
                        match item {
                            Operand::Num(number) => encoder.push_number_item(number),
                            Operand::NumIn(var) => encoder.push_number_item(self.hot_num(var)),
                            item => encoder.push_item(&self.value_of(item)),
                        }
                    }
                },
            ),
            Key::Any(tuple @ Val::Tuple(_)) => encoder.push_item(tuple),
            Key::Any(value) => encoder.push_folded(value.text()),
        }
    }
}
