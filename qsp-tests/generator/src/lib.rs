//! Writes random QSP programs that lean on what an optimiser gets wrong.
//!
//! A program is a few locations and a walkthrough, and one game holds many programs. Each uses only some of the
//! [`FEATURES`]: one that used them all would leave the optimiser nothing that it could prove.
//!
//! Programs end. A loop counts to a small number in a variable that nothing else writes, calls go only to locations that
//! were written earlier, and any other jump or call spends `fuel`. Nearly all also keep clear of the places
//! where qspc differs from the reference engines on purpose, so those can play them too.

mod damage;
mod expand;
mod grammar;

use std::fmt::Write;

use expand::{Context, Expander};
use fastrand::Rng;
pub use qsp_front::Dialect;
use qsp_front::language::dialect::rules::{Cells, Tuples};
use qsp_front::read::source::{self, Code, GameSource, LocationSource};

/// The grammar's tags that are drawn for each program, and how many programs in 100 have each.
pub const FEATURES: &[(&str, u32)] = &[
    ("actions", 25),
    ("arrays", 50),
    ("cases", 20),
    ("cycles", 30),
    ("dialogs", 10),
    ("dispatch", 25),
    ("dynamic", 30),
    ("faults", 15),
    ("gotos", 20),
    ("handlers", 25),
    ("heavy", 2),
    ("holes", 35),
    ("jumps", 35),
    ("kernels", 20),
    ("keys", 25),
    ("kills", 12),
    ("long", 12),
    ("mixed", 35),
    ("objects", 20),
    ("random", 20),
    ("regex", 15),
    ("saves", 12),
    ("strings", 60),
    ("tuples", 35),
];

/// Each location's suffix and symbol, callees first.
const LOCATIONS: &[(&str, &str)] =
    &[("h", "handler"), ("c", "function"), ("b", "function"), ("a", "function"), ("end", "ending"), ("main", "main")];

/// A location's name and code.
type Location = (String, String);

/// Some locations, and the steps that play them.
pub struct Program {
    /// `p` and the seed.
    pub name: String,
    /// Begins with `restart`, so it does not matter what was played before.
    pub walkthrough: String,
    locations: Vec<Location>,
}

impl Program {
    /// The same seed always gives the same program.
    pub fn new(seed: u64, dialect: Dialect) -> Self {
        let (mut rng, name) = (Rng::with_seed(seed), format!("p{seed}"));
        let mut tags = [&dialect_tags(dialect)[..], &["calls", "wide", "subexpressions"]].concat();
        tags.extend(FEATURES.iter().filter(|(_, share)| rng.u32(..100) < *share).map(|(tag, _)| tag));
        let tuples = dialect.rules().tuples;
        tags.retain(|&tag| tag != "tuples" || tuples != Tuples::Absent);
        if let Tuples::Joined(_) = tuples {
            tags.iter_mut().filter(|tag| **tag == "tuples").for_each(|tag| *tag = "lists");
        }

        let (mut locations, mut callees) = (Vec::new(), Vec::new());
        let mut write = |symbol, number, callees: &[_]| {
            let mut expander = Expander { rng: &mut rng, program: &name, number, callees, cost: 0, labels: 0 };
            (expander.expand(symbol, &Context::new(&tags)), expander.cost)
        };
        for (number, &(suffix, symbol)) in LOCATIONS.iter().enumerate() {
            let (code, cost) = write(symbol, number, &callees);
            locations.push((format!("{name}_{suffix}"), code));
            callees.extend((symbol == "function").then(|| (format!("{name}_{suffix}"), cost)));
        }
        let (walkthrough, _) = write("walkthrough", LOCATIONS.len(), &callees);
        Self { name, walkthrough, locations }
    }

    /// The program with a few characters changed, which makes faulty lines. It may no longer end.
    pub fn damaged(seed: u64, dialect: Dialect) -> Self {
        let (mut program, mut rng) = (Self::new(seed, dialect), Rng::with_seed(!seed));
        for (name, code) in &mut program.locations {
            *code = damage::slip(code, &mut rng);
            // A fault in one location would hide those in the others.
            _ = write!(program.walkthrough, "\nexec gs '{name}', 1");
        }
        program
    }

    /// The locations in the text format, for reading.
    pub fn listing(&self) -> String {
        listing(&self.locations)
    }
}

/// A binary game file that holds the programs.
pub fn game_file(programs: &[Program], dialect: Dialect) -> Vec<u8> {
    let shared = shared_locations(dialect);
    let locations = shared.iter().chain(programs.iter().flat_map(|program| &program.locations));
    let locations = locations.map(|(name, code)| LocationSource {
        name: name.clone(),
        code: Code { text: code.replace('\n', "\r\n"), origin: None },
        ..LocationSource::default()
    });
    source::pack(&GameSource { locations: locations.collect(), ..GameSource::default() })
}

/// The same game in the text format. An unpaired quote in a damaged program keeps it from reading back.
pub fn game_listing(programs: &[Program], dialect: Dialect) -> String {
    listing(&shared_locations(dialect)) + &programs.iter().map(Program::listing).collect::<String>()
}

fn shared_locations(dialect: Dialect) -> [Location; 4] {
    let mut rng = Rng::with_seed(0);
    let mut expander = Expander { rng: &mut rng, program: "", number: 0, callees: &[], cost: 0, labels: 0 };
    let context = Context::new(&dialect_tags(dialect));
    ["start", "rest", "dump", "show"].map(|name| (name.to_owned(), expander.expand(name, &context)))
}

fn listing(locations: &[Location]) -> String {
    let mut text = String::new();
    locations.iter().for_each(|(name, code)| _ = writeln!(text, "# {name}\n{code}\n--- {name} ---"));
    text
}

/// Its name, and whether it has the values and calls of 5.7 or of 5.8.
fn dialect_tags(dialect: Dialect) -> [&'static str; 2] {
    [dialect.rules().name, if dialect.rules().cell == Cells::TwoHalves { "old" } else { "new" }]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_seed_fixes_a_program() {
        for dialect in Dialect::ALL.iter().copied() {
            let listings = |make: fn(_, _) -> Program| (0..50).map(|seed| make(seed, dialect).listing()).collect();
            let [first, again, damaged]: [Vec<_>; 3] = [Program::new, Program::new, Program::damaged].map(listings);
            assert_eq!(first, again);
            assert_ne!(first, damaged);
        }
    }
}
