use super::Class;

/// A parsed pattern.
#[derive(Clone, Debug)]
pub struct Regex {
    pub root: Node,
    /// Groups count from 1. If a pattern has named groups, only those capture.
    pub group_count: usize,
    /// The groups whose captures the pattern itself reads.
    pub referenced: Vec<usize>,
    /// The groups that the pattern calls; 0 is the whole pattern.
    pub called: Vec<usize>,
}

#[derive(Clone, Debug)]
pub enum Node {
    /// Exactly this text, which is not empty.
    Literal(String),
    /// One character.
    Class(Class),
    Assertion(Assertion),
    Sequence(Vec<Node>),
    Alternation(Vec<Node>),
    Repeat(Repeat, Box<Node>),
    Capture(usize, Box<Node>),
    /// The first match of the body, and no other.
    Atomic(Box<Node>),
    /// Tests the body at `behind` characters back, and consumes nothing.
    Look {
        behind: usize,
        negated: bool,
        body: Box<Node>,
    },
    /// The text of one of these groups, which share a name. Later groups are tried first.
    BackReference {
        groups: Vec<usize>,
        ignore_case: bool,
    },
    /// Holds if one of these groups has matched.
    HasMatched(Vec<usize>),
    /// A condition, what follows it if it matches, and what stands in its place if not.
    Conditional(Box<[Node; 3]>),
    /// A group's pattern, as a subroutine.
    Call(usize),
    /// `\K`: the match is reported as starting here.
    Keep,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Repeat {
    pub min: u32,
    pub max: Option<u32>,
    pub lazy: bool,
}

/// A line ends at LF or at CR LF.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Assertion {
    TextStart,
    TextEnd,
    /// The end of the text, or the line end that finishes it.
    LastLineEnd,
    /// The start of the text, or after an LF that does not finish it.
    LineStart,
    LineEnd,
    /// `\G`: where the search began.
    SearchStart,
    WordBoundary,
    NotWordBoundary,
}

impl Node {
    pub const EMPTY: Self = Self::Sequence(Vec::new());

    /// Whether it might match without consuming anything. Errs towards yes.
    pub fn may_be_empty(&self) -> bool {
        match self {
            Self::Literal(_) | Self::Class(_) => false,
            Self::Sequence(items) => items.iter().all(Self::may_be_empty),
            Self::Alternation(branches) => branches.iter().any(Self::may_be_empty),
            Self::Repeat(repeat, body) => repeat.min == 0 || body.may_be_empty(),
            Self::Capture(_, body) | Self::Atomic(body) => body.may_be_empty(),
            _ => true,
        }
    }

    pub fn children(&self) -> &[Self] {
        match self {
            Self::Sequence(nodes) | Self::Alternation(nodes) => nodes,
            Self::Conditional(parts) => &parts[..],
            Self::Repeat(_, body) | Self::Capture(_, body) | Self::Atomic(body) | Self::Look { body, .. } => {
                std::slice::from_ref(body)
            }
            _ => &[],
        }
    }

    pub(super) fn repeated(self, min: u32, max: Option<u32>) -> Self {
        Self::Repeat(Repeat { min, max, lazy: false }, Box::new(self))
    }

    pub(super) fn look(behind: usize, negated: bool, body: Self) -> Self {
        Self::Look { behind, negated, body: Box::new(body) }
    }
}
