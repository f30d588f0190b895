//! Which code runs on every click, or many times in one. Most of a game is prose that runs only when the player comes
//! to it, and is compiled for a quick build; only hot code has the runtime's helpers inlined.

use foldhash::{HashMap, HashSet};
use qsp_front::ir::{Block, Expr, Stmt, StmtKind};
use qsp_front::{Bundle, Loc};

use super::summarise_effects::{Summaries, Usage};
use super::weigh;

/// A location that this many others call is taken to run on most clicks.
const MANY_CALLERS: usize = 8;
/// The handlers that run without the player doing anything special.
const HANDLERS: [&str; 3] = ["COUNTER", "ONNEWLOC", "ONACTSEL"];
/// A block of dynamic code no heavier than this is likely to be a helper that hot code calls.
const HEAVIEST_HELPER: usize = 200;

pub struct Heat {
    pub locations: HashSet<Loc>,
    /// Indices into the bundle's blocks.
    pub blocks: HashSet<usize>,
}

impl Heat {
    /// What loops call, what calls itself, what many locations call, handlers, and all that any of these call.
    pub fn of(bundle: &Bundle, summaries: &Summaries<'_>) -> Self {
        let locations = || bundle.modules.iter().flat_map(|module| &module.locations);
        let bodies = locations().map(|(_, location)| &location.body);
        let (mut pending, mut callers) = (Vec::new(), HashMap::<Loc, usize>::default());
        for body in bodies.chain(bundle.blocks.iter().map(|block| &block.body)) {
            body.stmts
                .iter()
                .for_each(|stmt| stmt.walk_with_actions(&mut |stmt| pending.extend(heated_by(stmt, bundle))));
            let mut called = HashSet::default();
            body.walk_exprs(&mut |expr| called.extend(expr.called_location()));
            called.into_iter().for_each(|name| *callers.entry(name).or_default() += 1);
        }
        let is_root = |&(name, count): &(Loc, usize)| count >= MANY_CALLERS || is_recursive(name, summaries);
        pending.extend(callers.into_iter().filter(is_root).map(|(name, _)| name));

        let mut by_name = HashMap::<Loc, Vec<&Block>>::default();
        locations().for_each(|(name, location)| by_name.entry(*name).or_default().push(&location.body));
        let mut hot = HashSet::default();
        while let Some(name) = pending.pop() {
            for body in by_name.remove(&name).unwrap_or_default() {
                hot.insert(name);
                pending.extend(Usage::of(&body.stmts).calls);
            }
        }
        let blocks = bundle.blocks.iter().enumerate().filter(|(_, block)| {
            let (owner, _) = &bundle.modules[block.owner.0].locations[block.owner.1];
            hot.contains(owner) || weigh::with_actions(&block.body) <= HEAVIEST_HELPER
        });
        Self { blocks: blocks.map(|(index, _)| index).collect(), locations: hot }
    }
}

/// Whether any of the code repeats, which makes that much of it hot.
pub fn has_loop(body: &Block) -> bool {
    let mut found = false;
    body.stmts.iter().for_each(|stmt| stmt.walk_with_actions(&mut |stmt| found |= is_loop(stmt)));
    found
}

fn is_loop(stmt: &Stmt) -> bool {
    matches!(stmt.kind, StmtKind::Loop { .. } | StmtKind::Machine(_))
}

/// The locations that a statement calls in a loop, or makes a handler.
fn heated_by(stmt: &Stmt, bundle: &Bundle) -> HashSet<Loc> {
    match &stmt.kind {
        _ if is_loop(stmt) => Usage::of(std::slice::from_ref(stmt)).calls,
        StmtKind::Store(place, _, Expr::Text(name)) if HANDLERS.contains(&bundle.names.variables.name(place.var.0)) => {
            bundle.names.locations.find_folded(&qsp_front::text::fold(name.trim())).map(Loc).into_iter().collect()
        }
        _ => HashSet::default(),
    }
}

fn is_recursive(name: Loc, summaries: &Summaries<'_>) -> bool {
    summaries.usage(name).is_some_and(|usage| {
        usage.calls.contains(&name) || summaries.reach(usage).is_some_and(|reach| reach.locations.contains(&name))
    })
}
