//! Changes in how variables are stored, named and seen, which show only across statements.

use std::collections::{BTreeMap, HashMap, HashSet};

use indexmap::IndexSet;

use super::changes::{self, CALLEES, Change, HALVES, NAME, ORDER, RESULT, SWITCH};
use super::plan::Plan;
use super::{Outcome, Sighting};
use crate::check::Severity;
use crate::check::site::Site;
use crate::check::survey::{HANDLERS, Node, Survey};
use crate::ir::{CallKind, Callee, Effects, Expr, Place, StmtKind, Type};
use crate::translate::builtins::Builtin;
use crate::translate::names::split_prefix;
use crate::translate::syntax::vocabulary::Vocabulary;
use crate::{Bundle, Dialect, Loc, Var};

/// A module, and a location's place in it.
pub(super) type Home = (usize, usize);

/// A variable's new name is its old one after some underscores, whose count may differ between its halves.
#[derive(Clone, Copy, Default)]
pub(super) struct Renaming {
    of_numbers: usize,
    of_strings: usize,
    pub is_array: bool,
}

impl Renaming {
    pub fn is_split(self) -> bool {
        self.of_numbers != self.of_strings
    }

    pub fn written(self, name: &str, half: Type) -> String {
        let (prefix, count) = if half == Type::Text { ("$", self.of_strings) } else { ("", self.of_numbers) };
        format!("{prefix}{}{name}", "_".repeat(count))
    }
}

/// What one location's own code does.
#[derive(Default)]
struct Doings {
    /// Each with the first place that does so.
    writes: HashMap<Var, Site>,
    locals: HashMap<Var, Site>,
    mentions: HashMap<Var, Site>,
    calls: HashSet<Loc>,
    procedure_calls: HashSet<Loc>,
    raises_events: bool,
    reads_result: bool,
}

/// Which cell a store is to.
#[derive(PartialEq)]
enum Which {
    Position(i32),
    Key(Box<str>),
    Computed,
    /// A new one, at the end.
    Next,
}

/// Of one array, beyond which its cells are not told apart.
const MOST_CELLS: usize = 256;

#[derive(Default)]
pub(super) struct Uses {
    by_location: BTreeMap<Home, Doings>,
    /// The cells that have been stored to, and with which type.
    stores: HashMap<Var, Vec<(Which, Type)>>,
    /// The first store that meets one of the other type.
    overwrites: HashMap<Var, Site>,
    function_calls: Vec<Loc>,
    /// Whether some function is called by a name that is computed.
    calls_any_function: bool,
    /// The arrays that one `copyarr` names.
    copies: Vec<[Var; 2]>,
    /// Variables that stand after a call in one expression.
    reads_after_calls: Vec<(Site, Loc, Var)>,
}

impl Uses {
    pub fn see(&mut self, site: Site, node: Node<'_>) {
        let doings = self.by_location.entry(home(site)).or_default();
        match node {
            Node::Stmt(StmtKind::Local(var)) => _ = doings.locals.entry(*var).or_insert(site),
            Node::Stmt(StmtKind::Store(place, ..)) => {
                doings.writes.entry(place.var).or_insert(site);
                doings.mentions.entry(place.var).or_insert(site);
                self.see_store(site, place);
            }
            Node::Stmt(_) => {}
            Node::Expr(expr) => self.see_expr(site, expr, &mut HashMap::new(), &mut None),
        }
    }

    fn see_store(&mut self, site: Site, place: &Place) {
        let cells = self.stores.entry(place.var).or_default();
        let which = match (place.position.as_deref(), place.literal_key()) {
            (Some(Expr::Size(_)), _) => Which::Next,
            _ if cells.len() >= MOST_CELLS => Which::Computed,
            (None, _) => Which::Position(0),
            (Some(&Expr::Num(position)), _) => Which::Position(position),
            (_, Some(key)) => Which::Key(key.into()),
            _ => Which::Computed,
        };
        let may_meet =
            |other: &Which| which != Which::Next && (*other == which || [other, &which].contains(&&Which::Computed));
        // Each call has its own `args` and `result`.
        let is_shared = place.var != Var::ARGS && place.var != Var::RESULT;
        if is_shared && cells.iter().any(|(other, ty)| *ty != place.ty && may_meet(other)) {
            self.overwrites.entry(place.var).or_insert(site);
        }
        let cell = (which, place.ty);
        if !cells.contains(&cell) {
            cells.push(cell);
        }
    }

