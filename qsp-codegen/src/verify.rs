//! Checks that a function keeps the rules on which its Rust variables depend, whatever the passes meant to do.
//!
//! - A local is used only in its scope, and within a piece only if the piece is given it.
//! - No slot is used while its value is held elsewhere, and nothing runs that could tell.
//! - Each write that a slot or a live range must learn of is passed on before anything can see that it was not.
//! - An exit goes to a machine that encloses it, closes the scopes that it leaves, and abandons no loan.
//! - Each location whose code it relies on is recorded.
//! - A library is relied on only after a test that it is included, and before anything that could free it.
//! - A key is shared only while nothing that it is made of has changed.
//! - A table has nothing but rows.

use std::fmt;

use qsp_front::ir::{Effects, Type};

use crate::analysis::Game;
use crate::ir::{
    Block, Call, CallKind, Callee, Exit, Expr, Function, Guarded, Helper, Index, Libraries, Local, Op, Region, Role,
    Stmt, StmtKind, Usage,
};

/// The rule that is broken, and the line on which it is.
#[derive(Debug)]
pub struct Violation {
    rule: &'static str,
    line: Option<u32>,
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.rule)?;
        self.line.iter().try_for_each(|line| write!(f, ", on line {line}"))
    }
}

type Verdict = Result<(), Violation>;

pub fn function(function: &Function, game: &Game<'_>) -> Verdict {
    let enclosing = function.parameters.iter().copied().map(Enclosing::Local).collect();
    let mut verifier = Verifier {
        function,
        game,
        enclosing,
        undeclared: Vec::new(),
        owed: Vec::new(),
        keys: Vec::new(),
        is_result_ahead: false,
        included: function.included,
        line: None,
    };
    verifier.block(&function.body)?;
    verifier.ensure(function.result.is_none() || function.body.diverges(), "a function ends without its result")
}

enum Enclosing<'a> {
    Local(Local),
    Machine(u32),
    Region(&'a Region),
}

struct Verifier<'a> {
    function: &'a Function,
    game: &'a Game<'a>,
    /// Innermost last.
    enclosing: Vec<Enclosing<'a>>,
    /// Those under a guard whose `local` has not been passed, and which so stand for nothing yet.
    undeclared: Vec<Guarded>,
    /// The locals to spill and the live ranges to mark, before anything else is done.
    owed: Vec<Local>,
    /// The shared keys that are still good, each with its value.
    keys: Vec<(Local, &'a Expr)>,
    /// Whether `result` may have been written since it was spilled. The return passes it on too.
    is_result_ahead: bool,
    included: Libraries,
    line: Option<u32>,
}

impl<'a> Verifier<'a> {
    fn ensure(&self, holds: bool, rule: &'static str) -> Verdict {
        if holds { Ok(()) } else { Err(Violation { rule, line: self.line }) }
    }

    /// The locals that stand for variables here, innermost first.
    fn held(&self) -> impl Iterator<Item = Local> {
        self.enclosing.iter().rev().filter_map(|enclosing| match enclosing {
            Enclosing::Local(local) if !self.undeclared.iter().any(|it| it.value == *local) => {
                local.variable().and(Some(*local))
            }
            _ => None,
        })
    }

    fn block(&mut self, block: &'a Block) -> Verdict {
        let outer = self.enclosing.len();
        block.stmts.iter().try_for_each(|stmt| self.stmt(stmt))?;
        self.enclosing.truncate(outer);
        self.keys
            .retain(|(key, _)| self.enclosing.iter().any(|it| matches!(it, Enclosing::Local(local) if local == key)));
        let is_piece = matches!(self.enclosing.last(), Some(Enclosing::Region(Region::Piece(_))));
        self.ensure(self.owed.is_empty() || is_piece, "a block ends before a write is passed on")
    }

