//! Finding things that stand outside every string and bracket.

use crate::Dialect;
use crate::text::is_delimiter;

/// The bytes that could separate the parts of a statement, each with its offset: those in no string and no bracket.
///
/// There are three counts and no stack, so `([)]` passes here and is left for the expression parser to refuse.
pub fn top_level(text: &str, dialect: Dialect) -> impl Iterator<Item = (usize, u8)> {
    let (mut round, mut square, mut curly) = (0_u32, 0_u32, 0_u32);
    let (mut quote, mut just_closed) = (None, None);
    text.bytes().enumerate().filter(move |&(_, byte)| {
        if quote.is_some() {
            just_closed = quote.take_if(|open| byte == *open);
            return false;
        }
        let may_open = just_closed.take().is_none_or(|closed| closed == byte) || dialect.rules().touching_quote_opens;
        let counts = curly == 0 || !dialect.rules().braces_hide_brackets;
        match byte {
            b'\'' | b'"' if may_open => quote = Some(byte),
            b'{' => curly += 1,
            b'}' => curly = curly.saturating_sub(1),
            b'(' if counts => round += 1,
            b')' if counts => round = round.saturating_sub(1),
            b'[' if counts => square += 1,
            b']' if counts => square = square.saturating_sub(1),
            _ => {}
        }
        quote.is_none() && round | square | curly == 0
    })
}

pub fn find(text: &str, wanted: u8, dialect: Dialect) -> Option<usize> {
    top_level(text, dialect).find(|&(_, byte)| byte == wanted).map(|(at, _)| at)
}

/// Splits at top-level commas.
pub fn split_list(text: &str, dialect: Dialect) -> impl Iterator<Item = &str> {
    let commas = top_level(text, dialect).filter(|&(_, byte)| byte == b',').map(|(at, _)| at);
    let mut start = 0;
    commas.chain([text.len()]).map(move |end| &text[std::mem::replace(&mut start, end + 1)..end])
}

/// Whether `word` stands at this offset, in any letter case, with a delimiter or nothing on each side.
pub fn is_word_at(text: &str, at: usize, word: &str, dialect: Dialect) -> bool {
    let bytes = text.as_bytes();
    let is_boundary = |byte: Option<&u8>| byte.is_none_or(|&byte| is_delimiter(byte, dialect));
    bytes.get(at..at + word.len()).is_some_and(|found| found.eq_ignore_ascii_case(word.as_bytes()))
        && is_boundary(bytes[..at].last())
        && is_boundary(bytes.get(at + word.len()))
}

/// The text before and after the first top-level `word`.
pub fn split_at_word<'a>(text: &'a str, word: &str, dialect: Dialect) -> Option<(&'a str, &'a str)> {
    let (at, _) = top_level(text, dialect).find(|&(at, _)| is_word_at(text, at, word, dialect))?;
    Some((&text[..at], &text[at + word.len()..]))
}

/// The length of the string that the code starts with, quotes and all. None if it is not closed.
pub fn quoted_length(code: &str) -> Option<usize> {
    let (quote, mut end) = (code.chars().next()?, 1);
    loop {
        end += code[end..].find(quote)? + 1;
        if !code[end..].starts_with(quote) {
            return Some(end);
        }
        end += 1;
    }
}

/// The text before, within and after the first `<<…>>`. None if there is none, or if it is not closed.
pub fn substitution(text: &str, dialect: Dialect) -> Option<(&str, &str, &str)> {
    let (before, inside) = text.split_once("<<")?;
    let (close, _) = top_level(inside, dialect).find(|&(at, _)| inside.as_bytes()[at..].starts_with(b">>"))?;
    Some((before, &inside[..close], &inside[close + 2..]))
}
