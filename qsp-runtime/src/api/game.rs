use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use qsp_front::Loc;
use qsp_front::ir::CallKind;
use qsp_front::read::source::{self, GameSource};

use super::names::{LocationName, Name};
use super::stack::GameStack;
use super::variables::Watch;
use crate::builtins::Randomness;
use crate::value::{Array, Cell, Text};
use crate::vm::state::world::{Code, Location};
use crate::vm::{Checksum, Flow, Handler, Vm};
use crate::{
    Action, Changes, Dialect, Error, ErrorKind, Host, HostFunction, Limits, Object, Program, Screen, Value, interpreter,
};

/// One play of a game, compiled or interpreted.
///
/// Each method that runs code is a *step*. An error ends its step, what ran before it stays done, and play can go on.
/// A `Game` stays on the thread that made it; a [`GameHandle`](crate::handle::GameHandle) gives it a thread of its own.
///
/// ```
/// use qsp_runtime::Game;
///
/// let mut game = Game::interpret(b"# cave\n'It is dark.'\nact 'Light a match': *pl 'Bats!'\n---", None)?;
/// game.start()?;
/// assert_eq!(game.actions()[0].name, "Light a match");
/// game.run_action(0)?;
/// assert_eq!(game.main_text(), "It is dark.\r\nBats!\r\n");
/// # Ok::<(), qsp_runtime::Error>(())
/// ```
pub struct Game {
    pub(super) vm: Box<Vm>,
    pub(super) watches: Vec<Watch>,
    stack: GameStack,
}

/// Stops a game's running step from any thread, with [`ErrorKind::Interrupted`].
#[derive(Clone, Debug, Default)]
pub struct Interrupter(Arc<AtomicBool>);

