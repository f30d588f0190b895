//! Expressions as they are written, brackets and all, which the IR has forgotten.

use std::ops::Range;

use crate::ir::Arith;
use crate::translate::syntax::operators::{self, LOWEST, NEGATION, Operator, Priority};
use crate::translate::syntax::scan;
use crate::translate::syntax::vocabulary::{Function, Vocabulary};
use crate::{Dialect, text};

pub(super) type Span = Range<usize>;

/// The operands and operators of one statement, several times what any older engine takes. It bounds the tree's depth.
const MOST_NODES: usize = 600;

pub(super) struct Node {
    pub kind: Kind,
    pub span: Span,
    /// The name or the operator.
    pub word: Span,
    pub operands: Vec<Node>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Number,
    Quoted,
    Braced,
    /// Its operands are its index.
    Variable,
    /// Round brackets.
    Group,
    List,
    Plus,
    Minus,
    Binary(Operator),
    Function(Function),
    /// `@name(…)`
    Call,
}

impl Node {
    /// Without brackets around it.
    pub fn bare(&self) -> &Self {
        if matches!(self.kind, Kind::Group | Kind::Plus) { self.operands[0].bare() } else { self }
    }

    pub fn holds(&self, is_wanted: &impl Fn(&Self) -> bool) -> bool {
        is_wanted(self) || self.operands.iter().any(|operand| operand.holds(is_wanted))
    }
}

/// The items of a list with commas. None if it is faulty.
pub(super) fn parse(code: &str, span: Span, dialect: Dialect) -> Option<Vec<Node>> {
    let mut parser = Parser { code: &code[..span.end], at: span.start, dialect, nodes_left: MOST_NODES };
    parser.items().filter(|_| parser.peek().is_none())
}

struct Parser<'a> {
    code: &'a str,
    at: usize,
    dialect: Dialect,
    nodes_left: usize,
}

impl Parser<'_> {
    fn rest(&self) -> &str {
        &self.code[self.at..]
    }

    fn next_at(&self) -> usize {
        self.code.len() - text::trim_start(self.rest(), self.dialect).len()
    }

    fn peek(&self) -> Option<u8> {
        self.code.as_bytes().get(self.next_at()).copied()
    }

    fn take(&mut self, length: usize) -> Span {
        let start = self.next_at();
        self.at = start + length;
        start..self.at
    }

    fn eat(&mut self, wanted: u8) -> Option<Span> {
        (self.peek() == Some(wanted)).then(|| self.take(1))
    }

    fn items(&mut self) -> Option<Vec<Node>> {
        let mut items = Vec::new();
        while !matches!(self.peek(), None | Some(b')' | b']')) && (items.is_empty() || self.eat(b',').is_some()) {
            items.push(self.binding(LOWEST)?);
        }
        Some(items)
    }

    fn items_until(&mut self, close: u8) -> Option<Vec<Node>> {
        self.items().filter(|_| self.eat(close).is_some())
    }

    fn binding(&mut self, floor: Priority) -> Option<Node> {
        self.nodes_left = self.nodes_left.checked_sub(1)?;
        let mut left = self.operand()?;
        while self.peek() != Some(b']')
            && let Some((operator, length)) = Operator::at(&self.code[self.next_at()..], self.dialect).ok()?
            && operator.priority(self.dialect) > floor
        {
            let (word, right) = (self.take(length), self.binding(operator.priority(self.dialect))?);
            left = Node {
                kind: Kind::Binary(operator),
                span: left.span.start..self.at,
                word,
                operands: vec![left, right],
            };
        }
        Some(left)
    }

    fn operand(&mut self) -> Option<Node> {
        self.at = self.next_at();
        let (rest, dialect) = (&self.code[self.at..], self.dialect);
        let (kind, length) = match *rest.as_bytes().first()? {
            b'0'..=b'9' => (Kind::Number, rest.bytes().take_while(u8::is_ascii_digit).count()),
            b'\'' | b'"' => (Kind::Quoted, scan::quoted_length(rest)?),
            b'{' => (Kind::Braced, scan::find(rest, b'}', dialect)? + 1),
            b'(' => (Kind::Group, 1),
            b'-' => (Kind::Minus, 1),
            b'+' if dialect.rules().unary_plus => (Kind::Plus, 1),
            byte if text::is_delimiter(byte, dialect) => return None,
            _ => {
                let (name, after) = rest.split_at(text::name_length(rest, dialect));
                match Vocabulary::of(dialect).function(name).filter(|_| !after.starts_with('[')) {
                    _ if name.starts_with('@') && dialect.rules().function_sign => (Kind::Call, name.len()),
                    function => (function.map_or(Kind::Variable, Kind::Function), name.len()),
                }
            }
        };
        let word = self.take(length);
        let operands = self.operands(kind)?;
        Some(Node { kind, span: word.start..self.at, word, operands })
    }

    fn operands(&mut self, kind: Kind) -> Option<Vec<Node>> {
        match kind {
            Kind::Minus | Kind::Plus => Some(vec![self.binding(NEGATION)?]),
            Kind::Group => Some(vec![as_one(self.items_until(b')')?)?]),
            Kind::Variable if self.eat(b'[').is_some() => self.items_until(b']'),
            Kind::Call if self.eat(b'(').is_some() => self.items_until(b')'),
            Kind::Function(function) => {
                let (priority, arity) = (function.priority(self.dialect), function.arity(self.dialect));
                match arity.start() {
                    _ if priority == operators::FUNCTION && self.eat(b'(').is_some() => self.items_until(b')'),
                    0 => Some(Vec::new()),
                    _ => Some(vec![self.binding(priority)?]),
                }
                .filter(|arguments| arity.contains(&arguments.len()))
            }
            _ => Some(Vec::new()),
        }
    }
}

/// The only item, or a list of them all.
pub(super) fn as_one(mut items: Vec<Node>) -> Option<Node> {
    let span = items.first()?.span.start..items.last()?.span.end;
    if items.len() == 1 {
        items.pop()
    } else {
        Some(Node { kind: Kind::List, word: span.clone(), span, operands: items })
    }
}

pub(super) const ADD: Kind = Kind::Binary(Operator::Arith(Arith::Add));
