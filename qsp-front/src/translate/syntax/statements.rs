//! The statements of one line. They come out flat: `if a: b else c` is four of them.

use std::ops::Range;

use super::scan;
use super::vocabulary::{Keyword, Vocabulary};
use crate::Dialect;
use crate::text::{is_delimiter, name_length, trim_start};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Statement {
    pub keyword: Keyword,
    /// Offsets into the line.
    pub start: usize,
    pub operands: Range<usize>,
    /// Whether a `:` follows the operands.
    pub has_colon: bool,
}

impl Statement {
    pub fn end(&self) -> usize {
        self.operands.end + usize::from(self.has_colon)
    }
}

pub fn split(line: &str, dialect: Dialect) -> Vec<Statement> {
    let mut statements = Vec::new();
    let mut next = (!trim_start(line, dialect).is_empty()).then_some(0);
    while let Some(at) = next {
        let statement;
        let start = line.len() - trim_start(&line[at..], dialect).len();
        (statement, next) = statement_at(line, start, at == 0, dialect);
        statements.push(statement);
    }
    fold_else_if(&mut statements, dialect);
    statements
}

/// A statement, and where the next one starts.
fn statement_at(line: &str, start: usize, is_first: bool, dialect: Dialect) -> (Statement, Option<usize>) {
    let text = &line[start..];
    let (mut keyword, length) = keyword_of(text, dialect);
    let if_more = |at: usize| (start + at < line.len()).then_some(start + at);
    let (end, has_colon, next) = match keyword {
        Keyword::Comment => (text.len(), false, None),
        Keyword::If | Keyword::ElseIf | Keyword::Act | Keyword::Loop | Keyword::For => {
            match scan::find(text, b':', dialect) {
                Some(colon) => (colon, true, if_more(colon + 1)),
                None => (text.len(), false, None),
            }
        }
        Keyword::Else => {
            let rest = trim_start(&text[length..], dialect);
            let (end, has_colon) = (text.len() - rest.len(), rest.starts_with(':'));
            (end, has_colon, if_more(end + usize::from(has_colon)))
        }
        _ => {
            let (end, assigns) = simple_extent(text, keyword, dialect);
            let eats_separator = dialect.rules().loses_first_else && is_first && keyword == Keyword::Expression;
            if keyword == Keyword::Expression && (assigns || end == 0) {
                keyword = if assigns { Keyword::Set } else { Keyword::Empty };
            }
            let separator = text.as_bytes().get(end);
            (end, false, separator.map(|&byte| start + end + usize::from(byte == b'&' || eats_separator)))
        }
    };
    (Statement { keyword, start, operands: start + length.min(end)..start + end, has_colon }, next)
}

/// Where a statement that opens nothing ends, at `&` or `else`, and whether it has an `=`.
fn simple_extent(text: &str, keyword: Keyword, dialect: Dialect) -> (usize, bool) {
    let is_else = |at| {
        scan::is_word_at(text, at, "else", dialect)
            || (dialect.rules().inline_elseif && scan::is_word_at(text, at, "elseif", dialect))
    };
    let mut assigns = false;
    for (at, byte) in scan::top_level(text, dialect) {
        match byte {
            b'&' => return (at, assigns),
            b'e' | b'E' if is_else(at) => return (at, assigns),
            b'=' => assigns = keyword == Keyword::Expression,
            _ => {}
        }
    }
    (text.len(), assigns)
}

fn keyword_of(text: &str, dialect: Dialect) -> (Keyword, usize) {
    let star = match text.as_bytes() {
        [b':', ..] => return (Keyword::Label, 1),
        [b'!', ..] => return (Keyword::Comment, 1),
        [b'@', b'@', ..] if dialect.rules().procedure_sign => return (Keyword::CallByName, 2),
        [b'*', ..] => 1,
        [first, ..] if first.is_ascii_alphabetic() => 0,
        _ => return (Keyword::Expression, 0),
    };
    let one_word = star + name_length(&text[star..], dialect);
    let two_words = match text.as_bytes()[one_word..] {
        [b' ', next, ..] if !is_delimiter(next, dialect) => {
            Some(one_word + 1 + name_length(&text[one_word + 1..], dialect))
        }
        _ => None,
    };
    let vocabulary = Vocabulary::of(dialect);
    let known = |length| Some((vocabulary.keyword(&text[..length])?, length));
    two_words.and_then(known).or_else(|| known(one_word)).unwrap_or((Keyword::Expression, 0))
}

/// A line that is `else if …:` and no more is an `elseif`.
fn fold_else_if(statements: &mut Vec<Statement>, dialect: Dialect) {
    if let [Statement { keyword: Keyword::Else, has_colon: false, .. }, condition, rest @ ..] = &mut statements[..]
        && condition.keyword == Keyword::If
        && is_only_comment(rest, dialect)
    {
        condition.keyword = Keyword::ElseIf;
        statements.remove(0);
    }
}

/// Whether a header followed by these statements opens a block.
pub fn is_only_comment(rest: &[Statement], dialect: Dialect) -> bool {
    match rest {
        [] => true,
        [only] => only.keyword == Keyword::Comment && dialect.rules().comment_opens_block,
        _ => false,
    }
}
