//! Variables and their scopes, by shallow binding.
//!
//! A variable's slot always holds the array that code sees now, so a read never searches. `local x` moves the slot's
//! array onto the trail, and the end of the scope moves it back. Locals are thereby dynamic: callees see them too.

use std::mem;

use qsp_front::{Names, Var};

use super::{Flow, Vm};
use crate::value::{Array, Queue, Rest};

#[derive(Default)]
pub(crate) struct Variables {
    slots: Vec<Array>,
    trail: Vec<Shadowed>,
    /// For each slot, the length of the trail just after its innermost `local`.
    declared_at: Vec<u32>,
    /// Where the innermost scope starts on the trail.
    scope_start: usize,
    /// The entries below this are set aside while a handler runs. They then hold the locals, and the slots the globals.
    floor: usize,
    /// Buffers of arrays that went out of scope, for later `args` and locals.
    #[expect(clippy::vec_box, reason = "the box itself is what is reused")]
    spare: Vec<Box<Rest>>,
    /// The bytes of the cells that running loops have borrowed.
    lent_bytes: usize,
}

struct Shadowed {
    /// None once a bare `killvar` has ended the binding. The entry stays, so that open scopes keep their places.
    var: Option<Var>,
    array: Array,
    declared_at: u32,
}

/// An open scope: where the one around it starts, and where it starts itself.
#[derive(Clone, Copy)]
#[must_use]
pub struct Scope {
    outer_start: u32,
    start: u32,
}

impl Variables {
    pub fn new(slots: usize) -> Self {
        let mut variables = Self::default();
        variables.grow(slots);
        variables
    }

    pub fn grow(&mut self, slots: usize) {
        self.slots.resize_with(slots, Array::default);
        self.declared_at.resize(slots, 0);
    }

    pub fn iter(&self) -> impl Iterator<Item = (Var, &Array)> {
        (0..).map(Var).zip(&self.slots)
    }

    pub fn memory(&self) -> usize {
        let arrays = self.slots.iter().chain(self.trail.iter().map(|entry| &entry.array));
        arrays.map(Array::memory).sum::<usize>() + self.lent_bytes
    }

    /// Takes out an array's cells after the first.
    #[inline]
    pub fn lend(&mut self, var: Var) -> Queue {
        let cells = self[var].later_cells().map(mem::take).unwrap_or_default();
        self.lent_bytes += cells.memory();
        cells
    }

    #[inline]
    pub fn take_back(&mut self, var: Var, cells: Queue) {
        self.lent_bytes -= cells.memory();
        if let Some(home) = self[var].later_cells() {
            *home = cells;
        }
    }

    /// An empty array that is likely to have room for some cells.
    #[inline]
    pub fn spare_array(&mut self) -> Array {
        let mut array = Array::default();
        array.furnish(|| self.spare.pop());
        array
    }

    /// Arguments, which have no keys, in spare buffers.
    pub fn copy_of(&mut self, args: &Array) -> Array {
        let mut copy = if args.len() > 1 { self.spare_array() } else { Array::default() };
        args.cells().for_each(|cell| copy.push(cell.clone()));
        copy
    }

    /// An array that is about to get a second cell or a key.
    #[inline]
    pub fn growing(&mut self, var: Var) -> &mut Array {
        let array = &mut self.slots[var.0 as usize];
        array.furnish(|| self.spare.pop());
        array
    }

    /// Puts an array back in its slot, in place of one that goes out of scope.
    #[inline(always)]
    pub fn restore(&mut self, var: Var, outer: &mut Array) {
        if let Some(rest) = self[var].restore(outer) {
            self.keep_spare(rest);
        }
    }

    #[inline(never)]
    fn keep_spare(&mut self, mut rest: Box<Rest>) {
        if rest.is_small() && self.spare.len() < 64 {
            rest.clear();
            self.spare.push(rest);
        }
    }

    #[inline]
    pub fn open(&mut self) -> Scope {
        let start = self.trail.len();
        Scope { outer_start: mem::replace(&mut self.scope_start, start) as u32, start: start as u32 }
    }

    /// Also closes any scopes inside it.
    #[inline]
    pub fn close(&mut self, scope: Scope) {
        self.unwind_to(scope.start as usize);
        self.scope_start = scope.outer_start as usize;
    }

    /// The slot has been given a local, and this is the array that it had.
    #[inline(always)]
    pub fn shadow(&mut self, var: Var, array: Array) {
        let declared_at = mem::replace(&mut self.declared_at[var.0 as usize], self.trail.len() as u32 + 1);
        self.trail.push(Shadowed { var: Some(var), array, declared_at });
    }

