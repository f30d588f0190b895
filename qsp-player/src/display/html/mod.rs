//! A game's HTML, read by the classic player's rules, which are not a browser's.
//!
//! Line breaks and runs of spaces count. Inside a quoted attribute `&`, `<` and `>` are literal, so that
//! `href="exec:a=1&gt 'x'"` reaches the engine as written, and a backslash escapes the quote.

mod link;
#[cfg(feature = "page")]
mod sanitize;
mod styled;
mod tokens;

pub use link::Link;
#[cfg(feature = "page")]
pub use sanitize::{file_url, sanitize};
#[cfg(feature = "terminal")]
pub use styled::Look;
#[cfg(not(target_family = "wasm"))]
pub use styled::Span;
pub use styled::StyledText;
