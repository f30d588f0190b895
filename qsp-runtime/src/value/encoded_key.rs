//! A key in the form in which it is hashed and compared.
//!
//! Its bytes are a string's upper-case UTF-8, or a tuple marked out with bytes that UTF-8 never uses. They are packed
//! into words, and folded, written and read a word at a time: looking up keys is what real games spend most time on.

use qsp_front::text::upper;
use smallvec::SmallVec;

use super::bytes::{digits_of, word_of};
use super::folder::Folder;
use super::{Text, Val};
use crate::Value;

const OPEN: u8 = 0xff;
const CLOSE: u8 = 0xfe;
const NUMBER: u8 = 0xfd;
const TEXT: u8 = 0xfc;
/// Ends every key, so that the zeros that fill its last word mean nothing.
const END: u8 = 0xfb;

/// Nearly every key is this long, as shorter ones are filled with zeros.
pub(crate) type ShortKey = [u64; SHORT];
pub(super) const SHORT: usize = 3;

/// How many words an upper-case string takes as a key.
pub const fn key_length(folded: &str) -> usize {
    if folded.len() < 8 * SHORT { SHORT } else { folded.len() / 8 + 1 }
}

/// An upper-case string as a key, for a constant.
pub const fn folded_key<const LENGTH: usize>(folded: &str) -> [u64; LENGTH] {
    let (bytes, mut words, mut at) = (folded.as_bytes(), [0; LENGTH], 0);
    while at <= bytes.len() {
        words[at / 8] |= (if at < bytes.len() { bytes[at] } else { END } as u64) << (8 * (at % 8));
        at += 1;
    }
    words
}

