//! Joining strings and numbers.

use super::operands::Piece;
use super::recent::Recent;
use crate::IS_WASM;
use crate::value::Text;
use crate::vm::state::scopes::Variables;
use crate::vm::{Flow, Operand, Vm};

/// A longer string may be cheaper to extend than to copy.
const LONGEST_COPIED: usize = 256;

/// A shorter one needs no buffer.
const WORD: usize = size_of::<Text>();

/// Patterns and names that were joined lately, each with the words that identify its pieces.
pub(crate) type JoinedCache = Recent<([usize; 4], Text), 256>;

impl Piece<'_> {
    /// A number counts as the longest of its class, which is quicker to tell than its length.
    #[inline(always)]
    fn room(self) -> usize {
        match self {
            Self::Text(text) => text.len(),
            Self::Num(number) => if (-99..1000).contains(&number) { "-99" } else { "-2147483648" }.len(),
        }
    }
}

/// A list of pieces. Hot code gives an array, and gets code for each piece with no loop and no test of its kind.
pub(crate) trait Pieces<'a> {
    fn each(&self, visit: impl FnMut(Operand<'a>));
}

impl<'a> Pieces<'a> for [Operand<'a>] {
    #[inline(always)]
    fn each(&self, mut visit: impl FnMut(Operand<'a>)) {
        for &piece in self {
            visit(piece);
        }
    }
}

impl<'a, const N: usize> Pieces<'a> for [Operand<'a>; N] {
    #[inline(always)]
    fn each(&self, mut visit: impl FnMut(Operand<'a>)) {
        macro_rules! visit {
            ($($index:literal)*) => {$(if const { $index < N } {
                visit(self.as_slice()[$index]);
            })*};
        }
        const { assert!(N <= 12) };
        visit!(0 1 2 3 4 5 6 7 8 9 10 11);
    }
}

/// `room` is enough for the pieces.
#[inline(always)]
pub(crate) fn push_pieces(text: &mut Text, room: usize, pieces: &[Operand<'_>], variables: &Variables) {
    if text.can_take(room) { write_all(text, room, pieces, variables) } else { push_each(text, pieces, variables) }
}

#[cfg_attr(not(target_family = "wasm"), inline(always))]
pub(crate) fn write_all<'a>(text: &mut Text, room: usize, pieces: &(impl Pieces<'a> + ?Sized), variables: &Variables) {
    text.write(
        room,
        #[inline(always)]
        |writer| {
            pieces.each(
                #[inline(always)]
                |piece| match piece.resolve(variables) {
                    Piece::Text(piece) => writer.push_str(piece),
                    Piece::Num(number) => writer.push_number(number),
                },
            );
        },
    );
}

/// For a string that is short enough to stay in its word, or that has to grow.
#[inline(never)]
fn push_each(text: &mut Text, pieces: &[Operand<'_>], variables: &Variables) {
    for &piece in pieces {
        push_one(text, piece, variables);
    }
}

#[inline(always)]
fn push_one(text: &mut Text, piece: Operand<'_>, variables: &Variables) {
    match piece.resolve(variables) {
        Piece::Text(piece) => text.push_str(piece),
        Piece::Num(number) => text.push_number(number),
    }
}

impl Vm {
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub(crate) fn room_for<'a>(&self, pieces: &(impl Pieces<'a> + ?Sized)) -> usize {
        let mut room = 0;
        pieces.each(
            #[inline(always)]
            |piece| room += piece.resolve(&self.variables).room(),
        );
        room
    }

    /// Called before pieces are added to a string of this length. Gives the room that they need.
    #[inline(always)]
    fn allow_pieces(&self, length: usize, pieces: &[Operand<'_>]) -> Flow<usize> {
        let room = self.room_for(pieces);
        let joined = if length + room > self.longest_text() { self.exact_length(pieces) } else { room };
        self.allow_text(length + joined).map(|()| room)
    }

    #[cold]
    pub(crate) fn exact_length(&self, pieces: &[Operand<'_>]) -> usize {
        let length = |piece: &Operand<'_>| match piece.resolve(&self.variables) {
            Piece::Text(text) => text.len(),
            Piece::Num(number) => itoa::Buffer::new().format(number).len(),
        };
        pieces.iter().map(length).sum()
    }

    #[inline(never)]
    pub fn concat(&self, pieces: &[Operand<'_>]) -> Flow<Text> {
        let room = self.allow_pieces(0, pieces)?;
        if room > LONGEST_COPIED
            && let Some(text) = self.extend_first(pieces)
        {
            return text;
        }
        let mut text = if room < WORD { Text::EMPTY } else { Text::for_writing(room) };
        push_pieces(&mut text, room, pieces, &self.variables);
        Ok(text)
    }

    /// As [`Self::concat`], which is left the strings that need more than a new buffer.
    #[inline(always)]
    pub fn hot_concat<const N: usize>(&self, pieces: &[Operand<'_>; N]) -> Flow<Text> {
        if IS_WASM {
            return self.concat(pieces);
        }
        let starts_with_literal = matches!(pieces[0], Operand::Literal(_));
        match self.room_for(pieces) {
            room if room > self.longest_text() => {}
            // Such as a key with a number in it.
            ..WORD if N == 2 && starts_with_literal => {
                let mut text = Text::EMPTY;
                push_one(&mut text, pieces[0], &self.variables);
                push_one(&mut text, pieces[N - 1], &self.variables);
                return Ok(text);
            }
            room @ WORD.. if room <= LONGEST_COPIED || starts_with_literal => {
                let mut text = self.new_buffer(room)?;
                write_all(&mut text, room, pieces, &self.variables);
                return Ok(text);
            }
            _ => {}
        }
        // A copy, so that on the usual path no list is made.
        self.concat(&{ *pieces })
    }

    #[inline(never)]
    fn new_buffer(&self, room: usize) -> Flow<Text> {
        self.check_memory().map(|()| Text::for_writing(room))
    }

    /// For a pattern or a name, which games join from the same few pieces again and again. The string that they made
    /// before is given again, and so is known to the cache that it is looked up in.
    #[inline(never)]
    pub fn concat_recurring(&self, pieces: &[Operand<'_>]) -> Flow<Text> {
        let mut words = [0; 4];
        if pieces.len() > words.len() {
            return self.concat(pieces);
        }
        for (word, piece) in words.iter_mut().zip(pieces) {
            let lasting = match *piece {
                Operand::Literal(text) => Text::literal(text).lasting_word(),
                Operand::Text(text) => text.lasting_word(),
                Operand::TextIn(var) => self.hot_text(var).lasting_word(),
                _ => None,
            };
            let Some(lasting) = lasting else { return self.concat(pieces) };
            *word = lasting;
        }
        let [a, b, c, d] = words;
        let key = a as u64 ^ (b as u64).rotate_left(13) ^ (c as u64).rotate_left(26) ^ (d as u64).rotate_left(39);
        let is_same =
            |(known, _): &([usize; 4], Text)| known[0] == a && known[1] == b && known[2] == c && known[3] == d;
        if let Some((_, text)) = self.joined_cache.borrow().find(key, is_same) {
            return Ok(text.clone());
        }
        let text = self.concat(pieces)?;
        if text.len() <= LONGEST_COPIED {
            self.joined_cache.borrow_mut().add(key, (words, text.clone()));
        }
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
    pub(crate) fn append_pieces(&self, text: &mut Text, pieces: &[Operand<'_>]) -> Flow {
        self.allow_pieces(text.len(), pieces).map(|room| push_pieces(text, room, pieces, &self.variables))
    }
}
