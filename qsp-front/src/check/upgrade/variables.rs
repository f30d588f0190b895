//! Changes in how variables are stored, named and seen, which show only across statements.

use std::collections::{BTreeMap, HashMap, HashSet};

use indexmap::IndexSet;

use super::cells::{Cells, Halves};
use super::changes::{CALLEES, Change, HALVES, HANDLERS, NAME, ORDER, RESULT, SWITCH};
use super::plan::{LocationIndex, Plan};
use super::{Occurrence, Outcome};
use crate::check::Severity;
use crate::check::site::Site;
use crate::check::survey::{Node, Survey};
use crate::ir::{Block, CallKind, Callee, Effects, Expr, Place, StmtKind, Type};
use crate::translate::names::split_prefix;
use crate::translate::syntax::vocabulary::Vocabulary;
use crate::{Bundle, Dialect, Loc, Var};

/// What one location's own code does.
#[derive(Default)]
struct OwnUses {
    /// Each with the first place that does so.
    writes: HashMap<Var, Site>,
    locals: HashMap<Var, Site>,
    mentions: HashMap<Var, Site>,
    calls: HashSet<Loc>,
    procedure_calls: HashSet<Loc>,
    raises_events: bool,
    reads_result: bool,
    args_read: Halves,
    args_stored: Vec<(Site, Place)>,
}

#[derive(Default)]
pub(super) struct Uses {
    by_location: BTreeMap<LocationIndex, OwnUses>,
    cells: Cells,
    function_calls: Vec<Loc>,
    /// Whether some function is called by a name that is computed.
    calls_any_function: bool,
    /// Variables that stand after a call in one expression.
    reads_after_calls: Vec<(Site, Loc, Var)>,
}

impl Uses {
    pub fn see(&mut self, site: Site, node: Node<'_>) {
        let uses = self.by_location.entry(location_index(site)).or_default();
        match node {
            Node::Stmt(StmtKind::Local(var)) => _ = uses.locals.entry(*var).or_insert(site),
            Node::Stmt(StmtKind::Store(place, ..)) => {
                uses.writes.entry(place.var).or_insert(site);
                uses.mentions.entry(place.var).or_insert(site);
                uses.args_stored.extend((place.var == Var::ARGS).then(|| (site, place.clone())));
                self.cells.see_store(site, place);
            }
            Node::Stmt(_) => {}
            Node::Expr(expr) => self.see_expr(site, expr, &mut HashMap::new(), &mut None),
        }
    }

    /// In the order of the text. `early` has the temporaries that hold a variable which was read ahead of its place.
    fn see_expr(&mut self, site: Site, expr: &Expr, early: &mut HashMap<u32, Var>, last_call: &mut Option<Loc>) {
        match expr {
            Expr::Let(temp, pair) if let Expr::Read(place) = &pair[0] => _ = early.insert(temp.id, place.var),
            Expr::Temp(temp) if let (Some(call), Some(&var)) = (*last_call, early.get(&temp.id)) => {
                self.reads_after_calls.push((site, call, var));
            }
            Expr::Call(call) if call.kind == CallKind::Function && matches!(call.callee, Callee::Named(_)) => {
                self.calls_any_function = true;
            }
            _ => {}
        }
        expr.each_operand(&mut |operand| self.see_expr(site, operand, early, last_call));
        let uses = self.by_location.entry(location_index(site)).or_default();
        self.cells.see(expr);
        if let Expr::Read(place @ Place { var: Var::ARGS, .. }) = expr {
            uses.args_read.add(place);
        }
        if let Some(var) = expr.variable() {
            uses.mentions.entry(var).or_insert(site);
            uses.reads_result |= var == Var::RESULT;
        }
        uses.raises_events |= matches!(expr, Expr::Builtin(..)) && expr.own_effects().any_of(Effects::GLOBALS);
        if let Some(name) = expr.called_location() {
            uses.calls.insert(name);
            *last_call = Some(name);
            match expr.ty() {
                Type::Unit => _ = uses.procedure_calls.insert(name),
                _ => self.function_calls.push(name),
            }
        }
    }

    /// Also plans the renamings that mend what it finds.
    pub fn check(&self, survey: &Survey, plan: &mut Plan<'_>) -> Vec<Occurrence> {
        let bundle = plan.bundle;
        let name_of = |var: Var| bundle.names.variables.name(var.0);
        let graph = CallGraph::new(self, bundle);
        let functions: HashSet<_> = self.function_calls.iter().copied().collect();
        let handlers = survey.visits.iter().filter(|(.., severity)| *severity == Severity::Warning);
        let handlers = graph.reached(handlers.map(|&(_, name, _)| name));
        let in_functions: HashSet<_> =
            graph.reached(functions.iter().copied()).into_iter().map(std::ptr::from_ref).collect();
        let gives_result = |uses| self.calls_any_function || in_functions.contains(&std::ptr::from_ref(uses));
        let (mut found, mut named) = (Vec::new(), HashSet::new());
        let mut report = |change: &'static Change, site, var: Var, outcome| {
            found.extend((change.is_in)(bundle.dialect.rules()).then_some((site, var, change, outcome)));
        };

