//! A sample of a game's text, by which another version of it is known.

use std::collections::BTreeSet;
use std::fmt;
use std::str::FromStr;

use crate::read::source::{GameSource, lines};

const SAMPLE: usize = 128;
/// Shorter lines, such as `end`, are in every game.
const SHORTEST_LINE: usize = 6;

/// Two games that are built on one engine share most of their lines, and few of those in their rooms.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Fingerprint {
    all: Sample,
    /// Of the first location, and of those that offer the player a choice. Older fingerprints have none.
    rooms: Sample,
}

/// The least hashes of some locations' lines and names. Two games that share a line both have its hash or both lack it,
/// up to the greatest that each has, so the samples overlap as the games do.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Sample(BTreeSet<u32>);

impl Fingerprint {
    pub fn of(game: &GameSource) -> Self {
        let mut fingerprint = Self::default();
        for (index, location) in game.locations.iter().enumerate() {
            let all_lines = || location.texts().flat_map(lines).map(str::trim);
            let is_room = index == 0 || !location.actions.is_empty() || all_lines().any(offers_choice);
            let own_lines = all_lines().filter(|line| line.len() >= SHORTEST_LINE).chain([location.name.as_str()]);
            for hash in own_lines.map(|line| crc32fast::hash(line.as_bytes())) {
                fingerprint.all.add(hash);
                if is_room {
                    fingerprint.rooms.add(hash);
                }
            }
        }
        fingerprint
    }

    /// How much of the smaller game is in the larger, from 0 to 1.
    pub fn overlap(&self, other: &Self) -> f32 {
        let has_rooms = !self.rooms.0.is_empty() && !other.rooms.0.is_empty();
        self.all.overlap(&other.all).min(if has_rooms { self.rooms.overlap(&other.rooms) } else { 1.0 })
    }
}

fn offers_choice(line: &str) -> bool {
    let is = |bytes: &[u8], word: &[u8]| bytes.eq_ignore_ascii_case(word);
    let line = line.as_bytes();
    matches!(line.split_at_checked(3), Some((word, [b' ' | b'\'' | b'"' | b'(', ..])) if is(word, b"act"))
        || line.windows(5).any(|word| word[4] == b':' && is(word, b"exec:"))
}

impl Sample {
    fn add(&mut self, hash: u32) {
        let least = &mut self.0;
        if (least.len() < SAMPLE || Some(&hash) < least.last()) && least.insert(hash) && least.len() > SAMPLE {
            least.pop_last();
        }
    }

    fn overlap(&self, other: &Self) -> f32 {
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
        self.all.0.iter().try_for_each(|hash| write!(f, "{hash:08x}"))?;
        f.write_str(":")?;
        self.rooms.0.iter().try_for_each(|hash| write!(f, "{hash:08x}"))
    }
}

impl FromStr for Fingerprint {
    type Err = std::num::ParseIntError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let hash = |digits: &[u8]| u32::from_str_radix(&String::from_utf8_lossy(digits), 16);
        let sample =
            |text: &str| text.as_bytes().chunks(8).take(SAMPLE).map(hash).collect::<Result<_, _>>().map(Sample);
        let (all, rooms) = text.split_once(':').unwrap_or((text, ""));
        Ok(Self { all: sample(all)?, rooms: sample(rooms)? })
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

    #[test]
    fn games_on_one_engine_differ_by_their_rooms() {
        let engine: String = (0..50).map(|number| format!("# f{number}\nresult = args[0] * {number}\n--\n")).collect();
        let game = |place: &str| {
            let rooms =
                format!("# start\ngt '{place}'\n--\n# {place}\n'A {place}.'\nact 'Leave the {place}': exit\n--\n");
            Fingerprint::of(&read((rooms + &engine).as_bytes()).unwrap())
        };
        let (wood, town) = (game("wood"), game("town"));
        assert!(wood.overlap(&town) < 0.3);
        let older: Fingerprint = town.to_string().split(':').next().unwrap().parse().unwrap();
        assert!(wood.overlap(&older) > 0.9);
    }
}
