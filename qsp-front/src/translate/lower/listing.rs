//! Code as lines of statements, with each block's `else` and `end` and every label found in advance.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::ops::Range;

use crate::translate::syntax::lines::SourceLine;
use crate::translate::syntax::scan;
use crate::translate::syntax::statements::{self, Statement, is_only_comment};
use crate::translate::syntax::vocabulary::Keyword;
use crate::{Dialect, text};

pub struct Listing<'a> {
    /// What the lines were cut from; None if they came from a save.
    code: Option<&'a str>,
    pub lines: Vec<ListedLine<'a>>,
    /// The lines that have each label, in order.
    pub labels: BTreeMap<Box<str>, Vec<usize>>,
}

pub struct ListedLine<'a> {
    pub source: SourceLine<'a>,
    pub statements: Vec<Statement>,
    /// Whether the line is a header with nothing after it, so that its body is the lines below.
    pub is_header: bool,
    pub label: Option<Box<str>>,
    /// The first `end` below this line that closes no block opened below it. Past the last line if there is none.
    pub end: usize,
    /// The same, or an `else` or `elseif` at that level if one comes first.
    pub branch_end: usize,
}

impl ListedLine<'_> {
    pub fn keyword(&self) -> Keyword {
        self.statements.first().map_or(Keyword::Empty, |statement| statement.keyword)
    }

    /// Whether it is lowered together with the lines down to its `end`.
    pub fn takes_lines_below(&self) -> bool {
        self.is_header || matches!(self.keyword(), Keyword::Else | Keyword::ElseIf)
    }
}

impl<'a> Listing<'a> {
    pub fn new(code: Option<&'a str>, source: Vec<SourceLine<'a>>, dialect: Dialect) -> Self {
        let lines = source.into_iter().map(|source| {
            let statements = statements::split(&source.text, dialect);
            let is_header = statements.split_first().is_some_and(|(first, rest)| {
                (first.has_colon || first.keyword == Keyword::Else) && is_only_comment(rest, dialect)
            });
            (source, statements, is_header)
        });
        Self { code, ..Self::of(lines, dialect) }
    }

    /// The body of a one-line `act`, which opens no block whatever it ends with.
    pub fn inline(source: SourceLine<'a>, statements: Vec<Statement>, dialect: Dialect) -> Self {
        Self::of([(source, statements, false)].into_iter(), dialect)
    }

    fn of(lines: impl ExactSizeIterator<Item = (SourceLine<'a>, Vec<Statement>, bool)>, dialect: Dialect) -> Self {
        let count = lines.len();
        let listed = |(source, statements, is_header): (SourceLine<'a>, Vec<Statement>, bool)| {
            let label = label_of(&source.text, statements.first(), dialect);
            ListedLine { source, statements, is_header, label, end: count, branch_end: count }
        };
        let mut lines: Vec<_> = lines.map(listed).collect();
        for index in (1..count).rev() {
            let line = &lines[index];
            (lines[index - 1].end, lines[index - 1].branch_end) = match line.keyword() {
                Keyword::End => (index, index),
                Keyword::Else | Keyword::ElseIf => (line.end, index),
                _ if line.is_header => lines.get(line.end).map_or((count, count), |end| (end.end, end.branch_end)),
                _ => (line.end, line.branch_end),
            };
        }
        let mut labels: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for (index, line) in lines.iter().enumerate() {
            if let Some(label) = &line.label {
                labels.entry(label.clone()).or_default().push(index);
            }
        }
        Self { code: None, lines, labels }
    }

    pub fn len(&self) -> usize {
        self.lines.len()
    }

    /// The text of these lines, as it was written.
    pub fn text_of(&self, range: Range<usize>) -> Cow<'a, str> {
        match (&self.lines[range], self.code) {
            ([], _) => "".into(),
            ([first, .., last] | [first @ last], Some(code)) => {
                code[first.source.span.start..last.source.span.end].into()
            }
            (lines, None) => lines.iter().map(|line| &*line.source.text).collect::<Vec<_>>().join("\r\n").into(),
        }
    }
}

fn label_of(line: &str, first: Option<&Statement>, dialect: Dialect) -> Option<Box<str>> {
    let rest = &line[first.filter(|first| first.keyword == Keyword::Label)?.operands.start..];
    let end = if dialect.rules().labels_hold_brackets { scan::find(rest, b'&', dialect) } else { rest.find('&') };
    let label = text::trim(&rest[..end.unwrap_or(rest.len())], dialect);
    (!label.is_empty()).then(|| text::fold(label).into())
}
