//! The preprocessor of the Sublime Text package.
//!
//! Directives (`!@pp:…`) stand on lines of their own, and count even inside strings. Special comments count only at the
//! start of a line or after `&`: `!@` is removed, and `!@<` takes its whole logical line with it. Lines keep their numbers.

use std::path::Path;

use super::condition::{Variables, is_name, tokens};
use crate::Phrase;
use crate::read::source::Warning;
use crate::read::source::line::{Line, Nesting, is_end_mark};
use crate::read::source::text::location_name;

#[derive(Debug)]
pub(super) struct Preprocessor {
    starts_on: bool,
    /// Shared by all the files of a project.
    variables: Variables,
}

/// How lines are treated in a file, or in an `if` block of it.
#[derive(Clone, Copy)]
struct Mode {
    keeps_lines: bool,
    obeys: bool,
    strips_comments: bool,
}

impl Preprocessor {
    pub fn new(starts_on: bool) -> Self {
        Self { starts_on, variables: Variables::default() }
    }

    pub fn run<'a>(&mut self, lines: &[Line<'a>], file: &Path) -> (Vec<Line<'a>>, Vec<Warning>) {
        let mut mode = Mode { keeps_lines: true, obeys: self.starts_on, strips_comments: true };
        let mut blocks = Vec::new();
        let (mut kept, mut strips, mut warnings) = (Vec::new(), Vec::new(), Vec::new());
        let mut warn = |line, message, hint| warnings.push(Warning::at(Some(file.into()), line, message, hint));
        for &line in lines {
            let directive = line.text.trim_start().strip_prefix("!@pp:").map(tokens).unwrap_or_default();
            match directive[..] {
                ["endif"] if let Some((_, outer)) = blocks.pop() => mode = outer,
                ["on"] => mode.obeys = true,
                ["endif"] if mode.obeys => {}
                [word @ ("off" | "savecomm" | "nosavecomm")] if mode.obeys => _ = mode.switch(word, true),
                ["var", "(", name, ")"] if mode.obeys && is_name(name) => self.variables.declare(name, name),
                ["var", "(", name, "=", word, ")"] if mode.obeys && is_name(name) && is_name(word) => {
                    self.variables.declare(name, word);
                }
                ["if", "(", ref test @ ..] if let Some(inner) = self.block_mode(test, mode).filter(|_| mode.obeys) => {
                    blocks.push((line, std::mem::replace(&mut mode, inner)));
                }
                _ => {
                    if mode.obeys && !directive.is_empty() {
                        let hint = Phrase::new(
                            "it is taken for a comment; a condition reads `!@pp:if(name):include`",
                            "она считается комментарием; условие пишется так: `!@pp:if(name):include`",
                        );
                        warn(line, Phrase::new("this directive is malformed", "директива записана неверно"), hint);
                    }
                    if mode.keeps_lines {
                        kept.push(line);
                        strips.push(mode.obeys && mode.strips_comments);
                    }
                }
            }
        }
        for (line, _) in blocks {
            warn(
                line,
                Phrase::new("this block is never closed", "этот блок не закрыт"),
                Phrase::new("close it with `!@pp:endif`", "закройте его строкой `!@pp:endif`"),
            );
        }
        (strip_comments(&kept, &strips), warnings)
    }

    /// `test` is the rest of `if(condition):words`.
    fn block_mode(&self, test: &[&str], mut mode: Mode) -> Option<Mode> {
        let (condition, [")", ":", words @ ..]) = test.split_at(test.iter().position(|&token| token == ")")?) else {
            return None;
        };
        let holds = self.variables.test(condition)?;
        words.iter().try_for_each(|word| mode.switch(word, holds))?;
        Some(mode)
    }
}

impl Mode {
    /// Under a condition that fails, a word does its opposite. None if there is no such word.
    fn switch(&mut self, word: &str, holds: bool) -> Option<()> {
        match word {
            "on" | "off" => self.obeys = (word == "on") == holds,
            "savecomm" | "nosavecomm" => self.strips_comments = (word == "nosavecomm") == holds,
            "include" | "exclude" => self.keeps_lines = (word == "include") == holds,
            _ => return None,
        }
        Some(())
    }
}

/// `strips` says for each line whether a special comment on it is removed.
fn strip_comments<'a>(lines: &[Line<'a>], strips: &[bool]) -> Vec<Line<'a>> {
    let mut kept = Vec::with_capacity(lines.len());
    let mut location = None;
    let mut at = 0;
    while let Some(&first) = lines.get(at) {
        if location.is_none_or(|name| is_end_mark(first.text, name)) {
            location = location.map_or_else(|| location_name(first.text), |_| None);
            kept.push(first);
            at += 1;
            continue;
        }
        let (logical, comment) = statement_lines(&lines[at..], location.unwrap_or_default());
        // A comment that runs over the end mark stays, for the reader to report.
        let overruns = logical.iter().any(|line| is_end_mark(line.text, location.unwrap_or_default()));
        match comment.filter(|&(index, _)| strips[at + index] && !overruns) {
            None => kept.extend(logical),
            Some((index, offset)) => {
                let (code, comment) = logical[index].text.split_at(offset);
                let code = code.trim_end_matches([' ', '\t', '&']);
                if !comment.starts_with("!@<") {
                    kept.extend(&logical[..index]);
                    kept.extend((!code.is_empty()).then_some(Line { text: code, ..logical[index] }));
                }
            }
        }
        at += logical.len();
    }
    kept
}

/// The first line with those that its quotes, braces and brackets run over, and the line and offset of its comment, if
/// that is a special one.
fn statement_lines<'l, 'a>(lines: &'l [Line<'a>], location: &str) -> (&'l [Line<'a>], Option<(usize, usize)>) {
    let (mut nesting, mut brackets, mut at_statement) = (Nesting::default(), 0_usize, true);
    let mut comment = None;
    for (index, line) in lines.iter().enumerate() {
        for (offset, byte) in line.text.bytes().enumerate().filter(|(_, byte)| !byte.is_ascii_whitespace()) {
            nesting.step(byte);
            match byte {
                _ if nesting.is_open() || comment.is_some() => {}
                b'!' if at_statement => comment = Some((index, offset)),
                b'(' | b'[' => brackets += 1,
                b')' | b']' => brackets = brackets.saturating_sub(1),
                _ => {}
            }
            at_statement = !nesting.is_open() && brackets == 0 && byte == b'&';
        }
        let goes_on = brackets > 0 && lines.get(index + 1).is_some_and(|next| !is_end_mark(next.text, location));
        if !nesting.is_open() && !goes_on {
            return (
                &lines[..=index],
                comment.filter(|&(index, offset)| lines[index].text[offset..].starts_with("!@")),
            );
        }
    }
    (lines, None)
}
