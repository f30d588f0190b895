//! Compresses the prose of a large game's cold locations, and the sources of their actions, which repeat it.

use proc_macro2::{Ident, Literal, TokenStream};
use qsp_front::ir::Expr;
use quote::quote;

use super::Emitter;
use super::operands::{Receiver, Want};

/// A shorter text is hardly longer than the code that would find it.
const SHORTEST_PACKED: usize = 24;
const LEVEL: u8 = 6;

/// The texts of one location.
pub struct Pack {
    ident: Ident,
    text: String,
}

impl Pack {
    /// The static that holds the text, and where the text starts in it.
    pub fn add(&mut self, text: &str) -> (Ident, usize) {
        self.text.push_str(text);
        (self.ident.clone(), self.text.len() - text.len())
    }
}

impl Emitter<'_> {
    /// Prints a location, with a pack if the module has them.
    pub(super) fn with_pack(&mut self, function: &Ident, print: impl FnOnce(&mut Self)) {
        let ident = || self.identifiers.constant(&format!("text_{function}"));
        self.pack = self.packs_text.then(ident).map(|ident| Pack { ident, text: String::new() });
        print(self);
        if let Some(Pack { ident, text }) = self.pack.take().filter(|pack| !pack.text.is_empty()) {
            let deflated = Literal::byte_string(&miniz_oxide::deflate::compress_to_vec(text.as_bytes(), LEVEL));
            self.items.push(quote!(static #ident: Packed = Packed::new(#deflated);));
        }
    }

    /// Prints to the main pane. None if the text is to stay in literals.
    pub(super) fn print_packed(&mut self, parts: &[Expr]) -> Option<TokenStream> {
        let pack = self.pack.as_mut()?;
        let (mut text, mut values) = (String::new(), Vec::new());
        for part in parts {
            match part {
                Expr::Text(literal) => text += Some(literal).filter(|literal| !literal.contains('\0'))?,
                value => {
                    text.push('\0');
                    values.push((value, Want::Operand));
                }
            }
        }
        let (pack, start) = (text.len() >= SHORTEST_PACKED).then(|| pack.add(&text))?;
        let [start, end] = [start, start + text.len()].map(Literal::usize_unsuffixed);
        Some(self.with_operands(&values, Receiver::Exclusive, |_, values| match values.is_empty() {
            true => quote!(vm.print_packed(&#pack, #start, #end)),
            false => quote!(vm.print_packed_with(&#pack, #start, #end, &[#(#values),*])),
        }))
    }
}
