//! Logical lines: a line break inside quotes or braces, inside brackets in some dialects, or after ` _` does not end one.

use std::borrow::Cow;
use std::ops::Range;

use crate::Dialect;
use crate::ir::{ActionCode, ActionForm};
use crate::text::{self, is_space};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SourceLine<'a> {
    /// Trimmed, with continuations joined.
    pub text: Cow<'a, str>,
    /// How many line breaks come before it.
    pub number: u32,
    /// Where it stands in the code.
    pub span: Range<usize>,
}

pub fn split(code: &str, dialect: Dialect) -> Vec<SourceLine<'_>> {
    let mut lines: Vec<SourceLine<'_>> = Vec::new();
    let mut scanner = Scanner { at_statement_start: true, ..Scanner::default() };
    let (mut start, mut continues) = (0, false);
    while start <= code.len() {
        let number = scanner.line_breaks;
        let end = start + scanner.line_length(&code.as_bytes()[start..], dialect);
        let indent = (end - start) - text::trim_start(&code[start..end], dialect).len();
        let piece = text::trim(&code[start..end], dialect);
        match lines.last_mut().filter(|_| continues) {
            Some(line) => {
                let joined = line.text.to_mut();
                joined.pop();
                joined.push_str(piece);
                line.span.end = end;
            }
            None => lines.push(SourceLine { text: piece.into(), number, span: start + indent..end }),
        }
        continues = !piece.is_empty() && lines.last().is_some_and(|line| line.text.ends_with(" _"));
        if !continues {
            (scanner.in_comment, scanner.at_statement_start) = (false, true);
        }
        start = end + 2;
    }
    lines
}

#[derive(Default)]
struct Scanner {
    line_breaks: u32,
    at_statement_start: bool,
    /// Round and square brackets do not count in a comment, though quotes and braces do.
    in_comment: bool,
}

impl Scanner {
    /// The distance to the CR LF that ends the line, or to the end of the code.
    fn line_length(&mut self, bytes: &[u8], dialect: Dialect) -> usize {
        let (mut round, mut square, mut curly) = (0_u32, 0_u32, 0_u32);
        let mut quote = None;
        for (at, &byte) in bytes.iter().enumerate() {
            if byte == b'\r' && bytes.get(at + 1) == Some(&b'\n') {
                self.line_breaks += 1;
                if quote.is_none() && curly == 0 && (round | square == 0 || !dialect.rules().brackets_join_lines) {
                    return at;
                }
            }
            if let Some(open) = quote {
                quote = quote.filter(|_| byte != open);
                continue;
            }
            match byte {
                b'\'' | b'"' => quote = Some(byte),
                b'{' => curly += 1,
                b'}' => curly = curly.saturating_sub(1),
                _ if curly > 0 || self.in_comment || is_space(byte, dialect) => continue,
                b'!' => self.in_comment = self.at_statement_start || ends_with_else(&bytes[..at], dialect),
                b'(' => round += 1,
                b')' => round = round.saturating_sub(1),
                b'[' => square += 1,
                b']' => square = square.saturating_sub(1),
                _ => {}
            }
            self.at_statement_start = matches!(byte, b'&' | b':') && round | square == 0;
        }
        bytes.len()
    }
}

fn ends_with_else(bytes: &[u8], dialect: Dialect) -> bool {
    let last_word = bytes.trim_ascii_end().rsplit(|&byte| text::is_delimiter(byte, dialect)).next();
    last_word.is_some_and(|word| word.eq_ignore_ascii_case(b"else"))
}

/// An action's lines and their numbers, as `$curacts` and saves show them.
pub fn stored_lines(code: ActionCode<&str>, dialect: Dialect) -> Vec<(String, u32)> {
    let stored = |text: &str| if dialect.rules().stores_upper_case { upper_case_code(text) } else { text.to_owned() };
    match code.form {
        ActionForm::Inline => vec![(stored(code.text), code.lines_before)],
        _ if code.text.is_empty() => Vec::new(),
        _ => {
            split(code.text, dialect).iter().map(|line| (stored(&line.text), code.lines_before + line.number)).collect()
        }
    }
}

/// Upper-cases what is outside quotes and braces.
fn upper_case_code(line: &str) -> String {
    let (mut quote, mut curly) = (None, 0_u32);
    let convert = |char| {
        match (quote, char) {
            (Some(open), _) => quote = quote.filter(|_| char != open),
            (None, '\'' | '"') => quote = Some(char),
            (None, '{') => curly += 1,
            (None, '}') => curly = curly.saturating_sub(1),
            (None, _) if curly == 0 => return text::upper(char),
            (None, _) => {}
        }
        char
    };
    line.chars().map(convert).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn lines(code: &str, dialect: Dialect) -> Vec<(String, u32)> {
        let code = code.replace('\n', "\r\n");
        split(&code, dialect).into_iter().map(|line| (line.text.replace("\r\n", "¶"), line.number)).collect()
    }

    #[test]
    fn brackets_continue_a_line_only_in_5_9() {
        assert_eq!(lines("f(1,\n2)\nx", Dialect::V5_9), [("f(1,¶2)".into(), 0), ("x".into(), 2)]);
        assert_eq!(lines("f(1,\n2)", Dialect::V5_7), [("f(1,".into(), 0), ("2)".into(), 1)]);
    }

    #[test]
    fn a_comment_hides_brackets_but_not_quotes() {
        assert_eq!(lines("a & ! (\n! '\n'", Dialect::V5_9), [("a & ! (".into(), 0), ("! '¶'".into(), 1)]);
    }

    #[test]
    fn a_continuation_keeps_its_space() {
        assert_eq!(lines("a or _\n   b\nc", Dialect::V5_9), [("a or b".into(), 0), ("c".into(), 2)]);
    }
}
