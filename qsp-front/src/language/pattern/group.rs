//! What starts with `(`, and references to groups.

use super::cursor::Parsed;
use super::look_behind::look_behind;
use super::parser::{Atom, Parser, one_or};
use super::{Class, Node, SyntaxError};

const NO_SUCH_GROUP: SyntaxError = SyntaxError("there is no such group", "нет такой группы");
const BAD_NAME: SyntaxError = SyntaxError("a group's name is malformed", "недопустимое имя группы");
const MAX_NAMES: usize = 1000;

impl<'a> Parser<'a> {
    pub(super) fn group(&mut self) -> Parsed<Atom<'a>> {
        if !self.rest.eat("?") {
            return if self.all_names.is_empty() { self.capture() } else { self.group_body().map(Atom::Node) };
        }
        let start = self.rest;
        Ok(match self.rest.take() {
            Some(':') => match self.group_body()? {
                body if is_anchor(&body) => Atom::Anchor(body),
                body => Atom::Node(body),
            },
            Some('>') => Atom::Node(Node::Atomic(Box::new(self.group_body()?))),
            Some(kind @ ('=' | '!')) => Atom::Anchor(Node::look(0, kind == '!', self.group_body()?)),
            Some('<') if self.rest.eat("=") => Atom::Anchor(look_behind(false, self.group_body()?)?),
            Some('<') if self.rest.eat("!") => Atom::Anchor(look_behind(true, self.group_body()?)?),
            Some('<') => self.named_capture(">")?,
            Some('\'') => self.named_capture("'")?,
            Some('(') => Atom::Node(self.conditional()?),
            Some('~') if !self.rest.0.starts_with('|') => {
                let absent = Node::look(0, true, self.group_body()?);
                Atom::Node(Node::Sequence(vec![absent, Node::Class(Class::except([]))]).repeated(0, None))
            }
            Some('&') => self.call(")")?,
            _ => {
                self.rest = start;
                let unsigned = start.0.strip_prefix(['+', '-']).unwrap_or(start.0);
                if unsigned.starts_with(|next: char| next.is_ascii_digit()) { self.call(")")? } else { self.options()? }
            }
        })
    }

    fn capture(&mut self) -> Parsed<Atom<'a>> {
        self.group_count += 1;
        let group = self.group_count;
        Ok(Atom::Node(Node::Capture(group, Box::new(self.group_body()?))))
    }

    fn named_capture(&mut self, end: &str) -> Parsed<Atom<'a>> {
        let name = self.rest.until(end).filter(|name| is_name(name)).ok_or(BAD_NAME)?;
        if self.names.len() == MAX_NAMES {
            return Err(SyntaxError("there are too many named groups", "слишком много именованных групп"));
        }
        self.names.push(name);
        self.capture()
    }

    /// `(?i-s)` and `(?i-s:…)`.
    fn options(&mut self) -> Parsed<Atom<'a>> {
        let (outer, mut is_on, mut is_first) = (self.flags, true, true);
        loop {
            match self.rest.take() {
                Some('-') => is_on = false,
                Some('i') => self.flags.ignore_case = is_on,
                Some('m') => self.flags.multi_line = is_on,
                Some('s') => self.flags.dot_matches_all = is_on,
                Some('x') => self.flags.extended = is_on,
                Some(')') if !is_first => return Ok(Atom::FlagChange),
                Some(':') => {
                    let body = self.group_body()?;
                    self.flags = outer;
                    return Ok(Atom::Node(body));
                }
                _ => {
                    return Err(SyntaxError("`(?` starts no known kind of group", "после `(?` неизвестный вид группы"));
                }
            }
            is_first = false;
        }
    }

    fn conditional(&mut self) -> Parsed<Node> {
        let reference = match self.rest.peek() {
            Some('<') if self.rest.eat("<") => Some(">)"),
            Some('\'') if self.rest.eat("'") => Some("')"),
            Some('0'..='9' | '+' | '-') => Some(")"),
            _ => None,
        };
        let condition = match reference {
            Some(end) => Node::HasMatched(self.reference(end)?),
            None => self.group_body()?,
        };
        if self.rest.eat(")") {
            return reference
                .and(Some(condition))
                .ok_or(SyntaxError("a condition has no branches", "у условия нет веток"));
        }
        let mut branches = self.group_branches()?;
        let then = branches.remove(0);
        let otherwise = if branches.is_empty() { Node::EMPTY } else { one_or(branches, Node::Alternation) };
        Ok(Node::Conditional(Box::new([condition, then, otherwise])))
    }

    /// The groups, already open, that the name or number before `end` stands for.
    pub(super) fn reference(&mut self, end: &str) -> Parsed<Vec<usize>> {
        let name = self.rest.until(end).ok_or(BAD_NAME)?;
        let groups = if is_name(name) { numbers_of(name, &self.names) } else { vec![self.group_number(name)?] };
        self.refer_to(groups)
    }

    pub(super) fn refer_to(&mut self, groups: Vec<usize>) -> Parsed<Vec<usize>> {
        if groups.is_empty() || groups == [0] {
            return Err(NO_SUCH_GROUP);
        }
        self.grow(groups.len())?;
        self.referenced.extend(&groups);
        Ok(groups)
    }

    pub(super) fn call(&mut self, end: &str) -> Parsed<Atom<'a>> {
        let name = self.rest.until(end).ok_or(BAD_NAME)?;
        let group = match numbers_of(name, &self.all_names)[..] {
            _ if name == "0" => 0,
            _ if !is_name(name) => self.group_number(name)?,
            [group] => group,
            // On the first pass the name may be yet to come. If it never does, this number is refused.
            _ => usize::MAX,
        };
        self.called.push(group);
        Ok(Atom::Node(Node::Call(group)))
    }

    /// A signed number counts from the last group opened.
    fn group_number(&self, text: &str) -> Parsed<usize> {
        self.allow_numbers()?;
        let number: isize = text.parse().map_err(|_| BAD_NAME)?;
        let group = match text.as_bytes()[0] {
            b'+' => self.group_count.checked_add_signed(number),
            b'-' => (self.group_count + 1).checked_add_signed(number),
            _ => Some(number.unsigned_abs()),
        };
        group.filter(|&group| group > 0 && number != 0).ok_or(NO_SUCH_GROUP)
    }

    pub(super) fn allow_numbers(&self) -> Parsed<()> {
        if self.all_names.is_empty() {
            Ok(())
        } else {
            Err(SyntaxError(
                "named groups cannot be referred to by number",
                "на именованные группы нельзя ссылаться по номеру",
            ))
        }
    }
}

fn is_name(text: &str) -> bool {
    text.starts_with(|first: char| first.is_alphabetic() || first == '_') && !text.contains(')')
}

fn numbers_of(name: &str, names: &[&str]) -> Vec<usize> {
    (1..).zip(names).filter(|&(_, &other)| other == name).map(|(number, _)| number).collect()
}

fn is_anchor(node: &Node) -> bool {
    match node {
        Node::Assertion(_) | Node::Look { .. } | Node::Keep => true,
        Node::Alternation(branches) => branches.iter().any(is_anchor),
        _ => false,
    }
}
