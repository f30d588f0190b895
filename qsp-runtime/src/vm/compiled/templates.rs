//! Running a template that was compiled where its code is put together. The text is built only if a guard fails.

use qsp_front::ir::{CallKind, Type};
use qsp_front::language::dialect::rules::Frames;
use qsp_front::translate::template::Hole;
use qsp_front::{Var, text};

use super::{Body, Template};
use crate::value::{Keys, Val};
use crate::vm::run::frames::Returned;
use crate::vm::run::operands::Piece;
use crate::vm::{Flow, Key, Operand, Vm};

/// The variable that each name in a hole has meant. Those whose prefixes differ in type are kept apart.
#[derive(Default)]
pub(crate) struct NamesInHoles([Keys; 3]);

impl Vm {
    #[inline(never)]
    pub fn dynamic_with(&mut self, template: &Template, pieces: &[Operand<'_>], args: &[Operand<'_>]) -> Flow {
        self.call_template(template, pieces, args)
    }

    #[inline(never)]
    pub fn dyneval_with(&mut self, template: &Template, pieces: &[Operand<'_>], args: &[Operand<'_>]) -> Flow<Val> {
        self.call_template(template, pieces, args)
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
    fn call_template<R: Returned>(
        &mut self,
        template: &Template,
        pieces: &[Operand<'_>],
        args: &[Operand<'_>],
    ) -> Flow<R> {
        if let Some((_, written)) = template.switch.filter(|&(switch, _)| self.hot_num(switch) != 0) {
            return self.call_joined(template.line, &[Operand::Literal(written)], args);
        }
        let temps = self.temps.len();
        for &hole in template.holes {
            if !self.fill(hole, pieces) {
                self.temps.truncate(temps);
                return self.call_joined(template.line, pieces, args);
            }
        }
        let outcome = if template.needs_frame || R::KIND == CallKind::Function || !args.is_empty() {
            self.in_dynamic_frame(args, template.body)
        } else {
            self.without_frame(template.body).map(|()| R::default())
        };
        self.temps.truncate(temps);
        outcome
    }

    #[inline(never)]
    fn call_joined<R: Returned>(&mut self, line: u32, pieces: &[Operand<'_>], args: &[Operand<'_>]) -> Flow<R> {
        self.call_code(line, &self.concat(pieces)?, args)
    }

    /// For code that cannot tell. An error may leave the frame that it would have had behind.
    #[inline(always)]
    fn without_frame(&mut self, body: Body) -> Flow {
        self.nested_dynamically(|vm| {
            body(vm).inspect_err(|_| match vm.rules().frames {
                Frames::Global => vm.variables[Var::ARGS].clear(),
                Frames::Local => vm.leak_frame(vm.new_live_range(), &[]),
            })
        })
    }

    /// Pushes the value of a hole. False if its pieces would be read as something else.
    #[inline(always)]
    fn fill(&mut self, hole: Hole, pieces: &[Operand<'_>]) -> bool {
        let number = match hole {
            Hole::Number(at) => match pieces[usize::from(at)].resolve(&self.variables) {
                Piece::Num(number @ 0..) => Some(number),
                _ => None,
            },
            Hole::Name(first, end, ty) => {
                self.named_variable(&pieces[first.into()..end.into()], ty).map(|var| var.0.cast_signed())
            }
            Hole::Quoted(at, quote) => match pieces[usize::from(at)].resolve(&self.variables) {
                Piece::Num(number) => Some(number),
                Piece::Text(text) if Hole::is_quotable(text, quote) => {
                    self.temps.push(self.value_of(pieces[usize::from(at)]));
                    return true;
                }
                Piece::Text(_) => None,
            },
        };
        number.map(|number| self.temps.push(Val::Num(number))).is_some()
    }

    #[inline(never)]
    fn named_variable(&mut self, pieces: &[Operand<'_>], ty: Type) -> Option<Var> {
        let table = usize::from(ty == Type::Text) + 2 * usize::from(ty == Type::Tuple);
        let mut buffer = [0; _];
        let key = self.encode_short(Key::Text(pieces), &mut buffer)?;
        self.names_in_holes.0[table].get(key).map(Var).or_else(|| {
            let written = text::fold(&self.concat(pieces).ok()?);
            let (name, _) = Hole::variable(&written, self.dialect).filter(|&(_, prefix)| prefix == ty)?;
            let slot = self.adding_names(|names| names.variables.intern(name));
            // Code with a name in a hole may run without a frame, on the understanding that it does not use these.
            (![Var::ARGS, Var::RESULT].contains(&Var(slot))).then_some(())?;
            self.names_in_holes.0[table].insert(key, slot);
            self.check_memory().is_ok().then_some(Var(slot))
        })
    }
}
