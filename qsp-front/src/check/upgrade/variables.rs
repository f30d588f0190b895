//! Changes in how variables are stored, named and seen, which show only across statements.

use std::collections::{BTreeMap, HashMap, HashSet};

use indexmap::IndexSet;

use super::Change;
use crate::check::site::Site;
use crate::check::survey::{Node, Survey};
use crate::check::{Finding, Severity};
use crate::ir::{Effects, Expr, Place, StmtKind, Type};
use crate::language::dialect::rules::{Cells, Evaluation, Frames, SeenBy};
use crate::translate::builtins::Builtin;
use crate::translate::names::split_prefix;
use crate::translate::syntax::vocabulary::Vocabulary;
use crate::{Bundle, Dialect, Loc, Phrase, Var};

const HALVES: Change = Change {
    code: "one-value",
    is_in: |rules| rules.cell == Cells::TwoHalves,
    message: Phrase::new(
        "a cell now holds one value, so this destroys what the other type stored",
        "в ячейке теперь одно значение, и эта запись сотрёт значение другого типа",
    ),
    hint: Phrase::new("give the number and the string different names", "дайте числу и строке разные имена"),
};

const NAME: Change = Change {
    code: "reserved-name",
    is_in: |_| true,
    message: Phrase::new("this name now has a meaning of its own", "это имя теперь занято языком"),
    hint: Phrase::new("rename the variable", "переименуйте переменную"),
};

const SWITCH: Change = Change {
    code: "disablesubex",
    is_in: |rules| rules.disablesubex,
    message: Phrase::new("`disablesubex` is now an ordinary variable", "`disablesubex` теперь обычная переменная"),
    hint: Phrase::new(
        "write a string that must keep its `<<…>>` in braces",
        "строку, в которой нужно сохранить `<<…>>`, пишите в фигурных скобках",
    ),
};

const RESULT: Change = Change {
    code: "result",
    is_in: |rules| rules.frames == Frames::Global,
    message: Phrase::new(
        "each call now has its own `result`, so this no longer reaches the caller",
        "у каждого вызова теперь свой `result`, и вызывающий код этого не увидит",
    ),
    hint: Phrase::new(
        "call it with `func`, or use another variable",
        "вызывайте через `func` или возьмите другую переменную",
    ),
};

const NO_RESULT: Change = Change {
    code: "result",
    is_in: |rules| rules.missing_result_is_text,
    message: Phrase::new(
        "a call that sets no `result` no longer prints an empty line",
        "вызов, не задавший `result`, больше не выводит пустую строку",
    ),
    hint: Phrase::new("write `*pl` before it to keep the line", "чтобы сохранить строку, напишите перед ним `*pl`"),
};

const ORDER: Change = Change {
    code: "evaluation-order",
    is_in: |rules| rules.evaluation == Evaluation::VariablesFirst,
    message: Phrase::new(
        "this variable was read before the call that changes it, and is now read after",
        "эта переменная читалась до вызова, который её меняет, а теперь — после",
    ),
    hint: Phrase::new("copy it to another variable first", "сначала скопируйте её в другую переменную"),
};

const CALLEES: Change = Change {
    code: "local",
    is_in: |rules| rules.locals_seen_by == SeenBy::Descriptions,
    message: Phrase::new(
        "a location that is called from here used the global of this name, and now sees this local",
        "вызываемая отсюда локация видела глобальную переменную с этим именем, а теперь увидит эту локальную",
    ),
    hint: Phrase::new("rename the local", "переименуйте локальную переменную"),
};

const HANDLERS: Change = Change {
    code: "local",
    is_in: |rules| rules.locals_seen_by == SeenBy::CalleesAndHandlers,
    message: Phrase::new(
        "an event handler saw this local, and now uses the global of this name",
        "обработчик события видел эту локальную переменную, а теперь увидит глобальную",
    ),
    hint: Phrase::new(
        "if the handler needs the value, keep it in a global",
        "если значение нужно обработчику, храните его в глобальной переменной",
    ),
};

/// A module, and a location's place in it.
type Home = (usize, usize);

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
}

/// Which cell a store is to.
#[derive(PartialEq)]
enum Which {
    Position(i32),
    Key(Box<str>),
    Computed,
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
    function_calls: Vec<(Site, Loc)>,
    bare_calls: HashSet<Site>,
    /// Variables that stand after a call in one expression.
    reads_after_calls: Vec<(Site, Loc, Var)>,
}

