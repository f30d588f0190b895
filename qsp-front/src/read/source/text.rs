//! TXT2GAM text: locations from a `# name` line to an end mark.
//!
//! An end mark does not count inside quotes or braces. Comments get no special treatment, here as in every other
//! reader of the format, so the apostrophe in `! it's` swallows what follows. That is kept, and reported.

use std::path::Path;
use std::sync::Arc;

use super::base::LocationBuilder;
use super::line::{Line, Nesting, is_end_mark, logical_line_end};
use super::{COPIES, Declared, Encoding, LocationSource, Origin, ReadError, Warning, declared, raw};
use crate::read::size::{Headroom, TooLarge};
use crate::{Phrase, phrase};

/// What a line takes while a file is split.
const BYTES_PER_LINE: usize = 100;

/// Decodes what should be a game's text, refusing what plainly is not.
pub(crate) fn decode(bytes: &[u8], encoding: Option<Encoding>) -> Result<String, ReadError> {
    let start = &bytes[..bytes.len().min(4096)];
    let start = encoding.unwrap_or_else(|| Encoding::likeliest(start)).decode(start);
    let controls = start.chars().filter(|&char| char < ' ' && !char.is_whitespace()).count();
    if bytes.is_empty() {
        Err(ReadError::Empty)
    } else if is_zip(bytes) {
        Err(ReadError::Archive)
    } else if bytes.starts_with(b"Rar!\x1A\x07") || bytes.starts_with(b"7z\xBC\xAF\x27\x1C") {
        Err(ReadError::OtherArchive)
    } else if start.starts_with("QSPSAVEDGAME\r\n") {
        Err(ReadError::SavedGame)
    } else if controls * 32 > start.len() && !start.starts_with(['#', '!']) {
        Err(ReadError::Foreign)
    } else {
        let (lines, memory) = footprint(bytes);
        TooLarge::Lines.check(lines)?;
        Headroom::default().ask(memory)?;
        Ok(encoding.map_or_else(|| Encoding::detect(bytes), Ok)?.decode(bytes))
    }
}

/// About how many lines a text has, and how much memory splitting it takes.
pub(crate) fn footprint(bytes: &[u8]) -> (usize, usize) {
    let count = |end: u8| bytes.iter().filter(|&&byte| byte == end).count();
    let lines = count(b'\n').max(count(b'\r'));
    (lines, bytes.len().saturating_mul(COPIES).saturating_add(lines.saturating_mul(BYTES_PER_LINE)))
}

/// By the first entry, the end record of an empty archive, or the mark that some tools put before the first entry.
pub(crate) fn is_zip(start: &[u8]) -> bool {
    matches!(start, [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] | [b'P', b'K', b'0', b'0', b'P', b'K', ..])
}

/// Splits at CR LF, LF and CR.
pub fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.split_terminator('\n').flat_map(|line| line.strip_suffix('\r').unwrap_or(line).split('\r'))
}

pub(crate) fn numbered_lines(text: &str) -> Vec<Line<'_>> {
    lines(text).zip(1..).map(|(text, number)| Line { number, text }).collect()
}

pub(crate) struct Parsed {
    pub locations: Vec<LocationSource>,
    pub declared: Declared,
    pub warnings: Vec<Warning>,
}

pub(crate) fn parse(lines: &[Line<'_>], file: Option<&Path>) -> Result<Parsed, ReadError> {
    let decode = |(at, line): (usize, &Line<'_>)| Some((at, raw::decode(line.text)?));
    let raw_lines = &Vec::from_iter(lines.iter().rev().enumerate().filter_map(decode));
    let mut parser = Parser { rest: lines, raw_lines, file: file.map(Arc::from), warnings: Vec::new() };
    let (mut locations, mut declared) = (Vec::new(), Declared::default());
    while let Some(&line) = parser.rest.split_off_first() {
        if let Some(name) = location_name(line.text) {
            locations.push(parser.location(line, name)?);
            TooLarge::Locations.check(locations.len())?;
        } else if line.text.trim_start().starts_with("!@") {
            declared.directives.extend(parser.file.clone().map(|file| (file, line.text.to_owned())));
        } else if locations.is_empty() {
            parser.warnings.extend(declared.read(line, parser.file.as_ref()));
        }
    }
    let is_dialect = |line: &&Line<'_>| {
        declared::value_of(declared::DIALECT, line.text).is_some_and(|name| declared::dialect_called(name).is_ok())
    };
    if let Some(&line) = lines.iter().find(is_dialect).filter(|_| declared.dialect.is_none()) {
        let message = Phrase::new("here this is only a comment", "здесь это просто комментарий");
        let hint = Phrase::new("move it above the first location", "перенесите строку выше первой локации");
        parser.warn(line, 0, message, hint);
    }
    Ok(Parsed { locations, declared, warnings: parser.warnings })
}

/// If a file ends within a location and the next starts outside one, moves the rest of it from the next.
///
/// The moved lines are counted as the file's last. Answers whether the location is open still.
#[cfg(feature = "load")]
pub(crate) fn continue_last_location<'a>(file: &mut Vec<Line<'a>>, next: &mut Vec<Line<'a>>) -> bool {
    let is_end = |line: &Line<'_>| line.text.starts_with('-') && !line.text[1..].starts_with(char::is_alphanumeric);
    let is_bound = |line: &Line<'_>| is_end(line) || location_name(line.text).is_some();
    let (Some(last), false) = (file.last().copied(), file.iter().rfind(|line| is_bound(line)).is_none_or(is_end))
    else {
        return false;
    };
    let (count, is_open) = match next.iter().position(is_bound) {
        Some(end) if is_end(&next[end]) => (end + 1, false),
        Some(_) => return false,
        None => (next.len(), true),
    };
    file.extend(next.drain(..count).map(|line| Line { number: last.number, ..line }));
    is_open
}

