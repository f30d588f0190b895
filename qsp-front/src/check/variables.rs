//! Variables that are read and never written.

use std::collections::HashSet;

use super::Finding;
use super::faults::{foreign_keyword, is_foreign};
use super::locations::has_all_libraries;
use super::nearest::{MOST_SEARCHES, nearest};
use super::survey::{HANDLERS, Survey};
use crate::{Bundle, Dialect, Phrase, phrase, text};

/// What the engine or a player gives a meaning to, handlers aside.
const SYSTEM: &[&str] = &[
    "ARGS",
    "RESULT",
    "USEHTML",
    "BCOLOR",
    "FCOLOR",
    "LCOLOR",
    "FSIZE",
    "FNAME",
    "BACKIMAGE",
    "NOSAVE",
    "DISABLESCROLL",
    "DISABLESUBEX",
    "DEBUG",
];

pub(super) fn check(survey: &Survey, bundle: &Bundle) -> Vec<Finding> {
    let name_of = |var: &crate::Var| bundle.names.variables.name(var.0);
    let is_unwritten =
        |var| !survey.writes.contains(var) && !SYSTEM.iter().chain(HANDLERS).any(|&it| it == name_of(var));
    // What a faulty line reads is beside the point, and a library reads settings that a game may leave alone.
    let faulty: HashSet<_> = survey.faults.iter().map(|fault| fault.site).collect();
    let unwritten =
        survey.reads.iter().filter(|(var, site)| is_unwritten(*var) && site.module == 0 && !faulty.contains(site));
    let mut unwritten: Vec<_> = unwritten.map(|(var, site)| (name_of(var), *site, *var)).collect();
    unwritten.sort();

    let foreign = unwritten.extract_if(.., |(name, ..)| is_foreign(name, bundle.dialect));
    let mut findings: Vec<_> = foreign.map(|(name, site, _)| foreign_keyword(name, site, bundle.dialect)).collect();
    if unwritten.is_empty() || survey.opens_games || !has_all_libraries(survey, bundle) {
        return findings;
    }
    let mentions = Mentions::of(survey, bundle.dialect);
    let mut written: Vec<_> = survey.writes.iter().map(name_of).collect();
    written.sort_unstable();
    for (name, site, var) in unwritten.into_iter().filter(|(name, ..)| !mentions.could_write(name)) {
        let hint = match nearest(name, written.iter().copied().take_while(|_| findings.len() < MOST_SEARCHES)) {
            Some(meant) => phrase!("did you mean `{}`?", "может быть, `{}`?", meant.to_lowercase()),
            // A switch that the game leaves off.
            None if !survey.values_read.contains(&var) => continue,
            None => Phrase::new("it is always 0 or empty", "в ней всегда 0 или пустая строка"),
        };
        let message = phrase!(
            "`{}` is read but never written",
            "переменная `{}` читается, но нигде не задаётся",
            site.as_written(name, bundle)
        );
        findings.push(Finding::warning("unwritten-variable", site, message, hint).focused(name));
    }
    findings
}

/// The words in strings that could end up as code.
#[derive(Default)]
struct Mentions {
    whole: HashSet<String>,
    /// Those at the end of a string, which a computed rest may follow.
    starts: HashSet<String>,
    /// Those at the start of a string.
    ends: HashSet<String>,
}

impl Mentions {
    fn of(survey: &Survey, dialect: Dialect) -> Self {
        let mut mentions = Self::default();
        let may_run = |string: &&str| survey.computes_code || string.to_ascii_lowercase().contains("exec:");
        let has_links = survey.strings.iter().any(|string| may_run(&&**string));
        for string in survey.strings.iter().filter(|_| has_links) {
            let string = text::fold(string);
            let words = string.split(|char: char| char.is_ascii() && text::is_delimiter(char as u8, dialect));
            let words = words.map(|word| word.trim_start_matches(['$', '%', '#']).to_owned());
            mentions.starts.extend(words.clone().next_back());
            mentions.ends.extend(words.clone().next().filter(|_| string.contains('=')));
            mentions.whole.extend(words);
        }
        mentions
    }

    fn could_write(&self, name: &str) -> bool {
        let mut halves = name.char_indices().skip(1).map(|(at, _)| name.split_at(at));
        self.whole.contains(name) || halves.any(|(start, end)| self.starts.contains(start) || self.ends.contains(end))
    }
}
