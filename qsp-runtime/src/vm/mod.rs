//! The machine: one game's whole state, and the operations on it that both engines are made of.
//!
//! `state` is the game between steps, `run` is running code, `compiled` is what only generated code needs, and `player`
//! what only our players do. `host` is the world outside, as the machine sees it. Nothing here knows the `api`.

pub(crate) mod compiled;
pub(crate) mod host;
pub(crate) mod player;
mod run;
pub(crate) mod state;

use std::cell::RefCell;
use std::rc::Rc;
use std::time::Duration;

pub use compiled::lending::Lent;
pub use compiled::rows::{Constant, Row, RowIndex};
pub use compiled::spilling::LiveRange;
use compiled::templates;
use host::journal::Journal;
use host::{Client, Host, NoHost, Notice, Place};
use qsp_front::language::dialect::rules::Rules;
use qsp_front::read::source::GameSource;
use qsp_front::translate::names::NameTable;
use qsp_front::{Dialect, Loc, Names, Phrase, Var, phrase};
pub(crate) use run::cache::Cache;
pub use run::calls::Caller;
pub(crate) use run::calls::Handler;
pub use run::flow::{At, Flow, Stop};
pub use run::operands::Operand;
pub(crate) use run::profiler::Profiler;
use run::{dynamic, frames, interpreted, joining, meter};
pub use state::cells::ArrayRef;
pub use state::keys::{Key, SharedKey};
pub(crate) use state::saving::Checksum;
pub use state::scopes::{Mark, Scope};
use state::{actions, objects, panes, scopes, world};

use crate::builtins::{Clock, Patterns, Playlist, Randomness};
use crate::error::Error;
use crate::limits::Limits;
use crate::save::LongFields;
use crate::value::Val;

pub struct Vm {
    pub(crate) dialect: Dialect,
    pub(crate) names: Names,
    pub(crate) variables: scopes::Variables,
    pub(crate) world: world::World,
    pub(crate) screen: panes::ScreenState,
    pub(crate) actions: actions::Actions,
    pub(crate) objects: objects::Objects,
    pub(crate) playlist: Playlist,
    pub(crate) clock: Clock,
    pub(crate) randomness: Randomness,
    /// Whose rule says if `rand(n, n)` moves the generator on.
    pub(crate) dice: Dialect,
    pub(crate) host: Box<dyn Host>,
    /// It takes the host's place.
    pub(crate) client: Option<&'static dyn Client>,
    /// A client's or a tracer's.
    pub(crate) instruments: Option<Rc<dyn interpreted::Instruments>>,
    /// That of a step that may be parked.
    pub(crate) journal: Option<Rc<Journal>>,
    pub(crate) limits: Limits,
    pub(crate) meter: meter::Meter,
    /// The location whose code is running, which is where an error is reported.
    pub(crate) running: Loc,
    pub(crate) place: Place,
    /// The place of the last error.
    pub(crate) failed_at: Place,
    /// Counts what ends all running code: a `goto`, a load or a new start.
    pub(crate) moves: u32,
    /// A nested step has made such a move, so the code that called out must not go on.
    pub(crate) is_abandoned: bool,
    restored_globals: frames::RestoredGlobals,
    /// More about the error that is on its way out.
    detail: RefCell<Option<Phrase>>,
    handlers: [Var; Handler::ALL.len()],
    dynamic_code: dynamic::DynamicCode,
    names_in_holes: templates::NamesInHoles,
    joined_cache: RefCell<joining::JoinedCache>,
    long_fields: LongFields,
    pub(crate) profiler: Option<Box<Profiler>>,
    pub(crate) patterns: RefCell<Patterns>,
    /// The arrays that computed names have referred to.
    pub(crate) array_names: Cache<ArrayRef>,
    /// The interpreter's temporaries, and the values in the holes of running templates.
    pub(crate) temps: Vec<Val>,
    /// The strings that the interpreter is part of the way through joining.
    pub(crate) joining: String,
}

