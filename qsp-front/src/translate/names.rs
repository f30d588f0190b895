//! Variables and locations as slot numbers.
//!
//! A compiled game carries its names as an open hash table in which a name's position *is* its slot. So the game needs
//! no index built at start-up, and adding a name to the game moves almost no other, which keeps rebuilds small.

use std::cmp::Reverse;

use foldhash::fast::RandomState;
use indexmap::IndexMap;

use crate::ir::Type;
use crate::language::dialect::rules::Tuples;
use crate::{Dialect, text};

/// The slot of a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Var(pub u32);

impl Var {
    pub const ARGS: Self = Self(0);
    pub const RESULT: Self = Self(1);
}

/// The slot of a location's name. Which location has the name, if any, changes as libraries come and go.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Loc(pub u32);

impl Loc {
    /// The slot of no name.
    pub const NONE: Self = Self(u32::MAX);
}

/// The names that have the first slots of every table.
const RESERVED: [&str; 2] = ["ARGS", "RESULT"];

/// What a name takes besides its letters, at the moment when the tables that hold it are copied to grow.
const BYTES_PER_NAME: usize = 128;

#[derive(Debug, Default)]
pub struct Names {
    pub variables: NameTable,
    pub locations: NameTable,
}

impl Names {
    pub fn memory(&self) -> usize {
        self.variables.memory() + self.locations.memory()
    }

    /// The variable that a name with its prefix refers to, and the type that the prefix selects.
    pub fn variable(&mut self, written: &str, dialect: Dialect) -> Option<(Var, Type)> {
        let (name, ty) = split_prefix(written, dialect)?;
        Some((Var(self.variables.intern(name)), ty))
    }

    /// The location that code means by this name.
    pub fn location(&mut self, written: &str, dialect: Dialect) -> Loc {
        Loc(self.locations.intern(text::trim(written, dialect)))
    }
}

/// Splits the type prefix off a variable's name. None if the name is not a valid one.
pub fn split_prefix(written: &str, dialect: Dialect) -> Option<(&str, Type)> {
    let (name, ty) = match written.as_bytes().first()? {
        b'$' => (&written[1..], Type::Text),
        b'%' if dialect.rules().tuples == Tuples::Values => (&written[1..], Type::Tuple),
        b'#' if dialect.rules().number_prefix => (&written[1..], Type::Num),
        _ => (written, Type::Num),
    };
    let valid = !name.as_bytes().first()?.is_ascii_digit() && text::name_length(name, dialect) == name.len();
    valid.then_some((name, ty))
}

/// Case-blind names: those of a compiled game, and after them those met since.
#[derive(Debug, Default)]
pub struct NameTable {
    compiled: &'static [&'static str],
    /// Each with how often it has been interned.
    added: IndexMap<Box<str>, u32, RandomState>,
    added_bytes: usize,
    folded: String,
}

