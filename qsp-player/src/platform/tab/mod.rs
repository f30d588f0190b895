//! A browser's tab, where all that is outside the module's memory is asked of the page's script.

pub mod bridge;
mod clock;
mod compare;
mod question;
pub mod storage;

pub use clock::Instant;

/// The answer to `$qspver('platform')`.
pub fn name() -> &'static str {
    "Web"
}
