//! Assignments and `local`.
//!
//! The value is evaluated first. Then, for each target in turn: its index, the operator, and the conversion to the
//! target's type. Where that order could be seen, temporaries keep it.

use super::Lowerer;
use super::strings::concat;
use crate::ir::{Arith, Arm, Block, Comparison, Effects, Expr, Key, Place, Stmt, StmtKind, Type, Update};
use crate::language::dialect::rules::{Index, Local, Targets, Tuples};
use crate::translate::syntax::scan;
use crate::{ErrorKind, Var, text};

struct Assignment<'a> {
    targets: &'a str,
    operator: Option<Arith>,
    value: &'a str,
}

impl Lowerer<'_> {
    pub(super) fn assignment(&mut self, text: &str, out: &mut Vec<Stmt>) {
        let Assignment { targets, operator, value } = match self.split_assignment(text) {
            Ok(Some(assignment)) => assignment,
            Ok(None) if self.rules().targets != Targets::Unpacked => return self.fail(out, ErrorKind::EqualsNotFound),
            Ok(None) => return self.fail(out, ErrorKind::Internal),
            Err(fault) => return self.fail(out, fault),
        };
        let value = self.stored_value(value);
        match self.split_targets(targets) {
            Ok(targets) => self.assign_all(&targets, operator, value, out),
            Err(fault) => self.fail_after(value, fault, out),
        }
    }

    pub(super) fn local(&mut self, text: &str, out: &mut Vec<Stmt>) {
        let rule = self.rules().local;
        let (targets, value) = match self.split_assignment(text) {
            _ if rule == Local::NamesOnly => (text, None),
            Ok(Some(Assignment { targets, operator: None, value })) => (targets, Some(self.stored_value(value))),
            Ok(None) => (text, None),
            Ok(Some(_)) | Err(_) => return self.fail(out, ErrorKind::Syntax),
        };
        let dialect = self.dialect;
        let declared = self.split_list(targets).and_then(|targets| {
            let names = targets.iter().map(|target| match rule {
                Local::EvaluatesFirst => &target[..text::name_length(target, dialect)],
                Local::DeclaresFirst => target.split('[').next().unwrap_or(target),
                _ => target,
            });
            let vars = names.map(|name| Some(self.names.variable(name, dialect)?.0)).collect::<Option<Vec<_>>>();
            Ok((vars.ok_or(ErrorKind::IncorrectName)?, targets))
        });
        let (vars, targets) = match (declared, &value) {
            (Ok(declared), _) => declared,
            (Err(fault), Some(value)) if rule == Local::EvaluatesFirst => {
                return self.fail_after(value.clone(), fault, out);
            }
            (Err(fault), _) => return self.fail(out, fault),
        };
        self.declares_locals = true;
        let declare =
            |this: &Self, out: &mut Vec<Stmt>| out.extend(vars.iter().map(|&var| this.stmt(StmtKind::Local(var))));
        match value {
            Some(value) if rule == Local::EvaluatesFirst && may_see(&value, &vars) => {
                self.with_items(value, targets.len(), out, |this, value, out| {
                    declare(this, out);
                    this.assign_all(&targets, None, value, out);
                })
            }
            value => {
                declare(self, out);
                value.into_iter().for_each(|value| self.assign_all(&targets, None, value, out));
            }
        }
    }

    fn stored_value(&mut self, text: &str) -> Expr {
        let value = self.expression(text);
        self.storable(value)
    }

    fn split_assignment<'t>(&self, text: &'t str) -> Result<Option<Assignment<'t>>, ErrorKind> {
        let text = text::trim(text, self.dialect);
        let Some(equals) = scan::find(text, b'=', self.dialect) else {
            return if text.is_empty() && self.rules().targets != Targets::One {
                Err(ErrorKind::Syntax)
            } else {
                Ok(None)
            };
        };
        let operator = match text.as_bytes()[..equals].last() {
            Some(b'+') => Some(Arith::Add),
            Some(b'-') => Some(Arith::Sub),
            Some(b'*') => Some(Arith::Mul),
            Some(b'/') => Some(Arith::Div),
            _ => None,
        };
        let targets = text::trim(&text[..equals - usize::from(operator.is_some())], self.dialect);
        let value = &text[equals + 1..];
        if (targets.is_empty() && self.rules().targets != Targets::One) || value.is_empty() {
            return Err(ErrorKind::Syntax);
        }
        Ok(Some(Assignment { targets, operator, value }))
    }

    fn split_targets<'t>(&self, text: &'t str) -> Result<Vec<&'t str>, ErrorKind> {
        if self.rules().targets == Targets::One { Ok(vec![text]) } else { self.split_list(text) }
    }

    fn split_list<'t>(&self, text: &'t str) -> Result<Vec<&'t str>, ErrorKind> {
        // No more can be unpacked than a tuple can be written with.
        let most =
            if self.rules().targets == Targets::Unpacked { self.rules().most_arguments } else { self.longest_chain };
        let targets: Vec<_> =
            scan::split_list(text, self.dialect).map(|target| text::trim(target, self.dialect)).collect();
        match targets.last() {
            Some(&"") if targets.len() - 1 <= most => Err(ErrorKind::Syntax),
            _ if targets.len() > most => Err(ErrorKind::ArgumentCount),
            _ => Ok(targets),
        }
    }

    pub(super) fn fail_after(&mut self, value: Expr, fault: ErrorKind, out: &mut Vec<Stmt>) {
        if !value.is_inert() {
            self.push(out, StmtKind::Do(value));
        }
        self.fail(out, fault);
    }

    /// Lowers `body` with an expression for `value` that may be evaluated late, and often.
    pub(super) fn with(
        &mut self,
        value: Expr,
        out: &mut Vec<Stmt>,
        body: impl FnOnce(&mut Self, Expr, &mut Vec<Stmt>),
    ) {
        if value.is_constant() {
            return body(self, value, out);
        }
        let (temp, mut stmts) = (self.temp(value.ty()), Vec::new());
        body(self, Expr::Temp(temp), &mut stmts);
        self.push(out, StmtKind::With(temp, value, stmts));
    }

    fn assign_all(&mut self, targets: &[&str], operator: Option<Arith>, value: Expr, out: &mut Vec<Stmt>) {
        if let [target] = targets {
            return match self.target(target) {
                Ok(place) => self.assign(place, operator, value, out),
                Err(fault) => self.fail_after(value, fault, out),
            };
        }
        match self.rules().tuples {
            Tuples::Joined(separator) => self.assign_fields(targets, operator, value, separator, out),
            _ => self.assign_items(targets, operator, value, out),
        }
    }

    pub(super) fn if_else(&self, condition: Expr, then: Vec<Stmt>, otherwise: Vec<Stmt>) -> StmtKind {
        let block = |stmts| Block { stmts, ..Block::default() };
        StmtKind::If(vec![Arm { condition, line: self.line, offset: self.offset, body: block(then) }], block(otherwise))
    }

    pub(super) fn with_position(
        &mut self,
        mut place: Place,
        out: &mut Vec<Stmt>,
        body: impl FnOnce(&mut Self, Place, &mut Vec<Stmt>),
    ) {
        match place.position.take() {
            Some(position) => self.with(*position, out, |this, position, out| {
                body(this, Place { position: Some(Box::new(position)), ..place }, out);
            }),
            None => body(self, place, out),
        }
    }

    pub(super) fn target(&mut self, text: &str) -> Result<Place, ErrorKind> {
        let dialect = self.dialect;
        let name_end = if self.rules().index == Index::AfterName {
            text::name_length(text, dialect)
        } else {
            text.find('[').unwrap_or(text.len())
        };
        let (name, rest) = (&text[..name_end], text::trim_start(&text[name_end..], dialect));
        let variable = self.names.variable(name, dialect).ok_or(ErrorKind::IncorrectName);
        let index = match rest.as_bytes().first() {
            None => None,
            // A name with its index in it is judged before the closing bracket is looked for.
            Some(b'[') if variable.is_ok() || self.rules().index != Index::PartOfName => {
                Some(&rest[1..scan::find(rest, b']', dialect).ok_or(ErrorKind::BracketNotFound)?])
            }
            Some(_) => return Err(ErrorKind::IncorrectName),
        };
        let (var, ty) = variable?;
        let position = match index.map(|index| text::trim(index, dialect)) {
            None => None,
            Some("") => Some(Box::new(Expr::Size(var))),
            Some(index) => {
                let index = self.expression(index);
                self.position(index, |key| Expr::Claim(var, key))
            }
        };
        Ok(Place { var, ty, position })
    }

    /// The position that an index selects, or None for cell 0. `by_key` looks a key up.
    pub(super) fn position(&mut self, index: Expr, by_key: impl Fn(Key) -> Expr) -> Option<Box<Expr>> {
        Some(Box::new(match self.storable(index) {
            Expr::Num(0) => return None,
            Expr::Text(key) => by_key(Key::Folded(text::fold(&key).into())),
            // So that with `disablesubex` too a key is found from its pieces.
            Expr::Choose(operands) if matches!(*operands, [_, Expr::Text(_), Expr::Concat(_)]) => {
                let [is_disabled, written, value] = *operands;
                let [written, value] = [written, value].map(|key| by_key(Key::Text(Box::new(key))));
                Expr::Choose(Box::new([is_disabled, written, value]))
            }
            Expr::Tuple(items) => by_key(Key::Tuple(items)),
            index => match index.ty() {
                Type::Num => index,
                Type::Text => by_key(Key::Text(Box::new(index))),
                _ => by_key(Key::Any(Box::new(self.convert(index, Type::Any)))),
            },
        }))
    }

    pub(super) fn assign(&mut self, place: Place, operator: Option<Arith>, value: Expr, out: &mut Vec<Stmt>) {
        let same_type = value.ty() == place.ty;
        let conversion_is_safe = same_type || place.ty == Type::Text;
        let kind = match operator {
            None if conversion_is_safe || place.position.is_none() => {
                let value = self.convert(value, place.ty);
                replace_or_append(place, value)
            }
            Some(Arith::Add) if same_type && place.ty != Type::Tuple => StmtKind::Store(place, Update::Add, value),
            Some(Arith::Sub) if same_type && place.ty == Type::Num => {
                StmtKind::Store(place, Update::Add, self.negate(value))
            }
            Some(Arith::Add) if (place.ty, value.ty()) == (Type::Text, Type::Any) => {
                StmtKind::Store(place, Update::AddAny, value)
            }
            Some(operator) if place.position.is_none() && !value.effects().any_of(Effects::OPAQUE) => {
                return self.assign_in_steps(place, None, Some(operator), value, out);
            }
            _ => {
                let may_be_negative = !matches!(place.position.as_deref(), Some(Expr::Num(0..) | Expr::Size(_)))
                    && !matches!(place.position.as_deref(), Some(Expr::Claim(_, key)) if !matches!(key, Key::Any(_)));
                return self.with(value, out, |this, value, out| {
                    this.with_position(place, out, |this, place, out| {
                        let position = place.position.clone().filter(|_| may_be_negative);
                        this.assign_in_steps(place, position, operator, value, out)
                    });
                });
            }
        };
        self.push(out, kind);
    }

    /// For a value and a position that can be evaluated in any order. `position` is given if it may be negative.
    fn assign_in_steps(
        &mut self,
        place: Place,
        position: Option<Box<Expr>>,
        operator: Option<Arith>,
        mut value: Expr,
        out: &mut Vec<Stmt>,
    ) {
        if let Some(operator) = operator {
            let ty = if operator != Arith::Add && self.rules().updates_read_numbers { Type::Num } else { place.ty };
            value = self.arithmetic(operator, Expr::Read(Place { ty, ..place.clone() }), value);
        }
        match position.filter(|_| value.ty() != place.ty && !self.rules().converts_discarded_value) {
            // A value that a negative position discards raises no mismatch.
            Some(position) => self.with(value, out, |this, value, out| {
                let value = this.convert(value, place.ty);
                let store = this.stmt(StmtKind::Store(place, Update::Replace, value));
                let exists = Expr::Compare(Comparison::Ge, Box::new([*position, Expr::Num(0)]));
                this.push(out, this.if_else(exists, vec![store], Vec::new()));
            }),
            None => {
                let value = self.convert(value, place.ty);
                self.push(out, StmtKind::Store(place, Update::Replace, value));
            }
        }
    }
}