impl Interrupter {
    /// Stops the step that is running. If none is, it stops the next one that calls, loops or opens a dialog.
    pub fn interrupt(&self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

/// Setting up.
impl Game {
    /// A play of a compiled game. Nothing runs until [`start`](Self::start) or [`load`](Self::load).
    pub fn new(program: &'static Program) -> Self {
        Self::with_vm(Vm::compiled(&program.0))
    }

    /// A play of a binary or text game file, by the interpreter. With no dialect given, the file's is detected.
    ///
    /// # Errors
    ///
    /// If the file is no QSP game, or is larger than the default [`Limits`] allow.
    pub fn interpret(file: &[u8], dialect: Option<Dialect>) -> Result<Self, Error> {
        if file.len() > Limits::default().file_size {
            return Err(ErrorKind::FileTooLarge.into());
        }
        let source =
            source::read(file).map_err(|cause| Error::from(ErrorKind::CannotLoadFile).because(cause.phrase()))?;
        let dialect = dialect.unwrap_or_else(|| qsp_front::detect(&source).dialect);
        Ok(Self::from_source(source, dialect))
    }

    #[doc(hidden)]
    pub fn from_source(source: GameSource, dialect: Dialect) -> Self {
        Self::with_vm(Vm::interpreted(source, dialect))
    }

    fn with_vm(vm: Vm) -> Self {
        Self { vm: Box::new(vm), watches: Vec::new(), stack: GameStack::default() }
    }

    /// The dialect that the game is played in.
    pub fn dialect(&self) -> Dialect {
        self.vm.dialect
    }

    /// Gives the game its dialogs, sound, time and files. Without a host it has none.
    pub fn set_host(&mut self, host: impl Host + 'static) {
        *self.vm.host.get_mut() = Box::new(host);
    }

    /// Seeds the generator, now and at every start. A seed gives the same numbers as in the reference engine.
    pub fn set_seed(&mut self, seed: u32) {
        self.vm.randomness = Randomness::seeded(seed);
    }

    /// Seeds the generator now, and not again at a start. WebAssembly has no entropy, so there every play that is not
    /// seeded draws the same numbers.
    pub fn seed_once(&mut self, seed: u32) {
        self.vm.randomness = Randomness::seeded_once(seed);
    }

    /// Replaces the generator with any of the `rand` crate's, version 0.10.
    pub fn set_generator(&mut self, generator: impl rand::Rng + 'static) {
        self.vm.randomness = Randomness::Custom(Box::new(generator));
    }

    /// Replaces the default limits.
    pub fn set_limits(&mut self, limits: Limits) {
        self.vm.limits = limits;
    }

    /// A way to stop this game's steps from another thread.
    pub fn interrupter(&self) -> Interrupter {
        Interrupter(self.vm.meter.interrupt.clone())
    }

    /// Makes a closure a location that the game can call, as in `@roll(2, 6)` or `gs 'roll', 2, 6`.
    ///
    /// Wrong arguments, or an `Err` from it, end the step with an [`ErrorKind::HostFunction`] that names it. It lasts
    /// through restarts and loads.
    ///
    /// ```
    /// let mut game = qsp_runtime::Game::interpret(b"# start\n*p @roll(2, 6)\n---", None)?;
    /// game.register_fn("roll", |dice: i32, faces: i32| -> i32 { dice.saturating_mul(faces) })?;
    /// game.start()?;
    /// assert_eq!(game.main_text(), "12");
    /// # Ok::<(), qsp_runtime::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the game has a location of that name.
    pub fn register_fn<Arguments>(
        &mut self,
        name: &str,
        mut function: impl HostFunction<Arguments>,
    ) -> Result<(), Error> {
        self.register(name, move |args| function.__call(args))
    }

    /// As [`register_fn`](Self::register_fn), for a function that takes any number of values and looks at them itself.
    ///
    /// ```
    /// use qsp_runtime::{Game, Value};
    ///
    /// let mut game = Game::interpret(b"# start\n*p @double(21)\n---", None)?;
    /// game.register("double", |args| match args {
    ///     [Value::Number(n)] => Ok(Some(Value::from(n.saturating_mul(2)))),
    ///     _ => Err("expected one number".into()),
    /// })?;
    /// game.start()?;
    /// assert_eq!(game.main_text(), "42");
    /// # Ok::<(), qsp_runtime::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the game has a location of that name.
    pub fn register(
        &mut self,
        name: &str,
        mut function: impl FnMut(&[Value]) -> Result<Option<Value>, Box<dyn std::error::Error>> + 'static,
    ) -> Result<(), Error> {
        let function = Box::new(move |args: &[Value]| function(args).map_err(|cause| cause.to_string()));
        self.run(|vm| vm.add_host_function(name, function)).map(drop)
    }
}

/// Steps. Each fails with the first error that the game's code raises.
#[allow(clippy::missing_errors_doc)]
impl Game {
    /// Starts the game at its first location, or starts it again.
    pub fn start(&mut self) -> Result<(), Error> {
        self.step(Vm::restart).map(drop)
    }

    /// Selects an action, as hovering over it does, which runs `$onactsel` if the selection changes.
    pub fn select_action(&mut self, index: usize) -> Result<(), Error> {
        self.step(|vm| vm.select_action(index)).map(drop)
    }

    /// Selects the action with this index, from 0, and runs it. A bad index is [`ErrorKind::NoSuchItem`].
    pub fn run_action(&mut self, index: usize) -> Result<(), Error> {
        self.vm.screen.changes = Changes::default();
        let outcome = self.run(|vm| vm.select_action(index)).and_then(|_| self.run(Vm::run_selected_action));
        self.notify_watches();
        outcome.map(drop)
    }

    /// Selects the object with this index, from 0, which runs `$onobjsel` if the selection changes.
    pub fn select_object(&mut self, index: usize) -> Result<(), Error> {
        self.step(|vm| vm.select_object(index)).map(drop)
    }

    /// Edits the input line, and runs nothing.
    pub fn set_input_line(&mut self, text: &str) {
        _ = self.run(|vm| vm.new_text(text).map(|text| vm.screen.input_line = text));
    }

    /// Puts the text in the input line and runs `$usercom`.
    pub fn type_line(&mut self, text: &str) -> Result<(), Error> {
        let work = |vm: &mut Vm| {
            vm.screen.input_line = vm.new_text(text)?;
            vm.raise(Handler::UserCommand, &Array::default())
        };
        self.step(work).map(drop)
    }

    /// Runs `$counter`. A player does so every [`timer`](Self::timer) milliseconds.
    pub fn tick(&mut self) -> Result<(), Error> {
        self.step(|vm| vm.raise(Handler::Counter, &Array::default())).map(drop)
    }

    /// Runs QSP code, as an `exec:` link does.
    pub fn exec(&mut self, code: &str) -> Result<(), Error> {
        self.step(|vm| vm.run_link(&crlf(code))).map(drop)
    }

    /// Evaluates a QSP expression. If it goes to another location on the way, its value is the empty string.
    pub fn eval(&mut self, expression: &str) -> Result<Value, Error> {
        let value =
            self.step(|vm| interpreter::evaluate(vm, &crlf(expression)).map(|value| Value::from_engine(&value)))?;
        Ok(value.unwrap_or_else(|| "".into()))
    }

    /// Goes to a location, as `goto` does.
    pub fn goto(&mut self, location: impl LocationName, args: &[Value]) -> Result<(), Error> {
        self.invoke(CallKind::Goto, location.to_name(), args).map(drop)
    }

    /// Calls a location as a function and gives its `result`, which is the empty string if it sets none.
    ///
    /// ```
    /// # use qsp_runtime::Game;
    /// let mut game = Game::interpret(b"# damage\nresult = max(args[0] - args[1], 0)\n---", None)?;
    /// let damage: i32 = game.call("damage", &[12.into(), 5.into()])?.try_into()?;
    /// assert_eq!(damage, 7);
    /// # Ok::<(), qsp_runtime::Error>(())
    /// ```
    pub fn call(&mut self, location: impl LocationName, args: &[Value]) -> Result<Value, Error> {
        self.invoke(CallKind::Function, location.to_name(), args)
    }

    fn invoke(&mut self, kind: CallKind, name: Name<'_>, args: &[Value]) -> Result<Value, Error> {
        let compiled = match name {
            Name::Written(_) => Loc::NONE,
            Name::Compiled(slot, _) => Loc(slot.within(&self.vm)?),
        };
        let result = self.step(|vm| {
            let args = args.iter().map(|value| value.to_engine(vm).map(Cell::from)).collect::<Flow<Array>>()?;
            let location = if let Name::Written(name) = name { vm.locate(&Text::new(name)) } else { compiled };
            vm.call_as(kind, location, args).map(|result| Value::from_engine(&result))
        })?;
        Ok(result.unwrap_or_else(|| "".into()))
    }

    /// Runs `$ongsave` and gives a save in the reference engine's format.
    pub fn save(&mut self) -> Result<Vec<u8>, Error> {
        let moved = || Error::from(ErrorKind::SaveAbandoned);
        self.step(Vm::save)?.ok_or_else(moved)
    }

    /// Replaces the play with a saved one and runs `$ongload`. A save that cannot be used changes nothing, and one from
    /// another game, or another version of this one, is [`ErrorKind::ForeignSave`].
    pub fn load(&mut self, save: &[u8]) -> Result<(), Error> {
        self.step(|vm| vm.load(save, Checksum::MustMatch)).map(drop)
    }

    /// As [`load`](Self::load), whichever game wrote the save.
    pub fn load_foreign(&mut self, save: &[u8]) -> Result<(), Error> {
        self.step(|vm| vm.load(save, Checksum::Ignore)).map(drop)
    }

    fn step<T>(&mut self, work: impl FnOnce(&mut Vm) -> Flow<T>) -> Result<Option<T>, Error> {
        self.vm.screen.changes = Changes::default();
        let outcome = self.run(work);
        self.notify_watches();
        outcome
    }

    pub(super) fn run<T>(&mut self, work: impl FnOnce(&mut Vm) -> Flow<T>) -> Result<Option<T>, Error> {
        self.stack.run(|floor| self.vm.step(floor, work))?
    }
}

/// Looking.
impl Game {
    /// All that the player sees.
    pub fn screen(&self) -> Screen<'_> {
        Screen { vm: &self.vm }
    }

    /// The current location's name. None before the game starts.
    pub fn location(&self) -> Option<&str> {
        self.screen().location()
    }

    /// The main pane. A line break is CR LF.
    pub fn main_text(&self) -> &str {
        self.screen().main_text()
    }

    /// The extra description.
    pub fn stats_text(&self) -> &str {
        self.screen().stats_text()
    }

    /// The actions, in order.
    pub fn actions(&self) -> Vec<Action> {
        self.screen().actions()
    }

    /// The objects, in order.
    pub fn objects(&self) -> Vec<Object> {
        self.screen().objects()
    }

    /// Milliseconds between ticks.
    pub fn timer(&self) -> u32 {
        self.vm.screen.timer
    }

    /// The names of the interpreted locations whose code has run, for measuring a walk.
    #[doc(hidden)]
    pub fn entered_locations(&self) -> Vec<String> {
        let has_run = |location: &&Location| matches!(&location.code, Code::Interpreted(code) if code.has_run());
        self.vm.world.locations.iter().filter(has_run).map(|location| location.name.to_string()).collect()
    }

    /// What the last step wrote to.
    pub fn changes(&self) -> Changes {
        self.vm.screen.changes
    }
}

/// Only CR LF ends a line of QSP, and Rust strings have a bare LF.
fn crlf(code: &str) -> std::borrow::Cow<'_, str> {
    #[inline(never)]
    fn converted(code: &str) -> String {
        code.replace("\r\n", "\n").replace('\n', "\r\n")
    }
    if code.as_bytes().contains(&b'\n') { converted(code).into() } else { code.into() }
}

impl Drop for Game {
    /// Deeply nested code and tuples are dropped by recursion, which the embedder's stack may have no room for.
    fn drop(&mut self) {
        let empty = Vm::interpreted(GameSource::default(), self.vm.dialect);
        _ = self.stack.run(|_| *self.vm = empty);
    }
}

impl fmt::Debug for Game {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Game")
            .field("dialect", &self.dialect())
            .field("location", &self.location())
            .finish_non_exhaustive()
    }
}
