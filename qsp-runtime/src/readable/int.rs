//! QSP's number.

use std::cmp::Ordering;
use std::ops;

use crate::value::Val;

/// An `i32` whose operators wrap. It mixes with plain ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Int(pub i32);

macro_rules! operators {
    ($($operator:ident $method:ident, $assigning:ident $assign:ident = $apply:path;)*) => {$(
        impl<Other: Into<i32>> ops::$operator<Other> for Int {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Other) -> Self {
                Self($apply(self.0, other.into()))
            }
        }

        impl ops::$operator<Int> for i32 {
            type Output = Int;

            #[inline(always)]
            fn $method(self, other: Int) -> Int {
                Int($apply(self, other.0))
            }
        }

        impl<Other: Into<i32>> ops::$assigning<Other> for Int {
            #[inline(always)]
            fn $assign(&mut self, other: Other) {
                self.0 = $apply(self.0, other.into());
            }
        }
    )*};
}

// Generated code writes `/` and `%` only before a literal that is not 0.
operators! {
    Add add, AddAssign add_assign = i32::wrapping_add;
    Sub sub, SubAssign sub_assign = i32::wrapping_sub;
    Mul mul, MulAssign mul_assign = i32::wrapping_mul;
    Div div, DivAssign div_assign = i32::wrapping_div;
    Rem rem, RemAssign rem_assign = i32::wrapping_rem;
    BitAnd bitand, BitAndAssign bitand_assign = ops::BitAnd::bitand;
    BitOr bitor, BitOrAssign bitor_assign = ops::BitOr::bitor;
}

impl ops::Neg for Int {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self(self.0.wrapping_neg())
    }
}

impl PartialEq<i32> for Int {
    #[inline(always)]
    fn eq(&self, other: &i32) -> bool {
        self.0 == *other
    }
}

impl PartialOrd<i32> for Int {
    #[inline(always)]
    fn partial_cmp(&self, other: &i32) -> Option<Ordering> {
        self.0.partial_cmp(other)
    }
}

impl From<bool> for Int {
    #[inline(always)]
    fn from(holds: bool) -> Self {
        Self(holds.into())
    }
}

impl From<i32> for Int {
    #[inline(always)]
    fn from(number: i32) -> Self {
        Self(number)
    }
}

impl From<Int> for i32 {
    #[inline(always)]
    fn from(number: Int) -> Self {
        number.0
    }
}

impl From<Int> for Val {
    #[inline(always)]
    fn from(number: Int) -> Self {
        Self::Num(number.0)
    }
}
