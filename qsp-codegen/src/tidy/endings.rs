//! How a function ends: with no value that is never reached, and no `return` where a value will do.

use quote::ToTokens;
use syn::visit::{self, Visit};
use syn::visit_mut::{self, VisitMut};
use syn::{Block, Expr, ExprClosure, ItemFn, Lifetime, Stmt};

use super::labels::drop_last;
use super::{ident_of, is_remark, take};

pub struct Trim;

impl VisitMut for Trim {
    fn visit_item_fn_mut(&mut self, function: &mut ItemFn) {
        visit_mut::visit_item_fn_mut(self, function);
        trim(&mut function.block);
    }

    fn visit_expr_closure_mut(&mut self, closure: &mut ExprClosure) {
        visit_mut::visit_expr_closure_mut(self, closure);
        if let Expr::Block(body) = &mut *closure.body {
            trim(&mut body.block);
        }
    }
}

fn trim(body: &mut Block) {
    let Some(Stmt::Expr(mut value, None)) = body.stmts.pop_if(|last| matches!(last, Stmt::Expr(Expr::Call(_), None)))
    else {
        return;
    };
    let written = value.to_token_stream().to_string();
    let is_same = |other: &Expr| other.to_token_stream().to_string() == written;
    drop_last(body, &|last| matches!(last, Expr::Return(it) if it.expr.as_deref().is_some_and(is_same)));
    super::blocks::Flatten.visit_block_mut(body);
    if body.stmts.iter().rfind(|stmt| !is_remark(stmt)).is_some_and(|last| never_end(std::slice::from_ref(last))) {
        return each_tail(body, &mut |stmts, last| {
            if let Stmt::Expr(Expr::Return(leaving), _) = &mut stmts[last]
                && let Some(value) = leaving.expr.take()
            {
                stmts.remove(last);
                stmts.push(Stmt::Expr(*value, None));
            }
        });
    }
    if let (Some(Stmt::Expr(Expr::Try(last), _)), "Ok (())") = (body.stmts.last_mut(), written.as_str())
        && gives_nothing(&last.expr)
    {
        value = take(&mut last.expr);
        body.stmts.pop();
    } else if let Expr::Call(ok) = &mut value
        && let Some(Expr::Try(inner)) = ok.args.first_mut()
    {
        value = take(&mut inner.expr);
    }
    body.stmts.push(Stmt::Expr(value, None));
}

/// Of the calls that stand alone, only those of a location's plain function have a value.
fn gives_nothing(call: &Expr) -> bool {
    match call {
        Expr::MethodCall(call) => ident_of(&call.receiver).is_some() || gives_nothing(&call.receiver),
        Expr::Call(call) => ident_of(&call.func).is_none_or(|function| !function.to_string().starts_with("call")),
        _ => false,
    }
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
