//! Finds the strings that can reach `dynamic` or `dyneval`, directly or through variables, arguments and results.
//! Values are followed without regard to order or index.

use std::collections::{HashMap, HashSet};

use super::Owner;
use crate::ir::{Block, CallKind, Callee, Expr, Location, Place, StmtKind, Type, Update};
use crate::translate::builtins::Builtin;
use crate::{Loc, Var};

/// A literal or a joined string that may be run.
pub struct Found {
    pub text: Expr,
    /// Whether it is the very operand of `dynamic` or `dyneval`.
    pub is_run: bool,
    pub owner: Owner,
}

/// Somewhere that a string can be.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Holder {
    /// The operand of `dynamic` or `dyneval`.
    Code,
    Variable(Var),
    /// An argument of a location, or with None of any block of code.
    Argument(Option<Loc>, usize),
    Result(Option<Loc>),
    Temp(usize, u32),
}

#[derive(Default)]
pub struct Flows {
    /// What is copied into each holder.
    sources: HashMap<Holder, Vec<Holder>>,
    strings: Vec<(Holder, Expr, Owner)>,
    /// Numbers the bodies, each of which has temporaries of its own.
    body: usize,
    location: Option<Loc>,
    owner: Owner,
}

impl Flows {
    pub fn follow_location(&mut self, location: &Location, name: Loc, owner: Owner) {
        self.follow(&location.body, Some(name), owner);
        location.description.walk(&mut |expr| self.call(expr));
    }

    /// The strings that have come to be known as code since the last time.
    pub fn take_code(&mut self) -> Vec<Found> {
        let reaching = self.holders_of_code();
        let found = self.strings.extract_if(.., |(holder, ..)| reaching.contains(holder));
        found.map(|(holder, text, owner)| Found { text, is_run: holder == Holder::Code, owner }).collect()
    }

    pub fn code_variables(&self) -> HashSet<Var> {
        let variable = |holder| if let Holder::Variable(var) = holder { Some(var) } else { None };
        self.holders_of_code().into_iter().filter_map(variable).collect()
    }

    pub fn follow(&mut self, body: &Block, location: Option<Loc>, owner: Owner) {
        (self.body, self.location, self.owner) = (self.body + 1, location, owner);
        for stmt in &body.stmts {
            stmt.walk_with_actions(&mut |stmt| match &stmt.kind {
                StmtKind::Store(place, Update::Replace, value) => self.copy(value, self.holder(place)),
                StmtKind::With(temp, value, _) => self.copy(value, Holder::Temp(self.body, temp.id)),
                _ => {}
            });
        }
        body.walk_exprs(&mut |expr| self.call(expr));
    }

    fn call(&mut self, expr: &Expr) {
        match expr {
            Expr::Let(temp, pair) => self.copy(&pair[0], Holder::Temp(self.body, temp.id)),
            Expr::Call(call) => {
                let callee = match &call.callee {
                    Callee::Location(location) => Some(*location),
                    Callee::Named(_) => None,
                    Callee::Code(code) => {
                        self.copy(code, Holder::Code);
                        None
                    }
                };
                for (index, argument) in call.args.iter().enumerate() {
                    self.copy(argument, Holder::Argument(callee, index));
                }
            }
            _ => {}
        }
    }

    fn holder(&self, place: &Place) -> Holder {
        match (place.var, place.position.as_deref()) {
            (Var::ARGS, None) => Holder::Argument(self.location, 0),
            (Var::ARGS, Some(&Expr::Num(index))) => Holder::Argument(self.location, index as usize),
            (Var::RESULT, _) => Holder::Result(self.location),
            (var, _) => Holder::Variable(var),
        }
    }

    fn copy(&mut self, value: &Expr, into: Holder) {
        let source = match value {
            Expr::Text(_) | Expr::Concat(_) => return self.strings.push((into, value.clone(), self.owner)),
            _ if let Some([.., value]) = value.as_switchable() => return self.copy(value, into),
            Expr::Widen(inner) => return self.copy(inner, into),
            Expr::Let(_, pair) => return self.copy(&pair[1], into),
            Expr::Choose(operands) => return operands[1..].iter().for_each(|branch| self.copy(branch, into)),
            Expr::Tuple(items) | Expr::Builtin(Builtin::ToText | Builtin::Item | Builtin::LastItem, items) => {
                return items.iter().for_each(|item| self.copy(item, into));
            }
            Expr::Read(place) if place.ty != Type::Num => self.holder(place),
            Expr::Temp(temp) => Holder::Temp(self.body, temp.id),
            Expr::Call(call) if call.kind == CallKind::Function => match call.callee {
                Callee::Location(location) => Holder::Result(Some(location)),
                _ => Holder::Result(None),
            },
            _ => return,
        };
        self.sources.entry(into).or_default().push(source);
    }

    fn holders_of_code(&self) -> HashSet<Holder> {
        let (mut reaching, mut pending) = (HashSet::new(), vec![Holder::Code]);
        while let Some(holder) = pending.pop() {
            if reaching.insert(holder) {
                pending.extend(self.sources.get(&holder).into_iter().flatten());
            }
        }
        reaching
    }
}
