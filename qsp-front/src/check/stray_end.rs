//! A one-line `if` that its author took for a block.
//!
//! Its `end` then closes the block around it, or nothing, and either way the code has an `end` too many. The engine
//! ignores that one, so what should be conditional always runs.

use super::Finding;
use super::site::{Site, code_of};
use crate::translate::syntax::vocabulary::Keyword;
use crate::translate::syntax::{lines, statements};
use crate::{Bundle, Dialect, Phrase};

pub(super) fn check(bundle: &Bundle) -> Vec<Finding> {
    let message = Phrase::new(
        "this `if` ends with its line, but an `end` follows it",
        "этот `if` кончается вместе со строкой, но за ним идёт `end`",
    );
    let hint = Phrase::new(
        "for a block, start a new line after the `:`; otherwise remove the `end`",
        "для блока начните после `:` новую строку; иначе уберите `end`",
    );
    let sites = code_of(bundle).flat_map(|(start, code)| {
        culprits(code, bundle.dialect).into_iter().map(move |offset| Site { offset, ..start })
    });
    sites.map(|site| Finding::warning("stray-end", site, message.clone(), hint.clone())).collect()
}

/// The offsets of the one-line `if`s that a stray `end` can be blamed on.
fn culprits(code: &str, dialect: Dialect) -> Vec<usize> {
    let mut culprits = Vec::new();
    let mut depth = 0_usize;
    // The lines that no later one has outdented: each one's indent, and its offset if it is a one-line `if`.
    let mut outline: Vec<(usize, Option<usize>)> = Vec::new();
    // The last `if` that an `end` lined up with, and the last one since any block.
    let (mut aligned, mut recent) = (None, None);
    for line in lines::split(code, dialect) {
        let statements = statements::split(&line.text, dialect);
        let Some((first, rest)) = statements.split_first() else { continue };
        let is_heading =
            first.has_colon && matches!(first.keyword, Keyword::If | Keyword::Act | Keyword::Loop | Keyword::For);
        let opens = is_heading && statements::is_only_comment(rest, dialect);
        let one_line_if = (is_heading && !opens && first.keyword == Keyword::If).then_some(line.span.start);

        let indent = code[..line.span.start].bytes().rev().take_while(|byte| matches!(byte, b' ' | b'\t')).count();
        let mut above = None;
        while let Some((other, offset)) = outline.pop_if(|(other, _)| *other >= indent) {
            above = offset.filter(|_| other == indent);
        }
        outline.push((indent, one_line_if));

        if first.keyword == Keyword::End {
            aligned = above.or(aligned);
            match depth.checked_sub(1) {
                Some(outer) => depth = outer,
                None => culprits.extend(aligned.take().or(recent)),
            }
        } else if opens {
            aligned = aligned.filter(|_| depth > 0);
            depth += 1;
        }
        recent = one_line_if.or(recent).filter(|_| !opens && first.keyword != Keyword::End);
    }
    culprits
}
