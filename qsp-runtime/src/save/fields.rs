//! A save's lowest layer: UTF-16 fields that end in CR LF, each code unit lowered by five.
//!
//! That loses U+0000, and turns U+0012 U+000F into the end of a field. We write such characters as lone low
//! surrogates, which no string of ours holds: we read them back exactly, and the reference still loads the save.

use crate::{Error, ErrorKind};

const SHIFT: u16 = 5;
const CR: u16 = b'\r' as u16;
const LF: u16 = b'\n' as u16;
const ESCAPES: u16 = 0xDC00;

pub(super) fn damaged(what: &str) -> Error {
    Error::from(ErrorKind::CannotLoadFile).because(format_args!("the save is damaged: {what}"))
}

/// The stand-in for a control character.
pub(super) const fn escape(unit: u16) -> u16 {
    ESCAPES | unit
}

/// The code units of `text`, with stand-ins for those that a field cannot hold.
pub(super) fn to_units(text: &str) -> impl Iterator<Item = u16> {
    text.encode_utf16().scan(0, |previous, unit| {
        let ends_field = (std::mem::replace(previous, unit), unit) == (CR + SHIFT, LF + SHIFT);
        Some(if unit == 0 || ends_field { escape(unit) } else { unit })
    })
}

pub(super) fn from_units(units: impl IntoIterator<Item = u16>) -> String {
    let unescape = |unit: u16| match u8::try_from(unit ^ ESCAPES) {
        Ok(control @ ..b' ') => char::from(control),
        _ => char::REPLACEMENT_CHARACTER,
    };
    let units = units.into_iter();
    let mut text = String::with_capacity(2 * units.size_hint().0);
    for char in char::decode_utf16(units) {
        text.push(char.unwrap_or_else(|lone| unescape(lone.unpaired_surrogate())));
    }
    text
}

#[derive(Default)]
pub(super) struct FieldWriter {
    pub bytes: Vec<u8>,
}

impl FieldWriter {
    fn raw(&mut self, units: impl Iterator<Item = u16>) {
        units.chain([CR, LF]).for_each(|unit| self.bytes.extend_from_slice(&unit.to_le_bytes()));
    }

    /// A field of the header, which is not shifted.
    pub fn plain(&mut self, text: &str) {
        self.raw(text.encode_utf16());
    }

    pub fn units(&mut self, units: impl IntoIterator<Item = u16>) {
        self.raw(units.into_iter().map(|unit| if unit == SHIFT { 0 } else { unit }.wrapping_sub(SHIFT)));
    }

    pub fn text(&mut self, text: &str) {
        self.units(to_units(text));
    }

    pub fn number(&mut self, number: i32) {
        self.units(itoa::Buffer::new().format(number).bytes().map(u16::from));
    }

    pub fn count(&mut self, count: impl TryInto<i32>) {
        self.number(count.try_into().unwrap_or(i32::MAX));
    }

    pub fn index(&mut self, index: Option<usize>) {
        match index {
            Some(index) => self.count(index),
            None => self.number(-1),
        }
    }

    pub fn list<T>(&mut self, items: &[T], mut write: impl FnMut(&mut Self, &T)) {
        self.count(items.len());
        items.iter().for_each(|item| write(self, item));
    }
}

pub(super) struct FieldReader<'a> {
    rest: &'a [[u8; 2]],
}

impl<'a> FieldReader<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { rest: bytes.as_chunks().0 }
    }

    fn raw(&mut self) -> Result<impl ExactSizeIterator<Item = u16> + use<'a>, Error> {
        let end = [CR, LF].map(u16::to_le_bytes);
        let length = self.rest.windows(2).position(|pair| pair == end).ok_or_else(|| damaged("it ends too soon"))?;
        let field = &self.rest[..length];
        self.rest = &self.rest[length + end.len()..];
        Ok(field.iter().map(|&unit| u16::from_le_bytes(unit)))
    }

    /// A field of the header, cut short: none that is valid is long.
    pub fn plain(&mut self) -> Result<String, Error> {
        Ok(from_units(self.raw()?.take(32)))
    }

    pub fn units(&mut self) -> Result<impl ExactSizeIterator<Item = u16> + use<'a>, Error> {
        Ok(self.raw()?.map(|unit| if unit == SHIFT.wrapping_neg() { 0 } else { unit }.wrapping_add(SHIFT)))
    }

    /// None if the field is not a number.
    pub fn maybe_number(&mut self) -> Result<Option<i32>, Error> {
        let units = self.units()?;
        let mut buffer = [0; "-2147483648".len()];
        let Some(digits) = buffer.get_mut(..units.len()) else { return Ok(None) };
        digits.iter_mut().zip(units).for_each(|(digit, unit)| *digit = u8::try_from(unit).unwrap_or(b'?'));
        Ok(str::from_utf8(digits).ok().and_then(|digits| digits.parse().ok()))
    }

    pub fn number(&mut self) -> Result<i32, Error> {
        self.maybe_number()?.ok_or_else(|| damaged("a number is malformed"))
    }

    pub fn count<T: TryFrom<i32>>(&mut self) -> Result<T, Error> {
        T::try_from(self.number()?).map_err(|_| damaged("a count is negative"))
    }

    pub fn index(&mut self) -> Result<Option<usize>, Error> {
        Ok(usize::try_from(self.number()?).ok())
    }

    /// Whether another whole field follows.
    pub fn has_more(&mut self) -> bool {
        self.raw().is_ok()
    }
}
