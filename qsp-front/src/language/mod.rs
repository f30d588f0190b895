//! What every step needs to know of QSP: its dialects, its characters and its errors.

pub mod dialect;
pub(crate) mod error_kind;
pub mod text;
