//! Prints the IR as Rust.

mod actions;
mod calls;
mod code;
mod control;
mod dispatch;
mod expressions;
mod functions;
mod identifiers;
mod keys;
mod lending;
mod numbers;
mod operands;
mod pace;
mod packing;
mod registers;
mod rows;
mod statements;
mod stranding;
pub mod tables;
mod templates;

use std::collections::{BTreeMap, BTreeSet};

use identifiers::Identifiers;
use proc_macro2::{Ident, Literal, TokenStream};
use qsp_front::ir::Line;
use qsp_front::language::dialect::rules::Rules;
use qsp_front::translate::names::Layout;
use qsp_front::{Bundle, Loc, Var};
use quote::quote;

use self::pace::Pace;
use crate::Stats;
use crate::passes::Analysis;
use crate::passes::partition::Part;

/// Who the code is for. Both styles compile to the same thing.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    /// For people: slots are named constants, and functions have comments.
    Readable,
    /// For rustc, which is faster with plain numbers, and with a `match` than with `?`.
    Compact,
}

/// What is known about the whole game.
pub struct Game<'a> {
    pub bundle: &'a Bundle,
    pub analysis: Analysis<'a>,
    pub variables: Layout<'a>,
    pub locations: Layout<'a>,
    /// The weight past which code is cut into functions, where nothing holds it together.
    pub heaviest: usize,
}

impl<'a> Game<'a> {
    pub fn new(bundle: &'a Bundle, heaviest: usize) -> Self {
        let names = &bundle.names;
        Self {
            bundle,
            analysis: Analysis::of(bundle),
            variables: names.variables.layout(),
            locations: names.locations.layout(),
            heaviest,
        }
    }
}

/// One Rust module's worth of items, and the state of the function that is being printed into it.
pub struct Emitter<'a> {
    game: &'a Game<'a>,
    stats: &'a mut Stats,
    style: Style,
    items: Vec<TokenStream>,
    identifiers: Identifiers,
    variable_constants: BTreeMap<Var, Ident>,
    location_constants: BTreeMap<Loc, Ident>,
    /// Each with its place in the order of first use.
    key_constants: BTreeMap<(Var, Box<str>), (usize, Ident)>,
    /// The specialised functions that have been called, and those of them that are still to be printed.
    specialised: BTreeMap<calls::Variant, Ident>,
    unprinted: BTreeSet<calls::Variant>,
    /// The function of each template that has been printed.
    templates: BTreeMap<String, Ident>,
    packs_text: bool,
    /// That of the location that is being printed.
    pack: Option<packing::Pack>,
    function: FunctionState,
}

#[derive(Default)]
struct FunctionState {
    /// What the names of its actions and outlined pieces start with.
    stem: String,
    line: Line,
    pace: Pace,
    frames: Vec<control::Frame>,
    registers: Vec<registers::Binding>,
    /// Where those of the innermost scope start.
    scope_registers: usize,
    /// The arrays that enclosing loops have borrowed.
    lent: Vec<(Var, Ident)>,
    /// How many temporaries of enclosing statements are in scope.
    temporaries: usize,
    /// What `$args[0]` is known to be.
    case: Option<Box<str>>,
    /// The source of the outermost action that encloses this code.
    source: Option<actions::Source>,
    /// How many holes it has, if it is a template.
    holes: u32,
    last_number: u32,
}

impl<'a> Emitter<'a> {
    pub fn new(game: &'a Game<'a>, part: &Part, style: Style, stats: &'a mut Stats) -> Self {
        Self {
            game,
            stats,
            style,
            items: Vec::new(),
            identifiers: Identifiers::default(),
            variable_constants: BTreeMap::new(),
            location_constants: BTreeMap::new(),
            key_constants: BTreeMap::new(),
            specialised: BTreeMap::new(),
            unprinted: BTreeSet::new(),
            templates: BTreeMap::new(),
            packs_text: !part.is_worth_optimising,
            pack: None,
            function: FunctionState::default(),
        }
    }

    fn rules(&self) -> &'static Rules {
        self.game.bundle.dialect.rules()
    }

    fn var(&mut self, var: Var) -> TokenStream {
        if let Some(hole) = self.name_in_hole(var) {
            return hole;
        }
        let slot = Literal::u32_unsuffixed(self.game.variables.slots[var.0 as usize]);
        if self.style == Style::Compact {
            return quote!(Var(#slot));
        }
        let name = self.game.bundle.names.variables.name(var.0);
        let constant = self.variable_constants.entry(var).or_insert_with(|| self.identifiers.constant("var", name));
        quote!(var::#constant)
    }

    fn loc(&mut self, location: Loc) -> TokenStream {
        let slot = Literal::u32_unsuffixed(self.game.locations.slots[location.0 as usize]);
        if self.style == Style::Compact {
            return quote!(Loc(#slot));
        }
        let name = self.game.bundle.names.locations.name(location.0);
        let constant =
            self.location_constants.entry(location).or_insert_with(|| self.identifiers.constant("loc", name));
        quote!(loc::#constant)
    }

    /// A name for something inside the current function.
    fn fresh(&mut self, stem: &str) -> Ident {
        self.function.last_number += 1;
        identifiers::local(stem, self.function.last_number)
    }

    /// Unwraps a `Flow`. An error leaves with the current line.
    fn attempt(&self, outcome: TokenStream) -> TokenStream {
        match self.function.line.map(Literal::u32_unsuffixed) {
            Some(line) if self.style == Style::Compact => quote!(at!(#line, #outcome)),
            Some(line) => quote!(#outcome.at(#line)?),
            None => quote!(#outcome?),
        }
    }

    /// The inlined or the called form of a method that has both.
    fn accessor(&self, method: &str) -> Ident {
        quote::format_ident!("{}{method}", if self.function.pace.inlines(method) { "hot_" } else { "" })
    }
}
