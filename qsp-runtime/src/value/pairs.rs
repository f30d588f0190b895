//! Searching for a string by two of its bytes at once.
//!
//! Setting up a searcher costs more than most of a game's searches do, so one is set up only in a long text or after
//! many false starts.

use super::bytes::{each, first_word, same};

const WORTH_A_SEARCHER: usize = 4096;
const MOST_FALSE_STARTS: usize = 32;

/// The two bytes, and the text as each of them sees it: both runs have an item for each place where the part could start.
struct Pair<'a> {
    first: u8,
    last: u8,
    firsts: &'a [u8],
    lasts: &'a [u8],
}

/// `part` is not empty, and is no longer than `text`.
pub(super) fn find_by_pair(text: &[u8], part: &[u8]) -> Option<usize> {
    // A Cyrillic letter is told by its second byte: the first is nearly always the same.
    let (near, far) = (usize::from(part.len() > 2 && !part[0].is_ascii()), part.len() - 1);
    let starts = text.len() - far;
    let pair = Pair { first: part[near], last: part[far], firsts: &text[near..near + starts], lasts: &text[far..] };
    let (mut at, mut false_starts) = (0, 0);
    while false_starts <= MOST_FALSE_STARTS && at < WORTH_A_SEARCHER {
        match pair.next(at, starts.min(WORTH_A_SEARCHER)) {
            Some(start) if start >= starts => return None,
            Some(start) if far < 2 || same(&text[start..][..part.len()], part) => return Some(start),
            Some(start) => (at, false_starts) = (start + 1, false_starts + 1),
            None if starts <= WORTH_A_SEARCHER => return None,
            None => at = WORTH_A_SEARCHER,
        }
    }
    find_by_searcher(&text[at..], part).map(|found| at + found)
}

#[inline(never)]
fn find_by_searcher(text: &[u8], part: &[u8]) -> Option<usize> {
    memchr::memmem::find(text, part)
}

impl Pair<'_> {
    /// The first place from `at` on that has both bytes. It looks as far as `end`, and may give one a little past it.
    #[inline(always)]
    fn next(&self, mut at: usize, end: usize) -> Option<usize> {
        while at < end
            && let (Some(firsts), Some(lasts)) = (self.firsts[at..].first_chunk(), self.lasts[at..].first_chunk())
        {
            match self.in_run(firsts, lasts) {
                Some(offset) => return Some(at + offset),
                None => at += RUN,
            }
        }
        (at..end).step_by(8).find_map(|at| Some(at + self.in_word(&self.firsts[at..], &self.lasts[at..])?))
    }

    #[inline(always)]
    fn in_word(&self, firsts: &[u8], lasts: &[u8]) -> Option<usize> {
        let differences = (first_word(firsts) ^ each(self.first)) | (first_word(lasts) ^ each(self.last));
        let places = !(((differences & each(0x7f)) + each(0x7f)) | differences) & each(0x80);
        (places != 0).then(|| places.trailing_zeros() as usize / 8)
    }

    #[cfg(not(all(target_arch = "wasm32", target_feature = "simd128")))]
    #[inline(always)]
    fn in_run(&self, firsts: &[u8; RUN], lasts: &[u8; RUN]) -> Option<usize> {
        firsts
            .iter()
            .zip(lasts)
            .fold(false, |any, (&a, &b)| any | ((a == self.first) & (b == self.last)))
            .then_some(())?;
        (0..RUN).step_by(8).find_map(|at| Some(at + self.in_word(&firsts[at..], &lasts[at..])?))
    }

    /// Here the compiler does not find the vectors by itself.
    #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
    #[inline(always)]
    fn in_run(&self, firsts: &[u8; RUN], lasts: &[u8; RUN]) -> Option<usize> {
        use std::arch::wasm32::{u8x16_bitmask, u8x16_eq, u8x16_splat, u64x2, v128_and};
        let equal = |run: &[u8], byte| u8x16_eq(u64x2(first_word(run), first_word(&run[8..])), u8x16_splat(byte));
        let places = u8x16_bitmask(v128_and(equal(firsts, self.first), equal(lasts, self.last)));
        (places != 0).then(|| places.trailing_zeros() as usize)
    }
}

/// The places that are tested at once.
const RUN: usize = if crate::IS_WASM { 16 } else { 32 };
