#![allow(unused_variables, missing_docs, clippy::needless_pass_by_value)]
// The signatures of the API, ahead of the engine. Until it lands, every step fails.
use crate::{Dialect, Error, ErrorKind, Host, Limits, Screen, Value};

pub struct Program(());
pub struct Game(std::marker::PhantomData<std::rc::Rc<()>>);
/// Stops the running step from any thread, with `ErrorKind::Interrupted`.
#[derive(Clone, Debug, Default)]
pub struct Interrupter(std::sync::Arc<std::sync::atomic::AtomicBool>);

impl Interrupter {
    pub fn interrupt(&self) {
        self.0.store(true, std::sync::atomic::Ordering::Relaxed)
    }
}

fn absent<T>() -> Result<T, Error> {
    Err(Error::from(ErrorKind::GameNotLoaded).at(None, 0).because("no engine"))
}

impl Game {
    pub fn new(program: &'static Program) -> Self {
        Self(std::marker::PhantomData)
    }
    /// A binary or text game file, for the interpreter. With no dialect, it is detected.
    pub fn interpret(file: &[u8], dialect: Option<Dialect>) -> Result<Self, Error> {
        absent()
    }
    #[doc(hidden)]
    pub fn from_source(source: qsp_front::source::GameSource, dialect: Dialect) -> Self {
        Self(std::marker::PhantomData)
    }
    pub fn dialect(&self) -> Dialect {
        Dialect::V5_9
    }
    pub fn set_host(&mut self, host: impl Host + 'static) {}
    /// Seeds the generator now and at every start.
    pub fn set_seed(&mut self, seed: u32) {}
    pub fn set_limits(&mut self, limits: Limits) {}
    pub fn interrupter(&self) -> Interrupter {
        Interrupter::default()
    }
    /// Starts, or starts again.
    pub fn start(&mut self) -> Result<(), Error> {
        absent()
    }
    /// Hover: runs `$onactsel` if the selection changes.
    pub fn select_action(&mut self, index: usize) -> Result<(), Error> {
        absent()
    }
    /// Click: selects, then runs the selected action.
    pub fn run_action(&mut self, index: usize) -> Result<(), Error> {
        absent()
    }
    pub fn select_object(&mut self, index: usize) -> Result<(), Error> {
        absent()
    }
    /// Edits the input line without running anything.
    pub fn set_input_line(&mut self, text: &str) {}
    /// Sets the input line and runs `$usercom`.
    pub fn type_line(&mut self, text: &str) -> Result<(), Error> {
        absent()
    }
    /// Runs `$counter`.
    pub fn tick(&mut self) -> Result<(), Error> {
        absent()
    }
    pub fn exec(&mut self, code: &str) -> Result<(), Error> {
        absent()
    }
    pub fn eval(&mut self, expression: &str) -> Result<Value, Error> {
        absent()
    }
    pub fn save(&mut self) -> Result<Vec<u8>, Error> {
        absent()
    }
    /// Fails with `ErrorKind::ForeignSave` if the checksum is another game's. A failed load changes nothing.
    pub fn load(&mut self, save: &[u8]) -> Result<(), Error> {
        absent()
    }
    /// As `load`, whatever the checksum.
    pub fn load_foreign(&mut self, save: &[u8]) -> Result<(), Error> {
        absent()
    }
    pub fn screen(&self) -> Screen<'_> {
        Screen { vm: &() }
    }
    pub fn location(&self) -> Option<&str> {
        None
    }
    pub fn main_text(&self) -> &str {
        ""
    }
    pub fn stats_text(&self) -> &str {
        ""
    }
    pub fn actions(&self) -> Vec<crate::Action> {
        Vec::new()
    }
    pub fn objects(&self) -> Vec<crate::Object> {
        Vec::new()
    }
    pub fn timer(&self) -> u32 {
        500
    }
}
