//! Declares each variable where it is first needed, with `mut` only if it changes and a `_` if nothing reads it.

use quote::format_ident;
use syn::visit_mut::{self, VisitMut};
use syn::{Block, Expr, ExprClosure, FnArg, Ident, ItemFn, Local, Pat, PatIdent, Stmt};

use super::{ident_of, is_assignment, take};

pub struct Declare;

impl VisitMut for Declare {
    fn visit_item_fn_mut(&mut self, function: &mut ItemFn) {
        visit_mut::visit_item_fn_mut(self, function);
        for parameter in &mut function.sig.inputs {
            if let FnArg::Typed(parameter) = parameter {
                fit(&mut parameter.pat, &mut function.block.stmts);
            }
        }
    }

    fn visit_expr_closure_mut(&mut self, closure: &mut ExprClosure) {
        visit_mut::visit_expr_closure_mut(self, closure);
        if let Expr::Block(body) = &mut *closure.body {
            closure.inputs.iter_mut().for_each(|parameter| fit(parameter, &mut body.block.stmts));
        }
    }

    fn visit_block_mut(&mut self, block: &mut Block) {
        visit_mut::visit_block_mut(self, block);
        (0..block.stmts.len()).rev().for_each(|index| sink(&mut block.stmts, index));
        (0..block.stmts.len()).rev().for_each(|index| merge(&mut block.stmts, index));
        for index in 0..block.stmts.len() {
            if let [Stmt::Local(local), rest @ ..] = &mut block.stmts[index..] {
                fit(&mut local.pat, rest);
            }
        }
    }
}

fn binding(pattern: &mut Pat) -> Option<&mut PatIdent> {
    match pattern {
        Pat::Ident(binding) => Some(binding),
        Pat::Type(typed) => binding(&mut typed.pat),
        _ => None,
    }
}

/// Only a variable of the game is declared with a type, and its first value is the empty one.
fn sink(stmts: &mut Vec<Stmt>, index: usize) {
    let Stmt::Local(Local { pat: pattern @ Pat::Type(_), .. }) = &mut stmts[index] else { return };
    let Some(bare) = binding(pattern).cloned() else { return };
    let name = bare.ident.clone();
    *pattern = Pat::Ident(bare);
    let is_mentioned = |stmt: &mut Stmt| Uses::of(&name, std::slice::from_mut(stmt)).is_mentioned();
    let is_used = Uses::of(&name, &mut stmts[index + 1..]).is_mentioned();
    let Some(distance) = stmts[index + 1..].iter_mut().position(is_mentioned).filter(|_| is_used) else {
        return drop(stmts.remove(index));
    };
    let first_use = index + 1 + distance;
    stmts[index..first_use].rotate_left(1);
    let is_read = Uses::of(&name, &mut stmts[first_use..=first_use]).is_read;
    if let [Stmt::Local(Local { init: Some(init), .. }), Stmt::Expr(Expr::Assign(assign), _), ..] =
        &mut stmts[first_use - 1..]
        && ident_of(&assign.left) == Some(&name)
        && !is_read
    {
        *init.expr = take(&mut assign.right);
        stmts.remove(first_use);
    }
}

/// A temporary that only gives the next variable its value is that variable.
fn merge(stmts: &mut Vec<Stmt>, index: usize) {
    if let [Stmt::Local(first), Stmt::Local(second), rest @ ..] = &mut stmts[index..]
        && let (Pat::Ident(temporary), Some(copied)) = (&first.pat, &second.init)
        && ident_of(&copied.expr) == Some(&temporary.ident)
        && !Uses::of(&temporary.ident, rest).is_mentioned()
    {
        second.init = first.init.take();
        stmts.remove(index);
    }
}

fn fit(pattern: &mut Pat, scope: &mut [Stmt]) {
    let Some(binding) = binding(pattern) else { return };
    let mut uses = Uses::of(&binding.ident, scope);
    binding.mutability.take_if(|_| !uses.is_changed);
    if !uses.is_read {
        binding.ident = format_ident!("_{}", binding.ident);
        uses.new_name = Some(binding.ident.clone());
        uses.visit_stmts(scope);
    }
}

struct Uses {
    name: Ident,
    is_read: bool,
    is_changed: bool,
    new_name: Option<Ident>,
}

impl Uses {
    fn of(name: &Ident, scope: &mut [Stmt]) -> Self {
        let mut uses = Self { name: name.clone(), is_read: false, is_changed: false, new_name: None };
        uses.visit_stmts(scope);
        uses
    }

    fn is_mentioned(&self) -> bool {
        self.is_read || self.is_changed
    }

    /// As far as another variable of the name.
    fn visit_stmts(&mut self, stmts: &mut [Stmt]) {
        for stmt in stmts {
            self.visit_stmt_mut(stmt);
            if let Stmt::Local(local) = stmt
                && binding(&mut local.pat).is_some_and(|binding| binding.ident == self.name)
            {
                return;
            }
        }
    }

    fn is_own(&self, expr: &Expr) -> bool {
        match expr {
            Expr::Field(field) => self.is_own(&field.base),
            _ => ident_of(expr) == Some(&self.name),
        }
    }
}

impl VisitMut for Uses {
    fn visit_block_mut(&mut self, block: &mut Block) {
        self.visit_stmts(&mut block.stmts);
    }

    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        self.is_changed |= match &*expr {
            Expr::Assign(assign) => self.is_own(&assign.left),
            Expr::Binary(binary) => is_assignment(binary.op) && self.is_own(&binary.left),
            Expr::Reference(reference) => reference.mutability.is_some() && self.is_own(&reference.expr),
            Expr::MethodCall(call) => call.method == "text_mut" && self.is_own(&call.receiver),
            _ => false,
        };
        match expr {
            Expr::Assign(assign) if self.new_name.is_none() => self.visit_expr_mut(&mut assign.right),
            Expr::Path(path) if path.path.is_ident(&self.name) => {
                self.is_read = true;
                self.new_name.iter().for_each(|name| path.path = name.clone().into());
            }
            _ => visit_mut::visit_expr_mut(self, expr),
        }
    }
}
