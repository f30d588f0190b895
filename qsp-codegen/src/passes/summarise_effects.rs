//! Which variables a piece of code can see.
//!
//! A variable can live in a Rust variable for as long as nothing looks for it in its slot. Locals are dynamic, so a
//! callee can: each location is summarised by the names that it, and all that it calls, use without declaring them.
//! Whatever is unknown (dynamic code, a computed name, a library, a dialog) is taken to see everything.
//!
//! `goto` needs no summary. It ends every scope, and nothing that was running goes on.

use std::sync::OnceLock;

use foldhash::{HashMap, HashSet};
use qsp_front::ir::{CallKind, Callee, Effects, Expr, Location, Place, Stmt, StmtKind, Type};
use qsp_front::{Loc, Var};

use super::Fixed;

/// A location that reaches more others than this is taken to see everything.
const MOST_REACHED: usize = 100;

/// What some statements do with variables, without looking into what they call.
#[derive(Default)]
pub struct Usage {
    pub variables: HashMap<Var, Use>,
    pub calls: HashSet<Loc>,
    pub effects: Effects,
    pub has_goto: bool,
}

#[derive(Clone, Default)]
pub struct Use {
    /// The cells with constant positions that are read or written, and through which prefix.
    pub cells: Vec<Cell>,
    pub is_written: bool,
    pub is_measured: bool,
    /// Whether it is used in any other way, and so must be a real array.
    pub escapes: bool,
    pub is_declared: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cell {
    pub position: i32,
    pub ty: Type,
}

impl Cell {
    pub fn of(place: &Place) -> Option<Self> {
        match place.position.as_deref() {
            None => Some(Self { position: 0, ty: place.ty }),
            Some(&Expr::Num(position @ 0..)) => Some(Self { position, ty: place.ty }),
            Some(_) => None,
        }
    }
}

impl Use {
    /// The type, if the variable is one value that is always used through one prefix.
    pub fn scalar_type(&self) -> Option<Type> {
        match self.cells[..] {
            _ if self.escapes || self.is_measured => None,
            [] => Some(Type::Num),
            [Cell { position: 0, ty }] => Some(ty),
            _ => None,
        }
    }
}

impl Usage {
    pub fn of(stmts: &[Stmt]) -> Self {
        let mut usage = Self::default();
        stmts.iter().for_each(|stmt| stmt.walk(&mut |stmt| usage.note_stmt(stmt)));
        usage
    }

    fn note_stmt(&mut self, stmt: &Stmt) {
        match &stmt.kind {
            StmtKind::Store(place, ..) | StmtKind::Unset(place) => self.note_place(place).is_written = true,
            StmtKind::Local(var) => self.variables.entry(*var).or_default().is_declared = true,
            StmtKind::SetAside(var) => {
                let used = self.variables.entry(*var).or_default();
                (used.is_declared, used.escapes) = (true, true);
            }
            // Between labels, only the running game knows whether a `local` has run.
            StmtKind::Machine(machine) => {
                for var in machine.segments.iter().flat_map(|segment| declared_by(&segment.stmts)) {
                    self.variables.entry(var).or_default().escapes = true;
                }
            }
            _ => {}
        }
        stmt.each_expr(&mut |expr| expr.walk(&mut |expr| self.note_expr(expr)));
    }

    fn note_place(&mut self, place: &Place) -> &mut Use {
        let used = self.variables.entry(place.var).or_default();
        match Cell::of(place) {
            Some(cell) if used.cells.contains(&cell) => {}
            Some(cell) if used.cells.len() < 40 => used.cells.push(cell),
            _ => used.escapes = true,
        }
        used
    }

