//! Functions on strings. Positions count characters, from 1.

use qsp_front::text;

use crate::value::{Text, Val};
use crate::vm::{Flow, Vm};

fn index_of(position: i32) -> usize {
    position.wrapping_sub(1).max(0) as usize
}

/// Where `part` first occurs. Setting up a substring search costs more than most of a game's searches do, so that waits
/// until looking for the last byte, which in Cyrillic is the one that tells letters apart, has failed often.
#[inline]
fn find(text: &str, part: &str) -> Option<usize> {
    const FALSE_STARTS: usize = 12;
    let (text, part) = (text.as_bytes(), part.as_bytes());
    let Some((&last, start)) = part.split_last() else { return Some(0) };
    let mut from = 0;
    for _ in 0..FALSE_STARTS {
        let at = from + memchr::memchr(last, text.get(from + start.len()..)?)?;
        if text[at..].iter().zip(start).all(|(a, b)| a == b) {
            return Some(at);
        }
        from = at + 1;
    }
    memchr::memmem::find(&text[from..], part).map(|at| from + at)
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

    /// A part of `whole`, which is shared if the part is all of it.
    #[inline]
    fn substring(&self, whole: &Text, part: &str) -> Flow<Text> {
        if part.len() == whole.len() { Ok(whole.clone()) } else { self.new_text(part) }
    }

    pub fn lcase(&self, text: &Text) -> Flow<Text> {
        self.map_chars(text, text::lower)
    }

    pub fn ucase(&self, text: &Text) -> Flow<Text> {
        self.map_chars(text, text::upper)
    }

    #[inline]
    fn map_chars(&self, text: &Text, map: impl Fn(char) -> char) -> Flow<Text> {
        let mut chars = text.chars().map(map);
        match (chars.next(), chars.next()) {
            (Some(only), None) => Ok(Text::new(only.encode_utf8(&mut [0; 4]))),
            (first, second) => {
                let mut mapped = String::with_capacity(text.len());
                first.into_iter().chain(second).chain(chars).for_each(|char| mapped.push(char));
                self.new_text(&mapped)
            }
        }
    }

    pub fn trim(&self, text: &Text) -> Flow<Text> {
        self.substring(text, text::trim(text, self.dialect))
    }

    pub fn mid(&self, text: &Text, start: i32, length: i32) -> Flow<Text> {
        self.substring(text, text.char_slice(index_of(start), length.max(0) as usize))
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
    found.map_or(0, |at| (skipped + text[..at].chars().count() + 1) as i32)
}
