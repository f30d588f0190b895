//! A step is one run of the game's code, from a request to its end. A host that is called in one can make a nested one.

use std::mem;

use qsp_front::language::dialect::rules::Frames;
use qsp_front::{ErrorKind, Loc, Phrase, Var};

use super::frames::RestoredGlobals;
use super::meter::Depths;
use super::profiler::{Profiler, Switch};
use crate::error::Error;
use crate::value::Array;
use crate::vm::host::{Level, Place};
use crate::vm::{Flow, Mark, Scope, Stop, Vm};

/// What the step around a nested one needs in order to go on. An error undoes nothing on its way out.
struct Suspended {
    running: Loc,
    place: Place,
    depths: Depths,
    sight: Mark,
    scope: Scope,
    temps: usize,
    joining: usize,
    /// `args` and `result`, where they are globals.
    frame: Option<[Array; 2]>,
    moves: u32,
    is_abandoned: bool,
}

const FRAME: [Var; 2] = [Var::ARGS, Var::RESULT];

impl Vm {
    /// It has a stack down to `stack_floor`. None if a `goto` or a load cut the work short.
    pub(crate) fn step<T>(
        &mut self,
        level: Level,
        stack_floor: usize,
        work: impl FnOnce(&mut Self) -> Flow<T>,
    ) -> Result<Option<T>, Error> {
        let outer = self.begin(level, stack_floor);
        let outcome = if outer.is_some() { self.turn() } else { Ok(()) }.and_then(|()| work(self));
        self.end(outer, outcome.as_ref().err().copied()).map(|()| outcome.ok())
    }

    /// A nested step is a turn of the outer one, and shares its budget.
    #[inline(never)]
    fn begin(&mut self, level: Level, stack_floor: usize) -> Option<Box<Suspended>> {
        if level == Level::Nested {
            return Some(Box::new(self.suspend(stack_floor)));
        }
        (self.running, self.restored_globals) = (Loc::NONE, RestoredGlobals::default());
        (self.place, self.is_abandoned) = (Place::default(), false);
        self.start_metering(stack_floor);
        self.profiler().into_iter().for_each(Profiler::resume);
        None
    }

    #[inline(never)]
    fn end(&mut self, outer: Option<Box<Suspended>>, stop: Option<Stop>) -> Result<(), Error> {
        if let Some(outer) = outer {
            return self.resume(*outer, stop);
        }
        self.switch_to(self.running, Switch::Return);
        let is_games_error = stop.and_then(Stop::error).is_some_and(|kind| kind != ErrorKind::Interrupted);
        if self.rules().errors_leak_locals && is_games_error {
            self.variables.leak_locals();
        } else {
            self.variables.drop_locals();
        }
        self.temps.clear();
        self.joining.clear();
        self.joining.shrink_to(1 << 16);
        let stop = self.finish_metering(stop);
        self.outcome(stop)
    }

    fn suspend(&mut self, stack_floor: usize) -> Suspended {
        Suspended {
            running: self.switch_to(Loc::NONE, Switch::Return),
            place: mem::take(&mut self.place),
            depths: self.meter.nest(stack_floor),
            sight: self.variables.mark(),
            scope: self.variables.open(),
            temps: self.temps.len(),
            joining: self.joining.len(),
            frame: (self.rules().frames == Frames::Global).then(|| FRAME.map(|var| self.variables[var].clone())),
            moves: self.moves,
            is_abandoned: mem::take(&mut self.is_abandoned),
        }
    }

    fn resume(&mut self, outer: Suspended, stop: Option<Stop>) -> Result<(), Error> {
        let outcome = self.outcome(stop);
        self.switch_to(outer.running, Switch::Return);
        self.place = outer.place;
        self.meter.unnest(outer.depths);
        self.temps.truncate(outer.temps);
        self.joining.truncate(outer.joining);
        self.is_abandoned |= outer.is_abandoned || self.moves != outer.moves;
        if self.moves == outer.moves {
            self.variables.return_to(outer.sight, outer.scope);
            self.restored_globals = RestoredGlobals::default();
            let frame = outer.frame.filter(|_| stop.is_some()).into_iter().flatten();
            FRAME.into_iter().zip(frame).for_each(|(var, array)| self.variables[var] = array);
        }
        // The host must not be able to swallow an interrupt.
        if stop.and_then(Stop::error) == Some(ErrorKind::Interrupted) {
            self.interrupt();
        }
        outcome
    }

    /// Shows the error that is on its way out, if the stop is one, to work that may make nested steps. It has no place yet.
    pub(crate) fn with_error(&mut self, stop: Stop, work: impl FnOnce(&Error, &mut Self)) {
        let (Some(kind), detail) = (stop.error(), self.detail.take()) else { return };
        work(&detail.clone().into_iter().fold(kind.into(), Error::because), self);
        self.detail.replace(detail);
    }

    fn outcome(&mut self, stop: Option<Stop>) -> Result<(), Error> {
        let detail = self.detail.take();
        stop.and_then(|stop| Some(self.error(stop.error()?, stop, detail))).map_or(Ok(()), Err)
    }

    #[cold]
    fn error(&mut self, kind: ErrorKind, stop: Stop, detail: Option<Phrase>) -> Error {
        self.failed_at = self.place;
        let location = self.world.index_of(self.running).map(|index| &*self.world.locations[index].name);
        detail.into_iter().fold(Error::from(kind).at(location, stop.line().unwrap_or(0)), Error::because)
    }
}
