//! Makes a hot location a *direct* function: a plain Rust one, with `args` as parameters and `result` as its value.
//!
//! The location's table entry is then a short function that forwards to it, for `goto`, handlers, computed names and
//! cold code. Such a call has `args` and `result` in their slots, and after a `goto` they are the global ones. So each
//! write of them that could be seen before the function returns is followed by a spill, which a direct call skips.
//!
//! Where they are always globals, the entry keeps code of its own, and `gosub` gets a function that leaves `result` in
//! its slot.

use qsp_front::Var;
use qsp_front::ir::{Comparison, Effects, Type, Update};
use qsp_front::language::dialect::rules::{Cells, Frames, SeenBy};
use qsp_front::translate::builtins::Builtin;
use qsp_front::translate::bundle::Owner;

use super::holding::{after_each_write, guard, hold, viewed, widened, written_by};
use super::simplify;
use crate::analysis::Game;
use crate::ir::{
    Access, Block, Call, CallKind, Callee, Cell, Direct, Exit, Expr, Frame, Function, Helper, Index, Libraries, Local,
    Op, Pace, Place, Role, Stmt, StmtKind, Usage, Use, Variant,
};
use crate::lower;

const CASE: Cell = Cell { position: 0, ty: Type::Text };

/// The variants of a location that may be worth a direct function, the general one first.
pub fn candidates(owner: Owner, game: &Game<'_>) -> Vec<Variant> {
    let (&(location, ref lowered), weight) = (game.location(owner), game.summaries.locations[owner.0][owner.1].weight);
    if !game.source(owner).description.is_empty() || weight > game.thresholds.heaviest_direct {
        return Vec::new();
    }
    let (mut function, mut cases) = (lower::body(game.bundle, &lowered.body), Vec::<Box<str>>::new());
    function.body.walk_exprs(&mut |expr| {
        if let (Op::Compare(Comparison::Eq), [subject, literal]) = (&expr.op, &expr.operands[..]) {
            cases.extend(
                literal.as_text().filter(|it| reads_case(subject) && !cases.contains(&(*it).into())).map(Box::from),
            );
        }
    });
    keep_case(&mut function, &(cases.concat() + "?"), game);
    let has_cases =
        cases.len() >= game.thresholds.fewest_cases && function.body.weight() <= game.thresholds.heaviest_shared;
    let cases = cases.into_iter().filter(|_| has_cases).map(Some);
    let mut frames =
        Vec::from([CallKind::Function, CallKind::Procedure].map(|call_kind| Frame::of(call_kind, game.rules)));
    frames.dedup();
    let with_frames =
        |case: Option<_>| frames.iter().map(move |&frame| Variant { location, case: case.clone(), frame });
    [None].into_iter().chain(cases).flat_map(with_frames).collect()
}

fn keep_case(function: &mut Function, case: &str, game: &Game<'_>) {
    function.body.walk_exprs_mut(&mut |expr| {
        if reads_case(expr) {
            *expr = Op::Text(case.into()).leaf();
        }
    });
    simplify::run(function, game);
}

fn reads_case(expr: &Expr) -> bool {
    matches!(expr.op, Op::Read(Place { var: Var::ARGS, .. })) && expr.cell() == Some(CASE)
}