    fn note_expr(&mut self, expr: &Expr) {
        match expr {
            Expr::Read(place) => _ = self.note_place(place),
            Expr::Size(var) => self.variables.entry(*var).or_default().is_measured = true,
            Expr::Find(var, _) | Expr::Claim(var, _) | Expr::Array(var, _) => {
                self.variables.entry(*var).or_default().escapes = true;
            }
            Expr::Call(call) => match (call.kind, &call.callee) {
                (CallKind::Goto | CallKind::GotoKeepingText, _) => self.has_goto = true,
                (_, Callee::Location(location)) => _ = self.calls.insert(*location),
                _ => self.effects = Effects::ALL,
            },
            _ => self.effects = self.effects | expr.own_effects(),
        }
    }
}

/// The variables that these statements declare in the scope that holds them, in order.
pub fn declared_by(stmts: &[Stmt]) -> Vec<Var> {
    let declared = |stmt: &Stmt| match &stmt.kind {
        StmtKind::Local(var) | StmtKind::SetAside(var) => vec![*var],
        StmtKind::With(.., stmts) => declared_by(stmts),
        _ => Vec::new(),
    };
    stmts.iter().flat_map(declared).collect()
}

/// What calling some locations can touch.
#[derive(Default)]
pub struct Reach {
    pub variables: HashSet<Var>,
    pub locations: HashSet<Loc>,
    pub effects: Effects,
}

pub struct Summaries<'a> {
    pub fixed: Fixed<'a>,
    own: HashMap<Loc, OnceLock<Own>>,
}

/// A location without what it calls.
struct Own {
    usage: Usage,
    undeclared: HashSet<Var>,
}

impl<'a> Summaries<'a> {
    pub fn new(fixed: Fixed<'a>) -> Self {
        Self { own: fixed.keys().map(|&name| (name, OnceLock::new())).collect(), fixed }
    }

    fn own(&self, name: Loc) -> Option<&Own> {
        Some(self.own.get(&name)?.get_or_init(|| summarise(self.fixed[&name])))
    }

    pub fn usage(&self, name: Loc) -> Option<&Usage> {
        self.own(name).map(|own| &own.usage)
    }

    /// What the code's callees can touch, and the effects of the code and its callees together.
    /// None if they may see everything.
    pub fn reach(&self, usage: &Usage) -> Option<Reach> {
        let mut reach = Reach { effects: usage.effects, ..Reach::default() };
        let mut pending: Vec<Loc> = usage.calls.iter().copied().collect();
        while !reach.effects.any_of(Effects::OPAQUE) && reach.locations.len() <= MOST_REACHED {
            let Some(name) = pending.pop() else { return Some(reach) };
            if reach.locations.insert(name) {
                let own = self.own(name)?;
                reach.variables.extend(&own.undeclared);
                reach.effects = reach.effects | own.usage.effects;
                pending.extend(&own.usage.calls);
            }
        }
        None
    }
}

fn summarise(location: &Location) -> Own {
    let mut usage = Usage::of(&location.body.stmts);
    location.description.walk(&mut |expr| usage.note_expr(expr));
    let mut undeclared = HashSet::default();
    location.description.walk(&mut |expr| undeclared.extend(expr.variable()));
    find_undeclared(&location.body.stmts, &mut Vec::new(), &mut undeclared);
    Own { usage, undeclared }
}

fn find_undeclared(stmts: &[Stmt], declared: &mut Vec<Var>, undeclared: &mut HashSet<Var>) {
    for stmt in stmts {
        let mut note = |var: Option<Var>| undeclared.extend(var.filter(|var| !declared.contains(var)));
        stmt.each_expr(&mut |expr| expr.walk(&mut |expr| note(expr.variable())));
        match &stmt.kind {
            StmtKind::Store(place, ..) | StmtKind::Unset(place) => note(Some(place.var)),
            StmtKind::SetAside(var) => note(Some(*var)),
            StmtKind::Local(var) => declared.push(*var),
            StmtKind::With(.., stmts) => find_undeclared(stmts, declared, undeclared),
            _ => stmt.each_nested(&mut |nested| {
                let outer = declared.len();
                find_undeclared(nested, declared, undeclared);
                declared.truncate(outer);
            }),
        }
    }
}
