//! How much code something will be, in nodes of the IR.

use qsp_front::ir::{Block, Expr, Stmt};

/// rustc's time grows faster than a function does, so a heavier one is cut into several.
pub const HEAVIEST_FUNCTION: usize = 1000;
/// A browser compiles a function whole when it is first called, and optimises it the sooner the longer it is. So for the
/// web, code is cut finer.
pub const HEAVIEST_FOR_A_BROWSER: usize = 100;

pub fn expr(expr: &Expr) -> usize {
    let mut weight = 0;
    expr.walk(&mut |_| weight += 1);
    weight
}

fn own(stmt: &Stmt) -> usize {
    let mut weight = 1;
    stmt.each_expr(&mut |operand| weight += expr(operand));
    weight
}

/// Without the bodies of actions, which are functions of their own.
pub fn stmts(stmts: &[Stmt]) -> usize {
    let mut weight = 0;
    stmts.iter().for_each(|stmt| stmt.walk(&mut |stmt| weight += own(stmt)));
    weight
}

pub fn with_actions(block: &Block) -> usize {
    let mut weight = 1;
    block.stmts.iter().for_each(|stmt| stmt.walk_with_actions(&mut |stmt| weight += own(stmt)));
    weight
}
