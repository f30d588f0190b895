//! A sample of a game's text, by which another version of it is known.

use std::collections::BTreeSet;
use std::fmt;
use std::str::FromStr;

use crate::read::source::{GameSource, lines};

const SAMPLE: usize = 128;
/// Shorter lines, such as `end`, are in every game.
const SHORTEST_LINE: usize = 6;

/// The least hashes of a game's lines and location names. Two games that share a line both have its hash or both lack
/// it, up to the greatest that each has, so the samples overlap as the games do.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Fingerprint(BTreeSet<u32>);

impl Fingerprint {
    pub fn of(game: &GameSource) -> Self {
        let mut least = BTreeSet::new();
        for location in &game.locations {
            let own_lines = location.texts().flat_map(lines).map(str::trim).filter(|line| line.len() >= SHORTEST_LINE);
            for hash in own_lines.chain([location.name.as_str()]).map(|line| crc32fast::hash(line.as_bytes())) {
                if (least.len() < SAMPLE || Some(&hash) < least.last()) && least.insert(hash) && least.len() > SAMPLE {
                    least.pop_last();
                }
            }
        }
        Self(least)
    }

    /// How much of the smaller game is in the larger, from 0 to 1.
    pub fn overlap(&self, other: &Self) -> f32 {
        let bound = |sample: &Self| sample.0.last().copied().filter(|_| sample.0.len() == SAMPLE).unwrap_or(u32::MAX);
        let bound = bound(self).min(bound(other));
        let [own, others] = [self, other].map(|sample| sample.0.range(..=bound).count());
        // One line in common, such as the name `start`, is no likeness.
        let least = if self == other { 1 } else { 2 };
        self.0.intersection(&other.0).count() as f32 / own.min(others).max(least) as f32
    }
}

impl fmt::Display for Fingerprint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|hash| write!(f, "{hash:08x}"))
    }
}

impl FromStr for Fingerprint {
    type Err = std::num::ParseIntError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let hash = |digits: &[u8]| u32::from_str_radix(&String::from_utf8_lossy(digits), 16);
        text.as_bytes().chunks(8).take(SAMPLE).map(hash).collect::<Result<_, _>>().map(Self)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::read::source::read;

    fn of_lines(numbers: std::ops::Range<u32>) -> Fingerprint {
        let code: String = numbers.map(|number| format!("'Line {number}.'\nend\n")).collect();
        Fingerprint::of(&read(format!("# start\n{code}--").as_bytes()).unwrap())
    }

    #[test]
    fn samples_overlap_as_their_games_do() {
        let game = of_lines(0..5000);
        assert_eq!(game.overlap(&of_lines(0..15_000)), 1.0);
        assert!((0.35..0.65).contains(&game.overlap(&of_lines(2500..7500))));
        assert!(game.overlap(&of_lines(5000..10_000)) < 0.02);
        assert_eq!(of_lines(0..0).overlap(&of_lines(0..1)), 0.5);
        assert_eq!(game.to_string().parse(), Ok(game));
    }
}
