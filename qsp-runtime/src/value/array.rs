//! A variable. Every variable is an array, and one that is never indexed never allocates.

use super::Cell;
use super::keys::{Keys, LiteralKey};
use super::queue::Queue;

/// Three words, since every call and every `local` moves some.
#[derive(Clone, Debug, Default)]
pub(crate) struct Array {
    /// `Absent` exactly when the array is empty.
    pub first: Cell,
    rest: Option<Box<Rest>>,
}

/// The cells after the first, and the keys.
#[derive(Clone, Debug, Default)]
pub(crate) struct Rest {
    cells: Queue,
    keys: Keys,
}

impl Rest {
    #[inline(never)]
    fn new() -> Box<Self> {
        Box::default()
    }

    /// Whether it is small enough to keep for another array.
    #[inline]
    pub fn is_small(&self) -> bool {
        self.cells.capacity() <= 64 && self.keys.capacity() <= 64
    }

    /// The buffers are kept unless they are large or were mostly empty, as most arrays are filled again.
    #[inline(always)]
    pub fn clear(&mut self) {
        if self.cells.capacity() > (4 * self.cells.len()).clamp(64, 1 << 16) {
            self.cells = Queue::default();
        }
        self.cells.clear();
        if !self.keys.is_empty() {
            self.keys.clear();
        }
    }
}

impl Array {
    /// Lets the array grow into spare buffers, which are clear, unless it has its own.
    #[inline]
    pub fn furnish(&mut self, spare: impl FnOnce() -> Option<Box<Rest>>) {
        if self.rest.is_none() {
            self.rest = spare();
        }
    }

    #[inline(always)]
    fn rest_mut(&mut self) -> &mut Rest {
        self.rest.get_or_insert_with(Rest::new)
    }

    /// Whether it differs from a new one.
    #[inline]
    pub fn is_used(&self) -> bool {
        self.rest.is_some() || !matches!(self.first, Cell::Absent(_))
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.rest.as_ref().map_or(0, |rest| rest.cells.len()) + usize::from(!matches!(self.first, Cell::Absent(_)))
    }

    #[inline]
    pub fn get(&self, position: i32) -> &Cell {
        match self.rest.as_ref().and_then(|rest| rest.cells.get(position.cast_unsigned().wrapping_sub(1))) {
            Some(cell) => cell,
            None if position == 0 => &self.first,
            None => &Cell::ABSENT,
        }
    }

    /// Cell 0 is given even if the array is empty, as writing to it is all that it takes to add it.
    #[inline]
    pub fn get_mut(&mut self, position: i32) -> Option<&mut Cell> {
        match self.rest.as_mut().and_then(|rest| rest.cells.get_mut(position.cast_unsigned().wrapping_sub(1))) {
            None if position == 0 => Some(&mut self.first),
            later => later,
        }
    }

    /// The cells after the first, if it has ever had any.
    #[inline]
    pub fn later_cells(&mut self) -> Option<&mut Queue> {
        self.rest.as_mut().map(|rest| &mut rest.cells)
    }

    /// All the cells, in runs that lie together in memory.
    #[inline]
    fn runs(&self) -> [&[Cell]; 2] {
        let rest = self.rest.as_ref().map(|rest| rest.cells.as_slice()).unwrap_or_default();
        [if matches!(self.first, Cell::Absent(_)) { &[] } else { std::slice::from_ref(&self.first) }, rest]
    }

    #[inline]
    pub fn cells(&self) -> impl Iterator<Item = &Cell> {
        self.runs().into_iter().flatten()
    }

    /// The first position from `start` on whose cell passes the test.
    #[inline]
    pub fn search(&self, start: usize, mut test: impl FnMut(&Cell) -> bool) -> Option<usize> {
        let mut position = 0;
        for run in self.runs() {
            let skipped = start.saturating_sub(position);
            if let Some(at) = run.get(skipped..).unwrap_or_default().iter().position(&mut test) {
                return Some(position + skipped + at);
            }
            position += run.len();
        }
        None
    }

