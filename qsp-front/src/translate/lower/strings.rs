//! String literals with `<<…>>` in them, and joining strings.

use std::borrow::Cow;

use super::Lowerer;
use crate::ir::{Expr, Place, Type};
use crate::translate::builtins::Builtin;
use crate::translate::syntax::scan;
use crate::{ErrorKind, Var};

impl Lowerer<'_> {
    pub(super) fn string(&mut self, content: Cow<'_, str>) -> Expr {
        if !content.contains("<<") {
            return if self.has_holes { self.string_with_holes(&content) } else { Expr::Text(content.into()) };
        }
        let formatted =
            self.nested(|this| this.interpolate(&content)).unwrap_or_else(|fault| Expr::Fail(fault, Type::Text));
        if !self.rules().disablesubex {
            return formatted;
        }
        let var = Var(self.names.variables.intern("DISABLESUBEX"));
        let is_disabled = self.convert(Expr::Read(Place { var, ty: Type::Num, position: None }), Type::Bool);
        Expr::Choose(Box::new([is_disabled, Expr::Text(content.into()), formatted]))
    }

    fn interpolate(&mut self, mut rest: &str) -> Expr {
        let mut parts = Vec::new();
        while let Some((before, inside, after)) = scan::substitution(rest, self.dialect) {
            let value = self.expression(inside);
            parts.extend([Expr::Text(before.into()), self.convert(value, Type::Text)]);
            rest = after;
        }
        match rest.split_once("<<") {
            Some((before, _)) => {
                parts.extend([Expr::Text(before.into()), Expr::Fail(ErrorKind::BracketNotFound, Type::Text)])
            }
            None => parts.push(Expr::Text(rest.into())),
        }
        concat(parts)
    }
}

/// Joins strings and numbers into one string.
pub(super) fn concat(parts: impl IntoIterator<Item = Expr>) -> Expr {
    let mut parts = concat_parts(parts);
    match parts.pop() {
        None => Expr::Text("".into()),
        Some(only) if parts.is_empty() && only.ty() == Type::Text => only,
        Some(only) if parts.is_empty() => Expr::Builtin(Builtin::NumToText, vec![only]),
        Some(last) => {
            parts.push(last);
            Expr::Concat(parts)
        }
    }
}

/// Flattens nested joins, leaves numbers as numbers, and merges neighbouring literals.
pub(super) fn concat_parts(parts: impl IntoIterator<Item = Expr>) -> Vec<Expr> {
    let mut flat = Vec::new();
    parts.into_iter().for_each(|part| push_part(&mut flat, part));
    flat
}

fn push_part(flat: &mut Vec<Expr>, part: Expr) {
    match (flat.last_mut(), part) {
        (None, Expr::Concat(parts)) => *flat = parts,
        (_, Expr::Concat(parts) | Expr::Builtin(Builtin::NumToText, parts)) => {
            parts.into_iter().for_each(|part| push_part(flat, part));
        }
        (_, Expr::Num(number)) => push_part(flat, Expr::Text(number.to_string().into())),
        (_, Expr::Text(text)) if text.is_empty() => {}
        (Some(Expr::Text(last)), Expr::Text(text)) => *last = (String::from(std::mem::take(last)) + &text).into(),
        (_, part) => flat.push(part),
    }
}
