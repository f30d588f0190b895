//! A game's HTML, read by the classic player's rules, which are not a browser's.
//!
//! Line breaks and runs of spaces count. Inside a quoted attribute `&`, `<` and `>` are literal, so that
//! `href="exec:a=1&gt 'x'"` reaches the engine as written, and a backslash escapes the quote.

#[cfg(feature = "page")]
mod css;
#[cfg(feature = "page")]
mod cut;
#[cfg(feature = "page")]
mod home;
#[cfg(not(target_family = "wasm"))]
pub mod layout;
mod link;
mod reduce;
#[cfg(feature = "page")]
mod sanitize;
mod styled;
mod table;

#[cfg(feature = "page")]
pub use cut::Context;
#[cfg(feature = "page")]
pub use home::Home;
pub use link::Link;
#[cfg(feature = "page")]
pub use sanitize::{Sanitizer, file_url, style_element};
#[cfg(feature = "terminal")]
pub use styled::Look;
pub use styled::StyledText;
#[cfg(not(target_family = "wasm"))]
pub use styled::{Block, Span};
