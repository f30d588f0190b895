//! Operand lists that keep QSP's order of evaluation and satisfy the borrow checker.
//!
//! An operand that changes the game needs the machine to itself, so it is bound to a variable before the call, and so
//! is everything before it. The rest are written in place. There a string can be borrowed straight from its cell,
//! unless the call changes the game too.

use proc_macro2::TokenStream;
use qsp_front::ir::{Effects, Expr, Place, Type};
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

/// The pieces of a string, which then need not be joined first.
pub fn pieces(text: &Expr) -> Vec<(&Expr, Want)> {
    let parts = if let Expr::Concat(parts) = text { parts } else { std::slice::from_ref(text) };
    operand_list(parts)
}

pub fn operand_list(values: &[Expr]) -> Vec<(&Expr, Want)> {
    values.iter().map(|value| (value, Want::Operand)).collect()
}

impl Emitter<'_> {
    /// `call` is given the operands' code, and gives an expression.
    pub(super) fn with_operands(
        &mut self,
        operands: &[(&Expr, Want)],
        receiver: Receiver,
        call: impl FnOnce(&mut Self, Vec<TokenStream>) -> TokenStream,
    ) -> TokenStream {
        let last_writer = operands.iter().rposition(|(operand, _)| operand.effects().any_of(Effects::WRITES));
        let mut bindings = TokenStream::new();
        let mut printed = Vec::with_capacity(operands.len());
        for (index, &(operand, want)) in operands.iter().enumerate() {
            let is_bound = last_writer.is_some_and(|last| index <= last) && !operand.is_constant();
            if let Some(direct) = self.direct_operand(operand, want).filter(|_| !is_bound) {
                printed.push(direct);
                continue;
            }
            let mut code = match operand {
                Expr::Concat(pieces) if want == Want::Recurring => self.list(quote!(concat_recurring), operand, pieces),
                _ => self.expression(operand),
            };
            if is_bound {
                let (ident, value) = (self.fresh("operand"), code.owned());
                bindings.extend(quote!(let #ident = #value;));
                code = Code::new(operand.ty(), Form::Owned, quote!(#ident));
            } else if matches!(
                (code.form, receiver),
                (Form::InMachine, Receiver::Exclusive) | (Form::InRegister, Receiver::Register)
            ) {
                code = Code::new(operand.ty(), Form::Owned, code.owned());
            }
            printed.push(wanted(code, want));
        }
        let call = call(self, printed);
        if bindings.is_empty() { call } else { quote!({ #bindings #call }) }
    }

    /// Literals and plain variables need no value of their own.
    fn direct_operand(&mut self, operand: &Expr, want: Want) -> Option<TokenStream> {
        Some(match (operand, want) {
            (Expr::Text(text), Want::Str) => quote!(#text),
            (Expr::Text(text), Want::Operand) => quote!(Literal(&#text)),
            (Expr::Read(place @ Place { position: None, ty, .. }), Want::Operand) if self.register(place).is_none() => {
                let var = self.var(place.var);
                match ty {
                    Type::Num => quote!(NumIn(#var)),
                    Type::Text => quote!(TextIn(#var)),
                    _ => return None,
                }
            }
            _ => return None,
        })
    }
}

fn wanted(code: Code, want: Want) -> TokenStream {
    let ty = code.ty;
    let tokens = if want == Want::Owned { code.owned() } else { code.borrowed() };
    match (want, ty) {
        (Want::Owned | Want::Borrowed | Want::Recurring, _) => tokens,
        (Want::Str, _) => quote!(Text::as_str(#tokens)),
        (Want::Operand, Type::Num) => quote!(Num(#tokens)),
        (Want::Operand, Type::Text) => quote!(Operand::Text(#tokens)),
        (Want::Operand, Type::Tuple) => quote!(Operand::Tuple(#tokens)),
        (Want::Operand, _) => quote!(Any(#tokens)),
    }
}
