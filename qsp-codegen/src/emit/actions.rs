//! `act`: a function for the body, and a static record with its source.

use std::rc::Rc;

use proc_macro2::{Ident, Literal, TokenStream};
use qsp_front::ir::{Action, ActionForm, Expr, StmtKind};
use quote::quote;

use super::operands::{Receiver, Want};
use super::{Emitter, FunctionState};
use crate::tidy::macro_call;

/// The text of an action that holds others. It is stored once, and theirs are ranges of it.
#[derive(Clone)]
pub struct Source {
    /// The runtime's `Source`, and where the text starts in it.
    stored: TokenStream,
    start: usize,
    text: Rc<str>,
}

/// The literal parts of an action's name.
fn title(name: &Expr) -> String {
    match name {
        Expr::Text(name) => name.to_string(),
        Expr::Concat(parts) => parts.iter().map(|part| if let Expr::Text(text) = part { text } else { "…" }).collect(),
        Expr::Choose(operands) => title(&operands[1]),
        _ => "…".into(),
    }
}

impl Emitter<'_> {
    pub(super) fn action(&mut self, action @ Action { name, image, .. }: &Action) -> TokenStream {
        self.stats.actions += 1;
        let record = if self.is_readable() { self.named_record(action) } else { self.inline_record(action) };
        let has_image = !matches!(image, Expr::Text(path) if path.is_empty());
        let wanted = [(name, Want::Operand), (image, Want::Operand)];
        self.with_operands(&wanted[..1 + usize::from(has_image)], Receiver::Exclusive, |this, operands| {
            this.attempt(match (this.is_readable(), has_image) {
                (true, _) => macro_call("act", &[vec![quote!(vm)], operands, vec![record]].concat()),
                (false, true) => quote!(vm.act_with_image(#(#operands,)* #record)),
                (false, false) => quote!(vm.act(#(#operands,)* #record)),
            })
        })
    }

    fn named_record(&mut self, Action { name, body, code, .. }: &Action) -> TokenStream {
        const WORDS_IN_NAME: usize = 4;
        let title = title(name);
        let outside_tags = title.split('<').map(|piece| piece.split_once('>').map_or(piece, |(_, after)| after));
        let words = outside_tags
            .flat_map(|piece| piece.split(|char: char| !char.is_alphanumeric()))
            .filter(|word| !word.is_empty());
        let words = Some(words.take(WORDS_IN_NAME).collect::<Vec<_>>().join(" ")).filter(|words| !words.is_empty());
        let ident =
            self.identifiers.function(&format!("{} {}", self.function.stem, words.as_deref().unwrap_or("action")));
        let doc = self.doc(|this| format!("Action {title:?}{}.", this.whereabouts(this.function.line)));
        let state = FunctionState { stem: self.function.stem.clone(), ..FunctionState::default() };
        if let (ActionForm::Base(index), Some(outer @ (location, _))) = (code.form, self.source) {
            self.source = Some((location, &location.actions[usize::from(index)].code));
            self.with_remarks_of(&code.text, |this| this.body(&ident, doc, state, body));
            self.source = Some(outer);
        } else {
            self.body(&ident, doc, state, body);
        }
        let (record, text) = (self.identifiers.constant(&ident.to_string()), &code.text);
        let (form, lines_before) = (form(code.form), Literal::u32_unsuffixed(code.lines_before));
        self.records
            .push(quote!(static #record: CompiledAction = CompiledAction::new(#ident, #form, #lines_before, #text);));
        quote!(&#record)
    }

    fn inline_record(&mut self, Action { body, code, .. }: &Action) -> TokenStream {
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
        self.body(
            &ident,
            None,
            FunctionState { stem: self.function.stem.clone(), source, ..FunctionState::default() },
            body,
        );

        let (form, lines_before) = (form(code.form), Literal::u32_unsuffixed(code.lines_before));
        let record = quote!(CompiledAction { body: #ident, source: (#stored, #start, #end), form: #form, lines_before: #lines_before });
        // Rust does not make a constant of what refers to a static unless it is told to.
        if self.pack.is_some() { quote!(const { &#record }) } else { quote!(&#record) }
    }

    fn store_source(&mut self, action: &Ident, text: &str, is_shared: bool) -> Source {
        let (stored, start) = match self.pack.as_mut().map(|pack| pack.add(text)) {
            Some((pack, start)) => (quote!(Source::Packed(&#pack)), start),
            None if is_shared => {
                let constant = self.identifiers.constant(&format!("source_{action}"));
                self.items.push(quote!(const #constant: &str = #text;));
                (quote!(Source::Plain(#constant)), 0)
            }
            None => (quote!(Source::Plain(#text)), 0),
        };
        Source { stored, start, text: text.into() }
    }
}

fn form(form: ActionForm) -> TokenStream {
    match form {
        ActionForm::Inline => quote!(ActionForm::Inline),
        ActionForm::Block => quote!(ActionForm::Block),
        ActionForm::Base(index) => {
            let index = Literal::u8_unsuffixed(index);
            quote!(ActionForm::Base(#index))
        }
    }
}
