//! Keeps a QSP local in a Rust variable, if it is one value of one type and nothing that runs meanwhile can see it.

use qsp_front::Var;

use super::holding::{guard, hold};
use crate::analysis::Game;
use crate::ir::{Block, Expr, Function, Local, Op, Pace, Role, Stmt, StmtKind, Usage};

pub fn run(function: &mut Function, game: &Game<'_>) {
    let mut body = std::mem::take(&mut function.body);
    // Inner scopes come first, and a local that is still hidden by another in a slot stays in its own.
    body.walk_blocks_mut(&mut |block| {
        for stmt in &mut block.stmts {
            if let StmtKind::Scope(scope @ Local { role: Role::Scope, .. }, body) = &mut stmt.kind {
                promote(body, function, game);
                if !declares(body) {
                    forget_scope(*scope, body);
                    stmt.kind = StmtKind::Block(std::mem::take(body));
                }
            }
        }
    });
    match &mut body.stmts[..] {
        // A body that is there twice has its locals in each branch.
        [test @ Stmt { kind: StmtKind::If(..), .. }] => test.blocks_mut().for_each(|it| promote(it, function, game)),
        _ => promote(&mut body, function, game),
    }
    function.body = body;
}

fn declared_by(stmt: &Stmt) -> Option<Var> {
    if let StmtKind::Do(Expr { op: Op::Declare(var), .. }) = stmt.kind { Some(var) } else { None }
}

/// Whether it has a local in a slot, in no scope of its own.
fn declares(block: &Block) -> bool {
    block.stmts.iter().any(|stmt| match &stmt.kind {
        StmtKind::Do(expr) => matches!(expr.op, Op::Declare(_) | Op::SetAside(_)),
        StmtKind::Scope(Local { role: Role::Scope, .. }, _) => false,
        _ => stmt.blocks().any(declares),
    })
}

fn forget_scope(scope: Local, body: &mut Block) {
    body.walk_mut(&mut |stmt| {
        if let StmtKind::Leave(_, scopes) = &mut stmt.kind {
            scopes.retain(|&closed| closed != scope);
        }
    });
}

/// Takes the locals that the block's own statements declare. Between labels, only the running game knows if one has.
fn promote(block: &mut Block, function: &mut Function, game: &Game<'_>) {
    let Some(first) = block.stmts.iter().find(|stmt| declared_by(stmt).is_some()) else { return };
    // A guard is more code than cold code gains.
    let is_guarded = game.rules.errors_leak_locals;
    if (is_guarded && first.pace == Pace::Cold && !block.has_loop())
        || block.weight() > game.thresholds.heaviest_optimised
    {
        return;
    }
    let (mut seen, mut promoted) = (vec![Var::ARGS, Var::RESULT], Vec::new());
    for index in 0..block.stmts.len() {
        let Some(var) = declared_by(&block.stmts[index]).filter(|var| !seen.contains(var)) else { continue };
        seen.push(var);
        let usage = Usage::of(block.stmts[index..].iter().filter(|stmt| declared_by(stmt) != Some(var)));
        let used = usage.of_variable(var);
        if let Some(ty) = used.scalar_type().filter(|_| !used.is_declared)
            && let Some(reach) = game.summaries.reach(&usage, block.stmts[index].included)
            && !game.summaries.can_tell(&reach, Role::Variable(var))
        {
            function.assumed.extend(reach.locations);
            let local = function.locals.fresh(ty, Role::Variable(var));
            block.stmts[index].kind = StmtKind::Let(local, Expr::empty(ty));
            hold(&mut block.stmts[index..], local);
            promoted.push(local);
        }
    }
    // To declare a local again in its scope does nothing.
    let is_promoted = |var| promoted.iter().any(|local: &Local| local.variable() == Some(var));
    block.stmts.retain(|stmt| !declared_by(stmt).is_some_and(is_promoted));
    if is_guarded && !promoted.is_empty() {
        guard(block, &promoted, &mut function.locals);
    }
}
