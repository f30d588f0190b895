//! How running code is abandoned.

use qsp_front::ErrorKind;

pub type Flow<T = ()> = Result<T, Stop>;

/// An error, or a `goto` or a load after which nothing that was running goes on.
///
/// Nothing is undone on the way out. The step's end drops the locals, and finds the location still in the machine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stop {
    error: Option<ErrorKind>,
    line: u32,
}

const NO_LINE: u32 = u32::MAX;

impl Stop {
    pub(crate) const MOVED: Self = Self { error: None, line: 0 };

    pub(crate) fn error(self) -> Option<ErrorKind> {
        self.error
    }

    pub(crate) fn line(self) -> Option<u32> {
        (self.line != NO_LINE).then_some(self.line)
    }

    /// The first line that an error is given on its way out is the one it is reported on.
    #[cold]
    #[inline(never)]
    #[must_use]
    pub fn at(self, line: u32) -> Self {
        Self { line: self.line().unwrap_or(line), ..self }
    }
}

impl From<ErrorKind> for Stop {
    #[inline]
    fn from(kind: ErrorKind) -> Self {
        Self { error: Some(kind), line: NO_LINE }
    }
}

pub trait At {
    /// See [`Stop::at`].
    #[must_use]
    fn at(self, line: u32) -> Self;
}

impl<T> At for Flow<T> {
    #[inline]
    fn at(self, line: u32) -> Self {
        self.map_err(|stop| stop.at(line))
    }
}
