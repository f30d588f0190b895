//! Guesses the dialect of a game, which no file records.
//!
//! Code that fails or makes no sense in some dialects is a sign of the others. With no signs, the container decides.

mod scanner;
mod signs;
mod stamp;
mod tokens;

use std::fmt;

use scanner::Scanner;
#[cfg(feature = "lint")]
pub(crate) use scanner::is_markup;
use signs::{SPELLINGS, Sign, Strength};

use crate::Dialect;
use crate::read::source::GameSource;

/// A dialect, and why it was chosen.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Detection {
    pub dialect: Dialect,
    /// One line, such as "location \"start\" has `addqst`".
    pub reason: String,
}

impl fmt::Display for Detection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "dialect {}: {}", self.dialect, self.reason)
    }
}

pub fn detect(game: &GameSource) -> Detection {
    let mut scanner = Scanner::default();
    let mut signs = scanner.signs(game);
    // A variable that holds the outcome of a version test may be tested before the place that sets it.
    if scanner.has_version_flags() {
        signs = scanner.signs(game);
    }
    drop_fallbacks(&mut signs);
    weigh(&signs).unwrap_or_else(|| stamp::detect(&game.container))
}

/// A game that spells one thing both ways knows of the new dialect, and keeps the old spelling for old players.
fn drop_fallbacks(signs: &mut Vec<(Sign, &str)>) {
    for (old, new) in SPELLINGS {
        let count = |what| signs.iter().filter(|(sign, _)| sign.what == what).count();
        // Among many of the old, one of the new is a slip.
        if count(old) <= 3 * count(new) {
            signs.retain(|(sign, _)| sign.what != old);
        }
    }
}

/// The dialect whose signs weigh most. No single sign decides, since games ship with stray and dead lines.
fn weigh(signs: &[(Sign, &str)]) -> Option<Detection> {
    let side = |dialect| signs.iter().filter(move |(sign, _)| sign.suits(dialect));
    let weight = |dialect| side(dialect).map(|(sign, _)| sign.strength as usize).sum::<usize>();
    let ranked = |a, b| if weight(a) >= weight(b) { (a, b) } else { (b, a) };
    let [new, old, rare, rarest] = Dialect::COMMONEST_FIRST;
    let ((common, other), (rare, _)) = (ranked(new, old), ranked(rare, rarest));
    // Each rare dialect has parts of both the common ones, so a few weak signs would tip any game its way.
    let (dialect, rival) =
        if weight(rare) >= weight(common) + Strength::Certain as usize { (rare, common) } else { (common, other) };
    if weight(dialect) == weight(rival) {
        return None;
    }
    let telling = side(dialect).filter(|(sign, _)| !sign.suits(rival));
    let (sign, location) = telling.min_by_key(|(sign, _)| sign.strength != Strength::Certain)?;
    let tally = match (side(dialect).count(), signs.len() - side(dialect).count()) {
        (1, _) => String::new(),
        (count, 0) => format!(" (one of {count} signs)"),
        (count, against) => format!(" (one of {count} signs, against {against})"),
    };
    Some(Detection { dialect, reason: format!("location {location:?} has {}{tally}", sign.what) })
}

/// Whether a string is a version of QSP, which marks a test of the version however that reached the test.
pub(crate) fn is_version(text: &str) -> bool {
    matches!(text.as_bytes(), [b'5', b'.', b'7'..=b'9', b'.', _])
}

#[cfg(test)]
mod tests;
