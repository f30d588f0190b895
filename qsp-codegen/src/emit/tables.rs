//! The modules and static tables that hold the functions together.

use std::collections::BTreeMap;

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::code::{number, variant};
use super::{Emitter, Game, Style};
use crate::Stats;
use crate::passes::partition::Part;

/// Generated code is not written for lints, and a game's dead lines are its own business.
pub fn lints() -> TokenStream {
    quote!(allow(
        unused,
        while_true,
        nonstandard_style,
        unreachable_pub,
        missing_docs,
        clippy::all,
        clippy::pedantic,
        clippy::nursery
    ))
}

/// The items of a module that exports `LOCATIONS` and `BLOCKS`.
pub fn part(game: &Game<'_>, part: &Part, runtime: &TokenStream, stats: &mut Stats) -> TokenStream {
    let mut emitter = Emitter { packs_text: !part.is_worth_optimising, ..Emitter::new(game, Style::Compact, stats) };
    let mut location = |&index: &usize| {
        let ident = emitter.identifiers.function(&game.bundle.modules[part.module].source.locations[index].name);
        emitter.location((part.module, index), &ident)
    };
    let runs: Vec<Vec<_>> = runs(part).map(|run| run.iter().map(&mut location).collect()).collect();
    let blocks: Vec<_> = part.blocks.iter().map(|&block| emitter.code_block(block)).collect();
    // Each part has its own copies, since crates cannot call each other in a circle.
    while emitter.print_specialised().is_some() {}

    let (items, keys) = (emitter.items, super::keys::module(emitter.constants.keys, Style::Compact));
    quote! {
        use #runtime::__generated::*;

        pub static LOCATIONS: &[&[CompiledLocation]] = &[#(&[#(#runs),*]),*];
        pub static BLOCKS: &[(&str, Body)] = &[#(#blocks),*];

        #(#items)*
        #keys
    }
}

/// A part's locations, cut where other parts have those in between.
fn runs(part: &Part) -> impl Iterator<Item = &[usize]> {
    part.locations.chunk_by(|a, b| a + 1 == *b)
}

/// A `Program`, as a constant expression. Each part's name is a module or a crate in scope.
pub fn program(game: &Game<'_>, parts: &[Part], runtime: &TokenStream) -> TokenStream {
    let bundle = game.bundle;
    let ident = |part: &Part| format_ident!("{}", part.name);
    let locations_of = |module: usize| {
        let mut in_order = BTreeMap::new();
        for part in parts.iter().filter(|part| part.module == module) {
            for (run, index) in runs(part).zip((0..).map(Literal::usize_unsuffixed)) {
                let part = ident(part);
                in_order.insert(run[0], quote!(#part::LOCATIONS[#index]));
            }
        }
        let runs = in_order.into_values();
        quote!(&[#(#runs),*])
    };
    let (variables, locations, parts) = (&game.variables.table, &game.locations.table, parts.iter().map(ident));
    let tables = Tables {
        variable_names: quote!(&[#(#variables),*]),
        location_names: quote!(&[#(#locations),*]),
        locations: (0..bundle.modules.len()).map(locations_of).collect(),
        blocks: quote!(&[#(#parts::BLOCKS),*]),
    };
    let (version, game) = (version(), tables.compiled_game(game));
    quote! {
        use #runtime::__generated::*;

        const _: () = #version;
        const GAME: CompiledGame = #game;

        Program::__new(GAME)
    }
}

/// A constant that only the runtime of this version has.
pub fn version() -> Ident {
    format_ident!("VERSION_{}", env!("CARGO_PKG_VERSION").replace(['.', '-'], "_"))
}

/// Expressions for the fields of a `CompiledGame`.
pub struct Tables {
    pub variable_names: TokenStream,
    pub location_names: TokenStream,
    /// For each module.
    pub locations: Vec<TokenStream>,
    pub blocks: TokenStream,
}

impl Tables {
    pub fn compiled_game(&self, Game { bundle, .. }: &Game<'_>) -> TokenStream {
        let Self { variable_names, location_names, locations, blocks } = self;
        let libraries = bundle.modules.iter().zip(locations).skip(1).map(|(module, locations)| {
            let path = &module.path;
            quote!(CompiledLibrary { path: #path, locations: #locations })
        });
        let (dialect, checksums, locations) =
            (variant(bundle.dialect), bundle.modules[0].source.checksums, &locations[0]);
        let [legacy, crc32] = [checksums.legacy, checksums.crc32].map(number);
        quote!(CompiledGame {
            dialect: Dialect::#dialect,
            checksums: Checksums { legacy: #legacy, crc32: #crc32 },
            variable_names: #variable_names,
            location_names: #location_names,
            locations: #locations,
            libraries: &[#(#libraries),*],
            blocks: #blocks,
        })
    }
}
