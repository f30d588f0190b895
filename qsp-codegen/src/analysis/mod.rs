//! What is worked out about the whole game before any function is optimised.

pub mod heat;
pub mod mentions;
pub mod partition;
pub mod summaries;

use foldhash::HashMap;
use heat::Heat;
use qsp_front::ir::Location;
use qsp_front::language::dialect::rules::Rules;
use qsp_front::read::source::LocationSource;
use qsp_front::translate::bundle::Owner;
use qsp_front::translate::template;
use qsp_front::{Bundle, Loc, Var};
use summaries::Summaries;

use crate::ir::{Local, Variant};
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

    /// The direct function that the location's entry forwards to.
    pub fn direct_variant(&self, owner: Owner) -> Option<Variant> {
        let variant = Variant { location: self.location(owner).0, case: None };
        let is_own = self.summaries.owner(variant.location) == Some(owner);
        (is_own && self.signatures.contains_key(&variant)).then_some(variant)
    }

    pub fn name_of(&self, var: Var) -> &'a str {
        self.bundle.names.variables.name(var.0)
    }

    /// The hole of a template that the variable's name stands in, if it is not known until that runs.
    pub fn hole_of(&self, var: Var) -> Option<u32> {
        template::name_hole(self.name_of(var))
    }
}
