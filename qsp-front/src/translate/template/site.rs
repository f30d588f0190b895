//! The template that a `dynamic` or `dyneval` makes of the pieces that it joins, and what each hole may hold.

use super::{Mark, Token, Writer, each_token, has_marks, is_mark, is_plain};
use crate::Dialect;
use crate::ir::{Expr, Type};
use crate::translate::names::split_prefix;
use crate::translate::syntax::vocabulary::Vocabulary;

#[derive(Debug, PartialEq)]
pub struct Site {
    pub template: String,
    /// The same text as the original pieces make, cut so that every hole is filled by whole pieces.
    pub pieces: Vec<Expr>,
    pub holes: Vec<Hole>,
}

/// A hole, and the piece that fills it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hole {
    /// A number on its own. It must not be negative, as the sign would be an operator.
    Number(u8),
    /// A part of a string in this kind of quotes. See [`Hole::is_quotable`].
    Quoted(u8, u8),
    /// A variable's name, from one piece up to another, with a prefix of this type. See [`Hole::variable`].
    Name(u8, u8, Type),
}

impl Hole {
    /// Whether text means itself in a string, whatever stands beside it.
    #[inline]
    pub fn is_quotable(text: &str, quote: u8) -> bool {
        is_plain(text, quote) && !text.starts_with('<') && !text.ends_with('<')
    }

    /// The name and type of a variable, if code would read this word as one wherever it stood.
    pub fn variable(written: &str, dialect: Dialect) -> Option<(&str, Type)> {
        let vocabulary = Vocabulary::of(dialect);
        let is_special = vocabulary.keyword(written).is_some()
            || vocabulary.function(written).is_some()
            || ["_", "all"].iter().any(|word| written.eq_ignore_ascii_case(word))
            || written.starts_with('@')
            || written.contains(char::is_control);
        split_prefix(written, dialect).filter(|_| !is_special)
    }
}

impl Site {
    /// None if a value stands where it could be anything but a number, a name or a part of a string.
    pub fn of(parts: &[Expr], dialect: Dialect) -> Option<Self> {
        let mut sample = String::new();
        for part in parts {
            match part {
                Expr::Text(text) => sample.push_str(Some(text).filter(|text| !has_marks(text))?),
                value => sample.push(if value.ty() == Type::Num { Mark::Number } else { Mark::Text }.char()),
            }
        }
        let mut template = String::new();
        let mut cutter = Cutter {
            writer: Writer { text: &mut template, holes: 0 },
            values: parts.iter().filter(|part| !matches!(part, Expr::Text(_))),
            literal: String::new(),
            pieces: Vec::new(),
            holes: Vec::new(),
        };
        each_token(&sample, |token, text| match token {
            _ if !has_marks(text) => {
                cutter.keep(text);
                Some(())
            }
            Token::Quoted => cutter.string(text),
            _ if text.as_bytes() == [Mark::Number as u8] => cutter.number(),
            _ => cutter.name(text, dialect),
        })?;
        cutter.cut()?;
        let Cutter { pieces, holes, .. } = cutter;
        Some(Self { template, pieces, holes })
    }
}

struct Cutter<'a, Values> {
    writer: Writer<'a>,
    values: Values,
    /// What has come since the last piece.
    literal: String,
    pieces: Vec<Expr>,
    holes: Vec<Hole>,
}

impl<'e, Values: Iterator<Item = &'e Expr>> Cutter<'_, Values> {
    fn keep(&mut self, text: &str) {
        self.writer.text.push_str(text);
        self.literal.push_str(text);
    }

    /// Ends a literal piece. Gives the index of the next piece.
    fn cut(&mut self) -> Option<u8> {
        if !self.literal.is_empty() {
            self.pieces.push(Expr::Text(std::mem::take(&mut self.literal).into()));
        }
        self.pieces.len().try_into().ok()
    }

    /// Makes a piece of the next value. Gives its index.
    fn value(&mut self) -> Option<u8> {
        let index = self.cut()?;
        self.pieces.push(self.values.next()?.clone());
        Some(index)
    }

    fn number(&mut self) -> Option<()> {
        let piece = self.value()?;
        self.holes.push(Hole::Number(piece));
        self.writer.number()
    }

    fn string(&mut self, quoted: &str) -> Option<()> {
        let (quote, mut rest) = (quoted.as_bytes()[0], Some(quoted).filter(|text| !text.contains("<<"))?);
        while let Some(at) = rest.bytes().position(is_mark) {
            // If the hole were empty, this could be the first half of a `<<`.
            self.keep(Some(&rest[..at]).filter(|before| !before.ends_with('<'))?);
            let piece = self.value()?;
            self.holes.push(Hole::Quoted(piece, quote));
            self.writer.mark(if rest.as_bytes()[at] == Mark::Number as u8 { Mark::Number } else { Mark::Text })?;
            rest = &rest[at + 1..];
        }
        self.keep(rest);
        Some(())
    }

    fn name(&mut self, word: &str, dialect: Dialect) -> Option<()> {
        let (name, ty) = split_prefix(word, dialect)?;
        if word.bytes().all(is_mark) || name.starts_with(['@', Mark::Number.char()]) {
            return None;
        }
        let first = self.cut()?;
        for char in word.chars() {
            if u8::try_from(char).is_ok_and(is_mark) { _ = self.value()? } else { self.literal.push(char) }
        }
        let end = self.cut()?;
        self.holes.push(Hole::Name(first, end, ty));
        self.writer.text.push_str(&word[..word.len() - name.len()]);
        self.writer.mark(Mark::Name)
    }
}
