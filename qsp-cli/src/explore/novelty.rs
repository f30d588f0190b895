//! Whether a state is worth going on from, though it ran no new line.
//!
//! A game has too many states to visit, so each is reduced to its *facts*: the objects that are held, and for each of the
//! [readings](super::readings), where its value lies among the constants that it is compared with. A key that was found in one room
//! is then a new fact in every other, and so gets carried to its door.

use std::collections::{HashMap, HashSet};

use qsp_runtime::trace::Probe;
use qsp_runtime::{Game, Value};

use super::Outline;
use super::moves::Choice;

/// For a number that is compared with no constant.
const USUAL_NUMBERS: [i32; 4] = [0, 1, 2, 10];
/// A game may make up names without end.
const MOST_OBJECTS: usize = 2000;
const MOST_FAMILIES: usize = 100_000;

/// From the least to the most promising.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum NoveltyLevel {
    /// A known fact in a room where it has not been, more facts at once than there have been in it, or a number that is
    /// nearer to a constant than it has been.
    Combination,
    /// A fact or a choice that there has never been.
    Fact,
    /// A line or a branch.
    Code,
}

pub struct Novelty {
    readings: Vec<Reading>,
    /// Their facts follow those of the readings.
    objects: HashMap<String, usize>,
    reading_facts: usize,
    anywhere: Bits,
    rooms: Vec<Room>,
    families: HashSet<u64>,
    /// Of the numbers in the state that was last assessed.
    pub checksum: u64,
}

struct Reading {
    probe: Probe,
    /// Both are sorted.
    numbers: Vec<i32>,
    texts: Vec<String>,
    first_fact: usize,
    /// The least and the greatest number that it has been.
    extremes: (i32, i32),
}

#[derive(Default)]
struct Room {
    facts: Bits,
    /// The most cells that were set and objects that were held at once.
    best: usize,
}

#[derive(Default)]
struct Bits(Vec<u64>);

impl Bits {
    /// Answers whether it is new.
    fn insert(&mut self, index: usize) -> bool {
        if self.0.len() <= index / 64 {
            self.0.resize(index / 64 + 1, 0);
        }
        let (word, bit) = (&mut self.0[index / 64], 1 << (index % 64));
        std::mem::replace(word, *word | bit) & bit == 0
    }
}

impl Reading {
    /// Each constant is a class, and so is each stretch between two.
    fn class_of(&self, value: &Value) -> usize {
        let found = match value {
            Value::Number(number) => self.numbers.binary_search(number),
            Value::Text(text) => self.texts.binary_search(text).or(Err(0)),
            _ => Err(0),
        };
        found.map_or_else(|before| 2 * before, |at| 2 * at + 1)
    }

    fn classes(&self) -> usize {
        2 * self.numbers.len().max(self.texts.len()) + 1
    }

    /// Answers whether it has come nearer to a constant that it has never passed.
    fn note(&mut self, number: i32) -> bool {
        let (least, greatest) = self.extremes;
        self.extremes = (least.min(number), greatest.max(number));
        (number > greatest && self.numbers.last().is_some_and(|&last| number <= last))
            || (number < least && self.numbers.first().is_some_and(|&first| number >= first))
    }
}

impl Novelty {
    pub fn new(outline: &Outline, game: &mut Game) -> Self {
        let (mut readings, mut first_fact) = (Vec::new(), 0);
        for (expression, constants) in &outline.readings.0 {
            let Some(probe) = Probe::new(game, expression) else { continue };
            let mut numbers = Vec::from_iter(constants.numbers.iter().copied());
            numbers.extend(USUAL_NUMBERS.into_iter().filter(|_| constants.numbers.is_empty()));
            let texts = constants.texts.iter().cloned().collect();
            let reading = Reading { probe, numbers, texts, first_fact, extremes: (0, 0) };
            first_fact += reading.classes();
            readings.push(reading);
        }
        let (objects, anywhere, rooms, families) = Default::default();
        Self { readings, objects, reading_facts: first_fact, anywhere, rooms, families, checksum: 0 }
    }

    /// Rooms are numbered from 0.
    pub fn assess(&mut self, game: &mut Game, room: usize, choices: &[Choice]) -> Option<NoveltyLevel> {
        self.rooms.resize_with(self.rooms.len().max(room + 1), Room::default);
        let (room, mut level, mut score) = (&mut self.rooms[room], None, 0);
        let mut add = |fact, level: &mut Option<NoveltyLevel>| {
            if room.facts.insert(fact) {
                *level = (*level).max(Some(if self.anywhere.insert(fact) {
                    NoveltyLevel::Fact
                } else {
                    NoveltyLevel::Combination
                }));
            }
        };
        self.checksum = 0;
        for reading in &mut self.readings {
            let Some(value) = reading.probe.read(game) else { continue };
            add(reading.first_fact + reading.class_of(&value), &mut level);
            score += usize::from(
                !matches!(&value, Value::Number(0)) && !matches!(&value, Value::Text(text) if text.is_empty()),
            );
            if let Value::Number(number) = value {
                self.checksum = self.checksum.wrapping_mul(31).wrapping_add(number as u64);
                level = level.max(reading.note(number).then_some(NoveltyLevel::Combination));
            }
        }
        let mut held = Bits::default();
        for object in game.objects() {
            let (name, next) = (object.name.replace(|it: char| it.is_ascii_digit(), ""), self.objects.len());
            if next < MOST_OBJECTS || self.objects.contains_key(&name) {
                let index = *self.objects.entry(name).or_insert(next);
                add(self.reading_facts + index, &mut level);
                score += usize::from(held.insert(index));
            }
        }
        if score > room.best {
            (room.best, level) = (score, level.max(Some(NoveltyLevel::Combination)));
        }
        for choice in choices {
            if self.families.len() < MOST_FAMILIES && self.families.insert(choice.family) {
                level = Some(NoveltyLevel::Fact);
            }
        }
        level
    }
}
