//! Assignments with several targets, which take the items of a tuple or the fields of a joined string.

use super::Lowerer;
use super::strings::concat;
use crate::ErrorKind;
use crate::ir::{Arith, Expr, Place, Stmt, StmtKind, Type};
use crate::translate::builtins::Builtin;

impl Lowerer<'_> {
    /// As [`Self::with`], but a tuple written with one item for each target is never built.
    pub(super) fn with_items(
        &mut self,
        value: Expr,
        targets: usize,
        out: &mut Vec<Stmt>,
        body: impl FnOnce(&mut Self, Expr, &mut Vec<Stmt>),
    ) {
        let mut items = match value {
            Expr::Tuple(items) if items.len() == targets && targets > 1 => items,
            value => return self.with(value, out, body),
        };
        let mut held = Vec::new();
        for item in items.iter_mut().filter(|item| !item.is_constant()) {
            let temp = self.temp(item.ty());
            held.push((temp, std::mem::replace(item, Expr::Temp(temp))));
        }
        let mut stmts = Vec::new();
        body(self, Expr::Tuple(items), &mut stmts);
        out.extend(
            held.into_iter().rfold(stmts, |stmts, (temp, item)| vec![self.stmt(StmtKind::With(temp, item, stmts))]),
        );
    }

    pub(super) fn assign_items(&mut self, targets: &[&str], operator: Option<Arith>, value: Expr, out: &mut Vec<Stmt>) {
        let value = match value {
            Expr::Tuple(ref items) if items.len() == targets.len() => value,
            value => self.convert(value, Type::Any),
        };
        self.with_items(value, targets.len(), out, |this, values, out| {
            for (index, target) in targets.iter().enumerate() {
                match (this.target(target), &values) {
                    (Err(fault), _) => return this.fail(out, fault),
                    (Ok(place), Expr::Tuple(items)) => this.assign(place, operator, items[index].clone(), out),
                    (Ok(place), _) => this.unpack(place, operator, &values, index, index + 1 == targets.len(), out),
                }
            }
        });
    }

    /// The last target takes all the values that are left. A target for which there is none loses its own.
    fn unpack(
        &mut self,
        place: Place,
        operator: Option<Arith>,
        values: &Expr,
        index: usize,
        is_last: bool,
        out: &mut Vec<Stmt>,
    ) {
        let on_item = |builtin| Expr::Builtin(builtin, vec![values.clone(), Expr::Num(index as i32)]);
        self.with_position(place, out, |this, place, out| {
            let mut assigned = Vec::new();
            this.assign(
                place.clone(),
                operator,
                on_item(if is_last { Builtin::LastItem } else { Builtin::Item }),
                &mut assigned,
            );
            let unset = vec![this.stmt(StmtKind::Unset(place))];
            this.push(out, this.if_else(on_item(Builtin::HasItem), assigned, unset));
        });
    }

    pub(super) fn assign_fields(
        &mut self,
        targets: &[&str],
        operator: Option<Arith>,
        value: Expr,
        separator: &str,
        out: &mut Vec<Stmt>,
    ) {
        if let Some(fields) = known_fields(&value, separator).filter(|fields| fields.len() == targets.len()) {
            return self.with_items(Expr::Tuple(fields), targets.len(), out, |this, fields, out| {
                let Expr::Tuple(fields) = fields else { return };
                for (target, field) in targets.iter().zip(fields) {
                    match this.target(target) {
                        Ok(place) if place.ty == Type::Num => this.assign(place, operator, field, out),
                        Ok(place) => this.assign(place, operator, concat([field]), out),
                        Err(fault) => return this.fail(out, fault),
                    }
                }
            });
        }
        let value = self.convert(value, Type::Any);
        self.with(value, out, |this, joined, out| {
            let fields = Fields { joined, separator: Expr::Text(separator.into()), targets, operator };
            this.assign_field(&fields, 0, None, out);
        });
    }

    /// The last target takes all that is left. One that has no field takes the value before, as that was converted.
    fn assign_field(&mut self, fields: &Fields<'_>, index: usize, before: Option<Expr>, out: &mut Vec<Stmt>) {
        let Fields { joined, separator, targets, operator } = fields;
        let place = match self.target(targets[index]) {
            Ok(place) => place,
            Err(fault) => return self.fail(out, fault),
        };
        let (which, is_last) =
            (vec![joined.clone(), separator.clone(), Expr::Num(index as i32)], index + 1 == targets.len());
        let own = Expr::Builtin(
            Builtin::Field,
            [which.clone(), vec![self.convert(Expr::Num(is_last.into()), Type::Bool)]].concat(),
        );
        let value = match before {
            Some(before) => Expr::Choose(Box::new([Expr::Builtin(Builtin::HasField, which), own, before])),
            None => own,
        };
        self.with(value, out, |this, value, out| {
            let ty = match operator {
                None => place.ty,
                Some(Arith::Add) if place.ty == Type::Text => Type::Any,
                Some(_) => Type::Num,
            };
            this.assign(place, *operator, value.clone(), out);
            if is_last {
                return;
            }
            let converted = this.convert(value, ty);
            let before = Some(this.convert(converted, Type::Any));
            if this.nested(|this| this.assign_field(fields, index + 1, before, out)).is_err() {
                this.fail(out, ErrorKind::ComplexExpression);
            }
        });
    }
}

struct Fields<'a> {
    joined: Expr,
    separator: Expr,
    targets: &'a [&'a str],
    operator: Option<Arith>,
}

/// The fields of a string that is joined from literals and numbers, and so holds no separator but those in sight.
fn known_fields(value: &Expr, separator: &str) -> Option<Vec<Expr>> {
    let parts = if let Expr::Concat(parts) = value { parts } else { std::slice::from_ref(value) };
    let mut fields = vec![Vec::new()];
    for part in parts {
        match part {
            Expr::Text(text) => {
                let mut pieces = text.split(separator).map(|piece| Expr::Text(piece.into()));
                fields.last_mut()?.extend(pieces.next());
                fields.extend(pieces.map(|piece| vec![piece]));
            }
            _ if part.ty() == Type::Num => fields.last_mut()?.push(part.clone()),
            _ => return None,
        }
    }
    let field = |parts| match concat(parts) {
        Expr::Builtin(Builtin::NumToText, mut number) => number.remove(0),
        text => text,
    };
    Some(fields.into_iter().map(field).collect())
}
