//! Locations that are missing, and locations that are there twice.

use std::collections::{HashMap, HashSet};

use super::nearest::{MOST_SEARCHES, nearest};
use super::site::{Part, Site};
use super::survey::Survey;
use super::{Finding, Severity};
use crate::read::source::{LocationSource, QSPIDER, normalize_path};
use crate::{Bundle, ErrorKind, Loc, Phrase, phrase, text};

pub(super) fn check(survey: &Survey, bundle: &Bundle) -> Vec<Finding> {
    let mut findings = duplicates(bundle);
    findings.extend(idle_helpers(survey, bundle));
    if !has_all_libraries(survey, bundle) {
        return findings;
    }
    let own = bundle.modules.iter().flat_map(|module| &module.locations).map(|&(name, _)| name);
    let of_host = bundle.modules.iter().flat_map(|module| &module.source.declared.host_functions);
    let of_host = of_host.filter_map(|name| bundle.names.locations.find_folded(&text::fold(name)).map(Loc));
    let present: HashSet<_> = own.chain(of_host).collect();
    let names = || bundle.modules.iter().flat_map(|module| &module.source.locations).map(|it| it.name.as_str());
    let mut hints = HashMap::new();
    for (site, name, severity) in
        survey.visits.iter().filter(|(_, name, _)| !present.contains(name) && !survey.optional.contains(name))
    {
        let folded = bundle.names.locations.name(name.0);
        let may_search = hints.len() < MOST_SEARCHES;
        let hint = hints.entry(name).or_insert_with(|| match nearest(folded, names().take_while(|_| may_search)) {
            Some(meant) => phrase!("did you mean {meant:?}?", "может быть, {meant:?}?"),
            None => Phrase::new(
                "add it, or include the library that has it",
                "добавьте её или подключите библиотеку, в которой она есть",
            ),
        });
        let message = phrase!("no location {:?}", "нет локации {:?}", site.as_written(folded, bundle));
        let finding = Finding::error(ErrorKind::LocationNotFound.name(), *site, message, hint.clone());
        findings.push(Finding { severity: *severity, ..finding.focused(folded) });
    }
    findings
}

/// Leaves the first error about each missing location, or else the first warning, and counts the rest in its hint.
pub(super) fn keep_one_for_each_name(findings: &mut Vec<Finding>) {
    let mut missing: Vec<_> = findings.extract_if(.., |it| it.code == ErrorKind::LocationNotFound.name()).collect();
    missing.sort_by_cached_key(|it| (it.focus.clone(), it.severity != Severity::Error, it.site));
    missing.dedup_by(|a, b| (&a.focus, a.site) == (&b.focus, b.site));
    for of_name in missing.chunk_by(|a, b| a.focus == b.focus) {
        let (mut first, count) = (of_name[0].clone(), of_name.len());
        if count > 1 {
            first.hint =
                phrase!("{} (it is named in {count} places)", "{:#} (мест, где она упомянута: {count})", first.hint);
        }
        findings.push(first);
    }
}

/// Whether the bundle holds every location that the game can ever have.
pub(super) fn has_all_libraries(survey: &Survey, bundle: &Bundle) -> bool {
    let is_bundled = |path: &str| path.is_empty() || bundle.modules.iter().any(|it| it.path == normalize_path(path));
    let includes = |code: &str| ["inclib", "addqst"].iter().any(|word| code.to_ascii_lowercase().contains(word));
    survey.includes.iter().all(|(_, path)| path.as_deref().is_some_and(is_bundled))
        && !(survey.computes_code && survey.strings.iter().any(|string| includes(string)))
}

/// The first call to each location of qSpider's library that does nothing here.
fn idle_helpers(survey: &Survey, bundle: &Bundle) -> Vec<Finding> {
    let library = bundle.modules.iter().filter(|module| module.path == QSPIDER.0);
    let helpers = library.flat_map(|module| module.locations.iter().zip(&module.source.locations));
    let finding = |(&(slot, _), source): (&(_, _), &LocationSource)| {
        let &(site, ..) = survey.visits.iter().find(|(_, name, _)| *name == slot)?;
        let message = phrase!("`{}` does nothing here", "`{}` здесь ничего не делает", source.name);
        let hint = Phrase::new(
            "qSpider's themes and scripts are not supported; play goes on without them",
            "темы и скрипты qSpider не поддерживаются; игра пойдёт без них",
        );
        Some(Finding::warning("ignored", site, message, hint).focused(&source.name))
    };
    helpers.filter(|(_, source)| source.code.text.is_empty()).filter_map(finding).collect()
}

fn duplicates(bundle: &Bundle) -> Vec<Finding> {
    let mut findings = Vec::new();
    for (module, code) in bundle.modules.iter().enumerate() {
        let mut seen = HashMap::new();
        for (location, ((name, _), source)) in code.locations.iter().zip(&code.source.locations).enumerate() {
            let (first, first_source) = *seen.entry(name).or_insert((location, source));
            if first != location {
                let site = Site { module, location, part: Part::Name, offset: 0 };
                let hint = match &first_source.code.origin {
                    Some(origin) => {
                        phrase!(
                            "rename or remove one; the first is at {}:{}",
                            "переименуйте или удалите одну из них; первая — в {}:{}",
                            origin.file.display(),
                            origin.heading
                        )
                    }
                    None => phrase!(
                        "rename or remove one; they are numbers {} and {}",
                        "переименуйте или удалите одну из них; их номера — {} и {}",
                        first + 1,
                        location + 1
                    ),
                };
                findings.push(Finding::warning(
                    "duplicate-location",
                    site,
                    phrase!("a second location {:?}", "вторая локация {:?}", source.name),
                    hint,
                ));
            }
        }
    }
    findings
}
