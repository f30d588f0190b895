//! Running a template that was compiled where its code is put together. The text is built only if a guard fails.

use qsp_front::Var;
use qsp_front::ir::{CallKind, Type};
use qsp_front::template::Hole;

use super::operands::Piece;
use super::{Flow, Key, Operand, Vm};
use crate::program::Template;
use crate::value::{Keys, Val};

/// The variable that each name in a hole has meant. Those whose prefixes differ in type are kept apart.
#[derive(Default)]
pub(super) struct NamesInHoles([Keys; 3]);

impl Vm {
    #[inline(never)]
    pub fn dynamic_with(&mut self, template: &Template, pieces: &[Operand<'_>], args: &[Operand<'_>]) -> Flow {
        self.call_template(CallKind::Procedure, template, pieces, args).map(drop)
    }

    #[inline(never)]
    pub fn dyneval_with(&mut self, template: &Template, pieces: &[Operand<'_>], args: &[Operand<'_>]) -> Flow<Val> {
        self.call_template(CallKind::Function, template, pieces, args)
    }

    /// What the running template has in a hole, counted from the last.
    #[inline]
    pub fn hole(&self, from_last: usize) -> &Val {
        &self.temps[self.temps.len() - 1 - from_last]
    }

    #[inline]
    pub fn name_in_hole(&self, from_last: usize) -> Var {
        Var(self.hole(from_last).num().cast_unsigned())
    }

    #[inline(always)]
    fn call_template(
        &mut self,
        kind: CallKind,
        template: &Template,
        pieces: &[Operand<'_>],
        args: &[Operand<'_>],
    ) -> Flow<Val> {
        let temps = self.temps.len();
        for &hole in template.holes {
            let Some(value) = self.guarded(hole, pieces) else {
                self.temps.truncate(temps);
                return self.call_joined(kind, pieces, args);
            };
            self.temps.push(value);
        }
        let args = self.arguments(args);
        let outcome = self.nested_dynamically(|vm| vm.in_frame(kind, args, template.body));
        self.temps.truncate(temps);
        outcome
    }

    #[inline(never)]
    fn call_joined(&mut self, kind: CallKind, pieces: &[Operand<'_>], args: &[Operand<'_>]) -> Flow<Val> {
        let (code, args) = (self.concat(pieces)?, self.arguments(args));
        self.call_code(kind, &code, args)
    }

    /// The value of a hole. None if its pieces would be read as something else.
    #[inline(always)]
    fn guarded(&mut self, hole: Hole, pieces: &[Operand<'_>]) -> Option<Val> {
        match hole {
            Hole::Number(at) => match pieces[usize::from(at)].resolve(&self.variables) {
                Piece::Num(number @ 0..) => Some(Val::Num(number)),
                _ => None,
            },
            Hole::Quoted(at, quote) => match pieces[usize::from(at)].resolve(&self.variables) {
                Piece::Text(text) if !Hole::is_quotable(text, quote) => None,
                _ => Some(self.value_of(pieces[usize::from(at)])),
            },
            Hole::Name(first, end, ty) => {
                self.named_variable(&pieces[first.into()..end.into()], ty).map(|var| Val::Num(var.0.cast_signed()))
            }
        }
    }

    #[inline(never)]
    fn named_variable(&mut self, pieces: &[Operand<'_>], ty: Type) -> Option<Var> {
        let table = usize::from(ty == Type::Text) + 2 * usize::from(ty == Type::Tuple);
        let mut buffer = [0; _];
        let key = self.encode_short(Key::Text(pieces), &mut buffer)?;
        self.names_in_holes.0[table].get(key).map(Var).or_else(|| {
            let written = self.concat(pieces).ok()?;
            let (name, _) = Hole::variable(&written, self.dialect).filter(|&(_, prefix)| prefix == ty)?;
            let slot = self.adding_names(|names| names.variables.intern(name));
            self.names_in_holes.0[table].insert(key, slot);
            self.check_memory().is_ok().then_some(Var(slot))
        })
    }
}
