//! What can stand between the brackets of an array.

use qsp_front::Var;

use super::Int;
use crate::value::{LiteralKey, Text, Val};
use crate::vm::{Key, Vm};

pub trait Index {
    /// The position of a cell to read, or -1.
    fn find(self, vm: &Vm, var: Var) -> i32;

    /// The position of a cell to write.
    fn claim(self, vm: &mut Vm, var: Var) -> i32;
}

/// A string of numbers, with the upper-case text around them.
pub struct Framed<const N: usize>(pub &'static [&'static str], pub [Int; N]);

macro_rules! indices {
    ($([$($generics:tt)*] $index:ty: $find:ident, $claim:ident($this:ident => $($operand:expr),+);)*) => {$(
        impl<$($generics)*> Index for $index {
            #[inline(always)]
            fn find($this, vm: &Vm, var: Var) -> i32 {
                vm.$find(var, $($operand),+)
            }

            #[inline(always)]
            fn claim($this, vm: &mut Vm, var: Var) -> i32 {
                vm.$claim(var, $($operand),+)
            }
        }
    )*};
}

indices! {
    [] &LiteralKey: find_literal, claim_literal(self => self);
    [] &Text: find_text, claim_text(self => self);
    [] &Val: find_any, claim_any(self => self);
    [] Key<'_>: find, claim(self => self);
    [const N: usize] [Int; N]: find_numbers, claim_numbers(self => self.map(i32::from));
    [const N: usize] Framed<N>: find_pieces, claim_pieces(self => self.0, self.1.map(i32::from));
}

macro_rules! positions {
    ($($number:ty),*) => {$(
        impl Index for $number {
            #[inline(always)]
            fn find(self, _: &Vm, _: Var) -> i32 {
                self.into()
            }

            #[inline(always)]
            fn claim(self, _: &mut Vm, _: Var) -> i32 {
                self.into()
            }
        }
    )*};
}

positions!(i32, Int);
