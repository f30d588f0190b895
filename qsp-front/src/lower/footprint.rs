//! How much memory code will take, told from its text alone.

/// What the densest code, such as `a&a&a`, takes for each word while it is lowered and linked.
const BYTES_PER_WORD: usize = 320;
/// How often the text itself is copied.
const COPIES: usize = 4;
/// One location, action or block of dynamic code may take this much: some 200,000 ordinary lines.
const LARGEST: usize = 1 << 30;

/// An upper estimate of the bytes that lowering and linking `code` take.
pub fn footprint(code: &str) -> usize {
    let words = 1 + code.bytes().filter(|byte| byte.is_ascii() && !byte.is_ascii_alphanumeric()).count();
    words.saturating_mul(BYTES_PER_WORD).saturating_add(code.len().saturating_mul(COPIES))
}

pub(super) fn is_too_large<'a>(pieces: impl IntoIterator<Item = &'a str>) -> bool {
    pieces.into_iter().map(footprint).fold(0, usize::saturating_add) > LARGEST
}
