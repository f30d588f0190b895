//! Sets of characters, and the brackets that spell them.

use std::sync::OnceLock;

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

use super::cursor::Parsed;
use super::escape::Member;
use super::parser::Parser;
use super::{SyntaxError, property};

/// Characters that `\w` and `\b` take for word characters, though `[\w]` does not.
const LATIN_1_NUMERALS: [char; 6] = ['²', '³', '¹', '¼', '½', '¾'];

/// A set of characters. The large Unicode sets stay symbolic, which is what makes parsing cheap.
#[derive(Clone, Debug)]
pub struct Class {
    pub listed: ClassUnicode,
    pub shorthands: Vec<Shorthand>,
    /// The class is everything that `listed` and `shorthands` do not hold.
    pub negated: bool,
}

/// `\d`, `\D`, `\s`, `\S`, `\w` and `\W`, as they are inside brackets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shorthand {
    Digit,
    NotDigit,
    Space,
    NotSpace,
    Word,
    NotWord,
}

impl Shorthand {
    pub const COUNT: usize = 6;

    pub fn members(self) -> &'static ClassUnicode {
        static MEMBERS: [OnceLock<ClassUnicode>; Shorthand::COUNT] = [const { OnceLock::new() }; Shorthand::COUNT];
        MEMBERS[self as usize].get_or_init(|| {
            property::from_tables(match self {
                Self::Digit => r"\d",
                Self::NotDigit => r"\D",
                Self::Space => r"\s",
                Self::NotSpace => r"\S",
                Self::Word => r"[\w--\u200C\u200D]",
                Self::NotWord => r"[\W\u200C\u200D]",
            })
            .unwrap_or_else(ClassUnicode::empty)
        })
    }

    pub fn opposite(self) -> Self {
        match self {
            Self::Digit => Self::NotDigit,
            Self::NotDigit => Self::Digit,
            Self::Space => Self::NotSpace,
            Self::NotSpace => Self::Space,
            Self::Word => Self::NotWord,
            Self::NotWord => Self::Word,
        }
    }
}

impl From<ClassUnicode> for Class {
    fn from(listed: ClassUnicode) -> Self {
        Self { listed, shorthands: Vec::new(), negated: false }
    }
}

impl Class {
    pub fn of(chars: impl IntoIterator<Item = char>) -> Self {
        ClassUnicode::new(chars.into_iter().map(|char| ClassUnicodeRange::new(char, char))).into()
    }

    pub(super) fn except(chars: impl IntoIterator<Item = char>) -> Self {
        Self { negated: true, ..Self::of(chars) }
    }

    /// None if the character has no other case.
    pub(super) fn any_case(char: char) -> Option<Self> {
        let mut class = Self::of([char]);
        class.listed.case_fold_simple();
        (class.listed.ranges() != [ClassUnicodeRange::new(char, char)]).then_some(class)
    }

    /// What the shorthand matches when it stands alone.
    pub fn outside_brackets(shorthand: Shorthand) -> Self {
        match shorthand {
            Shorthand::Word | Shorthand::NotWord => {
                let negated = shorthand == Shorthand::NotWord;
                Self { shorthands: vec![Shorthand::Word], negated, ..Self::of(LATIN_1_NUMERALS) }
            }
            _ => Self { shorthands: vec![shorthand], ..Self::of([]) },
        }
    }

    #[inline]
    pub fn contains(&self, char: char) -> bool {
        let holds = |set: &ClassUnicode| {
            let first_not_below = set.ranges().partition_point(|range| range.end() < char);
            set.ranges().get(first_not_below).is_some_and(|range| range.start() <= char)
        };
        (holds(&self.listed) || self.shorthands.iter().any(|shorthand| holds(shorthand.members()))) != self.negated
    }

    /// Every member, spelled out.
    pub fn members(&self) -> ClassUnicode {
        let mut members = self.listed.clone();
        self.shorthands.iter().for_each(|shorthand| members.union(shorthand.members()));
        if self.negated {
            members.negate();
        }
        members
    }
}

/// Whether `(?i)` makes two different characters equal.
pub fn are_cases_of_one_letter(a: char, b: char) -> bool {
    Class::any_case(a).is_some_and(|cases| cases.contains(b))
}

impl Parser<'_> {
    /// What follows a `[`. Brackets do not nest, and a `]` that comes first is a member.
    pub(super) fn bracket(&mut self) -> Parsed<Class> {
        let negated = self.rest.eat("^");
        let (mut ranges, mut shorthands) = (Vec::new(), Vec::new());
        loop {
            self.grow(1)?;
            match self.bracket_member()? {
                Member::Code(first) => ranges.extend(characters(first, self.range_end(first)?)),
                Member::Shorthand(shorthand) if shorthands.contains(&shorthand) => {}
                Member::Shorthand(shorthand) => shorthands.push(shorthand),
                Member::Property(members) => ranges.extend(members.iter()),
            }
            if self.rest.eat("]") {
                break;
            }
        }
        let mut listed = ClassUnicode::new(ranges);
        if self.flags.ignore_case {
            // Folding visits every character of a range.
            self.grow(listed.iter().map(ClassUnicodeRange::len).sum::<usize>() / 256)?;
            listed.case_fold_simple();
        }
        Ok(Class { listed, shorthands, negated })
    }

    fn range_end(&mut self, first: u32) -> Parsed<u32> {
        if self.rest.0.starts_with("-]") || !self.rest.eat("-") {
            return Ok(first);
        }
        match self.bracket_member()? {
            Member::Code(last) if first <= last => Ok(last),
            _ => Err(SyntaxError(
                "a range of characters is empty or ends in a class",
                "диапазон символов пуст или кончается классом",
            )),
        }
    }

    fn bracket_member(&mut self) -> Parsed<Member> {
        match self.rest.take().ok_or(SyntaxError("`]` is missing", "пропущена `]`"))? {
            '\\' => self.member(),
            '[' => Ok(self.posix_class()?.map_or(Member::Code('['.into()), Member::Property)),
            char => Ok(Member::Code(char.into())),
        }
    }

    /// `[:alpha:]` or `[:^alpha:]`, after its first bracket.
    fn posix_class(&mut self) -> Parsed<Option<ClassUnicode>> {
        let mut ahead = self.rest;
        if !ahead.eat(":") {
            return Ok(None);
        }
        let negated = ahead.eat("^");
        let (name, after) = ahead.0.split_at(ahead.0.find(|char: char| !char.is_alphabetic()).unwrap_or(0));
        let Some(after) = after.strip_prefix(":]").filter(|_| negated || !name.is_empty()) else { return Ok(None) };
        self.rest.0 = after;
        let mut members =
            property::posix(name).ok_or(SyntaxError("there is no such POSIX class", "нет такого класса POSIX"))?;
        self.grow(members.ranges().len())?;
        if negated {
            members.negate();
        }
        Ok(Some(members))
    }
}

/// The characters among a range of code points.
fn characters(first: u32, last: u32) -> Option<ClassUnicodeRange> {
    let start = char::from_u32(first).or((first < 0xE000).then_some('\u{E000}'))?;
    let end = char::from_u32(last).unwrap_or(if last < 0xE000 { '\u{D7FF}' } else { char::MAX });
    (start <= end).then(|| ClassUnicodeRange::new(start, end))
}
