//! Calls from hot code go to a location's direct function, if it has one.

use qsp_front::ir::Type;

use super::holding::viewed;
use crate::analysis::{Game, Signature};
use crate::ir::{Call, Callee, Direct, Expr, Function, Helper, Local, Locals, Manner, Op, Pace, Role, Variant};

pub fn run(function: &mut Function, game: &Game<'_>) {
    let Function { body, locals, assumed, .. } = function;
    let mut rewrite = |expr: &mut Expr| {
        let Op::Call(Call {
            manner: manner @ (Manner::Procedure | Manner::Function),
            callee: Callee::Location(location),
        }) = expr.op
        else {
            return;
        };
        let cases = [expr.operands.first().and_then(Expr::as_text).map(Box::from), None];
        if let Some((variant, signature)) =
            cases.into_iter().find_map(|case| game.signatures.get_key_value(&Variant { location, case }))
        {
            assumed.insert(location);
            *expr = call(manner, variant, signature, expr.take().operands, locals, game);
        }
    };
    body.walk_mut(&mut |stmt| {
        if stmt.pace != Pace::Cold {
            stmt.exprs_mut().for_each(|expr| expr.walk_mut(&mut rewrite));
        }
    });
}

fn call(
    manner: Manner,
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
    if game.rules.errors_strand_locals || !args.iter().enumerate().all(is_in_place) {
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
    if game.rules.errors_strand_locals {
        let range = locals.fresh(Type::Unit, Role::LiveRange);
        lets.push((range, Op::Helper(Helper::NewLiveRange).leaf()));
        operands.extend([Expr::get(range)].into_iter().chain(args));
    }
    let callee = Callee::Direct(Box::new(Direct { variant: variant.clone(), parameters, result }));
    let call = Op::Call(Call { manner, callee }).of(operands).after(lets);
    match (manner, result) {
        (Manner::Procedure, _) | (_, Type::Any) => call,
        (_, Type::Unit) => Expr::empty(Type::Any).after(vec![(locals.fresh(Type::Unit, Role::Temporary), call)]),
        _ => Op::Widen.of([call]),
    }
}
