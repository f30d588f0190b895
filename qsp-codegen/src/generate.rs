//! A lowered game as Rust text, in each of the shapes that is asked for.

use proc_macro2::TokenStream;
use qsp_front::Bundle;
use quote::{format_ident, quote};

use crate::Stats;
use crate::emit::{Game, Slots, tables};
use crate::passes::partition;

pub struct Generated<Code> {
    pub code: Code,
    pub stats: Stats,
}

/// A game as several crates.
pub struct Crates {
    /// Library crates, by name, each of which depends on the runtime alone.
    pub parts: Vec<(String, String)>,
    /// Depends on every part, and defines `pub static PROGRAM`.
    pub root: String,
}

/// A constant expression of type `Program`, on one line. `runtime` is the path of the runtime's crate.
pub fn expression(bundle: &Bundle, runtime: &str) -> Generated<String> {
    with_deep_stack(bundle, |game, stats| {
        let runtime = runtime.parse().unwrap_or_else(|_| default_runtime());
        let (parts, lints) = (partition::whole_modules(bundle), tables::lints());
        let (modules, program) =
            (modules(game, &parts, Slots::Numbered, &runtime, stats), tables::program(game, &parts, &runtime));
        quote!({ #modules #[#lints] const PROGRAM: #runtime::Program = { #program }; PROGRAM }).to_string()
    })
}

/// A file for people to read, which defines `pub static PROGRAM`.
pub fn file(bundle: &Bundle) -> Generated<String> {
    with_deep_stack(bundle, |game, stats| {
        let runtime = default_runtime();
        let parts = partition::whole_modules(bundle);
        let (program, modules) =
            (tables::program(game, &parts, &runtime), modules(game, &parts, Slots::Named, &runtime, stats));
        let file = quote! {
            #[doc = " The game."]
            pub static PROGRAM: #runtime::Program = { #program };
            #modules
        };
        syn::parse2(file.clone()).map_or_else(|_| file.to_string(), |file| prettyplease::unparse(&file))
    })
}

/// Crates that build side by side, of which an edit to the game changes few.
pub fn crates(bundle: &Bundle) -> Generated<Crates> {
    with_deep_stack(bundle, |game, stats| {
        let (runtime, lints, parts) = (default_runtime(), tables::lints(), partition::crates(bundle));
        let program = tables::program(game, &parts, &runtime);
        let part = |part: &partition::Part| {
            let items = tables::part(game, part, Slots::Numbered, &runtime, stats);
            (part.name.clone(), quote!(#![#lints] #items).to_string())
        };
        let root = quote!(pub static PROGRAM: #runtime::Program = { #program };).to_string();
        Crates { parts: parts.iter().map(part).collect(), root }
    })
}

fn default_runtime() -> TokenStream {
    quote!(::qsp_runtime)
}

fn modules(
    game: &Game<'_>,
    parts: &[partition::Part],
    slots: Slots,
    runtime: &TokenStream,
    stats: &mut Stats,
) -> TokenStream {
    let module = |part: &partition::Part| {
        let (name, lints, items) =
            (format_ident!("{}", part.name), tables::lints(), tables::part(game, part, slots, runtime, stats));
        quote!(#[#lints] mod #name { #items })
    };
    parts.iter().map(module).collect()
}

/// Printing recurses as deeply as the game's code nests, which is more than a default stack is sure to hold.
fn with_deep_stack<Code: Send>(
    bundle: &Bundle,
    generate: impl FnOnce(&Game<'_>, &mut Stats) -> Code + Send,
) -> Generated<Code> {
    crate::on_deep_stack(|| {
        let mut stats = Stats::of(bundle);
        Generated { code: generate(&Game::new(bundle), &mut stats), stats }
    })
}
