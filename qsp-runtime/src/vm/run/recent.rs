//! A table that keeps the last few of what it is given, and never searches.

/// Each key has a pair of places, so that two busy keys which share it do not keep pushing each other out.
pub(crate) struct Recent<T, const PAIRS: usize>(Vec<[Option<T>; 2]>);

impl<T, const PAIRS: usize> Default for Recent<T, PAIRS> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T, const PAIRS: usize> Recent<T, PAIRS> {
    #[inline(always)]
    fn index(key: u64) -> usize {
        (key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (u64::BITS - PAIRS.ilog2())) as usize
    }

    #[inline(always)]
    pub fn find(&self, key: u64, is_wanted: impl Fn(&T) -> bool) -> Option<&T> {
        match self.0.get(Self::index(key))? {
            [Some(newer), _] if is_wanted(newer) => Some(newer),
            [_, older] => older.as_ref().filter(|older| is_wanted(older)),
        }
    }

    #[inline(never)]
    pub fn add(&mut self, key: u64, item: T) {
        self.0.resize_with(PAIRS, Default::default);
        let [newer, older] = &mut self.0[Self::index(key)];
        *older = newer.replace(item);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_last_two_of_one_key_are_kept() {
        let mut recent = Recent::<char, 4>::default();
        "abc".chars().for_each(|item| recent.add(1, item));
        let kept: String = "abc".chars().filter_map(|item| recent.find(1, |&known| known == item)).collect();
        assert_eq!(kept, "bc");
    }
}
