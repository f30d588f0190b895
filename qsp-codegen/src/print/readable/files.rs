//! A game for readers: its code in a module for each source file or run of locations, its names, and its tables.

use std::collections::BTreeMap;

use proc_macro2::{Ident, TokenStream};
use qsp_front::Var;
use qsp_front::ir::Type;
use qsp_front::translate::bundle::Owner;
use quote::quote;

use super::Readable;
use super::names::{Constants, SWITCH};
use crate::analysis::Game;
use crate::ir::{Origin, Variant};
use crate::pipeline::Unit;
use crate::print::identifiers::{Alphabet, Identifiers};
use crate::print::tables::{Tables, version};
use crate::print::{Printer, Slots};

pub struct Files {
    pub(super) modules: Vec<Module>,
    /// `PROGRAM`, and the tables of functions.
    pub(super) root: Vec<TokenStream>,
    pub(super) variables: Vec<TokenStream>,
    /// The modules of locations and keys, and the tables of names.
    pub(super) other_names: Vec<TokenStream>,
}

pub(super) struct Module {
    pub name: Ident,
    /// One line.
    pub about: String,
    pub functions: Vec<TokenStream>,
    pub records: Vec<TokenStream>,
}

pub fn files(game: &Game<'_>, units: &[Unit]) -> Files {
    let (bundle, slots) = (game.bundle, &Slots::of(game));
    let style = Readable { constants: Constants::new(bundle), source: Default::default(), records: Vec::new() };
    let mut printer = Printer::new(game, slots, Alphabet::Own, style);
    // It gets its name before any other can take that.
    if let Some(switch) = bundle.names.variables.find_folded(SWITCH).filter(|_| game.rules.disablesubex) {
        printer.variable(Var(switch), Type::Num);
    }
    printer.name_functions(units);

    let mut in_order: Vec<_> = units.iter().collect();
    in_order.sort_by_key(|unit| match unit.origin {
        Origin::Description(_) | Origin::Direct(Variant { case: None, .. }) => (unit.owner, 0),
        _ => (unit.owner, 1),
    });
    let (mut locations, mut printed) = (vec![Vec::new(); bundle.modules.len()], BTreeMap::new());
    for units in in_order.chunk_by(|a, b| a.owner == b.owner) {
        let owner = units[0].owner;
        locations[owner.0].push(printer.location_entry(owner));
        units.iter().for_each(|unit| printer.unit_with_remarks(unit));
        printed.insert(owner, (std::mem::take(&mut printer.items), std::mem::take(&mut printer.style.records)));
    }
    let blocks: Vec<_> = units.iter().filter_map(|unit| printer.block_entry(unit)).collect();

    let mut locations: Vec<_> = locations.iter().map(|entries| quote!(&[&[#(#entries),*]])).collect();
    let own = std::mem::replace(&mut locations[0], quote!(LOCATIONS));
    let tables = Tables {
        variable_names: quote!(VARIABLE_NAMES),
        location_names: quote!(LOCATION_NAMES),
        locations,
        blocks: quote!(&[BLOCKS]),
    };
    let (compiled, version) = (tables.compiled_game(game), version());
    let root = vec![
        quote!(#[doc = " The game."] pub static PROGRAM: Program = Program::__new(#compiled);),
        quote!(const _: () = #version;),
        quote!(#[doc = " The game starts at the first."] const LOCATIONS: &[&[CompiledLocation]] = #own;),
        quote! {
            #[doc = " The strings that the game may run as code, and the locations that each is compiled to rely on."]
            const BLOCKS: &[CompiledBlock] = &[#(#blocks),*];
        },
    ];
    let (variables, other_names) = printer.name_items();
    Files { modules: modules(game, printed), root, variables, other_names }
}

fn modules(
    Game { bundle, summaries, thresholds, .. }: &Game<'_>,
    printed: BTreeMap<Owner, (Vec<TokenStream>, Vec<TokenStream>)>,
) -> Vec<Module> {
    let (mut modules, mut names) = (Vec::<Module>::new(), Identifiers::new(Alphabet::Ascii));
    let (mut last_file, mut weight) = (None, 0);
    for ((module, index), (functions, records)) in printed {
        let location = &bundle.modules[module].source.locations[index];
        let file = location.code.origin.as_ref().map(|origin| &origin.file);
        let is_new_file = last_file.replace((module, file)) != Some((module, file));
        if is_new_file || weight >= thresholds.lightest_module * if file.is_some() { 4 } else { 1 } {
            let stem =
                file.and_then(|file| file.file_stem()).filter(|_| is_new_file).map(|stem| stem.to_string_lossy());
            let file =
                file.and_then(|file| file.file_name()).map(|name| name.to_string_lossy().escape_debug().to_string());
            let about = match file {
                Some(file) if is_new_file => format!("The locations of {file}."),
                Some(file) => format!("The locations of {file} from {:?} on.", location.name),
                None => format!("The locations from {:?} on.", location.name),
            };
            let name = names.module(stem.as_deref().unwrap_or(&location.name));
            modules.push(Module { name, about, functions: Vec::new(), records: Vec::new() });
            weight = 0;
        }
        weight += summaries.locations[module][index].weight;
        if let Some(module) = modules.last_mut() {
            module.functions.extend(functions);
            module.records.extend(records);
        }
    }
    modules
}
