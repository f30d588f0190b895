//! Generates Rust from QSP games.
