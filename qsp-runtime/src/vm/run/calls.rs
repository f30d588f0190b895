//! Calling locations, going to them, and event handlers.

use qsp_front::ir::CallKind;
use qsp_front::language::dialect::rules::{Frames, SeenBy};
use qsp_front::{Dialect, ErrorKind, Loc, Var, text};

use super::frames::{Arguments, Returned};
use super::profiler::Switch;
use crate::value::{Array, Text, Val};
use crate::vm::compiled::Description;
use crate::vm::state::world::{Binding, Code, Location};
use crate::vm::{At, Flow, Operand, Stop, Vm};

/// No dialect's limit is lower, so a shallower call need not look its own up.
const ALWAYS_ALLOWED_DEPTH: u32 = {
    let (mut lowest, mut dialects) = (u32::MAX, Dialect::ALL);
    while let [dialect, rest @ ..] = dialects {
        let limit = dialect.rules().deepest_call;
        (lowest, dialects) = (if limit < lowest { limit } else { lowest }, rest);
    }
    lowest
};

macro_rules! handlers {
    ($($handler:ident $variable:literal),*) => {
        /// An event. Its variable lists the locations to run.
        #[derive(Clone, Copy)]
        pub(crate) enum Handler { $($handler),* }

        impl Handler {
            pub const ALL: [Self; 9] = [$(Self::$handler),*];

            pub fn variable(self) -> &'static str {
                match self { $(Self::$handler => $variable),* }
            }
        }
    };
}

handlers!(
    Counter "COUNTER", UserCommand "USERCOM", NewLocation "ONNEWLOC", ActionSelected "ONACTSEL",
    ObjectSelected "ONOBJSEL", ObjectAdded "ONOBJADD", ObjectDeleted "ONOBJDEL", Saving "ONGSAVE", Loaded "ONGLOAD"
);

/// What becomes of the main pane when a location starts.
#[derive(Clone, Copy, PartialEq, Eq)]
enum MainPane {
    Keep,
    Replace,
}

/// Where a call returns to. Its depth is kept here so that a return need not wait to read it back.
#[derive(Clone, Copy)]
pub struct Caller {
    location: Loc,
    depth: u32,
}

