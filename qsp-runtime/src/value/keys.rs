//! The text and tuple keys of an array.

use std::borrow::Cow;
use std::hash::{Hash, Hasher};
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use foldhash::fast::RandomState;
use indexmap::IndexMap;

use super::ShortKey;
use super::encoded_key::SHORT;

/// The position of each key's cell. A key is the words of an [`EncodedKey`](super::EncodedKey).
#[derive(Clone, Debug, Default)]
pub(crate) struct Keys {
    short: IndexMap<Short, u32, RandomState>,
    long: Option<Box<LongKeys>>,
}

/// Hashed and compared without a loop or a call.
#[derive(Clone, Copy, Debug, Eq)]
struct Short(ShortKey);

#[derive(Clone, Debug, Default)]
struct LongKeys {
    positions: IndexMap<Box<[u64]>, u32, RandomState>,
    bytes: usize,
}

/// A key that was encoded ahead of the run, and that is found without hashing for as long as it stays where it was.
pub struct LiteralKey {
    /// Zeros, which no key is, if the key is long.
    short: Short,
    words: Cow<'static, [u64]>,
    /// The entry in which it was last found. Only a guess, so any game on any thread may change it.
    last_entry: AtomicU32,
}

impl LiteralKey {
    pub const fn new(words: &'static [u64]) -> Self {
        let short = Short(if let &[a, b, c] = words { [a, b, c] } else { [0; SHORT] });
        Self { short, words: Cow::Borrowed(words), last_entry: AtomicU32::new(0) }
    }

    pub(crate) fn owned(words: &[u64]) -> Self {
        let short = Short(words.try_into().unwrap_or_default());
        Self { short, words: words.to_vec().into(), last_entry: AtomicU32::new(0) }
    }

    #[inline]
    pub(crate) fn words(&self) -> &[u64] {
        &self.words
    }
}

impl Hash for Short {
    #[inline(always)]
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u128(u128::from(self.0[0]) | u128::from(self.0[1].wrapping_add(self.0[2].rotate_left(29))) << 64);
    }
}

impl PartialEq for Short {
    #[inline(always)]
    fn eq(&self, Self([x, y, z]): &Self) -> bool {
        let [a, b, c] = self.0;
        a == *x && b == *y && c == *z
    }
}

/// A full table counts with the one that it is about to be copied into, so that a game is stopped before that.
#[inline]
fn table_memory(length: usize, capacity: usize) -> usize {
    52 * if length == capacity { 3 * capacity } else { capacity }
}

impl Keys {
    #[inline(always)]
    pub fn get(&self, key: &[u64]) -> Option<u32> {
        let &[a, b, c] = key else { return self.get_long(key) };
        self.short.get(&Short([a, b, c])).copied()
    }

    #[inline(never)]
    fn get_long(&self, key: &[u64]) -> Option<u32> {
        self.long.as_ref()?.positions.get(key).copied()
    }

    #[inline(always)]
    pub fn get_literal(&self, key: &LiteralKey) -> Option<u32> {
        match self.short.get_index(key.last_entry.load(Relaxed) as usize) {
            Some((short, &position)) if *short == key.short => Some(position),
            _ => self.search_literal(key),
        }
    }

    #[inline(never)]
    fn search_literal(&self, key: &LiteralKey) -> Option<u32> {
        let (entry, &position) = if key.words.len() == SHORT {
            self.short.get_full(&key.short).map(|(entry, _, position)| (entry, position))?
        } else {
            let long = &self.long.as_ref()?.positions;
            match long.get_index(key.last_entry.load(Relaxed) as usize) {
                Some((words, &position)) if **words == *key.words => return Some(position),
                _ => long.get_full(&*key.words).map(|(entry, _, position)| (entry, position))?,
            }
        };
        key.last_entry.store(entry as u32, Relaxed);
        Some(position)
    }

    /// The key is not there yet.
    #[inline]
    pub fn insert(&mut self, key: &[u64], position: u32) {
        if let &[a, b, c] = key {
            self.short.insert(Short([a, b, c]), position);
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
            self.short = IndexMap::default();
        }
        self.short.clear();
        self.long = None;
    }

    /// Moves each key to the position that `moved` gives, or drops it.
    pub fn remap(&mut self, moved: impl Fn(u32) -> Option<u32>) {
        remap(&mut self.short, &moved, drop);
        if let Some(LongKeys { positions, bytes }) = self.long.as_deref_mut() {
            remap(positions, &moved, |key| *bytes -= size_of_val(&*key));
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = (&[u64], u32)> {
        let long = self.long.iter().flat_map(|long| &long.positions).map(|(key, position)| (&key[..], *position));
        self.short.iter().map(|(key, position)| (&key.0[..], *position)).chain(long)
    }

    #[inline]
    pub fn memory(&self) -> usize {
        let long = |long: &LongKeys| long.bytes + table_memory(long.positions.len(), long.positions.capacity());
        table_memory(self.short.len(), self.short.capacity()) + self.long.as_deref().map_or(0, long)
    }
}

/// Unlike `retain`, this leaves the other keys in their entries, and does not build the table again.
fn remap<K>(keys: &mut IndexMap<K, u32, RandomState>, moved: impl Fn(u32) -> Option<u32>, mut dropped: impl FnMut(K)) {
    for entry in (0..keys.len()).rev() {
        match moved(keys[entry]) {
            Some(position) => keys[entry] = position,
            None => keys.swap_remove_index(entry).into_iter().for_each(|(key, _)| dropped(key)),
        }
    }
}
