//! The comments that an upgrade leaves where the author has to decide, and that `check` reports until they are removed.

use crate::check::Finding;
use crate::check::site::{Site, code_of};
use crate::read::source::Code;
use crate::translate::syntax::lines;
use crate::{Bundle, Dialect, Locale, Phrase, phrase};

const MARK: &str = "! upgrade: ";
const BEFORE_HINT: &str = " => ";

pub(super) fn text(finding: &Finding, locale: Locale) -> String {
    // A quote or a brace in a comment would carry it on to the lines below.
    let (message, hint) = (finding.message.get(locale), finding.hint.get(locale));
    format!("{MARK}{message}{BEFORE_HINT}{hint}").replace(['\'', '"'], "’").replace(['{', '}', '\r', '\n'], " ")
}

/// Each goes above the logical line that holds the line of its number, from 0.
pub(super) fn insert(code: &mut Code, mut marks: Vec<(usize, &str)>) {
    let starts: Vec<_> = lines::split(&code.text, Dialect::default()).iter().map(|line| line.number as usize).collect();
    marks.iter_mut().for_each(|(line, _)| *line = starts[starts.partition_point(|start| start <= line) - 1]);
    marks.sort();
    marks.dedup();
    let mut lines: Vec<_> = code.text.split("\r\n").map(str::to_owned).collect();
    for (at, mark) in marks.into_iter().rev() {
        let indent = &lines[at][..lines[at].len() - lines[at].trim_start().len()];
        lines.insert(at, format!("{indent}{mark}"));
        code.origin.iter_mut().for_each(|origin| origin.lines.insert(at.min(origin.lines.len()), 0));
    }
    lines.pop_if(|_| code.text.is_empty());
    code.text = lines.join("\r\n");
}

pub(in crate::check) fn check(bundle: &Bundle) -> Vec<Finding> {
    let mut findings = Vec::new();
    for (start, code) in code_of(bundle).filter(|(_, code)| code.contains(MARK)) {
        // A mark speaks of the first line below it that is none.
        let mut offset = None;
        for line in lines::split(code, bundle.dialect).iter().rev() {
            match line.text.strip_prefix(MARK).and_then(|it| it.split_once(BEFORE_HINT)) {
                Some((message, hint)) => {
                    let hint =
                        phrase!("{hint}; then remove the comment above", "{hint}; затем уберите комментарий выше");
                    let site = Site { offset: offset.unwrap_or(line.span.start), ..start };
                    findings.push(Finding::warning("upgrade", site, Phrase::verbatim(message), hint));
                }
                None => offset = Some(line.span.start),
            }
        }
    }
    findings
}
