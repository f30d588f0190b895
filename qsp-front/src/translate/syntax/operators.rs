//! How operators are written, and how tightly they bind.

use super::vocabulary::Function;
use crate::ir::{Arith, Comparison};
use crate::language::dialect::rules::Index;
use crate::translate::builtins::Builtin;
use crate::{Dialect, ErrorKind, text};

pub type Priority = u8;

pub const LOWEST: Priority = 0;
pub const NEGATION: Priority = 18;
pub const FUNCTION: Priority = 30;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Arith(Arith),
    Compare(Comparison),
    /// `&`
    Join,
    And,
    Or,
}

impl Operator {
    /// The one that the code starts with, and its length; None at the end of an operand list.
    pub fn at(code: &str, dialect: Dialect) -> Result<Option<(Self, usize)>, ErrorKind> {
        use {Comparison::*, Operator::Compare};
        Ok(Some(match code.as_bytes() {
            [] | [b')' | b',', ..] => return Ok(None),
            [b']', ..] if dialect.rules().index != Index::PartOfName => return Ok(None),
            [b'<', b'>', ..] => (Compare(Ne), 2),
            [b'<', b'=', ..] | [b'=', b'<', ..] => (Compare(Le), 2),
            [b'>', b'=', ..] | [b'=', b'>', ..] => (Compare(Ge), 2),
            [b'!', ..] => (Compare(Ne), 1),
            [b'=', ..] => (Compare(Eq), 1),
            [b'<', ..] => (Compare(Lt), 1),
            [b'>', ..] => (Compare(Gt), 1),
            [b'&', ..] => (Self::Join, 1),
            [b'+', ..] => (Self::Arith(Arith::Add), 1),
            [b'-', ..] => (Self::Arith(Arith::Sub), 1),
            [b'*', ..] => (Self::Arith(Arith::Mul), 1),
            [b'/', ..] => (Self::Arith(Arith::Div), 1),
            bytes => Self::word_at(bytes, dialect)?,
        }))
    }

    fn word_at(bytes: &[u8], dialect: Dialect) -> Result<(Self, usize), ErrorKind> {
        let words = [("and", Self::And), ("or", Self::Or), ("mod", Self::Arith(Arith::Mod))];
        let (word, operator) = (words.into_iter())
            .find(|(word, _)| bytes.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word.as_bytes())))
            .ok_or(ErrorKind::UnknownAction)?;
        let is_separate = bytes.get(word.len()).is_some_and(|&next| {
            b" \t'\"{(".contains(&next)
                || (dialect.rules().any_delimiter_ends_operator && text::is_delimiter(next, dialect))
        });
        is_separate.then_some((operator, word.len())).ok_or(ErrorKind::Syntax)
    }

    pub fn priority(self, dialect: Dialect) -> Priority {
        match self {
            Self::Arith(Arith::Mul | Arith::Div) => 17,
            Self::Arith(Arith::Mod) => 16,
            Self::Arith(_) => 14,
            Self::Join => dialect.rules().join_priority,
            Self::Compare(_) => 10,
            Self::And => 7,
            Self::Or => 6,
        }
    }
}

impl Function {
    pub fn priority(self, dialect: Dialect) -> Priority {
        match self {
            Self::Builtin([Builtin::Obj | Builtin::Loc]) => dialect.rules().obj_priority,
            Self::No => 8,
            _ => FUNCTION,
        }
    }
}
