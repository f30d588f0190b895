//! The code in strings: `<<…>>`, `exec:` links, and strings that are run.
//!
//! While the text around a `<<…>>` is read as code, a character of a private plane stands for it.

use super::{DEEPEST, Rewriter, Use};
use crate::check::site::Site;
use crate::check::upgrade::changes::SWITCH;
use crate::check::upgrade::tree::{self, Kind, Node};
use crate::language::html::link_code_spans;
use crate::translate::syntax::scan;
use crate::{Dialect, text};

const FIRST_HOLE: u32 = 0xF0000;

pub(super) fn is_hole(char: char) -> bool {
    u32::from(char) >= FIRST_HOLE
}

impl Rewriter<'_> {
    pub(super) fn string(&mut self, node: &Node, purpose: Use) {
        let inside = node.span.start + 1..node.span.end - 1;
        let written = self.text(&inside);
        let new = if node.kind == Kind::Braced {
            self.content(written, Some(inside.start), if purpose == Use::Value { Use::PerhapsCode } else { purpose })
        } else {
            let (quote, content) = self.unquoted(node);
            self.formatted(&content, purpose).replace(quote, &quote.repeat(2))
        };
        self.replace(inside, &new);
    }

    fn unquoted(&self, node: &Node) -> (&'static str, String) {
        let written = self.text(&node.span);
        let quote = if written.starts_with('"') { "\"" } else { "'" };
        (quote, written[1..written.len() - 1].replace(&quote.repeat(2), quote))
    }

    pub(super) fn holes_act(&self, node: &Node) -> bool {
        let content = self.unquoted(node).1;
        let (mut rest, mut occurrences) = (&*content, Vec::new());
        while let Some((_, hole, after)) = scan::substitution(rest, self.dialect()) {
            let context = super::Context { depth: self.context.depth + 1, ..self.context };
            let inner = Rewriter::new(hole, self.plan, context, &mut occurrences);
            if inner.parse(0..hole.len()).iter().flatten().any(|node| inner.acts(node)) {
                return true;
            }
            rest = after;
        }
        false
    }

    /// A text in which each `<<…>>` is evaluated.
    pub(super) fn formatted(&mut self, mut rest: &str, purpose: Use) -> String {
        let first = rest.chars().map(|char| u32::from(char) + 1).max().unwrap_or(0).max(FIRST_HOLE);
        let (mut text, mut holes) = (String::new(), Vec::new());
        for mark in (first..).map_while(char::from_u32) {
            let Some((before, hole, after)) = scan::substitution(rest, self.dialect()) else { break };
            text.extend(before.chars().chain([mark]));
            let mut inner = self.inner(hole, None);
            let value = inner.parse(0..hole.len()).and_then(tree::as_one);
            value.iter().for_each(|value| inner.expression(value, Use::Value));
            let value = inner.finish();
            holes.push(if self.may_be_verbatim() {
                format!("iif(disablesubex, {{<<{hole}>>}}, {value})")
            } else {
                value
            });
            rest = after;
        }
        let mut formatted = String::new();
        for char in self.content(&(text + rest), None, purpose).chars() {
            match u32::from(char).checked_sub(first).and_then(|at| holes.get(at as usize)) {
                Some(hole) => formatted.extend(["<<", hole, ">>"]),
                None => formatted.push(char),
            }
        }
        formatted
    }

    fn may_be_verbatim(&mut self) -> bool {
        let Site { module, location, .. } = self.context.site;
        self.plan.may_be_verbatim.contains(&self.plan.bundle.modules[module].locations[location].0)
            && self.mends(&SWITCH)
    }

    fn content(&mut self, text: &str, start: Option<usize>, purpose: Use) -> String {
        if self.context.depth >= DEEPEST {
            return text.to_owned();
        }
        let is_run = purpose == Use::Code || purpose != Use::Shown && self.plan.is_code(text);
        let mut inner = self.inner(text, start);
        inner.context.splits_args = false;
        inner.context.shares_result &= purpose == Use::Code || !inner.plan.evaluates_code;
        let is_code = is_run || purpose == Use::PerhapsCode && inner.looks_like_code();
        let text = if is_code { inner.code() } else { inner.links() };
        if is_run || purpose == Use::Shown { text } else { self.inner(&text, None).names() }
    }

    /// A `$name` in a string that is kept is hardly prose: a game may cut code out of it, or pass an array's name.
    fn names(&mut self) -> String {
        (self.context.shares_result, self.context.splits_args) = (false, false);
        for (at, _) in self.source.match_indices('$') {
            if at >= self.done {
                self.name(at..at + text::name_length(&self.source[at..], Dialect::default()), None);
            }
        }
        self.finish()
    }

    /// A link that is not closed goes on in another string, and its last statement is then likely to be faulty here.
    fn links(&mut self) -> String {
        for (span, quote) in link_code_spans(self.source) {
            let escaped = format!("\\{quote}");
            let written = self.text(&span).replace(&escaped, &quote.to_string());
            let code = self.inner(&written, None).code();
            self.replace(span, &code.replace(quote, &escaped));
        }
        self.finish()
    }
}
