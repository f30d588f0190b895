//! The modules and static tables that hold the functions together.

use std::collections::BTreeMap;

use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use super::code::variant;
use super::{Emitter, Game, Style};
use crate::Stats;
use crate::passes::partition::Part;

/// Generated code is not written for lints, and a game's dead lines are its own business.
pub fn lints() -> TokenStream {
    quote!(allow(
        unused,
        nonstandard_style,
        unreachable_pub,
        missing_docs,
        clippy::all,
        clippy::pedantic,
        clippy::nursery
    ))
}

/// The items of a module that exports `LOCATIONS` and `BLOCKS`.
pub fn part(game: &Game<'_>, part: &Part, style: Style, runtime: &TokenStream, stats: &mut Stats) -> TokenStream {
    let mut emitter = Emitter::new(game, part, style, stats);
    let module = &game.bundle.modules[part.module];
    let mut location = |&index: &usize| {
        let (slot, location) = &module.locations[index];
        emitter.location(&module.source.locations[index].name, *slot, location)
    };
    let runs: Vec<Vec<_>> = runs(part).map(|run| run.iter().map(&mut location).collect()).collect();
    let blocks: Vec<_> = part.blocks.iter().map(|&block| emitter.code_block(block)).collect();
    emitter.print_specialised();

    let Emitter { items, variable_constants, location_constants, key_constants, .. } = emitter;
    let slot = |slots: &[u32], index: u32| Literal::u32_unsuffixed(slots[index as usize]);
    let variables = variable_constants.iter().map(|(var, ident)| (ident, slot(&game.variables.slots, var.0)));
    let names = location_constants.iter().map(|(name, ident)| (ident, slot(&game.locations.slots, name.0)));
    let constants = [constants("var", "Var", variables.collect()), constants("loc", "Loc", names.collect())];
    let keys = super::keys::module(key_constants);
    quote! {
        use #runtime::__generated::*;

        pub static LOCATIONS: &[&[CompiledLocation]] = &[#(&[#(#runs),*]),*];
        pub static BLOCKS: &[(&str, Body)] = &[#(#blocks),*];

        #(#items)*
        #(#constants)*
        #keys
    }
}

/// A part's locations, cut where other parts have those in between.
fn runs(part: &Part) -> impl Iterator<Item = &[usize]> {
    part.locations.chunk_by(|a, b| a + 1 == *b)
}

fn constants(module: &str, ty: &str, slots: Vec<(&proc_macro2::Ident, Literal)>) -> Option<TokenStream> {
    let (module, ty) = (format_ident!("{module}"), format_ident!("{ty}"));
    let (idents, slots): (Vec<_>, Vec<_>) = slots.into_iter().unzip();
    (!idents.is_empty()).then(|| quote!(mod #module { use super::#ty; #(pub const #idents: #ty = #ty(#slots);)* }))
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
    let libraries = bundle.modules.iter().enumerate().skip(1).map(|(index, module)| {
        let (path, locations) = (&module.path, locations_of(index));
        quote!(rt::CompiledLibrary { path: #path, locations: #locations })
    });
    let dialect = variant(bundle.dialect);
    let checksums = bundle.modules[0].source.checksums;
    let [legacy, crc32] = [checksums.legacy, checksums.crc32].map(i32::cast_unsigned);
    let version = format_ident!("VERSION_{}", env!("CARGO_PKG_VERSION").replace(['.', '-'], "_"));
    let (variable_names, location_names) = (&game.variables.table, &game.locations.table);
    let (locations, parts) = (locations_of(0), parts.iter().map(ident));
    quote! {
        use #runtime::__generated as rt;

        const _: () = rt::#version;

        const GAME: rt::CompiledGame = rt::CompiledGame {
            dialect: rt::Dialect::#dialect,
            checksums: rt::Checksums { legacy: #legacy.cast_signed(), crc32: #crc32.cast_signed() },
            variable_names: &[#(#variable_names),*],
            location_names: &[#(#location_names),*],
            locations: #locations,
            libraries: &[#(#libraries),*],
            blocks: &[#(#parts::BLOCKS),*],
        };

        rt::Program::__new(GAME)
    }
}
