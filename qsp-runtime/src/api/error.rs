use std::fmt;

use qsp_front::ErrorKind;

/// An error in a game, or a request that a game cannot meet. What ran before it stays done, and play can go on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    location: Option<String>,
    line: u32,
    detail: Option<String>,
}

impl Error {
    /// What went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The location whose code failed. None if the code belongs to no location, as that of a link does.
    pub fn location(&self) -> Option<&str> {
        self.location.as_deref()
    }

    /// The line, from 1, within the location's code or base action. Dynamic code reports the line that called it.
    pub fn line(&self) -> Option<u32> {
        (self.line > 0).then_some(self.line)
    }

    pub(crate) fn detail(&self) -> Option<&str> {
        self.detail.as_deref()
    }

    pub(crate) fn at(self, location: Option<&str>, line: u32) -> Self {
        Self { location: location.map(str::to_owned), line, ..self }
    }

    pub(crate) fn because(self, detail: impl fmt::Display) -> Self {
        Self { detail: Some(detail.to_string()), ..self }
    }
}

impl From<ErrorKind> for Error {
    fn from(kind: ErrorKind) -> Self {
        Self { kind, location: None, line: 0, detail: None }
    }
}

impl From<std::convert::Infallible> for Error {
    fn from(never: std::convert::Infallible) -> Self {
        match never {}
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.kind)?;
        if let Some(detail) = &self.detail {
            write!(f, ": {detail}")?;
        }
        match (self.location(), self.line()) {
            (Some(location), Some(line)) => write!(f, " (location {location:?}, line {line})"),
            (Some(location), None) => write!(f, " (location {location:?})"),
            (None, _) => Ok(()),
        }
    }
}

impl std::error::Error for Error {}
