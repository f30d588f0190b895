//! From text to the typed IR: `syntax` cuts it into statements, `lower` gives them meaning, and `bundle` does so for a
//! whole game.

pub mod builtins;
#[cfg(feature = "bundle")]
pub mod bundle;
#[cfg(feature = "bundle")]
pub(crate) mod html;
pub mod ir;
pub mod lower;
pub mod names;
pub mod syntax;
pub mod template;
