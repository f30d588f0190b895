//! How much memory code will take. It is told from the text, and so is known before the memory is taken.

use super::Lowerer;
use crate::ErrorKind;
use crate::read::size;
use crate::read::source::LocationSource;

/// What the densest code, such as `a&a&a`, takes for each word while it is lowered and linked.
const BYTES_PER_WORD: usize = 440;
/// How often the text itself is copied.
const COPIES: usize = 4;
/// One location or block of dynamic code may take this much: some 200,000 ordinary lines.
pub const LARGEST: usize = 1 << 30;

/// An upper estimate of the bytes that lowering and linking `code` take.
pub fn footprint(code: &str) -> usize {
    size::words(code).saturating_mul(BYTES_PER_WORD).saturating_add(code.len().saturating_mul(COPIES))
}

/// As [`footprint`], for all of a location. Lowering stops at the most that one may take.
pub fn location_footprint(location: &LocationSource) -> usize {
    location.texts().map(footprint).fold(0, usize::saturating_add).min(LARGEST)
}

impl Lowerer<'_> {
    /// The estimate for all that has been lowered. It passes the [`footprint`] where actions nest, or jumps are many.
    pub fn footprint(&self) -> usize {
        self.footprint
    }

    /// Called before about this many bytes are taken.
    pub(super) fn reserve(&mut self, bytes: usize) -> Result<(), ErrorKind> {
        let total = self.footprint.checked_add(bytes).filter(|&total| total <= LARGEST);
        self.footprint = total.ok_or(ErrorKind::OutOfMemory)?;
        Ok(())
    }
}
