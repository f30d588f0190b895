use std::fmt;
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use crate::read::source::Warning;
use crate::{Phrase, phrase};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Severity {
    /// The game stops with an error here, whenever a player gets this far.
    Error,
    Warning,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Diagnostic {
    pub severity: Severity,
    /// The kind of mistake, such as `location-not-found`.
    pub code: &'static str,
    pub message: Phrase,
    pub hint: Phrase,
    pub position: Position,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Position {
    /// The text file, if there is one.
    pub file: Option<Arc<Path>>,
    /// The path of the library; none in the game itself.
    pub library: Option<String>,
    pub location: Option<String>,
    /// The base action that holds the code.
    pub action: Option<String>,
    /// From 1: in the text file, or else in the code of the location or base action. None outside code.
    pub line: Option<u32>,
    /// The text of the line.
    pub excerpt: String,
    /// The bytes of the excerpt that are meant.
    pub span: Range<usize>,
}

impl Position {
    /// From 1, in characters.
    pub fn column(&self) -> usize {
        self.excerpt[..self.span.start].chars().count() + 1
    }

    /// The place in the game's own terms, such as `location "hall", action "Go"`.
    pub fn in_game(&self) -> Phrase {
        let parts = [
            self.library.as_ref().map(|name| phrase!("library {name:?}", "библиотека {name:?}")),
            self.location.as_ref().map(|name| phrase!("location {name:?}", "локация {name:?}")),
            self.action.as_ref().map(|name| phrase!("action {name:?}", "действие {name:?}")),
        ];
        Phrase::join(parts.into_iter().flatten(), ", ").unwrap_or(Phrase::new("", ""))
    }
}

impl From<&Warning> for Diagnostic {
    fn from(warning: &Warning) -> Self {
        let position = Position {
            file: warning.file.clone(),
            line: Some(warning.line).filter(|&line| line > 0),
            excerpt: warning.excerpt.clone(),
            span: warning.offset..warning.excerpt.ceil_char_boundary(warning.offset + 1),
            ..Position::default()
        };
        let (message, hint) = (warning.message.clone(), warning.hint.clone());
        Self { severity: Severity::Warning, code: "source-text", message, hint, position }
    }
}

impl Diagnostic {
    /// One line: where, and what.
    pub fn phrase(&self) -> Phrase {
        let Self { position, message, .. } = self;
        let place = match (&position.file, position.line) {
            (Some(file), Some(line)) => {
                Phrase::verbatim(format_args!("{}:{line}:{}", file.display(), position.column()))
            }
            (Some(file), None) => Phrase::verbatim(file.display()),
            (None, Some(line)) => phrase!("{}, line {line}", "{:#}, строка {line}", position.in_game()),
            (None, None) => position.in_game(),
        };
        match position.location.as_ref().filter(|_| position.file.is_some()) {
            Some(location) => {
                phrase!("{place}: {message} (in {location:?})", "{place:#}: {message:#} (в {location:?})")
            }
            None => phrase!("{place}: {message}", "{place:#}: {message:#}"),
        }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.phrase())
    }
}
