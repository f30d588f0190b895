//! Where an error leaves locals or frames behind, what generated code keeps in Rust variables is given slots on the way out.

use std::mem;

use qsp_front::Var;
use qsp_front::language::dialect::rules::Frames;

use crate::value::Val;
use crate::vm::run::frames::Arguments;
use crate::vm::state::scopes::Mark;
use crate::vm::{Flow, Operand, Vm};

/// What is known of such a local, besides its value.
#[derive(Clone, Copy)]
pub struct LiveRange {
    /// None until its `local` has run.
    declared: Option<Mark>,
    pub is_assigned: bool,
}

impl LiveRange {
    pub const UNDECLARED: Self = Self { declared: None, is_assigned: false };
}

impl Vm {
    /// For a local that is declared now, or a call that begins.
    #[inline(always)]
    pub fn new_live_range(&self) -> LiveRange {
        LiveRange { declared: Some(self.variables.mark()), is_assigned: false }
    }

    /// For a plain function's `result`. That of a forwarded call is in its slot.
    #[inline(always)]
    pub fn result_live_range(&self) -> LiveRange {
        if self.is_forwarded() { LiveRange::UNDECLARED } else { self.new_live_range() }
    }

    /// Lets generated code see a stop before it passes it on.
    #[inline(always)]
    pub fn attempt<T>(&mut self, run: impl FnOnce(&mut Self) -> Flow<T>) -> Flow<T> {
        run(self)
    }

    #[inline(always)]
    pub fn leak_local(&mut self, range: LiveRange, var: Var, value: &(impl Clone + Into<Val>)) {
        self.leak_value(range, var, value.clone().into());
    }

    #[cold]
    #[inline(never)]
    fn leak_value(&mut self, range: LiveRange, var: Var, value: Val) {
        if self.take_slot(range, var) && range.is_assigned && !matches!(value, Val::Nothing) {
            self.variables[var].first = value.into();
        }
    }

    #[cold]
    #[inline(never)]
    pub fn leak_frame(&mut self, range: LiveRange, args: &[Operand<'_>]) {
        self.leak_args(range, args);
        self.take_slot(range, Var::RESULT);
    }

    #[cold]
    #[inline(never)]
    pub fn leak_args(&mut self, range: LiveRange, args: &[Operand<'_>]) {
        if self.take_slot(range, Var::ARGS) {
            self.variables[Var::ARGS] = args.into_array(self);
        }
    }

    /// Empties it. False if the local is gone or out of sight, or another of its name is further in.
    fn take_slot(&mut self, range: LiveRange, var: Var) -> bool {
        let Some(mark) = range.declared else { return false };
        let is_innermost = match (self.rules().frames, var) {
            (Frames::Global, Var::ARGS) => !mem::replace(&mut self.restored_globals.args, true),
            (Frames::Global, Var::RESULT) => !mem::replace(&mut self.restored_globals.result, true),
            _ if self.variables.would_be_innermost(mark, var) => {
                self.variables.bind(var);
                true
            }
            _ => false,
        };
        if is_innermost {
            self.variables[var].clear();
        }
        is_innermost
    }
}
