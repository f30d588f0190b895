//! Locations that are never run: an author's notes, each line of which is an error, and a library's own demo.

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
    let is_named = is_named(survey, bundle);
    faults.retain(|&(module, location), _| !is_named(module, location));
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

/// A library's first location runs when the library is opened as a game, and its paths then lead from another folder.
pub(super) fn forget_demos(survey: &mut Survey, bundle: &Bundle) {
    if bundle.modules.len() == 1 {
        return;
    }
    let is_named = is_named(survey, bundle);
    let is_demo: Vec<_> = (0..bundle.modules.len()).map(|module| module > 0 && !is_named(module, 0)).collect();
    drop(is_named);
    let is_played = |site: &Site| site.location > 0 || !is_demo[site.module];
    survey.files.retain(|(site, ..)| is_played(site));
    survey.visits.retain(|(site, ..)| is_played(site));
    survey.includes.retain(|(site, _)| is_played(site));
}

/// Whether a call or a string has the name of a module's location.
fn is_named<'a>(survey: &'a Survey, bundle: &'a Bundle) -> impl Fn(usize, usize) -> bool + 'a {
    let strings = text::fold(&survey.strings.join("\n"));
    move |module, location| {
        let Some(&(slot, _)) = bundle.modules[module].locations.get(location) else { return false };
        let (name, in_word) = (bundle.names.locations.name(slot.0), |char: char| char.is_alphanumeric() || char == '_');
        let is_whole =
            |at: usize| !strings[..at].ends_with(in_word) && !strings[at + name.len()..].starts_with(in_word);
        survey.visits.iter().any(|&(_, visited, _)| visited == slot)
            || strings.match_indices(name).any(|(at, _)| is_whole(at))
    }
}
