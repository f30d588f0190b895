//! What the code that `qspc emit` writes for people uses: short spellings of what other generated code calls directly.
//! They would slow a build down, since most are generic. None of it is a stable interface.

mod indices;
mod int;
mod macros;
mod variables;

pub use indices::{Framed, Index, Substituted, frame_of};
pub use int::Int;
pub use macros::*;
use qsp_front::text::around_substitutions;
pub use qsp_front::translate::names::name_table;
pub use variables::{NumVar, TextVar, TupleVar};

pub use crate::__generated::*;

impl Vm {
    #[inline(never)]
    pub fn substitute(&self, written: &str, values: &[Operand<'_>]) -> Flow<Text> {
        let mut text = Text::EMPTY;
        for (index, literal) in around_substitutions(written).enumerate() {
            self.allow_text(text.len() + literal.len())?;
            text.push_str(literal);
            self.append(&mut text, values.get(index..=index).unwrap_or_default())?;
        }
        Ok(text)
    }
}

impl CompiledAction {
    pub const fn new(body: Body, form: ActionForm, lines_before: u32, source: &'static str) -> Self {
        Self { body, source: (Source::Plain(source), 0, source.len() as u32), form, lines_before }
    }
}

impl PartialEq<str> for Text {
    #[inline]
    fn eq(&self, other: &str) -> bool {
        self.as_bytes() == other.as_bytes()
    }
}

impl PartialEq<&str> for Text {
    #[inline]
    fn eq(&self, other: &&str) -> bool {
        self == *other
    }
}

macro_rules! operands {
    ($($ty:ty: |$value:ident| $operand:expr;)*) => {$(
        impl<'a> From<$ty> for Operand<'a> {
            #[inline(always)]
            fn from($value: $ty) -> Self {
                $operand
            }
        }
    )*};
}

operands! {
    &i32: |number| Self::Num(*number);
    &Int: |number| Self::Num(number.0);
    &NumVar: |variable| Self::NumIn(variable.0);
    &TextVar: |variable| Self::TextIn(variable.0);
    &'static &'static str: |text| Self::Literal(text);
    &'a Text: |text| Self::Text(text);
    &&'a Text: |text| Self::Text(text);
    &'a Tuple: |tuple| Self::Tuple(tuple);
    &&'a Tuple: |tuple| Self::Tuple(tuple);
    &&'a Val: |value| Self::Any(value);
}
