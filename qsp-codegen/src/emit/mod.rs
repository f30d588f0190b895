//! Prints the IR as Rust.

mod actions;
mod arithmetic;
mod calls;
mod code;
mod control;
mod dispatch;
mod expressions;
pub mod files;
mod functions;
mod keys;
mod lending;
mod machines;
mod naming;
mod numbers;
mod operands;
mod pace;
mod packing;
mod places;
mod registers;
mod remarks;
mod rows;
mod statements;
mod stranding;
pub mod tables;
mod templates;

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::{Ident, Literal, TokenStream};
use qsp_front::Bundle;
use qsp_front::Var;
use qsp_front::ir::{Line, Temp};
use qsp_front::language::dialect::rules::Rules;
use qsp_front::read::source::{Code, LocationSource};
use qsp_front::translate::names::Layout;
use quote::quote;

use self::code::Form;
use self::pace::Pace;
use crate::Stats;
use crate::identifiers::{Alphabet, Identifiers};
use crate::passes::Analysis;

/// Who the code is for. Both styles do the same.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    /// For people: the game's names and comments, operators, and the runtime's short spellings.
    Readable,
    /// For rustc, which is faster with plain numbers, without generics, and with a `match` than with `?`.
    Compact,
}

impl Style {
    fn alphabet(self) -> Alphabet {
        if self == Self::Readable { Alphabet::Own } else { Alphabet::Ascii }
    }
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
    /// The statics that follow the items, since readers can pass them over.
    records: Vec<TokenStream>,
    identifiers: Identifiers,
    constants: naming::Constants,
    remarks: remarks::Remarks,
    /// The location, and the code of it, that is being printed.
    source: Option<(&'a LocationSource, &'a Code)>,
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
    /// Those of enclosing statements and expressions.
    temporaries: Vec<(Temp, Ident, Form)>,
    /// The Rust variables that may still be used.
    live: Vec<Ident>,
    /// What `$args[0]` is known to be.
    case: Option<Box<str>>,
    /// The source of the outermost action that encloses this code.
    source: Option<actions::Source>,
    /// How many holes it has, if it is a template.
    holes: u32,
}

impl<'a> Emitter<'a> {
    fn new(game: &'a Game<'a>, style: Style, stats: &'a mut Stats) -> Self {
        Self {
            game,
            stats,
            style,
            items: Vec::new(),
            records: Vec::new(),
            identifiers: Identifiers::new(style.alphabet()),
            constants: naming::Constants::new(game.bundle, style),
            remarks: remarks::Remarks::default(),
            source: None,
            specialised: BTreeMap::new(),
            unprinted: BTreeSet::new(),
            templates: BTreeMap::new(),
            packs_text: false,
            pack: None,
            function: FunctionState::default(),
        }
    }

    fn is_readable(&self) -> bool {
        self.style == Style::Readable
    }

    fn rules(&self) -> &'static Rules {
        self.game.bundle.dialect.rules()
    }

    /// A statement that the game does not have, and that is left out for readers if nothing reaches it.
    fn if_reached(&self, stmt: TokenStream) -> TokenStream {
        if self.is_readable() { crate::tidy::if_reached(&stmt) } else { stmt }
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
