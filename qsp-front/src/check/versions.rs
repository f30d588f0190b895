//! Tests of the player's version, behind which a game keeps code for another dialect.

use std::collections::HashSet;

use crate::ir::{Expr, Place, Stmt, StmtKind, Type};
use crate::read::detect::is_version;
use crate::translate::builtins::Builtin;
use crate::{Bundle, Var};

/// The variables that hold the version, or the outcome of a test of it.
#[derive(Default)]
pub(super) struct VersionFlags(HashSet<Var>);

impl VersionFlags {
    pub fn of(bundle: &Bundle) -> Self {
        let mut flags = HashSet::new();
        let locations = bundle.modules.iter().flat_map(|module| &module.locations);
        for stmt in locations.flat_map(|(_, location)| &location.body.stmts) {
            stmt.walk_with_actions(&mut |stmt| match &stmt.kind {
                StmtKind::If(arms, otherwise) if arms.iter().any(|arm| Self::default().is_test(&arm.condition)) => {
                    let branches = arms.iter().map(|arm| &arm.body).chain([otherwise]);
                    flags.extend(branches.flat_map(|branch| &branch.stmts).filter_map(raised_flag));
                }
                kind => flags.extend(Self::set_by(kind)),
            });
        }
        flags.retain(|&var| var != Var::ARGS && var != Var::RESULT);
        Self(flags)
    }

    /// The flag that a statement sets from the version itself.
    pub fn set_by(stmt: &StmtKind) -> Option<Var> {
        let StmtKind::Store(Place { var, ty, position: None }, _, value) = stmt else { return None };
        let is_copy = matches!(value, Expr::Builtin(Builtin::Version, _));
        (is_copy || (*ty == Type::Num && Self::default().is_test(value))).then_some(*var)
    }

    pub fn is_test(&self, condition: &Expr) -> bool {
        let mut found = false;
        condition.walk(&mut |expr| match expr {
            Expr::Builtin(Builtin::Version | Builtin::VersionOf, _) => found = true,
            Expr::Text(text) => found |= is_version(text),
            Expr::Read(place) => found |= self.0.contains(&place.var),
            // As in `(1 = 1) = 1`, which asks what true is.
            Expr::Compare(_, pair) => found |= pair.iter().any(is_literal_truth) && pair.iter().any(is_number),
            _ => {}
        });
        found
    }
}

fn raised_flag(stmt: &Stmt) -> Option<Var> {
    let StmtKind::Store(Place { var, position: None, .. }, _, Expr::Num(-1..=1)) = stmt.kind else { return None };
    Some(var)
}

fn is_number(expr: &Expr) -> bool {
    matches!(expr, Expr::Num(_))
}

fn is_literal_truth(expr: &Expr) -> bool {
    match expr {
        Expr::FromBool(condition) => matches!(&**condition, Expr::Compare(_, pair) if pair.iter().all(is_number)),
        Expr::Arith(_, pair) => is_number(&pair[0]) && is_literal_truth(&pair[1]),
        _ => false,
    }
}
