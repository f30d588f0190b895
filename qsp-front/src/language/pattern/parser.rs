//! Alternations, sequences and quantifiers. The other files add the atoms.

use std::mem;

use super::cursor::{Cursor, Parsed};
use super::{Assertion, Class, Node, Regex, Repeat, SyntaxError};

/// Groups and quantifiers within each other. Everything that walks the tree may recurse this deep.
const MAX_NESTING: usize = 100;
/// Atoms and ranges in a pattern, plain text aside.
const MAX_SIZE: usize = 200_000;
const MAX_REPEAT: u32 = 100_000;

/// Parses a pattern.
pub fn parse(pattern: &str) -> Result<Regex, SyntaxError> {
    let mut parser = Parser::new(pattern, Vec::new());
    let mut root = parser.pattern()?;
    if !parser.names.is_empty() {
        // One name anywhere changes how every group is numbered.
        parser = Parser::new(pattern, parser.names);
        root = parser.pattern()?;
    }
    let Parser { group_count, mut referenced, mut called, .. } = parser;
    for groups in [&mut referenced, &mut called] {
        groups.sort_unstable();
        groups.dedup();
        if groups.last().is_some_and(|&last| last > group_count) {
            return Err(SyntaxError("there is no such group", "нет такой группы"));
        }
    }
    Ok(Regex { root, group_count, referenced, called })
}

#[derive(Clone, Copy, Default)]
pub(super) struct Flags {
    pub ignore_case: bool,
    pub multi_line: bool,
    pub dot_matches_all: bool,
    pub extended: bool,
}

pub(super) enum Atom<'a> {
    Char(char),
    /// The text of `\Q…\E`.
    Quoted(&'a str),
    Node(Node),
    /// Something that takes no quantifier.
    Anchor(Node),
    /// `(?i)`.
    FlagChange,
}

pub(super) struct Parser<'a> {
    pub rest: Cursor<'a>,
    pub flags: Flags,
    pub group_count: usize,
    /// The names of the groups opened so far.
    pub names: Vec<&'a str>,
    /// On the second pass, the names of all groups.
    pub all_names: Vec<&'a str>,
    pub referenced: Vec<usize>,
    pub called: Vec<usize>,
    depth: usize,
    /// The greatest depth within the current atom.
    deepest: usize,
    size: usize,
}

impl<'a> Parser<'a> {
    fn new(pattern: &'a str, all_names: Vec<&'a str>) -> Self {
        Self {
            rest: Cursor(pattern),
            flags: Flags::default(),
            group_count: 0,
            names: Vec::new(),
            all_names,
            referenced: Vec::new(),
            called: Vec::new(),
            depth: 0,
            deepest: 0,
            size: 0,
        }
    }

    fn pattern(&mut self) -> Parsed<Node> {
        let root = one_or(self.branches()?, Node::Alternation);
        if self.rest.0.is_empty() { Ok(root) } else { Err(SyntaxError("`)` closes nothing", "лишняя `)`")) }
    }

    pub fn grow(&mut self, size: usize) -> Parsed<()> {
        self.size += size;
        if self.size > MAX_SIZE {
            Err(SyntaxError("the pattern is too large", "выражение слишком велико"))
        } else {
            Ok(())
        }
    }

    fn reach(&mut self, depth: usize) -> Parsed<()> {
        self.deepest = self.deepest.max(depth);
        if depth > MAX_NESTING {
            Err(SyntaxError("the pattern is nested too deeply", "слишком глубокая вложенность"))
        } else {
            Ok(())
        }
    }

    /// The branches of a group, and its `)`. Flags set inside end with it.
    pub fn group_branches(&mut self) -> Parsed<Vec<Node>> {
        let flags = self.flags;
        self.depth += 1;
        self.reach(self.depth)?;
        let branches = self.branches()?;
        self.depth -= 1;
        self.flags = flags;
        if self.rest.eat(")") { Ok(branches) } else { Err(SyntaxError("`)` is missing", "пропущена `)`")) }
    }

    pub fn group_body(&mut self) -> Parsed<Node> {
        Ok(one_or(self.group_branches()?, Node::Alternation))
    }

    fn branches(&mut self) -> Parsed<Vec<Node>> {
        let mut branches = vec![self.sequence()?];
        while self.rest.eat("|") {
            self.grow(1)?;
            branches.push(self.sequence()?);
        }
        Ok(branches)
    }

    fn sequence(&mut self) -> Parsed<Node> {
        let mut items = Vec::new();
        loop {
            if self.quantifier()?.is_some() {
                return Err(SyntaxError("a quantifier has nothing to repeat", "квантификатору нечего повторять"));
            }
            let Some(first) = self.rest.peek().filter(|next| !matches!(next, '|' | ')')) else {
                return Ok(one_or(items, Node::Sequence));
            };
            self.rest.take();
            let outer = mem::replace(&mut self.deepest, self.depth);
            match self.atom(first)? {
                Atom::Char(char) => self.push_char(char, &mut items)?,
                Atom::Quoted("") => items.push(self.quantified(Node::EMPTY)?),
                Atom::Quoted(text) => self.push_quoted(text, &mut items)?,
                Atom::Node(node) => items.push(self.quantified(node)?),
                Atom::Anchor(node) => {
                    self.grow(1)?;
                    items.push(node);
                }
                Atom::FlagChange => {}
            }
            self.deepest = self.deepest.max(outer);
        }
    }