    fn stmt(&mut self, stmt: &'a Stmt) -> Verdict {
        self.line = stmt.line;
        let pays = matches!(
            stmt.kind,
            StmtKind::Do(Expr { op: Op::Spill(_) | Op::MarkAssigned(_), .. }) | StmtKind::Region(Region::Piece(_), _)
        );
        self.ensure(self.owed.is_empty() || pays, "a write is not passed on")?;
        if !self.keys.is_empty() && stmt.repeats() {
            stmt.walk_exprs(&mut |expr| self.keys.retain(|(_, key)| !self.game.may_change(expr, key)));
        }
        stmt.own_locals().into_iter().try_for_each(|local| self.in_sight(local))?;
        stmt.exprs().try_for_each(|expr| self.expr(expr))?;
        let is_lent = |var| self.held().any(|local| local.role == Role::Lent(var));
        self.ensure(!stmt.guarded().iter().any(|guarded| is_lent(guarded.var)), "a guard fills a slot that is lent")?;
        self.undeclared.extend(stmt.guarded());
        let outer = self.enclosing.len();
        self.enclosing.extend(stmt.declared().map(Enclosing::Local));
        match &stmt.kind {
            StmtKind::Let(Local { role: Role::Result, .. }, first) => {
                self.is_result_ahead = !is_unassigned(first);
                return Ok(());
            }
            StmtKind::Let(key @ Local { role: Role::Key, .. }, value) => {
                self.keys.push((*key, value));
                return Ok(());
            }
            StmtKind::Do(_) | StmtKind::Let(..) => return Ok(()),
            StmtKind::Leave(exit, scopes) => return self.leave(*exit, scopes),
            StmtKind::Machine(machine) => self.enclosing.push(Enclosing::Machine(machine.id)),
            StmtKind::Region(region, _) => self.enclosing.push(Enclosing::Region(region)),
            StmtKind::Table(rows) => {
                self.ensure(rows.stmts.iter().all(|row| row.as_row().is_some()), "a table holds code")?;
            }
            _ => {}
        }
        let (before, mut after) = (self.is_result_ahead, false);
        let (included, mut conditions) = (self.included, stmt.exprs());
        for block in stmt.blocks() {
            self.is_result_ahead = before;
            if let Some(&Expr { op: Op::AreIncluded(found), .. }) = conditions.next() {
                self.included = included | found;
            }
            self.block(block)?;
            self.included = included;
            after |= self.is_result_ahead;
        }
        self.ensure(!(stmt.is_loop() && after), "a loop goes on before `result` is spilled")?;
        self.is_result_ahead = after || (before && stmt.repeats());
        self.enclosing.truncate(outer);
        Ok(())
    }

    fn in_sight(&self, local: Local) -> Verdict {
        let found = self.enclosing.iter().rev().find_map(|enclosing| match enclosing {
            Enclosing::Local(declared) if *declared == local => Some(true),
            Enclosing::Region(Region::Piece(given)) => Some(given.contains(&local)),
            _ => None,
        });
        self.ensure(found == Some(true), "a Rust variable is used outside its scope or its function")
    }

    fn leave(&mut self, exit: Exit, scopes: &[Local]) -> Verdict {
        let is_target =
            |it: &Enclosing<'_>| matches!((it, exit), (Enclosing::Machine(id), Exit::Jump(to)) if *id == to.machine);
        let target = self.enclosing.iter().rposition(is_target);
        self.ensure(target.is_some() || exit == Exit::Return, "a jump is outside its machine")?;
        let left = &self.enclosing[target.unwrap_or(0)..];
        let open = left.iter().rev().filter_map(|it| match it {
            Enclosing::Local(scope @ Local { role: Role::Scope | Role::Sight | Role::Caller(_), .. }) => Some(scope),
            _ => None,
        });
        self.ensure(open.eq(scopes), "an exit does not close the scopes that it leaves")?;
        self.ensure(!left.iter().any(|it| matches!(it, Enclosing::Region(Region::Loan(_)))), "an exit leaves a loan")?;
        if let (Some(result), Exit::Return) = (self.function.result, exit) {
            let mut outermost = left.iter().take_while(|it| !matches!(it, Enclosing::Region(_)));
            self.ensure(
                outermost.any(|it| matches!(it, Enclosing::Local(local) if *local == result)),
                "no result is in scope",
            )?;
        }
        let is_ahead = std::mem::take(&mut self.is_result_ahead);
        self.ensure(!is_ahead || exit == Exit::Return, "a jump comes before `result` is spilled")
    }

    fn expr(&mut self, expr: &Expr) -> Verdict {
        if let (&Op::Let(local), [value, body]) = (&expr.op, &expr.operands[..]) {
            self.expr(value)?;
            self.enclosing.push(Enclosing::Local(local));
            self.expr(body)?;
            self.enclosing.pop();
            return Ok(());
        }
        expr.operands.iter().try_for_each(|operand| self.expr(operand))?;
        self.slots(expr)?;
        if let Some(Index::Shared(key)) = expr.op.index() {
            self.ensure(self.keys.iter().any(|(good, _)| good == key), "a key is shared after a change")?;
        }
        self.keys.retain(|(_, key)| !self.game.may_change(expr, key));
        if expr.own_effects().any_of(Effects::FAILS | Effects::OPAQUE) {
            self.ensure(!self.is_result_ahead, "something may fail before `result` is spilled")?;
            self.callees(expr)?;
        }
        let Some((local, _)) = expr.op.local() else { return Ok(()) };
        self.in_sight(local)?;
        match (&expr.op, local.role) {
            (Op::Assign(..), _) => return self.note_write(local),
            (Op::Spill(_), Role::Result) => self.is_result_ahead = false,
            (Op::Spill(_) | Op::MarkAssigned(_), _) => self.owed.retain(|&owed| owed != local),
            _ => {}
        }
        Ok(())
    }

