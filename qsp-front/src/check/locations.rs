//! Locations that are missing, and locations that are there twice.

use std::collections::{HashMap, HashSet};

use super::Finding;
use super::nearest::{MOST_SEARCHES, nearest};
use super::site::{Part, Site};
use super::survey::Survey;
use crate::read::source::normalize_path;
use crate::{Bundle, ErrorKind};

pub(super) fn check(survey: &Survey, bundle: &Bundle) -> Vec<Finding> {
    let mut findings = duplicates(bundle);
    if !has_all_libraries(survey, bundle) {
        return findings;
    }
    let present: HashSet<_> =
        bundle.modules.iter().flat_map(|module| &module.locations).map(|(name, _)| name).collect();
    let names = || bundle.modules.iter().flat_map(|module| &module.source.locations).map(|it| it.name.as_str());
    let mut hints = HashMap::new();
    for (site, name, severity) in
        survey.visits.iter().filter(|(_, name, _)| !present.contains(name) && !survey.optional.contains(name))
    {
        let folded = bundle.names.locations.name(name.0);
        let may_search = hints.len() < MOST_SEARCHES;
        let hint = hints.entry(name).or_insert_with(|| match nearest(folded, names().take_while(|_| may_search)) {
            Some(meant) => format!("did you mean {meant:?}?"),
            None => "add it, or include the library that has it".into(),
        });
        let message = format!("no location {:?}", site.as_written(folded, bundle));
        let finding = Finding::error(ErrorKind::LocationNotFound.name(), *site, message, hint.clone());
        findings.push(Finding { severity: *severity, ..finding.focused(folded) });
    }
    findings
}

/// Whether the bundle holds every location that the game can ever have.
pub(super) fn has_all_libraries(survey: &Survey, bundle: &Bundle) -> bool {
    let is_bundled = |path: &str| path.is_empty() || bundle.modules.iter().any(|it| it.path == normalize_path(path));
    let includes = |code: &str| ["inclib", "addqst"].iter().any(|word| code.to_ascii_lowercase().contains(word));
    survey.includes.iter().all(|path| path.as_deref().is_some_and(is_bundled))
        && !(survey.computes_code && survey.strings.iter().any(|string| includes(string)))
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
                        format!("rename or remove one; the first is at {}:{}", origin.file.display(), origin.heading)
                    }
                    None => format!("rename or remove one; they are numbers {} and {}", first + 1, location + 1),
                };
                findings.push(Finding::warning(
                    "duplicate-location",
                    site,
                    format!("a second location {:?}", source.name),
                    hint,
                ));
            }
        }
    }
    findings
}
