//! Reading and writing cells, in the short spellings that readers get.

use proc_macro2::TokenStream;
use qsp_front::ir::{Effects, Expr, Key, Place, Type, Update};
use quote::{format_ident, quote};

use super::Emitter;
use super::arithmetic::negated;
use super::code::{Code, Form};
use super::keys::key_pieces;
use super::operands::{Binding, Receiver, Want, operand_list, pieces};

/// What stands between the brackets: some operands, and how they are put together.
struct Index<'e> {
    operands: Vec<(&'e Expr, Want)>,
    shape: Shape,
}

enum Shape {
    Itself,
    Fixed(TokenStream),
    Numbers,
    Framed(Vec<String>),
    /// This variant of the runtime's `Key`.
    Listed(TokenStream),
}

/// The change of a number as a sign and an amount. True if it is taken away.
pub fn signed(change: &Expr) -> (bool, Expr) {
    match (change, negated(change)) {
        (&Expr::Num(number @ ..0), _) if number != i32::MIN => (true, Expr::Num(-number)),
        (_, Some(amount)) => (true, amount.clone()),
        _ => (false, change.clone()),
    }
}

impl Emitter<'_> {
    pub(super) fn get(&mut self, place: &Place) -> Code {
        let variable = self.variable(place.var, place.ty);
        let tokens = match self.index(place) {
            None => quote!(vm.get(#variable)),
            Some(Index { operands, shape }) => self.with_operands(&operands, Receiver::Shared, |this, operands| {
                let index = this.assemble(shape, &operands);
                quote!(vm.get_at(#variable, #index))
            }),
        };
        Code::new(place.ty, if place.ty == Type::Num { Form::Int } else { Form::InMachine }, tokens)
    }

    pub(super) fn set(&mut self, place: &Place, update: Update, value: &Expr) -> TokenStream {
        let (is_decrease, amount) = signed(value);
        let is_pushed = update == Update::Replace && place.position.as_deref() == Some(&Expr::Size(place.var));
        let (verb, values) = match (update, place.ty) {
            _ if is_pushed => ("push", vec![(value, Want::Value)]),
            (Update::Replace, _) => ("set", vec![(value, Want::Value)]),
            (_, Type::Text) => ("add_text", pieces(value)),
            _ => (if is_decrease { "decrease" } else { "increase" }, vec![(&amount, Want::Value)]),
        };
        let index = match self.index(place) {
            _ if is_pushed => None,
            None if place.ty == Type::Tuple => Some(Index { operands: Vec::new(), shape: Shape::Fixed(quote!(0)) }),
            index => index,
        };
        let may_fail = index.is_some() || is_pushed || verb == "add_text";
        let method = format_ident!("{verb}{}", if index.is_some() { "_at" } else { "" });
        // The index is written first and evaluated last, which shows if both can fail.
        let both_fail = [Some(value), place.position.as_deref()]
            .iter()
            .all(|it| it.is_some_and(|it| it.effects().any_of(Effects::FAILS)));
        let binding = Binding {
            at_least: if both_fail { values.len() } else { 0 },
            first_name: (place.position.is_none() && update == Update::Replace).then(|| self.name_of(place.var)),
        };
        let operands = [&values[..], index.as_ref().map_or(&[][..], |index| &index.operands)].concat();
        let variable = self.variable(place.var, place.ty);
        self.with_ordered_operands(&operands, binding, Receiver::Exclusive, |this, operands| {
            let (values, operands) = operands.split_at(values.len());
            let index = index.map(|index| this.assemble(index.shape, operands)).into_iter();
            let value = if verb == "add_text" { this.slice(values) } else { values[0].clone() };
            let call = quote!(vm.#method(#variable, #(#index,)* #value));
            if may_fail { this.attempt(call) } else { call }
        })
    }

    /// None for the first cell.
    fn index<'e>(&mut self, place: &'e Place) -> Option<Index<'e>> {
        let key = match place.position.as_deref()? {
            Expr::Find(var, key) | Expr::Claim(var, key) if *var == place.var => key,
            position => return Some(Index { operands: vec![(position, Want::Value)], shape: Shape::Itself }),
        };
        let as_ints = |numbers: Vec<&'e Expr>| numbers.into_iter().map(|number| (number, Want::Int)).collect();
        let (operands, shape) = match key {
            Key::Folded(key) => (Vec::new(), Shape::Fixed(self.literal_key(place.var, key))),
            Key::Text(text) if let Expr::Concat(list) = &**text => match key_pieces(list) {
                (frame, numbers) if self.unrolls(list) => (as_ints(numbers), Shape::Framed(frame)),
                _ => (operand_list(list), Shape::Listed(quote!(Text))),
            },
            Key::Tuple(items) if self.unrolls_tuple(items) => (as_ints(items.iter().collect()), Shape::Numbers),
            Key::Tuple(items) => (operand_list(items), Shape::Listed(quote!(Tuple))),
            Key::Text(key) | Key::Any(key) => (vec![(&**key, Want::Borrowed)], Shape::Itself),
        };
        Some(Index { operands, shape })
    }

    fn assemble(&self, shape: Shape, operands: &[TokenStream]) -> TokenStream {
        match shape {
            Shape::Itself => quote!(#(#operands)*),
            Shape::Fixed(index) => index,
            Shape::Numbers => quote!([#(#operands),*]),
            Shape::Framed(frame) => quote!(Framed(&[#(#frame),*], [#(#operands),*])),
            Shape::Listed(variant) => {
                let list = self.slice(operands);
                quote!(Key::#variant(#list))
            }
        }
    }
}
