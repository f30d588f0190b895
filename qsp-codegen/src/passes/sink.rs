//! Declares each Rust variable where it is first needed, with its first value, and none that only repeats another.

use qsp_front::ir::Update;

use crate::analysis::Game;
use crate::ir::{Block, Exit, Expr, Function, Local, Op, Role, Stmt, StmtKind};

pub fn run(function: &mut Function, _: &Game<'_>) {
    let result = function.result;
    function.body.walk_blocks_mut(&mut |block| {
        for index in (0..block.stmts.len()).rev() {
            if let StmtKind::Let(local, _) = &block.stmts[index].kind
                && matches!(local.role, Role::Variable(_) | Role::Result)
            {
                sink(block, index, *local, Some(*local) == result);
            }
        }
        (0..block.stmts.len()).rev().for_each(|index| merge(block, index));
    });
    // Only a statement changes a local.
    function.body.walk_exprs_mut(&mut |expr| {
        if let (&Op::Let(alias), [Expr { op: Op::Get(original), .. }, body]) = (&expr.op, &mut expr.operands[..]) {
            body.walk_mut(&mut |used| rename(used, alias, *original));
            *expr = body.take();
        }
    });
}

fn rename(expr: &mut Expr, alias: Local, original: Local) {
    if matches!(expr.op, Op::Get(local) if local == alias) {
        expr.op = Op::Get(original);
    }
}

fn uses(stmt: &Stmt, local: Local) -> usize {
    let mut count = 0;
    stmt.walk_locals(&mut |used, _| count += usize::from(used == local));
    count
}

/// Its first value is a constant, or one that only its own spill changes.
fn sink(block: &mut Block, index: usize, local: Local, is_returned: bool) {
    let returns = |stmt: &Stmt| {
        let mut returns = false;
        stmt.walk(&mut |stmt| returns |= matches!(stmt.kind, StmtKind::Leave(Exit::Return, _)));
        returns
    };
    let stmts = &mut block.stmts;
    let Some(distance) =
        stmts[index + 1..].iter().position(|stmt| uses(stmt, local) > 0 || (is_returned && returns(stmt)))
    else {
        return drop((!is_returned).then(|| stmts.remove(index)));
    };
    let first_use = index + 1 + distance;
    stmts[index..first_use].rotate_left(1);
    if uses(&stmts[first_use], local) == 1
        && let StmtKind::Do(Expr { op: Op::Assign(written, Update::Replace), operands }) = &mut stmts[first_use].kind
        && *written == local
    {
        stmts[first_use].kind = StmtKind::Let(local, operands[0].take());
        stmts.remove(first_use - 1);
    }
}

/// A temporary that only gives the next variable its value is that variable. So is one that has the value of a
/// variable which no longer changes.
fn merge(block: &mut Block, index: usize) {
    let [Stmt { kind: StmtKind::Let(temporary @ Local { role: Role::Temporary, .. }, value), .. }, rest @ ..] =
        &mut block.stmts[index..]
    else {
        return;
    };
    if let Op::Get(original) = value.op {
        let mut is_changed = false;
        rest.iter().for_each(|stmt| stmt.walk_locals(&mut |local, changes| is_changed |= changes && local == original));
        if !is_changed {
            rest.iter_mut().for_each(|stmt| stmt.walk_exprs_mut(&mut |used| rename(used, *temporary, original)));
            return drop(block.stmts.remove(index));
        }
    }
    if let [Stmt { kind: StmtKind::Let(_, copy), .. }, rest @ ..] = rest
        && matches!(copy.op, Op::Get(copied) if copied == *temporary)
        && rest.iter().all(|stmt| uses(stmt, *temporary) == 0)
    {
        *copy = value.take();
        block.stmts.remove(index);
    }
}
