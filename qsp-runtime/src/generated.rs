//! What generated code uses. None of it is a stable interface.

pub use qsp_front::ir::{ActionForm, Type};
pub use qsp_front::read::source::Checksums;
pub use qsp_front::translate::template::Hole;
pub use qsp_front::{Dialect, ErrorKind, Loc, Var};

pub use crate::Program;
pub use crate::value::{LiteralKey, Text, Tuple, Val, folded_key, key_length};
pub use crate::vm::Operand::{Any, Literal, Num, NumIn, TextIn};
pub use crate::vm::compiled::{
    Body, CompiledAction, CompiledGame, CompiledLibrary, CompiledLocation, Description, Packed, Source, Template,
};
pub use crate::vm::{ArrayRef, At, Constant, Flow, Key, Life, Operand, Row, Spot, Stop, Vm};

/// Generated code names the version that it was written for, and so fails to compile against any other.
pub const VERSION_0_1_0: () = ();

/// As `?`, and gives an error its line. It is what rustc compiles fastest.
#[macro_export]
#[doc(hidden)]
macro_rules! __at {
    ($line:literal, $outcome:expr) => {
        match $outcome {
            Ok(value) => value,
            Err(stop) => return Err(stop.at($line)),
        }
    };
}

/// An upper-case string as the key of an array, encoded while the game is compiled.
#[macro_export]
#[doc(hidden)]
macro_rules! __key {
    ($folded:literal) => {
        $crate::__generated::LiteralKey::new(
            &const { $crate::__generated::folded_key::<{ $crate::__generated::key_length($folded) }>($folded) },
        )
    };
}

pub use {__at as at, __key as key};

/// A faulty statement, or a faulty expression of any type.
#[cold]
pub fn fail<T>(kind: ErrorKind) -> Flow<T> {
    Err(kind.into())
}

#[inline]
pub fn divide(a: i32, b: i32) -> Flow<i32> {
    if b == 0 { Err(ErrorKind::DivisionByZero.into()) } else { Ok(a.wrapping_div(b)) }
}

#[inline]
pub fn modulo(a: i32, b: i32) -> Flow<i32> {
    if b == 0 { Err(ErrorKind::DivisionByZero.into()) } else { Ok(a.wrapping_rem(b)) }
}

#[inline]
pub fn order(a: i32, b: i32) -> i32 {
    a.cmp(&b) as i32
}

/// Comparing strings, out of line.
#[inline(never)]
pub fn equal(a: &Text, b: &str) -> bool {
    crate::value::bytes::same(a.as_bytes(), b.as_bytes())
}

/// Copies of one string are told without a look at their bytes.
#[inline(never)]
pub fn same(a: &Text, b: &Text) -> bool {
    a == b
}
