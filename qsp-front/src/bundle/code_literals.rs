//! Finds the literals that can reach `dynamic` or `dyneval`, directly or through variables, arguments and results.
//!
//! Values are followed without regard to order or index. Missing a literal costs only speed, since the interpreter
//! then runs it; so does taking prose for code, as a block is only ever found by its text.

use std::collections::{HashMap, HashSet};

use super::{Bundle, CodeBlock};
use crate::builtins::Builtin;
use crate::ir::{Block, CallKind, Callee, Expr, Place, Stmt, StmtKind, Type, Update};
use crate::lower::{DEFAULT_NESTING, Lowerer};
use crate::{Loc, Var};

/// Code in code is followed this far. Each level is a copy of most of the one around it.
const DEEPEST: usize = 16;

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
struct Flows {
    /// What is copied into each holder.
    sources: HashMap<Holder, Vec<Holder>>,
    literals: Vec<(Holder, Box<str>, (usize, usize))>,
    /// Numbers the bodies, each of which has temporaries of its own.
    body: usize,
    location: Option<Loc>,
    owner: (usize, usize),
}

pub(super) fn lower_all(bundle: &mut Bundle) {
    let mut flows = Flows::default();
    for (module_index, module) in bundle.modules.iter().enumerate() {
        for (index, (name, location)) in module.locations.iter().enumerate() {
            flows.follow(&location.body, Some(*name), (module_index, index));
            location.description.walk(&mut |expr| flows.call(expr));
        }
    }
    let mut seen = HashSet::new();
    for _ in 0..DEEPEST {
        let reaching = flows.holders_of_code();
        let found: Vec<_> = flows.literals.extract_if(.., |(holder, ..)| reaching.contains(holder)).collect();
        if found.is_empty() {
            return;
        }
        for (holder, text, owner) in found {
            if seen.contains(&text) {
                continue;
            }
            let body = Lowerer::new(&mut bundle.names, bundle.dialect, DEFAULT_NESTING).dynamic_code(&text);
            if holder == Holder::Code || looks_like_code(&body) {
                flows.follow(&body, None, owner);
                seen.insert(text.clone());
                bundle.blocks.push(CodeBlock { text, body, owner });
            }
        }
    }
}

/// Prose either is faulty as code, or is a lone word, which reads as printing a variable.
fn looks_like_code(body: &Block) -> bool {
    let is_lone_word = matches!(&body.stmts[..], [] | [Stmt { kind: StmtKind::Print(..), .. }]);
    let mut first_is_faulty = false;
    if let Some(first) = body.stmts.first() {
        first.each_expr(&mut |expr| expr.walk(&mut |expr| first_is_faulty |= matches!(expr, Expr::Fail(..))));
    }
    !is_lone_word && !first_is_faulty
}

impl Flows {
    fn follow(&mut self, body: &Block, location: Option<Loc>, owner: (usize, usize)) {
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
            Expr::Text(text) => return self.literals.push((into, text.clone(), self.owner)),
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
