//! The scripted player: steps in, one [`Record`] a step out. Time is simulated, so a play can be repeated exactly.

#[cfg(not(target_family = "wasm"))]
mod command;
mod following;
mod host;
mod playthrough;
mod record;
mod step;
mod transcript;
mod walkthrough;

#[cfg(not(target_family = "wasm"))]
pub(crate) use command::run;
pub use host::{Answers, Question};
pub use playthrough::{Playthrough, StepError};
pub use record::{Choice, Event, GameError, ObjectRecord, Record};
pub use step::{Step, Target, UnknownStep};
pub use walkthrough::{Answer, Entry, Walkthrough, WalkthroughError};