impl Vm {
    pub(crate) fn compiled(game: &'static compiled::CompiledGame) -> Self {
        let variables = NameTable::with_compiled(game.variable_names);
        let mut vm =
            Self::new(game.dialect, Names { variables, locations: NameTable::with_compiled(game.location_names) });
        vm.dynamic_code = dynamic::DynamicCode::with_compiled(game.blocks);
        vm.open_compiled(game);
        vm
    }

    pub(crate) fn interpreted(source: GameSource, dialect: Dialect) -> Self {
        let mut vm = Self::new(dialect, Names::default());
        vm.open_source(source);
        vm
    }

    fn new(dialect: Dialect, mut names: Names) -> Self {
        let handlers = Handler::ALL.map(|handler| Var(names.variables.intern(handler.variable())));
        Self {
            dialect,
            variables: scopes::Variables::new(names.variables.slots()),
            names,
            world: world::World::default(),
            screen: panes::ScreenState::default(),
            actions: actions::Actions::default(),
            objects: objects::Objects::default(),
            playlist: Playlist::default(),
            clock: Clock::default(),
            randomness: Randomness::default(),
            dice: dialect,
            host: Box::new(NoHost),
            client: None,
            instruments: None,
            journal: None,
            limits: Limits::default(),
            meter: meter::Meter::default(),
            running: Loc::NONE,
            place: Place::default(),
            failed_at: Place::default(),
            moves: 0,
            is_abandoned: false,
            restored_globals: frames::RestoredGlobals::default(),
            detail: RefCell::default(),
            handlers,
            dynamic_code: dynamic::DynamicCode::default(),
            names_in_holes: templates::NamesInHoles::default(),
            joined_cache: RefCell::default(),
            long_fields: LongFields::default(),
            profiler: None,
            patterns: RefCell::default(),
            array_names: Cache::default(),
            temps: Vec::new(),
            joining: String::new(),
        }
    }

    #[inline(always)]
    pub(crate) fn rules(&self) -> &'static Rules {
        self.dialect.rules()
    }

    /// An error, with more to say about it.
    #[cold]
    pub(crate) fn explain(&self, kind: qsp_front::ErrorKind, detail: Phrase) -> Stop {
        self.detail.replace(Some(detail));
        kind.into()
    }

    /// An error from outside the machine, such as a reader's.
    #[cold]
    fn stop_for(&self, error: &Error) -> Stop {
        error.detail().map_or_else(|| error.kind().into(), |detail| self.explain(error.kind(), detail.clone()))
    }

    /// Comes just before the error of a line that this dialect would accept. The number stands for nothing.
    #[cold]
    pub fn suggest_dialect(&self, name: &str) -> i32 {
        self.detail.replace(Some(phrase!(
            "if the game is written for QSP {name}, try --dialect {name}",
            "если игра написана для QSP {name}, попробуйте --dialect {name}"
        )));
        0
    }

    /// The same for a line that only libqsp's next version accepts.
    #[cold]
    pub fn name_unreleased(&self, word: &str) -> i32 {
        self.detail.replace(Some(qsp_front::translate::lower::unreleased(word)));
        0
    }

    /// Starts the game from its first location, with nothing left of an earlier play.
    pub(crate) fn restart(&mut self) -> Flow {
        if self.world.locations.is_empty() {
            return Err(qsp_front::ErrorKind::GameNotLoaded.into());
        }
        self.forget_play();
        self.call_host(|host| host.stop(None));
        self.randomness.restart();
        self.restart_clock();
        self.clock.played = Duration::ZERO;
        if self.notify(Notice::Started) {
            self.check_return()?;
        }
        self.visit_first_location()
    }

    fn forget_play(&mut self) {
        self.moves = self.moves.wrapping_add(1);
        self.freelib();
        self.variables.drop_locals();
        self.kill_variables();
        self.actions = actions::Actions::default();
        self.objects = objects::Objects::default();
        self.screen.reset();
        self.playlist = Playlist::default();
    }
}
