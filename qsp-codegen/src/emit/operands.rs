//! Operand lists that keep QSP's order of evaluation and satisfy the borrow checker.
//!
//! An operand that changes the game needs the machine to itself, so it is bound to a variable before the call, and so
//! is everything before it. The rest are written in place. There a string can be borrowed straight from its cell,
//! unless the call changes the game too.

use proc_macro2::TokenStream;
use qsp_front::ir::{Effects, Expr, Place, Type};
use qsp_front::translate::builtins::Builtin;
use quote::quote;

use super::Emitter;
use super::code::{Code, Form};

/// The Rust type that an operand is wanted as.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Want {
    Owned,
    /// By reference, unless it is a number, a condition or an array.
    Borrowed,
    Str,
    /// Borrowed, and looked up in a cache: a pattern or a name.
    Recurring,
    /// The runtime's `Operand`.
    Operand,
    /// Owned, and a number as either type, for the short spellings.
    Value,
    /// Owned, and a number as an `Int`.
    Int,
}

/// What the call borrows exclusively.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Receiver {
    Shared,
    /// The machine.
    Exclusive,
    /// A Rust variable, which an operand may read.
    Register,
}

/// Which operands get a variable besides those that must, and what it is called.
#[derive(Clone, Copy, Default)]
pub struct Binding<'a> {
    pub at_least: usize,
    pub first_name: Option<&'a str>,
}

/// The pieces of a string, which then need not be joined first.
pub fn pieces(text: &Expr) -> Vec<(&Expr, Want)> {
    let parts = if let Expr::Concat(parts) | Expr::Builtin(Builtin::NumToText, parts) = text {
        parts
    } else {
        std::slice::from_ref(text)
    };
    operand_list(parts)
}

pub fn operand_list(values: &[Expr]) -> Vec<(&Expr, Want)> {
    values.iter().map(|value| (value, Want::Operand)).collect()
}

/// Whether its code is a call that changes nothing, after the bindings of those operands that do.
fn only_operands_write(value: &Expr) -> bool {
    let is_call = match value {
        // Numbers that are known to be such make operators of these.
        Expr::Builtin(Builtin::ToNum | Builtin::Val | Builtin::IsTrue | Builtin::Order, _) => false,
        _ => matches!(value, Expr::Builtin(..) | Expr::Concat(_) | Expr::Tuple(_)),
    };
    is_call && !value.own_effects().any_of(Effects::WRITES)
}

impl Emitter<'_> {
    /// `call` is given the operands' code, and gives an expression.
    pub(super) fn with_operands(
        &mut self,
        operands: &[(&Expr, Want)],
        receiver: Receiver,
        call: impl FnOnce(&mut Self, Vec<TokenStream>) -> TokenStream,
    ) -> TokenStream {
        self.with_ordered_operands(operands, Binding::default(), receiver, call)
    }

    pub(super) fn with_ordered_operands(
        &mut self,
        operands: &[(&Expr, Want)],
        binding: Binding<'_>,
        receiver: Receiver,
        call: impl FnOnce(&mut Self, Vec<TokenStream>) -> TokenStream,
    ) -> TokenStream {
        let last_writer = operands.iter().rposition(|(operand, _)| operand.effects().any_of(Effects::WRITES));
        let bound = last_writer.map_or(0, |last| last + 1).max(binding.at_least);
        let mut bindings = TokenStream::new();
        let mut printed = Vec::with_capacity(operands.len());
        for (index, &(operand, want)) in operands.iter().enumerate() {
            let mut is_bound = index < bound && !operand.is_constant();
            if let Some(direct) = self.direct_operand(operand, want).filter(|_| !is_bound) {
                printed.push(direct);
                continue;
            }
            let mut code = match operand {
                Expr::Concat(pieces) if want == Want::Recurring => self.list(quote!(concat_recurring), operand, pieces),
                _ => self.expression(operand),
            };
            // Once its own operands are bound, the last need not be.
            if is_bound
                && self.is_readable()
                && index + 1 == bound
                && index >= binding.at_least
                && only_operands_write(operand)
            {
                bindings.extend(code.take_bindings());
                is_bound = false;
            }
            if is_bound {
                let name = binding.first_name.filter(|_| index == 0).unwrap_or_else(|| self.noun_for(operand));
                let (ident, form, value) = (self.fresh(name), code.bound_form(), code.owned());
                bindings.extend(quote!(let #ident = #value;));
                code = Code::new(operand.ty(), form, quote!(#ident));
            } else if matches!(
                (code.form, receiver),
                (Form::InMachine, Receiver::Exclusive) | (Form::InRegister, Receiver::Register)
            ) {
                code = Code::new(operand.ty(), Form::Owned, code.owned());
            }
            printed.push(self.wanted(code, want));
        }
        let call = call(self, printed);
        if bindings.is_empty() { call } else { quote!({ #bindings #call }) }
    }

    /// Literals and plain variables need no value of their own.
    fn direct_operand(&mut self, operand: &Expr, want: Want) -> Option<TokenStream> {
        Some(match (operand, want) {
            (Expr::Text(text), Want::Str) => quote!(#text),
            (Expr::Text(text), Want::Operand) if self.is_readable() => quote!(#text),
            (Expr::Text(text), Want::Operand) => quote!(Literal(&#text)),
            (Expr::Widen(value), Want::Operand) if self.is_readable() => return self.direct_operand(value, want),
            (Expr::Read(place @ Place { position: None, ty: Type::Num | Type::Text, var }), Want::Operand)
                if self.register(place).is_none() =>
            {
                if self.is_readable() {
                    return Some(self.variable(*var, place.ty));
                }
                let var = self.var(*var);
                if place.ty == Type::Num { quote!(NumIn(#var)) } else { quote!(TextIn(#var)) }
            }
            _ => return None,
        })
    }

    fn wanted(&self, code: Code, want: Want) -> TokenStream {
        let (ty, tokens) = match want {
            Want::Value => return code.owned(),
            Want::Int => return code.int().owned(),
            Want::Owned => return code.plain().owned(),
            Want::Borrowed | Want::Recurring => return code.plain().borrowed(),
            Want::Operand if self.is_readable() => return crate::tidy::without_reference(code.tokens),
            Want::Str if self.is_readable() => return code.borrowed(),
            Want::Str | Want::Operand => (code.ty, code.borrowed()),
        };
        match ty {
            _ if want == Want::Str => quote!(Text::as_str(#tokens)),
            Type::Num => quote!(Num(#tokens)),
            Type::Text => quote!(Operand::Text(#tokens)),
            Type::Tuple => quote!(Operand::Tuple(#tokens)),
            _ => quote!(Any(#tokens)),
        }
    }

    /// A list of what was wanted as [`Want::Operand`].
    pub(super) fn slice(&self, operands: &[TokenStream]) -> TokenStream {
        if self.is_readable() { crate::tidy::macro_call("args", operands) } else { quote!(&[#(#operands),*]) }
    }
}
