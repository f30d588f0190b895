//! What every step needs to know of QSP: its dialects, its characters, its errors and the words for them.

pub mod dialect;
pub(crate) mod error_kind;
pub(crate) mod phrase;
pub mod text;
