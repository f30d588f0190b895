//! Case folding a word at a time.

use super::bytes::each;

/// Upper-cases ASCII and Russian, eight bytes at once. A test of each byte leaves its answer in that byte's top bit.
///
/// Russian letters are `D0 80..BF` and `D1 80..9F`. The lower-case ones fold so: `D0 Bx` to `D0 9x`, `D1 8x` to `D0 Ax`,
/// and `D1 9x` to `D0 8x`.
#[derive(Default)]
pub(super) struct CaseFolder {
    /// Set if the last word ended with `D1`.
    carried_d1: u64,
    /// Not zero once a character of any other script has been met.
    pub other_letters: u64,
}

impl CaseFolder {
    /// A word of whole characters. None if one is of another script.
    #[inline(always)]
    pub fn fold_alone(word: u64) -> Option<u64> {
        let mut folder = Self::default();
        Some(folder.fold(word)).filter(|_| folder.other_letters == 0)
    }

    #[cfg_attr(target_family = "wasm", inline(never))]
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub fn fold(&mut self, word: u64) -> u64 {
        let bit = |number: u32| word << (7 - number) & each(0x80);
        let low = word & each(0x7f);
        let lower_ascii = (low + each(0x80 - b'a')) & !(low + each(0x7f - b'z')) & !word & each(0x80);
        if bit(7) == 0 {
            return word ^ lower_ascii >> 2;
        }
        let (leads, trails) = (bit(7) & bit(6), bit(7) & !bit(6));
        let d1 = leads & bit(0);
        let after_d1 = d1 << 8 | std::mem::replace(&mut self.carried_d1, d1 >> 56);
        self.other_letters |= ((word & each(0xfe)) ^ each(0xd0)) & ((leads >> 7) * 0xff) | after_d1 & bit(5);
        let flips_0x20 = lower_ascii | after_d1 & !bit(4) | trails & !after_d1 & bit(5) & bit(4);
        word ^ flips_0x20 >> 2 ^ (after_d1 & bit(4)) >> 3 ^ d1 >> 7
    }
}
