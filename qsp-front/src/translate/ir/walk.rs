//! Traversals. Each visits in the order of evaluation.

use super::{Callee, Expr, Key, Place, Stmt, StmtKind};

/// Defines a traversal twice, by shared and by exclusive reference.
macro_rules! each_operand {
    ($name:ident, $iter:ident, $($lifetime:lifetime)?, $($mutable:tt)?) => {
        pub fn $name<$($lifetime)?>(
            &$($lifetime)? $($mutable)? self,
            visit: &mut impl FnMut(&$($lifetime)? $($mutable)? Self),
        ) {
            match self {
                Self::Num(_) | Self::Text(_) | Self::Fail(..) | Self::Size(_) | Self::Array(..) | Self::Temp(_) => {}
                Self::Read(Place { position, .. }) => position.$iter().for_each(|position| visit(position)),
                Self::Find(_, key) | Self::Claim(_, key) => match key {
                    Key::Folded(_) => {}
                    Key::Text(key) | Key::Any(key) => visit(key),
                    Key::Tuple(items) => items.$iter().for_each(visit),
                },
                Self::Not(operand) | Self::FromBool(operand) | Self::Widen(operand) => visit(operand),
                Self::Arith(_, pair) | Self::Compare(_, pair) | Self::And(pair) | Self::Or(pair) | Self::Let(_, pair) => {
                    pair.$iter().for_each(visit);
                }
                Self::Choose(operands) => operands.$iter().for_each(visit),
                Self::Concat(list) | Self::Tuple(list) | Self::Builtin(_, list) => list.$iter().for_each(visit),
                Self::Call(call) => {
                    if let Callee::Named(callee) | Callee::Code(callee) = &$($mutable)? call.callee {
                        visit(callee);
                    }
                    call.args.$iter().for_each(visit);
                }
            }
        }
    };
}

impl Expr {
    each_operand!(each_operand, iter, 'a,);
    each_operand!(each_operand_mut, iter_mut,, mut);

    /// Visits this expression and all those inside it.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        self.each_operand(&mut |operand| operand.walk(visit));
    }
}

impl Stmt {
    /// The expressions of this statement itself.
    pub fn each_expr<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        match &self.kind {
            StmtKind::Do(expr)
            | StmtKind::With(_, expr, _)
            | StmtKind::JumpTo(expr, _)
            | StmtKind::Loop { condition: expr, .. } => visit(expr),
            StmtKind::Print(_, parts) => parts.iter().for_each(visit),
            StmtKind::Store(place, _, value) => [value].into_iter().chain(place.position.as_deref()).for_each(visit),
            StmtKind::Unset(place) => place.position.as_deref().into_iter().for_each(visit),
            StmtKind::If(arms, _) => arms.iter().for_each(|arm| visit(&arm.condition)),
            StmtKind::Act(action) => [&action.name, &action.image].into_iter().for_each(visit),
            StmtKind::Local(_)
            | StmtKind::SetAside(_)
            | StmtKind::Scope(_)
            | StmtKind::Machine(_)
            | StmtKind::Jump(_)
            | StmtKind::Exit => {}
        }
    }

    /// The lists of statements that run as a part of this one. An action's body is none of them.
    pub fn each_nested<'a>(&'a self, visit: &mut impl FnMut(&'a [Self])) {
        match &self.kind {
            StmtKind::With(.., stmts) => visit(stmts),
            StmtKind::Scope(block) => visit(&block.stmts),
            StmtKind::If(arms, otherwise) => {
                arms.iter().map(|arm| &arm.body).chain([otherwise]).for_each(|block| visit(&block.stmts));
            }
            StmtKind::Loop { body, step, .. } => [body, step].into_iter().for_each(|block| visit(&block.stmts)),
            StmtKind::Machine(machine) => machine.segments.iter().for_each(|segment| visit(&segment.stmts)),
            _ => {}
        }
    }

    /// Visits this statement and all those that run as a part of it.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        self.each_nested(&mut |stmts| stmts.iter().for_each(|stmt| stmt.walk(visit)));
    }

    /// Visits the expressions of this statement and of all within it, actions too, each with its statement's offset.
    pub fn walk_exprs_mut(&mut self, visit: &mut impl FnMut(&mut Expr, u32)) {
        fn within(stmts: &mut [Stmt], visit: &mut impl FnMut(&mut Expr, u32)) {
            stmts.iter_mut().for_each(|stmt| stmt.walk_exprs_mut(visit));
        }
        let offset = self.offset;
        match &mut self.kind {
            StmtKind::Do(expr) | StmtKind::JumpTo(expr, _) => visit(expr, offset),
            StmtKind::Print(_, parts) => parts.iter_mut().for_each(|part| visit(part, offset)),
            StmtKind::Store(place, _, value) => {
                [value].into_iter().chain(place.position.as_deref_mut()).for_each(|expr| visit(expr, offset));
            }
            StmtKind::Unset(place) => place.position.iter_mut().for_each(|position| visit(position, offset)),
            StmtKind::With(_, value, stmts) => {
                visit(value, offset);
                within(stmts, visit);
            }
            StmtKind::Scope(block) => within(&mut block.stmts, visit),
            StmtKind::If(arms, otherwise) => {
                for arm in arms {
                    visit(&mut arm.condition, arm.offset);
                    within(&mut arm.body.stmts, visit);
                }
                within(&mut otherwise.stmts, visit);
            }
            StmtKind::Loop { condition, body, step } => {
                visit(condition, offset);
                [body, step].into_iter().for_each(|block| within(&mut block.stmts, visit));
            }
            StmtKind::Act(action) => {
                [&mut action.name, &mut action.image].into_iter().for_each(|expr| visit(expr, offset));
                within(&mut action.body.stmts, visit);
            }
            StmtKind::Machine(machine) => machine.segments.iter_mut().for_each(|it| within(&mut it.stmts, visit)),
            StmtKind::Local(_) | StmtKind::SetAside(_) | StmtKind::Jump(_) | StmtKind::Exit => {}
        }
    }

    /// As [`Self::walk`], and into the bodies of actions too.
    pub fn walk_with_actions<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        let mut descend = |stmts: &'a [Self]| stmts.iter().for_each(|stmt| stmt.walk_with_actions(visit));
        match &self.kind {
            StmtKind::Act(action) => descend(&action.body.stmts),
            _ => self.each_nested(&mut descend),
        }
    }
}
