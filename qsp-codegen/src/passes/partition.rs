//! Cuts a large game into crates, so that every core works and an edit rebuilds little.
//!
//! A part ends at a location whose name has a certain hash, within bounds on its weight. So an edit moves the
//! boundaries near it at most, and the parts after them stay as they were.

use std::ops::Range;

use qsp_front::Bundle;

use super::weigh;

/// Some consecutive locations of one module.
pub struct Part {
    pub module: usize,
    pub locations: Range<usize>,
    /// Stays the same for as long as the part starts at the same location.
    pub name: String,
    /// Zero where it was not needed.
    pub weight: usize,
}

/// Each crate costs rustc a start, which this much code makes up for.
const LIGHTEST: usize = 3000;
/// About how many parts the largest games have.
const MOST_PARTS: usize = 100;

pub fn whole_modules(bundle: &Bundle) -> Vec<Part> {
    let part = |(module, locations): (usize, usize)| Part {
        module,
        locations: 0..locations,
        name: format!("module_{module}"),
        weight: 0,
    };
    bundle.modules.iter().map(|module| module.locations.len()).enumerate().map(part).collect()
}

pub fn crates(bundle: &Bundle) -> Vec<Part> {
    let weigh_module = |module: &qsp_front::bundle::Module| {
        module.locations.iter().map(|(_, location)| weigh::with_actions(&location.body)).collect()
    };
    let mut weights: Vec<Vec<usize>> = bundle.modules.iter().map(weigh_module).collect();
    for block in &bundle.blocks {
        weights[block.owner.0][block.owner.1] += weigh::with_actions(&block.body);
    }
    let lightest = (weights.iter().flatten().sum::<usize>() / (2 * MOST_PARTS)).next_power_of_two().max(LIGHTEST);

    let mut parts: Vec<Part> = Vec::new();
    for (index, (module, weights)) in bundle.modules.iter().zip(weights).enumerate() {
        let (mut start, mut weight) = (0, 0);
        let hash_of = |at: usize| stable_hash(&[&module.path, &module.source.locations[at].name]);
        for (at, own) in weights.iter().enumerate() {
            weight += own;
            let is_chosen = hash_of(at) as usize % lightest < own.next_power_of_two();
            if (weight >= lightest && is_chosen) || weight >= 3 * lightest || at + 1 == weights.len() {
                let mut name = format!("part_{:08x}", hash_of(start));
                while parts.iter().any(|part| part.name == name) {
                    name.push('x');
                }
                parts.push(Part { module: index, locations: start..at + 1, name, weight });
                (start, weight) = (at + 1, 0);
            }
        }
    }
    parts
}

fn stable_hash(texts: &[&str]) -> u32 {
    let bytes = texts.iter().flat_map(|text| text.bytes());
    let hash =
        bytes.fold(0_u64, |hash, byte| (hash.rotate_left(23) ^ u64::from(byte)).wrapping_mul(0x9e37_79b9_7f4a_7c15));
    (hash >> 32) as u32
}
