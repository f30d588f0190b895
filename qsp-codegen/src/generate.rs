//! A lowered game as Rust text, in each of the shapes that is asked for.

use proc_macro2::TokenStream;
use qsp_front::Bundle;
use qsp_front::read::size::{Headroom, TooLarge};
use quote::quote;

use crate::analysis::partition::{self, Part};
use crate::ir::Origin;
use crate::pipeline::Pipeline;
pub use crate::pipeline::{Options, Verification};
use crate::print::{Slots, readable, terse};
use crate::stats::Stats;
use crate::threads;
pub use crate::thresholds::Thresholds;

pub struct Generated<Code> {
    pub code: Code,
    pub stats: Stats,
    /// One line for each location that could not be optimised.
    pub warnings: Vec<String>,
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
pub fn expression(bundle: &Bundle, runtime: &str, options: Options) -> Generated<String> {
    with_pipeline(bundle, options, |pipeline, report| {
        let (parts, program) = parts(pipeline, runtime, report);
        let module = |PartCrate { name, code, .. }| format!("mod {name} {{ {code} }} ");
        let modules: String = parts.into_iter().map(module).collect();
        format!("{{ {modules}#[{}] const PROGRAM: {runtime}::Program = {{ {program} }}; PROGRAM }}", terse::lints())
    })
}

/// Crates that build side by side, of which an edit to the game changes few.
pub fn crates(bundle: &Bundle, options: Options) -> Generated<Crates> {
    with_pipeline(bundle, options, |pipeline, report| {
        let (parts, program) = parts(pipeline, "::qsp_runtime", report);
        Crates { parts, root: format!("pub static PROGRAM: ::qsp_runtime::Program = {{ {program} }};") }
    })
}

/// A file for people to read, which defines `pub static PROGRAM`.
pub fn file(bundle: &Bundle, options: Options) -> Generated<String> {
    with_pipeline(bundle, options, |pipeline, report| readable::one_file(readable_files(pipeline, report)))
}

/// The same as a module in several files, each with its path from the folder of the first, which is `game.rs`.
pub fn files(bundle: &Bundle, options: Options) -> Generated<Vec<(String, String)>> {
    with_pipeline(bundle, options, |pipeline, report| readable::many_files(readable_files(pipeline, report)))
}

/// Each part, and the expression that joins them. A part has its own copies of the direct functions that it calls,
/// since crates cannot call each other in a circle.
fn parts(pipeline: &Pipeline<'_>, runtime: &str, report: &mut Generated<()>) -> (Vec<PartCrate>, TokenStream) {
    let (game, runtime) = (&pipeline.game, || runtime.parse().unwrap_or_default());
    let (slots, parts) = (Slots::of(game), partition::parts(game));
    let print = |part @ Part { name, is_worth_optimising, .. }: &Part| {
        let mut warnings = Vec::new();
        let units = pipeline.units(&part.origins, &mut warnings);
        let (lints, items) = (terse::lints(), terse::part(game, &slots, part, &units, &runtime()));
        let code = quote!(#![#lints] #items).to_string();
        (
            PartCrate { name: name.clone(), code, is_worth_optimising: *is_worth_optimising },
            Stats::of_units(&units),
            warnings,
        )
    };
    let printed = threads::map(&parts, print).into_iter().map(|(part, stats, warnings)| {
        report.stats.add(&stats);
        report.warnings.extend(warnings);
        part
    });
    (printed.collect(), terse::program(game, &slots, &parts, &runtime()))
}

fn readable_files(pipeline: &Pipeline<'_>, report: &mut Generated<()>) -> readable::Files {
    let Bundle { modules, blocks, .. } = pipeline.game.bundle;
    let owners =
        modules.iter().enumerate().flat_map(|(module, it)| (0..it.locations.len()).map(move |index| (module, index)));
    let origins: Vec<_> = owners.map(Origin::Location).chain((0..blocks.len()).map(Origin::Block)).collect();
    let units = pipeline.units(&origins, &mut report.warnings);
    report.stats.add(&Stats::of_units(&units));
    readable::files(&pipeline.game, &units)
}

fn with_pipeline<Code: Send>(
    bundle: &Bundle,
    options: Options,
    generate: impl FnOnce(&Pipeline<'_>, &mut Generated<()>) -> Code + Send,
) -> Generated<Code> {
    threads::on_deep_stack(|| {
        let mut report = Generated { code: (), stats: Stats::of(bundle), warnings: Vec::new() };
        let code = generate(&Pipeline::new(bundle, options, &mut report.warnings), &mut report);
        Generated { code, stats: report.stats, warnings: report.warnings }
    })
}
