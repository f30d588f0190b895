//! Positions in characters, over strings of UTF-8.
//!
//! A string remembers how many characters it has and where it was last looked into, so a walk through it costs one
//! step for each character. Both facts describe a prefix, and so survive an append.

use std::cell::Cell;

use super::Text;

#[derive(Clone, Copy, Debug)]
pub(super) struct Marks {
    counted: Position,
    cursor: Position,
}

#[derive(Clone, Copy, Debug)]
struct Position {
    byte: u32,
    char: u32,
}

impl Marks {
    pub const UNKNOWN: Self = Self { counted: Position::START, cursor: Position::START };
}

impl Position {
    const START: Self = Self { byte: 0, char: 0 };
}

/// A literal shorter than this is scanned afresh each time.
const WORTH_MARKING: usize = 64;

thread_local! {
    /// A literal has no room for marks, so a few are kept here, by its address.
    static LITERAL_MARKS: [Cell<(usize, Marks)>; 8] = const { [const { Cell::new((0, Marks::UNKNOWN)) }; 8] };
}

#[inline]
fn starts_char(byte: u8) -> bool {
    byte.cast_signed() >= -0x40
}

#[inline]
fn count(bytes: &[u8]) -> usize {
    bytes.iter().filter(|&&byte| starts_char(byte)).count()
}

/// The byte that is `chars` characters after `from`, or the end.
#[inline(always)]
fn advance(bytes: &[u8], mut from: usize, mut chars: usize) -> usize {
    const STRIDE: usize = 32;
    while chars > STRIDE
        && let Some(stride) = bytes[from..].first_chunk::<STRIDE>()
    {
        (from, chars) = (from + STRIDE, chars - count(stride));
    }
    for (at, &byte) in (from..).zip(&bytes[from..]) {
        if starts_char(byte) {
            let Some(left) = chars.checked_sub(1) else { return at };
            chars = left;
        }
    }
    bytes.len()
}

#[inline]
fn retreat(bytes: &[u8], mut from: usize, mut chars: usize) -> usize {
    while chars > 0 {
        from -= 1;
        chars -= usize::from(starts_char(bytes[from]));
    }
    from
}

impl Text {
    #[inline(always)]
    fn with_marks<T>(&self, work: impl FnOnce(&mut Marks, &[u8]) -> T) -> T {
        let bytes = self.as_bytes();
        let literal_slot = (self.is_literal() && bytes.len() >= WORTH_MARKING).then(|| self.word() / 16 % 8);
        let remembered =
            |slot: usize| Some(LITERAL_MARKS.with(|all| all[slot].get())).filter(|(of, _)| *of == self.word());
        let known = self.marks().map(Cell::get).or_else(|| Some(remembered(literal_slot?)?.1));
        let mut marks = known.unwrap_or(Marks::UNKNOWN);
        if (marks.counted.byte as usize) < bytes.len() {
            let added = self[marks.counted.byte as usize..].chars().count() as u32;
            marks.counted = Position { byte: bytes.len() as u32, char: marks.counted.char + added };
        }
        let result = work(&mut marks, bytes);
        match (self.marks(), literal_slot) {
            (Some(own), _) => own.set(marks),
            (None, Some(slot)) => LITERAL_MARKS.with(|all| all[slot].set((self.word(), marks))),
            (None, None) => {}
        }
        result
    }

    #[inline]
    pub(crate) fn char_count(&self) -> usize {
        self.with_marks(|marks, _| marks.counted.char as usize)
    }

    /// Where the character with this index starts, or the end.
    #[inline]
    pub(crate) fn byte_of(&self, index: usize) -> usize {
        self.with_marks(|Marks { counted, cursor }, bytes| {
            let (total, at) = (counted.char as usize, cursor.char as usize);
            let byte = match index {
                _ if index >= total => return bytes.len(),
                _ if total == bytes.len() => return index,
                _ if index >= at && index - at <= 4 * (total - index) => {
                    advance(bytes, cursor.byte as usize, index - at)
                }
                _ if index >= at => retreat(bytes, bytes.len(), total - index),
                _ if 4 * (at - index) < index => retreat(bytes, cursor.byte as usize, at - index),
                _ => advance(bytes, 0, index),
            };
            *cursor = Position { byte: byte as u32, char: index as u32 };
            byte
        })
    }

    /// At most `length` characters, from the one with index `start`.
    #[inline]
    pub(crate) fn char_slice(&self, start: usize, length: usize) -> &str {
        let rest = &self[self.byte_of(start)..];
        match length {
            1 => &rest[..rest.ceil_char_boundary(1)],
            _ if length >= rest.len() => rest,
            _ => &rest[..advance(rest.as_bytes(), 0, length)],
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn slices_match_a_plain_scan_in_any_order_and_after_appends() {
        const LINE: &str = "Старый 😀 lighthouse над морем — and a keeper who sleeps, спит и спит.";
        for mut text in [Text::literal(&LINE), Text::new(LINE), Text::new("яz"), Text::new("plain ascii text")] {
            for turn in 0..400 {
                let chars: Vec<char> = text.chars().collect();
                let (start, length) = (turn * 37 % (chars.len() + 3), turn % 50);
                assert_eq!(text.char_slice(start, length), chars.iter().skip(start).take(length).collect::<String>());
                assert_eq!(text.char_count(), chars.len());
                if turn > 200 {
                    text.push_str("ю!");
                }
            }
        }
    }
}
