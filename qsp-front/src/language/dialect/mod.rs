//! The dialects of QSP, and the table of what differs between them.

pub mod rules;
mod table;

use std::fmt;
use std::str::FromStr;

use rules::Rules;

/// The version of the language that a game is written in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dialect {
    /// QSP 5.7: true is -1, logic is bitwise, and each cell holds a number and a string.
    V5_7,
    /// QSP 5.9.5.
    #[default]
    V5_9,
    /// QSP 5.8.0: most of 5.9, but a tuple is a joined string and a condition is a number.
    V5_8,
    /// The engine of the Qqsp player: 5.7 with `for`, `local` and comma lists.
    Qqsp,
}

impl Dialect {
    /// The oldest first.
    #[doc(hidden)]
    pub const ALL: &[Self] = &[Self::V5_7, Self::Qqsp, Self::V5_8, Self::V5_9];

    /// By how many games each has, which is the order in which to guess.
    pub(crate) const COMMONEST_FIRST: [Self; 4] = [Self::V5_9, Self::V5_7, Self::V5_8, Self::Qqsp];

    #[doc(hidden)]
    #[inline(always)]
    pub const fn rules(self) -> &'static Rules {
        match self {
            Self::V5_7 => &table::V5_7,
            Self::Qqsp => &table::QQSP,
            Self::V5_8 => &table::V5_8,
            Self::V5_9 => &table::V5_9,
        }
    }

    /// What `$qspver` answers.
    pub const fn version(self) -> &'static str {
        self.rules().version
    }
}

impl fmt::Display for Dialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.rules().name)
    }
}

impl FromStr for Dialect {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        Self::ALL.iter().copied().find(|dialect| dialect.rules().name.eq_ignore_ascii_case(name)).ok_or_else(|| {
            let names: Vec<_> = Self::ALL.iter().map(|dialect| dialect.rules().name).collect();
            let (others, last) = names.split_at(names.len() - 1);
            format!("unknown dialect `{name}`; the dialects are {} and {}", others.join(", "), last[0])
        })
    }
}
