//! Lending an array to a loop, which then finds its cells in the processor's registers and not behind two pointers.

use std::hint::cold_path;
use std::mem;

use qsp_front::Var;

use super::{Flow, Vm};
use crate::value::{Cell, Queue};

/// An array's cells after the first. The first stays in the slot.
pub struct Lent {
    var: Var,
    cells: Queue,
}

impl Vm {
    /// Meanwhile nothing but [`Lent`] may reach the array's later cells, or its size.
    #[inline(always)]
    pub fn lending(&mut self, var: Var, run: impl FnOnce(&mut Self, &mut Lent) -> Flow) -> Flow {
        let mut lent = Lent { var, cells: self.variables.lend(var) };
        let outcome = run(self, &mut lent);
        self.variables.take_back(var, lent.cells);
        outcome
    }

    #[inline(always)]
    pub fn lent_size(&self, lent: &Lent) -> i32 {
        self.hot_size(lent.var) + lent.cells.len() as i32
    }

    #[inline(always)]
    pub fn lent_num(&self, position: i32, lent: &Lent) -> i32 {
        match lent.cells.get(position.cast_unsigned().wrapping_sub(1)) {
            Some(cell) => cell.num(),
            None => {
                cold_path();
                if position == 0 { self.num(lent.var) } else { 0 }
            }
        }
    }

    #[inline(always)]
    pub fn set_lent_num(&mut self, number: i32, position: i32, lent: &mut Lent) -> Flow {
        match lent.cells.get_mut(position.cast_unsigned().wrapping_sub(1)) {
            Some(Cell::Num(old) | Cell::Both(old, _)) => *old = number,
            Some(gap @ Cell::Gap(_)) => *gap = Cell::Num(number),
            _ => return self.add_or_retype_lent(number, position, lent),
        }
        Ok(())
    }

    #[inline(always)]
    fn add_or_retype_lent(&mut self, number: i32, position: i32, lent: &mut Lent) -> Flow {
        if lent.cells.can_append_at(position.cast_unsigned().wrapping_sub(1))
            && (position as usize) < self.limits.array_length
        {
            lent.cells.push(Cell::Num(number));
            return Ok(());
        }
        cold_path();
        // The cells move by value, since taking their address would keep them out of registers.
        self.variables.take_back(lent.var, mem::take(&mut lent.cells));
        let outcome = self.set_num_at(lent.var, number, position);
        lent.cells = self.variables.lend(lent.var);
        outcome
    }

    #[inline(always)]
    pub fn add_lent_num(&mut self, number: i32, position: i32, lent: &mut Lent) -> Flow {
        self.set_lent_num(self.lent_num(position, lent).wrapping_add(number), position, lent)
    }
}
