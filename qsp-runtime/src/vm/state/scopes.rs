//! Variables and their scopes, by shallow binding.
//!
//! A variable's slot always holds the array that code sees now, so a read never searches. `local x` moves the slot's
//! array onto the trail, and the end of the scope moves it back. Locals are thereby dynamic: callees see them too.

use std::mem;
use std::ops::Range;

use qsp_front::{Names, Var};

use crate::value::{Array, Queue, Rest};
use crate::vm::{Flow, Vm};

#[derive(Default)]
pub(crate) struct Variables {
    slots: Vec<Array>,
    trail: Vec<Shadowed>,
    /// For each slot, the length of the trail just after its innermost `local`.
    declared_at: Vec<u32>,
    /// Where the innermost scope starts on the trail.
    scope_start: usize,
    /// The entries below this are out of the running code's sight. They hold the locals, and the slots the globals.
    floor: usize,
    /// Changes whenever locals are dropped or put out of sight, and changes back with the latter.
    epoch: u32,
    /// Buffers of arrays that went out of scope, for later `args` and locals.
    #[expect(clippy::vec_box, reason = "the box itself is what is reused")]
    spare: Vec<Box<Rest>>,
    /// The bytes of the cells that running loops have borrowed.
    lent_bytes: usize,
}

struct Shadowed {
    holder: Holder,
    array: Array,
    declared_at: u32,
}

/// What has taken a variable's slot.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Holder {
    Local(Var),
    /// That of a `for`.
    Counter(Var),
    /// A bare `killvar` has ended the binding. The entry stays, so that open scopes keep their places.
    Nothing,
}

impl Holder {
    #[inline(always)]
    fn var(self) -> Option<Var> {
        if let Self::Local(var) | Self::Counter(var) = self { Some(var) } else { None }
    }
}

/// The locals that there are at some moment, and which of them are in sight.
#[derive(Clone, Copy)]
pub struct Mark {
    length: u32,
    floor: u32,
    epoch: u32,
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
        for position in 0..args.len() as i32 {
            copy.push(args.get(position).clone());
        }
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
        self.trail.push(Shadowed { holder: Holder::Local(var), array, declared_at });
    }

    #[inline(always)]
    pub fn bind(&mut self, var: Var) {
        let array = mem::take(&mut self[var]);
        self.shadow(var, array);
    }

    #[inline(never)]
    fn unwind_to(&mut self, length: usize) {
        while self.trail.len() > length
            && let Some(Shadowed { holder, array, declared_at }) = self.trail.last_mut()
        {
            let spare = holder.var().and_then(|var| {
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
        self.leak_locals();
    }

    /// Ends every scope, and leaves each slot as it is.
    pub fn leak_locals(&mut self) {
        self.trail
            .drain(..)
            .filter_map(|entry| entry.holder.var())
            .for_each(|var| self.declared_at[var.0 as usize] = 0);
        (self.scope_start, self.floor, self.epoch) = (0, 0, self.epoch.wrapping_add(1));
    }

    #[inline(always)]
    pub fn mark(&self) -> Mark {
        Mark { length: self.trail.len() as u32, floor: self.floor as u32, epoch: self.epoch }
    }

    /// Whether a local that was declared at the mark would be the one in its slot now.
    pub fn would_be_innermost(&self, mark: Mark, var: Var) -> bool {
        mark.epoch == self.epoch && self.declared_at[var.0 as usize] <= mark.length
    }

    /// Puts the locals out of sight.
    #[inline]
    pub fn hide(&mut self) {
        let top = self.trail.len();
        self.swap_with_slots((self.floor..top).rev());
        (self.floor, self.epoch) = (top, self.epoch.wrapping_add(1));
    }

    /// Brings back into sight what was in sight at the mark.
    #[inline]
    pub fn reveal(&mut self, mark: Mark) {
        self.swap_with_slots(mark.floor as usize..self.floor);
        (self.floor, self.epoch) = (mark.floor as usize, mark.epoch);
    }

    /// Undoes whatever code that was cut short has done to the scopes since this one was opened, at the mark.
    pub fn return_to(&mut self, mark: Mark, scope: Scope) {
        self.unwind_to(self.floor.max(scope.start as usize));
        self.reveal(mark);
        self.close(scope);
    }

    /// What the variable is where no local is in sight.
    pub fn global(&self, var: Var) -> &Array {
        let outermost = self.trail[self.floor..].iter().find(|entry| entry.holder == Holder::Local(var));
        outermost.map_or(&self[var], |entry| &entry.array)
    }

    pub fn scope_start(&self) -> usize {
        self.scope_start
    }

    /// The locals that were declared at these places of the trail, each with its own array.
    pub fn locals(&self, places: Range<usize>) -> impl Iterator<Item = (Var, &Array)> {
        self.trail.iter().enumerate().take(places.end).skip(places.start).filter_map(|(at, entry)| {
            let Holder::Local(var) = entry.holder else { return None };
            let hider = self.trail[at + 1..].iter().find(|later| later.holder == entry.holder);
            Some((var, if at < self.floor { &entry.array } else { hider.map_or(&self[var], |it| &it.array) }))
        })
    }

    fn swap_with_slots(&mut self, entries: impl Iterator<Item = usize>) {
        for index in entries {
            if let Shadowed { holder: Holder::Local(var), array, .. } = &mut self.trail[index] {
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
    pub fn declare(&mut self, var: Var) {
        let variables = &mut self.variables;
        if variables.declared_at[var.0 as usize] as usize <= variables.scope_start {
            variables.bind(var);
        }
    }

    #[inline(never)]
    pub fn set_aside(&mut self, var: Var) {
        self.variables.bind(var);
        self.variables.trail.last_mut().into_iter().for_each(|entry| entry.holder = Holder::Counter(var));
    }

    /// The end of the call brings them back.
    #[inline(never)]
    pub fn hide_locals(&mut self) {
        self.variables.hide();
    }

    #[inline]
    pub fn sight(&self) -> Mark {
        self.variables.mark()
    }

    #[inline(never)]
    pub fn reveal_locals(&mut self, sight: Mark) {
        self.variables.reveal(sight);
    }

    /// A bare `killvar`. Locals that are out of sight survive it.
    pub fn kill_variables(&mut self) {
        let spares_hidden = self.rules().killvar_spares_hidden;
        let Variables { slots, trail, floor, declared_at, .. } = &mut self.variables;
        slots.iter_mut().filter(|array| array.is_used()).for_each(|array| *array = Array::default());
        if spares_hidden {
            return;
        }
        for entry in trail[*floor..].iter_mut().rev() {
            entry.array = Array::default();
            if let Some(var) = mem::replace(&mut entry.holder, Holder::Nothing).var() {
                declared_at[var.0 as usize] = entry.declared_at;
            }
        }
    }

    /// Runs `work` where only the global variables are seen.
    pub(crate) fn without_locals<T>(&mut self, work: impl FnOnce(&mut Self) -> Flow<T>) -> Flow<T> {
        let mark = self.variables.mark();
        self.variables.hide();
        let result = work(self)?;
        self.variables.reveal(mark);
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
