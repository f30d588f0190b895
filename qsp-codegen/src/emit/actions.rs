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
    /// The runtime's `Source`, and where the text starts in it.
    stored: TokenStream,
    start: usize,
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
        let (offset, source) = enclosing.unwrap_or_else(|| (0, self.store_source(&ident, text, holds_actions)));
        let (stored, start) = (source.stored.clone(), source.start + offset);
        let [start, end] = [start, start + text.len()].map(Literal::usize_unsuffixed);
        let source = holds_actions.then_some(source);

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
        let record = quote!(CompiledAction {
            body: #ident, source: (#stored, #start, #end), form: ActionForm::#form,
            lines_before: #lines_before
        });
        // Rust does not make a constant of what refers to a static unless it is told to.
        let record = if self.pack.is_some() { quote!(const { &#record }) } else { quote!(&#record) };
        let has_image = !matches!(image, Expr::Text(path) if path.is_empty());
        let wanted = [(name, Want::Operand), (image, Want::Operand)];
        self.with_operands(&wanted[..1 + usize::from(has_image)], Receiver::Exclusive, |this, operands| {
            let method = if has_image { quote!(act_with_image) } else { quote!(act) };
            this.attempt(quote!(vm.#method(#(#operands,)* #record)))
        })
    }

    fn store_source(&mut self, action: &Ident, text: &str, is_shared: bool) -> Source {
        let (stored, start) = match self.pack.as_mut().map(|pack| pack.add(text)) {
            Some((pack, start)) => (quote!(Source::Packed(&#pack)), start),
            None if is_shared => {
                let constant = self.identifiers.constant("source", &format!("source_{action}"));
                self.items.push(quote!(const #constant: &str = #text;));
                (quote!(Source::Plain(#constant)), 0)
            }
            None => (quote!(Source::Plain(#text)), 0),
        };
        Source { stored, start, text: text.into() }
    }
}
