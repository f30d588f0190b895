//! The binary containers: fields that end in CR LF, in UCS-2 or CP1251, most with each code unit shifted down.

use super::encoding::{cp1251_char, from_utf16};
use super::{ActionSource, COPIES, Checksums, Code, Container, GameSource, LocationSource, MAX_ACTIONS, ReadError};
use crate::Dialect;
use crate::read::size::{Headroom, TooLarge};

const SIGNATURE: &str = "QSPGAME";
const OWN_STAMP: &str = "qspc";
/// Between our stamp and the dialect's name.
const STAMP_DIALECT: &str = ", dialect ";
const NO_PASSWORD: &str = "No";
const SHIFT: u8 = 5;
const OLD_HEADER_FIELDS: usize = 30;
const OLD_ACTIONS: usize = 20;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Layout {
    Old,
    New,
}

/// Which container the bytes start as.
pub(super) fn layout(bytes: &[u8]) -> Option<Layout> {
    let mut fields = Fields::new(&bytes[..bytes.len().min(4096)]);
    let first = fields.plain()?;
    if first == SIGNATURE {
        return Some(Layout::New);
    }
    // A text can have a number for a title too, but not over a header that is nearly all blank.
    first.trim().parse::<u32>().ok()?;
    let header = (1..OLD_HEADER_FIELDS).map(|_| fields.plain()).collect::<Option<Vec<_>>>()?;
    let blank = header.iter().filter(|field| field.is_empty()).count();
    (blank >= 20 && !header[1..].iter().any(|field| field.starts_with('#'))).then_some(Layout::Old)
}

pub(super) fn read(bytes: &[u8]) -> Result<GameSource, ReadError> {
    let layout = layout(bytes).ok_or(ReadError::Foreign)?;
    let mut fields = Fields::new(bytes);
    let (game, count) = fields.header(layout).ok_or(ReadError::TruncatedHeader)?;
    let of: usize = count.trim().parse().ok().filter(|&count| count > 0).ok_or(ReadError::BadCount)?;
    TooLarge::Locations.check(of.min(bytes.len() / 8))?;
    Headroom::default().ask(COPIES * bytes.len())?;
    let locations = (1..=of).map(|location| fields.location(layout, ReadError::Truncated { location, of }));
    Ok(GameSource { locations: locations.collect::<Result<_, _>>()?, checksums: Checksums::of(bytes), ..game })
}

/// Whether a file that starts with these bytes was packed by us.
pub(crate) fn is_own_build(start: &[u8]) -> bool {
    let mut fields = Fields::new(start);
    fields.plain().is_some_and(|it| it == SIGNATURE) && fields.plain().is_some_and(|it| it.starts_with(OWN_STAMP))
}

/// The game as a binary file that any player loads.
pub fn pack(game: &GameSource) -> Vec<u8> {
    pack_with(game, None, None)
}

/// As [`pack`], with a dialect in its stamp and a password. Either changes the checksum by which saves know the file.
pub fn pack_with(game: &GameSource, dialect: Option<Dialect>, password: Option<&str>) -> Vec<u8> {
    let dialect = dialect.map(|dialect| format!("{STAMP_DIALECT}{dialect}")).unwrap_or_default();
    let header = format!("{SIGNATURE}\r\n{OWN_STAMP}{dialect}\r\n");
    let mut file: Vec<u8> = header.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let mut field = |text: &str| {
        file.reserve(2 * text.len() + 4);
        for unit in text.encode_utf16() {
            // Shifted like the rest, this one would become NUL.
            let base = if unit == u16::from(SHIFT) { 0 } else { unit };
            file.extend_from_slice(&base.wrapping_sub(SHIFT.into()).to_le_bytes());
        }
        file.extend_from_slice(b"\r\0\n\0");
    };
    field(password.unwrap_or(NO_PASSWORD));
    field(&game.locations.len().to_string());
    for location in &game.locations {
        field(&location.name);
        field(&location.description);
        field(&location.code.text);
        field(&location.actions.len().to_string());
        for action in &location.actions {
            field(&action.image);
            field(&action.name);
            field(&action.code.text);
        }
    }
    file
}

