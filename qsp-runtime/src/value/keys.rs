//! The text and tuple keys of an array.

use std::borrow::Cow;
use std::hash::{BuildHasher, Hasher};
use std::sync::LazyLock;
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use foldhash::fast::RandomState;
use hashbrown::HashTable;

use super::ShortKey;
use super::encoded_key::SHORT;

/// The position of each key's cell. A key is the words of an [`EncodedKey`](super::EncodedKey).
#[derive(Clone, Debug)]
pub(crate) struct Keys {
    /// These are hashed and compared without a loop, and lie in the table itself.
    short: HashTable<(ShortKey, u32)>,
    hasher: RandomState,
    long: Option<Box<LongKeys>>,
}

#[derive(Clone, Debug, Default)]
struct LongKeys {
    positions: HashTable<(Box<[u64]>, u32)>,
    bytes: usize,
}

/// A key that was encoded ahead of the run, and that is found without hashing for as long as it stays where it was.
#[repr(C)]
pub struct LiteralKey {
    /// The bucket in which it was last found. Only a guess, so any game on any thread may change it.
    last_bucket: AtomicU32,
    /// Zeros, which no key is, if the key is long.
    short: ShortKey,
    words: Cow<'static, [u64]>,
}

impl LiteralKey {
    pub const fn new(words: &'static [u64]) -> Self {
        let short = if let &[a, b, c] = words { [a, b, c] } else { [0; SHORT] };
        Self { short, words: Cow::Borrowed(words), last_bucket: AtomicU32::new(0) }
    }

    pub(crate) fn owned(words: &[u64]) -> Self {
        let short = words.try_into().unwrap_or_default();
        Self { short, words: words.to_vec().into(), last_bucket: AtomicU32::new(0) }
    }

    #[inline]
    pub(crate) fn words(&self) -> &[u64] {
        &self.words
    }
}

impl Default for Keys {
    /// All tables hash alike, so that a key is in the same bucket of each call's own array.
    fn default() -> Self {
        static HASHER: LazyLock<RandomState> = LazyLock::new(RandomState::default);
        Self { short: HashTable::new(), hasher: HASHER.clone(), long: None }
    }
}

#[inline(always)]
fn hash(hasher: &RandomState, [first, second, third]: ShortKey) -> u64 {
    let mut hasher = hasher.build_hasher();
    hasher.write_u128(u128::from(first) | u128::from(second) << 64);
    hasher.write_u64(third);
    hasher.finish()
}

/// Word by word: the key has just been written so, and a wider read would have to wait.
#[inline(always)]
fn is_same(known: &ShortKey, [first, second, third]: ShortKey) -> bool {
    known[0] == first && known[1] == second && known[2] == third
}

/// A full table counts with the one that it is about to be copied into, so that a game is stopped before that.
#[inline]
fn table_memory<T>(table: &HashTable<T>) -> usize {
    40 * if table.len() == table.capacity() { 3 * table.capacity() } else { table.capacity() }
}

impl Keys {
    #[inline(always)]
    pub fn get(&self, key: &[u64]) -> Option<u32> {
        let &[a, b, c] = key else { return self.get_long(key) };
        let found = self.short.find(hash(&self.hasher, [a, b, c]), |(known, _)| is_same(known, [a, b, c]));
        found.map(|&(_, position)| position)
    }

    #[inline(never)]
    fn get_long(&self, key: &[u64]) -> Option<u32> {
        let found = self.long.as_ref()?.positions.find(self.hasher.hash_one(key), |(known, _)| **known == *key);
        found.map(|&(_, position)| position)
    }

    #[inline(always)]
    pub fn get_literal(&self, key: &LiteralKey) -> Option<u32> {
        match self.short.get_bucket(key.last_bucket.load(Relaxed) as usize) {
            Some((known, position)) if is_same(known, key.short) => Some(*position),
            _ => self.search_literal(key),
        }
    }

    #[inline(never)]
    fn search_literal(&self, key: &LiteralKey) -> Option<u32> {
        let remember = |bucket: &usize| key.last_bucket.store(*bucket as u32, Relaxed);
        if key.words.len() == SHORT {
            let found = self.short.find_bucket_index(hash(&self.hasher, key.short), |(known, _)| *known == key.short);
            return self.short.get_bucket(found.inspect(remember)?).map(|&(_, position)| position);
        }
        let long = &self.long.as_ref()?.positions;
        let is_key = |(known, _): &(Box<[u64]>, u32)| **known == *key.words;
        let search =
            || long.get_bucket(long.find_bucket_index(self.hasher.hash_one(key.words()), is_key).inspect(remember)?);
        let guessed = long.get_bucket(key.last_bucket.load(Relaxed) as usize).filter(|entry| is_key(entry));
        guessed.or_else(search).map(|&(_, position)| position)
    }

    /// The key is not there yet.
    #[inline]
    pub fn insert(&mut self, key: &[u64], position: u32) {
        let hasher = &self.hasher;
        if let &[a, b, c] = key {
            self.short.insert_unique(hash(hasher, [a, b, c]), ([a, b, c], position), |&(key, _)| hash(hasher, key));
        } else {
            let long = self.long.get_or_insert_default();
            long.bytes += size_of_val(key);
            long.positions.insert_unique(hasher.hash_one(key), (key.into(), position), |(key, _)| hasher.hash_one(key));
        }
    }

    pub fn reserve(&mut self, count: usize) {
        self.short.reserve(count, |&(key, _)| hash(&self.hasher, key));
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
            *bytes -= positions.extract_if(|(_, at)| !is_kept(at)).map(|(key, _)| size_of_val(&*key)).sum::<usize>();
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = (&[u64], u32)> {
        let long = self.long.iter().flat_map(|long| &long.positions).map(|(key, position)| (&key[..], *position));
        self.short.iter().map(|(key, position)| (&key[..], *position)).chain(long)
    }

    #[inline]
    pub fn memory(&self) -> usize {
        table_memory(&self.short) + self.long.as_ref().map_or(0, |long| long.bytes + table_memory(&long.positions))
    }
}
