//! Which variables use both halves of a cell, and the names that keep the halves apart.

use std::collections::{HashMap, HashSet};

use crate::Var;
use crate::check::site::Site;
use crate::check::survey::HANDLERS;
use crate::ir::{Expr, Key, Place, Type};
use crate::translate::builtins::Builtin;
use crate::translate::names::NameTable;

/// Of one array, beyond which its cells are not told apart.
const MOST_CELLS: usize = 256;

/// A variable's new name is its old one after some underscores, whose count may differ between its halves.
#[derive(Clone, Copy)]
pub(super) struct Renaming {
    of_numbers: usize,
    of_strings: usize,
    /// Whether the game can tell that the halves have the same size and keys.
    pub shape_shows: bool,
}

impl Renaming {
    pub fn is_split(self) -> bool {
        self.of_numbers != self.of_strings
    }

    pub fn written(self, name: &str, half: Type) -> String {
        let (prefix, count) = if half == Type::Text { ("$", self.of_strings) } else { ("", self.of_numbers) };
        format!("{prefix}{}{name}", "_".repeat(count))
    }
}

#[derive(PartialEq)]
enum CellIndex {
    Position(i32),
    Key(Box<str>),
    Computed,
    /// A new one, at the end.
    Next,
}

/// Some cells of one array, each with a type.
#[derive(Default)]
pub(super) struct Halves(Vec<(CellIndex, Type)>);

impl Halves {
    pub fn add(&mut self, place: &Place) {
        let cell = (if self.0.len() < MOST_CELLS { CellIndex::of(place) } else { CellIndex::Computed }, place.ty);
        self.0.extend((!self.0.contains(&cell)).then_some(cell));
    }

    /// Whether a store to this place may destroy a value of the other type in one of them.
    pub fn has_other_half(&self, place: &Place) -> bool {
        let index = CellIndex::of(place);
        self.0.iter().any(|(other, ty)| *ty != place.ty && index.may_replace(other))
    }

    /// The same, whichever of the two stores comes first.
    fn meets(&self, place: &Place) -> bool {
        let index = CellIndex::of(place);
        self.0.iter().any(|(other, ty)| *ty != place.ty && (index.may_replace(other) || other.may_replace(&index)))
    }
}

impl CellIndex {
    /// A key finds only a cell that was made for it, while a position finds any.
    fn may_replace(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Next, _) | (Self::Key(_), Self::Position(_) | Self::Next) => false,
            (Self::Position(_), Self::Position(_)) | (Self::Key(_), Self::Key(_)) => self == other,
            _ => true,
        }
    }

    fn of(place: &Place) -> Self {
        match (place.position.as_deref(), place.literal_key()) {
            (Some(Expr::Size(_)), _) => Self::Next,
            (None, _) => Self::Position(0),
            (Some(&Expr::Num(position)), _) => Self::Position(position),
            (_, Some(key)) => Self::Key(key.into()),
            _ => Self::Computed,
        }
    }
}

/// What the whole game does with its cells.
#[derive(Default)]
pub(super) struct Cells {
    stores: HashMap<Var, Halves>,
    /// The first store that meets one of the other type.
    pub overwrites: HashMap<Var, Site>,
    /// The arrays that one `copyarr` names.
    copies: Vec<[Var; 2]>,
    by_key: HashSet<Var>,
    by_position: HashSet<Var>,
    /// The arrays that are counted, searched or shifted.
    as_a_whole: HashSet<Var>,
}

impl Cells {
    pub fn see_store(&mut self, site: Site, place: &Place) {
        let stores = self.stores.entry(place.var).or_default();
        // Each call has its own `args` and `result`.
        if place.var != Var::ARGS && place.var != Var::RESULT && stores.meets(place) {
            self.overwrites.entry(place.var).or_insert(site);
        }
        stores.add(place);
        self.see_place(place);
    }

    pub fn see(&mut self, expr: &Expr) {
        let array = |operand: &Expr| if let Expr::Array(var, _) = operand { Some(*var) } else { None };
        match expr {
            Expr::Read(place) => self.see_place(place),
            Expr::Size(var) => _ = self.as_a_whole.insert(*var),
            Expr::Builtin(Builtin::KillArray, _) => {}
            Expr::Builtin(builtin, operands) => {
                let arrays = Vec::from_iter(operands.iter().filter_map(array));
                self.as_a_whole.extend(&arrays);
                self.copies.extend(<[Var; 2]>::try_from(arrays).ok().filter(|_| *builtin == Builtin::CopyArr));
            }
            _ => {}
        }
    }

    fn see_place(&mut self, place: &Place) {
        let key = match place.position.as_deref() {
            Some(Expr::Find(_, key) | Expr::Claim(_, key)) => Some(key),
            _ => None,
        };
        self.by_key.extend(key.map(|_| place.var));
        self.by_position.extend(key.is_none_or(|key| matches!(key, Key::Any(_))).then_some(place.var));
    }

    pub fn is_stored(&self, var: Var, half: Type) -> bool {
        self.stores.get(&var).is_some_and(|halves| halves.0.iter().any(|(_, ty)| *ty == half))
    }

    /// For the variables that need another name, and those that need two.
    pub fn renamings(&self, whole: HashSet<Var>, mut split: HashSet<Var>, names: &NameTable) -> HashMap<Var, Renaming> {
        let has_both = |var| self.is_stored(var, Type::Num) && self.is_stored(var, Type::Text);
        split.extend(whole.iter().filter(|&&var| var == Var::RESULT && has_both(var)));
        // A copy takes both halves.
        let mut copies = Vec::from_iter(self.copies.iter().filter(|pair| !pair.contains(&Var::ARGS)));
        while let Some(at) = copies.iter().position(|pair| pair.iter().any(|var| split.contains(var))) {
            split.extend(copies.swap_remove(at));
        }
        let (mut renamed, mut taken) = (Vec::from_iter(whole.union(&split).copied()), HashSet::new());
        renamed.sort_by_key(|var| var.0);
        let renaming = |var: Var| {
            let name = names.name(var.0);
            let mut is_free = |name: String| names.find_folded(&name).is_none() && taken.insert(name);
            let mut free = (1..).filter(|&count| is_free("_".repeat(count) + name));
            let first = if whole.contains(&var) { free.next().unwrap_or_default() } else { 0 };
            let second = if split.contains(&var) { free.next().unwrap_or_default() } else { first };
            // The engine reads these strings by name.
            let keeps_strings = HANDLERS.contains(&name) || ["BACKIMAGE", "FNAME"].contains(&name);
            let (of_numbers, of_strings) = if keeps_strings { (second, first) } else { (first, second) };
            let shows = self.as_a_whole.contains(&var) || self.by_key.contains(&var) && self.by_position.contains(&var);
            (var, Renaming { of_numbers, of_strings, shape_shows: shows && var != Var::ARGS })
        };
        renamed.into_iter().map(renaming).collect()
    }
}
