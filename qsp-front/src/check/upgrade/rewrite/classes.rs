//! What can be told of an expression from its text.

use super::Rewriter;
use super::strings::is_hole;
use crate::check::upgrade::plan::Class;
use crate::check::upgrade::tree::{ADD, Kind, Node};
use crate::ir::Type;
use crate::text;
use crate::translate::builtins::Builtin::{Input, Obj, Rand, RandFromZero, Rnd};
use crate::translate::syntax::operators::Operator;
use crate::translate::syntax::vocabulary::Function;

impl Rewriter<'_> {
    pub(super) fn class(&self, node: &Node) -> Class {
        let (word, operand) = (self.text(&node.word), |at: usize| self.class(&node.operands[at]));
        match node.kind {
            _ if let Some(number) = self.number(node) => Class::of(number),
            Kind::Quoted | Kind::Braced | Kind::List | Kind::Binary(Operator::Join) => Class::Text,
            Kind::Variable if word.starts_with(is_hole) => Class::Any,
            Kind::Variable => self.plan.class(word),
            Kind::Group | Kind::Plus => operand(0),
            Kind::Binary(Operator::Compare(_)) | Kind::Function(Function::Builtin([Obj])) => Class::Truth,
            Kind::Binary(Operator::And | Operator::Or) => operand(0).or(operand(1)).min(Class::Number),
            Kind::Function(Function::No) if operand(0) == Class::Truth => Class::Truth,
            ADD => operand(0).or(operand(1)).max(Class::Number),
            Kind::Function(Function::Iif) => operand(1).or(operand(2)),
            Kind::Function(_) if word.starts_with('$') => Class::Text,
            Kind::Function(Function::Str) => Class::Text,
            Kind::Function(Function::Builtin(overloads)) => match overloads[0].signature().result {
                Type::Bool => Class::Truth,
                Type::Num => Class::Number,
                Type::Text => Class::Text,
                _ => Class::Any,
            },
            Kind::Function(Function::No) | Kind::Number | Kind::Minus | Kind::Binary(_) => Class::Number,
            Kind::Function(_) | Kind::Call => Class::Any,
        }
    }

    /// Whether it was 0 or -1, and as it is written would now be 0 or more.
    pub(super) fn is_test(&self, node: &Node) -> bool {
        let node = node.bare();
        matches!(node.kind, Kind::Binary(_) | Kind::Function(Function::No | Function::Builtin(_)))
            && self.class(node) == Class::Truth
    }

    pub(super) fn number(&self, node: &Node) -> Option<i32> {
        match node.bare() {
            Node { kind: Kind::Number, word, .. } => Some(text::digits_value(self.text(word), self.dialect())),
            Node { kind: Kind::Minus, operands, .. } => self.number(&operands[0]).map(i32::wrapping_neg),
            _ => None,
        }
    }

    /// What stands between the quotes of a string that has no `<<…>>`.
    pub(super) fn literal(&self, node: &Node) -> Option<&str> {
        let written = Some(self.text(&node.bare().span)).filter(|_| node.bare().kind == Kind::Quoted)?;
        (!written.contains("<<")).then(|| &written[1..written.len() - 1])
    }

    pub(super) fn is_empty(&self, node: &Node) -> bool {
        self.number(node) == Some(0) || self.literal(node) == Some("")
    }

    /// Whether skipping it, or evaluating it twice, could be seen.
    pub(super) fn acts(&self, node: &Node) -> bool {
        node.holds(&|node| match node.kind {
            Kind::Function(Function::Builtin([builtin, ..])) => matches!(builtin, Input | Rand | RandFromZero | Rnd),
            Kind::Function(Function::Func | Function::DynEval) | Kind::Call => true,
            Kind::Quoted => self.holes_act(node),
            _ => false,
        })
    }
}
