//! What code gives away about its dialect.

use super::tokens::Token::{self, Block, Mark, Text, Word};
use crate::Dialect;

/// The value is the weight.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Strength {
    /// It fails in the other dialect.
    Certain = 5,
    /// It runs in the other dialect, but makes no sense there.
    Strong = 1,
}

#[derive(Clone, Copy)]
pub(super) struct Sign {
    pub dialect: Dialect,
    pub strength: Strength,
    pub what: &'static str,
}

const fn old(what: &'static str) -> Sign {
    Sign { dialect: Dialect::V5_7, strength: Strength::Certain, what }
}

const fn new(what: &'static str) -> Sign {
    Sign { dialect: Dialect::V5_9, ..old(what) }
}

const fn strong(sign: Sign) -> Sign {
    Sign { strength: Strength::Strong, ..sign }
}

/// What each dialect spells in its own way: the old spelling and the new.
pub(super) const SPELLINGS: [(&str, &str); 4] = [("`addqst`", "`inclib`"), ("`killqst`", "`freelib`"), SEARCH, INSTR];
const SEARCH: (&str, &str) = ("an array search with its start first", "an array search with its start last");
const INSTR: (&str, &str) = ("`instr` with its start first", "`instr` with its start last");

const NEW_STATEMENTS: &[(&str, &str)] = &[
    ("local", "`local`"),
    ("inclib", "`inclib`"),
    ("freelib", "`freelib`"),
    ("setvar", "`setvar`"),
    ("unpackarr", "`unpackarr`"),
    ("sortarr", "`sortarr`"),
    ("scanstr", "`scanstr`"),
    ("modobj", "`modobj`"),
    ("resetobj", "`resetobj`"),
    ("loop", "`loop`"),
];

