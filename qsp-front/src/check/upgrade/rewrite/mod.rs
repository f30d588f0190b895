//! Copies code from left to right, and edits it on the way. No edit adds or removes a line break.

mod assignments;
mod classes;
mod expressions;
mod lines;
mod loops;
mod statements;
mod strings;

use std::borrow::Cow;

use super::changes::Change;
use super::plan::Plan;
use super::tree::{self, Node, Span};
use super::{Occurrence, Outcome};
use crate::Dialect;
use crate::check::site::{Part, Site};
use crate::read::source::LocationSource;

/// Code in strings in code is followed this far.
const DEEPEST: usize = 8;

pub(super) fn module(module: usize, plan: &Plan<'_>, occurrences: &mut Vec<Occurrence>) -> Vec<LocationSource> {
    let mut locations = plan.bundle.modules[module].source.locations.clone();
    for (location, source) in locations.iter_mut().enumerate() {
        let actions = (0..).zip(&mut source.actions);
        let actions =
            actions.flat_map(|(at, it)| [(Part::ActionName(at), &mut it.name), (Part::Action(at), &mut it.code.text)]);
        let own = [(Part::Description, &mut source.description), (Part::Code, &mut source.code.text)];
        for (part, text) in own.into_iter().chain(actions) {
            let context = Context {
                site: Site { module, location, part, offset: 0 },
                start: Some(0),
                dialect: plan.bundle.dialect,
                shares_result: plan.shares_result.contains(&(module, location)),
                splits_args: part == Part::Code && plan.splits_args.contains(&(module, location)),
                depth: 0,
            };
            let mut rewriter = Rewriter::new(text, plan, context, occurrences);
            *text = match part {
                Part::Code | Part::Action(_) => rewriter.code(),
                _ => rewriter.formatted(text, Use::Shown),
            };
        }
    }
    locations
}

/// What a value is for, which says how much of it must stay the same.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Use {
    Value,
    /// An argument that the older dialect converted to a number.
    Number,
    /// Only whether it is true.
    Condition,
    /// A test, as 0 or 1.
    Flag,
    Shown,
    Code,
    /// A string that may be run later, or a piece of one.
    PerhapsCode,
}

/// What code inherits from the statement that holds it in a string.
#[derive(Clone, Copy)]
struct Context {
    /// Of the statement at hand.
    site: Site,
    /// Where the code starts in its location's part, if it stands there as it is.
    start: Option<usize>,
    /// Whose behaviour is to be kept: the game's own, or behind a test of the version the latest.
    dialect: Dialect,
    /// Whether `result` and `args` are renamed here.
    shares_result: bool,
    splits_args: bool,
    depth: usize,
}

struct Rewriter<'a> {
    source: &'a str,
    /// The source as it is parsed.
    joined: Cow<'a, str>,
    plan: &'a Plan<'a>,
    context: Context,
    occurrences: &'a mut Vec<Occurrence>,
    out: String,
    /// How much of the source is in `out`, or was replaced.
    done: usize,
}

impl<'a> Rewriter<'a> {
    fn new(source: &'a str, plan: &'a Plan<'a>, context: Context, occurrences: &'a mut Vec<Occurrence>) -> Self {
        Self { source, joined: joined(source), plan, context, occurrences, out: String::new(), done: 0 }
    }

    /// For code within the statement at hand.
    fn inner<'b>(&'b mut self, source: &'b str, start: Option<usize>) -> Rewriter<'b> {
        let start = self.context.start.zip(start).map(|(outer, inner)| outer + inner);
        Rewriter::new(
            source,
            self.plan,
            Context { start, depth: self.context.depth + 1, ..self.context },
            self.occurrences,
        )
    }

    /// That in which the text is written.
    fn dialect(&self) -> Dialect {
        self.plan.bundle.dialect
    }

    fn parse(&self, span: Span) -> Option<Vec<Node>> {
        tree::parse(&self.joined, span, self.dialect()).filter(|_| self.context.depth < DEEPEST)
    }

    fn text(&self, span: &Span) -> &'a str {
        &self.source[span.clone()]
    }

    fn has(&self, change: &Change) -> bool {
        (change.is_in)(self.context.dialect.rules())
    }

    /// Notes the change if the dialect has it, and says whether it does.
    fn meets(&mut self, change: &'static Change, outcome: Outcome) -> bool {
        let occurrence =
            self.has(change).then_some(Occurrence { change, site: self.context.site, focus: None, outcome });
        self.occurrences.extend(occurrence);
        self.has(change)
    }

    fn mends(&mut self, change: &'static Change) -> bool {
        self.meets(change, Outcome::Mended)
    }

    fn leaves(&mut self, change: &'static Change) {
        self.meets(change, Outcome::LeftToTheAuthor);
    }

    fn replace(&mut self, span: Span, text: &str) {
        self.out += &self.source[self.done..span.start];
        self.out += text;
        self.done = span.end;
    }

    fn insert(&mut self, at: usize, text: &str) {
        self.replace(at..at, text);
    }

    /// What `rewrite` makes of a span, which leaves no trace in the output.
    fn aside(&mut self, span: &Span, rewrite: impl FnOnce(&mut Self)) -> String {
        let (out, done) = (std::mem::take(&mut self.out), std::mem::replace(&mut self.done, span.start));
        rewrite(self);
        self.insert(span.end, "");
        self.done = done;
        std::mem::replace(&mut self.out, out)
    }

    fn finish(&mut self) -> String {
        self.insert(self.source.len(), "");
        std::mem::take(&mut self.out)
    }
}

/// Of the same length, with spaces for each ` _` and its line break.
fn joined(source: &str) -> Cow<'_, str> {
    let mut joined = Cow::Borrowed(source);
    for (end, line_break) in source.match_indices("\r\n") {
        if let Some(before) = source[..end].trim_end_matches([' ', '\t']).strip_suffix(" _") {
            let span = before.len()..end + line_break.len();
            joined.to_mut().replace_range(span.clone(), &" ".repeat(span.len()));
        }
    }
    joined
}
