//! The text and tuple keys of an array.

use std::collections::HashMap;
use std::hash::{BuildHasher, Hasher};

use foldhash::fast::RandomState;
use hashbrown::HashTable;

use super::ShortKey;

/// The position of each key's cell. A key is the words of an [`EncodedKey`](super::EncodedKey).
#[derive(Clone, Debug, Default)]
pub(crate) struct Keys {
    /// These are hashed and compared without a loop, and lie in the table itself.
    short: HashTable<(ShortKey, u32)>,
    hasher: RandomState,
    long: Option<Box<LongKeys>>,
}

#[derive(Clone, Debug, Default)]
struct LongKeys {
    positions: HashMap<Box<[u64]>, u32, RandomState>,
    bytes: usize,
}

#[inline(always)]
fn hash(hasher: &RandomState, [first, second, third]: ShortKey) -> u64 {
    let mut hasher = hasher.build_hasher();
    hasher.write_u128(u128::from(first) | u128::from(second) << 64);
    hasher.write_u64(third);
    hasher.finish()
}

/// A full table counts with the one that it is about to be copied into, so that a game is stopped before that.
fn table_memory(length: usize, capacity: usize) -> usize {
    40 * if length == capacity { 3 * capacity } else { capacity }
}

impl Keys {
    #[inline(always)]
    pub fn get(&self, key: &[u64]) -> Option<u32> {
        let &[a, b, c] = key else { return self.get_long(key) };
        let is_key = |&([x, y, z], _): &(ShortKey, u32)| (x ^ a) | (y ^ b) | (z ^ c) == 0;
        self.short.find(hash(&self.hasher, [a, b, c]), is_key).map(|&(_, position)| position)
    }

    #[inline(never)]
    fn get_long(&self, key: &[u64]) -> Option<u32> {
        self.long.as_ref()?.positions.get(key).copied()
    }

    /// The key is not there yet.
    #[inline]
    pub fn insert(&mut self, key: &[u64], position: u32) {
        if let Ok(key) = ShortKey::try_from(key) {
            self.short.insert_unique(hash(&self.hasher, key), (key, position), |&(key, _)| hash(&self.hasher, key));
        } else {
            let long = self.long.get_or_insert_default();
            long.bytes += size_of_val(key);
            long.positions.insert(key.into(), position);
        }
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.short.is_empty() && self.long.is_none()
    }

    #[inline]
    pub fn capacity(&self) -> usize {
        self.short.capacity()
    }

    /// Keeps the table unless it is large, or was mostly empty.
    pub fn clear(&mut self) {
        if self.short.capacity() > (4 * self.short.len()).clamp(64, 1 << 14) {
            self.short = HashTable::new();
        }
        self.short.clear();
        self.long = None;
    }

    /// Moves each key to the position that `moved` gives, or drops it.
    pub fn remap(&mut self, moved: impl Fn(u32) -> Option<u32>) {
        let is_kept = |position: &mut u32| moved(*position).map(|to| *position = to).is_some();
        self.short.retain(|(_, position)| is_kept(position));
        if let Some(LongKeys { positions, bytes }) = self.long.as_deref_mut() {
            *bytes -= positions.extract_if(|_, at| !is_kept(at)).map(|(key, _)| size_of_val(&*key)).sum::<usize>();
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = (&[u64], u32)> {
        let long = self.long.iter().flat_map(|long| &long.positions).map(|(key, position)| (&key[..], *position));
        self.short.iter().map(|(key, position)| (&key[..], *position)).chain(long)
    }

    #[inline]
    pub fn memory(&self) -> usize {
        let long = |long: &LongKeys| long.bytes + table_memory(long.positions.len(), long.positions.capacity());
        table_memory(self.short.len(), self.short.capacity()) + self.long.as_deref().map_or(0, long)
    }
}
