//! The modules of constants by which a program names a game's variables and locations.

use proc_macro2::{Literal, TokenStream};
use qsp_front::ir::Type;
use qsp_front::translate::template;
use qsp_front::{Bundle, Loc, Var};
use quote::{format_ident, quote};

use super::identifiers::{self, Alphabet, Identifiers};
use crate::analysis::mentions;

struct Handle {
    /// Without its prefix.
    name: String,
    slot: u32,
}

/// They stand beside a static `PROGRAM`.
pub fn modules(bundle: &Bundle, runtime: &TokenStream) -> TokenStream {
    let (variables, mentions) = (&bundle.names.variables, mentions::of(bundle));
    let slots = variables.layout().slots;
    let of_type = |ty: Type| {
        let own = mentions.iter().filter(|(var, types)| types.contains(&ty) && ![Var::ARGS, Var::RESULT].contains(var));
        let named = own.map(|(var, _)| (variables.name(var.0), slots[var.0 as usize]));
        let real = named.filter(|(name, _)| template::name_hole(name).is_none());
        real.map(|(name, slot)| Handle { name: name.chars().map(qsp_front::text::lower).collect(), slot }).collect()
    };
    let variable = quote!(#runtime::names::Variable);
    let (string, list) = (quote!(::std::string::String), quote!(::std::vec::Vec<#runtime::Value>));
    [
        module("num", " The game's numbers.", "", &quote!(#variable::<i32>), of_type(Type::Num)),
        module("text", " The game's strings.", "$", &quote!(#variable::<#string>), of_type(Type::Text)),
        module("tuple", " The game's tuples.", "%", &quote!(#variable::<#list>), of_type(Type::Tuple)),
        module(
            "loc",
            " The locations of the game and its libraries.",
            "",
            &quote!(#runtime::names::Location),
            locations(bundle),
        ),
    ]
    .into_iter()
    .collect()
}

fn locations(bundle: &Bundle) -> Vec<Handle> {
    let slots = bundle.names.locations.layout().slots;
    let all = bundle.modules.iter().flat_map(|module| module.locations.iter().zip(&module.source.locations));
    let all = all.map(|((name, _), source)| Handle { name: source.name.clone(), slot: slots[name.0 as usize] });
    let mut locations: Vec<_> = all.filter(|location| location.slot != Loc::NONE.0).collect();
    locations.sort_by_key(|location| location.slot);
    locations.dedup_by_key(|location| location.slot);
    locations
}

fn module(name: &str, doc: &str, prefix: &str, ty: &TokenStream, mut handles: Vec<Handle>) -> TokenStream {
    // So that what a constant means does not depend on the order of the game's code.
    handles.sort_by_cached_key(|handle| (!identifiers::is_kept_whole(&handle.name), handle.name.clone()));
    let mut identifiers = Identifiers::new(Alphabet::Own);
    let constants = handles.iter().map(|Handle { name, slot }| {
        let (ident, slot) = (identifiers.lone_constant(name), Literal::u32_unsuffixed(*slot));
        let name = format!("{prefix}{name}");
        let doc = format!(" `{}`", name.escape_debug().to_string().replace('`', "'"));
        quote!(#[doc = #doc] pub const #ident: #ty = #ty::__new(&super::PROGRAM, #slot, #name);)
    });
    let name = format_ident!("{name}");
    quote!(#[doc = #doc] #[allow(dead_code, unreachable_pub, clippy::all, clippy::pedantic)] pub mod #name { #(#constants)* })
}