pub(crate) fn location_name(line: &str) -> Option<&str> {
    // Files joined end to end keep their byte order marks.
    line.trim_start_matches('\u{feff}').strip_prefix('#').map(str::trim)
}

struct Parser<'a> {
    rest: &'a [Line<'a>],
    /// How many lines follow each, and what it stands for.
    raw_lines: &'a [(usize, String)],
    file: Option<Arc<Path>>,
    warnings: Vec<Warning>,
}

impl<'a> Parser<'a> {
    fn location(&mut self, header: Line<'_>, name: &str) -> Result<LocationSource, ReadError> {
        let origin = self.file.clone().map(|file| Origin { file, heading: header.number, lines: Vec::new() });
        let mut builder = LocationBuilder::new(name, origin);
        let earlier_warnings = self.warnings.len();
        while self.rest.first().is_some_and(|line| !is_end_mark(line.text, name)) {
            if let Ok(index) = self.raw_lines.binary_search_by_key(&(self.rest.len() - 1), |(after, _)| *after) {
                builder.push_raw(Line { text: &self.raw_lines[index].1, ..self.rest[0] });
                self.rest = &self.rest[1..];
            } else {
                let lines = self.logical_line(name);
                builder.push(lines, self.rest);
            }
        }
        if self.rest.split_off_first().is_none() && self.warnings.len() == earlier_warnings {
            let message = phrase!("location {name:?} has no end mark", "у локации {name:?} нет конца");
            self.warn(
                header,
                0,
                message,
                Phrase::new(
                    "end it with a line of `---`; the file may have been cut short",
                    "завершите её строкой `---`; возможно, файл обрезан",
                ),
            );
        }
        if let Some(line) = builder.open_base() {
            let hint = Phrase::new(
                "close it with `! END BASE`; until then, code is dropped",
                "закройте его строкой `! END BASE`, иначе код будет пропущен",
            );
            self.warn(line, 0, Phrase::new("this base block is never closed", "этот базовый блок не закрыт"), hint);
        }
        builder.finish()
    }

    fn logical_line(&mut self, name: &str) -> &'a [Line<'a>] {
        let last = logical_line_end(self.rest);
        let lines;
        (lines, self.rest) = self.rest.split_at(last.map_or(self.rest.len(), |last| last + 1));

        let swallowed = (1..lines.len()).filter(|&at| is_end_mark(lines[at].text, name)).find_map(|at| {
            let next = lines[at + 1..].iter().find(|line| !line.text.trim().is_empty())?;
            Some((at, phrase!("swallows location {:?}", "поглощает локацию {:?}", location_name(next.text)?)))
        });
        if let Some((end, effect)) =
            swallowed.or_else(|| last.is_none().then(|| (lines.len(), Phrase::new("is never closed", "не закрыта"))))
        {
            let (line, offset) = culprit(&lines[..end]);
            let opener = if line.text[offset..].starts_with('{') {
                Phrase::new("brace", "скобка")
            } else {
                Phrase::new("quote", "кавычка")
            };
            let hint = Phrase::new(
                "quotes and braces must be paired even in comments: close it or remove it",
                "кавычки и фигурные скобки должны быть парными даже в комментариях: закройте или уберите её",
            );
            self.warn(line, offset, phrase!("this {opener} {effect}", "эта {opener:#} {effect:#}"), hint);
        }
        lines
    }

    fn warn(&mut self, line: Line<'_>, offset: usize, message: Phrase, hint: Phrase) {
        self.warnings.push(Warning { offset, ..Warning::at(self.file.clone(), line, message, hint) });
    }
}

/// Where a runaway logical line went wrong: in its first comment that leaves something open, or else in its first line.
fn culprit<'a>(lines: &[Line<'a>]) -> (Line<'a>, usize) {
    let mut nesting = Nesting::default();
    let comment = lines.iter().find_map(|&line| {
        let is_comment = !nesting.in_quotes() && line.text.trim_start().starts_with('!');
        nesting.read(line.text);
        Some((line, unclosed_opener(line.text).filter(|_| is_comment)?))
    });
    comment.unwrap_or_else(|| (lines[0], unclosed_opener(lines[0].text).unwrap_or(0)))
}

/// The offset of the outermost quote or brace that a line leaves open.
fn unclosed_opener(line: &str) -> Option<usize> {
    let mut nesting = Nesting::default();
    let mut opener = None;
    for (offset, byte) in line.bytes().enumerate() {
        nesting.step(byte);
        opener = nesting.is_open().then(|| opener.unwrap_or(offset));
    }
    opener
}
