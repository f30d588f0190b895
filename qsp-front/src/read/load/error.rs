use std::path::{Path, PathBuf};
use std::{fmt, io};

use crate::read::source::Warning;

/// Why a game cannot be opened: a file and a one-line cause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LoadError {
    pub(super) path: PathBuf,
    cause: String,
}

impl LoadError {
    pub(super) fn new(path: &Path, cause: impl fmt::Display) -> Self {
        Self { path: path.to_owned(), cause: cause.to_string() }
    }

    pub(super) fn io(path: &Path, error: &io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::NotFound => Self::new(path, "no such file or folder"),
            _ => Self::new(path, error),
        }
    }

    pub(super) fn into_warning(self) -> Warning {
        Warning::about_file(&self.path, self.cause, "the game will run without this library")
    }
}

impl fmt::Display for LoadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.path.display(), self.cause)
    }
}

impl std::error::Error for LoadError {}
