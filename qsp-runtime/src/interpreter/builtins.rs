//! A closure for each row of the table of built-ins.

use qsp_front::ir::Expr;
use qsp_front::translate::builtins::Builtin;

use super::Linker;
use super::eval::{Linked, Typed, closure};
use crate::value::{Text, Tuple, Val};
use crate::vm::{ArrayRef, Flow};

/// What a method returns, whether or not it can fail.
trait Outcome<T> {
    fn into_flow(self) -> Flow<T>;
}

impl<T: Typed> Outcome<T> for T {
    #[inline]
    fn into_flow(self) -> Flow<T> {
        Ok(self)
    }
}

impl<T: Typed> Outcome<T> for Flow<T> {
    #[inline]
    fn into_flow(self) -> Flow<T> {
        self
    }
}

#[rustfmt::skip]
macro_rules! rust_type {
    (Num) => { i32 };
    (Bool) => { bool };
    (Str) => { Text };
    (Any) => { Val };
    (Array) => { ArrayRef };
    (Unit) => { () };
    ($same:ident) => { $same };
}

#[rustfmt::skip]
macro_rules! passed {
    (Num $value:ident) => { $value };
    (Bool $value:ident) => { $value };
    (Array $value:ident) => { $value };
    ($by_reference:ident $value:ident) => { &$value };
}

macro_rules! link_builtins {
    ($(
        $variant:ident $method:ident($($name:ident: $passing:ident $(= $default:literal)?),*) -> $result:ident
        [$($effect:ident)*] $($role:ident $($spelling:literal)+ $(if $rule:ident $(== $value:expr)?)?)?;
    )*) => {
        impl Linker {
            pub(super) fn builtin(&mut self, builtin: Builtin, operands: &[Expr]) -> Linked {
                // A function for each row keeps this one's stack frame small.
                let link: fn(&mut Self, &[Expr]) -> Linked = match builtin {
                    $(Builtin::$variant => |_linker, operands| {
                        let [$($name),*] = operands else { unreachable!("lowering fills in every parameter") };
                        $(let $name = _linker.link::<rust_type!($passing)>($name);)*
                        closure::<rust_type!($result)>(move |vm| {
                            $(let $name = $name.eval(vm)?;)*
                            vm.$method($(passed!($passing $name)),*).into_flow()
                        })
                    },)*
                };
                link(self, operands)
            }
        }
    };
}

qsp_front::for_each_builtin!(link_builtins);