/// `$s = $s + …` appends, so that building a string takes linear time.
fn replace_or_append(place: Place, value: Expr) -> StmtKind {
    match value {
        Expr::Concat(mut parts)
            if reads(&parts[0], &place)
                && !parts[0].effects().any_of(Effects::WRITES)
                && !parts.iter().any(|part| part.effects().any_of(Effects::OPAQUE))
                && (parts[0].is_inert() || parts[1..].iter().all(Expr::is_inert)) =>
        {
            StmtKind::Store(place, Update::Add, concat(parts.drain(1..)))
        }
        value => StmtKind::Store(place, Update::Replace, value),
    }
}

/// Whether the expression reads the cell that a store to this place writes.
fn reads(expr: &Expr, stored: &Place) -> bool {
    let Expr::Read(read) = expr else { return false };
    let positions = read.position.as_deref().zip(stored.position.as_deref());
    let same_position = positions.map_or(read.position == stored.position, |(a, b)| finds_what_is_claimed(a, b));
    (read.var, read.ty) == (stored.var, stored.ty) && same_position
}

fn finds_what_is_claimed(read: &Expr, stored: &Expr) -> bool {
    match (read, stored) {
        (Expr::Find(_, a), Expr::Claim(_, b)) => a == b,
        (Expr::Choose(a), Expr::Choose(b)) => a.iter().zip(b.iter()).all(|(a, b)| finds_what_is_claimed(a, b)),
        (a, b) => a == b,
    }
}

/// Whether declaring these variables first could change the value.
fn may_see(value: &Expr, vars: &[Var]) -> bool {
    let mut sees = value.effects().any_of(Effects::OPAQUE);
    value.walk(&mut |expr| sees |= expr.variable().is_some_and(|var| vars.contains(&var)));
    sees
}
