//! Operators on values whose types only the running game knows.

use std::cmp::Ordering;
use std::slice;

use qsp_front::ir::Arith;
use qsp_front::{ErrorKind, Var};

use crate::value::{Text, Val, Values};
use crate::vm::{Flow, Operand, Vm};

/// A value as a list: a tuple's items, or itself alone.
#[inline]
pub(super) fn items(value: &Val) -> &[Val] {
    if let Val::Tuple(tuple) = value { tuple } else { slice::from_ref(value) }
}

impl Vm {
    #[inline]
    pub fn add(&self, a: &Val, b: &Val) -> Flow<Val> {
        self.arithmetic(Arith::Add, a, b)
    }

    /// `+=` of any value, on a string that generated code keeps in a Rust variable.
    #[inline(never)]
    pub fn add_any_to(&self, value: Val, text: &mut Text) -> Flow {
        match value {
            Val::Text(more) => self.append(text, &[Operand::Text(&more)]),
            _ => self.sum_as_text(text, &value).map(|sum| *text = sum),
        }
    }

    /// `$name[position] += …` of any value.
    #[inline(never)]
    pub fn add_any_at(&mut self, var: Var, value: Val, position: i32) -> Flow {
        match value {
            Val::Text(more) => self.append_str_at(var, position, &more),
            _ => self.set_text_at(var, self.sum_as_text(self.text_at(var, position), &value)?, position),
        }
    }

    fn sum_as_text(&self, text: &Text, value: &Val) -> Flow<Text> {
        self.to_text(&self.add(&text.clone().into(), value)?)
    }

    #[inline]
    pub fn subtract(&self, a: &Val, b: &Val) -> Flow<Val> {
        self.arithmetic(Arith::Sub, a, b)
    }

    #[inline]
    pub fn multiply(&self, a: &Val, b: &Val) -> Flow<Val> {
        self.arithmetic(Arith::Mul, a, b)
    }

    #[inline]
    pub fn divide(&self, a: &Val, b: &Val) -> Flow<Val> {
        self.arithmetic(Arith::Div, a, b)
    }

    #[inline]
    fn arithmetic(&self, operator: Arith, a: &Val, b: &Val) -> Flow<Val> {
        match (a, b) {
            (&Val::Num(a), &Val::Num(b)) => operator.apply(a, b).map(Val::Num).ok_or(ErrorKind::DivisionByZero.into()),
            _ => self.mixed_arithmetic(operator, a, b),
        }
    }

    #[inline(never)]
    fn mixed_arithmetic(&self, operator: Arith, a: &Val, b: &Val) -> Flow<Val> {
        if let (Arith::Add, Val::Text(a), Val::Text(b)) = (operator, a, b) {
            return self.concat(&[Operand::Text(a), Operand::Text(b)]).map(Val::from);
        }
        // Each item of one tuple meets each item of the other.
        let count = |value: &Val| value.tuple().shape().values.max(1);
        if count(a).saturating_mul(count(b)) > self.limits.array_length as u64 {
            return Err(ErrorKind::TupleTooLarge.into());
        }
        self.combine(operator, &mut a.clone(), &mut b.clone())
    }

    /// An operand that has been converted for one item of a tuple stays converted for the items after it, so
    /// `['a', '2'] + 1` is `['a1', '21']`.
    fn combine(&self, operator: Arith, a: &mut Val, b: &mut Val) -> Flow<Val> {
        let each = |tuple: &mut Val, combine: &mut dyn FnMut(&mut Val) -> Flow<Val>| {
            let mut items: Values = tuple.tuple().iter().cloned().collect();
            let results = items.iter_mut().map(combine).collect::<Flow<Values>>()?;
            *tuple = self.new_tuple(items)?.into();
            self.new_tuple(results).map(Val::from)
        };
        match (&*a, &*b) {
            (Val::Tuple(_), _) => return each(a, &mut |item| self.combine(operator, item, b)),
            (_, Val::Tuple(_)) => return each(b, &mut |item| self.combine(operator, a, item)),
            _ => {}
        }
        let any_number = matches!(a, Val::Num(_)) || matches!(b, Val::Num(_));
        if (any_number || operator != Arith::Add)
            && let Some((x, y)) = self.as_number(a).zip(self.as_number(b))
        {
            (*a, *b) = (x.into(), y.into());
            return self.arithmetic(operator, a, b);
        }
        if operator != Arith::Add {
            return Err(ErrorKind::TypeMismatch.into());
        }
        (*a, *b) = (self.to_text(a)?.into(), self.to_text(b)?.into());
        self.join(a, b)
    }

    /// `&`
    pub fn join(&self, a: &Val, b: &Val) -> Flow<Val> {
        if matches!(a, Val::Tuple(_)) || matches!(b, Val::Tuple(_)) {
            return self.new_tuple(items(a).iter().chain(items(b)).cloned().collect()).map(Val::from);
        }
        self.concat(&[Operand::Text(&self.to_text(a)?), Operand::Text(&self.to_text(b)?)]).map(Val::from)
    }

    /// -1, 0 or 1.
    #[inline]
    pub fn order(&self, a: &Val, b: &Val) -> i32 {
        match (a, b) {
            (Val::Num(a), Val::Num(b)) => a.cmp(b) as i32,
            _ => self.compare(a, b) as i32,
        }
    }

    /// A string and a number compare as numbers if they can. A lone value compares with a tuple as a tuple of one.
    pub(crate) fn compare(&self, a: &Val, b: &Val) -> Ordering {
        match (a, b) {
            (Val::Num(a), Val::Num(b)) => a.cmp(b),
            (Val::Tuple(_), _) | (_, Val::Tuple(_)) => {
                let (a, b) = (items(a), items(b));
                let mut pairs = a.iter().zip(b).map(|(a, b)| self.compare(a, b));
                pairs.find(|order| order.is_ne()).unwrap_or(a.len().cmp(&b.len()))
            }
            (Val::Num(number), text) => match self.as_number(text) {
                Some(other) => number.cmp(&other),
                None => itoa::Buffer::new().format(*number).cmp(text.text().as_str()),
            },
            (_, Val::Num(_)) => self.compare(b, a).reverse(),
            _ => a.text().as_str().cmp(b.text()),
        }
    }

    /// An `iif` that evaluates both branches.
    pub fn pick(&self, condition: bool, a: &Val, b: &Val) -> Val {
        if condition { a.clone() } else { b.clone() }
    }

    pub fn min(&self, a: &Val, b: &Val) -> Val {
        self.extreme(a, b, Ordering::Less)
    }

    pub fn max(&self, a: &Val, b: &Val) -> Val {
        self.extreme(a, b, Ordering::Greater)
    }

    fn extreme(&self, best: &Val, challenger: &Val, wins: Ordering) -> Val {
        let winner = if self.compare(challenger, best) == wins { challenger } else { best };
        let is_mixed = matches!(best, Val::Num(_)) != matches!(challenger, Val::Num(_));
        match winner {
            _ if !(self.rules().extremes_convert && is_mixed) => winner.clone(),
            _ if self.as_number(best).and(self.as_number(challenger)).is_some() => self.val(winner).into(),
            Val::Num(number) => self.num_to_text(*number).into(),
            _ => winner.clone(),
        }
    }
}
