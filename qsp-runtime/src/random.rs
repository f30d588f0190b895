//! Random numbers: the reference's generator, and the draws that `rand` and `rnd` make from any generator.

use std::convert::Infallible;
use std::f64::consts::SQRT_2;

use rand::{Rng, SeedableRng, TryRng};

use crate::Dialect;

const SHORT_LAG: usize = 24;
const LONG_LAG: usize = 55;
const TABLE_SIZE: usize = 256;

/// An additive lagged Fibonacci sequence, as a ring that is overwritten backwards.
#[derive(Clone, Debug)]
struct LaggedFibonacci {
    ring: [u32; LONG_LAG],
    newest: usize,
}

impl LaggedFibonacci {
    fn new(seed: u32) -> Self {
        let mut pair = (1, seed);
        let ring = std::array::from_fn(|_| {
            let term: u32 = pair.0;
            pair = (pair.1, term.wrapping_add(pair.1));
            term
        });
        Self { ring, newest: LONG_LAG - 1 }
    }

    #[inline]
    fn next_term(&mut self) -> u32 {
        let oldest = self.newest.checked_sub(1).unwrap_or(LONG_LAG - 1);
        let recent = oldest.checked_sub(LONG_LAG - SHORT_LAG).unwrap_or(oldest + SHORT_LAG);
        self.ring[oldest] = self.ring[oldest].wrapping_add(self.ring[recent]);
        self.newest = oldest;
        self.ring[oldest]
    }
}

/// The generator that gives the reference's sequence: lagged Fibonacci terms, shuffled through a table.
#[derive(Clone, Debug)]
pub(crate) struct Generator {
    terms: LaggedFibonacci,
    table: [u32; TABLE_SIZE],
    previous: u32,
}

impl Generator {
    pub(crate) fn new(seed: u32) -> Self {
        let mut terms = LaggedFibonacci::new(seed);
        for _ in 0..TABLE_SIZE {
            terms.next_term();
        }
        let mut table = std::array::from_fn(|_| terms.next_term());
        table.reverse();
        let previous = terms.next_term();
        Self { terms, table, previous }
    }

    /// Its whole state.
    pub(crate) fn words(&self) -> impl Iterator<Item = u32> {
        [self.terms.newest as u32, self.previous].into_iter().chain(self.terms.ring).chain(self.table)
    }

    pub(crate) fn from_words(mut words: impl Iterator<Item = u32>) -> Option<Self> {
        let (newest, previous) = (words.next()? as usize, words.next()?);
        let ring = Vec::from_iter(words.by_ref().take(LONG_LAG)).try_into().ok()?;
        let table = Vec::from_iter(words.take(TABLE_SIZE)).try_into().ok()?;
        (newest < LONG_LAG).then_some(Self { terms: LaggedFibonacci { ring, newest }, table, previous })
    }

    /// Seeds from the operating system. A game is still worth playing where that has no entropy to give.
    pub(crate) fn from_entropy() -> Self {
        #[cfg(not(target_family = "wasm"))]
        if let Ok(seeded) = Self::try_from_rng(&mut rand::rngs::SysRng) {
            return seeded;
        }
        Self::new(0)
    }
}

impl SeedableRng for Generator {
    type Seed = [u8; 4];

    fn from_seed(seed: Self::Seed) -> Self {
        Self::new(u32::from_le_bytes(seed))
    }
}

impl TryRng for Generator {
    type Error = Infallible;

    #[inline]
    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        let slot = usize::from(self.previous.to_be_bytes()[0]);
        self.previous = std::mem::replace(&mut self.table[slot], self.terms.next_term());
        Ok(self.previous)
    }

    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        Ok(u64::from(self.next_u32()) | u64::from(self.next_u32()) << 32)
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        for chunk in bytes.chunks_mut(4) {
            chunk.copy_from_slice(&self.next_u32().to_le_bytes()[..chunk.len()]);
        }
        Ok(())
    }
}

#[inline]
fn draw_31_bits(rng: &mut (impl Rng + ?Sized)) -> u32 {
    rng.next_u32() & i32::MAX.unsigned_abs()
}

/// `rand(a, b)`, with the bounds in either order.
#[inline]
pub(crate) fn rand(rng: &mut (impl Rng + ?Sized), dialect: Dialect, a: i32, b: i32) -> i32 {
    if a == b && !dialect.rules().rand_always_draws {
        return a;
    }
    let (min, max) = (a.min(b), a.max(b));
    // The count of values wraps as it does in the reference, so ranges wider than 2^31 are not filled.
    let count = max.wrapping_sub(min).wrapping_add(1).unsigned_abs();
    let draw = draw_31_bits(rng);
    min.wrapping_add_unsigned(draw.checked_rem(count).unwrap_or(draw))
}

/// `rnd`, which is the same in every dialect.
#[inline]
pub(crate) fn rnd(rng: &mut (impl Rng + ?Sized)) -> i32 {
    rand(rng, Dialect::default(), 1, 1000)
}

