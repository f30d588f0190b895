//! Calls of functions, built-in statements, locations and dynamic code.

use super::Lowerer;
use crate::ErrorKind;
use crate::ir::{Call, CallKind, Callee, Expr, Place, Stmt, StmtKind, Type};
use crate::translate::builtins::{Builtin, Parameter};
use crate::translate::syntax::vocabulary::{Function, Overloads};

impl Lowerer<'_> {
    /// The parser has checked the number of arguments.
    pub(super) fn function(&mut self, function: Function, mut arguments: Vec<Expr>) -> Expr {
        match function {
            Function::No => self.not(arguments.remove(0)),
            Function::Str => self.convert(arguments.remove(0), Type::Text),
            Function::Iif => match arguments.try_into() {
                Ok(operands) => self.iif(operands),
                Err(_) => Expr::Fail(ErrorKind::ArgumentCount, Type::Any),
            },
            Function::Min => self.extreme([Builtin::ArrMin, Builtin::MinNum, Builtin::Min], arguments),
            Function::Max => self.extreme([Builtin::ArrMax, Builtin::MaxNum, Builtin::Max], arguments),
            Function::Func => self.call_location(CallKind::Function, arguments),
            Function::DynEval => self.call_code(CallKind::Function, arguments),
            Function::Builtin(overloads) => {
                let call = self.builtin(overloads, arguments);
                self.specialise(call)
            }
        }
    }

    fn iif(&mut self, [condition, a, b]: [Expr; 3]) -> Expr {
        let (condition, a, b) = (self.convert(condition, Type::Bool), self.storable(a), self.storable(b));
        let evaluates_both = !(self.rules().iif_skips_a_branch || (a.is_inert() && b.is_inert()));
        let ty = if a.ty() == b.ty() && !evaluates_both { a.ty() } else { Type::Any };
        let operands = [condition, self.convert(a, ty), self.convert(b, ty)];
        if evaluates_both { Expr::Builtin(Builtin::Pick, operands.into()) } else { Expr::Choose(Box::new(operands)) }
    }

    fn extreme(&mut self, [of_array, of_numbers, of_any]: [Builtin; 3], arguments: Vec<Expr>) -> Expr {
        if arguments.len() == 1 {
            return self.apply(of_array, arguments);
        }
        let arguments: Vec<_> = arguments.into_iter().map(|argument| self.storable(argument)).collect();
        let pick = |a: Expr, b: Expr| match (a.ty(), b.ty()) {
            (Type::Num, Type::Num) => Expr::Builtin(of_numbers, vec![a, b]),
            _ => self.on_any(of_any, a, b),
        };
        arguments.into_iter().reduce(pick).unwrap_or(Expr::Fail(ErrorKind::ArgumentCount, Type::Any))
    }

    fn builtin(&mut self, overloads: Overloads, arguments: Vec<Expr>) -> Expr {
        match overloads.iter().find(|builtin| builtin.signature().arity().contains(&arguments.len())) {
            Some(&builtin) => self.apply(builtin, arguments),
            None => Expr::Fail(ErrorKind::ArgumentCount, Type::Num),
        }
    }

    fn apply(&mut self, builtin: Builtin, arguments: Vec<Expr>) -> Expr {
        let mut given = arguments.into_iter();
        let argument = |parameter: &Parameter| {
            let default =
                || parameter.default.and_then(|text| text.parse().ok()).map_or(Expr::Text("".into()), Expr::Num);
            self.convert(given.next().unwrap_or_else(default), parameter.passing.ty())
        };
        Expr::Builtin(builtin, builtin.signature().parameters.iter().map(argument).collect())
    }

    /// Replaces a call by something simpler that its arguments allow.
    fn specialise(&mut self, call: Expr) -> Expr {
        let Expr::Builtin(builtin, mut arguments) = call else { return call };
        let widened = |argument: &Expr| if let Expr::Widen(inner) = argument { inner.ty() } else { Type::Any };
        match (builtin, &arguments[..]) {
            (Builtin::ArrSize, &[Expr::Array(var, _)]) => Expr::Size(var),
            (Builtin::ArrItem, &[Expr::Array(var, ty), _]) => {
                let position = self.position(unwidened(arguments.remove(1)), |key| Expr::Find(var, key));
                Expr::Read(Place { var, ty, position })
            }
            (Builtin::Len, [text]) if widened(text) == Type::Text => self.apply(Builtin::TextLen, arguments),
            (Builtin::Val, [number]) if widened(number) == Type::Num => unwidened(arguments.remove(0)),
            (Builtin::Obj, _) if !self.rules().obj_counts => {
                self.convert(Expr::Builtin(builtin, arguments), Type::Bool)
            }
            _ => Expr::Builtin(builtin, arguments),
        }
    }

    pub(super) fn builtin_statement(&mut self, overloads: Overloads, arguments: Vec<Expr>, out: &mut Vec<Stmt>) {
        match self.builtin(overloads, arguments) {
            Expr::Builtin(Builtin::SetVar, mut arguments) if let Expr::Array(var, ty) = arguments[0] => {
                let position = self.position(unwidened(arguments.remove(2)), |key| Expr::Claim(var, key));
                self.assign(Place { var, ty, position }, None, unwidened(arguments.remove(1)), out);
            }
            call => self.push(out, StmtKind::Do(call)),
        }
    }

    /// The first argument is the location's name.
    pub(super) fn call_location(&mut self, kind: CallKind, mut arguments: Vec<Expr>) -> Expr {
        let callee = match self.convert(arguments.remove(0), Type::Text) {
            Expr::Text(name) => Callee::Location(self.names.location(&name, self.dialect)),
            name => Callee::Named(name),
        };
        self.call(kind, callee, arguments)
    }

    /// The first argument is the code.
    pub(super) fn call_code(&mut self, kind: CallKind, mut arguments: Vec<Expr>) -> Expr {
        let code = self.convert(arguments.remove(0), Type::Text);
        self.call(kind, Callee::Code(code), arguments)
    }

    fn call(&self, kind: CallKind, callee: Callee, arguments: Vec<Expr>) -> Expr {
        let args = arguments.into_iter().map(|argument| self.storable(argument)).collect();
        Expr::Call(Box::new(Call { kind, callee, args }))
    }
}

fn unwidened(value: Expr) -> Expr {
    match value {
        Expr::Widen(value) => *value,
        value => value,
    }
}
