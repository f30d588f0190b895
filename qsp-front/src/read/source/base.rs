//! Sorts the lines of a text location into its code and what its `! BASE` block holds.
//!
//! TXT2GAM wants the block's keywords in upper case and in column 0, and drops other lines. The Sublime Text package
//! takes any case and indent, and matches each `end` with its block. What is written for either is read as it is meant.

use std::ops::ControlFlow;

use super::line::{Line, Nesting, is_end_mark};
use super::{ActionSource, Code, LocationSource, MAX_ACTIONS, Origin, ReadError};

pub(super) const OPEN: &str = "! BASE";
pub(super) const CLOSE: &str = "! END BASE";

pub(super) struct LocationBuilder<'a> {
    location: LocationSource,
    /// With no lines yet.
    origin: Option<Origin>,
    code: Vec<Line<'a>>,
    /// The line that opened the base block, while in one.
    base: Option<Line<'a>>,
    action: Option<OpenAction<'a>>,
}

/// The last action, until its `end`.
struct OpenAction<'a> {
    indent: usize,
    body: Vec<Line<'a>>,
    /// The indent of each block that is open within it.
    blocks: Vec<usize>,
}

impl<'a> LocationBuilder<'a> {
    pub fn new(name: &str, origin: Option<Origin>) -> Self {
        let location = LocationSource { name: name.to_owned(), ..LocationSource::default() };
        Self { location, origin, code: Vec::new(), base: None, action: None }
    }

    /// Takes one logical line, which `rest` follows.
    pub fn push(&mut self, lines: &[Line<'a>], rest: &[Line<'a>]) {
        let first = lines[0].text;
        if self.base.is_none() {
            if self.opens_base(first, rest) {
                self.base = Some(lines[0]);
            } else {
                self.code.extend(lines);
            }
        } else if first.starts_with(CLOSE) {
            self.end_action();
            self.base = None;
        } else if let Some(action) = &mut self.action {
            if action.take(lines).is_break() {
                self.end_action();
            }
        } else if is_keyword(first, "act") {
            let [name, image] = literals(lines);
            self.location.actions.push(ActionSource { name, image, code: Code::default() });
            self.action = Some(OpenAction { indent: indent(first), body: Vec::new(), blocks: Vec::new() });
        } else if is_keyword(first, "*p") {
            let [text] = literals(lines);
            self.location.description += &text;
        } else if is_keyword(first, "*pl") || first.trim_start().starts_with(['\'', '"']) {
            let [text] = literals(lines);
            self.location.description += &(text + "\r\n");
        }
    }

    /// Takes what a raw line stands for, which opens no base block. Within one it may give the location's exact name.
    pub fn push_raw(&mut self, line: Line<'a>) {
        match line.text.strip_prefix('#') {
            _ if self.base.is_none() => self.code.push(line),
            Some(name) if self.action.is_none() => self.location.name = name.to_owned(),
            _ => self.push(&[line], &[]),
        }
    }

    /// A line that only starts as the marker does, such as `! BASEMENT`, is a comment unless something closes it.
    fn opens_base(&self, line: &str, rest: &[Line<'_>]) -> bool {
        let ends_search = |line: &&Line<'_>| {
            line.text.starts_with(OPEN) || line.text.starts_with(CLOSE) || is_end_mark(line.text, &self.location.name)
        };
        line.strip_prefix(OPEN).is_some_and(|more| {
            more.trim().is_empty() || rest.iter().find(ends_search).is_some_and(|line| line.text.starts_with(CLOSE))
        })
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
        if let (Some(open), Some(action)) = (self.action.take(), self.location.actions.last_mut()) {
            action.code = code(&open.unindented(), self.origin.clone());
        }
    }
}

impl<'a> OpenAction<'a> {
    /// Adds a logical line to the body, or breaks at the action's `end`.
    fn take(&mut self, lines: &[Line<'a>]) -> ControlFlow<()> {
        let (first, last) = (lines[0].text, lines[lines.len() - 1].text);
        if is_keyword(first, "end") {
            // To TXT2GAM this one ends the action, even if a fault has left an indented block open.
            if first.starts_with("END") {
                self.blocks.retain(|&indent| indent == 0);
            }
            if self.blocks.pop().is_none() && indent(first) <= self.indent {
                return ControlFlow::Break(());
            }
        } else if ["if", "act", "loop"].iter().any(|word| is_keyword(first, word)) && ends_in_colon(last) {
            self.blocks.push(indent(first));
        }
        self.body.extend(lines);
        ControlFlow::Continue(())
    }

    /// TXT2GAM indents a body with one tab, and the package removes whatever indent all the lines share.
    fn unindented(self) -> Vec<Line<'a>> {
        let shared = self.body.iter().map(|line| indent(line.text)).min().unwrap_or(0);
        let width = |text: &str| match text.starts_with('\t') {
            true if self.indent == 0 => 1,
            _ => shared,
        };
        self.body.iter().map(|&line| Line { text: &line.text[width(line.text)..], ..line }).collect()
    }
}

fn indent(line: &str) -> usize {
    line.len() - line.trim_start_matches([' ', '\t']).len()
}

fn is_keyword(line: &str, keyword: &str) -> bool {
    line.trim_start().split_at_checked(keyword.len()).is_some_and(|(word, rest)| {
        word.eq_ignore_ascii_case(keyword) && !rest.starts_with(|char: char| char.is_alphanumeric() || char == '_')
    })
}

/// Whether nothing but a comment follows a colon.
fn ends_in_colon(line: &str) -> bool {
    let mut nesting = Nesting::default();
    line.bytes().enumerate().any(|(at, byte)| {
        nesting.step(byte);
        byte == b':' && !nesting.is_open() && line[at + 1..].trim_start().starts_with('!')
    }) || line.trim_end().ends_with(':')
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
