//! Cuts a large game into crates, so that every core works, an edit rebuilds little, and only hot code is optimised.
//!
//! A part ends at a location whose name has a certain hash, within bounds on its weight. So an edit moves the
//! boundaries near it at most, and the parts after them stay as they were.

use qsp_front::Bundle;

use super::find_hot_code::{Heat, has_loop};
use super::weigh;

/// Some of the locations and blocks of one module.
#[derive(Default)]
pub struct Part {
    pub module: usize,
    /// Indices into the module's locations, in order.
    pub locations: Vec<usize>,
    /// Indices into the bundle's blocks.
    pub blocks: Vec<usize>,
    /// Stays the same for as long as the part starts with the same code.
    pub name: String,
    pub is_worth_optimising: bool,
}

/// Each crate costs rustc a start, which this much code makes up for.
const LIGHTEST: usize = 3000;
/// About how many parts the largest games have.
const MOST_PARTS: usize = 100;
/// A game no heavier than this, some 25,000 lines, builds quickly enough with all of it optimised.
const LIGHT_GAME: usize = 150_000;

pub fn whole_modules(bundle: &Bundle) -> Vec<Part> {
    let part = |module: usize| Part {
        module,
        locations: (0..bundle.modules[module].locations.len()).collect(),
        blocks: (0..bundle.blocks.len()).filter(|&block| bundle.blocks[block].owner.0 == module).collect(),
        name: format!("module_{module}"),
        is_worth_optimising: true,
    };
    (0..bundle.modules.len()).map(part).collect()
}

/// A location or a block.
struct Unit {
    module: usize,
    index: Index,
    hash: u32,
    weight: usize,
    is_hot: bool,
}

enum Index {
    Location(usize),
    Block(usize),
}

pub fn crates(bundle: &Bundle, heat: &Heat) -> Vec<Part> {
    let mut units = units(bundle, heat);
    let total: usize = units.iter().map(|unit| unit.weight).sum();
    let lightest = (total / (2 * MOST_PARTS)).next_power_of_two().max(LIGHTEST);
    let kind = |unit: &Unit| (unit.module, unit.is_hot || total <= LIGHT_GAME);
    units.sort_by_key(kind);

    let mut parts: Vec<Part> = Vec::new();
    for units in units.chunk_by(|a, b| kind(a) == kind(b)) {
        let mut weight = 0;
        let ends_part = |unit: &Unit| {
            weight += unit.weight;
            let is_chosen = unit.hash as usize % lightest < unit.weight.next_power_of_two();
            let ends = (weight >= lightest && is_chosen) || weight >= 3 * lightest;
            weight = if ends { 0 } else { weight };
            ends
        };
        for units in units.split_inclusive(ends_part) {
            let ((module, is_worth_optimising), name) = (kind(&units[0]), format!("part_{:08x}", units[0].hash));
            let mut part = Part { module, name, is_worth_optimising, ..Part::default() };
            while parts.iter().any(|other| other.name == part.name) {
                part.name.push('x');
            }
            for unit in units {
                match unit.index {
                    Index::Location(index) => part.locations.push(index),
                    Index::Block(index) => part.blocks.push(index),
                }
            }
            parts.push(part);
        }
    }
    parts
}

fn units(bundle: &Bundle, heat: &Heat) -> Vec<Unit> {
    let unit = |module: usize, index, name: &str, body, is_hot: bool| Unit {
        module,
        index,
        hash: stable_hash(&[&bundle.modules[module].path, name]),
        weight: weigh::with_actions(body),
        is_hot: is_hot || has_loop(body),
    };
    let mut units = Vec::new();
    for (number, module) in bundle.modules.iter().enumerate() {
        for (at, ((name, location), source)) in module.locations.iter().zip(&module.source.locations).enumerate() {
            units.push(unit(number, Index::Location(at), &source.name, &location.body, heat.locations.contains(name)));
        }
    }
    for (at, block) in bundle.blocks.iter().enumerate() {
        units.push(unit(block.owner.0, Index::Block(at), &block.text, &block.body, heat.blocks.contains(&at)));
    }
    units
}

fn stable_hash(texts: &[&str]) -> u32 {
    let bytes = texts.iter().flat_map(|text| text.bytes());
    let hash =
        bytes.fold(0_u64, |hash, byte| (hash.rotate_left(23) ^ u64::from(byte)).wrapping_mul(0x9e37_79b9_7f4a_7c15));
    (hash >> 32) as u32
}
