//! Sorts the lines of a text location into its code and what its `! BASE` block holds.

use super::text::Line;
use super::{ActionSource, Code, LocationSource, MAX_ACTIONS, Origin, ReadError};

pub(super) struct LocationBuilder<'a> {
    location: LocationSource,
    /// With no lines yet.
    origin: Option<Origin>,
    code: Vec<Line<'a>>,
    /// The line that opened the base block, while in one.
    base: Option<Line<'a>>,
    /// The lines so far of the last action, until its `END`.
    action: Option<Vec<Line<'a>>>,
}

impl<'a> LocationBuilder<'a> {
    pub fn new(name: &str, origin: Option<Origin>) -> Self {
        let location = LocationSource { name: name.to_owned(), ..LocationSource::default() };
        Self { location, origin, code: Vec::new(), base: None, action: None }
    }

    /// Takes one logical line. Every marker is an upper-case prefix in column 0.
    pub fn push(&mut self, lines: &[Line<'a>]) {
        let starts = |marker| lines[0].text.starts_with(marker);
        if let Some(body) = &mut self.action {
            if starts("END") {
                self.end_action();
            } else {
                body.extend(
                    lines.iter().map(|&line| Line { text: line.text.strip_prefix('\t').unwrap_or(line.text), ..line }),
                );
            }
        } else if self.base.is_none() {
            if starts("! BASE") {
                self.base = Some(lines[0]);
            } else {
                self.code.extend(lines);
            }
        } else if starts("! END BASE") {
            self.base = None;
        } else if starts("ACT") {
            let [name, image] = literals(lines);
            self.location.actions.push(ActionSource { name, image, code: Code::default() });
            self.action = Some(Vec::new());
        } else if starts("*P") || starts("'") || starts("\"") {
            let [text] = literals(lines);
            self.location.description += &text;
            if starts("*PL") || !starts("*P") {
                self.location.description += "\r\n";
            }
        }
    }

    pub fn open_base(&self) -> Option<Line<'a>> {
        self.base
    }

    pub fn finish(mut self) -> Result<LocationSource, ReadError> {
        self.end_action();
        self.location.code = code(&self.code, self.origin);
        let actions = &mut self.location.actions;
        if actions.len() > MAX_ACTIONS {
            return Err(ReadError::TooManyActions { location: self.location.name });
        }
        actions.truncate(actions.iter().take_while(|action| !action.name.is_empty()).count());
        Ok(self.location)
    }

    fn end_action(&mut self) {
        if let (Some(body), Some(action)) = (self.action.take(), self.location.actions.last_mut()) {
            action.code = code(&body, self.origin.clone());
        }
    }
}

fn code(lines: &[Line<'_>], origin: Option<Origin>) -> Code {
    let origin = origin.map(|origin| Origin { lines: lines.iter().map(|line| line.number).collect(), ..origin });
    Code { text: join(lines), origin }
}

fn join(lines: &[Line<'_>]) -> String {
    lines.iter().map(|line| line.text).collect::<Vec<_>>().join("\r\n")
}

/// The values of the first string literals in a logical line; empty where there are too few.
fn literals<const N: usize>(lines: &[Line<'_>]) -> [String; N] {
    let text = join(lines);
    let mut chars = text.chars().peekable();
    std::array::from_fn(|_| {
        let quote = chars.find(|char| matches!(char, '\'' | '"'));
        std::iter::from_fn(|| chars.next().filter(|&char| Some(char) != quote || chars.next_if_eq(&char).is_some()))
            .collect()
    })
}
