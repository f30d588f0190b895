//! The functions of locations, descriptions and blocks of dynamic code.

use proc_macro2::{Ident, TokenStream};
use qsp_front::ir::{Block, Expr};
use qsp_front::translate::bundle::{CodeBlock, Owner};
use qsp_front::translate::template::{hole_count, legible};
use quote::quote;

use super::control::Frame;
use super::{Emitter, FunctionState, Pace};

impl Emitter<'_> {
    /// Prints a location's functions, and gives its entry in the table.
    pub(super) fn location(&mut self, owner @ (module, index): Owner, ident: &Ident) -> TokenStream {
        self.stats.locations += 1;
        let module = &self.game.bundle.modules[module];
        let ((slot, location), name) = (&module.locations[index], &module.source.locations[index].name);
        let pace = Pace::of(&location.body, self.game.analysis.heat.locations.contains(slot));
        let state = FunctionState { stem: ident.to_string(), pace, ..FunctionState::default() };
        let description = self.in_location(owner, |this| {
            let description = this.description(ident, name, &location.description);
            let doc = this.doc(|this| format!("Location {name:?}{}.", this.heading(owner)));
            this.with_pack(ident, |this| this.body(ident, doc, state, &location.body));
            description
        });
        let slot = self.loc(*slot);
        match (self.is_readable(), description) {
            (true, None) => quote!(CompiledLocation::new(#name, #slot, #ident)),
            (true, Some(description)) => quote!(CompiledLocation::new(#name, #slot, #ident).described(#description)),
            (false, description) => {
                let description = description.unwrap_or_else(|| quote!(Description::Fixed("")));
                quote!(CompiledLocation { name: #name, slot: #slot, description: #description, body: #ident })
            }
        }
    }

    /// Prints what was lowered from a location's code.
    pub(super) fn in_location<T>(&mut self, (module, index): Owner, print: impl FnOnce(&mut Self) -> T) -> T {
        let location = &self.game.bundle.modules[module].source.locations[index];
        self.source = Some((location, &location.code));
        self.with_remarks_of(&location.code.text, print)
    }

    /// Says in brackets where a location stands.
    pub(super) fn heading(&self, (module, index): Owner) -> String {
        match (self.whereabouts(None), &self.game.bundle.modules[module].path) {
            (in_file, _) if !in_file.is_empty() => in_file,
            (_, path) if path.is_empty() => format!(" (number {} of the game)", index + 1),
            (_, path) => format!(" (number {} of {path:?})", index + 1),
        }
    }

    fn description(&mut self, location: &Ident, name: &str, description: &Expr) -> Option<TokenStream> {
        let (stem, doc) =
            (format!("{location}_description"), self.doc(|_| format!("The base description of {name:?}.")));
        Some(match description {
            Expr::Text(text) if text.is_empty() => return None,
            Expr::Text(text) if self.is_readable() => {
                let constant = self.identifiers.constant(&stem);
                self.items.push(quote!(#doc pub const #constant: &str = #text;));
                quote!(Description::Fixed(#constant))
            }
            Expr::Text(text) => quote!(Description::Fixed(#text)),
            computed => {
                let (function, visibility) = (self.identifiers.function(&stem), self.visibility());
                let state = FunctionState { stem, ..FunctionState::default() };
                let text = self.in_function(state, |this| this.expression(computed).owned());
                self.items.push(quote!(#doc #visibility fn #function(vm: &mut Vm) -> Flow<Text> { Ok(#text) }));
                quote!(Description::Computed(#function))
            }
        })
    }

    /// Prints a block's function, and gives its entry in the table.
    pub(super) fn code_block(&mut self, index: usize) -> TokenStream {
        const LONGEST_QUOTED: usize = 80;
        let CodeBlock { text, body, owner } = &self.game.bundle.blocks[index];
        self.stats.blocks += 1;
        let name = &self.game.bundle.modules[owner.0].source.locations[owner.1].name;
        let ident = self.identifiers.function(&format!("code in {name}"));
        let (pace, holes) = (Pace::of(body, self.game.analysis.heat.blocks.contains(&index)), hole_count(text));
        let state = FunctionState { stem: ident.to_string(), pace, holes, ..FunctionState::default() };
        self.in_location(*owner, |this| {
            let doc = this.doc(|this| match text.chars().count() {
                ..LONGEST_QUOTED => format!("The code {:?} in {name:?}{}.", legible(text), this.heading(*owner)),
                _ => format!("Dynamic code in {name:?}{}.", this.heading(*owner)),
            });
            this.source = None;
            this.with_remarks_of(text, |this| this.body(&ident, doc, state, body));
        });
        quote!((#text, #ident))
    }

    /// A function whose caller opens a scope for it.
    pub(super) fn body(&mut self, ident: &Ident, doc: Option<TokenStream>, mut state: FunctionState, block: &Block) {
        state.frames = vec![Frame::Body];
        // The function comes before the actions and pieces that it gives rise to.
        let (position, visibility) = (self.items.len(), self.visibility());
        let body = self.in_function(state, |this| this.block_in_open_scope(block));
        self.items.insert(position, quote!(#doc #visibility fn #ident(vm: &mut Vm) -> Flow { #body Ok(()) }));
    }

    /// Readable code is in several modules, and its tables in none of them.
    pub(super) fn visibility(&self) -> Option<TokenStream> {
        self.is_readable().then(|| quote!(pub))
    }

    pub(super) fn doc(&self, text: impl FnOnce(&Self) -> String) -> Option<TokenStream> {
        self.is_readable().then(|| format!(" {}", text(self))).map(|text| quote!(#[doc = #text]))
    }

    pub(super) fn in_function<T>(&mut self, state: FunctionState, print: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.function, state);
        let printed = print(self);
        self.function = outer;
        printed
    }
}