    #[inline(always)]
    pub fn bind(&mut self, var: Var) {
        let array = mem::take(&mut self[var]);
        self.shadow(var, array);
    }

    #[inline(never)]
    fn unwind_to(&mut self, length: usize) {
        while self.trail.len() > length
            && let Some(Shadowed { var, array, declared_at }) = self.trail.last_mut()
        {
            let spare = var.and_then(|var| {
                self.declared_at[var.0 as usize] = *declared_at;
                self.slots[var.0 as usize].restore(array)
            });
            // What is left of the entry owns nothing.
            mem::forget(self.trail.pop());
            spare.into_iter().for_each(|rest| self.keep_spare(rest));
        }
    }

    /// Ends every scope, for code that will not be returned to.
    pub fn drop_locals(&mut self) {
        self.unwind_to(self.floor);
        self.trail.drain(..).filter_map(|entry| entry.var).for_each(|var| self.declared_at[var.0 as usize] = 0);
        (self.scope_start, self.floor) = (0, 0);
    }

    /// What a handler would see.
    pub fn global(&self, var: Var) -> &Array {
        let outermost = self.trail[self.floor..].iter().find(|entry| entry.var == Some(var));
        outermost.map_or(&self[var], |entry| &entry.array)
    }

    fn swap_with_slots(&mut self, entries: impl Iterator<Item = usize>) {
        for index in entries {
            if let Shadowed { var: Some(var), array, .. } = &mut self.trail[index] {
                mem::swap(&mut self.slots[var.0 as usize], array);
            }
        }
    }
}

impl std::ops::Index<Var> for Variables {
    type Output = Array;

    #[inline]
    fn index(&self, var: Var) -> &Array {
        self.slots.get(var.0 as usize).unwrap_or_else(|| no_such_slot())
    }
}

impl std::ops::IndexMut<Var> for Variables {
    #[inline]
    fn index_mut(&mut self, var: Var) -> &mut Array {
        self.slots.get_mut(var.0 as usize).unwrap_or_else(|| no_such_slot())
    }
}

/// There is a test for this at every use of a variable, so WebAssembly traps, which takes one instruction.
#[cfg_attr(target_family = "wasm", inline(always))]
#[cfg_attr(not(target_family = "wasm"), cold)]
fn no_such_slot() -> ! {
    #[cfg(target_arch = "wasm32")]
    std::arch::wasm32::unreachable();
    #[cfg(not(target_arch = "wasm32"))]
    unreachable!("every name has a slot");
}

impl Vm {
    #[inline]
    pub fn open_scope(&mut self) -> Scope {
        self.variables.open()
    }

    #[inline(never)]
    pub fn close_scope(&mut self, scope: Scope) {
        self.variables.close(scope);
    }

    #[inline(never)]
    pub fn local(&mut self, var: Var) {
        let variables = &mut self.variables;
        if variables.declared_at[var.0 as usize] as usize <= variables.scope_start {
            variables.bind(var);
        }
    }

    /// A bare `killvar`. Locals that are set aside for a handler survive it.
    pub fn kill_variables(&mut self) {
        let Variables { slots, trail, floor, declared_at, .. } = &mut self.variables;
        slots.iter_mut().filter(|array| array.is_used()).for_each(|array| *array = Array::default());
        for entry in trail[*floor..].iter_mut().rev() {
            entry.array = Array::default();
            if let Some(var) = entry.var.take() {
                declared_at[var.0 as usize] = entry.declared_at;
            }
        }
    }

    /// Runs `work` where only the global variables are seen.
    pub(crate) fn without_locals<T>(&mut self, work: impl FnOnce(&mut Self) -> Flow<T>) -> Flow<T> {
        let variables = &mut self.variables;
        let (floor, top) = (variables.floor, variables.trail.len());
        variables.swap_with_slots((floor..top).rev());
        variables.floor = top;
        let result = work(self)?;
        self.variables.floor = floor;
        self.variables.swap_with_slots(floor..top);
        Ok(result)
    }

    /// Runs work that may add names, and gives them slots.
    pub(crate) fn adding_names<T>(&mut self, work: impl FnOnce(&mut Names) -> T) -> T {
        let before = self.names.memory();
        let result = work(&mut self.names);
        self.charge(2 * (self.names.memory() - before));
        self.variables.grow(self.names.variables.slots());
        result
    }
}
