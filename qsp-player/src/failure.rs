use std::fmt;
use std::io::Write;
use std::process::ExitCode;

use crate::text::printable;

/// Why play cannot start or go on, in one line.
#[derive(Debug)]
pub struct Failure(String);

impl Failure {
    pub fn new(cause: impl fmt::Display) -> Self {
        Self(cause.to_string())
    }

    pub fn report(self) -> ExitCode {
        // With standard error closed, the status is all that is left to say it.
        let _ = writeln!(std::io::stderr(), "error: {}", printable(&self.0));
        ExitCode::from(2)
    }
}

/// Names what was being done when an error came.
pub trait Context<T> {
    fn context(self, doing: impl fmt::Display) -> Result<T, Failure>;
}

impl<T, E: fmt::Display> Context<T> for Result<T, E> {
    fn context(self, doing: impl fmt::Display) -> Result<T, Failure> {
        self.map_err(|error| Failure(format!("{doing}: {error}")))
    }
}
