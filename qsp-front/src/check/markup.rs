//! HTML that a game counts on in another player, and that our page leaves out.

use std::collections::HashSet;

use super::Finding;
use super::survey::Survey;
use crate::language::html::{Tag, Token, tokens};
use crate::{Phrase, phrase};

/// Games also write tags of their own as data, so only those that are known to do something count.
#[rustfmt::skip]
const ELEMENTS: &[&str] = &[
    "animate", "animatemotion", "animatetransform", "bgsound", "button", "canvas", "embed", "filter", "foreignobject",
    "form", "frame", "iframe", "input", "object", "select", "textarea", "textpath", "track",
];
const EVENTS: &[&str] = &["onchange", "onclick", "onerror", "onload", "onmouse", "onkey", "ontouch", "onpointer"];
const SCRIPT: &str = "<script";

/// Each kind is reported once, where it first stands.
pub(super) fn check(survey: &Survey) -> Vec<Finding> {
    let (mut findings, mut seen) = (Vec::new(), HashSet::new());
    for (site, html) in &survey.markup {
        for name in dropped(html).into_iter().filter(|name| seen.insert(name.clone())) {
            let message = phrase!("`{name}` is left out of the page", "`{name}` на страницу не попадает");
            let hint = Phrase::new(
                "scripts, forms and qSpider's own tags do not work here; a link with `exec:` can run code",
                "скрипты, формы и собственные теги qSpider здесь не работают; код может выполнить ссылка с `exec:`",
            );
            findings.push(Finding::warning("ignored", *site, message, hint).focused(name.trim_matches(['<', '>'])));
        }
    }
    findings
}

fn dropped(html: &str) -> Vec<String> {
    let has_script = html.as_bytes().windows(SCRIPT.len()).any(|start| start.eq_ignore_ascii_case(SCRIPT.as_bytes()));
    let mut names = Vec::from_iter(has_script.then(|| format!("{SCRIPT}>")));
    for tag in tokens(html).filter_map(|token| if let Token::Open(tag) = token { Some(tag) } else { None }) {
        names.extend(is_dropped(&tag).then(|| format!("<{}>", tag.name)));
        let is_active = |name: &String| name.starts_with("qsp-") || EVENTS.iter().any(|event| name.starts_with(event));
        names.extend(tag.attributes.into_iter().map(|(name, _)| name.into_owned()).filter(is_active));
    }
    names
}

fn is_dropped(tag: &Tag) -> bool {
    let does_something = tag.name.starts_with("qsp-") || ELEMENTS.contains(&&*tag.name) && !tag.attributes.is_empty();
    does_something && tag.kind().is_none()
}
