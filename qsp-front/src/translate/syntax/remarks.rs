//! What an author wrote for readers alone, and lowering leaves out.

use super::vocabulary::Keyword;
use super::{lines, statements};
use crate::Dialect;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Remark {
    BlankLine,
    /// Without its `!`.
    Comment(String),
    /// One that follows a statement on its line.
    Aside(String),
}

/// In order, each with an offset that is counted as a statement's is.
pub fn find(code: &str, dialect: Dialect) -> Vec<(u32, Remark)> {
    let remark = |line: lines::SourceLine<'_>| {
        let statements = statements::split(&line.text, dialect);
        let Some(last) = statements.last() else { return Some((line.span.start as u32, Remark::BlankLine)) };
        let text = (last.keyword == Keyword::Comment).then(|| line.text[last.operands.clone()].to_owned())?;
        let remark = if statements.len() == 1 { Remark::Comment(text) } else { Remark::Aside(text) };
        Some(((line.span.start + last.start) as u32, remark))
    };
    lines::split(code, dialect).into_iter().filter_map(remark).collect()
}
