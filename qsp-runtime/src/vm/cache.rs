//! A bounded cache keyed by text, for what is costly to work out from a string: code, a pattern, a name.

use std::borrow::Borrow;
use std::collections::HashMap;
use std::hash::{Hash, Hasher};

use foldhash::fast::RandomState;

use super::recent::Recent;
use crate::value::Text;

/// A generation ends at this weight, which is the bytes of its keys and a share for each entry.
const GENERATION: usize = 1 << 20;
const ENTRY_WEIGHT: usize = 512;

pub(crate) struct Cache<T> {
    /// Found by the string's identity, with no look at its bytes. Holding the string keeps the identity its own.
    recent: Recent<(Text, T), 512>,
    young: HashMap<ByContent, T, RandomState>,
    /// The generation before. What is not used again before the next one ends is dropped.
    old: HashMap<ByContent, T, RandomState>,
    weight: usize,
}

impl<T> Default for Cache<T> {
    fn default() -> Self {
        Self { recent: Recent::default(), young: HashMap::default(), old: HashMap::default(), weight: 0 }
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
        let Some(value) = self.young.get(text.as_str()).cloned() else {
            let value = self.old.remove(text.as_str())?;
            return Some(self.insert(text, value));
        };
        self.remember(text, || value.clone());
        Some(value)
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
        self.young.insert(ByContent(text.clone()), value.clone());
        value
    }
}

pub(super) struct ByContent(pub Text);

impl Borrow<str> for ByContent {
    fn borrow(&self) -> &str {
        &self.0
    }
}

impl Hash for ByContent {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.as_str().hash(state);
    }
}

impl PartialEq for ByContent {
    fn eq(&self, other: &Self) -> bool {
        *self.0 == *other.0
    }
}

impl Eq for ByContent {}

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
