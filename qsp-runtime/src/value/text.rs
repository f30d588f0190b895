//! A string in one machine word: a literal, a few bytes held inline, or a shared buffer.
//!
//! This and `blocks` are the project's only `unsafe` code. Their gain over the safe forms is measured in
//! `docs/performance.md`: short strings never allocate, long parts of strings are not copied, and a string travels in a
//! register.
//!
//! # Why it is sound
//!
//! The word's two low bits tell the forms apart, and only this file sets them.
//!
//! - `00`: a `&'static &'static str`, whose alignment leaves those bits clear.
//! - `01`: the lowest byte holds the length, and the other bytes of the word hold that much UTF-8.
//! - `10`: two past the address of a [`Header`], whose `start` points to `len` bytes of UTF-8. The header counts the
//!   `Text`s that point to it, and the last of them frees it.
//!   - In a buffer, `capacity` bytes follow the header, and `start` is the first. They change only through `&mut self`
//!     while the count is 1, so no `&str` into them can be alive.
//!   - In a view, `capacity` is 0, and a literal or a buffer follows the header. `start` points into that string, which
//!     cannot change while the view is one of its owners.
//!
//! The raw pointer makes `Text` neither `Send` nor `Sync`, so the count needs no atomics.

#![allow(unsafe_code)]

use std::cell::Cell;
use std::num::NonZeroUsize;
use std::ops::Range;
use std::ptr::NonNull;
use std::{fmt, ptr, slice, str};

use super::chars::Marks;
use super::{blocks, bytes, heap};

/// A string that clones in constant time and appends in amortised constant time.
#[repr(transparent)]
pub struct Text(NonNull<u8>);

struct Header {
    owners: Cell<usize>,
    start: *const u8,
    len: usize,
    capacity: usize,
    marks: Cell<Marks>,
}

const INLINE: usize = 0b01;
const SHARED: usize = 0b10;
const WORD: usize = size_of::<usize>();
/// Where the inline bytes start: just after, or just before, the word's lowest byte.
const INLINE_START: usize = if cfg!(target_endian = "little") { 1 } else { 0 };

/// A shorter part of a string is copied.
const SHORTEST_VIEW: usize = 128;

/// Copies a few bytes without a call.
///
/// # Safety
///
/// `to` has room for the bytes, and is no part of them.
#[inline(always)]
unsafe fn copy(from: &[u8], to: *mut u8) {
    let length = from.len();
    // SAFETY: each arm copies ranges within `length`, which between them cover it.
    let ends = |size: usize| unsafe {
        ptr::copy_nonoverlapping(from.as_ptr(), to, size);
        ptr::copy_nonoverlapping(from.as_ptr().add(length - size), to.add(length - size), size);
    };
    match length {
        // SAFETY: as the caller promises.
        33.. => unsafe { ptr::copy_nonoverlapping(from.as_ptr(), to, length) },
        16.. => ends(16),
        8.. => ends(8),
        4.. => ends(4),
        2.. => ends(2),
        1 => ends(1),
        0 => {}
    }
}

impl Text {
    pub const EMPTY: Self = Self(NonNull::without_provenance(NonZeroUsize::MIN));
    pub(crate) const EMPTY_REF: &'static Self = &Self::EMPTY;

    #[inline]
    pub const fn literal(text: &'static &'static str) -> Self {
        Self(NonNull::from_ref(text).cast())
    }

    #[inline]
    pub(crate) fn new(text: &str) -> Self {
        if text.len() < WORD { Self::inline(text) } else { Self::shared(text, text.len()) }
    }

    /// An empty string, to which this many bytes can be pushed without moving it.
    #[inline]
    pub(crate) fn with_capacity(capacity: usize) -> Self {
        if capacity < WORD { Self::EMPTY } else { Self::shared("", capacity) }
    }

    /// `text` is shorter than a word.
    #[inline]
    fn inline(text: &str) -> Self {
        Self::EMPTY.with_inline(text)
    }

    /// `self` is inline, and has room.
    #[inline(always)]
    fn with_inline(&self, text: &str) -> Self {
        self.with_inline_word(bytes::word_of(text.as_bytes()), text.len())
    }

    /// `self` is inline, and has room for the `count` bytes of UTF-8 in `word`.
    #[inline(always)]
    fn with_inline_word(&self, word: u64, count: usize) -> Self {
        let in_memory_order = usize::from_le((word << (8 * INLINE_START) << (8 * self.inline_len())) as usize);
        Self(NonNull::without_provenance(NonZeroUsize::MIN | ((self.word() | in_memory_order) + (count << 2))))
    }

