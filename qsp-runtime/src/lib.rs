//! Runs QSP games, compiled or interpreted.

#![warn(missing_docs)]

mod api;
#[allow(dead_code)]
mod random;
#[allow(dead_code)]
mod regex;
#[allow(dead_code)]
mod save;

pub use api::error::Error;
pub use api::game::{Game, Interrupter, Program};
pub use api::handle;
pub use api::host::{GameFileUse, Host, MenuItem};
pub use api::limits::Limits;
pub use api::screen::{Action, Changes, Object, Pane, Screen, Snapshot, Style};
pub use api::value::Value;
pub use qsp_front::{Dialect, ErrorKind};
