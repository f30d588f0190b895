//! Lowers the code that a game keeps in strings: literals, code with holes, and links.
//!
//! Missing some costs only speed, since the interpreter then runs it; so does taking prose for code, as a block is only
//! ever found by its text.

use std::collections::{HashMap, HashSet};

use super::flows::{Flows, Found};
use super::{Bundle, CodeBlock, Owner};
use crate::ir::{Block, Expr, Stmt, StmtKind, Type};
use crate::translate::html;
use crate::translate::lower::{DEFAULT_NESTING, LARGEST, Lowerer, footprint};
use crate::translate::template::{self, Mark, Site};

/// Code in code is followed this far. Each level is a copy of most of the one around it.
const DEEPEST: usize = 16;

pub(super) fn lower_all(bundle: &mut Bundle) {
    let (mut flows, mut links) = (Flows::default(), Vec::new());
    for (module_index, module) in bundle.modules.iter().enumerate() {
        for (index, (name, location)) in module.locations.iter().enumerate() {
            flows.follow_location(location, *name, (module_index, index));
            find_links(&location.body, (module_index, index), &mut links);
            links_in(&location.description, (module_index, index), &mut links);
        }
    }
    let mut lowering = Lowering { bundle, flows, links, blocks: HashSet::new(), shapes: HashMap::new() };
    for _ in 0..DEEPEST {
        let (found, links) = (lowering.flows.take_code(), std::mem::take(&mut lowering.links));
        if found.is_empty() && links.is_empty() {
            break;
        }
        found.into_iter().for_each(|found| lowering.code(found));
        links.into_iter().for_each(|(code, owner)| lowering.link(&code, owner));
    }
    lowering.bundle.code_variables = lowering.flows.code_variables();
}

/// What a string is joined from.
pub(super) fn pieces(text: &Expr) -> Option<&[Expr]> {
    match text.as_switchable().map_or(text, |[.., value]| value) {
        Expr::Concat(pieces) => Some(pieces),
        _ => None,
    }
}

/// A string that the pieces could make. A mark stands for each text that is not known.
fn sample(pieces: &[Expr]) -> String {
    let mut sample = String::new();
    for piece in pieces {
        match piece {
            Expr::Text(text) => sample.push_str(text),
            _ if let Some([.., Expr::Concat(inner)]) = piece.as_switchable() => sample.push_str(&self::sample(inner)),
            _ => sample.push(if piece.ty() == Type::Num { '1' } else { Mark::Text.char() }),
        }
    }
    sample
}

fn find_links(body: &Block, owner: Owner, links: &mut Vec<(String, Owner)>) {
    for stmt in &body.stmts {
        stmt.walk_with_actions(&mut |stmt| match &stmt.kind {
            StmtKind::Print(_, pieces) => links_among(pieces, owner, links),
            _ => stmt.each_expr(&mut |expr| links_in(expr, owner, links)),
        });
    }
}

fn links_in(expr: &Expr, owner: Owner, links: &mut Vec<(String, Owner)>) {
    match pieces(expr) {
        Some(pieces) => links_among(pieces, owner, links),
        None if let Expr::Text(text) = expr => links.extend(html::link_code(text).map(|code| (code, owner))),
        None => expr.each_operand(&mut |operand| links_in(operand, owner, links)),
    }
}

fn links_among(pieces: &[Expr], owner: Owner, links: &mut Vec<(String, Owner)>) {
    links.extend(html::link_code(&sample(pieces)).map(|code| (code, owner)));
    let is_in_sample = |piece: &Expr| matches!(piece, Expr::Text(_)) || piece.as_switchable().is_some();
    pieces.iter().filter(|piece| !is_in_sample(piece)).for_each(|piece| links_in(piece, owner, links));
}

struct Lowering<'a> {
    bundle: &'a mut Bundle,
    flows: Flows,
    /// Those that have yet to be lowered.
    links: Vec<(String, Owner)>,
    blocks: HashSet<Box<str>>,
    /// Each that has been tried, and whether it could be lowered.
    shapes: HashMap<String, bool>,
}

impl Lowering<'_> {
    /// None once the game has proved too large.
    fn lowerer(&mut self, code: &str) -> Option<Lowerer<'_>> {
        self.bundle.budget.ask(footprint(code).min(LARGEST)).ok()?;
        Some(Lowerer::new(&mut self.bundle.names, self.bundle.dialect, DEFAULT_NESTING))
    }

    fn code(&mut self, Found { text, is_run, owner }: Found) {
        match (&text, pieces(&text)) {
            (Expr::Text(text), _) => _ = self.literal(text, is_run, owner),
            (_, Some(pieces)) => _ = (is_run && self.site(pieces, owner)) || self.shape(&sample(pieces), is_run, owner),
            _ => {}
        }
    }

    /// One shape serves many links, such as all those that only go somewhere.
    fn link(&mut self, code: &str, owner: Owner) {
        if self.shape(code, true, owner) || self.literal(code, true, owner) {
            self.bundle.compiled_links += 1;
        } else {
            self.bundle.open_links.push(owner);
        }
    }

    fn literal(&mut self, text: &str, is_run: bool, owner: Owner) -> bool {
        if !self.blocks.contains(text) && !template::has_marks(text) {
            let Some(body) = self.lowerer(text).map(|mut lowerer| lowerer.dynamic_code(text)) else { return false };
            if is_run || looks_like_code(&body) {
                self.blocks.insert(text.into());
                self.add_block(text, body, owner);
            }
        }
        self.blocks.contains(text)
    }

    fn shape(&mut self, sample: &str, is_run: bool, owner: Owner) -> bool {
        let mut shape = String::new();
        if !template::shape(sample, &mut shape, drop) {
            return false;
        }
        if let Some(&is_lowered) = self.shapes.get(&shape) {
            return is_lowered;
        }
        let body = self.lowerer(&shape).and_then(|mut lowerer| lowerer.template(&shape));
        let body = body.filter(|body| is_run || looks_like_code(body));
        let is_lowered = body.map(|body| self.add_block(&shape, body, owner)).is_some();
        self.shapes.insert(shape, is_lowered);
        is_lowered
    }

    fn site(&mut self, pieces: &[Expr], owner: Owner) -> bool {
        let Some(Site { template, .. }) = Site::of(pieces, self.bundle.dialect) else { return false };
        if !self.bundle.templates.contains_key(&*template) {
            let Some(body) = self.lowerer(&template).and_then(|mut lowerer| lowerer.template(&template)) else {
                return false;
            };
            self.follow(&body, owner);
            self.bundle.templates.insert(template.into(), body);
        }
        true
    }

    fn add_block(&mut self, text: &str, body: Block, owner: Owner) {
        self.follow(&body, owner);
        self.bundle.blocks.push(CodeBlock { text: text.into(), body, owner });
    }

    fn follow(&mut self, body: &Block, owner: Owner) {
        self.bundle.budget.count(body);
        self.flows.follow(body, None, owner);
        find_links(body, owner, &mut self.links);
    }
}

/// Prose either is faulty as code, or is a lone word, which reads as printing a variable.
fn looks_like_code(body: &Block) -> bool {
    let is_lone_word = matches!(&body.stmts[..], [] | [Stmt { kind: StmtKind::Print(..), .. }]);
    let mut first_is_faulty = false;
    if let Some(first) = body.stmts.first() {
        first.each_expr(&mut |expr| expr.walk(&mut |expr| first_is_faulty |= matches!(expr, Expr::Fail(..))));
    }
    !is_lone_word && !first_is_faulty
}
