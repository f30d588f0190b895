//! What starts with a backslash.

use regex_syntax::hir::ClassUnicode;

use super::cursor::{Cursor, Parsed};
use super::parser::{Atom, Parser};
use super::{Assertion, Class, Node, Shorthand, SyntaxError, property};

const UNFINISHED: SyntaxError =
    SyntaxError("the pattern ends in the middle of an escape", "выражение обрывается после обратной косой черты");

/// An escape that means the same inside brackets and outside them.
pub(super) enum Member {
    /// A code point, which need not be a character.
    Code(u32),
    Shorthand(Shorthand),
    Property(ClassUnicode),
}

impl<'a> Parser<'a> {
    pub(super) fn escape(&mut self) -> Parsed<Atom<'a>> {
        let start = self.rest;
        let anchor = |assertion| Atom::Anchor(Node::Assertion(assertion));
        Ok(match self.rest.take().ok_or(UNFINISHED)? {
            'A' => anchor(Assertion::TextStart),
            'z' => anchor(Assertion::TextEnd),
            'Z' => anchor(Assertion::LastLineEnd),
            'G' => anchor(Assertion::SearchStart),
            'b' => anchor(Assertion::WordBoundary),
            'B' => anchor(Assertion::NotWordBoundary),
            'K' => Atom::Anchor(Node::Keep),
            'N' => Atom::Node(Node::Class(Class::except(['\n']))),
            'O' => Atom::Node(Node::Class(Class::except([]))),
            'R' => Atom::Node(crlf_or(Node::Class(Class::of("\n\x0B\x0C\r\u{85}\u{2028}\u{2029}".chars())))),
            'X' => Atom::Node(crlf_or(Node::Sequence(vec![any(), self.combining_mark()?.repeated(0, None)]))),
            kind @ ('y' | 'Y') => {
                let in_crlf = Node::look(1, false, Node::Literal("\r\n".into()));
                let before_mark = Node::look(1, false, Node::Sequence(vec![any(), self.combining_mark()?]));
                Atom::Anchor(Node::look(0, kind == 'y', Node::Alternation(vec![in_crlf, before_mark])))
            }
            'Q' => Atom::Quoted(self.rest.until("\\E").unwrap_or_else(|| std::mem::take(&mut self.rest.0))),
            'k' if self.rest.eat("<") => self.reference(">").map(|groups| self.back_reference(groups))?,
            'k' if self.rest.eat("'") => self.reference("'").map(|groups| self.back_reference(groups))?,
            'g' if self.rest.eat("<") => self.call(">")?,
            'g' if self.rest.eat("'") => self.call("'")?,
            first => {
                self.rest = start;
                match self.rest.number(10, usize::MAX).map(|number| number as usize) {
                    Some(group) if first != '0' && group <= self.group_count.max(9) => {
                        self.allow_numbers()?;
                        self.refer_to(vec![group]).map(|groups| self.back_reference(groups))?
                    }
                    _ => {
                        self.rest = start;
                        self.member().map(Member::into_atom)?
                    }
                }
            }
        })
    }

    fn back_reference(&self, groups: Vec<usize>) -> Atom<'a> {
        Atom::Node(Node::BackReference { groups, ignore_case: self.flags.ignore_case })
    }

    /// A text segment is taken to be a character and the marks that combine with it.
    fn combining_mark(&mut self) -> Parsed<Node> {
        let marks = property::by_name("M")?;
        self.grow(marks.ranges().len())?;
        Ok(Node::Class(marks.into()))
    }

    pub(super) fn member(&mut self) -> Parsed<Member> {
        if let Some(code) = code_in_braces(&mut self.rest)? {
            return Ok(Member::Code(code));
        }
        if let Some(code) = code_in_bytes(&mut self.rest)? {
            return Ok(Member::Code(code));
        }
        Ok(match self.rest.take().ok_or(UNFINISHED)? {
            'd' => Member::Shorthand(Shorthand::Digit),
            'D' => Member::Shorthand(Shorthand::NotDigit),
            's' => Member::Shorthand(Shorthand::Space),
            'S' => Member::Shorthand(Shorthand::NotSpace),
            'w' => Member::Shorthand(Shorthand::Word),
            'W' => Member::Shorthand(Shorthand::NotWord),
            kind @ ('p' | 'P') => Member::Property(self.property(kind == 'P')?),
            'c' => Member::Code(match self.rest.take().ok_or(UNFINISHED)? {
                '?' => 0x7F,
                '\\' => control(self.rest.take().ok_or(UNFINISHED)?) & 0x9F,
                letter => u32::from(letter) & 0x9F,
            }),
            other => Member::Code(control(other)),
        })
    }

    fn property(&mut self, mut negated: bool) -> Parsed<ClassUnicode> {
        let mut members = if self.rest.eat("{") {
            negated ^= self.rest.eat("^");
            property::by_name(self.rest.until("}").ok_or(UNFINISHED)?)?
        } else {
            property::by_name(self.rest.take().ok_or(UNFINISHED)?.encode_utf8(&mut [0; 4]))?
        };
        self.grow(members.ranges().len())?;
        if negated {
            members.negate();
        }
        Ok(members)
    }
}

impl Member {
    fn into_atom<'a>(self) -> Atom<'a> {
        match self {
            Self::Code(code) => char::from_u32(code).map_or(Atom::Node(Node::Class(Class::of([]))), Atom::Char),
            Self::Shorthand(shorthand) => Atom::Node(Node::Class(Class::outside_brackets(shorthand))),
            Self::Property(members) => Atom::Node(Node::Class(members.into())),
        }
    }
}

fn any() -> Node {
    Node::Class(Class::except([]))
}

fn crlf_or(other: Node) -> Node {
    Node::Atomic(Box::new(Node::Alternation(vec![Node::Literal("\r\n".into()), other])))
}

fn control(letter: char) -> u32 {
    u32::from(match letter {
        'a' => '\x07',
        'b' => '\x08',
        'e' => '\x1B',
        'f' => '\x0C',
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        other => other,
    })
}

/// `\x{44F}` and `\o{2117}`. Without a digit, the letter stands for itself.
fn code_in_braces(rest: &mut Cursor<'_>) -> Parsed<Option<u32>> {
    let mut ahead = *rest;
    let code = match () {
        () if ahead.eat("x{") => ahead.number(16, 8),
        () if ahead.eat("o{") => ahead.number(8, 11),
        () => None,
    };
    if code.is_some() {
        *rest = ahead;
        if !rest.eat("}") {
            return Err(SyntaxError("a character code is malformed", "неверный код символа"));
        }
    }
    Ok(code)
}

/// `\x41` and `\101` are bytes of the reference's UTF-32, so it takes four to make a character.
fn code_in_bytes(rest: &mut Cursor<'_>) -> Parsed<Option<u32>> {
    let byte = |rest: &mut Cursor<'_>| {
        let is_hexadecimal = !rest.0.starts_with("x{") && rest.eat("x");
        if is_hexadecimal { rest.number(16, 2).or(Some(0)) } else { rest.number(8, 3) }
    };
    let Some(low) = byte(rest) else { return Ok(None) };
    let code = [8, 16, 24].into_iter().try_fold(low, |code, shift| {
        rest.eat("\\").then(|| byte(rest)).flatten().map(|byte| code | (byte & 0xFF) << shift)
    });
    code.map(Some).ok_or(SyntaxError(
        "write a character code in braces, as in `\\x{41}`",
        "код символа пишут в фигурных скобках: `\\x{41}`",
    ))
}
