//! Cuts a large game into crates, so that every core works, an edit rebuilds little, and only hot code is optimised.
//!
//! A part ends at a location whose name has a certain hash, within bounds on its weight. So an edit moves the
//! boundaries near it at most, and the parts after them stay as they were.

use super::Game;
use super::summaries::Summary;
use crate::ir::Origin;

/// Some of the locations and blocks of one module.
pub struct Part {
    pub module: usize,
    /// The locations in order, and then the blocks.
    pub origins: Vec<Origin>,
    /// Stays the same for as long as the part starts with the same code.
    pub name: String,
    pub is_worth_optimising: bool,
}

struct Member {
    module: usize,
    origin: Origin,
    hash: u32,
    weight: usize,
    is_hot: bool,
}

pub fn parts(game: &Game<'_>) -> Vec<Part> {
    let (mut members, thresholds) = (members(game), &game.thresholds);
    let total: usize = members.iter().map(|member| member.weight).sum();
    let lightest = (total / (2 * thresholds.most_parts.max(1))).next_power_of_two().max(thresholds.lightest_part);
    let kind = |member: &Member| (member.module, member.is_hot || total <= thresholds.heaviest_small_game);
    members.sort_by_key(kind);

    let mut parts: Vec<Part> = Vec::new();
    for members in members.chunk_by(|a, b| kind(a) == kind(b)) {
        let mut weight = 0;
        let ends_part = |member: &Member| {
            weight += member.weight;
            let is_chosen = member.hash as usize % lightest < member.weight.next_power_of_two();
            let ends = (weight >= lightest && is_chosen) || weight >= 3 * lightest;
            weight = if ends { 0 } else { weight };
            ends
        };
        for members in members.split_inclusive(ends_part) {
            let ((module, is_worth_optimising), mut name) =
                (kind(&members[0]), format!("part_{:08x}", members[0].hash));
            while parts.iter().any(|other| other.name == name) {
                name.push('x');
            }
            let origins = members.iter().map(|member| member.origin.clone()).collect();
            parts.push(Part { module, origins, name, is_worth_optimising });
        }
    }
    parts
}

fn members(Game { bundle, summaries, heat, .. }: &Game<'_>) -> Vec<Member> {
    let member = |module: usize, origin, name: &str, summary: &Summary, is_hot: bool| Member {
        module,
        origin,
        hash: stable_hash(&[&bundle.modules[module].path, name]),
        weight: summary.weight,
        is_hot: is_hot || summary.has_loop,
    };
    let mut members = Vec::new();
    for (number, module) in bundle.modules.iter().enumerate() {
        for (at, ((name, _), source)) in module.locations.iter().zip(&module.source.locations).enumerate() {
            let (summary, is_hot) = (&summaries.locations[number][at], heat.locations.contains(name));
            members.push(member(number, Origin::Location((number, at)), &source.name, summary, is_hot));
        }
    }
    for (at, block) in bundle.blocks.iter().enumerate() {
        members.push(member(
            block.owner.0,
            Origin::Block(at),
            &block.text,
            &summaries.blocks[at],
            heat.blocks.contains(&at),
        ));
    }
    members
}

fn stable_hash(texts: &[&str]) -> u32 {
    let bytes = texts.iter().flat_map(|text| text.bytes());
    let hash =
        bytes.fold(0_u64, |hash, byte| (hash.rotate_left(23) ^ u64::from(byte)).wrapping_mul(0x9e37_79b9_7f4a_7c15));
    (hash >> 32) as u32
}
