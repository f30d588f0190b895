//! One cell of an array.

use std::mem;

use qsp_front::Dialect;
use qsp_front::ir::Type;
use qsp_front::language::dialect::rules::Cells;

use super::{Text, Tuple, Val};

/// Every variant starts with the number that the cell reads as, so that reading it takes no branch. Those that hold a
/// number are neighbours, and so are those that hold a string, so that `Both` costs nothing where it is not used.
#[derive(Clone, Debug, PartialEq)]
#[repr(u32)]
pub(crate) enum Cell {
    Num(i32),
    /// For a dialect whose cells have two halves.
    Both(i32, Text),
    Text(Zero, Text),
    Tuple(Zero, Tuple),
    /// A cell that exists, and was never assigned.
    Gap(Zero),
    /// What is found outside the array.
    Absent(Zero),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Zero(i32);

impl Cell {
    pub const GAP: Self = Self::Gap(Zero(0));
    pub const ABSENT: Self = Self::Absent(Zero(0));

    #[inline(always)]
    pub fn num(&self) -> i32 {
        let (Self::Num(number)
        | Self::Both(number, _)
        | Self::Text(Zero(number), _)
        | Self::Tuple(Zero(number), _)
        | Self::Gap(Zero(number))
        | Self::Absent(Zero(number))) = *self;
        number
    }

    #[inline]
    pub fn text(&self) -> &Text {
        if let Self::Text(_, text) | Self::Both(_, text) = self { text } else { Text::EMPTY_REF }
    }

    #[inline]
    pub fn tuple(&self) -> &Tuple {
        if let Self::Tuple(_, tuple) = self { tuple } else { Tuple::EMPTY_REF }
    }

    /// What a read with this prefix gives.
    pub fn read(&self, ty: Type) -> Val {
        match ty {
            Type::Text => self.text().clone().into(),
            Type::Tuple => self.tuple().clone().into(),
            _ => self.num().into(),
        }
    }

    /// The cell's own value. Of two halves, the string wins.
    #[inline]
    pub fn value(&self) -> Val {
        match self {
            Self::Num(number) => Val::Num(*number),
            Self::Text(_, text) | Self::Both(_, text) => Val::Text(text.clone()),
            Self::Tuple(_, tuple) => Val::Tuple(tuple.clone()),
            Self::Gap(_) | Self::Absent(_) => Val::Nothing,
        }
    }

    #[inline]
    pub fn set_num(&mut self, number: i32, dialect: Dialect) {
        match self {
            Self::Num(half) | Self::Both(half, _) => *half = number,
            Self::Text(_, text) if dialect.rules().cell == Cells::TwoHalves => {
                *self = Self::Both(number, mem::take(text))
            }
            _ => *self = Self::Num(number),
        }
    }

    /// The string, made to exist.
    #[inline]
    pub fn text_mut(&mut self, dialect: Dialect) -> &mut Text {
        match *self {
            Self::Text(..) | Self::Both(..) => {}
            Self::Num(number) if dialect.rules().cell == Cells::TwoHalves => *self = Self::Both(number, Text::EMPTY),
            _ => *self = Text::EMPTY.into(),
        }
        let (Self::Text(_, text) | Self::Both(_, text)) = self else {
            unreachable!("the cell was just given a string")
        };
        text
    }

    pub fn set(&mut self, value: Val, dialect: Dialect) {
        match value {
            Val::Num(number) => self.set_num(number, dialect),
            Val::Text(text) => *self.text_mut(dialect) = text,
            value => *self = value.into(),
        }
    }
}

impl Default for Cell {
    #[inline]
    fn default() -> Self {
        Self::ABSENT
    }
}

impl From<Text> for Cell {
    #[inline]
    fn from(text: Text) -> Self {
        Self::Text(Zero(0), text)
    }
}

impl From<Tuple> for Cell {
    #[inline]
    fn from(tuple: Tuple) -> Self {
        Self::Tuple(Zero(0), tuple)
    }
}

impl From<Val> for Cell {
    #[inline]
    fn from(value: Val) -> Self {
        match value {
            Val::Num(number) => Self::Num(number),
            Val::Text(text) => text.into(),
            Val::Tuple(tuple) => tuple.into(),
            Val::Nothing => Self::GAP,
        }
    }
}
