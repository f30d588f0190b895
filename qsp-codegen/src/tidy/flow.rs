//! Where control goes in a block.

use syn::visit::{self, Visit};
use syn::{Block, Expr, Lifetime, Stmt};

use super::is_remark;

/// Drops the last statements of a block's branches that only go where it would go anyway.
pub fn drop_last(block: &mut Block, is_idle: &impl Fn(&Expr) -> bool) {
    each_tail(block, &mut |stmts, last| {
        if matches!(&stmts[last], Stmt::Expr(expr, _) if is_idle(expr)) {
            stmts.remove(last);
        }
    });
}

/// Visits the last statement of each of a block's branches, by its index.
pub fn each_tail(block: &mut Block, visit: &mut impl FnMut(&mut Vec<Stmt>, usize)) {
    fn within(expr: &mut Expr, visit: &mut impl FnMut(&mut Vec<Stmt>, usize)) {
        match expr {
            Expr::Block(inner) if inner.label.is_none() => each_tail(&mut inner.block, visit),
            Expr::Match(test) => test.arms.iter_mut().for_each(|arm| within(&mut arm.body, visit)),
            Expr::If(test) => {
                each_tail(&mut test.then_branch, visit);
                test.else_branch.iter_mut().for_each(|(_, otherwise)| within(otherwise, visit));
            }
            _ => {}
        }
    }
    let Some(last) = block.stmts.iter().rposition(|stmt| !is_remark(stmt)) else { return };
    match &mut block.stmts[last] {
        Stmt::Expr(expr @ (Expr::Block(_) | Expr::Match(_) | Expr::If(_)), _) => {
            within(expr, visit);
            // A value must be the last thing in its block.
            if has_value(&block.stmts[last]) {
                block.stmts[last..].rotate_left(1);
            }
        }
        _ => visit(&mut block.stmts, last),
    }
}

fn has_value(stmt: &Stmt) -> bool {
    fn gives(expr: &Expr) -> bool {
        let last = |block: &Block| matches!(block.stmts.last(), Some(Stmt::Expr(last, None)) if gives(last));
        match expr {
            Expr::Block(inner) => last(&inner.block),
            Expr::Match(test) => test.arms.iter().any(|arm| gives(&arm.body)),
            Expr::If(test) => last(&test.then_branch) || test.else_branch.iter().any(|(_, otherwise)| gives(otherwise)),
            _ => matches!(expr, Expr::Call(_)),
        }
    }
    matches!(stmt, Stmt::Expr(expr, None) if gives(expr))
}

/// Whether control never reaches the end of these statements.
pub fn never_end(stmts: &[Stmt]) -> bool {
    stmts.iter().any(|stmt| matches!(stmt, Stmt::Expr(expr, _) if diverges(expr)))
}

fn diverges(expr: &Expr) -> bool {
    let is_left = |label: &Option<syn::Label>, is_loop, body| {
        let mut search =
            Breaks { label: label.as_ref().map(|label| &label.name), is_innermost: is_loop, is_found: false };
        search.visit_block(body);
        search.is_found
    };
    match expr {
        Expr::Return(_) | Expr::Break(_) | Expr::Continue(_) => true,
        Expr::Block(inner) => never_end(&inner.block.stmts) && !is_left(&inner.label, false, &inner.block),
        Expr::Loop(repeated) => !is_left(&repeated.label, true, &repeated.body),
        Expr::Match(test) => test.arms.iter().all(|arm| diverges(&arm.body)),
        Expr::If(test) => {
            test.else_branch.iter().any(|(_, otherwise)| diverges(otherwise)) && never_end(&test.then_branch.stmts)
        }
        _ => false,
    }
}

/// Looks for a `break` out of one loop or block.
struct Breaks<'a> {
    label: Option<&'a Lifetime>,
    is_innermost: bool,
    is_found: bool,
}

impl Visit<'_> for Breaks<'_> {
    fn visit_expr(&mut self, expr: &Expr) {
        if let Expr::Break(leaving) = expr {
            self.is_found |= leaving.label.as_ref().map_or(self.is_innermost, |label| Some(label) == self.label);
        }
        let was_innermost = self.is_innermost;
        self.is_innermost &= !matches!(expr, Expr::Loop(_) | Expr::While(_));
        visit::visit_expr(self, expr);
        self.is_innermost = was_innermost;
    }
}
