use std::fmt;
use std::str::FromStr;

/// The version of the language that a game is written in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dialect {
    /// QSP 5.7: true is -1, logic is bitwise, and each cell holds a number and a string.
    V5_7,
    /// QSP 5.9.5.
    #[default]
    V5_9,
}

impl Dialect {
    /// What `$qspver` answers.
    pub const fn version(self) -> &'static str {
        match self {
            Self::V5_7 => "5.7.0",
            Self::V5_9 => "5.9.5",
        }
    }
}

impl fmt::Display for Dialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::V5_7 => "5.7",
            Self::V5_9 => "5.9",
        })
    }
}

impl FromStr for Dialect {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        match name {
            "5.7" => Ok(Self::V5_7),
            "5.9" => Ok(Self::V5_9),
            _ => Err(format!("unknown dialect `{name}`; the dialects are 5.7 and 5.9")),
        }
    }
}
