//! Positions in characters, over strings of UTF-8.
//!
//! A string remembers how many characters it has and where it was last looked into, so a walk through it costs one
//! step for each character. Both facts describe a prefix, and so survive an append.

use std::cell::Cell;

use super::Text;
use super::bytes::{char_in_word, count_chars, starts_char};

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

/// The byte that is `chars` characters after `from`. None if that is the end, or past it.
#[cfg_attr(not(target_family = "wasm"), inline(always))]
fn advance(bytes: &[u8], mut from: usize, mut chars: usize) -> Option<usize> {
    // No character is shorter than a byte, so this never goes too far.
    while chars > 8 {
        let passed = bytes.get(from..from + chars)?;
        (from, chars) = (from + chars, chars - count_chars(passed));
    }
    loop {
        let rest = bytes.get(from..).filter(|rest| !rest.is_empty())?;
        match char_in_word(rest, chars) {
            Ok(at) => return Some(from + at).filter(|&at| at < bytes.len()),
            Err(passed) => (from, chars) = (from + 8, chars - passed),
        }
    }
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
        self.with_marks(|Marks { counted, .. }, bytes| {
            if (counted.byte as usize) < bytes.len() {
                let added = count_chars(&bytes[counted.byte as usize..]) as u32;
                *counted = Position { byte: bytes.len() as u32, char: counted.char + added };
            }
            counted.char as usize
        })
    }

    /// Where the character with this index starts, or the end.
    #[inline]
    pub(crate) fn byte_of(&self, index: usize) -> usize {
        match self.len() {
            _ if index == 0 => 0,
            length @ ..16 => advance(self.as_bytes(), 0, index).unwrap_or(length),
            _ => self.with_marks(|marks, bytes| marks.seek(bytes, index)),
        }
    }

    /// At most `length` characters, from the one with index `start`.
    #[inline(always)]
    pub(crate) fn char_slice(&self, start: usize, length: usize) -> Self {
        let next = (length == 1).then(|| self.char_near_cursor(start)).flatten();
        next.unwrap_or_else(|| self.any_char_slice(start, length))
    }

    /// The step of a walk through a string: the character at the cursor or the one after it.
    #[inline(always)]
    fn char_near_cursor(&self, index: usize) -> Option<Self> {
        let (marks, bytes) = (self.marks()?, self.as_bytes());
        let width = |at: usize| {
            bytes
                .get(at)
                .map(|&lead| 1 + usize::from(lead >= 0xc0) + usize::from(lead >= 0xe0) + usize::from(lead >= 0xf0))
        };
        let cursor = marks.get().cursor;
        let byte = match index.wrapping_sub(cursor.char as usize) {
            0 => cursor.byte as usize,
            1 => cursor.byte as usize + width(cursor.byte as usize)?,
            _ => return None,
        };
        let char = self.short_part(byte, width(byte)?);
        marks.set(Marks { cursor: Position { byte: byte as u32, char: index as u32 }, ..marks.get() });
        char
    }

    #[inline(never)]
    fn any_char_slice(&self, start: usize, length: usize) -> Self {
        let (bytes, from) = (self.as_bytes(), self.byte_of(start));
        let to = match length {
            _ if length >= bytes.len() - from => bytes.len(),
            // With one end at the start, the other keeps the cursor: that is how text is typed out.
            _ if start == 0 => self.byte_of(length),
            _ => advance(bytes, from, length).unwrap_or(bytes.len()),
        };
        let part = self.slice(from..to);
        if let Some(marks) = part.marks().filter(|_| part.len() < bytes.len())
            && let Some(chars) = if to < bytes.len() { Some(length) } else { self.counted_chars_from(start) }
        {
            marks.set(Marks { counted: Position { byte: part.len() as u32, char: chars as u32 }, ..Marks::UNKNOWN });
        }
        part
    }

    /// None if they have not been counted yet.
    #[inline]
    fn counted_chars_from(&self, start: usize) -> Option<usize> {
        let counted = self.marks()?.get().counted;
        (counted.byte as usize == self.len()).then(|| counted.char as usize - start)
    }
}

impl Marks {
    /// Walks to a character from the nearest place that is known.
    #[inline(always)]
    fn seek(&mut self, bytes: &[u8], index: usize) -> usize {
        let Self { counted, cursor } = *self;
        let (known, at) = (counted.char as usize, cursor.char as usize);
        let forwards = |from: Position| advance(bytes, from.byte as usize, index - from.char as usize);
        let byte = match index {
            _ if index < at && 16 * (at - index) < index => Some(retreat(bytes, cursor.byte as usize, at - index)),
            _ if index >= known => forwards(if at > known && at <= index { cursor } else { counted }),
            _ if counted.byte == counted.char => return index,
            _ if index >= at && index - at <= 16 * (known - index) => forwards(cursor),
            _ if index >= at => Some(retreat(bytes, counted.byte as usize, known - index)),
            _ => forwards(Position::START),
        };
        let Some(byte) = byte else { return bytes.len() };
        self.cursor = Position { byte: byte as u32, char: index as u32 };
        byte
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
                let (start, length) = (turn * 37 % (chars.len() + 3), turn % 50 * (turn % 7));
                let (part, expected) = (text.char_slice(start, length), chars.iter().skip(start).take(length));
                assert_eq!((part.char_count(), &*part), (expected.len(), &*expected.collect::<String>()));
                if turn % 23 == 22 {
                    assert_eq!(text.char_count(), chars.len());
                }
                if turn > 200 {
                    text.push_str("ю!");
                }
            }
        }
    }
}
