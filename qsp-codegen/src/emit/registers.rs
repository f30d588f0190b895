//! Keeping a game's variables in Rust variables, where nothing else can see them.

use proc_macro2::{Ident, TokenStream};
use qsp_front::Var;
use qsp_front::ir::{Block, Effects, Expr, Place, Stmt, StmtKind, Type};
use qsp_front::language::dialect::rules::SeenBy;
use quote::quote;

use super::code::{empty_value, rust_type};
use super::control::Frame;
use super::stranding::Held;
use super::{Emitter, Pace};
use crate::passes::find_hot_code::has_loop;
use crate::passes::summarise_effects::{Cell, Usage, declared_by};
use crate::passes::weigh;

/// More would not stay in the processor's registers anyway.
const MOST_COPIES: usize = 12;

pub struct Binding {
    pub var: Var,
    pub register: Register,
    /// False until its `local` has been passed.
    pub is_active: bool,
}

#[derive(Clone)]
pub enum Register {
    /// The variable exists nowhere else.
    Local(Ident),
    /// A copy of a number that a loop uses. Writes go to the slot as well, so that leaving the loop needs no code.
    Copy(Ident),
    /// The `result` of a specialised function, of any type.
    Result(Ident),
    /// One cell of a specialised function's `args`, as one prefix sees it.
    Argument(Cell, Ident),
    ArgumentCount(Ident),
}

