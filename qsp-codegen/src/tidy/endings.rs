//! How a function ends: with no value that is never reached, and no `return` where a value will do.

use quote::ToTokens;
use syn::visit_mut::{self, VisitMut};
use syn::{Block, Expr, ExprClosure, ItemFn, Stmt};

use super::flow::{drop_last, each_tail, never_end};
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
