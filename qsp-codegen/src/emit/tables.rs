//! The modules and static tables that hold the functions together.

use proc_macro2::{Literal, TokenStream};
use qsp_front::Dialect;
use quote::{format_ident, quote};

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

pub struct PrintedPart {
    /// The items of a module that exports `LOCATIONS` and `BLOCKS`.
    pub items: TokenStream,
    pub has_hot_code: bool,
}

pub fn part(game: &Game<'_>, part: &Part, style: Style, runtime: &TokenStream, stats: &mut Stats) -> PrintedPart {
    let mut emitter = Emitter::new(game, style, stats);
    let module = &game.bundle.modules[part.module];
    let location = |index: usize| {
        let (slot, location) = &module.locations[index];
        emitter.location(&module.source.locations[index].name, *slot, location)
    };
    let locations: Vec<_> = part.locations.clone().map(location).collect();
    let blocks = game
        .bundle
        .blocks
        .iter()
        .filter(|block| block.owner.0 == part.module && part.locations.contains(&block.owner.1));
    let blocks: Vec<_> = blocks.map(|block| emitter.code_block(block)).collect();
    emitter.print_specialised();

    let Emitter { items, variable_constants, location_constants, has_hot_code, .. } = emitter;
    let slot = |slots: &[u32], index: u32| Literal::u32_unsuffixed(slots[index as usize]);
    let variables = variable_constants.iter().map(|(var, ident)| (ident, slot(&game.variables.slots, var.0)));
    let names = location_constants.iter().map(|(name, ident)| (ident, slot(&game.locations.slots, name.0)));
    let constants = [constants("var", "Var", variables.collect()), constants("loc", "Loc", names.collect())];
    let items = quote! {
        use #runtime::__generated::*;

        pub static LOCATIONS: &[CompiledLocation] = &[#(#locations),*];
        pub static BLOCKS: &[(&str, Body)] = &[#(#blocks),*];

        #(#items)*
        #(#constants)*
    };
    PrintedPart { items, has_hot_code }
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
        let parts = parts.iter().filter(|part| part.module == module).map(ident);
        quote!(&[#(#parts::LOCATIONS),*])
    };
    let libraries = bundle.modules.iter().enumerate().skip(1).map(|(index, module)| {
        let (path, locations) = (&module.path, locations_of(index));
        quote!(rt::CompiledLibrary { path: #path, locations: #locations })
    });
    let checksums = bundle.modules[0].source.checksums;
    let (dialect, checksum) =
        if bundle.dialect == Dialect::V5_7 { (quote!(V5_7), checksums.v5_7) } else { (quote!(V5_9), checksums.v5_9) };
    let checksum = checksum.cast_unsigned();
    let version = format_ident!("VERSION_{}", env!("CARGO_PKG_VERSION").replace(['.', '-'], "_"));
    let (variable_names, location_names) = (&game.variables.table, &game.locations.table);
    let (locations, parts) = (locations_of(0), parts.iter().map(ident));
    quote! {
        use #runtime::__generated as rt;

        const _: () = rt::#version;

        const GAME: rt::CompiledGame = rt::CompiledGame {
            dialect: rt::Dialect::#dialect,
            checksum: #checksum.cast_signed(),
            variable_names: &[#(#variable_names),*],
            location_names: &[#(#location_names),*],
            locations: #locations,
            libraries: &[#(#libraries),*],
            blocks: &[#(#parts::BLOCKS),*],
        };

        rt::Program::__new(GAME)
    }
}