impl Emitter<'_> {
    pub(super) fn register(&self, place: &Place) -> Option<Register> {
        self.registers_of(place.var).find(|register| match register {
            Register::Argument(cell, _) => Some(*cell) == Cell::of(place),
            Register::ArgumentCount(_) => false,
            _ => true,
        })
    }

    /// Innermost first.
    pub(super) fn registers_of(&self, var: Var) -> impl Iterator<Item = Register> {
        let bindings =
            self.function.registers.iter().rev().filter(move |binding| binding.var == var && binding.is_active);
        bindings.map(|binding| binding.register.clone())
    }

    /// The type of a Rust variable that stands for one of the game's.
    pub(super) fn stored_type(&self, ty: Type) -> TokenStream {
        if ty == Type::Num && self.is_readable() { quote!(Int) } else { rust_type(ty) }
    }

    pub(super) fn stored_empty(&self, ty: Type) -> TokenStream {
        if ty == Type::Num && self.is_readable() { quote!(Int(0)) } else { empty_value(ty) }
    }

    pub(super) fn stored(&mut self, value: &Expr) -> TokenStream {
        let value = self.expression(value);
        if self.is_readable() { value.int() } else { value }.owned()
    }

    /// A block, in a scope of its own if it needs one.
    pub(super) fn block(&mut self, block: &Block) -> TokenStream {
        self.with_locals(block, |this, needs_scope| {
            if !needs_scope {
                return this.statements(&block.stmts);
            }
            let scope = this.fresh("scope");
            let body = this.in_frame(Frame::Scope(scope.clone()), |this| this.statements(&block.stmts));
            let close = this.if_reached(quote!(vm.close_scope(#scope);));
            quote!(let #scope = vm.open_scope(); #body #close)
        })
    }

    pub(super) fn block_in_open_scope(&mut self, block: &Block) -> TokenStream {
        self.with_locals(block, |this, _| this.statements(&block.stmts))
    }

    /// Declares the block's locals that can be Rust variables. `print` is told whether any others are left.
    fn with_locals(&mut self, block: &Block, print: impl FnOnce(&mut Self, bool) -> TokenStream) -> TokenStream {
        let (outer, outer_names) = (self.function.registers.len(), self.function.live.len());
        let (mut declarations, mut needs_scope, mut held) = (TokenStream::new(), false, Vec::new());
        if block.declares_locals {
            let promoted = self.promotable(block);
            let mut declared = declared_by(&block.stmts);
            if let Some(Stmt { kind: StmtKind::Machine(machine), .. }) = block.stmts.last() {
                declared.extend(machine.segments.iter().flat_map(|segment| declared_by(&segment.stmts)));
            }
            needs_scope = declared.iter().any(|var| !promoted.iter().any(|(promoted, _)| promoted == var));
            for (var, ty) in promoted {
                let ident = self.fresh(self.name_of(var));
                let (rust_type, empty) = (self.stored_type(ty), self.stored_empty(ty));
                declarations.extend(quote!(let mut #ident: #rust_type = #empty;));
                held.push(Held { var, ident: ident.clone(), ty, life: quote!(Life::UNDECLARED) });
                self.function.registers.push(Binding { var, register: Register::Local(ident), is_active: false });
                self.stats.registers += 1;
            }
        }
        let outer_start = std::mem::replace(&mut self.function.scope_registers, outer);
        let body = self.stranding(&held, |this| print(this, needs_scope));
        self.function.scope_registers = outer_start;
        self.function.registers.truncate(outer);
        self.function.live.truncate(outer_names);
        let last_remarks = self.remarks_before(block.end);
        quote!(#declarations #body #last_remarks)
    }

    /// The locals that are one value of one type, and that nothing called during their lives can see.
    fn promotable(&self, block: &Block) -> Vec<(Var, Type)> {
        // Handing them over at an error takes more code than readers should meet where it gains nothing.
        let is_cold = || self.function.pace == Pace::Cold && !has_loop(block);
        let is_clutter = self.is_readable() && self.rules().errors_strand_locals && is_cold();
        // A Rust variable is only hidden by another.
        let hides_one = || declared_by(&block.stmts).iter().any(|&var| self.registers_of(var).next().is_some());
        if (is_clutter && !hides_one()) || weigh::stmts(&block.stmts) > weigh::HEAVIEST_FUNCTION {
            return Vec::new();
        }
        let (mut promoted, mut seen) = (Vec::new(), vec![Var::ARGS, Var::RESULT]);
        for (index, stmt) in block.stmts.iter().enumerate() {
            for var in declared_by(std::slice::from_ref(stmt)) {
                if seen.contains(&var) {
                    continue;
                }
                seen.push(var);
                let usage = Usage::of(&block.stmts[index..]);
                let is_hidden = self.is_hidden(var, &usage);
                promoted.extend(usage.variables[&var].scalar_type().filter(|_| is_hidden).map(|ty| (var, ty)));
            }
        }
        promoted
    }

    /// Whether a local is seen by nothing that this code runs.
    fn is_hidden(&self, var: Var, usage: &Usage) -> bool {
        let Some(reach) = self.game.analysis.summaries.reach(usage) else { return false };
        let runs_handlers = reach.effects.any_of(Effects::GLOBALS);
        !reach.variables.contains(&var)
            && match self.rules().locals_seen_by {
                SeenBy::Callees => true,
                SeenBy::CalleesAndHandlers => !runs_handlers,
                SeenBy::Descriptions => !runs_handlers && !usage.has_goto,
            }
    }

    pub(super) fn local(&mut self, var: Var) -> TokenStream {
        let own = &mut self.function.registers[self.function.scope_registers..];
        if let Some(binding) =
            own.iter_mut().find(|binding| binding.var == var && matches!(binding.register, Register::Local(_)))
        {
            let (was_active, register) = (std::mem::replace(&mut binding.is_active, true), binding.register.clone());
            return if was_active { TokenStream::new() } else { self.note_life(&register, quote!(= vm.new_life())) };
        }
        if self.is_readable() {
            let variable = self.whole_variable(var);
            return quote!(vm.local(#variable););
        }
        let var = self.var(var);
        quote!(vm.declare(#var);)
    }

    /// Prints a loop or a machine as hot code, with copies of the numbers that only it can change meanwhile.
    pub(super) fn repeated(&mut self, stmt: &Stmt, print: impl FnOnce(&mut Self) -> TokenStream) -> TokenStream {
        let stmts = std::slice::from_ref(stmt);
        let weight = weigh::stmts(stmts);
        if weight > weigh::HEAVIEST_FUNCTION {
            return print(self);
        }
        let outer = (self.function.registers.len(), std::mem::replace(&mut self.function.pace, Pace::Tight));
        let mut copies = TokenStream::new();
        // Copies keep a loop in one function, which is worth only so much where code is cut finer.
        let is_kept_whole = weight / 2 <= self.heaviest();
        for var in if is_kept_whole { self.copyable(&Usage::of(stmts)) } else { Vec::new() } {
            let (ident, value) =
                (self.fresh(self.name_of(var)), self.stored(&Expr::Read(Place { var, ty: Type::Num, position: None })));
            copies.extend(quote!(let mut #ident = #value;));
            self.function.registers.push(Binding { var, register: Register::Copy(ident), is_active: true });
            self.stats.registers += 1;
        }
        let body = print(self);
        self.function.registers.truncate(outer.0);
        self.function.pace = outer.1;
        quote!(#copies #body)
    }

    fn copyable(&self, usage: &Usage) -> Vec<Var> {
        let reach = self.game.analysis.summaries.reach(usage).filter(|reach| !reach.effects.any_of(Effects::GLOBALS));
        let Some(reach) = reach else { return Vec::new() };
        let candidates = usage.variables.iter().filter(|&(var, used)| {
            used.scalar_type() == Some(Type::Num) && !used.is_declared && !reach.variables.contains(var)
        });
        let mut vars: Vec<Var> =
            candidates.map(|(&var, _)| var).filter(|&var| self.registers_of(var).next().is_none()).collect();
        vars.sort_unstable_by_key(|&var| self.name_of(var));
        vars.truncate(MOST_COPIES);
        vars
    }
}
