//! A bounded cache keyed by text, for what is costly to work out from a string: code, a pattern, a name.

use std::hash::{BuildHasher, Hasher};

use foldhash::fast::RandomState;
use hashbrown::HashTable;

use super::recent::Recent;
use crate::value::{Text, bytes};

/// A generation ends at this weight, which is the bytes of its keys and a share for each entry.
const GENERATION: usize = 1 << 20;
const ENTRY_WEIGHT: usize = 512;

pub(crate) struct Cache<T> {
    /// Found by the string's identity, with no look at its bytes. Holding the string keeps the identity its own.
    recent: Recent<(Text, T), 512>,
    young: HashTable<Entry<T>>,
    /// The generation before. What is not used again before the next one ends is dropped.
    old: HashTable<Entry<T>>,
    hasher: RandomState,
    weight: usize,
}

struct Entry<T> {
    hash: u64,
    text: Text,
    value: T,
}

impl<T> Entry<T> {
    fn is_for(&self, hash: u64, text: &str) -> bool {
        self.hash == hash && bytes::same(self.text.as_bytes(), text.as_bytes())
    }
}

#[inline(never)]
fn hash(hasher: &RandomState, text: &str) -> u64 {
    let mut hasher = hasher.build_hasher();
    hasher.write(text.as_bytes());
    hasher.finish()
}

impl<T> Default for Cache<T> {
    fn default() -> Self {
        Self {
            recent: Recent::default(),
            young: HashTable::new(),
            old: HashTable::new(),
            hasher: RandomState::default(),
            weight: 0,
        }
    }
}

impl<T: Clone> Cache<T> {
    #[inline(always)]
    pub fn get(&mut self, text: &Text) -> Option<T> {
        match self.recent.find(text.word() as u64, |(held, _)| held.word() == text.word()) {
            Some((_, value)) => Some(value.clone()),
            None => self.get_by_content(text),
        }
    }

    #[inline(never)]
    fn get_by_content(&mut self, text: &Text) -> Option<T> {
        let hash = hash(&self.hasher, text);
        let Some(Entry { value, .. }) = self.young.find(hash, |entry| entry.is_for(hash, text)) else {
            return self.revive(hash, text);
        };
        let value = value.clone();
        self.remember(text, || value.clone());
        Some(value)
    }

    #[inline(never)]
    fn revive(&mut self, hash: u64, text: &Text) -> Option<T> {
        let (Entry { value, .. }, _) = self.old.find_entry(hash, |entry| entry.is_for(hash, text)).ok()?.remove();
        Some(self.insert(text, value))
    }

    /// Keeps a value only for this very string, and not for long. One that nothing else holds will not be seen again.
    #[inline]
    pub fn remember(&mut self, text: &Text, value: impl FnOnce() -> T) {
        if text.is_literal() || (!text.is_sole_owner() && text.len() <= GENERATION / 16) {
            self.recent.add(text.word() as u64, (text.clone(), value()));
        }
    }

    /// Gives the value back.
    #[inline(never)]
    pub fn insert(&mut self, text: &Text, value: T) -> T {
        if self.weight > GENERATION {
            std::mem::swap(&mut self.young, &mut self.old);
            self.young.clear();
            self.weight = 0;
        }
        self.weight += ENTRY_WEIGHT + text.len();
        self.remember(text, || value.clone());
        let hash = hash(&self.hasher, text);
        let place = self.young.entry(hash, |entry| entry.is_for(hash, text), |entry| entry.hash);
        place.insert(Entry { hash, text: text.clone(), value: value.clone() });
        value
    }
}

impl Cache<()> {
    /// The string that is kept with this content.
    pub fn key(&self, text: &str) -> Option<&Text> {
        let hash = hash(&self.hasher, text);
        self.young.find(hash, |entry| entry.is_for(hash, text)).map(|entry| &entry.text)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keeps_what_is_used_and_drops_the_rest() {
        let mut cache = Cache::default();
        let key = |n: usize| Text::new(&format!("a key of some length {n}"));
        for n in 0..50_000 {
            cache.insert(&key(n), n);
            assert_eq!(cache.get(&key(0)), Some(0));
        }
        assert_eq!(cache.get(&key(1)), None);
        assert!(cache.young.len() + cache.old.len() < 10_000);
    }
}
