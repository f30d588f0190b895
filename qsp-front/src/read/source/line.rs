//! A line of a text source, and what it leaves open.

/// A line of a file, without its line break.
#[derive(Clone, Copy)]
pub(crate) struct Line<'a> {
    pub number: u32,
    pub text: &'a str,
}

pub(crate) fn is_end_mark(line: &str, name: &str) -> bool {
    line.strip_prefix('-').is_some_and(|rest| rest.starts_with('-') || ["", name].contains(&rest.trim()))
}

/// The index of the first line after which no quote or brace is open.
pub(crate) fn logical_line_end(lines: &[Line<'_>]) -> Option<usize> {
    let mut nesting = Nesting::default();
    lines.iter().position(|line| {
        nesting.read(line.text);
        !nesting.is_open()
    })
}

/// The quote and the braces that are open.
#[derive(Clone, Copy, Default)]
pub(crate) struct Nesting {
    quote: Option<u8>,
    braces: usize,
}

impl Nesting {
    pub fn is_open(self) -> bool {
        self.quote.is_some() || self.braces > 0
    }

    pub fn in_quotes(self) -> bool {
        self.quote.is_some()
    }

    pub fn step(&mut self, byte: u8) {
        match (self.quote, byte) {
            (Some(quote), _) if quote == byte => self.quote = None,
            (None, b'\'' | b'"') => self.quote = Some(byte),
            (None, b'{') => self.braces += 1,
            (None, b'}') => self.braces = self.braces.saturating_sub(1),
            _ => {}
        }
    }

    pub fn read(&mut self, line: &str) {
        line.bytes().for_each(|byte| self.step(byte));
    }
}
