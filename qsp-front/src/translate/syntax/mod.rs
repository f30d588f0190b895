//! Cuts code into lines, and lines into statements. Both happen before any expression is parsed, so that a faulty
//! expression spoils only its own statement.

pub mod lines;
pub mod operators;
#[cfg(feature = "bundle")]
pub mod remarks;
pub mod scan;
pub mod statements;
pub mod vocabulary;
