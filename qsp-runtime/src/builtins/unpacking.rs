//! What each target of an assignment takes: an item of a tuple, or a field of a joined string.

use super::operators::items;
use crate::value::Val;
use crate::vm::{Flow, Vm};

impl Vm {
    /// Whether unpacking `values` has a value for the target with this index.
    #[inline(always)]
    pub fn has_item(&self, values: &Val, index: i32) -> bool {
        (index as usize) < items(values).len()
    }

    #[inline]
    pub fn item(&self, values: &Val, index: i32) -> Val {
        items(values).get(index as usize).cloned().unwrap_or_default()
    }

    /// [`Self::item`], or with `is_last` [`Self::last_item`], as a number.
    #[inline]
    pub fn number_item(&self, values: &Val, index: i32, is_last: bool) -> Flow<i32> {
        match *items(values).get(index as usize..).unwrap_or_default() {
            [Val::Num(number), ref rest @ ..] if rest.is_empty() || !is_last => Ok(number),
            _ => self.convert_item(values, index, is_last),
        }
    }

    #[inline(never)]
    fn convert_item(&self, values: &Val, index: i32, is_last: bool) -> Flow<i32> {
        self.to_num(&if is_last { self.last_item(values, index)? } else { self.item(values, index) })
    }

    /// The last target takes all that is left, as a tuple if that is more than one value.
    #[inline]
    pub fn last_item(&self, values: &Val, index: i32) -> Flow<Val> {
        match items(values).get(index as usize..).unwrap_or_default() {
            [only] => Ok(only.clone()),
            rest => self.new_tuple(rest.iter().cloned().collect()).map(Val::from),
        }
    }

    pub fn has_field(&self, values: &Val, separator: &str, index: i32) -> bool {
        field_start(values.text(), separator, index).is_some()
    }

    /// The last target takes all that is left. A number is its own only field.
    pub fn field(&self, values: &Val, separator: &str, index: i32, is_last: bool) -> Flow<Val> {
        if let Val::Num(_) = values {
            return Ok(values.clone());
        }
        let text = values.text();
        let start = field_start(text, separator, index).unwrap_or(text.len());
        let length = find(&text[start..], separator).filter(|_| !is_last).unwrap_or(text.len() - start);
        self.check_memory().map(|()| text.slice(start..start + length).into())
    }
}

fn field_start(text: &str, separator: &str, index: i32) -> Option<usize> {
    (0..index).try_fold(0, |start, _| Some(start + find(&text[start..], separator)? + separator.len()))
}

/// A separator is one byte, and fields are short.
fn find(text: &str, separator: &str) -> Option<usize> {
    text.bytes().position(|byte| [byte] == separator.as_bytes())
}
