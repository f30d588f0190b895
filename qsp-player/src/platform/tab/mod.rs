//! A browser's tab, where all that is outside the module's memory is asked of the page's script.

mod allocator;
pub mod bridge;
mod clock;
mod memory;
pub mod storage;

pub use clock::{Instant, now};

/// The answer to `$qspver('platform')`.
pub fn name() -> &'static str {
    "Web"
}