/// The sign in how a statement starts.
pub(super) fn in_statement(tokens: &[Token<'_>]) -> Option<Sign> {
    let (&first, rest) = tokens.split_first()?;
    let assigns = assignment(tokens).is_some();
    if let Some(&(keyword, what)) = NEW_STATEMENTS.iter().find(|(keyword, _)| first.is(keyword) && !first.is_string()) {
        return match keyword {
            _ if assigns => Some(old("a variable named as a 5.9 statement")),
            "loop" => rest.iter().any(|token| token.is("while")).then_some(new(what)),
            _ => Some(new(what)),
        };
    }
    match rest {
        _ if first.is("disablesubex") && assigns => Some(strong(old("`disablesubex`"))),
        _ if first.is("addqst") && !assigns => Some(old("`addqst`")),
        [] if first.is("killqst") => Some(old("`killqst`")),
        [Text(..), Mark(b','), Text(key, _)] if first.is("killvar") && key.starts_with(char::is_alphabetic) => {
            Some(new("`killvar` with a text key"))
        }
        [Mark(b','), Word(_), Mark(b'='), _, ..] if matches!(first, Word(_)) => Some(new("a multiple assignment")),
        [] | [Text(..), ..] if matches!(first, Word(word) if word.starts_with("@@")) => Some(new("a call with `@@`")),
        _ => None,
    }
}

/// The sign that starts at the first of these tokens, within an expression.
pub(super) fn in_expression(tokens: &[Token<'_>]) -> Option<Sign> {
    match *tokens {
        [Mark(b'=' | b'(' | b','), Mark(b'+'), Word(_), ..] => Some(old("a unary plus")),
        [Mark(b'=' | b'(' | b','), Mark(b'['), ..] => Some(new("a tuple")),
        [Mark(b'('), Word(_), and @ Word(_), mask, Mark(b')'), ..] if and.is("and") && mask.is_number() => {
            (!mask.is_any(&["0", "1"])).then_some(strong(old("`and` as a bit mask")))
        }
        [Word(name), Mark(b'('), ..] if name.starts_with('@') && name.contains(char::is_alphabetic) => {
            Some(new("a call with `@`"))
        }
        [name @ Word(_), Mark(b'('), ..] => in_call(name, &tokens[1..]),
        _ => None,
    }
}

fn in_call(name: Token<'_>, tokens: &[Token<'_>]) -> Option<Sign> {
    let after = || &tokens[bracketed(tokens).len()..];
    if name.is_any(&["arritem", "arrtype", "arrpack", "%arritem", "%arrpack"]) {
        Some(new("a function that 5.7 lacks"))
    } else if name.is("qspver") {
        matches!(tokens.get(1), Some(Text(..))).then_some(new("`$qspver` with an argument"))
    } else if name.is_any(&["isnum", "isplay", "strcomp"]) {
        matches!(after(), [Mark(b'='), Mark(b'-'), Word("1"), ..]).then_some(strong(old("-1 for true")))
    } else if name.is_any(&["arrpos", "arrcomp"]) {
        match arguments(tokens)[..] {
            [[first, ..], _, _] if first.is_string() => Some(new(SEARCH.1)),
            [_, [second, ..], _] if second.is_string() => Some(old(SEARCH.0)),
            _ => None,
        }
    } else if name.is("instr") {
        match arguments(tokens)[..] {
            [[first, ..], _, [last, ..]] if first.is_string() != last.is_string() => {
                Some(strong(if first.is_string() { new(INSTR.1) } else { old(INSTR.0) }))
            }
            _ => None,
        }
    } else {
        None
    }
}

/// The sign in two statements in a row: under 5.9, the second would destroy what the first stored.
pub(super) fn in_pair(first: &[Token<'_>], second: &[Token<'_>]) -> Option<Sign> {
    let (([Word(one), index @ ..], _), ([Word(other), other_index @ ..], value)) =
        (assignment(first)?, assignment(second)?)
    else {
        return None;
    };
    let twins = one.strip_prefix('$') == Some(other) || other.strip_prefix('$') == Some(one);
    let reads_first =
        value.iter().any(|token| matches!(token, Word(text) | Text(text, _) | Block(text) if text.contains(one)));
    (twins && index == other_index && index.len() != 2 && !reads_first)
        .then_some(strong(old("a number and a string in one cell")))
}

/// The target and the value, if the statement is an assignment to one cell.
pub(super) fn assignment<'t, 'a>(tokens: &'t [Token<'a>]) -> Option<(&'t [Token<'a>], &'t [Token<'a>])> {
    let [Word(_), rest @ ..] = tokens else { return None };
    let index = if rest.first() == Some(&Mark(b'[')) { bracketed(rest).len() } else { 0 };
    match &rest[index..] {
        [Mark(b'='), value @ ..] | [Mark(b'+' | b'-' | b'*' | b'/'), Mark(b'='), value @ ..] => {
            Some((&tokens[..=index], value))
        }
        _ => None,
    }
}

/// Splits where `is_separator` holds outside brackets.
pub(super) fn split<'t, 'a>(
    tokens: &'t [Token<'a>],
    is_separator: impl Fn(Token<'a>) -> bool,
) -> impl Iterator<Item = &'t [Token<'a>]> {
    let mut depth = 0;
    tokens.split(move |&token| {
        depth += depth_change(token);
        depth <= 0 && is_separator(token)
    })
}

fn arguments<'t, 'a>(tokens: &'t [Token<'a>]) -> Vec<&'t [Token<'a>]> {
    let call = bracketed(tokens);
    split(call.get(1..call.len() - 1).unwrap_or_default(), |token| token == Mark(b',')).collect()
}

/// From an opening bracket to the one that closes it.
fn bracketed<'t, 'a>(tokens: &'t [Token<'a>]) -> &'t [Token<'a>] {
    let mut depth = 0;
    let last = tokens.iter().position(|&token| {
        depth += depth_change(token);
        depth == 0
    });
    last.map_or(tokens, |last| &tokens[..=last])
}

fn depth_change(token: Token<'_>) -> isize {
    isize::from(matches!(token, Mark(b'(' | b'['))) - isize::from(matches!(token, Mark(b')' | b']')))
}
