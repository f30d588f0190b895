//! Expressions, and the one choice among the ways to find a cell.

use qsp_front::ir::{self as front, Comparison, Expr as Front, Key, Type};
use qsp_front::text::around_substitutions;
use qsp_front::translate::builtins::Builtin;

use super::Lowering;
use crate::ir::{Expr, Index, Op, Place, Switch};

impl Lowering<'_> {
    pub(super) fn exprs(&mut self, exprs: &[Front]) -> Vec<Expr> {
        exprs.iter().map(|expr| self.expr(expr)).collect()
    }

    pub(super) fn expr(&mut self, expr: &Front) -> Expr {
        match expr {
            Front::Num(number) => Op::Num(*number).leaf(),
            Front::Text(text) => Op::Text(text.clone()).leaf(),
            Front::Fail(kind, ty) => Op::Fail(*kind, *ty).leaf(),
            Front::Array(var, ty) => Op::Array(*var, *ty).leaf(),
            Front::Size(var) => Op::Size(*var).leaf(),
            Front::Read(place) => {
                let (place, index) = self.place(place, |index| *index != Index::End);
                Op::Read(place).of(index)
            }
            Front::Find(_, key) | Front::Claim(_, key) => {
                let (index, operands) = self.key(key);
                lookup(expr, index).of(operands)
            }
            Front::Arith(operator, operands) => Op::Arith(*operator).of(self.exprs(&**operands)),
            Front::Compare(comparison, operands) => Op::Compare(*comparison).of(self.exprs(&**operands)),
            Front::Not(operand) => Op::Not.of([self.expr(operand)]),
            Front::And(operands) => Op::And.of(self.exprs(&**operands)),
            Front::Or(operands) => Op::Or.of(self.exprs(&**operands)),
            Front::Choose(operands) => {
                let [condition, a, b] = &**operands;
                self.switched(condition, a, b).unwrap_or_else(|| Op::Choose.of(self.exprs(&**operands)))
            }
            Front::FromBool(operand) => Op::FromBool.of([self.expr(operand)]),
            Front::Widen(operand) => Op::Widen.of([self.expr(operand)]),
            Front::Concat(parts) => Op::Concat.of(self.exprs(parts)),
            Front::Tuple(items) => Op::Tuple.of(self.exprs(items)),
            Front::Builtin(builtin, operands) => {
                let mut operands = self.exprs(operands);
                let cached = builtin.pattern_operand().or((*builtin == Builtin::ArrayNamed).then_some(0));
                cached.into_iter().for_each(|cached| recurring(&mut operands[cached]));
                Op::Builtin(*builtin).of(operands)
            }
            Front::Call(call) => self.call(call),
            Front::Let(temp, operands) => {
                let (value, local) = (self.expr(&operands[0]), self.bind(*temp));
                let body = self.expr(&operands[1]);
                self.temporaries.pop();
                Op::Let(local).of([value, body])
            }
            Front::Temp(temp) => match self.temporaries.iter().rfind(|(id, _)| *id == temp.id) {
                Some(&(_, local)) => Expr::get(local),
                None => Op::Hole(self.holes - 1 - temp.hole().expect("a temporary is bound or a hole"), temp.ty).leaf(),
            },
        }
    }

    /// With the operands of its index. A key or the end is a part of the place, if the operation `takes` it so.
    pub(super) fn place(&mut self, place: &front::Place, takes: impl Fn(&Index) -> bool) -> (Place, Vec<Expr>) {
        let position = place.position.as_deref().map_or(Op::Num(0).leaf(), |position| self.expr(position));
        let own = match &position.op {
            Op::Num(0) => Some(Index::First),
            Op::Size(var) if *var == place.var => Some(Index::End),
            Op::Find(var, index) | Op::Claim(var, index) if *var == place.var => Some(index.clone()),
            _ => None,
        };
        let (index, operands) = match own.filter(takes) {
            Some(index) => (index, position.operands),
            None => (Index::Position, vec![position]),
        };
        (Place { var: place.var, ty: place.ty, index }, operands)
    }

    fn key(&mut self, key: &Key) -> (Index, Vec<Expr>) {
        match key {
            Key::Folded(key) => (Index::Literal(key.clone()), Vec::new()),
            Key::Text(text) if let Front::Concat(parts) = &**text => {
                let (frame, values) = framed(parts);
                (
                    Index::Joined { frame: frame.into(), switch: None, is_unrolled: false },
                    values.map(|it| self.expr(it)).collect(),
                )
            }
            Key::Text(text) => (Index::Text, vec![self.expr(text)]),
            Key::Any(value) => (Index::Any, vec![self.expr(value)]),
            Key::Tuple(items) => (Index::Items { count: items.len(), is_unrolled: false }, self.exprs(items)),
        }
    }

    /// The choice between a string as it was written and as it is joined, as one operation.
    fn switched(&mut self, is_disabled: &Front, written: &Front, joined: &Front) -> Option<Expr> {
        let (written, text) = match (written, joined) {
            (Front::Widen(written), Front::Widen(joined)) => {
                return Some(Op::Widen.of([self.switched(is_disabled, written, joined)?]));
            }
            (Front::Find(_, Key::Text(written)), Front::Find(_, Key::Text(text)))
            | (Front::Claim(_, Key::Text(written)), Front::Claim(_, Key::Text(text))) => (&**written, &**text),
            (written, Front::Builtin(Builtin::NumToText, number)) => (written, &number[0]),
            both => both,
        };
        let switch = self.switch(is_disabled, written)?;
        let (frame, values) = framed(if let Front::Concat(parts) = text { parts } else { std::slice::from_ref(text) });
        // Otherwise some `<<…>>` has been worked out, or has become several pieces.
        around_substitutions(&switch.written).eq(&frame).then_some(())?;
        let values: Vec<_> = values.map(|value| self.expr(value)).collect();
        if joined.ty() == Type::Text {
            return Some(Op::Substitute(switch).of(values));
        }
        // A key's operands are evaluated whatever the switch says.
        let is_key = matches!(joined, Front::Find(..) | Front::Claim(..)) && values.iter().all(Expr::is_inert);
        let index = Index::Joined { frame: frame.into(), switch: Some(Box::new(switch)), is_unrolled: false };
        is_key.then(|| lookup(joined, index).of(values))
    }

    pub(super) fn switch(&self, is_disabled: &Front, written: &Front) -> Option<Switch> {
        let (Front::Compare(Comparison::Ne, operands), Front::Text(written)) = (is_disabled, written) else {
            return None;
        };
        let [Front::Read(front::Place { var, position: None, .. }), Front::Num(0)] = **operands else { return None };
        let is_switch = self.bundle.names.variables.name(var.0) == "DISABLESUBEX" && written.contains("<<");
        is_switch.then(|| Switch { var, written: written.clone() })
    }
}

fn lookup(like: &Front, index: Index) -> Op {
    match *like {
        Front::Find(var, _) => Op::Find(var, index),
        Front::Claim(var, _) => Op::Claim(var, index),
        _ => unreachable!("only these have keys"),
    }
}

pub(super) fn recurring(text: &mut Expr) {
    if let Op::Concat = text.op {
        text.op = Op::ConcatRecurring;
    }
}

/// The text before, between and after the values, and the values.
fn framed(parts: &[Front]) -> (Vec<String>, impl Iterator<Item = &Front>) {
    let literal = |part: &Front| if let Front::Text(text) = part { text.to_string() } else { String::new() };
    let is_value = |part: &Front| !matches!(part, Front::Text(_));
    let frame = parts.split(is_value).map(|literals| literals.iter().map(literal).collect()).collect();
    (frame, parts.iter().filter(move |part| is_value(part)))
}
