//! Lists of values as generated code passes them: pieces of a string, items of a tuple, arguments of a call.

use qsp_front::Var;

use super::scopes::Variables;
use super::{Flow, Vm};
use crate::value::{Text, Tuple, Val, Values};

/// A borrowed value. A list of them needs no dropping, and a constant list is static data, so each costs generated
/// code almost nothing.
#[derive(Clone, Copy)]
pub enum Operand<'a> {
    Num(i32),
    Literal(&'static &'static str),
    Text(&'a Text),
    Tuple(&'a Tuple),
    Any(&'a Val),
    /// The number in a variable, read only when the list is used.
    NumIn(Var),
    /// The string in a variable, read only when the list is used.
    TextIn(Var),
}

/// An operand that is a part of a string.
pub(super) enum Piece<'a> {
    Text(&'a str),
    Num(i32),
}

impl<'a> Operand<'a> {
    #[inline(always)]
    pub(super) fn resolve(self, variables: &'a Variables) -> Piece<'a> {
        match self {
            Self::Literal(text) => Piece::Text(text),
            Self::Text(text) => Piece::Text(text),
            Self::TextIn(var) => Piece::Text(variables[var].first.text()),
            Self::Num(number) => Piece::Num(number),
            Self::NumIn(var) => Piece::Num(variables[var].first.num()),
            Self::Tuple(_) | Self::Any(_) => unreachable!("lowering joins only strings and numbers"),
        }
    }
}

impl<'a> From<&'a Val> for Operand<'a> {
    #[inline]
    fn from(value: &'a Val) -> Self {
        match value {
            Val::Num(number) => Self::Num(*number),
            Val::Text(text) => Self::Text(text),
            Val::Tuple(_) | Val::Nothing => Self::Any(value),
        }
    }
}

impl Vm {
    #[inline(always)]
    pub(super) fn value_of(&self, operand: Operand<'_>) -> Val {
        match operand {
            Operand::Num(number) => number.into(),
            Operand::Literal(text) => Text::literal(text).into(),
            Operand::Text(text) => text.clone().into(),
            Operand::Tuple(tuple) => tuple.clone().into(),
            Operand::Any(value) => value.clone(),
            Operand::NumIn(var) => self.hot_num(var).into(),
            Operand::TextIn(var) => self.hot_text(var).clone().into(),
        }
    }

    #[inline(always)]
    fn push_pieces(&self, text: &mut Text, pieces: &[Operand<'_>]) {
        for &piece in pieces {
            match piece.resolve(&self.variables) {
                Piece::Text(piece) => text.push_str(piece),
                Piece::Num(number) => text.push_number(number),
            }
        }
    }

    /// Each number counts as the longest of its class, which is quicker to tell than its length.
    #[inline(always)]
    fn room_for(&self, pieces: &[Operand<'_>]) -> usize {
        let room = |piece: &Operand<'_>| match piece.resolve(&self.variables) {
            Piece::Text(text) => text.len(),
            Piece::Num(number) if (-99..1000).contains(&number) => "-99".len(),
            Piece::Num(_) => "-2147483648".len(),
        };
        pieces.iter().map(room).sum()
    }

    /// Called before pieces are added to a string of this length. Gives the room that they need.
    #[inline(always)]
    fn allow_pieces(&self, length: usize, pieces: &[Operand<'_>]) -> Flow<usize> {
        let room = self.room_for(pieces);
        let joined = if length + room > self.longest_text() { self.exact_length(pieces) } else { room };
        self.allow_text(length + joined).map(|()| room)
    }

    #[cold]
    fn exact_length(&self, pieces: &[Operand<'_>]) -> usize {
        let length = |piece: &Operand<'_>| match piece.resolve(&self.variables) {
            Piece::Text(text) => text.len(),
            Piece::Num(number) => itoa::Buffer::new().format(number).len(),
        };
        pieces.iter().map(length).sum()
    }

    #[inline(never)]
    pub fn concat(&self, pieces: &[Operand<'_>]) -> Flow<Text> {
        let room = self.allow_pieces(0, pieces)?;
        if room > 256
            && let Some(text) = self.extend_first(pieces)
        {
            return text;
        }
        // With a word to spare, digits are written all at once.
        let mut text = Text::with_capacity(if room < 8 { room } else { room + 8 });
        self.push_pieces(&mut text, pieces);
        Ok(text)
    }

    /// None unless the first piece is most of the string.
    #[inline(never)]
    fn extend_first(&self, pieces: &[Operand<'_>]) -> Option<Flow<Text>> {
        let (first, rest) = match *pieces {
            [Operand::Text(first), ref rest @ ..] => (first, rest),
            [Operand::TextIn(var), ref rest @ ..] => (self.hot_text(var), rest),
            _ => return None,
        };
        let is_most = first.is_worth_extending() && first.len() > self.room_for(rest);
        is_most.then(|| self.with_joined(rest, |rest| first.followed_by(rest)))
    }

    #[inline(always)]
    fn with_joined<T>(&self, pieces: &[Operand<'_>], work: impl FnOnce(&str) -> T) -> Flow<T> {
        match *pieces {
            [only] if let Piece::Text(text) = only.resolve(&self.variables) => Ok(work(text)),
            _ => self.concat(pieces).map(|text| work(&text)),
        }
    }

    /// `+=` on a string that generated code keeps in a Rust variable.
    #[inline(always)]
    pub fn append(&self, text: &mut Text, pieces: &[Operand<'_>]) -> Flow {
        match *pieces {
            [only] if let Piece::Text(more) = only.resolve(&self.variables) => {
                self.allow_text(text.len() + more.len()).map(|()| text.push_str(more))
            }
            _ => self.append_pieces(text, pieces),
        }
    }

    #[inline(never)]
    fn append_pieces(&self, text: &mut Text, pieces: &[Operand<'_>]) -> Flow {
        self.allow_pieces(text.len(), pieces).map(|_| self.push_pieces(text, pieces))
    }

    #[inline(never)]
    pub fn tuple(&self, items: &[Operand<'_>]) -> Flow<Tuple> {
        let mut values = Values::new();
        items.iter().for_each(|&item| values.push(self.value_of(item)));
        self.new_tuple(values)
    }
}
