//! A vector whose first item can be removed in constant time, since games use arrays as queues.
//!
//! Unlike a `VecDeque` it never wraps around, so reading an item is one addition and one comparison.

use std::mem;

use super::Cell;

#[derive(Clone, Debug, Default)]
pub(crate) struct Queue {
    cells: Vec<Cell>,
    /// How many cells at the front have been removed.
    start: usize,
}

impl Queue {
    #[inline]
    pub fn len(&self) -> usize {
        self.cells.len() - self.start
    }

    /// How long it can grow without allocating.
    #[inline]
    pub fn capacity(&self) -> usize {
        self.cells.capacity() - self.start
    }

    #[inline]
    pub fn memory(&self) -> usize {
        self.cells.capacity() * size_of::<Cell>()
    }

    #[inline]
    pub fn as_slice(&self) -> &[Cell] {
        &self.cells[self.start..]
    }

    /// In 64 bits the sum cannot overflow, and so needs no test.
    #[inline(always)]
    fn index(&self, position: u32) -> usize {
        if usize::BITS < 64 {
            self.start.saturating_add(position as usize)
        } else {
            self.start.wrapping_add(position as usize)
        }
    }

    #[inline]
    pub fn get(&self, position: u32) -> Option<&Cell> {
        self.cells.get(self.index(position))
    }

    #[inline]
    pub fn get_mut(&mut self, position: u32) -> Option<&mut Cell> {
        let index = self.index(position);
        self.cells.get_mut(index)
    }

    #[inline(always)]
    pub fn push(&mut self, cell: Cell) {
        self.cells.push(cell);
    }

    /// Whether this is the position just after the last cell, and adding it would not allocate.
    #[inline]
    pub fn can_append_at(&self, position: u32) -> bool {
        self.len() > 0 && position as usize == self.len() && self.cells.len() != self.cells.capacity()
    }

    /// Adds gaps up to a greater length.
    #[inline]
    pub fn pad_to(&mut self, length: usize) {
        if length == self.len() + 1 {
            self.cells.push(Cell::GAP);
        } else {
            self.cells.resize_with(self.start + length, || Cell::GAP);
        }
    }

    /// The position exists.
    pub fn remove(&mut self, position: usize) {
        if position > 0 {
            _ = self.cells.remove(self.start + position)
        } else {
            self.pop_front_into(&mut Cell::default())
        }
    }

    /// It is not empty.
    #[inline(always)]
    pub fn pop_front_into(&mut self, place: &mut Cell) {
        if self.start > self.len() + 8 {
            self.close_up();
        }
        let next = mem::replace(&mut self.cells[self.start], Cell::GAP);
        self.start += 1;
        *place = next;
    }

    #[cold]
    fn close_up(&mut self) {
        self.cells.drain(..mem::take(&mut self.start));
    }

    #[inline]
    pub fn clear(&mut self) {
        self.cells.clear();
        self.start = 0;
    }
}

impl FromIterator<Cell> for Queue {
    fn from_iter<I: IntoIterator<Item = Cell>>(cells: I) -> Self {
        Self { cells: cells.into_iter().collect(), start: 0 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_use_as_a_queue_keeps_order_and_does_not_grow() {
        let mut queue: Queue = (0..10).map(Cell::Num).collect();
        for turn in 0..10_000 {
            queue.push(Cell::Num(turn + 10));
            let mut front = Cell::GAP;
            queue.pop_front_into(&mut front);
            assert_eq!(front.num(), turn);
            assert_eq!(queue.get(9).map(Cell::num), Some(turn + 10));
            assert!(queue.get(10).is_none());
        }
        assert!(queue.memory() <= 64 * size_of::<Cell>());
    }
}