    fn slots(&self, expr: &Expr) -> Verdict {
        let own = expr.op.local().map(|(local, _)| local);
        for var in expr.op.slots() {
            let is_allowed = |local: Local| match local.role {
                Role::Copy(_) => !expr.own_effects().any_of(Effects::WRITES) && !matches!(expr.op, Op::Array(..)),
                Role::Lent(_) => own.is_some() || expr.op.index() == Some(&Index::First),
                Role::Argument(_) | Role::ArgumentCount => own.is_some(),
                _ => false,
            };
            let mut holders = self.held().filter(|local| local.variable() == Some(var));
            let is_sound = holders.all(|local| Some(local) == own || is_allowed(local));
            self.ensure(is_sound, "a slot is used while its value is held elsewhere")?;
        }
        Ok(())
    }

    fn callees(&self, expr: &Expr) -> Verdict {
        if let Op::Call(Call { call_kind, callee: Callee::Direct(direct) }) = &expr.op {
            let signature = self.game.signatures.get(&direct.variant);
            let fits = signature.is_some_and(|signature| {
                let types = expr.operands[..direct.parameters].iter().map(Expr::ty);
                types.eq(signature.parameters.iter().map(|it| it.ty))
                    && signature.result.map_or(Type::Unit, |it| it.ty) == direct.result
            });
            self.ensure(fits, "a direct call does not fit its function")?;
            let own = self.game.summaries.library_of(direct.variant.location);
            let needed = own.zip(signature).map(|(own, signature)| own | signature.libraries);
            // An entry runs only if its name means it.
            let is_included = needed.is_some_and(|it| self.included.contain(it)) || *call_kind == CallKind::Forwarded;
            self.ensure(is_included, "a library is called directly with no test")?;
            self.ensure(self.function.assumed.contains(&direct.variant.location), "a direct call is not recorded")?;
        }
        let relies_on_libraries = self.included != Libraries::NONE;
        if !(expr.runs_code() || matches!(expr.op, Op::Call(_)))
            || !(relies_on_libraries || self.held().next().is_some())
        {
            return Ok(());
        }
        let mut usage = Usage::default();
        usage.note(expr);
        let reach = self.game.summaries.reach(&usage, self.included);
        let keeps_libraries = reach.as_ref().is_some_and(|reach| !reach.runs_handlers());
        self.ensure(keeps_libraries || !relies_on_libraries, "code runs that could free a library")?;
        let reach = reach.filter(|reach| !self.held().any(|local| self.game.summaries.can_tell(reach, local.role)));
        self.ensure(reach.is_some(), "code runs that can see a variable which is held")?;
        let mut relied_on = reach.iter().flat_map(|reach| &reach.locations);
        self.ensure(
            relied_on.all(|name| self.function.assumed.contains(name)),
            "a summary is relied on and not recorded",
        )
    }

    fn note_write(&mut self, local: Local) -> Verdict {
        let guards = self
            .enclosing
            .iter()
            .filter_map(|it| if let Enclosing::Region(Region::Guard(all)) = it { Some(all) } else { None });
        let range = guards.flatten().find(|guarded| guarded.value == local).map(|guarded| guarded.range);
        self.owed.extend(range);
        match local.role {
            Role::Copy(_) | Role::Argument(_) => self.owed.push(local),
            Role::Result => self.is_result_ahead = true,
            Role::Variable(_) => {
                self.ensure(range.is_some() || !self.game.rules.errors_leak_locals, "a local has no guard")?
            }
            Role::LiveRange => self.undeclared.retain(|guarded| guarded.range != local),
            _ => self.ensure(false, "a temporary is written")?,
        }
        Ok(())
    }
}

fn is_unassigned(result: &Expr) -> bool {
    match &result.op {
        Op::View(_) | Op::Widen | Op::Clone => is_unassigned(&result.operands[0]),
        op => {
            matches!(op, Op::Helper(Helper::InheritedResult) | Op::Empty(_) | Op::Num(0))
                || result.as_text() == Some("")
        }
    }
}
