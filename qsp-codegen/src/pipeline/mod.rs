//! Takes each function from the front end's IR, through the passes and the verifier, to where it can be printed.

use std::collections::BTreeSet;

use foldhash::{HashMap, HashSet};
use qsp_front::translate::bundle::Owner;
use qsp_front::{Bundle, Loc};

use crate::analysis::{Game, Signature};
use crate::ir::{Call, Callee, Function, Op, Origin, Pace, Variant};
use crate::lower;
use crate::passes::{self, Pass, pace, specialise};
use crate::thresholds::Thresholds;
use crate::verify::{self, Violation};

#[derive(Clone, Copy, Debug)]
pub struct Options {
    pub thresholds: Thresholds,
    pub verification: Verification,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verification {
    /// Code that fails it is compiled without optimisation, with a warning.
    Final,
    /// For tests. A failure is a panic.
    AfterEachPass,
}

impl From<Thresholds> for Options {
    fn from(thresholds: Thresholds) -> Self {
        Self { thresholds, verification: Verification::Final }
    }
}

/// A function that is ready to be printed.
pub struct Unit {
    pub origin: Origin,
    /// The location that it stands in.
    pub owner: Owner,
    pub function: Function,
    /// What it assumes, with its actions and all that it calls directly. Only a block of dynamic code has it, since
    /// any other code comes and goes with the locations that it assumes.
    pub assumed: BTreeSet<Loc>,
}

pub struct Pipeline<'a> {
    pub game: Game<'a>,
    verification: Verification,
    passes: &'a [Pass],
}

impl<'a> Pipeline<'a> {
    pub fn new(bundle: &'a Bundle, options: Options, warnings: &mut Vec<String>) -> Self {
        let (game, verification) = (Game::of(bundle, options.thresholds), options.verification);
        let mut pipeline = Self { game, verification, passes: passes::OPTIONAL };
        let heat = &pipeline.game.heat;
        let called: BTreeSet<_> =
            heat.locations.iter().copied().filter(|name| heat.callers.contains_key(name)).collect();
        for variant in
            called.into_iter().flat_map(|name| specialise::candidates(name, &pipeline.game)).collect::<Vec<_>>()
        {
            let (Some(owner), Some(function)) =
                (pipeline.game.summaries.owner(variant.location), pipeline.specialised(&variant))
            else {
                continue;
            };
            match verify::function(&function, &pipeline.game) {
                Ok(()) => {
                    _ = pipeline
                        .game
                        .signatures
                        .insert(variant, Signature { parameters: function.parameters, result: function.result })
                }
                Err(violation) => warnings.push(pipeline.failure(owner, "specialise", &violation)),
            }
        }
        pipeline
    }

    /// These, and after them the direct functions and templates that they need.
    pub fn units(&self, origins: &[Origin], warnings: &mut Vec<String>) -> Vec<Unit> {
        let bundle = self.game.bundle;
        let mut pending: Vec<(Origin, Owner, Pace)> = Vec::new();
        for origin in origins {
            match *origin {
                Origin::Location(owner @ (module, index)) => {
                    let is_computed =
                        !matches!(bundle.modules[module].locations[index].1.description, qsp_front::ir::Expr::Text(_));
                    pending.extend(is_computed.then_some((Origin::Description(owner), owner, Pace::Cold)));
                    pending.push((origin.clone(), owner, Pace::Cold));
                }
                Origin::Block(index) => pending.push((origin.clone(), bundle.blocks[index].owner, Pace::Cold)),
                _ => {}
            }
        }
        let (mut units, mut callees, mut indices) = (Vec::<Unit>::new(), Vec::new(), HashMap::default());
        while let Some((origin, owner, pace)) = pending.get(units.len()).cloned() {
            let (function, mut own_callees) = (self.function(&origin, owner, pace, warnings), Vec::new());
            each_callee(&function, &mut |callee, pace| {
                let owner = if let Origin::Direct(variant) = &callee {
                    self.game.summaries.owner(variant.location)
                } else {
                    None
                }
                .unwrap_or(owner);
                own_callees.push(*indices.entry(callee.clone()).or_insert_with(|| {
                    pending.push((callee, owner, pace));
                    pending.len() - 1
                }));
            });
            callees.push(own_callees);
            units.push(Unit { origin, owner, function, assumed: BTreeSet::new() });
        }
        for index in 0..units.len() {
            if let Origin::Block(_) = units[index].origin {
                units[index].assumed = assumed_from(index, &units, &callees);
            }
        }
        units
    }

