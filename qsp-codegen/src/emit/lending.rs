//! Loops that borrow arrays of numbers for as long as they run.

use proc_macro2::{Ident, TokenStream};
use qsp_front::Var;
use qsp_front::ir::{Effects, Expr, Place, Stmt, StmtKind, Type};
use quote::quote;

use super::Emitter;
use crate::passes::summarise_effects::{Cell, Usage};
use crate::passes::weigh;

/// Each takes three of the processor's registers.
const MOST_LENT: usize = 3;

impl Emitter<'_> {
    pub(super) fn lent(&self, var: Var) -> Option<Ident> {
        self.function.lent.iter().find(|(lent, _)| *lent == var).map(|(_, ident)| ident.clone())
    }

    /// Prints a loop inside one closure for each array that it can borrow.
    pub(super) fn with_lent_arrays(
        &mut self,
        stmt: &Stmt,
        print: impl FnOnce(&mut Self) -> TokenStream,
    ) -> TokenStream {
        let outer = self.function.lent.len();
        for var in self.lendable(stmt) {
            let ident = self.fresh(self.name_of(var));
            self.function.lent.push((var, ident));
        }
        let body = print(self);
        self.function.lent.split_off(outer).into_iter().fold(body, |body, (var, ident)| {
            let var = self.var(var);
            quote!(vm.lending(#var, |vm, #ident| { #body Ok(()) })?;)
        })
    }

    /// The arrays that the loop indexes, and uses only as numbers. It must call nothing, and not jump or exit.
    fn lendable(&self, stmt: &Stmt) -> Vec<Var> {
        let stmts = std::slice::from_ref(stmt);
        if weigh::stmts(stmts) > weigh::HEAVIEST_FUNCTION {
            return Vec::new();
        }
        let mut uses = ArrayUses::default();
        stmt.walk(&mut |stmt| uses.note_stmt(stmt));
        if uses.loop_is_left || uses.indexed.is_empty() {
            return Vec::new();
        }
        if Usage::of(stmts).effects.any_of(Effects::OPAQUE | Effects::GLOBALS) {
            return Vec::new();
        }
        let is_free = |&var: &Var| self.lent(var).is_none() && self.registers_of(var).next().is_none();
        let lendable = uses.indexed.into_iter().filter(|var| !uses.needed_in_slot.contains(var)).filter(is_free);
        lendable.take(MOST_LENT - self.function.lent.len()).collect()
    }
}

#[derive(Default)]
struct ArrayUses {
    indexed: Vec<Var>,
    needed_in_slot: Vec<Var>,
    loop_is_left: bool,
}

impl ArrayUses {
    fn note_stmt(&mut self, stmt: &Stmt) {
        match &stmt.kind {
            StmtKind::Store(place, ..) => self.note_place(place),
            StmtKind::Unset(Place { var, .. }) | StmtKind::Local(var) | StmtKind::SetAside(var) => {
                self.needed_in_slot.push(*var)
            }
            StmtKind::Jump(_) | StmtKind::JumpTo(..) | StmtKind::Exit => self.loop_is_left = true,
            _ => {}
        }
        stmt.each_expr(&mut |expr| expr.walk(&mut |expr| self.note_expr(expr)));
    }

    fn note_expr(&mut self, expr: &Expr) {
        match expr {
            Expr::Read(place) => self.note_place(place),
            Expr::Size(_) => {}
            Expr::Call(_) => self.loop_is_left = true,
            _ => self.needed_in_slot.extend(expr.variable()),
        }
    }

    fn note_place(&mut self, place: &Place) {
        if place.ty != Type::Num {
            self.needed_in_slot.push(place.var);
        } else if Cell::of(place).is_none() && !self.indexed.contains(&place.var) {
            self.indexed.push(place.var);
        }
    }
}