impl Uses {
    pub fn see_old(&mut self, site: Site, node: Node<'_>) {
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

    pub fn see_new(&mut self, site: Site, node: Node<'_>) {
        if let Node::Expr(Expr::Builtin(Builtin::PrintResult, value)) = node
            && value[0].called_location().is_some()
        {
            self.bare_calls.insert(site);
        }
    }

    fn see_store(&mut self, site: Site, place: &Place) {
        let cells = self.stores.entry(place.var).or_default();
        let which = match (place.position.as_deref(), place.literal_key()) {
            // The next cell is a new one.
            (Some(Expr::Size(_)), _) => return,
            _ if cells.len() >= MOST_CELLS => Which::Computed,
            (None, _) => Which::Position(0),
            (Some(&Expr::Num(position)), _) => Which::Position(position),
            (_, Some(key)) => Which::Key(key.into()),
            _ => Which::Computed,
        };
        let may_meet = |other: &Which| *other == which || *other == Which::Computed || which == Which::Computed;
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
            _ => {}
        }
        expr.each_operand(&mut |operand| self.see_expr(site, operand, early, last_call));
        let doings = self.by_location.entry(home(site)).or_default();
        if let Some(var) = expr.variable() {
            doings.mentions.entry(var).or_insert(site);
        }
        doings.raises_events |= matches!(expr, Expr::Builtin(..)) && expr.own_effects().any_of(Effects::GLOBALS);
        if let Some(name) = expr.called_location() {
            doings.calls.insert(name);
            *last_call = Some(name);
            match expr.ty() {
                Type::Unit => _ = doings.procedure_calls.insert(name),
                _ => self.function_calls.push((site, name)),
            }
        }
    }

    pub fn check(&self, survey: &Survey, bundle: &Bundle, latest: Dialect) -> Vec<Finding> {
        let name_of = |var: Var| bundle.names.variables.name(var.0);
        let graph = CallGraph::new(self, bundle);
        let functions: HashSet<_> = self.function_calls.iter().map(|&(_, name)| name).collect();
        let handlers = survey.visits.iter().filter(|(.., severity)| *severity == Severity::Warning);
        let handlers = graph.reached(handlers.map(|&(_, name, _)| name));
        let (mut findings, mut named) = (Vec::new(), HashSet::new());
        let mut report = |change: &Change, site, var: Option<Var>| {
            if (change.is_in)(bundle.dialect.rules()) {
                findings.push(Finding { focus: var.map(|var| name_of(var).into()), ..change.at(site) });
            }
        };

        self.overwrites.iter().for_each(|(&var, &site)| report(&HALVES, site, Some(var)));
        for &(site, name, var) in &self.reads_after_calls {
            if var != Var::ARGS && var != Var::RESULT && graph.writes(name, var) {
                report(&ORDER, site, Some(var));
            }
        }
        for &(site, name) in &self.function_calls {
            if self.bare_calls.contains(&site) && !graph.writes(name, Var::RESULT) {
                report(&NO_RESULT, site, None);
            }
        }
        for (&(module, location), doings) in &self.by_location {
            // Every `<<…>>` reads it.
            if let Some((&var, &site)) = doings.writes.iter().find(|&(&var, _)| name_of(var) == "DISABLESUBEX") {
                report(&SWITCH, site, Some(var));
            }
            for (&var, &site) in &doings.mentions {
                if is_reserved(name_of(var), bundle.dialect, latest) && named.insert(var) {
                    report(&NAME, site, Some(var));
                }
            }
            if functions.contains(&bundle.modules[module].locations[location].0)
                || doings.mentions.contains_key(&Var::RESULT)
            {
                let procedures = doings.procedure_calls.iter().filter(|name| !functions.contains(name));
                let writes = procedures.filter_map(|name| graph.own.get(name)?.writes.get(&Var::RESULT));
                writes.for_each(|&site| report(&RESULT, site, Some(Var::RESULT)));
            }
            let callees =
                if doings.locals.is_empty() { Vec::new() } else { graph.reached(doings.calls.iter().copied()) };
            let raises_events = doings.raises_events || callees.iter().any(|callee| callee.raises_events);
            for (&var, &site) in &doings.locals {
                let uses_outer = |it: &&Doings| it.mentions.contains_key(&var) && !it.locals.contains_key(&var);
                if callees.iter().any(uses_outer) {
                    report(&CALLEES, site, Some(var));
                }
                if raises_events && handlers.iter().any(uses_outer) {
                    report(&HANDLERS, site, Some(var));
                }
            }
        }
        findings.sort_by(|a, b| (a.site, a.code, &a.focus).cmp(&(b.site, b.code, &b.focus)));
        findings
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

fn is_reserved(name: &str, own: Dialect, latest: Dialect) -> bool {
    let is_function = |dialect| Vocabulary::of(dialect).function(name).is_some();
    (is_function(latest) && !is_function(own))
        || split_prefix(name, own) != split_prefix(name, latest)
        || (name.starts_with('@') && latest.rules().function_sign)
}