    fn function(&self, origin: &Origin, owner: Owner, callers_pace: Pace, warnings: &mut Vec<String>) -> Function {
        let mut function = self.lowered(origin, callers_pace);
        if let Err((pass, violation)) = self.rewrite(&mut function, self.passes) {
            warnings.push(self.failure(owner, pass, &violation));
            function = self.lowered(origin, callers_pace);
            warnings.extend(
                self.rewrite(&mut function, &[]).err().map(|(pass, violation)| self.failure(owner, pass, &violation)),
            );
        }
        function
    }

    fn lowered(&self, origin: &Origin, callers_pace: Pace) -> Function {
        let Game { bundle, heat, .. } = &self.game;
        let (mut function, is_hot) = match origin {
            &Origin::Location(owner @ (module, index)) => {
                let (name, location) = &bundle.modules[module].locations[index];
                match self.game.direct_variant(owner) {
                    Some(variant) => (specialise::entry(variant, &self.game), true),
                    None => (lower::body(bundle, &location.body), heat.locations.contains(name)),
                }
            }
            &Origin::Description((module, index)) => {
                (lower::description(bundle, &bundle.modules[module].locations[index].1.description), false)
            }
            Origin::Block(index) => {
                let block = &bundle.blocks[*index];
                (lower::dynamic_code(bundle, &block.text, &block.body), heat.blocks.contains(index))
            }
            Origin::Template(text) => {
                (lower::dynamic_code(bundle, text, &bundle.templates[text]), callers_pace != Pace::Cold)
            }
            Origin::Direct(variant) => (self.specialised(variant).expect("it has a signature"), true),
        };
        if is_hot {
            pace::heat(&mut function, &self.game);
        }
        function
    }

    fn specialised(&self, variant: &Variant) -> Option<Function> {
        let (bundle, (module, index)) = (self.game.bundle, self.game.summaries.owner(variant.location)?);
        specialise::run(lower::body(bundle, &bundle.modules[module].locations[index].1.body), variant, &self.game)
    }

    /// With its actions. A failure names the last pass that had run.
    fn rewrite(&self, function: &mut Function, optional: &[Pass]) -> Result<(), (&'static str, Violation)> {
        for pass in optional.iter().chain(passes::REQUIRED) {
            (pass.run)(function, &self.game);
            if self.verification == Verification::AfterEachPass {
                verify::function(function, &self.game).map_err(|violation| (pass.name, violation))?;
            }
        }
        let mut verdict = verify::function(function, &self.game).map_err(|violation| ("optimise", violation));
        function.body.walk_exprs_mut(&mut |expr| {
            if let (Op::Act(action), Ok(())) = (&mut expr.op, &verdict) {
                verdict = self.rewrite(&mut action.function, optional);
            }
        });
        verdict
    }

    fn failure(&self, (module, index): Owner, pass: &str, violation: &Violation) -> String {
        let name = &self.game.bundle.modules[module].source.locations[index].name;
        assert!(self.verification == Verification::Final, "after `{pass}` of {name:?}, {violation}");
        format!(
            "location {name:?} is compiled without optimisation, because of a fault in qspc: {violation}. It plays the same, but more slowly"
        )
    }
}

/// Visits the direct functions and templates that a function or its actions call, with the pace of each call.
fn each_callee(function: &Function, visit: &mut impl FnMut(Origin, Pace)) {
    function.with_actions(&mut |function| {
        function.body.walk(&mut |stmt| {
            for expr in stmt.exprs() {
                expr.walk(&mut |expr| match &expr.op {
                    Op::Call(Call { callee: Callee::Direct(direct), .. }) => {
                        visit(Origin::Direct(direct.variant.clone()), stmt.pace)
                    }
                    Op::Call(Call { callee: Callee::Template(it), .. }) => {
                        visit(Origin::Template(it.text.clone()), stmt.pace)
                    }
                    _ => {}
                });
            }
        });
    });
}

fn assumed_from(root: usize, units: &[Unit], callees: &[Vec<usize>]) -> BTreeSet<Loc> {
    let (mut assumed, mut seen, mut pending) = (BTreeSet::new(), HashSet::default(), vec![root]);
    while let Some(index) = pending.pop() {
        if seen.insert(index) {
            units[index].function.with_actions(&mut |function| assumed.extend(&function.assumed));
            pending.extend(&callees[index]);
        }
    }
    assumed
}

#[cfg(test)]
mod tests;
