//! The `args` and `result` that a callee has of its own.

use std::mem;

use qsp_front::Var;
use qsp_front::ir::CallKind;
use qsp_front::language::dialect::rules::{Frames, Local};

use crate::value::{Array, Cell, Text, Val};
use crate::vm::state::scopes::Scope;
use crate::vm::{Flow, Operand, Vm};

/// Where `args` and `result` are globals: which of them a stop has settled on its way out, as those of the innermost call.
#[derive(Default)]
pub(crate) struct RestoredGlobals {
    pub args: bool,
    pub result: bool,
}

/// What a callee finds in `args`.
pub(crate) trait Arguments {
    /// Puts them in the slot of `args`, which is empty. `outer` is what it held.
    fn pass(self, vm: &mut Vm, outer: &Array);

    fn into_array(self, vm: &mut Vm) -> Array;
}

impl Arguments for Array {
    #[inline(always)]
    fn pass(self, vm: &mut Vm, _: &Array) {
        vm.variables[Var::ARGS] = self;
    }

    fn into_array(self, _: &mut Vm) -> Array {
        self
    }
}

impl Arguments for &[Operand<'_>] {
    /// Each cell is written where it is to stay.
    #[inline(always)]
    fn pass(self, vm: &mut Vm, outer: &Array) {
        if self.len() > 1 {
            vm.variables.growing(Var::ARGS);
        }
        for &operand in self {
            let first = |var| if var == Var::ARGS { &outer.first } else { &vm.variables[var].first };
            let text = match operand {
                Operand::Literal(text) => Text::literal(text),
                Operand::Text(text) | Operand::Any(Val::Text(text)) => text.clone(),
                Operand::TextIn(var) => first(var).text().clone(),
                Operand::Num(number) | Operand::Any(&Val::Num(number)) => {
                    vm.variables[Var::ARGS].push(Cell::Num(number));
                    continue;
                }
                Operand::NumIn(var) => {
                    let number = first(var).num();
                    vm.variables[Var::ARGS].push(Cell::Num(number));
                    continue;
                }
                Operand::Tuple(_) | Operand::Any(_) => {
                    vm.pass_rare(operand);
                    continue;
                }
            };
            vm.variables[Var::ARGS].push(Cell::from(text));
        }
    }

    fn into_array(self, vm: &mut Vm) -> Array {
        let mut args = if self.len() > 1 { vm.variables.spare_array() } else { Array::default() };
        self.iter().for_each(|&operand| args.push(vm.value_of(operand).into()));
        args
    }
}

/// What a call gives: nothing for a procedure, and for a function the value of `result`.
pub(crate) trait Returned: Default {
    const KIND: CallKind;

    fn of(result: impl FnOnce() -> Val) -> Self;
}

impl Returned for () {
    const KIND: CallKind = CallKind::Procedure;

    #[inline(always)]
    fn of(_: impl FnOnce() -> Val) {}
}

impl Returned for Val {
    const KIND: CallKind = CallKind::Function;

    #[inline(always)]
    fn of(result: impl FnOnce() -> Val) -> Self {
        result()
    }
}

impl Vm {
    #[inline(never)]
    fn pass_rare(&mut self, operand: Operand<'_>) {
        let cell = self.value_of(operand).into();
        self.variables[Var::ARGS].push(cell);
    }

    /// Runs a callee with `args` and `result` of its own.
    #[inline(always)]
    pub(crate) fn in_frame<R: Returned>(
        &mut self,
        args: impl Arguments,
        run: impl FnOnce(&mut Self) -> Flow,
    ) -> Flow<R> {
        if self.rules().frames == Frames::Global {
            return self.in_global_frame(args, run);
        }
        let scope = self.open_frame(args);
        run(self)?;
        // The value is put together last, where the caller will read it.
        Ok(match self.variables[Var::RESULT].first {
            Cell::Num(number) if R::KIND == CallKind::Function => {
                self.variables.close(scope);
                R::of(|| Val::Num(number))
            }
            Cell::Text(_, ref text) if R::KIND == CallKind::Function => {
                let text = text.clone();
                self.variables.close(scope);
                R::of(|| Val::Text(text))
            }
            ref cell => {
                let result = R::of(|| cell.value());
                self.variables.close(scope);
                result
            }
        })
    }

    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    fn open_frame(&mut self, args: impl Arguments) -> Scope {
        let outer_args = mem::take(&mut self.variables[Var::ARGS]);
        args.pass(self, &outer_args);
        let scope = self.variables.open();
        self.variables.shadow(Var::ARGS, outer_args);
        self.variables.bind(Var::RESULT);
        scope
    }

    #[cfg_attr(target_family = "wasm", inline(never))]
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    fn in_global_frame<R: Returned>(&mut self, args: impl Arguments, run: impl FnOnce(&mut Self) -> Flow) -> Flow<R> {
        let mut outer_args = mem::take(&mut self.variables[Var::ARGS]);
        args.pass(self, &outer_args);
        let outer_result = (R::KIND == CallKind::Function).then(|| mem::take(&mut self.variables[Var::RESULT]));
        let scope = (self.rules().local != Local::Absent).then(|| (self.variables.mark(), self.variables.open()));
        if let Err(stop) = run(self) {
            self.restored_globals =
                RestoredGlobals { args: true, result: self.restored_globals.result || R::KIND == CallKind::Function };
            return Err(stop);
        }
        if let Some((mark, scope)) = scope {
            self.variables.close(scope);
            self.variables.reveal(mark);
        }
        self.variables.restore(Var::ARGS, &mut outer_args);
        let result = R::of(|| match &self.variables[Var::RESULT].first {
            Cell::Gap(_) => Val::Num(0),
            Cell::Absent(_) => Text::EMPTY.into(),
            cell => cell.value(),
        });
        outer_result.into_iter().for_each(|mut outer| self.variables.restore(Var::RESULT, &mut outer));
        Ok(result)
    }
}
