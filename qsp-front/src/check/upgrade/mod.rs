//! Where an older game would behave differently in the latest dialect, and the game rewritten so that it does not.
//!
//! One pass over the text does both. It notes each [`Change`] that it meets, and makes the edit that keeps the old
//! behaviour if there is one.

mod cells;
mod changes;
pub(super) mod marks;
mod plan;
mod rewrite;
mod tree;
mod variables;

use std::collections::{BTreeMap, HashSet};

use super::site::{Part, Site};
use super::survey::Survey;
use super::{Finding, Severity, faults};
use crate::ir::Type;
use crate::read::size::TooLarge;
use crate::read::source::{self, Declared, GameSource, LocationSource};
use crate::{Bundle, Dialect, Locale, Var, phrase};
use changes::Change;
use plan::Plan;
use variables::Uses;

/// Locations that do what an operator or a function used to.
const HELPERS: &str = include_str!("helpers.qsps");

/// A game and its libraries in the latest dialect.
pub struct Upgraded {
    /// In the order given. Each has its own locations, and then perhaps some that stand in for old operators.
    pub games: Vec<GameSource>,
    /// How many statements were changed, by the code of the change.
    pub changes: BTreeMap<&'static str, usize>,
}

struct Occurrence {
    change: &'static Change,
    site: Site,
    focus: Option<String>,
    outcome: Outcome,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Outcome {
    LeftToTheAuthor,
    Mended,
    /// Had it not been, it would fail whenever it ran.
    MendedFault,
}

impl Occurrence {
    fn finding(&self) -> Finding {
        let Change { code, message, hint, .. } = self.change;
        let severity = if self.outcome == Outcome::MendedFault { Severity::Error } else { Severity::Warning };
        let finding = Finding::warning(code, self.site, message.clone(), hint.clone());
        Finding { severity, focus: self.focus.clone(), ..finding }
    }
}

struct Rewritten {
    modules: Vec<Vec<LocationSource>>,
    occurrences: Vec<Occurrence>,
    /// The statements that failed already.
    faulty: HashSet<Site>,
    /// Each is to go above the line of its site.
    added_lines: Vec<(Site, String)>,
}

fn rewrite(bundle: &mut Bundle) -> Rewritten {
    let mut uses = Uses::default();
    let survey = Survey::watched(bundle, &mut |site, node| uses.see(site, node));
    let mut plan = Plan::new(bundle);
    let mut occurrences = uses.check(&survey, &mut plan);
    plan.guarded = survey.guarded;
    let modules = (0..bundle.modules.len()).map(|module| rewrite::module(module, &plan, &mut occurrences)).collect();
    let mut seen = HashSet::new();
    occurrences.retain(|it| seen.insert((it.site, std::ptr::from_ref(it.change), it.focus.clone())));
    let prologue = |&(module, location)| {
        let copy = plan.renamings.get(&Var::ARGS)?.written("args", Type::Text);
        Some((
            Site { module, location, part: Part::Code, offset: 0 },
            format!("local {copy} & copyarr '{copy}', 'args'"),
        ))
    };
    let added_lines = plan.splits_args.iter().filter_map(prologue).collect();
    Rewritten { modules, occurrences, added_lines, faulty: survey.faults.iter().map(|fault| fault.site).collect() }
}

fn new_faults(latest: &mut Bundle) -> Vec<Finding> {
    let (faults, dialect) = (Survey::of(latest).faults, latest.dialect);
    let findings = faults.iter().map(|fault| {
        let message =
            phrase!("this fails in QSP {dialect}: {}", "в QSP {dialect} здесь будет ошибка: {:#}", fault.kind.phrase());
        Finding::error("new-fault", fault.site, message, faults::remedy(fault, dialect))
    });
    findings.collect()
}

pub(super) fn check(own: &mut Bundle) -> Result<Vec<Finding>, TooLarge> {
    let Rewritten { occurrences, faulty, .. } = rewrite(own);
    let mut findings: Vec<_> = occurrences.iter().map(Occurrence::finding).collect();
    let sources = own.modules.iter().map(|module| module.source.clone());
    let broken = new_faults(&mut Bundle::of_games(sources, Dialect::default())?);
    let mut unexplained: HashSet<_> = broken.iter().map(|fault| fault.site).collect();
    for finding in findings.iter_mut().filter(|finding| unexplained.remove(&finding.site)) {
        finding.severity = Severity::Error;
    }
    findings.extend(broken.into_iter().filter(|fault| unexplained.contains(&fault.site)));
    // A line that failed already is no worse now, unless it takes others with it.
    findings.retain(|finding| !faulty.contains(&finding.site) || finding.code == changes::BRACKET.code);
    Ok(findings)
}

/// Rewrites a game and its libraries, and marks what is left to the author with comments in this language.
pub fn upgraded(games: Vec<GameSource>, dialect: Dialect, locale: Locale) -> Result<Upgraded, TooLarge> {
    let mut old = Bundle::of_games(games, dialect)?;
    let Rewritten { modules, occurrences, faulty, mut added_lines } = rewrite(&mut old);
    let as_game = |locations| GameSource { locations, ..GameSource::default() };
    let mut new = Bundle::of_games(modules.into_iter().map(as_game), Dialect::default())?;

    let (mut changes, mut left) = (BTreeMap::new(), Vec::new());
    for occurrence in &occurrences {
        match occurrence.outcome {
            Outcome::LeftToTheAuthor => left.push((line_of(occurrence.site, &old), occurrence.finding())),
            _ => *changes.entry(occurrence.change.code).or_default() += 1,
        }
    }
    let explained: HashSet<_> =
        faulty.iter().map(|&site| line_of(site, &old)).chain(left.iter().map(|it| it.0)).collect();
    let broken = new_faults(&mut new).into_iter().map(|fault| (line_of(fault.site, &new), fault));
    left.extend(broken.filter(|(line, _)| !explained.contains(line)));

    added_lines.extend(left.iter().map(|(line, finding)| (*line, marks::text(finding, locale))));
    added_lines.sort();
    for lines in added_lines.chunk_by(|a, b| a.0.shares_location(b.0) && a.0.part == b.0.part) {
        let Site { module, location, part, .. } = lines[0].0;
        let source = &mut new.modules[module].source.locations[location];
        let code =
            if let Part::Action(at) = part { &mut source.actions[usize::from(at)].code } else { &mut source.code };
        marks::insert(code, lines.iter().map(|(site, text)| (site.offset, &**text)).collect());
    }
    let games = old.modules.into_iter().zip(new.modules).map(|(old, new)| finished(old.source, new.source.locations));
    Ok(Upgraded { games: games.collect(), changes })
}

/// A site with the number of its line for an offset, which no edit changes. What is not code counts as the first line.
fn line_of(site: Site, bundle: &Bundle) -> Site {
    let text = site.part.text(&bundle.modules[site.module].source.locations[site.location]);
    match site.part {
        Part::Code | Part::Action(_) => {
            Site { offset: text[..text.floor_char_boundary(site.offset)].matches("\r\n").count(), ..site }
        }
        _ => Site { part: Part::Code, offset: 0, ..site },
    }
}

fn finished(old: GameSource, mut locations: Vec<LocationSource>) -> GameSource {
    let declared = Declared { dialect: Some(Dialect::default()), ..old.declared };
    if locations == old.locations {
        return GameSource { declared, ..old };
    }
    // A helper calls only those before it.
    let mut helpers = Vec::new();
    for helper in source::read(HELPERS.as_bytes()).unwrap_or_default().locations.into_iter().rev() {
        let call = format!("@{}(", helper.name);
        let is_called = locations.iter().chain(&helpers).flat_map(|it| it.texts()).any(|text| text.contains(&call));
        helpers.extend(is_called.then_some(helper));
    }
    locations.extend(helpers.into_iter().rev());
    GameSource { declared, password: old.password, ..GameSource::from_locations(locations) }
}

#[cfg(test)]
mod tests;
