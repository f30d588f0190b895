//! The long strings of recent saves, each with its field. They are most of a save, and few change from one to the next.

use std::collections::VecDeque;

use crate::value::bytes::same;

/// A shorter string is coded about as soon as it is found.
const SHORTEST: usize = 1024;
const MOST: usize = 64;
/// The bytes of all the strings. Their fields take at most twice as many.
const LARGEST: usize = 1 << 20;

/// The last to be used comes first.
#[derive(Default)]
pub(crate) struct LongFields(VecDeque<Coded>);

struct Coded {
    text: Box<str>,
    field: Box<[u8]>,
}

impl LongFields {
    #[inline]
    pub(super) fn field_of(&mut self, text: &str) -> Option<&[u8]> {
        (text.len() >= SHORTEST)
            .then(|| self.find(|coded| same(coded.text.as_bytes(), text.as_bytes())))?
            .map(|coded| &*coded.field)
    }

    /// Whether the field is known. If so, [`Self::last_text`] is what it holds.
    #[inline]
    pub(super) fn knows(&mut self, field: &[u8]) -> bool {
        field.len() >= SHORTEST && self.find(|coded| same(&coded.field, field)).is_some()
    }

    pub(super) fn last_text(&self) -> &str {
        self.0.front().map_or("", |coded| &coded.text)
    }

    fn find(&mut self, test: impl Fn(&Coded) -> bool) -> Option<&Coded> {
        let coded = self.0.remove(self.0.iter().position(test)?)?;
        self.0.push_front(coded);
        self.0.front()
    }

    /// Only for a field that was written here: one from elsewhere may not be how we would write its text.
    #[inline]
    pub(super) fn note(&mut self, text: &str, field: &[u8]) {
        if (SHORTEST..LARGEST).contains(&text.len()) {
            self.0.push_front(Coded { text: text.into(), field: field.into() });
            let sums = self.0.iter().scan(0, |sum, coded| Some(*sum + coded.text.len()).inspect(|new| *sum = *new));
            self.0.truncate(sums.take(MOST).take_while(|&sum| sum <= LARGEST).count());
        }
    }
}