    #[inline]
    fn shared(text: &str, capacity: usize) -> Self {
        let (block, size) = blocks::take(size_of::<Header>().saturating_add(capacity.max(text.len()).max(1)));
        heap::note(size as isize);
        // SAFETY: the block has room for the header and then for `text`.
        unsafe {
            let start = block.add(size_of::<Header>()).as_ptr();
            copy(text.as_bytes(), start);
            block.cast().write(Header::new(start, text.len(), size - size_of::<Header>()));
            Self(block.add(SHARED))
        }
    }

    /// A part of the string. One that is long, and at least half of the bytes that it would keep alive, is not copied.
    #[inline]
    pub(crate) fn slice(&self, range: Range<usize>) -> Self {
        match &self[range] {
            whole if whole.len() == self.len() => self.clone(),
            part if part.len() < SHORTEST_VIEW => Self::new(part),
            part => self.long_part(part),
        }
    }

    /// `part` lies in `self`, which is therefore not inline.
    #[inline(never)]
    fn long_part(&self, part: &str) -> Self {
        let view = self.block().filter(|_| self.header().is_some_and(Header::is_view));
        // SAFETY: a string follows the header of a view.
        let owner = view.map_or(self, |view| unsafe { view.add(1).cast::<Self>().as_ref() });
        if !owner.is_literal() && part.len() < owner.len() / 2 {
            return Self::new(part);
        }
        let (block, size) = blocks::take(size_of::<Header>() + WORD);
        heap::note(size as isize);
        // SAFETY: the block has room for the header and then for a string, which keeps `part` alive and unchanged.
        unsafe {
            block.cast().write(Header::new(part.as_ptr(), part.len(), 0));
            block.add(size_of::<Header>()).cast().write(owner.clone());
            Self(block.add(SHARED))
        }
    }

    /// The bytes of a string that is held inline, the first lowest, and how many they are.
    #[inline(always)]
    pub(super) fn inline_bytes(&self) -> Option<(u64, usize)> {
        let word = (self.word() & !0xff).to_le() >> (8 * INLINE_START);
        (self.word() & INLINE != 0).then(|| (word as u64, self.inline_len()))
    }

    /// Two strings with the same word are equal. While both live, the word stands for no other string.
    #[inline]
    pub(crate) fn word(&self) -> usize {
        self.0.addr().get()
    }

    #[inline]
    fn inline_len(&self) -> usize {
        (self.word() & 0xff) >> 2
    }

    #[inline]
    pub(crate) fn is_literal(&self) -> bool {
        self.word() & (INLINE | SHARED) == 0
    }

    /// Whether this is the only owner of a buffer, as it is of a string that has just been built.
    #[inline]
    pub(crate) fn is_sole_owner(&self) -> bool {
        self.header().is_some_and(|header| header.owners.get() == 1)
    }

    #[inline]
    fn block(&self) -> Option<NonNull<Header>> {
        // SAFETY: the tag was added to the block's address.
        (self.word() & SHARED != 0).then(|| unsafe { self.0.sub(SHARED) }.cast())
    }

    #[inline]
    fn header(&self) -> Option<&Header> {
        // SAFETY: the header lives as long as any of its owners.
        self.block().map(|block| unsafe { block.as_ref() })
    }

    /// Where a shared buffer remembers what it knows of its characters.
    #[inline]
    pub(super) fn marks(&self) -> Option<&Cell<Marks>> {
        self.header().map(|header| &header.marks)
    }

    #[inline]
    pub fn as_str(&self) -> &str {
        // SAFETY: each arm reads the form that the tag names, and every form holds UTF-8 that outlives the borrow.
        unsafe {
            let (start, len) = match self.block() {
                Some(block) => (block.as_ref().start, block.as_ref().len),
                None if self.is_literal() => return self.0.cast::<&'static str>().read(),
                None => (ptr::from_ref(self).cast::<u8>().add(INLINE_START), self.inline_len()),
            };
            str::from_utf8_unchecked(slice::from_raw_parts(start, len))
        }
    }

    #[inline(always)]
    pub(crate) fn push_str(&mut self, text: &str) {
        let has_room = |header: &Header| header.owners.get() == 1 && header.len + text.len() <= header.capacity;
        match self.block().filter(|_| self.header().is_some_and(has_room)) {
            // SAFETY: this is the only owner, and the block has room. `text` is no part of it, as `self` is borrowed.
            Some(block) => unsafe {
                let len = block.as_ref().len;
                copy(text.as_bytes(), block.add(1).cast::<u8>().add(len).as_ptr());
                (*block.as_ptr()).len = len + text.len();
            },
            None if self.word() & INLINE != 0 && self.inline_len() + text.len() < WORD => {
                *self = self.with_inline(text)
            }
            None => self.grow_and_push(text),
        }
    }

