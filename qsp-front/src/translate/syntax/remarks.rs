//! What an author wrote for readers alone, and lowering leaves out.

use super::vocabulary::Keyword;
use super::{lines, statements};
use crate::Dialect;

/// The comments, without their `!`, and an empty one for each blank line. Each has the offset of its line, which is
/// counted as a statement's is.
pub fn find(code: &str, dialect: Dialect) -> Vec<(u32, String)> {
    let remark = |line: lines::SourceLine<'_>| {
        let text = match statements::split(&line.text, dialect).last() {
            Some(last) => (last.keyword == Keyword::Comment).then(|| &line.text[last.operands.clone()])?,
            None => "",
        };
        Some((line.span.start as u32, text.to_owned()))
    };
    lines::split(code, dialect).into_iter().filter_map(remark).collect()
}
