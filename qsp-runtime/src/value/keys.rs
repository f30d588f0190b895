//! The text and tuple keys of an array.

use std::collections::HashMap;

use foldhash::fast::RandomState;
use qsp_front::text::upper;
use smallvec::SmallVec;

use super::Val;
use crate::Value;

/// A key as bytes. A string is its upper-case UTF-8; a tuple is marked out with bytes that UTF-8 never uses.
#[derive(Default)]
pub(crate) struct EncodedKey(Vec<u8>);

const OPEN: u8 = 0xff;
const CLOSE: u8 = 0xfe;
const NUMBER: u8 = 0xfd;
const TEXT: u8 = 0xfc;

impl EncodedKey {
    #[inline]
    pub fn bytes(&self) -> &[u8] {
        &self.0
    }

    #[inline]
    pub fn clear(&mut self) {
        self.0.clear();
    }

    #[inline]
    pub fn push_folded(&mut self, text: &str) {
        let start = self.0.len();
        self.0.extend_from_slice(text.as_bytes());
        if !fold_in_place(&mut self.0[start..]) {
            self.0.truncate(start);
            text.chars().for_each(|char| self.0.extend_from_slice(upper(char).encode_utf8(&mut [0; 4]).as_bytes()));
        }
    }

    /// A tuple whose items `push_items` adds.
    #[inline]
    pub fn push_tuple(&mut self, push_items: impl FnOnce(&mut Self)) {
        self.0.push(OPEN);
        push_items(self);
        self.0.push(CLOSE);
    }

    #[inline]
    pub fn push_number_item(&mut self, number: i32) {
        let [a, b, c, d] = number.to_le_bytes();
        self.0.extend_from_slice(&[NUMBER, a, b, c, d]);
    }

    pub fn push_text_item(&mut self, text: &str) {
        self.0.push(TEXT);
        self.push_folded(text);
    }

    pub fn push_item(&mut self, item: &Val) {
        match item {
            Val::Num(number) => self.push_number_item(*number),
            Val::Tuple(items) => self.push_tuple(|key| items.iter().for_each(|item| key.push_item(item))),
            Val::Text(_) | Val::Nothing => self.push_text_item(item.text()),
        }
    }

    /// The key that a string or a tuple is.
    pub fn of(key: &Value) -> Self {
        fn push_item(encoded: &mut EncodedKey, item: &Value) {
            match item {
                Value::Number(number) => encoded.push_number_item(*number),
                Value::Text(text) => encoded.push_text_item(text),
                Value::Tuple(items) => {
                    encoded.push_tuple(|encoded| items.iter().for_each(|item| push_item(encoded, item)))
                }
            }
        }
        let mut encoded = Self::default();
        if let Value::Text(text) = key {
            encoded.push_folded(text)
        } else {
            push_item(&mut encoded, key)
        }
        encoded
    }

    /// The string or tuple that the bytes stand for.
    pub fn decode(mut bytes: &[u8]) -> Value {
        decode_item(&mut bytes)
    }
}

/// Upper-cases ASCII and Russian, whose letters keep their length. False at any other character.
#[inline]
fn fold_in_place(mut bytes: &mut [u8]) -> bool {
    loop {
        bytes = match bytes {
            [] => return true,
            [ascii @ ..0x80, rest @ ..] => {
                ascii.make_ascii_uppercase();
                rest
            }
            [lead @ (0xd0 | 0xd1), trail, rest @ ..] => {
                match (*lead, *trail) {
                    (0xd0, ..0xb0) => {}
                    (0xd0, _) => *trail -= 0x20,
                    (_, ..0x90) => (*lead, *trail) = (0xd0, *trail + 0x20),
                    (_, ..0xa0) => (*lead, *trail) = (0xd0, *trail - 0x10),
                    _ => return false,
                }
                rest
            }
            _ => return false,
        };
    }
}

fn decode_item(bytes: &mut &[u8]) -> Value {
    match **bytes {
        [NUMBER, a, b, c, d, ref rest @ ..] => {
            *bytes = rest;
            Value::Number(i32::from_le_bytes([a, b, c, d]))
        }
        [OPEN, ref rest @ ..] => {
            *bytes = rest;
            let mut items = Vec::new();
            while bytes.first().is_some_and(|&byte| byte != CLOSE) {
                items.push(decode_item(bytes));
            }
            bytes.split_off_first();
            Value::Tuple(items)
        }
        _ => {
            let text = bytes.strip_prefix(&[TEXT]).unwrap_or(bytes);
            let (text, rest) = text.split_at(text.iter().take_while(|&&byte| byte < TEXT).count());
            *bytes = rest;
            Value::Text(String::from_utf8_lossy(text).into_owned())
        }
    }
}

/// The position of each key's cell.
#[derive(Clone, Debug, Default)]
pub(crate) struct Keys {
    positions: HashMap<SmallVec<[u8; 16]>, u32, RandomState>,
    bytes: usize,
}

impl Keys {
    #[inline]
    pub fn get(&self, key: &[u8]) -> Option<u32> {
        self.positions.get(key).copied()
    }

    pub fn insert(&mut self, key: &[u8], position: u32) {
        self.bytes += Self::cost(key);
        self.positions.insert(SmallVec::from_slice(key), position);
    }

    /// Moves each key to the position that `moved` gives, or drops it.
    pub fn remap(&mut self, moved: impl Fn(u32) -> Option<u32>) {
        self.positions.retain(|key, position| {
            let kept = moved(*position).map(|to| *position = to).is_some();
            self.bytes -= if kept { 0 } else { Self::cost(key) };
            kept
        });
    }

    pub fn iter(&self) -> impl Iterator<Item = (&[u8], u32)> {
        self.positions.iter().map(|(key, position)| (&key[..], *position))
    }

    /// Roughly the memory that a key takes.
    pub fn cost(key: &[u8]) -> usize {
        64 + key.len()
    }

    pub fn memory(&self) -> usize {
        self.bytes
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::value::{Text, Tuple};

    #[test]
    fn the_quick_fold_agrees_with_the_general_one() {
        for char in '\0'..'\u{600}' {
            let mut key = EncodedKey::default();
            key.push_folded(&format!("я{char}z"));
            assert_eq!(key.bytes(), format!("Я{}Z", upper(char)).as_bytes());
        }
    }

    #[test]
    fn a_tuple_key_decodes() {
        let inner = Tuple::unchecked([Val::Num(-2), Val::Nothing].into_iter().collect());
        let mut key = EncodedKey::default();
        key.push_item(&Tuple::unchecked([Text::new("ёж").into(), inner.into()].into_iter().collect()).into());
        let inner = Value::Tuple(vec![Value::Number(-2), Value::Text(String::new())]);
        assert_eq!(EncodedKey::decode(key.bytes()), Value::Tuple(vec![Value::Text("ЁЖ".into()), inner]));
    }
}
