//! The text and tuple keys of an array.

use std::borrow::Cow;
use std::hash::{BuildHasher, Hasher};
use std::sync::LazyLock;
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use foldhash::fast::RandomState;
use hashbrown::HashTable;

use super::ShortKey;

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
/// Two fit a line of the processor's cache.
#[repr(align(32))]
pub struct LiteralKey(Literal);

enum Literal {
    Short(BucketHint, ShortKey),
    Long(BucketHint, Cow<'static, [u64]>),
}

/// The bucket in which a key was last found. It is checked at each use, so any game on any thread may change it.
type BucketHint = AtomicU32;

impl LiteralKey {
    pub const fn new(words: &'static [u64]) -> Self {
        Self(match *words {
            [a, b, c] => Literal::Short(BucketHint::new(0), [a, b, c]),
            _ => Literal::Long(BucketHint::new(0), Cow::Borrowed(words)),
        })
    }

    pub(crate) fn owned(words: &[u64]) -> Self {
        Self(match *words {
            [a, b, c] => Literal::Short(BucketHint::new(0), [a, b, c]),
            _ => Literal::Long(BucketHint::new(0), words.to_vec().into()),
        })
    }

    #[inline]
    pub(crate) fn words(&self) -> &[u64] {
        match &self.0 {
            Literal::Short(_, words) => words,
            Literal::Long(_, words) => words,
        }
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

    pub fn get_mut(&mut self, key: &[u64]) -> Option<&mut u32> {
        match *key {
            [a, b, c] => {
                let found = self.short.find_mut(hash(&self.hasher, [a, b, c]), |(known, _)| is_same(known, [a, b, c]));
                found.map(|(_, position)| position)
            }
            _ => {
                let found = self.long.as_mut()?.positions.find_mut(self.hasher.hash_one(key), |(it, _)| **it == *key);
                found.map(|(_, position)| position)
            }
        }
    }

    /// None if the key is not where it was last time.
    #[inline(always)]
    pub fn at_hint(&self, key: &LiteralKey) -> Option<u32> {
        let Literal::Short(hint, key) = &key.0 else { return None };
        let (known, position) = self.short.get_bucket(hint.load(Relaxed) as usize)?;
        is_same(known, *key).then_some(*position)
    }

    #[inline(never)]
    pub fn search(&self, key: &LiteralKey) -> Option<u32> {
        match &key.0 {
            Literal::Short(hint, key) => {
                let bucket =
                    self.short.find_bucket_index(hash(&self.hasher, *key), |(known, _)| is_same(known, *key))?;
                hint.store(bucket as u32, Relaxed);
                self.short.get_bucket(bucket).map(|&(_, position)| position)
            }
            Literal::Long(hint, key) => self.search_long(hint, key),
        }
    }

    #[inline(never)]
    fn search_long(&self, hint: &BucketHint, key: &[u64]) -> Option<u32> {
        let long = &self.long.as_ref()?.positions;
        let is_key = |(known, _): &(Box<[u64]>, u32)| **known == *key;
        let search = || {
            let bucket = long.find_bucket_index(self.hasher.hash_one(key), is_key)?;
            hint.store(bucket as u32, Relaxed);
            long.get_bucket(bucket)
        };
        let hinted = long.get_bucket(hint.load(Relaxed) as usize).filter(|entry| is_key(entry));
        hinted.or_else(search).map(|&(_, position)| position)
    }

    /// The key is not there yet.
    #[inline]
    pub fn insert(&mut self, key: &[u64], position: u32) {
        let (hasher, &[a, b, c]) = (&self.hasher, key) else { return self.insert_long(key, position) };
        self.short.insert_unique(hash(hasher, [a, b, c]), ([a, b, c], position), |&(key, _)| hash(hasher, key));
    }

    #[inline(never)]
    fn insert_long(&mut self, key: &[u64], position: u32) {
        let (hasher, long) = (&self.hasher, self.long.get_or_insert_default());
        long.bytes += size_of_val(key);
        long.positions.insert_unique(hasher.hash_one(key), (key.into(), position), |(key, _)| hasher.hash_one(key));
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
    #[inline(never)]
    pub fn clear(&mut self) {
        if self.short.capacity() > (4 * self.short.len()).clamp(64, 1 << 14) {
            self.short = HashTable::new();
        }
        self.short.clear();
        self.long = None;
    }

    /// Moves each key to the position that `moved` gives, or drops it.
    #[inline(never)]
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
