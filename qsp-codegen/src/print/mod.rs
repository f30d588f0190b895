//! Spells the target IR as Rust. Nothing here decides what the code does.
//!
//! Control flow, calls and tables are the same for every reader. The rest is up to a [`PrintStyle`]: [`terse`] writes what
//! rustc compiles fastest, and [`readable`] what a person would.

mod calls;
mod code;
mod expressions;
mod functions;
pub mod handles;
mod identifiers;
pub mod readable;
mod regions;
mod statements;
mod tables;
pub mod terse;

use code::Code;
use foldhash::HashMap;
use functions::{Binding, State};
use identifiers::{Alphabet, Identifiers};
use proc_macro2::{Ident, Literal, TokenStream};
use qsp_front::ir::{Arith, Comparison, Line, Type};
use qsp_front::translate::names::Layout;
use qsp_front::{Loc, Var};
use quote::quote;

use crate::analysis::Game;
use crate::ir::{Action, Expr, Function, Local, Origin};
use crate::pipeline::Unit;

/// The slot of each name in the compiled game.
pub struct Slots<'a> {
    variables: Layout<'a>,
    locations: Layout<'a>,
}

impl<'a> Slots<'a> {
    pub fn of(game: &Game<'a>) -> Self {
        let names = &game.bundle.names;
        Self { variables: names.variables.layout(), locations: names.locations.layout() }
    }
}

/// Prints one Rust namespace's worth of functions.
struct Printer<'a, Style> {
    game: &'a Game<'a>,
    slots: &'a Slots<'a>,
    style: Style,
    identifiers: Identifiers,
    functions: HashMap<&'a Origin, Ident>,
    keys: tables::Keys,
    items: Vec<TokenStream>,
    state: State,
}

impl<'a, Style> Printer<'a, Style> {
    fn new(game: &'a Game<'a>, slots: &'a Slots<'a>, alphabet: Alphabet, style: Style) -> Self {
        let (identifiers, keys) = (Identifiers::new(alphabet), tables::Keys::new(alphabet));
        Self {
            game,
            slots,
            style,
            identifiers,
            functions: HashMap::default(),
            keys,
            items: Vec::new(),
            state: State::default(),
        }
    }
}

/// What a function is, for its heading.
enum Subject<'a> {
    Unit(&'a Unit),
    Action { title: &'a str },
    Piece { line: Line },
}

impl Subject<'_> {
    fn attributes(&self) -> Option<TokenStream> {
        matches!(self, Self::Unit(Unit { is_inlined: true, .. })).then(|| quote!(#[inline(always)]))
    }
}

/// What each style spells in its own way.
trait PrintStyle {
    /// Whether the game's numbers are the runtime's `Int`, which has operators, or `i32`.
    const HAS_INT: bool;

    // Names
    fn slot(&mut self, var: Var) -> TokenStream;
    fn loc(&mut self, location: Loc) -> TokenStream;
    /// A local that is left out is named by its number, and is mutable.
    fn name_locals(&mut self, function: &Function) -> HashMap<u32, Binding>;

    // Items
    /// What stands before `fn`.
    fn heading(&mut self, subject: Subject<'_>) -> TokenStream;
    /// An expression for the string of a base description.
    fn description(&mut self, location: &str, text: &str) -> TokenStream;
    /// A reference to a constant of one of the runtime's types.
    fn record(&mut self, function: &Ident, ty: TokenStream, value: TokenStream) -> TokenStream;
    /// The author's comments before this offset that have not been printed, as attributes.
    fn comments(&mut self, offset: u32) -> TokenStream;

    // Expressions
    fn string(text: &str) -> Literal;
    fn text(text: &str) -> TokenStream;
    /// Unwraps a `Flow`. An error leaves with the line.
    fn attempt_at(outcome: TokenStream, line: Literal) -> TokenStream;
    /// What cannot fail.
    fn arithmetic(&mut self, operator: Arith, expr: &Expr) -> Code;
    fn compare_texts(&mut self, comparison: Comparison, a: &Expr, b: &Expr) -> Code;
    fn listed(&mut self, operand: &Expr) -> TokenStream;
    fn list(items: &[TokenStream]) -> TokenStream;
    /// An operation on a slot, other than `Unset` and `SetAside`.
    fn on_slot(&mut self, expr: &Expr) -> Code;
    fn spill_copy(&mut self, var: Var, copy: Code) -> TokenStream;
    fn assign_number(&mut self, local: Local, expr: &Expr) -> TokenStream;
    /// `Concat`, `Substitute`, `Print`, `PrintResult` or an append to a local. Their operands may need the machine.
    fn on_list(&mut self, expr: &Expr) -> Code;
    fn act(&mut self, action: &Action, operands: &[Expr]) -> TokenStream;
    fn row(&mut self, var: Var, ty: Type, line: Literal, row_index: TokenStream, constant: TokenStream) -> TokenStream;
}