    #[inline(always)]
    pub(crate) fn push_number(&mut self, number: i32) {
        let Some((word, count)) = bytes::digits_of(number) else {
            return self.push_long_number(number);
        };
        if self.word() & INLINE != 0 && self.inline_len() + count < WORD {
            *self = self.with_inline_word(word, count);
        } else {
            let digits = word.to_le_bytes();
            // SAFETY: digits and the minus sign are ASCII.
            self.push_str(unsafe { str::from_utf8_unchecked(&digits[..count]) });
        }
    }

    #[inline(never)]
    fn push_long_number(&mut self, number: i32) {
        self.push_str(itoa::Buffer::new().format(number));
    }

    #[inline(never)]
    fn grow_and_push(&mut self, text: &str) {
        let needed = self.len() + text.len();
        let grown = Self::shared(self, needed + needed / 2 + 16);
        if let (Some(from), Some(to)) = (self.marks(), grown.marks()) {
            to.set(from.get());
        }
        *self = grown;
        self.push_str(text);
    }

    #[inline(never)]
    fn free(block: NonNull<Header>) {
        // SAFETY: the last owner is going, and the size is the one that the block was taken with.
        unsafe {
            let size = if block.as_ref().is_view() {
                block.add(1).cast::<Self>().drop_in_place();
                blocks::size_for(size_of::<Header>() + WORD)
            } else {
                size_of::<Header>() + block.as_ref().capacity
            };
            heap::note(-(size as isize));
            blocks::give_back(block.cast(), size);
        }
    }
}

impl Header {
    #[inline(always)]
    fn new(start: *const u8, len: usize, capacity: usize) -> Self {
        Self { owners: Cell::new(1), start, len, capacity, marks: Cell::new(Marks::UNKNOWN) }
    }

    #[inline(always)]
    fn is_view(&self) -> bool {
        self.capacity == 0
    }
}

impl Clone for Text {
    #[inline]
    fn clone(&self) -> Self {
        if let Some(header) = self.header() {
            // Every owner takes a word of memory and none is ever forgotten, so the count cannot wrap.
            header.owners.set(header.owners.get() + 1);
        }
        Self(self.0)
    }
}

impl Drop for Text {
    #[inline]
    fn drop(&mut self) {
        let is_last = self.header().is_some_and(|header| header.owners.replace(header.owners.get() - 1) == 1);
        if let Some(block) = self.block().filter(|_| is_last) {
            Self::free(block);
        }
    }
}

impl Default for Text {
    #[inline]
    fn default() -> Self {
        Self::EMPTY
    }
}

impl std::ops::Deref for Text {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        self.as_str()
    }
}

impl fmt::Debug for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_str().fmt(f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn appending_matches_string_through_every_form() {
        let before = heap::live();
        for start in [Text::EMPTY, Text::literal(&"ёж"), Text::new("abc"), Text::new("long enough to share")] {
            let (mut text, mut model) = (start.clone(), start.to_string());
            let mut snapshots = vec![(start, model.clone())];
            for (turn, piece) in ["", "a", "я", "\0", "😀", "0123456789"].iter().cycle().take(60).enumerate() {
                text.push_str(piece);
                model.push_str(piece);
                assert_eq!(text.as_str(), model);
                if turn % 7 == 0 {
                    snapshots.push((text.clone(), model.clone()));
                }
            }
            snapshots.iter().for_each(|(text, model)| assert_eq!(text.as_str(), model));
        }
        assert_eq!(heap::live(), before);
    }

    #[test]
    fn a_part_outlives_its_whole_and_sees_no_later_change() {
        let before = heap::live();
        let mut model = "0123456789".repeat(200);
        let (mut text, mut snapshots) = (Text::new(&model), Vec::new());
        while model.len() > 10 {
            let mut whole = text;
            (text, model) = (whole.slice(3..whole.len() - 4), model[3..model.len() - 4].to_owned());
            whole.push_str("changed");
            if model.len() % 50 == 0 {
                text.push_number(-7);
                model.push_str("-7");
            }
            snapshots.push((text.clone(), model.clone()));
        }
        snapshots.into_iter().for_each(|(text, model)| assert_eq!(text.as_str(), model));
        drop(text);
        assert_eq!(heap::live(), before);
    }
}
