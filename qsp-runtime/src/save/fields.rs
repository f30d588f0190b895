//! A save's lowest layer: UTF-16 fields that end in CR LF, each code unit lowered by five.
//!
//! That loses U+0000, and turns U+0012 U+000F into the end of a field. We write such characters as lone low
//! surrogates, which no string of ours holds: we read them back exactly, and the reference still loads the save.

use std::char::DecodeUtf16Error;

use super::runs::{SHIFT, decode_run, each, encode_run};
use crate::{Error, ErrorKind};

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

fn shift(unit: u16) -> u16 {
    if unit == SHIFT { 0 } else { unit }.wrapping_sub(SHIFT)
}

fn unshift(unit: [u8; 2]) -> u16 {
    let unit = u16::from_le_bytes(unit);
    if unit == SHIFT.wrapping_neg() { 0 } else { unit }.wrapping_add(SHIFT)
}

/// A field as text. Most of it is taken in runs.
pub(super) fn decode(mut field: &[[u8; 2]]) -> String {
    let mut bytes = vec![0; 3 * field.len() + 8];
    let mut length = 0;
    while !field.is_empty() {
        let run = field.as_flattened().first_chunk().map(|&units| decode_run(u64::from_le_bytes(units)));
        let (word, taken, written) = run.filter(|&(_, taken, _)| taken > 0).unwrap_or_else(|| {
            let (char, mut utf8) = (char::decode_utf16(units_of(field)).next().map_or('\0', unescaped), [0; 8]);
            let written = char.encode_utf8(&mut utf8).len();
            (u64::from_le_bytes(utf8), char.len_utf16(), written)
        });
        bytes[length..length + 8].copy_from_slice(&word.to_le_bytes());
        (field, length) = (&field[taken..], length + written);
    }
    bytes.truncate(length);
    String::from_utf8(bytes).expect("runs are whole characters")
}

pub(super) fn units_of(field: &[[u8; 2]]) -> impl ExactSizeIterator<Item = u16> {
    field.iter().copied().map(unshift)
}

fn unescaped(decoded: Result<char, DecodeUtf16Error>) -> char {
    decoded.unwrap_or_else(|lone| match u8::try_from(lone.unpaired_surrogate() ^ ESCAPES) {
        Ok(control @ ..b' ') => char::from(control),
        _ => char::REPLACEMENT_CHARACTER,
    })
}

pub(super) fn from_units(units: impl IntoIterator<Item = u16>) -> String {
    char::decode_utf16(units).map(unescaped).collect()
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
        self.raw(units.into_iter().map(shift));
    }

    pub fn text(&mut self, text: &str) {
        let (mut end, mut at) = (self.bytes.len(), 0);
        self.bytes.resize(end + 2 * text.len() + 8, 0);
        let mut write = |units: u64, count: usize| {
            self.bytes[end..end + 8].copy_from_slice(&units.to_le_bytes());
            end += 2 * count;
        };
        while at < text.len() {
            match text.as_bytes()[at..].first_chunk().map(|&bytes| encode_run(bytes)) {
                // What is borrowed for a unit past the run's end is taken from those after it.
                Some((units, count @ 1.., taken)) => {
                    write(units.wrapping_sub(each(SHIFT)), count);
                    at += taken;
                }
                _ => {
                    // A control character goes with those after it, which may need a stand-in because of it.
                    let controls = text.as_bytes()[at..].iter().take_while(|&&byte| byte < b' ').count();
                    let next = text.ceil_char_boundary(at + controls.max(1));
                    to_units(&text[at..next]).for_each(|unit| write(shift(unit).into(), 1));
                    at = next;
                }
            }
        }
        write(u64::from(CR) | u64::from(LF) << 16, 2);
        self.bytes.truncate(end);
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

    /// The next field, as it is in the file.
    pub fn raw(&mut self) -> Result<&'a [[u8; 2]], Error> {
        let (end, bytes) = ([CR, LF].map(u16::to_le_bytes), self.rest.as_flattened());
        let is_end = |&at: &usize| self.rest.get(at..at + end.len()) == Some(&end);
        // Most fields are numbers, which end before a search could start.
        let further = || memchr::memchr_iter(b'\r', bytes).map(|at| at / 2).find(is_end);
        let length = (0..4).find(is_end).or_else(further).ok_or_else(|| damaged("it ends too soon"))?;
        let field = &self.rest[..length];
        self.rest = &self.rest[length + end.len()..];
        Ok(field)
    }

    /// A field of the header, cut short: none that is valid is long.
    pub fn plain(&mut self) -> Result<String, Error> {
        Ok(from_units(self.raw()?.iter().copied().map(u16::from_le_bytes).take(32)))
    }

    /// None if the field is not a number.
    pub fn maybe_number(&mut self) -> Result<Option<i32>, Error> {
        let units = units_of(self.raw()?);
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_taken_in_runs_is_text_taken_a_unit_at_a_time() {
        let odd = ('\0'..'\u{30}').chain("\u{7f}\u{80}\u{84}\u{7ff}\u{800}\u{804}\u{8000}\u{ffff}😀".chars());
        for (odd, around) in odd.flat_map(|odd| ["plain te", "кириллица", "я\u{12}\u{f} z\r\nж"].map(|it| (odd, it)))
        {
            for (cut, _) in around.char_indices() {
                let text = format!("{}{odd}{around}{odd}", &around[..cut]);
                let (mut in_runs, mut in_units) = (FieldWriter::default(), FieldWriter::default());
                in_runs.text(&text);
                in_units.units(to_units(&text));
                assert_eq!(in_runs.bytes, in_units.bytes);
                assert_eq!(decode(FieldReader::new(&in_runs.bytes).raw().unwrap()), text);
            }
        }
    }

    #[test]
    fn any_unit_is_read_the_same_in_a_run() {
        for (unit, around) in (0..=u16::MAX).flat_map(|unit| [(unit, 0x60), (unit, 0x430)]) {
            let field = [unit, around, unit, around, around, around].map(u16::to_le_bytes);
            assert_eq!(decode(&field), from_units(units_of(&field)));
        }
    }
}
