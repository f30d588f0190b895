//! Hot locations that can be called as plain Rust functions, with `args` as parameters and `result` as the value.
//!
//! Such a location is compiled twice. Its ordinary form stays for `goto`, handlers, computed names and dynamic code.

use foldhash::{HashMap, HashSet};
use qsp_front::ir::{Comparison, Expr, Location, Stmt, StmtKind, Type};
use qsp_front::language::dialect::rules::Frames;
use qsp_front::{Dialect, Loc, Var};

use super::summarise_effects::{Cell, Summaries};
use super::weigh;

const HEAVIEST: usize = 400;

pub struct Specialised<'a> {
    pub location: &'a Location,
    /// One for each cell of `args` and each prefix that it is read through.
    pub parameters: Vec<Cell>,
    /// Whether the number of arguments is a parameter too.
    pub counts_arguments: bool,
    /// A number or a string if every way out sets one, and otherwise any value.
    pub result: Type,
    /// The strings that its branches test `$args[0]` for. A call with one of them gets a function without the others.
    pub cases: Vec<&'a str>,
}

/// The string in a condition of the form `$args[0] = '…'`.
pub fn tested_case(condition: &Expr) -> Option<&str> {
    let Expr::Compare(Comparison::Eq, operands) = condition else { return None };
    let [Expr::Read(place), Expr::Text(case)] = &**operands else { return None };
    (place.var == Var::ARGS && Cell::of(place) == Some(Cell { position: 0, ty: Type::Text })).then_some(case)
}

fn cases(location: &Location) -> Vec<&str> {
    let mut cases = Vec::new();
    for stmt in &location.body.stmts {
        stmt.walk(&mut |stmt| {
            if let StmtKind::If(arms, _) = &stmt.kind {
                cases.extend(arms.iter().filter_map(|arm| tested_case(&arm.condition)));
            }
        });
    }
    cases
}

pub fn of<'a>(dialect: Dialect, hot: &HashSet<Loc>, summaries: &Summaries<'a>) -> HashMap<Loc, Specialised<'a>> {
    // Global `args` and `result` outlive a call.
    let candidates = hot.iter().filter(|_| dialect.rules().frames == Frames::Local);
    // A caller can give an error only the arguments that it passed.
    let writes_args =
        |name| summaries.usage(name).and_then(|it| it.variables.get(&Var::ARGS)).is_some_and(|it| it.is_written);
    let candidates = candidates.filter(|&&name| !(dialect.rules().errors_strand_locals && writes_args(name)));
    candidates.filter_map(|&name| Some((name, specialise(name, summaries)?))).collect()
}

fn specialise<'a>(name: Loc, summaries: &Summaries<'a>) -> Option<Specialised<'a>> {
    let (location, usage) = (*summaries.fixed.get(&name)?, summaries.usage(name)?);
    let has_description = !matches!(&location.description, Expr::Text(text) if text.is_empty());
    if has_description || weigh::with_actions(&location.body) > HEAVIEST {
        return None;
    }
    summaries.reach(usage)?;
    let [args, result] = [Var::ARGS, Var::RESULT].map(|var| usage.variables.get(&var).cloned().unwrap_or_default());
    let mut parameters = args.cells.clone();
    parameters.sort_unstable();
    // A write through one prefix changes what the others read, and may change the size.
    let has_aliases = parameters.windows(2).any(|pair| pair[0].position == pair[1].position);
    let args_fit = !(args.escapes || args.is_declared || (args.is_written && (has_aliases || args.is_measured)));
    let result_fits = !(result.escapes || result.is_declared || result.is_measured)
        && result.cells.iter().all(|cell| cell.position == 0);
    let is_always_set = sets_result(&location.body.stmts, false) == Some(true);
    let result = result.scalar_type().filter(|&ty| is_always_set && ty != Type::Tuple).unwrap_or(Type::Any);
    (args_fit && result_fits).then_some(Specialised {
        location,
        parameters,
        counts_arguments: args.is_measured,
        result,
        cases: if args.is_written { Vec::new() } else { cases(location) },
    })
}

/// Whether `result` is sure to be set after these statements. None if they may exit without it, or unset it.
fn sets_result(stmts: &[Stmt], is_set: bool) -> Option<bool> {
    stmts.iter().try_fold(is_set, |is_set, stmt| match &stmt.kind {
        StmtKind::Store(place, ..) => Some(is_set || place.var == Var::RESULT),
        StmtKind::Unset(place) if place.var == Var::RESULT => None,
        StmtKind::Exit | StmtKind::JumpTo(..) => is_set.then_some(true),
        kind => {
            let mut in_every_branch = Some(true);
            stmt.each_nested(&mut |nested| {
                in_every_branch = in_every_branch.zip(sets_result(nested, is_set)).map(|(a, b)| a && b);
            });
            let runs_one = matches!(kind, StmtKind::If(..) | StmtKind::Scope(_) | StmtKind::With(..));
            in_every_branch.map(|in_every_branch| is_set || (runs_one && in_every_branch))
        }
    })
}
