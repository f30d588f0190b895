//! A lowered game as Rust text, in each of the shapes that is asked for.

use proc_macro2::TokenStream;
use qsp_front::Bundle;
use qsp_front::read::size::{Headroom, TooLarge};
use quote::{format_ident, quote};

use crate::emit::{Game, files, tables};
use crate::layout;
use crate::passes::{partition, weigh};
use crate::{Stats, threads};

pub struct Generated<Code> {
    pub code: Code,
    pub stats: Stats,
}

/// A game as several crates.
pub struct Crates {
    pub parts: Vec<PartCrate>,
    /// Depends on every part, and defines `pub static PROGRAM`.
    pub root: String,
}

/// A library crate that depends on the runtime alone.
pub struct PartCrate {
    pub name: String,
    pub code: String,
    /// False for a part of a large game with no hot code. Such code is a list of calls into the
    /// runtime, which optimising makes much slower to build and hardly faster to run.
    pub is_worth_optimising: bool,
}

/// Where the code is to run. It means the same everywhere.
#[derive(Clone, Copy)]
pub enum Platform {
    Any,
    Web,
}

/// In operations.
const SMALL_GAME: usize = 100_000;

/// The shape that the code is wanted in.
#[derive(Clone, Copy)]
pub enum Shape {
    Expression,
    File,
    Crates,
}

impl Shape {
    /// Fails if there is not the memory to make it. Tokens take far more than their text, and a tree of syntax more still.
    pub fn check(self, bundle: &Bundle) -> Result<(), TooLarge> {
        let (all, largest) = bundle.operations();
        let all = all + 4 * bundle.modules.iter().map(|module| module.locations.len()).sum::<usize>();
        let bytes = match self {
            Self::Expression => all.saturating_mul(1000),
            Self::File => all.saturating_mul(4000),
            Self::Crates => all.saturating_mul(300).saturating_add(largest.saturating_mul(2000)),
        };
        Headroom::default().ask(bytes.saturating_add(if all > SMALL_GAME { threads::address_space() } else { 0 }))
    }
}

/// A constant expression of type `Program`, on one line. `runtime` is the path of the runtime's crate.
pub fn expression(bundle: &Bundle, runtime: &str) -> Generated<String> {
    with_deep_stack(bundle, Platform::Any, |game, stats| {
        let runtime = runtime.parse().unwrap_or_else(|_| default_runtime());
        let (parts, lints) = (partition::whole_modules(bundle), tables::lints());
        let (modules, program) = (modules(game, &parts, &runtime, stats), tables::program(game, &parts, &runtime));
        quote!({ #modules #[#lints] const PROGRAM: #runtime::Program = { #program }; PROGRAM }).to_string()
    })
}

/// A file for people to read, which defines `pub static PROGRAM`.
pub fn file(bundle: &Bundle) -> Generated<String> {
    with_deep_stack(bundle, Platform::Any, |game, stats| layout::one_file(files::of(game, stats)))
}

/// The same as a module in several files, each with its path from the folder of the first, which is `game.rs`.
pub fn files(bundle: &Bundle) -> Generated<Vec<(String, String)>> {
    with_deep_stack(bundle, Platform::Any, |game, stats| layout::many_files(files::of(game, stats)))
}

/// Crates that build side by side, of which an edit to the game changes few.
pub fn crates(bundle: &Bundle, platform: Platform) -> Generated<Crates> {
    with_deep_stack(bundle, platform, |game, stats| {
        let (runtime, parts) = (default_runtime(), partition::crates(bundle, &game.analysis.heat));
        let print = |part: &partition::Part| {
            let (lints, mut stats) = (tables::lints(), Stats::default());
            let items = tables::part(game, part, &default_runtime(), &mut stats);
            let is_worth_optimising = part.is_worth_optimising;
            (
                PartCrate { name: part.name.clone(), code: quote!(#![#lints] #items).to_string(), is_worth_optimising },
                stats,
            )
        };
        let printed = threads::map(&parts, print);
        printed.iter().for_each(|(_, counted)| stats.add(counted));
        let program = tables::program(game, &parts, &runtime);
        let root = quote!(pub static PROGRAM: #runtime::Program = { #program };).to_string();
        Crates { parts: printed.into_iter().map(|(part, _)| part).collect(), root }
    })
}

fn default_runtime() -> TokenStream {
    quote!(::qsp_runtime)
}

fn modules(game: &Game<'_>, parts: &[partition::Part], runtime: &TokenStream, stats: &mut Stats) -> TokenStream {
    let module = |part: &partition::Part| {
        let (name, lints, items) =
            (format_ident!("{}", part.name), tables::lints(), tables::part(game, part, runtime, stats));
        quote!(#[#lints] mod #name { #items })
    };
    parts.iter().map(module).collect()
}

fn with_deep_stack<Code: Send>(
    bundle: &Bundle,
    platform: Platform,
    generate: impl FnOnce(&Game<'_>, &mut Stats) -> Code + Send,
) -> Generated<Code> {
    let heaviest = match platform {
        Platform::Any => weigh::HEAVIEST_FUNCTION,
        Platform::Web => weigh::HEAVIEST_FOR_A_BROWSER,
    };
    threads::on_deep_stack(|| {
        let mut stats = Stats::of(bundle);
        Generated { code: generate(&Game::new(bundle, heaviest), &mut stats), stats }
    })
}
