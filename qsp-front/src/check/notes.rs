//! Authors keep notes in a location that is never run, and each line of them is an error.

use std::collections::BTreeMap;

use super::Finding;
use super::site::{Part, Site};
use super::survey::Survey;
use crate::{Bundle, Phrase, phrase, text};

const FEWEST_FAULTS: usize = 5;

/// Replaces all that was found in such a location by one warning.
pub(super) fn fold(findings: &mut Vec<Finding>, survey: &Survey, bundle: &Bundle) {
    let mut faults = BTreeMap::new();
    for fault in &survey.faults {
        *faults.entry((fault.site.module, fault.site.location)).or_insert(0) += 1;
    }
    faults.retain(|&place, &mut count| count >= FEWEST_FAULTS && place != (0, 0));
    if faults.is_empty() {
        return;
    }
    let strings = text::fold(&survey.strings.join("\n"));
    let is_mentioned = |name: &str| {
        let in_word = |char: char| char.is_alphanumeric() || char == '_';
        strings
            .match_indices(name)
            .any(|(at, _)| !strings[..at].ends_with(in_word) && !strings[at + name.len()..].starts_with(in_word))
    };
    faults.retain(|&(module, location), _| {
        let (name, _) = bundle.modules[module].locations[location];
        !survey.visits.iter().any(|&(_, visited, _)| visited == name)
            && !is_mentioned(bundle.names.locations.name(name.0))
    });
    findings.retain(|finding| !faults.contains_key(&(finding.site.module, finding.site.location)));
    findings.extend(faults.into_iter().map(|((module, location), count)| {
        let message = phrase!(
            "nothing names this location, and {count} of its statements are not QSP",
            "эта локация нигде не упомянута, и в ней есть строки не на QSP: {count}"
        );
        let hint = Phrase::new(
            "if these are notes, quote them in a comment: `!{ … }`",
            "если это заметки, уберите их в комментарий: `!{ … }`",
        );
        Finding::warning("not-code", Site { module, location, part: Part::Name, offset: 0 }, message, hint)
    }));
}