/// None if `args` or `result` has to be a real array.
pub fn run(owner: Owner, variant: &Variant, game: &Game<'_>) -> Option<Function> {
    let mut function = lower::body(game.bundle, &game.location(owner).1.body);
    variant.case.iter().for_each(|case| keep_case(&mut function, case, game));
    if game.rules.frames == Frames::Local {
        function.body.walk_blocks_mut(&mut empty_killed_result);
    }
    let usage = Usage::of(&function.body.stmts);
    let reach = game.summaries.reach(&usage, Libraries::ALL)?;
    let has_result = variant.frame == Frame::ArgsAndResult;
    let has_either = [Var::ARGS, Var::RESULT].iter().any(|var| usage.variables.contains_key(var));
    let innermost = if has_result { Role::Result } else { Role::ArgumentCount };
    // Global ones show that a call is under way, even if it never uses them.
    if (has_either || game.rules.frames == Frames::Global) && game.summaries.can_tell(&reach, innermost) {
        return None;
    }
    function.included = reach.libraries;
    function.assumed.extend(reach.locations);
    let args = usage.of_variable(Var::ARGS);
    let result = if has_result { usage.of_variable(Var::RESULT) } else { Use::default() };
    let mut cells = Vec::from_iter(args.cells.iter().copied());
    cells.sort_unstable();
    // A write through one prefix changes what the others read, and may change the size. And a caller can give an
    // error only the arguments that it passed.
    let has_aliases = cells.windows(2).any(|pair| pair[0].position == pair[1].position);
    let may_write = !(variant.case.is_some() || has_aliases || args.is_measured || game.errors_leak_frames());
    let fits =
        [&args, &result].iter().all(|used| used.access == Access::ConstantCells && !used.is_declared && !used.is_unset)
            && (may_write || !args.is_written)
            && cells.iter().all(|cell| (cell.position as usize) < game.thresholds.most_arguments)
            && cells.len() + usize::from(args.is_measured) <= game.thresholds.most_parameters
            && result.cells.iter().all(|cell| cell.position == 0)
            && (result.cells.len() <= 1 || game.rules.cell == Cells::OneValue)
            && !result.is_measured;
    fits.then_some(())?;

    let Function { parameters, body, locals, .. } = &mut function;
    parameters.extend(cells.iter().map(|cell| locals.fresh(cell.ty, Role::Argument(cell.position))));
    parameters.extend(args.is_measured.then(|| locals.fresh(Type::Num, Role::ArgumentCount)));
    parameters.iter().for_each(|&parameter| hold(&mut body.stmts, parameter));
    after_each_write(body, parameters, Op::Spill);
    if !result.cells.is_empty() {
        let is_always_set = sets_result(body, false) == Some(true);
        let is_kept = |ty: &Type| is_always_set || *ty == game.missing_result().ty();
        let ty = result.scalar_type().filter(is_kept).unwrap_or(Type::Any);
        hold_result(&mut function, ty, game);
    }
    if usage.variables.values().any(|used| used.is_declared) {
        enclose(&mut function, Role::Scope);
    }
    if game.rules.locals_seen_by == SeenBy::Descriptions {
        enclose(&mut function, Role::Sight);
    }
    enclose(&mut function, Role::Caller(variant.location));
    function.body.walk_mut(&mut |stmt| stmt.included = reach.libraries);
    Some(function)
}

/// `killvar 'result'` is how some authors return nothing. It becomes an assignment of no value.
fn empty_killed_result(block: &mut Block) {
    for index in (0..block.stmts.len()).rev() {
        let stmt = &mut block.stmts[index];
        if let StmtKind::Do(Expr { op: Op::Builtin(Builtin::KillArray), operands }) = &stmt.kind
            && let Op::Array(Var::RESULT, _) = operands[0].op
        {
            let first = Place { var: Var::RESULT, ty: Type::Any, index: Index::First };
            stmt.kind = StmtKind::Do(Op::Store(first, Update::Replace).of([Expr::empty(Type::Any)]));
            let rest = stmt.with(StmtKind::Do(Op::Helper(Helper::KillResult).leaf()));
            block.stmts.insert(index + 1, rest);
        }
    }
}

/// The body of the location's table entry.
pub fn entry(variant: Variant, game: &Game<'_>) -> Function {
    let signature = &game.signatures[&variant];
    let argument = |parameter: &Local| match parameter.role {
        Role::Argument(0) => Op::Read(Place { var: Var::ARGS, ty: parameter.ty, index: Index::First }).leaf(),
        Role::Argument(position) => {
            Op::Read(Place { var: Var::ARGS, ty: parameter.ty, index: Index::Position }).of([Op::Num(position).leaf()])
        }
        _ => Op::Size(Var::ARGS).leaf(),
    };
    let (assumed, result) = ([variant.location].into(), signature.result.map_or(Type::Unit, |result| result.ty));
    let callee = Callee::Direct(Box::new(Direct { variant, parameters: signature.parameters.len(), result }));
    let call = Op::Call(Call { call_kind: CallKind::Forwarded, callee })
        .of(Vec::from_iter(signature.parameters.iter().map(argument)));
    Function { body: vec![stmt(StmtKind::Do(call))].into(), assumed, ..Function::default() }
}

