//! What differs between the formats of saves.

use std::ops::RangeInclusive;

use qsp_front::Dialect;

pub(super) struct Layout {
    /// The versions that may have written it, compared as strings.
    pub stamps: RangeInclusive<&'static str>,
    /// Otherwise a save has the index of its location.
    pub names_location: bool,
    /// One mask for the panes, or else a flag for each.
    pub masks_panes: bool,
    /// In an action and in an object.
    pub image_comes_first: bool,
    /// Whether an action has `start_line` and `counts_lines`.
    pub numbers_actions: bool,
    pub has_object_groups: bool,
    pub table: Table,
    pub cells: CellForm,
}

/// The table of variables.
#[derive(Clone, Copy)]
pub(super) enum Table {
    /// Each variable comes after the number of its slot, in 256 buckets of this size.
    Slots(Hash, usize),
    /// Every one of this many buckets is a list.
    Lists(usize),
}

#[derive(Clone, Copy)]
pub(super) enum Hash {
    Pearson,
    Polynomial,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum CellForm {
    /// A number and a string.
    Halves,
    /// A [`scalar_tag`](super::scalar_tag) and a value.
    Scalar,
    /// A [`tag`](super::tag) and a value. Keys have types too.
    Typed,
}

const V5_7: Layout = Layout {
    stamps: "5.7.0"..="5.7.0",
    names_location: false,
    masks_panes: false,
    image_comes_first: true,
    numbers_actions: true,
    has_object_groups: false,
    table: Table::Slots(Hash::Pearson, 50),
    cells: CellForm::Halves,
};

const QQSP: Layout = Layout { names_location: true, ..V5_7 };

const V5_8: Layout = Layout {
    stamps: "5.8.0"..="5.8.0",
    numbers_actions: false,
    table: Table::Slots(Hash::Polynomial, 64),
    cells: CellForm::Scalar,
    ..QQSP
};

const V5_9: Layout = Layout {
    stamps: "5.9.4"..="5.9.5",
    names_location: true,
    masks_panes: true,
    image_comes_first: false,
    numbers_actions: false,
    has_object_groups: true,
    table: Table::Lists(512),
    cells: CellForm::Typed,
};

impl Layout {
    pub fn of(dialect: Dialect) -> &'static Self {
        match dialect {
            Dialect::V5_7 => &V5_7,
            Dialect::Qqsp => &QQSP,
            Dialect::V5_8 => &V5_8,
            _ => &V5_9,
        }
    }

    /// Qqsp stamps its saves as 5.7 does, so they are read as 5.7's.
    pub fn stamped(version: &str) -> Option<&'static Self> {
        Dialect::ALL.iter().map(|&dialect| Self::of(dialect)).find(|layout| layout.stamps.contains(&version))
    }
}

/// Whether the dialect's saves have the name of their location.
pub(crate) fn names_location(dialect: Dialect) -> bool {
    Layout::of(dialect).names_location
}
