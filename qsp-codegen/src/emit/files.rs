//! A game for readers: its code in a module for each source file or run of locations, its names, and its tables.

use std::collections::BTreeMap;

use proc_macro2::{Ident, Literal, TokenStream};
use qsp_front::translate::bundle::Owner;
use qsp_front::translate::syntax::remarks::Remark;
use quote::quote;

use super::code::variable_type;
use super::tables::{Tables, version};
use super::{Emitter, Game, Style, keys};
use crate::Stats;
use crate::identifiers::{Alphabet, Identifiers};
use crate::passes::weigh;

/// About a thousand lines. A module of a binary game ends once it weighs this, and one of a text file at four times it.
const LIGHTEST_MODULE: usize = 2500;

pub struct Files {
    pub modules: Vec<Module>,
    /// `PROGRAM`, and the tables of functions.
    pub root: Vec<TokenStream>,
    pub variables: Vec<TokenStream>,
    /// The modules of locations and keys, and the tables of names.
    pub other_names: Vec<TokenStream>,
    /// What the marks in the code stand for.
    pub remarks: Vec<Remark>,
}

pub struct Module {
    pub name: Ident,
    /// One line.
    pub about: String,
    pub functions: Vec<TokenStream>,
    pub records: Vec<TokenStream>,
}

pub fn of(game: &Game<'_>, stats: &mut Stats) -> Files {
    let (bundle, mut emitter) = (game.bundle, Emitter::new(game, Style::Readable, stats));
    let mut printed: BTreeMap<Owner, (Vec<_>, Vec<_>)> = BTreeMap::new();
    let mut file_under = |owner, emitter: &mut Emitter<'_>| {
        let (functions, records) = printed.entry(owner).or_default();
        functions.append(&mut emitter.items);
        records.append(&mut emitter.records);
    };
    // Locations have the first choice of names.
    let names = bundle.modules.iter().map(|module| module.source.locations.iter().map(|location| &location.name));
    let idents: Vec<Vec<_>> =
        names.map(|names| names.map(|name| emitter.identifiers.location(name)).collect()).collect();
    let mut locations = Vec::new();
    for (module, idents) in idents.iter().enumerate() {
        let entries = idents.iter().enumerate().map(|(index, ident)| {
            let entry = emitter.location((module, index), ident);
            file_under((module, index), &mut emitter);
            entry
        });
        locations.push(quote!(&[&[#(#entries),*]]));
    }
    let mut blocks = Vec::new();
    for (index, block) in bundle.blocks.iter().enumerate() {
        blocks.push(emitter.code_block(index));
        file_under(block.owner, &mut emitter);
    }
    while let Some(owner) = emitter.print_specialised() {
        file_under(owner, &mut emitter);
    }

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
        quote!(#[doc = " The strings that the game may run as code."] const BLOCKS: &[(&str, Body)] = &[#(#blocks),*];),
    ];
    let (variables, other_names) = emitter.name_items();
    Files { modules: modules(game, printed), root, variables, other_names, remarks: emitter.remarks.placed }
}

impl Emitter<'_> {
    fn name_items(&mut self) -> (Vec<TokenStream>, Vec<TokenStream>) {
        let (constants, Game { variables, locations, .. }) = (&mut self.constants, self.game);
        let slot = |slots: &[u32], index: u32| Literal::u32_unsuffixed(slots[index as usize]);
        let sorted = |items: BTreeMap<_, TokenStream>| items.into_values().collect::<Vec<_>>();
        let variable_items = constants.variables.iter().map(|(&(var, ty), ident)| {
            let (ty, slot) = (variable_type(ty), slot(&variables.slots, var.0));
            (ident.to_string(), quote!(pub const #ident: #ty = #ty(Var(#slot));))
        });
        let location_items = constants.locations.iter().map(|(name, ident)| {
            let slot = slot(&locations.slots, name.0);
            (ident.to_string(), quote!(pub const #ident: Loc = Loc(#slot);))
        });
        let (variable_items, location_items) = (sorted(variable_items.collect()), sorted(location_items.collect()));
        let (variables, locations) = (&variables.table, &locations.table);
        let mut others = vec![quote!(pub mod loc { use super::Loc; #(#location_items)* })];
        others.extend(keys::module(std::mem::take(&mut constants.keys), Style::Readable));
        others.push(quote! {
            #[doc = " A hash table, in which the place of a name gives its slot."]
            pub const VARIABLE_NAMES: &[&str] = &[#(#variables),*];
        });
        others.push(quote!(pub const LOCATION_NAMES: &[&str] = &[#(#locations),*];));
        (variable_items, others)
    }
}

fn modules(
    Game { bundle, .. }: &Game<'_>,
    printed: BTreeMap<Owner, (Vec<TokenStream>, Vec<TokenStream>)>,
) -> Vec<Module> {
    let (mut modules, mut names) = (Vec::<Module>::new(), Identifiers::new(Alphabet::Ascii));
    let (mut last_file, mut weight) = (None, 0);
    for ((module, index), (functions, records)) in printed {
        let (location, lowered) =
            (&bundle.modules[module].source.locations[index], &bundle.modules[module].locations[index].1);
        let file = location.code.origin.as_ref().map(|origin| &origin.file);
        let is_new_file = last_file.replace((module, file)) != Some((module, file));
        if is_new_file || weight >= if file.is_some() { 4 * LIGHTEST_MODULE } else { LIGHTEST_MODULE } {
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
        weight += weigh::with_actions(&lowered.body);
        if let Some(module) = modules.last_mut() {
            module.functions.extend(functions);
            module.records.extend(records);
        }
    }
    modules
}