impl NameTable {
    /// `compiled` is the table of a [`Layout`].
    pub fn with_compiled(compiled: &'static [&'static str]) -> Self {
        Self { compiled, ..Self::default() }
    }

    /// How many slots are in use or reserved.
    pub fn slots(&self) -> usize {
        RESERVED.len() + self.compiled.len() + self.added.len()
    }

    /// Roughly the bytes that the added names take.
    pub fn memory(&self) -> usize {
        self.added_bytes
    }

    pub fn intern(&mut self, name: &str) -> u32 {
        let slot = self.find(name).unwrap_or_else(|| {
            self.added.insert(self.folded.as_str().into(), 0);
            self.added_bytes += self.folded.len() + BYTES_PER_NAME;
            self.slots() as u32 - 1
        });
        if let Some(index) = self.added_index(slot) {
            self.added[index] = self.added[index].saturating_add(1);
        }
        slot
    }

    fn added_index(&self, slot: u32) -> Option<usize> {
        (slot as usize).checked_sub(RESERVED.len() + self.compiled.len())
    }

    pub fn find(&mut self, name: &str) -> Option<u32> {
        self.folded.clear();
        self.folded.extend(name.chars().map(text::upper));
        self.find_folded(&self.folded)
    }

    pub fn find_folded(&self, name: &str) -> Option<u32> {
        let compiled = || {
            let mut occupied = probe(name, self.compiled.len()).take_while(|&at| !self.compiled[at].is_empty());
            occupied.find(|&at| self.compiled[at] == name)
        };
        let added = || Some(self.compiled.len() + self.added.get_index_of(name)?);
        let reserved = RESERVED.iter().position(|&reserved| reserved == name);
        reserved.or_else(|| Some(RESERVED.len() + compiled().or_else(added)?)).map(|slot| slot as u32)
    }

    /// The upper-case name in a slot; empty if the slot is unused.
    pub fn name(&self, slot: u32) -> &str {
        let Some(index) = (slot as usize).checked_sub(RESERVED.len()) else { return RESERVED[slot as usize] };
        let added = || Some(&**self.added.get_index(self.added_index(slot)?)?.0);
        self.compiled.get(index).copied().or_else(added).unwrap_or_default()
    }

    /// Lays the names out for a compiled game. The empty name, which marks a free position, gets none.
    pub fn layout(&self) -> Layout<'_> {
        // The most used come first, so that a new name can push aside only one that little of the game refers to.
        let mut in_order: Vec<u32> = (RESERVED.len() as u32..self.slots() as u32).collect();
        in_order.sort_by_key(|&slot| (Reverse(self.added_index(slot).map(|index| self.added[index])), self.name(slot)));
        let mut table = vec![""; (2 * in_order.len() + 1).next_power_of_two()];
        let mut slots: Vec<u32> = (0..self.slots() as u32).collect();
        for &slot in &in_order {
            let name = self.name(slot);
            let free = probe(name, table.len()).find(|&at| table[at].is_empty()).filter(|_| !name.is_empty());
            slots[slot as usize] = free.map_or(Loc::NONE.0, |at| {
                table[at] = name;
                (RESERVED.len() + at) as u32
            });
        }
        let in_order = in_order.iter().map(|&slot| self.name(slot)).filter(|name| !name.is_empty()).collect();
        Layout { table, in_order, slots }
    }
}

pub struct Layout<'a> {
    pub table: Vec<&'a str>,
    /// The names alone, of which [`name_table`] makes that table.
    pub in_order: Vec<&'a str>,
    /// The compiled game's slot for each slot of the table that was laid out.
    pub slots: Vec<u32>,
}

/// The table of a [`Layout`], made while the game is compiled.
pub const fn name_table<const SIZE: usize>(mut in_order: &[&'static str]) -> [&'static str; SIZE] {
    let mut table = [""; SIZE];
    while let [name, rest @ ..] = in_order {
        let mut at = hash(name) % SIZE;
        while !table[at].is_empty() {
            at = (at + 1) % SIZE;
        }
        (table[at], in_order) = (name, rest);
    }
    table
}

/// The positions to try for a name.
fn probe(name: &str, size: usize) -> impl Iterator<Item = usize> + use<> {
    let first = hash(name);
    (0..size).map(move |step| first.wrapping_add(step) & (size - 1))
}

/// FNV-1a, as it must be the same on every machine.
const fn hash(name: &str) -> usize {
    let (mut hash, mut bytes) = (0x811c_9dc5_u32, name.as_bytes());
    while let [byte, rest @ ..] = bytes {
        (hash, bytes) = ((hash ^ *byte as u32).wrapping_mul(0x0100_0193), rest);
    }
    ((hash as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as usize
}

#[cfg(test)]
mod tests {
    use super::*;

    fn numbered(count: u32) -> NameTable {
        let mut names = NameTable::default();
        (0..count).for_each(|n| _ = names.intern(&format!("имя{n}")));
        names
    }

    #[test]
    fn a_laid_out_name_is_found_in_its_slot() {
        let names = Box::leak(Box::new(numbered(300)));
        let Layout { table, in_order, slots } = names.layout();
        assert_eq!(name_table::<1024>(&in_order), *table);
        let mut compiled = NameTable::with_compiled(table.leak());
        assert_eq!(compiled.find("ИМЯ7"), Some(slots[2 + 7]));
        assert_eq!(compiled.find("Result"), Some(Var::RESULT.0));
        let added = compiled.intern("new");
        assert_eq!(compiled.name(added), "NEW");
    }

    #[test]
    fn a_new_name_moves_none_that_is_used_more() {
        let mut names = numbered(1000);
        (0..1000).for_each(|n| _ = names.intern(&format!("имя{n}")));
        let before = names.layout().slots;
        (0..20).for_each(|n| _ = names.intern(&format!("a new name {n}")));
        assert_eq!(names.layout().slots[..before.len()], before);
    }
}