/// A string as a key, if it is a short one in ASCII or Russian.
#[inline(always)]
pub(crate) fn short_key(text: &Text) -> Option<ShortKey> {
    let mut folder = Folder::default();
    let last = |folder: &mut Folder, (word, count): (u64, usize)| folder.fold(word) | u64::from(END) << (8 * count);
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

    /// None if they are many.
    #[inline(always)]
    pub fn digits(&mut self, number: i32) -> Option<()> {
        static SMALL: [u32; 1100] = small_numbers();
        match SMALL.get(number.wrapping_add(100).cast_unsigned() as usize) {
            Some(&word) => self.word(word.into(), 4 - word.leading_zeros() as usize / 8),
            None => large_number(number).map(|(word, count)| self.word(word, count))?,
        }
        Some(())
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

/// Writes a key into a buffer. Its own address is never taken on a common path, so that it stays in registers.
#[derive(Default)]
pub(crate) struct Encoder<'a> {
    buffer: &'a mut [u64],
    /// How many words the key has so far. Those that do not fit are only counted.
    length: usize,
    /// The bytes that do not fill a word yet, lowest first, and how many bits they take.
    pending: u64,
    pending_bits: u32,
}

impl<'a> Encoder<'a> {
    #[inline(always)]
    pub fn new(buffer: &'a mut [u64]) -> Self {
        Self { buffer, ..Self::default() }
    }

    /// `word` has `count` bytes, and zeros above them.
    #[inline(always)]
    fn push(&mut self, word: u64, count: usize) {
        let joined = u128::from(self.pending) | u128::from(word) << (self.pending_bits % 64);
        (self.pending, self.pending_bits) = (joined as u64, self.pending_bits + 8 * count as u32);
        if self.pending_bits >= 64 {
            self.push_word(self.pending);
            (self.pending, self.pending_bits) = ((joined >> 64) as u64, self.pending_bits - 64);
        }
    }

    #[inline(always)]
    fn push_word(&mut self, word: u64) {
        if let Some(place) = self.buffer.get_mut(self.length) {
            *place = word;
        }
        self.length += 1;
    }

    /// The key, or how long a buffer it needs.
    #[inline(always)]
    pub fn finish(mut self) -> Result<&'a [u64], usize> {
        self.push_word(self.pending | u64::from(END) << (self.pending_bits % 64));
        while self.length < SHORT {
            self.push_word(0);
        }
        self.buffer.get(..self.length).ok_or(self.length)
    }

    /// Calls a function that is not inlined, on a copy.
    #[inline(always)]
    fn aside(&mut self, work: impl FnOnce(&mut Self)) {
        let mut copy = std::mem::take(self);
        work(&mut copy);
        *self = copy;
    }

    /// For a string that is upper case already.
    #[inline(always)]
    pub fn push_as_it_is(&mut self, text: &str) {
        each_word(
            text.as_bytes(),
            #[inline(always)]
            |word, count| self.push(word, count),
        );
    }

    #[inline(always)]
    pub fn push_folded(&mut self, text: &str) {
        let before = (self.length, self.pending, self.pending_bits);
        let mut folder = Folder::default();
        each_word(
            text.as_bytes(),
            #[inline(always)]
            |word, count| self.push(folder.fold(word), count),
        );
        if folder.other_letters != 0 {
            (self.length, self.pending, self.pending_bits) = before;
            self.aside(|key| key.push_folded_by_char(text));
        }
    }

    #[inline(never)]
    fn push_folded_by_char(&mut self, text: &str) {
        text.chars().for_each(|char| self.push_as_it_is(upper(char).encode_utf8(&mut [0; 4])));
    }

    /// A number as a part of a string.
    #[inline(always)]
    pub fn push_digits(&mut self, number: i32) {
        match digits_of(number) {
            Some((word, count)) => self.push(word, count),
            None => self.aside(|key| key.push_folded_by_char(itoa::Buffer::new().format(number))),
        }
    }

    /// A tuple whose items `push_items` adds.
    #[inline(always)]
    pub fn push_tuple(&mut self, push_items: impl FnOnce(&mut Self)) {
        self.push(OPEN.into(), 1);
        push_items(self);
        self.push(CLOSE.into(), 1);
    }

    #[inline(always)]
    pub fn push_number_item(&mut self, number: i32) {
        self.push(u64::from(NUMBER) | u64::from(number.cast_unsigned()) << 8, 5);
    }

    fn push_text_item(&mut self, text: &str) {
        self.push(TEXT.into(), 1);
        self.push_folded(text);
    }

    #[inline(always)]
    pub fn push_item(&mut self, item: &Val) {
        self.aside(|key| key.push_any_item(item));
    }

    fn push_any_item(&mut self, item: &Val) {
        match item {
            Val::Num(number) => self.push_number_item(*number),
            Val::Tuple(items) => self.push_tuple(|key| items.iter().for_each(|item| key.push_any_item(item))),
            Val::Text(_) | Val::Nothing => self.push_text_item(item.text()),
        }
    }

    fn push_value_item(&mut self, item: &Value) {
        match item {
            Value::Number(number) => self.push_number_item(*number),
            Value::Text(text) => self.push_text_item(text),
            Value::Tuple(items) => self.push_tuple(|key| items.iter().for_each(|item| key.push_value_item(item))),
        }
    }
}

/// A key of any length.
pub(crate) struct EncodedKey(SmallVec<[u64; 8]>);

impl std::ops::Deref for EncodedKey {
    type Target = [u64];

    fn deref(&self) -> &[u64] {
        &self.0
    }
}

