//! A string in one machine word: a literal, a few bytes held inline, or a shared buffer.
//!
//! This is the project's only `unsafe` code. Its gain over the safe form, an enum of `&'static str` and `Rc<String>`,
//! is measured in `docs/performance.md`: short strings never allocate, others allocate once, and a string travels in a
//! register.
//!
//! # Why it is sound
//!
//! The word's two low bits tell the forms apart, and only this file sets them.
//!
//! - `00`: a `&'static &'static str`, whose alignment leaves those bits clear.
//! - `01`: the lowest byte holds the length, and the other bytes of the word hold that much UTF-8.
//! - `10`: two past the address of a [`Header`], which `capacity` bytes follow, the first `len` of them UTF-8. The
//!   header counts the `Text`s that point to it, and the last of them frees it. The bytes change only through
//!   `&mut self` while that count is 1, so no `&str` into them can be alive.
//!
//! The raw pointer makes `Text` neither `Send` nor `Sync`, so the count needs no atomics.

#![allow(unsafe_code)]

use std::alloc::{self, Layout};
use std::cell::Cell;
use std::num::NonZeroUsize;
use std::ptr::NonNull;
use std::{fmt, ptr, slice, str};

use super::chars::Marks;
use super::heap;

/// A string that clones in constant time and appends in amortised constant time.
#[repr(transparent)]
pub struct Text(NonNull<u8>);

struct Header {
    owners: Cell<usize>,
    len: usize,
    capacity: usize,
    marks: Cell<Marks>,
}

const INLINE: usize = 0b01;
const SHARED: usize = 0b10;
const WORD: usize = size_of::<usize>();
/// Where the inline bytes start: just after, or just before, the word's lowest byte.
const INLINE_START: usize = if cfg!(target_endian = "little") { 1 } else { 0 };

fn layout(capacity: usize) -> Layout {
    let size = capacity.checked_add(size_of::<Header>());
    size.and_then(|size| Layout::from_size_align(size, align_of::<Header>()).ok()).expect("a string fits in memory")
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
    #[inline]
    fn with_inline(&self, text: &str) -> Self {
        let (mut word, len) = (self.word(), self.inline_len());
        for (at, byte) in (len..WORD - 1).zip(text.bytes()) {
            word |= usize::from(byte) << (8 * if INLINE_START == 1 { at + 1 } else { WORD - 1 - at });
        }
        Self(NonNull::without_provenance(NonZeroUsize::MIN | (word + (text.len() << 2))))
    }

    fn shared(text: &str, capacity: usize) -> Self {
        let capacity = capacity.max(text.len());
        let layout = layout(capacity);
        let header = Header { owners: Cell::new(1), len: text.len(), capacity, marks: Cell::new(Marks::UNKNOWN) };
        heap::note(layout.size() as isize);
        // SAFETY: the layout is not empty, and has room for the header and then for `text`.
        unsafe {
            let block = NonNull::new(alloc::alloc(layout)).unwrap_or_else(|| alloc::handle_alloc_error(layout));
            block.cast().write(header);
            ptr::copy_nonoverlapping(text.as_ptr(), block.add(size_of::<Header>()).as_ptr(), text.len());
            Self(block.add(SHARED))
        }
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
                Some(block) => (block.add(1).cast::<u8>().as_ptr().cast_const(), block.as_ref().len),
                None if self.is_literal() => return self.0.cast::<&'static str>().read(),
                None => (ptr::from_ref(self).cast::<u8>().add(INLINE_START), self.inline_len()),
            };
            str::from_utf8_unchecked(slice::from_raw_parts(start, len))
        }
    }

    #[inline(always)]
    pub(crate) fn push_str(&mut self, text: &str) {
        let has_room = |header: &Header| header.owners.get() == 1 && header.capacity - header.len >= text.len();
        match self.block().filter(|_| self.header().is_some_and(has_room)) {
            // SAFETY: this is the only owner, and the block has room. `text` is no part of it, as `self` is borrowed.
            Some(block) => unsafe {
                let len = block.as_ref().len;
                ptr::copy_nonoverlapping(text.as_ptr(), block.add(1).cast::<u8>().add(len).as_ptr(), text.len());
                (*block.as_ptr()).len = len + text.len();
            },
            None if self.word() & INLINE != 0 && self.inline_len() + text.len() < WORD => {
                *self = self.with_inline(text)
            }
            None => self.grow_and_push(text),
        }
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
        // SAFETY: the last owner is going, and this is the layout that the block was allocated with.
        unsafe {
            let layout = layout(block.as_ref().capacity);
            heap::note(-(layout.size() as isize));
            alloc::dealloc(block.cast().as_ptr(), layout);
        }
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
}
