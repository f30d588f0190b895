//! What a game is between two steps, and the operations on each part of it.

pub(crate) mod actions;
pub(super) mod cells;
pub(super) mod keys;
pub(crate) mod objects;
pub(super) mod panes;
pub(super) mod saving;
pub(super) mod scopes;
pub(crate) mod world;