    /// In the order of the text. `early` has the temporaries that hold a variable which was read ahead of its place.
    fn see_expr(&mut self, site: Site, expr: &Expr, early: &mut HashMap<u32, Var>, last_call: &mut Option<Loc>) {
        match expr {
            Expr::Let(temp, pair) if let Expr::Read(place) = &pair[0] => _ = early.insert(temp.id, place.var),
            Expr::Temp(temp) if let (Some(call), Some(&var)) = (*last_call, early.get(&temp.id)) => {
                self.reads_after_calls.push((site, call, var));
            }
            Expr::Builtin(Builtin::CopyArr, arrays)
                if let [Expr::Array(to, _), Expr::Array(from, _), ..] = arrays[..] =>
            {
                self.copies.push([to, from]);
            }
            Expr::Call(call) if call.kind == CallKind::Function && matches!(call.callee, Callee::Named(_)) => {
                self.calls_any_function = true;
            }
            _ => {}
        }
        expr.each_operand(&mut |operand| self.see_expr(site, operand, early, last_call));
        let doings = self.by_location.entry(home(site)).or_default();
        if let Some(var) = expr.variable() {
            doings.mentions.entry(var).or_insert(site);
            doings.reads_result |= var == Var::RESULT;
        }
        doings.raises_events |= matches!(expr, Expr::Builtin(..)) && expr.own_effects().any_of(Effects::GLOBALS);
        if let Some(name) = expr.called_location() {
            doings.calls.insert(name);
            *last_call = Some(name);
            match expr.ty() {
                Type::Unit => _ = doings.procedure_calls.insert(name),
                _ => self.function_calls.push(name),
            }
        }
    }

    /// Also plans the renamings that mend what it finds.
    pub fn check(&self, survey: &Survey, plan: &mut Plan<'_>) -> Vec<Sighting> {
        let bundle = plan.bundle;
        let name_of = |var: Var| bundle.names.variables.name(var.0);
        let graph = CallGraph::new(self, bundle);
        let functions: HashSet<_> = self.function_calls.iter().copied().collect();
        let handlers = survey.visits.iter().filter(|(.., severity)| *severity == Severity::Warning);
        let handlers = graph.reached(handlers.map(|&(_, name, _)| name));
        let in_functions: HashSet<_> =
            graph.reached(functions.iter().copied()).into_iter().map(std::ptr::from_ref).collect();
        let gives_result = |doings| self.calls_any_function || in_functions.contains(&std::ptr::from_ref(doings));
        let (mut found, mut named) = (Vec::new(), HashSet::new());
        let mut report = |change: &'static Change, site, var: Var, outcome| {
            found.extend((change.is_in)(bundle.dialect.rules()).then_some((site, var, change, outcome)));
        };

