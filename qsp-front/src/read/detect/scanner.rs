//! Walks all the code of a game for signs, passing over what stands behind a test of `$qspver`.

use std::ops::Range;

use super::signs::{self, Sign, assignment, split};
use super::tokens::Token::{self, Block, Mark, Text, Word};
use super::tokens::next_line;
use crate::read::source::GameSource;

/// How deep code within strings within code is followed.
const MAX_NESTING: usize = 8;

/// A logical line of a game's code. A sign in a description has the location's first.
#[derive(Clone, Debug, Default)]
pub(crate) struct Place {
    pub location: usize,
    pub action: Option<usize>,
    pub line: Range<usize>,
}

#[derive(Default)]
pub(super) struct Scanner {
    found: Vec<(Sign, Place)>,
    place: Place,
    /// The variables that hold the outcome of a version test.
    version_flags: Vec<String>,
    nesting: usize,
}

impl Scanner {
    pub fn signs(&mut self, game: &GameSource) -> Vec<(Sign, Place)> {
        for (location, source) in game.locations.iter().enumerate() {
            self.place = Place { location, ..Place::default() };
            self.nesting += 1;
            self.text(&source.description);
            self.nesting -= 1;
            self.code(&source.code.text);
            for (index, action) in source.actions.iter().enumerate() {
                self.place.action = Some(index);
                self.code(&action.code.text);
            }
        }
        std::mem::take(&mut self.found)
    }

    fn note(&mut self, sign: Option<Sign>) {
        self.found.extend(sign.map(|sign| (sign, self.place.clone())));
    }

    pub fn has_version_flags(&self) -> bool {
        !self.version_flags.is_empty()
    }

    fn code(&mut self, mut code: &str) {
        if self.nesting == MAX_NESTING {
            return;
        }
        self.nesting += 1;
        let (mut line, mut previous, length) = (Vec::new(), Vec::new(), code.len());
        // How many blocks are open, from the outermost that tests the version.
        let mut guarded = 0;
        while !code.is_empty() {
            std::mem::swap(&mut line, &mut previous);
            let start = length - code.trim_start_matches([' ', '\t']).len();
            next_line(&mut code, &mut line);
            if self.nesting == 1 {
                self.place.line = start..length - code.len();
            }
            let Some(&first) = line.first() else { continue };
            let opens = line.last() == Some(&Mark(b':')) && first.is_any(&["if", "act", "loop", "for"]);
            let test = line.iter().position(|&token| self.tells_version(token));
            if guarded == 0 && test.is_none() {
                self.line(&line, &previous);
                continue;
            }
            if let Some(test) = test.filter(|_| guarded == 0) {
                self.note(signs::in_expression(&line[test..]));
            }
            let is_branch = first.is_any(&["if", "elseif", "else"]);
            self.note_flags(&line, guarded > 0 || is_branch);
            if (guarded > 0 || is_branch) && line.iter().any(|token| token.is_any(&["exit", "jump"])) {
                break;
            }
            guarded = match guarded {
                0 => usize::from(is_branch && line.last() == Some(&Mark(b':'))),
                _ => guarded + usize::from(opens) - usize::from(first.is("end")),
            };
        }
        self.nesting -= 1;
    }

    fn line(&mut self, line: &[Token<'_>], previous_line: &[Token<'_>]) {
        let is_plain = |line: &[Token<'_>]| !line.contains(&Mark(b':'));
        let mut previous = statements(previous_line).last().filter(|_| is_plain(previous_line));
        for statement in statements(line) {
            self.note(signs::in_statement(statement));
            self.note(previous.filter(|_| is_plain(line)).and_then(|first| signs::in_pair(first, statement)));
            previous = Some(statement);
        }
        for (at, &token) in line.iter().enumerate() {
            match token {
                Block(text) if is_markup(text) => self.text(text),
                Block(code) => self.code(code),
                Text(text, quote) => {
                    let before = line[..at].iter().rfind(|&&token| token != Mark(b'('));
                    if before.is_some_and(|token| token.is_any(&["dynamic", "dyneval"])) {
                        self.code(&unquoted(text, quote));
                    } else if text.contains('<') {
                        self.text(&unquoted(text, quote));
                    }
                }
                _ => self.note(signs::in_expression(&line[at..])),
            }
        }
    }

    /// Scans the `<<…>>` and the `exec:` links of a string.
    fn text(&mut self, text: &str) {
        for (expression, _) in text.split("<<").skip(1).filter_map(|rest| rest.split_once(">>")) {
            self.code(&format!("({expression})"));
        }
        for (colon, _) in text.match_indices(':') {
            if let [.., quote @ (b'"' | b'\''), b'e' | b'E', b'x' | b'X', b'e' | b'E', b'c' | b'C'] =
                text.as_bytes()[..colon]
            {
                self.code(text[colon + 1..].split(char::from(quote)).next().unwrap_or_default());
            }
        }
    }

    fn tells_version(&self, token: Token<'_>) -> bool {
        matches!(token, Text(text, _) if super::is_version(text))
            || token.is("qspver")
            || self.version_flags.iter().any(|flag| token.is(flag))
    }

    /// A plain variable is a flag if it is set from `$qspver`, or to a number under a test of it.
    fn note_flags(&mut self, line: &[Token<'_>], is_guarded: bool) {
        for (target, value) in statements(line).filter_map(assignment) {
            let is_flag =
                value.iter().any(|token| token.is("qspver")) || (is_guarded && matches!(value, [it] if it.is_number()));
            if let [name @ Word(word)] = *target
                && is_flag
                && !name.is_any(&["args", "result"])
                && !self.tells_version(name)
            {
                self.version_flags.push(word.trim_start_matches('$').to_owned());
            }
        }
    }
}

fn statements<'t, 'a>(line: &'t [Token<'a>]) -> impl Iterator<Item = &'t [Token<'a>]> {
    split(line, |token| matches!(token, Mark(b'&' | b':')) || token.is("else"))
}

fn unquoted(text: &str, quote: u8) -> String {
    if quote == b'"' { text.replace("\"\"", "\"") } else { text.replace("''", "'") }
}

/// Braces quote HTML as well as code. No line of code has a `<` at its start, or `</` outside a string.
pub(crate) fn is_markup(mut block: &str) -> bool {
    let mut line = Vec::new();
    while !block.is_empty() {
        next_line(&mut block, &mut line);
        if line.first() == Some(&Mark(b'<')) || line.windows(2).any(|pair| pair == [Mark(b'<'), Mark(b'/')]) {
            return true;
        }
    }
    false
}
