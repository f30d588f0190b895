//! A variable. Every variable is an array, and one that is never indexed never allocates.

use std::mem;

use qsp_front::Dialect;
use qsp_front::ir::Type;

use super::keys::Keys;
use super::{Text, Tuple, Val};

/// The variants that hold a number are neighbours, and so are those that hold a string, so that 5.9 pays nothing for
/// the one that only 5.7 uses.
#[derive(Clone, Debug, Default)]
pub(crate) enum Cell {
    Num(i32),
    /// 5.7 keeps a number and a string side by side.
    Both(i32, Text),
    Text(Text),
    Tuple(Tuple),
    /// A cell that exists, and was never assigned.
    Gap,
    /// What is found outside the array.
    #[default]
    Absent,
}

impl Cell {
    #[inline]
    pub fn num(&self) -> i32 {
        if let Self::Num(number) | Self::Both(number, _) = self { *number } else { 0 }
    }

    #[inline]
    pub fn text(&self) -> &Text {
        if let Self::Text(text) | Self::Both(_, text) = self { text } else { Text::EMPTY_REF }
    }

    #[inline]
    pub fn tuple(&self) -> &Tuple {
        if let Self::Tuple(tuple) = self { tuple } else { Tuple::EMPTY_REF }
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
            Self::Text(text) | Self::Both(_, text) => Val::Text(text.clone()),
            Self::Tuple(tuple) => Val::Tuple(tuple.clone()),
            Self::Gap | Self::Absent => Val::Nothing,
        }
    }

    #[inline]
    pub fn set_num(&mut self, number: i32, dialect: Dialect) {
        match self {
            Self::Num(half) | Self::Both(half, _) => *half = number,
            Self::Text(text) if dialect == Dialect::V5_7 => *self = Self::Both(number, mem::take(text)),
            _ => *self = Self::Num(number),
        }
    }

    /// The string, made to exist.
    #[inline]
    pub fn text_mut(&mut self, dialect: Dialect) -> &mut Text {
        match *self {
            Self::Text(_) | Self::Both(..) => {}
            Self::Num(number) if dialect == Dialect::V5_7 => *self = Self::Both(number, Text::EMPTY),
            _ => *self = Self::Text(Text::EMPTY),
        }
        let (Self::Text(text) | Self::Both(_, text)) = self else { unreachable!("the cell was just given a string") };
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

impl From<Val> for Cell {
    #[inline]
    fn from(value: Val) -> Self {
        match value {
            Val::Num(number) => Self::Num(number),
            Val::Text(text) => Self::Text(text),
            Val::Tuple(tuple) => Self::Tuple(tuple),
            Val::Nothing => Self::Gap,
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Array {
    /// `Absent` exactly when the array is empty.
    pub first: Cell,
    rest: Vec<Cell>,
    keys: Option<Box<Keys>>,
}

impl Array {
    /// An empty array that grows into a spare buffer.
    #[inline]
    pub fn reusing(buffer: Vec<Cell>) -> Self {
        Self { first: Cell::Absent, rest: buffer, keys: None }
    }

    /// Drops the contents, and gives the buffer if there is one.
    #[inline]
    pub fn into_buffer(mut self) -> Option<Vec<Cell>> {
        self.rest.clear();
        (self.rest.capacity() > 0).then_some(self.rest)
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.rest.len() + usize::from(!matches!(self.first, Cell::Absent))
    }

    #[inline]
    pub fn get(&self, position: i32) -> &Cell {
        match self.rest.get((position as usize).wrapping_sub(1)) {
            Some(cell) => cell,
            None if position == 0 => &self.first,
            None => &Cell::Absent,
        }
    }

    /// Cell 0 is given even if the array is empty, as writing to it is all that it takes to add it.
    #[inline]
    pub fn get_mut(&mut self, position: i32) -> Option<&mut Cell> {
        self.rest.get_mut((position as usize).wrapping_sub(1)).or((position == 0).then_some(&mut self.first))
    }

    pub fn cells(&self) -> impl Iterator<Item = &Cell> {
        [&self.first].into_iter().chain(&self.rest).take(self.len())
    }

    #[inline]
    pub fn push(&mut self, cell: Cell) {
        if matches!(self.first, Cell::Absent) { self.first = cell } else { self.rest.push(cell) }
    }

    /// Adds gaps until the position exists.
    #[inline]
    pub fn extend_to(&mut self, position: usize) {
        if matches!(self.first, Cell::Absent) {
            self.first = Cell::Gap;
        }
        self.rest.resize_with(position.max(self.rest.len()), || Cell::Gap);
    }

    /// Whether the position can be added without allocating.
    #[inline]
    pub fn has_room_for(&self, position: usize) -> bool {
        position <= self.rest.capacity()
    }

    /// Empties the array. A small buffer is kept, as most arrays are filled again.
    pub fn clear(&mut self) {
        (self.first, self.keys) = (Cell::Absent, None);
        self.rest.clear();
        self.rest.shrink_to(256);
    }

    pub fn remove(&mut self, position: usize) {
        match position {
            _ if position >= self.len() => return,
            0 if self.rest.is_empty() => self.first = Cell::Absent,
            0 => self.first = self.rest.remove(0),
            _ => _ = self.rest.remove(position - 1),
        }
        let removed = position as u32;
        self.remap_keys(|at| (at != removed).then(|| at - u32::from(at > removed)));
    }

    /// A copy of some cells, with their keys.
    pub fn slice(&self, start: usize, count: usize) -> Self {
        let mut copy: Self = self.cells().skip(start).take(count).cloned().collect();
        copy.keys.clone_from(&self.keys);
        let length = copy.len() as u32;
        copy.remap_keys(|at| at.checked_sub(start as u32).filter(|&at| at < length));
        copy
    }

    /// The cells at these positions, which are all of them in some order, with their keys.
    pub fn reorder(&mut self, order: &[u32]) {
        let mut moved_to = vec![0; order.len()];
        (0..).zip(order).for_each(|(to, &from)| moved_to[from as usize] = to);
        let cells: Self = order.iter().map(|&from| self.get(from as i32).clone()).collect();
        (self.first, self.rest) = (cells.first, cells.rest);
        self.remap_keys(|at| moved_to.get(at as usize).copied());
    }

    fn remap_keys(&mut self, moved: impl Fn(u32) -> Option<u32>) {
        if let Some(keys) = &mut self.keys {
            keys.remap(moved);
        }
    }

    #[inline]
    pub fn position_of(&self, key: &[u8]) -> Option<i32> {
        self.keys.as_ref()?.get(key).map(u32::cast_signed)
    }

    /// Gives the bytes that the key takes.
    pub fn add_key(&mut self, key: &[u8], position: usize) -> usize {
        self.keys.get_or_insert_default().insert(key, position as u32);
        Keys::cost(key)
    }

    pub fn keys(&self) -> impl Iterator<Item = (&[u8], u32)> {
        self.keys.iter().flat_map(|keys| keys.iter())
    }

    /// The array's own bytes, without those of its strings and tuples.
    pub fn memory(&self) -> usize {
        size_of::<Self>()
            + self.rest.capacity() * size_of::<Cell>()
            + self.keys.as_ref().map_or(0, |keys| keys.memory())
    }
}

impl FromIterator<Cell> for Array {
    fn from_iter<I: IntoIterator<Item = Cell>>(cells: I) -> Self {
        let mut cells = cells.into_iter();
        Self { first: cells.next().unwrap_or_default(), rest: cells.collect(), keys: None }
    }
}
