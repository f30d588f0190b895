//! Calls from hot code go to a location's direct function, if it has one.

use qsp_front::Var;
use qsp_front::ir::Type;
use qsp_front::language::dialect::rules::SeenBy;
use qsp_front::translate::builtins::Builtin;

use super::holding::{viewed, widened};
use crate::analysis::{Game, Signature};
use crate::ir::{
    Call, CallKind, Callee, Direct, Expr, Frame, Function, Helper, Libraries, Local, Locals, Op, Pace, Role, Variant,
};

pub fn run(function: &mut Function, game: &Game<'_>) {
    let Function { body, locals, assumed, .. } = function;
    // A callee that hides a local `args` or `result` hides its own frame with it. Until this code has hidden the
    // locals of its callers, one may be in sight.
    let mut may_lose_frame = game.rules.locals_seen_by == SeenBy::Descriptions;
    let mut has_local_frame = false;
    body.walk_exprs(&mut |expr| {
        has_local_frame |=
            matches!(expr.op, Op::Declare(Var::ARGS | Var::RESULT) | Op::SetAside(Var::ARGS | Var::RESULT));
    });
    let mut rewrite = |expr: &mut Expr, pace: Pace, included: Libraries| match expr.op {
        Op::Builtin(Builtin::HideLocals) => may_lose_frame = has_local_frame,
        Op::Call(Call {
            call_kind: call_kind @ (CallKind::Procedure | CallKind::Function),
            callee: Callee::Location(location),
        }) if pace != Pace::Cold
            && !may_lose_frame
            && game.summaries.library_of(location).is_some_and(|it| included.contain(it)) =>
        {
            let (cases, frame) = (
                [expr.operands.first().and_then(Expr::as_text).map(Box::from), None],
                Frame::of(call_kind, game.rules),
            );
            let mut known =
                cases.into_iter().filter_map(|case| game.signatures.get_key_value(&Variant { location, case, frame }));
            if let Some((variant, signature)) = known.find(|(_, signature)| included.contain(signature.libraries)) {
                assumed.insert(location);
                *expr = call(call_kind, variant, signature, expr.take().operands, locals, game);
            }
        }
        _ => {}
    };
    body.walk_mut(&mut |stmt| {
        let (pace, included) = (stmt.pace, stmt.included);
        stmt.exprs_mut().for_each(|expr| expr.walk_mut(&mut |expr| rewrite(expr, pace, included)));
    });
}

fn call(
    call_kind: CallKind,
    variant: &Variant,
    signature: &Signature,
    mut args: Vec<Expr>,
    locals: &mut Locals,
    game: &Game<'_>,
) -> Expr {
    let takes = |parameter: &Local, position: usize, arg: &Expr| {
        parameter.role == Role::Argument(position as i32) && [parameter.ty, Type::Any].contains(&arg.ty())
    };
    // Parameters are in the order of the arguments, but an argument may have none, or several.
    let is_in_place = |(position, arg): (usize, &Expr)| {
        arg.is_inert() || signature.parameters.iter().filter(|it| takes(it, position, arg)).count() == 1
    };
    let mut lets = Vec::new();
    if game.errors_leak_frames() || !args.iter().enumerate().all(is_in_place) {
        args.iter_mut().for_each(|arg| locals.bind(arg, Role::Temporary, &mut lets));
    }
    let operand =
        |parameter: &Local| match args.iter().enumerate().find(|(position, arg)| takes(parameter, *position, arg)) {
            Some((_, arg)) => viewed(arg.clone(), parameter.ty),
            None if parameter.role == Role::ArgumentCount => Op::Num(args.len() as i32).leaf(),
            None => Expr::empty(parameter.ty),
        };
    let mut operands: Vec<_> = signature.parameters.iter().map(operand).collect();
    let (parameters, result) = (operands.len(), signature.result.map_or(Type::Unit, |result| result.ty));
    if game.errors_leak_frames() {
        let range = locals.fresh(Type::Unit, Role::LiveRange);
        lets.push((range, Op::Helper(Helper::NewLiveRange).leaf()));
        operands.extend([Expr::get(range)].into_iter().chain(args));
    }
    let callee = Callee::Direct(Box::new(Direct { variant: variant.clone(), parameters, result }));
    let call = Op::Call(Call { call_kind, callee }).of(operands).after(lets);
    match (call_kind, result) {
        (CallKind::Procedure, _) => call,
        (_, Type::Unit) => {
            widened(game.missing_result()).after(vec![(locals.fresh(Type::Unit, Role::Temporary), call)])
        }
        _ => widened(call),
    }
}
