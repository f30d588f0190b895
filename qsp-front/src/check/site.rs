//! From a place in the IR to a place in the text.

use std::ops::Range;

use super::{Diagnostic, Finding, Position};
use crate::read::source::{LocationSource, Origin};
use crate::translate::syntax::statements;
use crate::{Bundle, Dialect, text};

/// How far past the start of a statement its parts are looked for.
const REACH: usize = 1 << 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Site {
    pub module: usize,
    pub location: usize,
    pub part: Part,
    /// In bytes from the start of the part.
    pub offset: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Part {
    Name,
    Description,
    ActionName(u8),
    Action(u8),
    Code,
}

impl Part {
    pub fn text(self, source: &LocationSource) -> &str {
        match self {
            Self::Name => &source.name,
            Self::Description => &source.description,
            Self::ActionName(index) => &source.actions[usize::from(index)].name,
            Self::Action(index) => &source.actions[usize::from(index)].code.text,
            Self::Code => &source.code.text,
        }
    }
}

/// The code being walked.
#[derive(Clone, Copy)]
pub(super) struct Unit<'a> {
    pub code: &'a str,
    /// The text of the location's part that holds it.
    pub outer: &'a str,
    pub start: Site,
    /// False in a string whose quotes were doubled, where offsets do not match the outer text's.
    pub is_verbatim: bool,
    /// Behind a test of the player's version, or in a string that may be no code at all.
    pub is_doubtful: bool,
}

impl Unit<'_> {
    pub fn site(&self, offset: u32) -> Site {
        let offset = self.code.floor_char_boundary(offset as usize);
        if self.is_verbatim {
            return Site { offset: self.start.offset + offset, ..self.start };
        }
        let start = self.code[offset..].split(['\'', '"', '\r']).next().unwrap_or_default();
        Site { offset: find_from(self.outer, self.start.offset, start).unwrap_or(self.start.offset), ..self.start }
    }

    /// The code that a string in the statement at `offset` holds.
    pub fn inner<'b>(&'b self, code: &'b str, offset: u32) -> Unit<'b> {
        let site = self.site(offset);
        let found = find_from(self.outer, site.offset, code);
        let head = || find_from(self.outer, site.offset, code.split(['\'', '"']).next()?);
        let start = Site { offset: found.or_else(head).unwrap_or(site.offset), ..site };
        Unit { code, start, is_verbatim: found.is_some(), ..*self }
    }
}

/// The code of each location and of each base action, and where it starts.
pub(super) fn code_of(bundle: &Bundle) -> impl Iterator<Item = (Site, &str)> {
    bundle.modules.iter().enumerate().flat_map(|(module, code)| {
        code.source.locations.iter().enumerate().flat_map(move |(location, source)| {
            let parts = (0..source.actions.len() as u8).map(Part::Action).chain([Part::Code]);
            parts.map(move |part| (Site { module, location, part, offset: 0 }, part.text(source)))
        })
    })
}

/// The offset of `part` in `text`, if it starts within reach after `from`.
fn find_from(text: &str, from: usize, part: &str) -> Option<usize> {
    let from = text.floor_char_boundary(from);
    Some(from + text[from..text.floor_char_boundary(from + REACH + part.len())].find(part)?)
}

/// The statement that starts at an offset, as far as its first line goes.
pub(super) fn statement_at(code: &str, offset: usize, dialect: Dialect) -> &str {
    let line = code[code.floor_char_boundary(offset)..].split("\r\n").next().unwrap_or_default();
    statements::split(line, dialect).first().map_or(line, |first| &line[..first.end()]).trim_end()
}

/// The first place after `from` where a word stands whole, in any case.
fn find_word(code: &str, from: usize, word: &str) -> Option<Range<usize>> {
    let is_name = |char: char| char.is_alphanumeric() || char == '_';
    let length = word.chars().count();
    code[from..].char_indices().take(REACH).find_map(|(at, _)| {
        let start = from + at;
        let end = start + code[start..].chars().take(length).map(char::len_utf8).sum::<usize>();
        let is_whole = !code[..start].ends_with(is_name) && !code[end..].starts_with(is_name);
        (is_whole && length > 0 && text::eq_ignoring_case(&code[start..end], word)).then_some(start..end)
    })
}

impl Site {
    pub fn shares_location(self, other: Self) -> bool {
        (self.module, self.location) == (other.module, other.location)
    }

    /// A name in the letter case that it has here.
    pub fn as_written<'a>(self, name: &'a str, bundle: &'a Bundle) -> &'a str {
        let text = self.part.text(&bundle.modules[self.module].source.locations[self.location]);
        find_word(text, text.floor_char_boundary(self.offset), name).map_or(name, |span| &text[span])
    }
}

impl Finding {
    pub(super) fn placed(self, bundle: &Bundle) -> Diagnostic {
        let Self { severity, code, message, hint, site, focus } = self;
        let module = &bundle.modules[site.module];
        let source = &module.source.locations[site.location];
        let text = site.part.text(source);
        let offset = text.floor_char_boundary(site.offset);
        let span = focus.and_then(|word| find_word(text, offset, &word)).unwrap_or_else(|| match site.part {
            Part::Code | Part::Action(_) => offset..offset + statement_at(text, offset, bundle.dialect).len(),
            _ => offset..text.len(),
        });

        let line_start = text[..span.start].rfind("\r\n").map_or(0, |at| at + 2);
        let excerpt = text[line_start..].split("\r\n").next().unwrap_or_default();
        let index = text[..line_start].matches("\r\n").count();
        let action = match site.part {
            Part::Action(index) | Part::ActionName(index) => Some(&source.actions[usize::from(index)]),
            _ => None,
        };
        let origin = action.map_or(&source.code, |action| &action.code).origin.as_ref();
        let line = match (site.part, origin) {
            (Part::Code | Part::Action(_), Some(Origin { lines, .. })) => lines.get(index).copied(),
            (Part::Code | Part::Action(_), None) => Some(index as u32 + 1),
            (Part::Name, Some(origin)) => Some(origin.heading),
            _ => None,
        };
        let position = Position {
            file: origin.map(|origin| origin.file.clone()),
            library: (site.module > 0).then(|| module.path.clone()),
            location: Some(source.name.clone()),
            action: action.map(|action| action.name.clone()),
            line,
            excerpt: excerpt.to_owned(),
            span: span.start - line_start..excerpt.len().min(span.end - line_start),
        };
        Diagnostic { severity, code, message, hint, position }
    }
}
