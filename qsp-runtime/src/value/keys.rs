//! The text and tuple keys of an array.

use std::hash::{BuildHasher, Hasher};

use foldhash::fast::RandomState;
use hashbrown::HashTable;
use smallvec::SmallVec;

/// The position of each key's cell. A key is the words of an [`EncodedKey`](super::EncodedKey).
#[derive(Clone, Debug, Default)]
pub(crate) struct Keys {
    positions: HashTable<(SmallVec<[u64; 3]>, u32)>,
    hasher: RandomState,
    bytes: usize,
}

#[inline(always)]
fn hash(hasher: &RandomState, key: &[u64]) -> u64 {
    let mut hasher = hasher.build_hasher();
    let (pairs, rest) = key.as_chunks();
    pairs.iter().for_each(|&[low, high]| hasher.write_u128(u128::from(low) | u128::from(high) << 64));
    rest.iter().for_each(|&word| hasher.write_u64(word));
    hasher.finish()
}

impl Keys {
    #[inline(always)]
    pub fn get(&self, key: &[u64]) -> Option<u32> {
        // Keys are a word or two long, too short for a call to `memcmp` to pay.
        let is_key = |known: &[u64]| known.len() == key.len() && known.iter().zip(key).all(|(a, b)| a == b);
        self.positions.find(hash(&self.hasher, key), |(known, _)| is_key(known)).map(|&(_, position)| position)
    }

    /// The key is not there yet.
    pub fn insert(&mut self, key: &[u64], position: u32) {
        self.bytes += Self::cost(key);
        let entry = (key.iter().copied().collect(), position);
        self.positions.insert_unique(hash(&self.hasher, key), entry, |(key, _)| hash(&self.hasher, key));
    }

    #[inline]
    pub fn is_unused(&self) -> bool {
        self.positions.capacity() == 0
    }

    /// Keeps the table unless it is large, or was mostly empty.
    pub fn clear(&mut self) {
        if self.positions.capacity() > (4 * self.positions.len()).clamp(32, 1 << 14) {
            self.positions = HashTable::new();
        }
        self.positions.clear();
        self.bytes = 0;
    }

    /// Moves each key to the position that `moved` gives, or drops it.
    pub fn remap(&mut self, moved: impl Fn(u32) -> Option<u32>) {
        self.positions.retain(|(key, position)| {
            let kept = moved(*position).map(|to| *position = to).is_some();
            self.bytes -= if kept { 0 } else { Self::cost(key) };
            kept
        });
    }

    pub fn iter(&self) -> impl Iterator<Item = (&[u64], u32)> {
        self.positions.iter().map(|(key, position)| (&key[..], *position))
    }

    /// Roughly the memory that a key takes.
    fn cost(key: &[u64]) -> usize {
        32 + size_of_val(key)
    }

    /// A full table counts with the one that it is about to be copied into, so that a game is stopped before that.
    pub fn memory(&self) -> usize {
        let capacity = self.positions.capacity();
        self.bytes + 32 * if self.positions.len() == capacity { 3 * capacity } else { capacity }
    }
}
