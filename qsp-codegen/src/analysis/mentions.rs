//! Which variables a game mentions, and through which prefixes.

use std::collections::{BTreeMap, BTreeSet};

use qsp_front::ir::{Expr, Place, Stmt, StmtKind, Type};
use qsp_front::{Bundle, Var};

/// Each has at least one type.
pub type Mentions = BTreeMap<Var, BTreeSet<Type>>;

pub fn of(bundle: &Bundle) -> Mentions {
    let mut mentions = Mentions::new();
    let locations = || bundle.modules.iter().flat_map(|module| &module.locations).map(|(_, location)| location);
    locations().for_each(|location| note_expr(&location.description, &mut mentions));
    let dynamic = bundle.blocks.iter().map(|block| &block.body).chain(bundle.templates.values());
    for stmt in locations().map(|location| &location.body).chain(dynamic).flat_map(|body| &body.stmts) {
        stmt.walk_with_actions(&mut |stmt| note_stmt(stmt, &mut mentions));
    }
    mentions.values_mut().filter(|types| types.is_empty()).for_each(|types| _ = types.insert(Type::Num));
    mentions
}

fn note_stmt(stmt: &Stmt, mentions: &mut Mentions) {
    match &stmt.kind {
        StmtKind::Store(place, ..) | StmtKind::Unset(place) => {
            _ = mentions.entry(place.var).or_default().insert(place.ty)
        }
        StmtKind::Local(var) | StmtKind::SetAside(var) => _ = mentions.entry(*var).or_default(),
        _ => {}
    }
    stmt.each_expr(&mut |expr| note_expr(expr, mentions));
}

fn note_expr(expr: &Expr, mentions: &mut Mentions) {
    expr.walk(&mut |expr| match *expr {
        Expr::Read(Place { var, ty, .. }) | Expr::Array(var, ty) => _ = mentions.entry(var).or_default().insert(ty),
        _ => expr.variable().into_iter().for_each(|var| _ = mentions.entry(var).or_default()),
    });
}
