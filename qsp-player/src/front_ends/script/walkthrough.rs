use std::fmt;
use std::str::FromStr;

use qsp_front::read::source::lines;

use super::{Step, UnknownStep};

/// The steps of a `.play` file, beginning with [`Step::Start`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Walkthrough {
    /// Never empty.
    pub entries: Vec<Entry>,
}

/// A step, and the answers that follow it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Entry {
    /// The line in the file, from 1. The start counts as line 1.
    pub line: usize,
    /// What to do.
    pub step: Step,
    /// For the step's dialogs, in order.
    pub answers: Vec<Answer>,
}

/// An `answer` line.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Answer {
    /// The line in the file, from 1.
    pub line: usize,
    /// Text for an `input`, or a position from 1 for a `menu`.
    pub text: String,
}

/// The first line of a walkthrough that cannot be read.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct WalkthroughError {
    /// The line in the file, from 1.
    pub line: usize,
    /// What is wrong with it.
    pub cause: UnknownStep,
}

impl FromStr for Walkthrough {
    type Err = WalkthroughError;

    fn from_str(file: &str) -> Result<Self, WalkthroughError> {
        let mut entries = Vec::new();
        let mut current = Entry { line: 1, step: Step::Start, answers: Vec::new() };
        for (line, text) in (1..).zip(lines(file).map(str::trim)) {
            if text.is_empty() || text.starts_with('#') {
                continue;
            }
            if let ("answer", text) = text.split_once(' ').unwrap_or((text, "")) {
                current.answers.push(Answer { line, text: text.to_owned() });
            } else {
                let step = text.parse().map_err(|cause| WalkthroughError { line, cause })?;
                entries.push(std::mem::replace(&mut current, Entry { line, step, answers: Vec::new() }));
            }
        }
        entries.push(current);
        Ok(Self { entries })
    }
}

impl fmt::Display for WalkthroughError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}: {}", self.line, self.cause)
    }
}

impl std::error::Error for WalkthroughError {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn answers_belong_to_the_step_before_them() {
        let Walkthrough { entries } = "answer Ann\r\n\n # note\r  tick \nanswer\ranswer 2".parse().unwrap();
        let answer = |line, text: &str| Answer { line, text: text.to_owned() };
        let start = Entry { line: 1, step: Step::Start, answers: vec![answer(1, "Ann")] };
        let tick = Entry { line: 4, step: Step::Tick, answers: vec![answer(5, ""), answer(6, "2")] };
        assert_eq!(entries, [start, tick]);
    }

    #[test]
    fn an_unknown_step_names_its_line() {
        assert_eq!("tick\n\nanswers 1".parse::<Walkthrough>().unwrap_err().line, 3);
    }
}
