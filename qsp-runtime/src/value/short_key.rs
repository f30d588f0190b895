//! Short ways to the keys that fit three words, which keep them in registers.

use super::bytes::{digits_of, word_of};
use super::case_folding::CaseFolder;
use super::encoded_key::{CLOSE, END, OPEN, number_item};
use super::{ShortKey, Text};

/// A string as a key, if it is a short one in ASCII or Russian.
#[inline(always)]
pub(crate) fn short_key(text: &Text) -> Option<ShortKey> {
    let mut folder = CaseFolder::default();
    let last = |folder: &mut CaseFolder, (word, count): (u64, usize)| folder.fold(word) | u64::from(END) << (8 * count);
    let key = match text.inline_bytes() {
        Some(bytes) => [last(&mut folder, bytes), 0, 0],
        None => {
            let (words, rest) = text.as_bytes().as_chunks();
            let (rest, mut fold) = ((word_of(rest), rest.len()), |word| folder.fold(u64::from_le_bytes(word)));
            match *words {
                [] => [last(&mut folder, rest), 0, 0],
                [first] => [fold(first), last(&mut folder, rest), 0],
                [first, second] => [fold(first), fold(second), last(&mut folder, rest)],
                _ => return None,
            }
        }
    };
    (folder.other_letters == 0).then_some(key)
}

/// A tuple of numbers as a key.
#[inline(always)]
pub(crate) fn key_of_numbers<const N: usize>(numbers: [i32; N]) -> ShortKey {
    const { assert!(N <= 4, "more would not fit") };
    let mut key = Prepender::new();
    key.word(CLOSE.into(), 1);
    numbers.into_iter().rev().map(number_item).for_each(|(word, count)| key.word(word, count));
    key.word(OPEN.into(), 1);
    key.words
}

/// Builds a short key from its last piece to its first, by shifts alone.
pub(crate) struct Prepender {
    words: ShortKey,
    length: usize,
}

impl Prepender {
    #[inline(always)]
    pub fn new() -> Self {
        Self { words: [END.into(), 0, 0], length: 1 }
    }

    /// `word` has `count` bytes, from one to seven.
    #[inline(always)]
    fn word(&mut self, word: u64, count: usize) {
        let ([a, b, c], up) = (self.words, 8 * count as u32);
        let down = |word: u64| word.wrapping_shr(64 - up);
        (self.words, self.length) = ([a << up | word, b << up | down(a), c << up | down(b)], self.length + count);
    }

    /// None if the number has many digits.
    #[inline(always)]
    pub fn number_and_text(&mut self, number: i32, text: &str) -> Option<()> {
        static SMALL: [u32; 1100] = small_numbers();
        let small = SMALL.get(number.wrapping_add(100).cast_unsigned() as usize);
        let small = small.map(|&word| (u64::from(word), 4 - word.leading_zeros() as usize / 8));
        if let (Some((word, count)), &[separator]) = (small, text.as_bytes()) {
            self.word(word | u64::from(separator) << (8 * count), count + 1);
            return Some(());
        }
        self.folded(text);
        small.or_else(|| large_number(number)).map(|(word, count)| self.word(word, count))
    }

    #[inline(always)]
    pub fn folded(&mut self, text: &str) {
        let mut rest = text.as_bytes();
        while !rest.is_empty() {
            let last;
            (rest, last) = rest.split_at(rest.len().saturating_sub(7));
            self.word(word_of(last), last.len());
        }
    }

    #[inline(always)]
    pub fn finish(self) -> Option<ShortKey> {
        (self.length <= size_of::<ShortKey>()).then_some(self.words)
    }
}

/// The text of each number from -100 to 999, the first byte lowest.
const fn small_numbers() -> [u32; 1100] {
    let (mut words, mut index) = ([0; _], 0);
    while index < words.len() {
        let mut rest = index.abs_diff(100) as u32;
        while rest > 0 || words[index] == 0 {
            (words[index], rest) = (words[index] << 8 | (b'0' as u32 + rest % 10), rest / 10);
        }
        if index < 100 {
            words[index] = words[index] << 8 | b'-' as u32;
        }
        index += 1;
    }
    words
}

#[inline(never)]
fn large_number(number: i32) -> Option<(u64, usize)> {
    digits_of(number)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::value::EncodedKey;
    use crate::value::Value;

    #[test]
    fn numbers_encode_as_their_tuple() {
        let tuple =
            |numbers: &[i32]| EncodedKey::of(&Value::Tuple(numbers.iter().copied().map(Value::Number).collect()));
        assert_eq!(key_of_numbers([]), *tuple(&[]));
        assert_eq!(key_of_numbers([0, -1]), *tuple(&[0, -1]));
        assert_eq!(key_of_numbers([i32::MIN, 1, 256, i32::MAX]), *tuple(&[i32::MIN, 1, 256, i32::MAX]));
    }

    #[test]
    fn prepended_pieces_encode_as_the_string_that_they_make() {
        for (number, text) in (-1100..1100).chain([999_999]).zip(["", ",", "КЛЕТКА_", "ОЧЕНЬ ДЛИННЫЙ"].iter().cycle())
        {
            let (mut key, expected) = (Prepender::new(), EncodedKey::of_text(&format!("{number}{text}{number}")));
            _ = (key.number_and_text(number, ""), key.number_and_text(number, text));
            assert_eq!(key.finish(), ShortKey::try_from(&*expected).ok());
        }
    }
}