impl Vm {
    #[inline(never)]
    pub fn gosub(&mut self, location: Loc, args: &[Operand<'_>]) -> Flow {
        self.call(location, args)
    }

    #[inline(never)]
    pub fn func(&mut self, location: Loc, args: &[Operand<'_>]) -> Flow<Val> {
        self.call(location, args)
    }

    /// A function on a line of its own.
    #[inline(never)]
    pub fn print_func(&mut self, location: Loc, args: &[Operand<'_>]) -> Flow {
        self.func(location, args).and_then(|result| self.print_result(&result))
    }

    /// It never gives `Ok`: nothing that was running goes on.
    #[inline(never)]
    pub fn goto(&mut self, location: Loc, args: &[Operand<'_>]) -> Flow {
        let args = args.into_array(self);
        Err(self.go(location, args, MainPane::Replace))
    }

    #[inline(never)]
    pub fn xgoto(&mut self, location: Loc, args: &[Operand<'_>]) -> Flow {
        let args = args.into_array(self);
        Err(self.go(location, args, MainPane::Keep))
    }

    #[inline(always)]
    pub(crate) fn call<R: Returned>(&mut self, location: Loc, args: impl Arguments) -> Flow<R> {
        let Binding::Location(index) = self.world.binding(location) else {
            let args = args.into_array(self);
            return self.call_outside(location, args);
        };
        self.in_frame(
            args,
            #[inline(always)]
            |vm| vm.run_location(index as usize, MainPane::Keep),
        )
    }

    #[inline(never)]
    fn call_outside<R: Returned>(&mut self, location: Loc, args: Array) -> Flow<R> {
        match self.world.binding(location) {
            Binding::Host(index) => self.call_host_function(index, &args).map(|result| R::of(|| result)),
            _ if self.rules().frames == Frames::Local => Err(self.no_such_location(location)),
            _ => self.in_frame(args, |vm| Err(vm.no_such_location(location))),
        }
    }

    /// Any kind of call, for the interpreter and the host.
    pub(crate) fn call_as(&mut self, kind: CallKind, location: Loc, args: Array) -> Flow<Val> {
        match kind {
            CallKind::Goto => Err(self.go(location, args, MainPane::Replace)),
            CallKind::GotoKeepingText => Err(self.go(location, args, MainPane::Keep)),
            CallKind::Procedure => self.call(location, args).map(|()| Val::Nothing),
            CallKind::Function => self.call(location, args),
        }
    }

    /// Starts on a location's code. Gives what [`Self::leave`] needs.
    #[cfg_attr(not(target_family = "wasm"), inline)]
    pub fn enter(&mut self, location: Loc) -> Flow<Caller> {
        let depth = self.meter.location_depth;
        if depth >= ALWAYS_ALLOWED_DEPTH {
            self.allow_depth(depth)?;
        }
        self.check_stack()?;
        self.turn()?;
        self.meter.location_depth = depth + 1;
        Ok(Caller { location: self.switch_to(location, Switch::Start), depth })
    }

    #[cold]
    fn allow_depth(&self, depth: u32) -> Flow {
        if depth < self.rules().deepest_call { Ok(()) } else { Err(ErrorKind::CallDepth.into()) }
    }

    #[inline]
    pub fn leave(&mut self, caller: Caller) {
        self.meter.location_depth = caller.depth;
        self.switch_to(caller.location, Switch::Return);
    }

    #[inline(always)]
    fn run_location(&mut self, index: usize, main_pane: MainPane) -> Flow {
        match self.world.locations[index] {
            Location { slot, code: Code::Compiled(location), .. }
                if main_pane == MainPane::Keep && matches!(location.description, Description::Fixed("")) =>
            {
                let caller = self.enter(slot)?;
                (location.body)(self).map(|()| self.leave(caller))
            }
            _ => self.run_any_location(index, main_pane),
        }
    }

    #[inline(never)]
    fn run_any_location(&mut self, index: usize, main_pane: MainPane) -> Flow {
        let location = &self.world.locations[index];
        let (slot, code) = (location.slot, location.code.clone());
        let caller = self.enter(slot)?;
        if main_pane == MainPane::Replace || code.has_description() {
            self.show_description(&code, main_pane).at(0)?;
        }
        match &code {
            Code::Compiled(location) => (location.body)(self)?,
            Code::Interpreted(location) => location.run(self)?,
        }
        self.leave(caller);
        Ok(())
    }

    fn show_description(&mut self, code: &Code, main_pane: MainPane) -> Flow {
        if main_pane == MainPane::Replace && !self.rules().describes_before_clearing {
            self.clear_main();
        }
        let description = self.description(code)?;
        if main_pane == MainPane::Replace && self.rules().describes_before_clearing {
            self.clear_main();
        }
        self.print(&description);
        Ok(())
    }

    pub(crate) fn description(&mut self, code: &Code) -> Flow<Text> {
        match code {
            Code::Compiled(location) => match &location.description {
                Description::Fixed(text) => Ok(Text::literal(text)),
                Description::Computed(compute) => compute(self),
            },
            Code::Interpreted(location) => location.description(self),
        }
    }

    fn go(&mut self, location: Loc, args: Array, main_pane: MainPane) -> Stop {
        let Some(index) = self.world.index_of(location) else { return self.no_such_location(location) };
        let stop = self.visit(index, args, main_pane).err().unwrap_or(Stop::MOVED);
        self.restored_globals.args = true;
        stop
    }

    pub(crate) fn visit_first_location(&mut self) -> Flow {
        if self.world.locations.is_empty() {
            return Err(ErrorKind::GameNotLoaded.into());
        }
        self.visit(0, Array::default(), MainPane::Replace).and(Err(Stop::MOVED))
    }

    fn visit(&mut self, index: usize, args: Array, main_pane: MainPane) -> Flow {
        (self.world.current, self.moves) = (Some(index), self.moves.wrapping_add(1));
        self.screen.changes.location = true;
        self.screen.visits += u64::from(main_pane == MainPane::Replace);
        // Otherwise the location hides them, for good, once it has described itself.
        if self.rules().locals_seen_by != SeenBy::Descriptions {
            self.variables.drop_locals();
        }
        let mut copy = self.variables.copy_of(&args);
        self.variables.restore(Var::ARGS, &mut copy);
        self.clear_actions();
        let scope = self.variables.open();
        self.run_location(index, main_pane)?;
        self.variables.close(scope);
        self.raise(Handler::NewLocation, &args)
    }

    /// Runs the locations that a handler's variable lists, up to the first blank one.
    pub(crate) fn raise(&mut self, handler: Handler, args: &Array) -> Flow {
        let var = self.handlers[handler as usize];
        match self.rules().locals_seen_by {
            SeenBy::Callees if self.variables.global(var).first.text().is_empty() => Ok(()),
            SeenBy::Callees => self.without_locals(|vm| vm.run_listed(var, args)),
            _ => self.run_listed(var, args),
        }
    }

    #[inline(never)]
    fn run_listed(&mut self, var: Var, args: &Array) -> Flow {
        for position in 0.. {
            let name = self.text_at(var, position).clone();
            if text::trim(&name, self.dialect).is_empty() {
                break;
            }
            let location = self.locate(&name);
            let args = self.variables.copy_of(args);
            self.call::<()>(location, args)?;
        }
        Ok(())
    }
}
