//! Finding the cell of a key.

use std::collections::BTreeMap;

use proc_macro2::{Ident, Literal, TokenStream};
use qsp_front::Var;
use qsp_front::ir::{Effects, Expr, Key, Type};
use quote::{format_ident, quote};

use super::operands::{Receiver, Want, operand_list};
use super::{Emitter, Pace, Style};
use crate::tidy::macro_call;

/// A tuple of this many numbers is still a short key, and so may a string be.
const MOST_NUMBERS: usize = 4;

/// The keys are one array, so that those that some code uses lie together in the processor's cache.
pub fn module(constants: BTreeMap<(Var, Box<str>), (usize, Ident)>, style: Style) -> Option<TokenStream> {
    let in_order: BTreeMap<_, _> =
        constants.into_iter().map(|((_, key), (index, ident))| (index, (key, ident))).collect();
    let (keys, idents): (Vec<_>, Vec<_>) = in_order.into_values().unzip();
    let (count, indices) = (Literal::usize_unsuffixed(keys.len()), (0..keys.len()).map(Literal::usize_unsuffixed));
    let key = |key| if style == Style::Readable { macro_call("key", &[quote!(#key)]) } else { quote!(key!(#key)) };
    let made = keys.iter().map(key);
    let items = quote! {
        use super::*;
        static KEYS: [LiteralKey; #count] = [#(#made),*];
        #(pub const #idents: &LiteralKey = &KEYS[#indices];)*
    };
    (!keys.is_empty()).then(|| quote!(pub mod key { #items }))
}

impl Emitter<'_> {
    /// `method` is `find` or `claim`.
    pub(super) fn key(&mut self, method: &str, var: Var, key: &Key, receiver: Receiver) -> TokenStream {
        let (array, var) = (var, self.var(var));
        let (method, operands) = match key {
            Key::Folded(key) => {
                let (method, key) = (format_ident!("{method}_literal"), self.literal_key(array, key));
                return quote!(vm.#method(#var, #key));
            }
            Key::Text(text)
                if let Expr::Concat(list) = &**text
                    && self.unrolls(list) =>
            {
                let method = format_ident!("{method}_pieces");
                let (frame, numbers) = key_pieces(list);
                let numbers: Vec<_> = numbers.iter().map(|number| self.expression(number).plain().tokens).collect();
                return quote!(vm.#method(#var, &[#(#frame),*], [#(#numbers),*]));
            }
            Key::Text(text) if let Expr::Concat(list) = &**text => (format_ident!("{method}"), operand_list(list)),
            Key::Tuple(items) if self.unrolls_tuple(items) => {
                let method = format_ident!("{method}_numbers");
                let numbers: Vec<_> = items.iter().map(|item| self.expression(item).plain().tokens).collect();
                return quote!(vm.#method(#var, [#(#numbers),*]));
            }
            Key::Tuple(items) => (format_ident!("{method}"), operand_list(items)),
            Key::Text(text) => (format_ident!("{method}_text"), vec![(&**text, Want::Borrowed)]),
            Key::Any(value) => (format_ident!("{method}_any"), vec![(&**value, Want::Borrowed)]),
        };
        self.with_operands(&operands, receiver, |this, operands| match (key, this.slice(&operands)) {
            (Key::Text(text), list) if let Expr::Concat(_) = **text => quote!(vm.#method(#var, Key::Text(#list))),
            (Key::Tuple(_), list) => quote!(vm.#method(#var, Key::Tuple(#list))),
            _ => quote!(vm.#method(#var, #(#operands)*)),
        })
    }

    pub(super) fn unrolls_tuple(&self, items: &[Expr]) -> bool {
        items.iter().all(|item| item.ty() == Type::Num) && self.unrolls(items)
    }

    /// Whether a key's pieces get code of their own, which is much more code than a call.
    pub(super) fn unrolls(&self, pieces: &[Expr]) -> bool {
        let is_simple = |piece: &Expr| {
            matches!(piece, Expr::Text(_)) || (piece.ty() == Type::Num && !piece.effects().any_of(Effects::WRITES))
        };
        let numbers = pieces.iter().filter(|piece| piece.ty() == Type::Num).count();
        self.function.pace != Pace::Cold && numbers <= MOST_NUMBERS && pieces.iter().all(is_simple)
    }
}

/// The text before, between and after the numbers, and the numbers.
pub fn key_pieces(pieces: &[Expr]) -> (Vec<String>, Vec<&Expr>) {
    let (mut frame, mut numbers) = (vec![String::new()], Vec::new());
    for piece in pieces {
        match piece {
            Expr::Text(text) => frame[numbers.len()] += &qsp_front::text::fold(text),
            number => {
                numbers.push(number);
                frame.push(String::new());
            }
        }
    }
    (frame, numbers)
}
