//! Takes away the braces that generated code has around its temporaries.
//!
//! That is safe because no variable has the name of another that is still to be used.

use syn::visit_mut::{self, VisitMut};
use syn::{Block, Expr, ExprBlock, ExprIf, Item, Stmt, parse_quote};

use super::expressions::{endless, not};
use super::{IF_REACHED, flow, ident_of, is_assignment, is_remark, take};

pub struct Flatten;

impl VisitMut for Flatten {
    fn visit_block_mut(&mut self, block: &mut Block) {
        visit_mut::visit_block_mut(self, block);
        let mut flat = Vec::with_capacity(block.stmts.len());
        block.stmts.drain(..).for_each(|stmt| push(stmt, &mut flat));
        block.stmts = flat;
    }

    fn visit_expr_if_mut(&mut self, expr: &mut ExprIf) {
        visit_mut::visit_expr_if_mut(self, expr);
        let Some((_, otherwise)) = &mut expr.else_branch else { return };
        let mut stmts = if let Expr::If(_) = **otherwise { hoisted(otherwise) } else { Vec::new() };
        match &mut **otherwise {
            Expr::If(_) if !stmts.is_empty() => {
                stmts.push(Stmt::Expr(take(otherwise), None));
                **otherwise = braced(stmts);
            }
            Expr::Block(inner) => match &mut inner.block.stmts[..] {
                [] => expr.else_branch = None,
                [Stmt::Expr(only @ Expr::If(_), _)] => **otherwise = take(only),
                _ => {}
            },
            _ => {}
        }
    }
}

fn braced(stmts: Vec<Stmt>) -> Expr {
    Expr::Block(ExprBlock { attrs: Vec::new(), label: None, block: Block { brace_token: Default::default(), stmts } })
}

fn push(mut stmt: Stmt, out: &mut Vec<Stmt>) {
    match &mut stmt {
        Stmt::Expr(Expr::Block(ExprBlock { label: Some(label), block, .. }), _) if label.name.ident == IF_REACHED => {
            if !flow::never_end(out) {
                out.append(&mut block.stmts);
            }
            return;
        }
        Stmt::Expr(Expr::Block(ExprBlock { label: None, block, .. }), semicolon)
            if !block.stmts.iter().any(has_name) =>
        {
            if let (Some(Stmt::Expr(_, last @ None)), Some(_)) = (block.stmts.last_mut(), &semicolon) {
                *last = *semicolon;
            }
            return out.append(&mut block.stmts);
        }
        Stmt::Expr(Expr::Assign(assign), _)
            if ident_of(&assign.left).is_some_and(|it| Some(it) == ident_of(&assign.right)) =>
        {
            return;
        }
        Stmt::Expr(Expr::While(repeated), _) => {
            let mut turn = hoisted(&mut repeated.cond);
            if !turn.is_empty() {
                let mut test: ExprIf = parse_quote!(if done {
                    break;
                });
                *test.cond = not(take(&mut repeated.cond));
                turn.push(Stmt::Expr(Expr::If(test), None));
                turn.append(&mut repeated.body.stmts);
                stmt = Stmt::Expr(endless(turn), None);
            }
        }
        // A test that leads to nothing is still made, since it may fail.
        Stmt::Expr(Expr::If(test @ ExprIf { else_branch: None, .. }), _) if test.then_branch.stmts.is_empty() => {
            let mut ignored: syn::Local =
                if let Stmt::Local(local) = parse_quote!(let _ = 0;) { local } else { return };
            ignored.init.iter_mut().for_each(|init| *init.expr = take(&mut test.cond));
            return push(Stmt::Local(ignored), out);
        }
        Stmt::Expr(expr, _) => out.extend(hoisted(expr)),
        Stmt::Local(local) => local.init.iter_mut().for_each(|init| out.extend(hoisted(&mut init.expr))),
        _ => {}
    }
    out.push(stmt);
}

/// An item's name is not kept apart from others.
fn has_name(stmt: &Stmt) -> bool {
    matches!(stmt, Stmt::Item(Item::Static(_) | Item::Enum(_)))
}

/// Takes the statements out of the blocks that an expression evaluates before anything else.
fn hoisted(expr: &mut Expr) -> Vec<Stmt> {
    let is_fixed = |expr: &&mut Expr| matches!(expr, Expr::Path(_) | Expr::Lit(_));
    let first = match expr {
        Expr::Block(ExprBlock { label: None, block, .. })
            if !block.stmts.iter().any(|it| has_name(it) || is_remark(it)) =>
        {
            let Some(Stmt::Expr(value, None)) = block.stmts.pop_if(|last| matches!(last, Stmt::Expr(_, None))) else {
                return Vec::new();
            };
            let mut stmts = std::mem::take(&mut block.stmts);
            *expr = value;
            stmts.extend(hoisted(expr));
            return stmts;
        }
        Expr::Binary(binary) if is_assignment(binary.op) || matches!(*binary.left, Expr::Lit(_)) => {
            Some(&mut *binary.right)
        }
        Expr::Binary(binary) => Some(&mut *binary.left),
        Expr::Assign(assign) => Some(&mut *assign.right),
        Expr::Try(inner) => Some(&mut *inner.expr),
        Expr::Unary(inner) => Some(&mut *inner.expr),
        Expr::Reference(inner) => Some(&mut *inner.expr),
        Expr::If(test) => Some(&mut *test.cond),
        Expr::Match(test) => Some(&mut *test.expr),
        Expr::Call(call) => call.args.iter_mut().find(|arg| !is_fixed(arg)),
        Expr::MethodCall(call) => [&mut *call.receiver].into_iter().chain(&mut call.args).find(|arg| !is_fixed(arg)),
        _ => None,
    };
    first.map(hoisted).unwrap_or_default()
}