/// `rand(a, b, mode)`: a normal distribution cut off at the bounds, the farther of which is three sigmas away.
pub(crate) fn rand_with_mode(rng: &mut (impl Rng + ?Sized), a: i32, b: i32, mode: i32) -> i32 {
    if a == b {
        return a;
    }
    let (min, max, mode) = (f64::from(a.min(b)), f64::from(a.max(b)), f64::from(mode));
    let sigma = (min - mode).abs().max((max - mode).abs()) / 3.0;
    let [low, high] = [min, max].map(|bound| normal_cdf((bound - mode) / sigma));
    // Zero is drawn again, though not for ever: an embedder's generator may give nothing else.
    let draw = (0..8).map(|_| draw_31_bits(rng)).find(|&draw| draw != 0).unwrap_or(1);
    let fraction = f64::from(draw) / f64::from(1_u32 << 31);
    let point = mode + sigma * normal_quantile(low + (high - low) * fraction);
    // Stretching the range by one gives the top value a bin as wide as the others.
    (point + (point - min) / (max - min)).clamp(min, max) as i32
}

fn normal_cdf(z: f64) -> f64 {
    libm::erfc(-z / SQRT_2) / 2.0
}

/// Inverts `normal_cdf` within three sigmas: Hastings's estimate, then Halley's method to full precision.
fn normal_quantile(probability: f64) -> f64 {
    let tail = libm::sqrt(-2.0 * libm::log(probability.min(1.0 - probability)));
    let estimate = tail - (2.30753 + 0.27061 * tail) / (1.0 + tail * (0.99229 + 0.04481 * tail));
    (0..2).fold(estimate.copysign(probability - 0.5), |z, _| {
        let density = libm::exp(-z * z / 2.0) / libm::sqrt(std::f64::consts::TAU);
        let step = (normal_cdf(z) - probability) / density;
        z - step / (1.0 + z * step / 2.0)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    const MIN: i32 = i32::MIN;
    const MAX: i32 = i32::MAX;

    fn draws<const N: usize>(dialect: Dialect, bounds: [(i32, i32); N]) -> [i32; N] {
        let mut rng = Generator::new(7);
        bounds.map(|(a, b)| rand(&mut rng, dialect, a, b))
    }

    fn digest(mut draw: impl FnMut(&mut Generator, i32) -> i32) -> i32 {
        let mut rng = Generator::new(7);
        (0..20_000).fold(0, |digest: i32, turn| digest.wrapping_mul(31).wrapping_add(draw(&mut rng, turn)))
    }

    #[test]
    fn only_the_old_dialect_draws_for_equal_bounds() {
        let bounds = [(1, 100), (100, 1), (5, 5), (1, 1000), (-10, 10)];
        assert_eq!(draws(Dialect::V5_9, bounds), [97, 8, 5, 409, -4]);
        assert_eq!(draws(Dialect::V5_7, bounds), [97, 8, 5, 443, 2]);
    }

    #[test]
    fn rnd_is_one_to_a_thousand() {
        assert_eq!(rnd(&mut Generator::new(7)), 897);
    }

    #[test]
    fn wide_ranges_wrap() {
        let bounds = [(0, MAX), (-MAX, MAX), (-2_000_000_000, 2_000_000_000), (-5, MAX), (MIN, 0), (-MAX, MIN)];
        let expected = [25_749_896, -MAX, -1_780_136_477, 1_165_943_437, -1_413_739_982, -MAX];
        assert_eq!(draws(Dialect::V5_9, bounds), expected);
        assert_eq!(draws(Dialect::V5_7, bounds), expected);
        assert_eq!(draws(Dialect::V5_9, [(MIN, MAX)]), [MIN + 25_749_896]);
    }

    #[test]
    fn a_mode_may_lie_anywhere() {
        let mut rng = Generator::new(7);
        let calls =
            [(1, 100, 50), (100, 1, 90), (5, 5, 1), (1, 100, -300), (-100, -1, 500), (MIN, MAX, 0), (0, 1, MAX)];
        assert_eq!(
            calls.map(|(a, b, mode)| rand_with_mode(&mut rng, a, b, mode)),
            [13, 100, 5, 31, -30, -291_148_069, 1]
        );
    }

    #[test]
    fn long_sequences_match_the_reference() {
        assert_eq!(digest(|rng, turn| rand(rng, Dialect::V5_9, 0, turn)), -2_121_604_930);
        let with_mode =
            digest(|rng, turn| rand_with_mode(rng, -turn * 1000, turn * 77_777, (turn % 7 - 3) * turn * 9000));
        assert_eq!(with_mode, 1_626_834_269);
    }

    #[test]
    fn a_generator_of_zeros_ends() {
        let terms = LaggedFibonacci { ring: [0; LONG_LAG], newest: 0 };
        let zeros: &mut dyn Rng = &mut Generator { terms, table: [0; TABLE_SIZE], previous: 0 };
        assert_eq!(rand_with_mode(zeros, 1, 6, 3), 1);
    }
}
