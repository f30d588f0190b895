//! A game as a module or a crate for each part, and the program that joins them.

use std::collections::BTreeMap;

use proc_macro2::{Literal, TokenStream};
use qsp_front::translate::bundle::Owner;
use quote::{format_ident, quote};

use super::Terse;
use crate::analysis::Game;
use crate::analysis::partition::Part;
use crate::ir::Origin;
use crate::pipeline::Unit;
use crate::print::identifiers::Alphabet;
use crate::print::tables::{Tables, version};
use crate::print::{Printer, Slots};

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
pub fn part(game: &Game<'_>, slots: &Slots<'_>, part: &Part, units: &[Unit], runtime: &TokenStream) -> TokenStream {
    let mut printer = Printer::new(game, slots, Alphabet::Ascii, Terse::default());
    printer.name_functions(units);
    for unit in units {
        match unit.origin {
            Origin::Location(_) if !part.is_worth_optimising => printer.with_pack(|printer| printer.unit(unit)),
            _ => printer.unit(unit),
        }
    }
    let entries = |run: Vec<Owner>| Vec::from_iter(run.into_iter().map(|owner| printer.location_entry(owner)));
    let runs: Vec<_> = runs(part).into_iter().map(entries).collect();
    let blocks: Vec<_> = units.iter().filter_map(|unit| printer.block_entry(unit)).collect();
    let (keys, items) = (printer.key_module(), printer.items);
    quote! {
        use #runtime::__generated::*;

        pub static LOCATIONS: &[&[CompiledLocation]] = &[#(&[#(#runs),*]),*];
        pub static BLOCKS: &[CompiledBlock] = &[#(#blocks),*];

        #(#items)*
        #keys
    }
}

/// A part's locations, cut where other parts have those in between.
fn runs(part: &Part) -> Vec<Vec<Owner>> {
    let owner = |origin: &Origin| if let Origin::Location(owner) = origin { Some(*owner) } else { None };
    let owners: Vec<_> = part.origins.iter().filter_map(owner).collect();
    owners.chunk_by(|a, b| a.1 + 1 == b.1).map(Vec::from).collect()
}

/// A `Program`, as a constant expression. Each part's name is a module or a crate in scope.
pub fn program(game: &Game<'_>, slots: &Slots<'_>, parts: &[Part], runtime: &TokenStream) -> TokenStream {
    let ident = |part: &Part| format_ident!("{}", part.name);
    let locations_of = |module: usize| {
        let mut in_order = BTreeMap::new();
        for part in parts.iter().filter(|part| part.module == module) {
            for (run, index) in runs(part).into_iter().zip((0..).map(Literal::usize_unsuffixed)) {
                let part = ident(part);
                in_order.insert(run[0], quote!(#part::LOCATIONS[#index]));
            }
        }
        let runs = in_order.into_values();
        quote!(&[#(#runs),*])
    };
    let (variables, locations, parts) = (&slots.variables.table, &slots.locations.table, parts.iter().map(ident));
    let tables = Tables {
        variable_names: quote!(&[#(#variables),*]),
        location_names: quote!(&[#(#locations),*]),
        locations: (0..game.bundle.modules.len()).map(locations_of).collect(),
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
