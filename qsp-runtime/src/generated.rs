//! What generated code uses. None of it is a stable interface.

use qsp_front::ir::Arith;
pub use qsp_front::ir::{ActionForm, Type};
pub use qsp_front::read::source::Checksums;
pub use qsp_front::translate::template::Hole;
pub use qsp_front::{Dialect, ErrorKind, Loc, Var};

pub use crate::Program;
pub use crate::value::{LiteralKey, Text, Tuple, Val, folded_key, key_length, same};
pub use crate::vm::Operand::{Literal, Num, NumIn, TextIn};
pub use crate::vm::compiled::{
    Body, CompiledAction, CompiledBlock, CompiledGame, CompiledLibrary, CompiledLocation, Compressed, Description,
    Source, Template,
};
pub use crate::vm::{
    ArrayRef, At, Caller, Constant, Flow, Key, Lent, LiveRange, Mark, Operand, Row, RowIndex, Scope, SharedKey, Stop,
    Vm,
};

/// Generated code names the version that it was written for, and so fails to compile against any other.
pub const VERSION_0_1_1: () = ();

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
pub fn divide<N: From<i32> + Into<i32>>(a: N, b: impl Into<i32>) -> Flow<N> {
    Arith::Div.apply(a.into(), b.into()).map(N::from).ok_or(ErrorKind::DivisionByZero.into())
}

#[inline]
pub fn modulo<N: From<i32> + Into<i32>>(a: N, b: impl Into<i32>) -> Flow<N> {
    Arith::Mod.apply(a.into(), b.into()).map(N::from).ok_or(ErrorKind::DivisionByZero.into())
}

/// Comparing strings, out of line.
#[inline(never)]
pub fn equal(a: &Text, b: &str) -> bool {
    crate::value::bytes::same(a.as_bytes(), b.as_bytes())
}
