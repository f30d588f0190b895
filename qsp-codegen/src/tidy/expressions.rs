//! Shorter ways to write an expression.

use std::mem::discriminant;

use quote::ToTokens;
use syn::visit_mut::{self, VisitMut};
use syn::{BinOp, Expr, ExprBinary, ExprLit, ExprParen, ExprUnary, Lit, Stmt, UnOp, parse_quote};

use super::{ident_of, is_assignment, take};

pub struct Simplify;

impl VisitMut for Simplify {
    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        visit_mut::visit_expr_mut(self, expr);
        if let Some(simpler) = simpler(expr) {
            *expr = simpler;
        }
    }
}

/// Few readers know how tightly `&` and `|` bind.
pub struct Bracket;

impl VisitMut for Bracket {
    fn visit_expr_binary_mut(&mut self, binary: &mut ExprBinary) {
        visit_mut::visit_expr_binary_mut(self, binary);
        let is_bitwise = |op| matches!(op, BinOp::BitAnd(_) | BinOp::BitOr(_));
        for operand in [&mut *binary.left, &mut *binary.right] {
            if let Expr::Binary(ExprBinary { op, .. }) = *operand
                && (is_bitwise(op) || is_bitwise(binary.op))
                && discriminant(&op) != discriminant(&binary.op)
                && !is_assignment(binary.op)
            {
                *operand = Expr::Paren(ExprParen {
                    attrs: Vec::new(),
                    paren_token: Default::default(),
                    expr: Box::new(take(operand)),
                });
            }
        }
    }
}

fn simpler(expr: &mut Expr) -> Option<Expr> {
    match expr {
        // The printer puts back those that are needed.
        Expr::Paren(inner) => Some(take(&mut inner.expr)),
        Expr::Unary(ExprUnary { op: UnOp::Not(_), expr, .. }) => opposite(expr),
        Expr::Unary(ExprUnary { op: UnOp::Neg(_), expr, .. }) => match &mut **expr {
            Expr::Unary(ExprUnary { op: UnOp::Neg(_), expr, .. }) => Some(take(expr)),
            _ => None,
        },
        Expr::While(repeated) if matches!(&*repeated.cond, Expr::Lit(ExprLit { lit: Lit::Bool(always), .. }) if always.value) => {
            Some(endless(std::mem::take(&mut repeated.body.stmts)))
        }
        Expr::Binary(binary) if matches!(binary.op, BinOp::Eq(_) | BinOp::Ne(_)) => equality(binary),
        Expr::Call(call) => {
            let Expr::Path(function) = &*call.func else { return None };
            let method = &function.path.segments.last().filter(|_| function.path.segments.len() == 2)?.ident;
            let receiver = call.args.first_mut().filter(|_| method == "clone" || method == "as_str")?;
            Some(method_call(referent(take(receiver)), method))
        }
        Expr::Assign(assign) => {
            let target = ident_of(&assign.left)?;
            let Expr::Binary(value) = &mut *assign.right else { return None };
            ident_of(&value.left).filter(|&left| left == target)?;
            value.op = syn::parse_str(&format!("{}=", value.op.to_token_stream())).ok()?;
            Some(take(&mut assign.right))
        }
        _ => None,
    }
}

fn method_call(receiver: Expr, method: &syn::Ident) -> Expr {
    let mut call: syn::ExprMethodCall = parse_quote!(receiver.#method());
    *call.receiver = receiver;
    Expr::MethodCall(call)
}

fn referent(expr: Expr) -> Expr {
    if let Expr::Reference(reference) = expr { *reference.expr } else { expr }
}

fn equality(ExprBinary { left, op, right, .. }: &mut ExprBinary) -> Option<Expr> {
    let literal = if let Expr::Lit(ExprLit { lit: Lit::Str(text), .. }) = &**right { Some(text.value()) } else { None };
    if literal.is_some() || matches!((&**left, &**right), (Expr::Reference(_), Expr::Reference(_))) {
        (**left, **right) = (referent(take(left)), referent(take(right)));
    }
    let is_empty = literal.filter(String::is_empty).map(|_| method_call(take(left), &parse_quote!(is_empty)))?;
    Some(if matches!(op, BinOp::Eq(_)) { is_empty } else { not(is_empty) })
}

/// None if only a `!` will do.
fn opposite(condition: &mut Expr) -> Option<Expr> {
    match condition {
        Expr::Unary(not) if matches!(not.op, UnOp::Not(_)) => return Some(take(&mut not.expr)),
        Expr::Binary(ExprBinary { op, .. }) => {
            *op = match op {
                BinOp::Eq(_) => parse_quote!(!=),
                BinOp::Ne(_) => parse_quote!(==),
                BinOp::Lt(_) => parse_quote!(>=),
                BinOp::Le(_) => parse_quote!(>),
                BinOp::Gt(_) => parse_quote!(<=),
                BinOp::Ge(_) => parse_quote!(<),
                _ => return None,
            };
        }
        _ => return None,
    }
    Some(take(condition))
}

pub fn not(mut condition: Expr) -> Expr {
    opposite(&mut condition)
        .unwrap_or_else(|| Expr::Unary(ExprUnary { attrs: Vec::new(), op: parse_quote!(!), expr: Box::new(condition) }))
}

pub fn endless(turn: Vec<Stmt>) -> Expr {
    let mut endless: syn::ExprLoop = parse_quote!(loop {});
    endless.body.stmts = turn;
    Expr::Loop(endless)
}