    fn atom(&mut self, first: char) -> Parsed<Atom<'a>> {
        let anchor = |line, text| Atom::Anchor(Node::Assertion(if self.flags.multi_line { line } else { text }));
        Ok(match first {
            '^' => anchor(Assertion::LineStart, Assertion::TextStart),
            '$' => anchor(Assertion::LineEnd, Assertion::LastLineEnd),
            '.' if self.flags.dot_matches_all => Atom::Node(Node::Class(Class::except([]))),
            '.' => Atom::Node(Node::Class(Class::except(['\n']))),
            '[' => Atom::Node(Node::Class(self.bracket()?)),
            '(' => self.group()?,
            '\\' => self.escape()?,
            char => Atom::Char(char),
        })
    }

    /// A quantifier after `\E` repeats the last character.
    fn push_quoted(&mut self, text: &str, items: &mut Vec<Node>) -> Parsed<()> {
        let mut chars = text.chars();
        let last = chars.next_back();
        let rest = mem::replace(&mut self.rest, Cursor(""));
        chars.try_for_each(|char| self.push_char(char, items))?;
        self.rest = rest;
        last.map_or(Ok(()), |last| self.push_char(last, items))
    }

    fn push_char(&mut self, char: char, items: &mut Vec<Node>) -> Parsed<()> {
        let cases = self.flags.ignore_case.then(|| Class::any_case(char)).flatten();
        self.skip_comments()?;
        let may_repeat = self.rest.0.starts_with(['*', '+', '?', '{']);
        match (cases, items.last_mut()) {
            (None, Some(Node::Literal(text))) if !may_repeat => text.push(char),
            (cases, _) => items.push(self.quantified(cases.map_or_else(|| Node::Literal(char.into()), Node::Class))?),
        }
        Ok(())
    }

    fn quantified(&mut self, mut node: Node) -> Parsed<Node> {
        self.grow(1)?;
        while let Some((min, max)) = self.quantifier()? {
            self.grow(1)?;
            self.reach(self.deepest + 1)?;
            let lazy = self.rest.eat("?");
            if (min, max) != (1, Some(1)) {
                node = Node::Repeat(Repeat { min, max, lazy }, Box::new(node));
            }
            if !lazy && self.rest.eat("+") {
                node = Node::Atomic(Box::new(node));
            }
        }
        Ok(node)
    }

    fn quantifier(&mut self) -> Parsed<Option<(u32, Option<u32>)>> {
        self.skip_comments()?;
        let mut ahead = self.rest;
        let bounds = match ahead.take() {
            Some('*') => Some((0, None)),
            Some('+') => Some((1, None)),
            Some('?') => Some((0, Some(1))),
            Some('{') => interval(&mut ahead)?,
            _ => None,
        };
        if bounds.is_some() {
            self.rest = ahead;
        }
        Ok(bounds)
    }

    fn skip_comments(&mut self) -> Parsed<()> {
        loop {
            if self.rest.eat("(?#") {
                while !self.rest.eat(")") {
                    self.rest.eat("\\");
                    self.rest.take().ok_or(SyntaxError("a comment is not closed", "комментарий не закрыт"))?;
                }
            } else if self.flags.extended && self.rest.eat("#") {
                self.rest.0 = self.rest.0.split_once('\n').map_or("", |(_, after)| after);
            } else if self.flags.extended && self.rest.0.starts_with([' ', '\t', '\n', '\r', '\x0C']) {
                self.rest.take();
            } else {
                return Ok(());
            }
        }
    }
}

/// What follows a `{`. If it is no interval, the brace is an ordinary character.
fn interval(rest: &mut Cursor<'_>) -> Parsed<Option<(u32, Option<u32>)>> {
    let Some(min) = rest.number(10, usize::MAX) else { return Ok(None) };
    let max = if rest.eat(",") { rest.number(10, usize::MAX) } else { Some(min) };
    if min.max(max.unwrap_or(0)) > MAX_REPEAT {
        Err(SyntaxError("a repeat count is over 100,000", "больше 100 000 повторов"))
    } else if !rest.eat("}") {
        Ok(None)
    } else if max.is_some_and(|max| max < min) {
        Err(SyntaxError("a repeat's bounds are in the wrong order", "границы повтора идут не по порядку"))
    } else {
        Ok(Some((min, max)))
    }
}

pub(super) fn one_or(nodes: Vec<Node>, many: fn(Vec<Node>) -> Node) -> Node {
    <[Node; 1]>::try_from(nodes).map_or_else(many, |[only]| only)
}
