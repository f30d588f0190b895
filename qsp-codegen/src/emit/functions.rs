//! The functions of locations, descriptions and blocks of dynamic code.

use proc_macro2::{Ident, TokenStream};
use qsp_front::Loc;
use qsp_front::ir::{Block, Expr, Location};
use qsp_front::translate::bundle::CodeBlock;
use qsp_front::translate::template::{hole_count, legible};
use quote::quote;

use super::control::Frame;
use super::identifiers::words;
use super::{Emitter, FunctionState, Pace};

impl Emitter<'_> {
    /// Prints a location's functions, and gives its entry in the table.
    pub fn location(&mut self, name: &str, slot: Loc, location: &Location) -> TokenStream {
        self.stats.locations += 1;
        let ident = self.identifiers.function(&format!("loc_{}", words(name)));
        let description = match &location.description {
            Expr::Text(text) => quote!(Description::Fixed(#text)),
            computed => {
                let function = self.identifiers.function(&format!("{ident}_description"));
                let text = self.in_function(FunctionState::default(), |this| this.expression(computed).owned());
                self.items.push(quote!(fn #function(vm: &mut Vm) -> Flow<Text> { Ok(#text) }));
                quote!(Description::Computed(#function))
            }
        };
        let pace = Pace::of(&location.body, self.game.analysis.heat.locations.contains(&slot));
        let state = FunctionState { stem: ident.to_string(), pace, ..FunctionState::default() };
        self.with_pack(&ident, |this| this.body(&ident, &format!(" Location {name:?}."), state, &location.body));
        let slot = self.loc(slot);
        quote!(CompiledLocation { name: #name, slot: #slot, description: #description, body: #ident })
    }

    /// Prints a block's function, and gives its entry in the table.
    pub fn code_block(&mut self, index: usize) -> TokenStream {
        let CodeBlock { text, body, owner } = &self.game.bundle.blocks[index];
        self.stats.blocks += 1;
        let owner = &self.game.bundle.modules[owner.0].source.locations[owner.1].name;
        let ident = self.identifiers.function(&format!("code_in_{}", words(owner)));
        let (pace, holes) = (Pace::of(body, self.game.analysis.heat.blocks.contains(&index)), hole_count(text));
        let state = FunctionState { stem: ident.to_string(), pace, holes, ..FunctionState::default() };
        let what = if holes == 0 { "Dynamic code".into() } else { format!("The code {:?}", legible(text)) };
        self.body(&ident, &format!(" {what} in {owner:?}."), state, body);
        quote!((#text, #ident))
    }

    /// A function whose caller opens a scope for it.
    pub(super) fn body(&mut self, ident: &Ident, doc: &str, mut state: FunctionState, block: &Block) {
        state.frames = vec![Frame::Body];
        // The function comes before the actions and pieces that it gives rise to.
        let position = self.items.len();
        let body = self.in_function(state, |this| this.block_in_open_scope(block));
        let doc = self.doc(doc);
        self.items.insert(position, quote!(#doc fn #ident(vm: &mut Vm) -> Flow { #body Ok(()) }));
    }

    pub(super) fn doc(&self, text: &str) -> Option<TokenStream> {
        (self.style == super::Style::Readable).then(|| quote!(#[doc = #text]))
    }

    pub(super) fn in_function<T>(&mut self, state: FunctionState, print: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.function, state);
        let printed = print(self);
        self.function = outer;
        printed
    }
}
