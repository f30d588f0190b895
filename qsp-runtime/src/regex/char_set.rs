//! Character classes made quick: a bitmap answers for everything of one or two UTF-8 bytes, Cyrillic included.

use std::sync::{LazyLock, OnceLock};

use super::syntax::{Class, Shorthand};

const BITMAP_END: usize = 0x800;

type Bitmap = [u64; BITMAP_END / 64];

/// What `\w` matches.
pub(super) static WORD: LazyLock<CharSet> = LazyLock::new(|| CharSet::new(&Class::outside_brackets(Shorthand::Word)));

#[derive(Clone, Debug)]
pub(super) struct CharSet {
    short: Bitmap,
    long: Long,
}

/// The members of three or four bytes.
#[derive(Clone, Debug)]
enum Long {
    None,
    All,
    Some(Class),
}

impl CharSet {
    pub const EMPTY: Self = Self { short: [0; _], long: Long::None };

    pub fn new(class: &Class) -> Self {
        static SHORTHANDS: [OnceLock<Bitmap>; Shorthand::COUNT] = [const { OnceLock::new() }; Shorthand::COUNT];
        let mut short = bitmap(class.listed.iter().map(|range| (range.start(), range.end())));
        for &shorthand in &class.shorthands {
            let members = || bitmap(shorthand.members().iter().map(|range| (range.start(), range.end())));
            merge(&mut short, SHORTHANDS[shorthand as usize].get_or_init(members));
        }
        if class.negated {
            short = short.map(|word| !word);
        }
        let names_all = class.shorthands.iter().any(|shorthand| class.shorthands.contains(&shorthand.opposite()));
        let names_none = class.shorthands.is_empty() && class.listed.iter().all(|range| range.end().len_utf8() <= 2);
        let long = match (names_all, names_none) {
            (false, false) => Long::Some(class.clone()),
            _ if names_all != class.negated => Long::All,
            _ => Long::None,
        };
        Self { short, long }
    }

    /// Adds `char`, and perhaps other long characters.
    pub fn cover_char(&mut self, char: char) {
        match self.short.get_mut(char as usize / 64) {
            Some(word) => *word |= 1 << (char as usize % 64),
            None => self.long = Long::All,
        }
    }

    /// Adds the members of `other`, and perhaps other long characters.
    pub fn cover(&mut self, other: &Self) {
        merge(&mut self.short, &other.short);
        if !matches!(other.long, Long::None) {
            self.long = Long::All;
        }
    }

    pub fn is_everything(&self) -> bool {
        matches!(self.long, Long::All) && self.short == [u64::MAX; _]
    }

    /// The one ASCII character that the set lacks, if it has all others.
    pub fn only_exception(&self) -> Option<u8> {
        let missing = !(u128::from(self.short[0]) | u128::from(self.short[1]) << 64);
        let has_the_rest = matches!(self.long, Long::All) && self.short[2..].iter().all(|&word| word == u64::MAX);
        (has_the_rest && missing.is_power_of_two()).then_some(missing.trailing_zeros() as u8)
    }

    /// The width of the character at `at`, and whether it is a member. None at the end of the text.
    #[inline(always)]
    fn test(&self, text: &str, at: usize) -> Option<(usize, bool)> {
        let bytes = text.as_bytes();
        let has = |word: u8, bit: u8| self.short[usize::from(word & 31)] >> (bit & 63) & 1 != 0;
        Some(match *bytes.get(at)? {
            byte @ ..0x80 => (1, has(byte >> 6, byte)),
            byte @ ..0xE0 => (2, has(byte, *bytes.get(at + 1)?)),
            byte => (if byte < 0xF0 { 3 } else { 4 }, self.has_long(text, at)),
        })
    }

    #[inline(never)]
    fn has_long(&self, text: &str, at: usize) -> bool {
        match &self.long {
            Long::None => false,
            Long::All => true,
            Long::Some(class) => text.get(at..).is_some_and(|rest| rest.starts_with(|char| class.contains(char))),
        }
    }

    /// The position after the character at `at`, if that is a member.
    #[inline(always)]
    pub fn step(&self, text: &str, at: usize) -> Option<usize> {
        self.test(text, at).and_then(|(width, is_member)| is_member.then_some(at + width))
    }

    /// The position after the members that start at `at`.
    #[inline(always)]
    pub fn skip_members(&self, text: &str, mut at: usize) -> usize {
        while let Some(next) = self.step(text, at) {
            at = next;
        }
        at
    }

    /// The position of the next member.
    #[inline]
    pub fn find(&self, text: &str, mut at: usize) -> Option<usize> {
        loop {
            match self.test(text, at)? {
                (_, true) => return Some(at),
                (width, false) => at += width,
            }
        }
    }
}

fn bitmap(ranges: impl Iterator<Item = (char, char)>) -> Bitmap {
    let mut bitmap = [0; _];
    for (first, last) in ranges.map(|(first, last)| (first as usize, (last as usize).min(BITMAP_END - 1))) {
        for (index, word) in (first / 64..=last / 64).zip(bitmap.iter_mut().skip(first / 64)) {
            let (below, above) = (first.saturating_sub(index * 64), (index * 64 + 63).saturating_sub(last));
            *word |= u64::MAX << below & u64::MAX >> above;
        }
    }
    bitmap
}

fn merge(bitmap: &mut Bitmap, other: &Bitmap) {
    bitmap.iter_mut().zip(other).for_each(|(word, other)| *word |= other);
}

/// The start of the character that ends at `at`.
#[inline(always)]
pub(super) fn previous(text: &str, at: usize) -> Option<usize> {
    text.as_bytes().get(..at)?.iter().rposition(|&byte| byte.cast_signed() >= -0x40)
}

/// The end of the character that starts at `at`.
#[inline(always)]
pub(super) fn next(text: &str, at: usize) -> Option<usize> {
    text.as_bytes().get(at).map(|byte| at + byte.leading_ones().max(1) as usize)
}