        self.cells.overwrites.iter().for_each(|(&var, &site)| report(&HALVES, site, var, Outcome::Mended));
        for &(site, name, var) in &self.reads_after_calls {
            if var != Var::ARGS && var != Var::RESULT && graph.writes(name, var) {
                report(&ORDER, site, var, Outcome::LeftToTheAuthor);
            }
        }
        let reads_result = self.by_location.values().any(|it| it.reads_result && !gives_result(it));
        for (&(module, location), uses) in &self.by_location {
            let (name, lowered) = &bundle.modules[module].locations[location];
            // Every `<<…>>` reads it.
            if let Some((&var, &site)) = uses.writes.iter().find(|&(&var, _)| name_of(var) == "DISABLESUBEX") {
                report(&SWITCH, site, var, Outcome::LeftToTheAuthor);
                plan.may_be_verbatim.extend(uses.calls.iter().chain([name]));
            }
            if let Some(&(site, _)) = uses.args_stored.iter().find(|(_, place)| uses.args_read.has_other_half(place)) {
                // The strings go to a local, which an action would not see.
                let is_mended = !acts_on_args(&lowered.body) && (HALVES.is_in)(bundle.dialect.rules());
                report(&HALVES, site, Var::ARGS, if is_mended { Outcome::Mended } else { Outcome::LeftToTheAuthor });
                plan.splits_args.extend(is_mended.then_some((module, location)));
            }
            for (&var, &site) in &uses.mentions {
                if self.is_reserved(var, bundle) && named.insert(var) {
                    report(&NAME, site, var, Outcome::Mended);
                }
            }
            if functions.contains(name)
                || uses.mentions.contains_key(&Var::RESULT)
                || reads_result && !gives_result(uses)
            {
                let procedures = uses.procedure_calls.iter().filter(|name| !functions.contains(name));
                for callee in procedures.filter_map(|name| graph.own.get(name)) {
                    let outcome = if gives_result(callee) { Outcome::LeftToTheAuthor } else { Outcome::Mended };
                    if let Some(&site) = callee.writes.get(&Var::RESULT) {
                        report(&RESULT, site, Var::RESULT, outcome);
                    }
                }
            }
            plan.shares_result.extend((!gives_result(uses)).then_some((module, location)));
            let callees = if uses.locals.is_empty() { Vec::new() } else { graph.reached(uses.calls.iter().copied()) };
            let raises_events = uses.raises_events || callees.iter().any(|callee| callee.raises_events);
            for (&var, &site) in &uses.locals {
                let uses_outer = |it: &&OwnUses| it.mentions.contains_key(&var) && !it.locals.contains_key(&var);
                if callees.iter().any(uses_outer) {
                    report(&CALLEES, site, var, Outcome::LeftToTheAuthor);
                }
                if raises_events && handlers.iter().any(uses_outer) {
                    report(&HANDLERS, site, var, Outcome::LeftToTheAuthor);
                }
            }
        }
        found.sort_by_key(|&(site, var, change, _)| (site, change.code, name_of(var)));
        let mended = |is_wanted: fn(&Change) -> bool| {
            found.iter().filter(|it| it.3 == Outcome::Mended && is_wanted(it.2)).map(|it| it.1).collect()
        };
        let (whole, split) = (mended(|it| it.code != HALVES.code), mended(|it| it.code == HALVES.code));
        plan.renamings = self.cells.renamings(whole, split, &bundle.names.variables);
        let occurrence =
            |(site, var, change, outcome)| Occurrence { change, site, focus: Some(name_of(var).into()), outcome };
        found.into_iter().map(occurrence).collect()
    }

    fn is_reserved(&self, var: Var, bundle: &Bundle) -> bool {
        let (name, own, latest) = (bundle.names.variables.name(var.0), bundle.dialect, Dialect::default());
        let is_new = |has: &dyn Fn(&Vocabulary) -> bool| has(Vocabulary::of(latest)) && !has(Vocabulary::of(own));
        is_new(&|words| words.function(name).is_some())
            || (is_new(&|words| words.keyword(name).is_some()) && self.cells.is_stored(var, Type::Num))
            || split_prefix(name, own) != split_prefix(name, latest)
            || (name.starts_with('@') && !own.rules().function_sign)
    }
}

fn acts_on_args(body: &Block) -> bool {
    let mut found = false;
    for stmt in &body.stmts {
        stmt.walk(&mut |stmt| {
            if let StmtKind::Act(action) = &stmt.kind {
                action.body.walk_exprs(&mut |expr| found |= expr.variable() == Some(Var::ARGS));
            }
        });
    }
    found
}

/// By calls with literal names.
struct CallGraph<'a> {
    own: HashMap<Loc, &'a OwnUses>,
}

impl<'a> CallGraph<'a> {
    fn new(uses: &'a Uses, bundle: &Bundle) -> Self {
        let named = uses.by_location.iter().map(|(&(module, at), uses)| (bundle.modules[module].locations[at].0, uses));
        // Of two locations with one name, the first is the one that is called.
        Self { own: named.rev().collect() }
    }

    fn reached(&self, from: impl Iterator<Item = Loc>) -> Vec<&'a OwnUses> {
        let (mut names, mut reached): (IndexSet<_>, _) = (from.collect(), Vec::new());
        let mut next = 0;
        while let Some(name) = names.get_index(next) {
            next += 1;
            if let Some(&uses) = self.own.get(name) {
                names.extend(&uses.calls);
                reached.push(uses);
            }
        }
        reached
    }

    fn writes(&self, name: Loc, var: Var) -> bool {
        let is_global = |uses: &OwnUses| uses.writes.contains_key(&var) && !uses.locals.contains_key(&var);
        self.reached([name].into_iter()).into_iter().any(is_global)
    }
}

fn location_index(site: Site) -> LocationIndex {
    (site.module, site.location)
}