fn stmt(kind: StmtKind) -> Stmt {
    Stmt { kind, line: None, offset: 0, pace: Pace::Tight, included: Libraries::NONE }
}

fn enclose(function: &mut Function, role: Role) {
    let scope = function.locals.fresh(Type::Unit, role);
    function.body.walk_mut(&mut |stmt| {
        if let StmtKind::Leave(Exit::Return, scopes) = &mut stmt.kind {
            scopes.push(scope);
        }
    });
    function.body = vec![stmt(StmtKind::Scope(scope, std::mem::take(&mut function.body)))].into();
}

fn hold_result(function: &mut Function, ty: Type, game: &Game<'_>) {
    let (result, body) = (*function.result.insert(function.locals.fresh(ty, Role::Result)), &mut function.body);
    hold(&mut body.stmts, result);
    spill_if_seen(body, result, false);
    let (mut is_read, mut is_spilled) = (false, false);
    body.walk_exprs(&mut |expr| match expr.op {
        Op::Get(local) | Op::Assign(local, Update::Add | Update::AddAny) => is_read |= local == result,
        Op::Spill(local) => is_spilled |= local == result,
        _ => {}
    });
    let first = match (game.rules.frames, ty) {
        (Frames::Local, _) if is_read => viewed(Op::Helper(Helper::InheritedResult).leaf(), ty),
        (_, Type::Any) => widened(game.missing_result()),
        _ => Expr::empty(ty),
    };
    body.stmts.insert(0, stmt(StmtKind::Let(result, first)));
    simplify::drop_last_returns(body);
    body.stmts.push(Stmt { offset: body.end, ..stmt(StmtKind::Leave(Exit::Return, Vec::new())) });
    if is_spilled && game.errors_leak_frames() {
        guard(body, &[result], &mut function.locals);
    }
}

/// Going backwards, `is_seen` tells whether anything from here on may fail or run other code before the return.
fn spill_if_seen(block: &mut Block, result: Local, mut is_seen: bool) -> bool {
    for index in (0..block.stmts.len()).rev() {
        let stmt = &mut block.stmts[index];
        let spill =
            (is_seen && written_by(stmt) == Some(result)).then(|| stmt.with(StmtKind::Do(Op::Spill(result).leaf())));
        let after = is_seen || stmt.is_loop();
        is_seen = match stmt.kind {
            StmtKind::Leave(exit, _) => exit != Exit::Return,
            // A loop may run none of its body.
            _ => {
                let within = stmt.blocks_mut().map(|inner| spill_if_seen(inner, result, after)).reduce(|a, b| a | b);
                within.unwrap_or(after) || stmt.is_loop()
            }
        };
        is_seen |= stmt.exprs().any(|expr| expr.has_effects(Effects::FAILS));
        block.stmts.splice(index + 1..index + 1, spill);
    }
    is_seen
}

/// Whether `result` is sure to be set after the block. None if it may return without.
fn sets_result(block: &Block, is_set: bool) -> Option<bool> {
    block.stmts.iter().try_fold(is_set, |is_set, stmt| match &stmt.kind {
        StmtKind::Do(expr) => Some(is_set || matches!(expr.op, Op::Store(Place { var: Var::RESULT, .. }, _))),
        StmtKind::Leave(exit, _) => (is_set || *exit != Exit::Return).then_some(true),
        StmtKind::Let(..) => Some(is_set),
        _ => {
            let in_each = stmt.blocks().try_fold(true, |so_far, inner| Some(sets_result(inner, is_set)? && so_far))?;
            Some(is_set || (in_each && !stmt.is_loop()))
        }
    })
}
