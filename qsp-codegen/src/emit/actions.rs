//! `act`: a function for the body, and a static record with its source.

use std::rc::Rc;

use proc_macro2::{Ident, Literal, TokenStream};
use qsp_front::ir::{Action, ActionForm, Expr, StmtKind};
use quote::quote;

use super::operands::{Receiver, Want};
use super::{Emitter, FunctionState};

/// The text of an action that holds others. It is stored once, and theirs are ranges of it.
#[derive(Clone)]
pub struct Source {
    constant: Ident,
    text: Rc<str>,
}

impl Emitter<'_> {
    pub(super) fn action(&mut self, Action { name, image, body, code }: &Action) -> TokenStream {
        self.stats.actions += 1;
        let ident = self.identifiers.function(&format!("{}_act", self.function.stem));
        let text = &*code.text;
        let mut holds_actions = false;
        body.stmts
            .iter()
            .for_each(|stmt| stmt.walk(&mut |stmt| holds_actions |= matches!(stmt.kind, StmtKind::Act(_))));
        let enclosing = self.function.source.clone().and_then(|source| Some((source.text.find(text)?, source)));
        let (start, source) = match enclosing {
            Some((start, source)) => (start, Some(source)),
            None => (0, holds_actions.then(|| self.shared_source(&ident, text))),
        };
        let stored = source.as_ref().map_or_else(|| quote!(#text), |Source { constant, .. }| quote!(#constant));
        let [start, end] = [start, start + text.len()].map(Literal::usize_unsuffixed);

        let doc = if let Expr::Text(name) = name { format!(" Action {name:?}.") } else { " An action.".to_owned() };
        self.body(
            &ident,
            &doc,
            FunctionState { stem: self.function.stem.clone(), source, ..FunctionState::default() },
            body,
        );

        let form = match code.form {
            ActionForm::Inline => quote!(Inline),
            ActionForm::Block => quote!(Block),
            ActionForm::Base(index) => quote!(Base(#index)),
        };
        let lines_before = Literal::u32_unsuffixed(code.lines_before);
        let record = quote!(&CompiledAction {
            body: #ident, source: (#stored, #start, #end), form: ActionForm::#form,
            lines_before: #lines_before
        });
        let has_image = !matches!(image, Expr::Text(path) if path.is_empty());
        let wanted = [(name, Want::Operand), (image, Want::Operand)];
        self.with_operands(&wanted[..1 + usize::from(has_image)], Receiver::Exclusive, |this, operands| {
            let method = if has_image { quote!(act_with_image) } else { quote!(act) };
            this.attempt(quote!(vm.#method(#(#operands,)* #record)))
        })
    }

    fn shared_source(&mut self, action: &Ident, text: &str) -> Source {
        let constant = self.identifiers.constant("source", &format!("source_{action}"));
        self.items.push(quote!(const #constant: &str = #text;));
        Source { constant, text: text.into() }
    }
}
