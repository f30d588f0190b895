//! Runs QSP games, compiled or interpreted.
//!
//! A [`Game`] is one play: of a [`Program`] that `qsp_macros::include_qsp!` compiled, or of a file that is read at run
//! time. It does no I/O of its own, and asks a [`Host`] for dialogs, sound, time and files. For a frame loop, a
//! [`handle`] runs it on a thread of its own.
//!
//! ```
//! use qsp_runtime::Game;
//!
//! let mut game = Game::interpret(b"# start\ngold = 5\nact 'Dig': gold += 10\n---", None)?;
//! game.start()?;
//! game.run_action(0)?;
//! assert_eq!(game.get::<i32>("gold")?, 15);
//! # Ok::<(), qsp_runtime::Error>(())
//! ```

#![warn(missing_docs)]

#[doc(hidden)]
#[allow(missing_docs)]
#[path = "generated.rs"]
pub mod __generated;
#[doc(hidden)]
#[allow(missing_docs)]
#[path = "readable/mod.rs"]
pub mod __readable;
mod api;
#[allow(missing_docs)]
mod builtins;
mod interpreter;
#[allow(missing_docs)]
mod random;
mod regex;
mod save;
#[allow(missing_docs)]
mod value;
#[allow(missing_docs)]
mod vm;

#[doc(hidden)]
pub use self::regex::fault_in_pattern;
#[doc(hidden)]
pub use api::backstage::Backstage;
#[doc(hidden)]
pub use api::bookmarks::{Bookmark, Bookmarks, Chapter};
pub use api::error::Error;
pub use api::functions::{HostFunction, Outcome};
pub use api::game::{Game, Interrupter};
pub use api::host::{GameFileUse, Host, MenuItem};
pub use api::limits::Limits;
pub use api::program::Program;
pub use api::screen::{Action, Changes, Object, Pane, Screen, Snapshot, Style};
pub use api::value::Value;
#[doc(hidden)]
pub use api::variable_log::VariableLog;
pub use api::{handle, names};
pub use qsp_front::{Dialect, ErrorKind};

const IS_WASM: bool = cfg!(target_family = "wasm");