impl EncodedKey {
    /// `write` is called again if the key is long.
    pub fn new(write: impl Fn(&mut Encoder<'_>)) -> Self {
        let mut words = SmallVec::from_buf([0; 8]);
        loop {
            let mut encoder = Encoder::new(&mut words);
            write(&mut encoder);
            match encoder.finish().map(<[u64]>::len) {
                Ok(length) => {
                    words.truncate(length);
                    return Self(words);
                }
                Err(length) => words.resize(length, 0),
            }
        }
    }

    pub fn of_text(text: &str) -> Self {
        Self::new(|key| key.push_folded(text))
    }

    /// The key that a string or a tuple is.
    pub fn of(value: &Value) -> Self {
        if let Value::Text(text) = value { Self::of_text(text) } else { Self::new(|key| key.push_value_item(value)) }
    }

    /// The string or tuple that finished words stand for.
    pub fn decode(words: &[u64]) -> Value {
        let bytes: SmallVec<[_; 8]> = words.iter().map(|word| word.to_le_bytes()).collect();
        decode_item(&mut bytes.as_flattened())
    }
}

/// Visits the bytes eight at a time, and then the few that are left.
#[inline(always)]
fn each_word(bytes: &[u8], mut visit: impl FnMut(u64, usize)) {
    let (words, rest) = bytes.as_chunks();
    for &word in words {
        visit(u64::from_le_bytes(word), 8);
    }
    if !rest.is_empty() {
        visit(word_of(rest), rest.len());
    }
}

fn decode_item(bytes: &mut &[u8]) -> Value {
    match **bytes {
        [NUMBER, a, b, c, d, ref rest @ ..] => {
            *bytes = rest;
            Value::Number(i32::from_le_bytes([a, b, c, d]))
        }
        [OPEN, ref rest @ ..] => {
            *bytes = rest;
            let mut items = Vec::new();
            while bytes.first().is_some_and(|&byte| byte != CLOSE) {
                items.push(decode_item(bytes));
            }
            bytes.split_off_first();
            Value::Tuple(items)
        }
        _ => {
            let text = bytes.strip_prefix(&[TEXT]).unwrap_or(bytes);
            let (text, rest) = text.split_at(text.iter().take_while(|&&byte| byte < END).count());
            *bytes = rest;
            Value::Text(String::from_utf8_lossy(text).into_owned())
        }
    }
}

#[cfg(test)]
mod tests {
    use qsp_front::text::fold;

    use super::*;
    use crate::value::Tuple;

    #[test]
    fn folding_by_words_agrees_with_folding_by_characters_at_every_alignment() {
        for char in ('\0'..'\u{600}').chain(['ⱥ', '😀']) {
            for padding in 0..9 {
                let text = format!("{}{char}яz", &"abcdefgh"[..padding]);
                assert_eq!(EncodedKey::decode(&EncodedKey::of_text(&text)), Value::Text(fold(&text)));
                assert!(short_key(&Text::new(&text)).is_none_or(|key| key == *EncodedKey::of_text(&text)));
            }
        }
    }

    #[test]
    fn a_constant_key_is_the_one_that_the_game_encodes() {
        macro_rules! same {
            ($($text:literal)*) => {$(assert_eq!(folded_key::<{ key_length($text) }>($text), *EncodedKey::of_text($text));)*};
        }
        same!("" "HP" "8 BYTES." "TWENTY-THREE BYTES LONG" "TWENTY-FOUR BYTES LONG.." "ОЧЕНЬ ДЛИННЫЙ КЛЮЧ МАССИВА");
    }

    #[test]
    fn pieces_encode_as_the_string_that_they_make() {
        for number in [0, 7, 10, 99_999_999, 100_000_000, -5, i32::MIN] {
            let key = EncodedKey::new(|key| {
                key.push_folded("ключ");
                key.push_digits(number);
                key.push_folded("_x");
            });
            assert_eq!(*key, *EncodedKey::of_text(&format!("КЛЮЧ{number}_X")));
        }
    }

    #[test]
    fn prepended_pieces_encode_as_the_string_that_they_make() {
        for (number, text) in (-1100..1100).chain([999_999]).zip(["", ",", "КЛЕТКА_", "ОЧЕНЬ ДЛИННЫЙ"].iter().cycle())
        {
            let (mut key, expected) = (Prepender::new(), EncodedKey::of_text(&format!("{number}{text}{number}")));
            _ = (key.digits(number), key.folded(text), key.digits(number));
            assert_eq!(key.finish(), ShortKey::try_from(&*expected).ok());
        }
    }

    #[test]
    fn a_tuple_key_decodes() {
        let inner = Tuple::unchecked([Val::Num(-2), Val::Nothing].into_iter().collect());
        let outer = Tuple::unchecked([Text::new("ёж").into(), inner.into()].into_iter().collect()).into();
        let key = EncodedKey::new(|key| key.push_item(&outer));
        let inner = Value::Tuple(vec![Value::Number(-2), "".into()]);
        assert_eq!(EncodedKey::decode(&key), Value::Tuple(vec!["ЁЖ".into(), inner]));
    }
}
