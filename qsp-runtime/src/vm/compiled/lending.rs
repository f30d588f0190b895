//! Lending an array to a loop, which then finds its cells in the processor's registers and not behind two pointers.

use std::hint::cold_path;
use std::marker::PhantomData;
use std::mem;

use qsp_front::Var;

use crate::value::{Cell, Queue};
use crate::vm::{Flow, Vm};

/// An array's cells after the first, as numbers of type `N`. The first stays in the slot.
pub struct Lent<N> {
    var: Var,
    cells: Queue,
    number: PhantomData<N>,
}

impl Vm {
    /// Meanwhile nothing but [`Lent`] may reach the array's later cells, or its size.
    #[inline(always)]
    pub fn lending<N>(&mut self, var: Var, run: impl FnOnce(&mut Self, &mut Lent<N>) -> Flow) -> Flow {
        let mut lent = Lent { var, cells: self.variables.lend(var), number: PhantomData };
        let outcome = run(self, &mut lent);
        self.variables.take_back(var, lent.cells);
        outcome
    }
}

impl<N: From<i32> + Into<i32>> Lent<N> {
    #[inline(always)]
    pub fn size(&self, vm: &Vm) -> N {
        N::from(vm.hot_size(self.var) + self.cells.len() as i32)
    }

    #[inline(always)]
    pub fn get(&self, vm: &Vm, position: impl Into<i32>) -> N {
        let position = position.into();
        N::from(match self.cells.get(position.cast_unsigned().wrapping_sub(1)) {
            Some(cell) => cell.num(),
            None => {
                cold_path();
                if position == 0 { vm.num(self.var) } else { 0 }
            }
        })
    }

    #[inline(always)]
    pub fn set(&mut self, vm: &mut Vm, position: impl Into<i32>, number: impl Into<i32>) -> Flow {
        let (position, number) = (position.into(), number.into());
        match self.cells.get_mut(position.cast_unsigned().wrapping_sub(1)) {
            Some(Cell::Num(old) | Cell::Both(old, _)) => *old = number,
            Some(gap @ Cell::Gap(_)) => *gap = Cell::Num(number),
            _ => return self.push_or_retype(vm, position, number),
        }
        Ok(())
    }

    #[inline(always)]
    fn push_or_retype(&mut self, vm: &mut Vm, position: i32, number: i32) -> Flow {
        if self.cells.can_append_at(position.cast_unsigned().wrapping_sub(1))
            && (position as usize) < vm.limits.array_length
        {
            self.cells.push(Cell::Num(number));
            return Ok(());
        }
        cold_path();
        // The cells move by value, since taking their address would keep them out of registers.
        vm.variables.take_back(self.var, mem::take(&mut self.cells));
        let outcome = vm.set_num_at(self.var, number, position);
        self.cells = vm.variables.lend(self.var);
        outcome
    }

    #[inline(always)]
    pub fn add(&mut self, vm: &mut Vm, position: impl Into<i32>, number: impl Into<i32>) -> Flow {
        let position = position.into();
        self.set(vm, position, self.get(vm, position).into().wrapping_add(number.into()))
    }
}