    #[inline(always)]
    pub fn push(&mut self, cell: Cell) {
        match self.first {
            Cell::Absent(_) => self.first = cell,
            _ => self.rest_mut().cells.push(cell),
        }
    }

    /// The later cells, if one more can be pushed to them without allocating, and they are shorter than this.
    #[inline(always)]
    pub fn cells_with_room(&mut self, most: usize) -> Option<&mut Queue> {
        let cells = &mut self.rest.as_mut()?.cells;
        (cells.len() < cells.capacity().min(most) && !matches!(self.first, Cell::Absent(_))).then_some(cells)
    }

    /// Gives back the buffers of the array that was here.
    #[inline(always)]
    pub fn restore(&mut self, outer: &mut Self) -> Option<Box<Rest>> {
        // Dropped where it lies: a copy would have to wait for the writes that have just made it.
        self.first = Cell::ABSENT;
        std::mem::swap(&mut self.first, &mut outer.first);
        std::mem::replace(&mut self.rest, outer.rest.take())
    }

    /// Adds gaps until the position, which is past the end and not 0, exists.
    #[inline]
    pub fn extend_to(&mut self, position: usize) {
        if matches!(self.first, Cell::Absent(_)) {
            self.first = Cell::GAP;
        }
        self.rest_mut().cells.pad_to(position);
    }

    /// Whether the position can be added without allocating.
    #[inline]
    pub fn has_room_for(&self, position: usize) -> bool {
        self.rest.as_ref().is_some_and(|rest| position <= rest.cells.capacity())
    }

    pub fn clear(&mut self) {
        self.first = Cell::ABSENT;
        self.rest.iter_mut().for_each(|rest| rest.clear());
    }

    #[inline(always)]
    pub fn remove(&mut self, position: usize) {
        match self.rest.as_deref_mut() {
            Some(Rest { cells, keys }) if position == 0 && cells.len() > 0 && keys.is_empty() => {
                cells.pop_front_into(&mut self.first);
            }
            _ => self.remove_anywhere(position),
        }
    }

    #[inline(never)]
    fn remove_anywhere(&mut self, position: usize) {
        if position >= self.len() {
            return;
        }
        match (position, self.rest.as_mut().map(|rest| &mut rest.cells).filter(|cells| cells.len() > 0)) {
            (0, Some(cells)) => cells.pop_front_into(&mut self.first),
            (_, Some(cells)) => cells.remove(position - 1),
            (_, None) => self.first = Cell::ABSENT,
        }
        let removed = position as u32;
        self.remap_keys(|at| (at != removed).then(|| at - u32::from(at > removed)));
    }

    /// A copy of some cells, with their keys.
    pub fn slice(&self, start: usize, count: usize) -> Self {
        let length = count.min(self.len().saturating_sub(start));
        if length == 0 {
            return Self::default();
        }
        let rest = |rest: &Rest| Rest {
            cells: rest.cells.as_slice()[start..start + length - 1].iter().cloned().collect(),
            keys: rest.keys.clone(),
        };
        let needed = self.rest.as_deref().filter(|rest| length > 1 || !rest.keys.is_empty());
        let mut copy = Self { first: self.get(start as i32).clone(), rest: needed.map(rest).map(Box::new) };
        copy.remap_keys(|at| at.checked_sub(start as u32).filter(|&at| (at as usize) < length));
        copy
    }

    /// The cells at these positions, which are all of them in some order, with their keys.
    pub fn reorder(&mut self, order: &[u32]) {
        let mut moved_to = vec![0; order.len()];
        (0..).zip(order).for_each(|(to, &from)| moved_to[from as usize] = to);
        let mut cells = order.iter().map(|&from| self.get(from as i32).clone());
        let (first, cells) = (cells.next().unwrap_or_default(), cells.collect());
        (self.first, self.rest_mut().cells) = (first, cells);
        self.remap_keys(|at| moved_to.get(at as usize).copied());
    }

