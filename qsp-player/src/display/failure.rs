use std::fmt;

use crate::display::text::printable;

/// Why play cannot start or go on, in one line.
#[derive(Debug)]
pub struct Failure(String);

impl Failure {
    pub fn new(cause: impl fmt::Display) -> Self {
        Self(cause.to_string())
    }

    #[cfg(not(target_family = "wasm"))]
    pub fn report(self) -> std::process::ExitCode {
        crate::platform::tell(&format!("error: {self}"));
        2.into()
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&printable(&self.0))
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
