//! From an open game to Rust.

use anyhow::{Result, bail};
use qsp_front::source::GameSource;

use crate::game::OpenGame;
use crate::workspace::Part;

pub struct Compiled {
    /// Defines `PROGRAM`.
    pub root: String,
    pub parts: Vec<Part>,
    /// The libraries that are compiled in.
    pub libraries: Vec<GameSource>,
    pub stats: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    OneFile,
    /// So that every core works, and an edit rebuilds little.
    Split,
}

pub fn compile(game: &mut OpenGame, layout: Layout) -> Result<Compiled> {
    bail!("there is no code generator for {} in {layout:?} layout", game.dialect)
}