    #[inline]
    fn remap_keys(&mut self, moved: impl Fn(u32) -> Option<u32>) {
        if let Some(rest) = self.rest.as_mut().filter(|rest| !rest.keys.is_empty()) {
            rest.keys.remap(moved);
        }
    }

    #[inline(always)]
    pub fn position_of(&self, key: &[u64]) -> Option<i32> {
        self.rest.as_ref()?.keys.get(key).map(u32::cast_signed)
    }

    #[inline(always)]
    pub fn position_of_literal(&self, key: &LiteralKey) -> Option<i32> {
        let keys = &self.rest.as_ref()?.keys;
        keys.at_hint(key).or_else(|| keys.search(key)).map(u32::cast_signed)
    }

    #[inline(always)]
    pub fn cell_under(&self, key: &LiteralKey) -> &Cell {
        let Some(rest) = &self.rest else { return &Cell::ABSENT };
        rest.keys.at_hint(key).map_or_else(|| self.search_cell_under(key), |position| self.get(position.cast_signed()))
    }

    #[inline(never)]
    fn search_cell_under(&self, key: &LiteralKey) -> &Cell {
        self.get(self.rest.as_ref().and_then(|rest| rest.keys.search(key)).map_or(-1, u32::cast_signed))
    }

    /// The key is not there yet. Gives the bytes that it takes.
    #[inline]
    pub fn add_key(&mut self, key: &[u64], position: usize) -> usize {
        let keys = &mut self.rest_mut().keys;
        let before = keys.memory();
        keys.insert(key, position as u32);
        keys.memory().saturating_sub(before)
    }

    /// The reference loses a tuple key on loading and makes it again for a new cell, so of two the later is the live one.
    pub fn restore_key(&mut self, key: &[u64], position: usize) {
        let keys = &mut self.rest_mut().keys;
        match keys.get_mut(key) {
            Some(known) => *known = (position as u32).max(*known),
            None => keys.insert(key, position as u32),
        }
    }

    pub fn reserve_keys(&mut self, count: usize) {
        if count > 0 {
            self.rest_mut().keys.reserve(count);
        }
    }

    pub fn all_keys(&self) -> impl Iterator<Item = (&[u64], usize)> {
        self.rest.iter().flat_map(|rest| rest.keys.iter()).map(|(key, position)| (key, position as usize))
    }

    /// Without those that have no cell, which an assignment that failed leaves behind.
    pub fn keys(&self) -> impl Iterator<Item = (&[u64], usize)> {
        self.all_keys().filter(|&(_, position)| position < self.len())
    }

    /// Whether it has neither cells nor keys.
    pub fn is_blank(&self) -> bool {
        self.len() == 0 && self.rest.as_ref().is_none_or(|rest| rest.keys.is_empty())
    }

    /// The bytes that the cells would take if they shared nothing.
    pub fn unshared_size(&self) -> u64 {
        self.cells().map(|cell| cell.value().unshared_size()).sum()
    }

    /// The array's own bytes, without those of its strings and tuples.
    pub fn memory(&self) -> usize {
        let rest = |rest: &Rest| size_of::<Rest>() + rest.cells.memory() + rest.keys.memory();
        size_of::<Self>() + self.rest.as_deref().map_or(0, rest)
    }
}

impl FromIterator<Cell> for Array {
    fn from_iter<I: IntoIterator<Item = Cell>>(cells: I) -> Self {
        let mut cells = cells.into_iter();
        let (first, cells): (_, Queue) = (cells.next().unwrap_or_default(), cells.collect());
        Self { first, rest: (cells.len() > 0).then(|| Box::new(Rest { cells, keys: Keys::default() })) }
    }
}

#[cfg(test)]
impl PartialEq for Array {
    fn eq(&self, other: &Self) -> bool {
        let keys =
            |array: &Self| std::collections::BTreeMap::from_iter(array.all_keys().map(|(key, at)| (key.to_vec(), at)));
        self.cells().eq(other.cells()) && keys(self) == keys(other)
    }
}
