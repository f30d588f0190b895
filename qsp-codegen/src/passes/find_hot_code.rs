//! Which locations run many times in one step. Most of a game is prose that runs once for each click, and is compiled
//! for a quick build; only hot code has the runtime's helpers inlined.

use foldhash::HashSet;
use qsp_front::ir::{Stmt, StmtKind};
use qsp_front::{Bundle, Loc};

use super::summarise_effects::{Summaries, Usage};

/// Those that are called from a loop, or call themselves, and all that they call.
pub fn locations(bundle: &Bundle, summaries: &Summaries<'_>) -> HashSet<Loc> {
    let locations = bundle.modules.iter().flat_map(|module| &module.locations).map(|(_, location)| &location.body);
    let (mut pending, mut called) = (Vec::new(), HashSet::default());
    for body in locations.chain(bundle.blocks.iter().map(|block| &block.body)) {
        let mut visit = |stmt: &Stmt| match &stmt.kind {
            StmtKind::Loop { .. } | StmtKind::Machine(_) => pending.extend(Usage::of(std::slice::from_ref(stmt)).calls),
            _ => {}
        };
        body.stmts.iter().for_each(|stmt| stmt.walk_with_actions(&mut visit));
        body.walk_exprs(&mut |expr| called.extend(expr.called_location()));
    }
    let is_recursive = |name: &Loc| {
        let usage = summaries.usage(*name);
        usage.is_some_and(|usage| {
            usage.calls.contains(name) || summaries.reach(usage).is_some_and(|reach| reach.locations.contains(name))
        })
    };
    pending.extend(called.into_iter().filter(is_recursive));

    let mut hot = HashSet::default();
    while let Some(name) = pending.pop() {
        if let Some(usage) = summaries.usage(name).filter(|_| hot.insert(name)) {
            pending.extend(&usage.calls);
        }
    }
    hot
}