        self.overwrites.iter().for_each(|(&var, &site)| report(&HALVES, site, var, Outcome::Mended));
        for &(site, name, var) in &self.reads_after_calls {
            if var != Var::ARGS && var != Var::RESULT && graph.writes(name, var) {
                report(&ORDER, site, var, Outcome::LeftToTheAuthor);
            }
        }
        let reads_result = self.by_location.values().any(|it| it.reads_result && !gives_result(it));
        for (&(module, location), doings) in &self.by_location {
            // Every `<<…>>` reads it.
            if let Some((&var, &site)) = doings.writes.iter().find(|&(&var, _)| name_of(var) == "DISABLESUBEX") {
                report(&SWITCH, site, var, Outcome::LeftToTheAuthor);
            }
            for (&var, &site) in &doings.mentions {
                if self.is_reserved(var, bundle) && named.insert(var) {
                    report(&NAME, site, var, Outcome::Mended);
                }
            }
            let is_function = functions.contains(&bundle.modules[module].locations[location].0);
            if is_function || doings.mentions.contains_key(&Var::RESULT) || reads_result && !gives_result(doings) {
                let procedures = doings.procedure_calls.iter().filter(|name| !functions.contains(name));
                for callee in procedures.filter_map(|name| graph.own.get(name)) {
                    let outcome = if gives_result(callee) { Outcome::LeftToTheAuthor } else { Outcome::Mended };
                    callee
                        .writes
                        .get(&Var::RESULT)
                        .into_iter()
                        .for_each(|&site| report(&RESULT, site, Var::RESULT, outcome));
                }
            }
            plan.shares_result.extend((!gives_result(doings)).then_some((module, location)));
            let callees =
                if doings.locals.is_empty() { Vec::new() } else { graph.reached(doings.calls.iter().copied()) };
            let raises_events = doings.raises_events || callees.iter().any(|callee| callee.raises_events);
            for (&var, &site) in &doings.locals {
                let uses_outer = |it: &&Doings| it.mentions.contains_key(&var) && !it.locals.contains_key(&var);
                if callees.iter().any(uses_outer) {
                    report(&CALLEES, site, var, Outcome::LeftToTheAuthor);
                }
                if raises_events && handlers.iter().any(uses_outer) {
                    report(&changes::HANDLERS, site, var, Outcome::LeftToTheAuthor);
                }
            }
        }
        found.sort_by_key(|&(site, var, change, _)| (site, change.code, name_of(var)));
        let mended = |is_wanted: fn(&Change) -> bool| {
            found.iter().filter(|it| it.3 == Outcome::Mended && is_wanted(it.2)).map(|it| it.1).collect()
        };
        plan.renamings =
            self.renamings(mended(|it| it.code != HALVES.code), mended(|it| it.code == HALVES.code), bundle);
        let sighting =
            |(site, var, change, outcome)| Sighting { change, site, focus: Some(name_of(var).into()), outcome };
        found.into_iter().map(sighting).collect()
    }

    fn has_store(&self, var: Var, is_wanted: impl Fn(&(Which, Type)) -> bool) -> bool {
        self.stores.get(&var).into_iter().flatten().any(is_wanted)
    }

    fn is_reserved(&self, var: Var, bundle: &Bundle) -> bool {
        let (name, own, latest) = (bundle.names.variables.name(var.0), bundle.dialect, Dialect::default());
        let is_new = |has: &dyn Fn(&Vocabulary) -> bool| has(Vocabulary::of(latest)) && !has(Vocabulary::of(own));
        is_new(&|words| words.function(name).is_some())
            || (is_new(&|words| words.keyword(name).is_some()) && self.has_store(var, |(_, ty)| *ty == Type::Num))
            || split_prefix(name, own) != split_prefix(name, latest)
            || (name.starts_with('@') && !own.rules().function_sign)
    }

    fn renamings(&self, whole: HashSet<Var>, mut split: HashSet<Var>, bundle: &Bundle) -> HashMap<Var, Renaming> {
        let has_both = |var| [Type::Num, Type::Text].iter().all(|half| self.has_store(var, |(_, ty)| ty == half));
        split.extend(whole.iter().filter(|&&var| var == Var::RESULT && has_both(var)));
        // A copy takes both halves.
        let is_uneven = |pair: &&[Var; 2], split: &HashSet<Var>| {
            split.contains(&pair[0]) != split.contains(&pair[1]) && !pair.contains(&Var::ARGS)
        };
        while let Some(pair) = self.copies.iter().find(|pair| is_uneven(pair, &split)) {
            split.extend(pair);
        }
        let (names, mut taken) = (&bundle.names.variables, HashSet::new());
        let mut renamed = Vec::from_iter(whole.union(&split).copied());
        renamed.sort_by_key(|var| var.0);
        let renaming = |var: Var| {
            let name = names.name(var.0);
            let mut is_free = |name: String| names.find_folded(&name).is_none() && taken.insert(name);
            let mut free = (1..).filter(|&count| is_free("_".repeat(count) + name));
            let first = if whole.contains(&var) { free.next().unwrap_or_default() } else { 0 };
            let second = if split.contains(&var) { free.next().unwrap_or_default() } else { first };
            // The engine reads these strings by name.
            let keeps_strings = HANDLERS.contains(&name) || ["BACKIMAGE", "FNAME"].contains(&name);
            let (of_numbers, of_strings) = if keeps_strings { (second, first) } else { (first, second) };
            let is_array = self.has_store(var, |(which, _)| *which != Which::Position(0));
            (
                var,
                Renaming {
                    of_numbers,
                    of_strings,
                    is_array: is_array || self.copies.iter().any(|it| it.contains(&var)),
                },
            )
        };
        renamed.into_iter().map(renaming).collect()
    }
}

/// By calls with literal names.
struct CallGraph<'a> {
    own: HashMap<Loc, &'a Doings>,
}

impl<'a> CallGraph<'a> {
    fn new(uses: &'a Uses, bundle: &Bundle) -> Self {
        let named =
            uses.by_location.iter().map(|(&(module, at), doings)| (bundle.modules[module].locations[at].0, doings));
        // Of two locations with one name, the first is the one that is called.
        Self { own: named.rev().collect() }
    }

    fn reached(&self, from: impl Iterator<Item = Loc>) -> Vec<&'a Doings> {
        let (mut names, mut reached): (IndexSet<_>, _) = (from.collect(), Vec::new());
        let mut next = 0;
        while let Some(name) = names.get_index(next) {
            next += 1;
            if let Some(&doings) = self.own.get(name) {
                names.extend(&doings.calls);
                reached.push(doings);
            }
        }
        reached
    }

    fn writes(&self, name: Loc, var: Var) -> bool {
        let is_global = |doings: &Doings| doings.writes.contains_key(&var) && !doings.locals.contains_key(&var);
        self.reached([name].into_iter()).into_iter().any(is_global)
    }
}

fn home(site: Site) -> Home {
    (site.module, site.location)
}
