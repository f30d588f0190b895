//! Functions on strings. Positions count characters, from 1.

use qsp_front::text;

use crate::value::{Text, Val, bytes};
use crate::vm::{Flow, Vm};

fn index_of(position: i32) -> usize {
    position.wrapping_sub(1).max(0) as usize
}

#[inline]
fn find(text: &str, part: &str) -> Option<usize> {
    bytes::find(text.as_bytes(), part.as_bytes())
}

impl Vm {
    pub fn len(&self, value: &Val) -> i32 {
        match value {
            Val::Num(number) => itoa::Buffer::new().format(*number).len() as i32,
            Val::Tuple(tuple) => tuple.len() as i32,
            Val::Text(_) | Val::Nothing => self.text_len(value.text()),
        }
    }

    pub fn text_len(&self, text: &Text) -> i32 {
        text.char_count() as i32
    }

    pub fn lcase(&self, text: &Text) -> Flow<Text> {
        self.map_chars(text, text::lower)
    }

    #[inline]
    pub fn ucase(&self, text: &Text) -> Flow<Text> {
        text.short_upper().map_or_else(|| self.map_chars(text, text::upper), Ok)
    }

    #[inline(never)]
    fn map_chars(&self, text: &Text, map: impl Fn(char) -> char) -> Flow<Text> {
        self.allow_text(text.len())?;
        let mut mapped = Text::with_capacity(text.len());
        text.chars().for_each(|char| mapped.push_str(map(char).encode_utf8(&mut [0; 4])));
        self.allow_text(mapped.len()).map(|()| mapped)
    }

    pub fn trim(&self, text: &Text) -> Flow<Text> {
        let start = text.len() - text::trim_start(text, self.dialect).len();
        self.check_memory().map(|()| text.slice(start..start + text::trim(text, self.dialect).len()))
    }

    #[inline(never)]
    pub fn mid(&self, text: &Text, start: i32, length: i32) -> Flow<Text> {
        self.check_memory().map(|()| text.char_slice(index_of(start), length.max(0) as usize))
    }

    pub fn instr(&self, text: &Text, part: &str) -> i32 {
        position_in(text, part, 0)
    }

    pub fn instr_from(&self, text: &Text, part: &str, start: i32) -> i32 {
        position_in(&text[text.byte_of(index_of(start))..], part, index_of(start))
    }

    pub fn instr_start_first(&self, start: i32, text: &Text, part: &str) -> i32 {
        self.instr_from(text, part, start)
    }

    pub fn replace(&self, text: &Text, old: &str, new: &str) -> Flow<Text> {
        self.replace_some(text, old, new, i32::MAX)
    }

    pub fn replace_some(&self, text: &Text, old: &str, new: &str, most: i32) -> Flow<Text> {
        let (mut replaced, mut rest) = (None, text.as_str());
        for _ in 0..if old.is_empty() { 0 } else { most } {
            let Some(at) = find(rest, old) else { break };
            let replaced = replaced.get_or_insert_with(|| Text::with_capacity(text.len() - old.len() + new.len()));
            self.allow_text(replaced.len() + rest.len() - old.len() + new.len())?;
            replaced.push_str(&rest[..at]);
            replaced.push_str(new);
            rest = &rest[at + old.len()..];
        }
        let Some(mut replaced) = replaced else { return Ok(text.clone()) };
        replaced.push_str(rest);
        Ok(replaced)
    }
}

/// `skipped` characters come before `text`. Nothing is found in no text, not even the empty string.
#[inline]
fn position_in(text: &str, part: &str, skipped: usize) -> i32 {
    let found = find(text, part).filter(|_| !text.is_empty());
    found.map_or(0, |at| (skipped + bytes::count_chars(&text.as_bytes()[..at]) + 1) as i32)
}
