//! Makes a game's text, and what goes wrong, fit to show.

pub mod failure;
pub mod html;
pub mod text;
