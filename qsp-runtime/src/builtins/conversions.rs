//! Conversions between values.

use qsp_front::{ErrorKind, text};

use crate::value::{Text, Tuple, Val};
use crate::vm::{Flow, Vm};

/// A string as a QSP literal.
pub(crate) fn quoted(text: &str) -> String {
    format!("'{}'", text.replace('\'', "''"))
}

impl Vm {
    #[inline]
    pub(crate) fn is_blank(&self, text: &str) -> bool {
        text::trim_start(text, self.dialect).is_empty()
    }

    #[inline]
    pub(crate) fn unless_blank(&self, text: &Text) -> Text {
        if self.is_blank(text) { Text::EMPTY } else { text.clone() }
    }

    #[inline]
    pub fn num_to_text(&self, number: i32) -> Text {
        let mut text = Text::EMPTY;
        text.push_number(number);
        text
    }

    pub fn text_to_num(&self, text: &str) -> Flow<i32> {
        text::parse_number(text, self.dialect).ok_or(ErrorKind::TypeMismatch.into())
    }

    /// The number that a value converts to. So does a tuple of one such value, and an empty one.
    pub(crate) fn as_number(&self, value: &Val) -> Option<i32> {
        match value {
            Val::Num(number) => Some(*number),
            Val::Text(_) | Val::Nothing => text::parse_number(value.text(), self.dialect),
            Val::Tuple(tuple) => match &**tuple {
                [] => Some(0),
                [only] => self.as_number(only),
                _ => None,
            },
        }
    }

    #[inline]
    pub fn to_num(&self, value: &Val) -> Flow<i32> {
        match value {
            Val::Num(number) => Ok(*number),
            _ => self.as_number(value).ok_or(ErrorKind::TypeMismatch.into()),
        }
    }

    #[inline]
    pub fn to_text(&self, value: &Val) -> Flow<Text> {
        if let Val::Text(text) = value { Ok(text.clone()) } else { self.convert_to_text(value) }
    }

    #[inline(never)]
    fn convert_to_text(&self, value: &Val) -> Flow<Text> {
        match value {
            Val::Num(number) => Ok(self.num_to_text(*number)),
            Val::Text(_) | Val::Nothing => Ok(value.text().clone()),
            Val::Tuple(_) => {
                let mut text = String::new();
                self.write_as_code(value, &mut text)?;
                self.new_text(&text)
            }
        }
    }

    fn write_as_code(&self, value: &Val, out: &mut String) -> Flow {
        match value {
            Val::Num(number) => out.push_str(itoa::Buffer::new().format(*number)),
            Val::Text(_) | Val::Nothing => out.push_str(&quoted(value.text())),
            Val::Tuple(items) => {
                out.push('[');
                for (index, item) in items.iter().enumerate() {
                    out.extend((index > 0).then_some(','));
                    self.write_as_code(item, out)?;
                }
                out.push(']');
            }
        }
        self.allow_text(out.len())
    }

    pub fn to_tuple(&self, value: &Val) -> Flow<Tuple> {
        match value {
            Val::Tuple(tuple) => Ok(tuple.clone()),
            _ => self.new_tuple([value.clone()].into_iter().collect()),
        }
    }

    /// The value as an assignment to a name with this prefix would store it.
    #[inline(never)]
    pub(crate) fn convert(&self, value: &Val, to: qsp_front::ir::Type) -> Flow<Val> {
        match to {
            qsp_front::ir::Type::Text => self.to_text(value).map(Val::from),
            qsp_front::ir::Type::Tuple => self.to_tuple(value).map(Val::from),
            _ => self.to_num(value).map(Val::from),
        }
    }

    #[inline]
    pub fn is_true(&self, value: &Val) -> bool {
        match value {
            Val::Num(number) => *number != 0,
            Val::Text(text) => !text.is_empty(),
            Val::Tuple(tuple) => !tuple.is_empty(),
            Val::Nothing => false,
        }
    }

    pub fn val(&self, value: &Val) -> i32 {
        self.as_number(value).unwrap_or(0)
    }

    /// What is empty converts to 0, yet need not be a number.
    pub fn is_num(&self, value: &Val) -> bool {
        match value {
            Val::Num(_) => true,
            Val::Tuple(tuple) => matches!(&**tuple, [only] if self.is_num(only)),
            _ => self.as_number(value).is_some() && (self.rules().blank_is_number || !self.is_blank(value.text())),
        }
    }
}