/// The character that a byte of a shifted field stands for, in a single-byte game or save.
pub fn shifted_cp1251_char(byte: u8) -> char {
    cp1251_char(match byte.wrapping_add(SHIFT) {
        0 => SHIFT,
        byte => byte,
    })
}

struct Fields<'a> {
    rest: &'a [u8],
    wide: bool,
}

impl<'a> Fields<'a> {
    fn new(bytes: &'a [u8]) -> Self {
        Self { rest: bytes, wide: bytes.get(1) == Some(&0) }
    }

    /// A game with no locations yet, and their count as written.
    fn header(&mut self, layout: Layout) -> Option<(GameSource, String)> {
        let (first, mut game) = (self.plain()?, GameSource::default());
        let is_set = |password: &String| !password.is_empty() && password != NO_PASSWORD;
        if layout == Layout::Old {
            (game.container, game.password) = (Container::OldBinary, Some(self.shifted()?).filter(is_set));
            (2..OLD_HEADER_FIELDS).try_for_each(|_| self.raw().map(drop))?;
            return Some((game, first));
        }
        let stamp = self.plain()?;
        let dialect = stamp.strip_prefix(OWN_STAMP).and_then(|rest| rest.strip_prefix(STAMP_DIALECT));
        game.declared.dialect = dialect.and_then(|name| name.parse().ok());
        (game.container, game.password) = (Container::Binary { stamp }, Some(self.shifted()?).filter(is_set));
        Some((game, self.shifted()?))
    }

    fn location(&mut self, layout: Layout, truncated: ReadError) -> Result<LocationSource, ReadError> {
        let mut next = || self.shifted().ok_or_else(|| truncated.clone());
        let code = |text| Code { text, origin: None };
        let mut location =
            LocationSource { name: next()?, description: next()?, code: code(next()?), actions: Vec::new() };
        let count = match layout {
            Layout::Old => OLD_ACTIONS,
            Layout::New => match next()?.trim() {
                "" => 0,
                count => count.parse().map_err(|_| ReadError::BadCount)?,
            },
        };
        if count > MAX_ACTIONS {
            return Err(ReadError::TooManyActions { location: location.name });
        }
        for index in 0..count {
            let image = if layout == Layout::New { next()? } else { String::new() };
            let action = ActionSource { image, name: next()?, code: code(next()?) };
            if !action.name.is_empty() && location.actions.len() == index {
                location.actions.push(action);
            }
        }
        Ok(location)
    }

    fn raw(&mut self) -> Option<&'a [u8]> {
        let (length, end) = if self.wide {
            (2 * self.rest.as_chunks().0.windows(2).position(|units| units == [*b"\r\0", *b"\n\0"])?, 4)
        } else {
            (self.rest.windows(2).position(|bytes| bytes == b"\r\n")?, 2)
        };
        let field = &self.rest[..length];
        self.rest = &self.rest[length + end..];
        Some(field)
    }

    fn plain(&mut self) -> Option<String> {
        self.decoded(|unit| unit, cp1251_char)
    }

    fn shifted(&mut self) -> Option<String> {
        let wide = |unit: u16| match unit.wrapping_add(SHIFT.into()) {
            0 => SHIFT.into(),
            unit => unit,
        };
        self.decoded(wide, shifted_cp1251_char)
    }

    fn decoded(&mut self, wide: impl Fn(u16) -> u16, narrow: impl Fn(u8) -> char) -> Option<String> {
        let field = self.raw()?;
        Some(if self.wide {
            from_utf16(field.as_chunks().0.iter().map(|pair| wide(u16::from_le_bytes(*pair))))
        } else {
            field.iter().map(|&byte| narrow(byte)).collect()
        })
    }
}
