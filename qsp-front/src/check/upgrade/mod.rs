//! Where an older game would behave differently in the latest dialect.
//!
//! The game is lowered in both. Each [`Change`] goes with a rule of the dialects' table, and is looked for only if the
//! game's row differs there from the latest.

mod expressions;
mod lines;
mod variables;

use std::collections::HashSet;

use super::site::Site;
use super::survey::Survey;
use super::{Finding, Severity, faults};
use crate::language::dialect::rules::Rules;
use crate::{Bundle, Phrase, phrase};
use expressions::Sightings;
use variables::Uses;

struct Change {
    code: &'static str,
    /// Holds in the dialects that have the old behaviour.
    is_in: fn(&Rules) -> bool,
    message: Phrase,
    hint: Phrase,
}

impl Change {
    fn at(&self, site: Site) -> Finding {
        Finding::warning(self.code, site, self.message.clone(), self.hint.clone())
    }
}

pub(super) fn check(own: &mut Bundle, latest: &mut Bundle) -> Vec<Finding> {
    let (mut sightings, mut uses) = (Sightings::new(own.dialect.rules()), Uses::default());
    let before = Survey::watched(own, &mut |site, node| {
        sightings.see_old(site, node);
        uses.see_old(site, node);
    });
    let after = Survey::watched(latest, &mut |site, node| {
        sightings.see_new(site, node);
        uses.see_new(site, node);
    });
    let mut findings = sightings.findings();
    findings.extend(lines::check(own, latest.dialect));
    findings.extend(uses.check(&before, own, latest.dialect));

    let faulty: HashSet<_> = before.faults.iter().map(|fault| fault.site).collect();
    let broken = || after.faults.iter().filter(|fault| !faulty.contains(&fault.site));
    let mut unexplained: HashSet<_> = broken().map(|fault| fault.site).collect();
    for finding in findings.iter_mut().filter(|finding| unexplained.remove(&finding.site)) {
        finding.severity = Severity::Error;
    }
    findings.extend(broken().filter(|fault| unexplained.contains(&fault.site)).map(|fault| {
        let message = phrase!(
            "this fails in QSP {}: {}",
            "в QSP {} здесь будет ошибка: {:#}",
            latest.dialect,
            fault.kind.phrase()
        );
        Finding::error("new-fault", fault.site, message, faults::remedy(fault, latest.dialect))
    }));
    findings.retain(|finding| !faulty.contains(&finding.site));
    findings
}

#[cfg(test)]
mod tests;
