//! `qsp-runtime/src/value/text.rs` on the `ecow` crate, for measuring. See `docs/performance.md`.
//!
//! It has no room for a string's place in characters, and does not count its memory.

use std::cell::Cell;
use std::ops::{Deref, Range};

use ecow::EcoString;

use super::bytes::word_of;
use super::chars::Marks;

#[derive(Clone, Debug)]
pub struct Text(Form);

#[derive(Clone, Debug)]
enum Form {
    Literal(&'static &'static str),
    Owned(EcoString),
}

pub(crate) type Writer = Text;

impl Text {
    pub const EMPTY: Self = Self::literal(&"");
    pub(crate) const EMPTY_REF: &'static Self = &Self::EMPTY;

    #[inline]
    pub const fn literal(text: &'static &'static str) -> Self {
        Self(Form::Literal(text))
    }

    #[inline]
    pub fn as_str(&self) -> &str {
        match &self.0 {
            Form::Literal(text) => text,
            Form::Owned(text) => text,
        }
    }

    pub(crate) fn new(text: &str) -> Self {
        Self(Form::Owned(text.into()))
    }

    pub(crate) fn with_capacity(capacity: usize) -> Self {
        Self(Form::Owned(EcoString::with_capacity(capacity)))
    }

    pub(crate) fn slice(&self, range: Range<usize>) -> Self {
        if range.len() == self.len() { self.clone() } else { Self::new(&self[range]) }
    }

    pub(super) fn short_part(&self, start: usize, length: usize) -> Option<Self> {
        self.get(start..start + length).map(Self::new)
    }

    pub(crate) fn short_upper(&self) -> Option<Self> {
        None
    }

    pub(crate) fn word(&self) -> usize {
        self.lasting_word().unwrap_or(self.as_ptr().addr() << 2 | 2)
    }

    pub(crate) fn lasting_word(&self) -> Option<usize> {
        match self.0 {
            Form::Literal(text) => Some(std::ptr::from_ref(text).addr()),
            Form::Owned(_) => self.inline_bytes().map(|(word, count)| (word as usize) << 8 | count << 2 | 1),
        }
    }

    pub(super) fn inline_bytes(&self) -> Option<(u64, usize)> {
        (self.len() < 8).then(|| (word_of(self.as_bytes()), self.len()))
    }

    pub(crate) fn is_literal(&self) -> bool {
        matches!(self.0, Form::Literal(_))
    }

    pub(crate) fn is_sole_owner(&self) -> bool {
        self.len() >= 8
    }

    pub(super) fn marks(&self) -> Option<&Cell<Marks>> {
        None
    }

    pub(crate) fn push_str(&mut self, more: &str) {
        match &mut self.0 {
            Form::Owned(text) => text.push_str(more),
            Form::Literal(_) => *self = self.followed_by(more),
        }
    }

    pub(crate) fn push_number(&mut self, number: i32) {
        self.push_str(itoa::Buffer::new().format(number));
    }

    pub(crate) fn write(&mut self, room: usize, write: impl FnOnce(&mut Writer)) {
        if self.is_literal() && self.is_empty() {
            *self = Self::with_capacity(room);
        }
        write(self);
    }

    pub(crate) fn can_take(&mut self, _: usize) -> bool {
        true
    }

    pub(crate) fn clear(&mut self) {
        if let Form::Owned(text) = &mut self.0 { text.clear() } else { *self = Self::EMPTY }
    }

    pub(crate) fn is_worth_extending(&self) -> bool {
        false
    }

    pub(crate) fn followed_by(&self, more: &str) -> Self {
        let mut text = EcoString::with_capacity(self.len() + more.len());
        text.push_str(self);
        text.push_str(more);
        Self(Form::Owned(text))
    }
}

impl Default for Text {
    fn default() -> Self {
        Self::EMPTY
    }
}

impl Deref for Text {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        self.as_str()
    }
}

impl PartialEq for Text {
    fn eq(&self, other: &Self) -> bool {
        **self == **other
    }
}
