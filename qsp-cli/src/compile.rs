//! From an open game to Rust.

use anyhow::{Result, bail};
use qsp_front::Bundle;

use crate::workspace::Part;

pub struct Compiled {
    /// Defines `PROGRAM`.
    pub root: String,
    pub parts: Vec<Part>,
    pub stats: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    OneFile,
    /// So that every core works, and an edit rebuilds little.
    Split,
}

pub fn compile(bundle: &Bundle, layout: Layout) -> Result<Compiled> {
    bail!("there is no code generator for {} in {layout:?} layout", bundle.dialect)
}
