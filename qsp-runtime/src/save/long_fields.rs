//! The long strings of recent saves, each with its field. They are most of a save, and few change from one to the next.

use std::collections::VecDeque;

use crate::value::Text;
use crate::value::bytes::same;

/// A shorter string is coded about as soon as it is found.
const SHORTEST: usize = 1024;
const MOST: usize = 64;
/// The bytes of all the strings. Their fields take at most twice as many.
const LARGEST: usize = 1 << 20;

/// The last to be used comes first.
#[derive(Default)]
pub(crate) struct LongFields(VecDeque<EncodedField>);

struct EncodedField {
    text: Text,
    field: Box<[u8]>,
}

impl LongFields {
    #[inline]
    pub(super) fn field_of(&mut self, text: &Text) -> Option<&[u8]> {
        (text.len() >= SHORTEST).then(|| self.find(|coded| coded.text == *text))?.map(|coded| &*coded.field)
    }

    #[inline]
    pub(super) fn text_of(&mut self, field: &[u8]) -> Option<Text> {
        (field.len() >= SHORTEST).then(|| self.find(|coded| same(&coded.field, field)))?.map(|coded| coded.text.clone())
    }

    fn find(&mut self, test: impl Fn(&EncodedField) -> bool) -> Option<&EncodedField> {
        let coded = self.0.remove(self.0.iter().position(test)?)?;
        self.0.push_front(coded);
        self.0.front()
    }

    /// Only for a field that was written here: one from elsewhere may not be how we would write its text.
    #[inline]
    pub(super) fn note(&mut self, text: &Text, field: &[u8]) {
        if (SHORTEST..LARGEST).contains(&text.len()) {
            self.0.push_front(EncodedField { text: text.clone(), field: field.into() });
            let sums = self.0.iter().scan(0, |sum, coded| Some(*sum + coded.text.len()).inspect(|new| *sum = *new));
            self.0.truncate(sums.take(MOST).take_while(|&sum| sum <= LARGEST).count());
        }
    }
}
