//! What is worked out about the whole game before any function is optimised.

pub mod heat;
pub mod mentions;
pub mod partition;
pub mod summaries;

use foldhash::HashMap;
use heat::Heat;
use qsp_front::ir::{Effects, Location, Type};
use qsp_front::language::dialect::rules::{Frames, Rules};
use qsp_front::read::source::LocationSource;
use qsp_front::translate::builtins::Builtin;
use qsp_front::translate::bundle::Owner;
use qsp_front::translate::template;
use qsp_front::{Bundle, Loc, Var};
use summaries::Summaries;

use crate::ir::{Expr, Frame, Libraries, Local, Op, Variant};
use crate::thresholds::Thresholds;

pub struct Game<'a> {
    pub bundle: &'a Bundle,
    pub rules: &'static Rules,
    pub thresholds: Thresholds,
    pub summaries: Summaries,
    pub heat: Heat,
    /// Of the locations that can be called as plain Rust functions.
    pub signatures: HashMap<Variant, Signature>,
}

pub struct Signature {
    pub parameters: Vec<Local>,
    pub result: Option<Local>,
    /// What a caller must have found to be included, for all that it calls.
    pub libraries: Libraries,
}

impl<'a> Game<'a> {
    /// With no signatures yet.
    pub fn of(bundle: &'a Bundle, thresholds: Thresholds) -> Self {
        let summaries = Summaries::of(bundle, &thresholds);
        let heat = Heat::of(bundle, &summaries, &thresholds);
        Self { bundle, rules: bundle.dialect.rules(), thresholds, summaries, heat, signatures: HashMap::default() }
    }

    pub fn source(&self, (module, index): Owner) -> &'a LocationSource {
        &self.bundle.modules[module].source.locations[index]
    }

    /// With the slot of its name.
    pub fn location(&self, (module, index): Owner) -> &'a (Loc, Location) {
        &self.bundle.modules[module].locations[index]
    }

    /// The direct function that the location's entry forwards to. It must need nothing that the entry lacks: a frame
    /// that ends with the call, and the libraries of its callees.
    pub fn direct_variant(&self, owner: Owner) -> Option<Variant> {
        let variant = Variant { location: self.location(owner).0, case: None, frame: Frame::ArgsAndResult };
        let is_own = self.summaries.owner(variant.location) == Some(owner);
        let stands_alone = self.signatures.get(&variant)?.libraries == Libraries::NONE;
        (is_own && stands_alone && self.rules.frames == Frames::Local).then_some(variant)
    }

    /// Whether the `args` and `result` of a call that fails stay as the global ones.
    pub fn errors_leak_frames(&self) -> bool {
        self.rules.errors_leak_locals || self.rules.frames == Frames::Global
    }

    /// What a function gives that sets no `result`.
    pub fn missing_result(&self) -> Expr {
        Expr::empty(if self.rules.missing_result_is_text { Type::Text } else { Type::Any })
    }

    pub fn name_of(&self, var: Var) -> &'a str {
        self.bundle.names.variables.name(var.0)
    }

    /// Whether the operation alone may change what a value that runs no code comes to.
    pub fn may_change(&self, operation: &Expr, value: &Expr) -> bool {
        let changed_local = operation.op.local().filter(|&(_, changes)| changes).map(|(local, _)| local);
        // An array that is an operand is about to be given to a built-in.
        let writes = operation.own_effects().any_of(Effects::WRITES) || matches!(operation.op, Op::Array(..));
        // A name in a hole may turn out to be any other.
        let may_be = |one, other| one == other || self.hole_of(one).or(self.hole_of(other)).is_some();
        let changes_all = operation.runs_code() || matches!(operation.op, Op::Builtin(Builtin::HideLocals));
        let is_written = |var| changes_all || (writes && operation.op.slots().any(|it| may_be(it, var)));
        let mut may_change = false;
        value.walk(&mut |part| {
            may_change |= matches!(part.op, Op::Get(local) if Some(local) == changed_local);
            may_change |= part.op.slots().any(is_written);
        });
        may_change
    }

    /// The hole of a template that the variable's name stands in, if it is not known until that runs.
    pub fn hole_of(&self, var: Var) -> Option<u32> {
        template::name_hole(self.name_of(var))
    }
}
