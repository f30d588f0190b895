//! A pane as the page has it: in parts, of which a view brings only those that have changed.

use serde::Serialize;

use crate::display::html::{Context, Home, Sanitizer};

/// In bytes. Even a part that is not rendered costs the browser a little.
const LEAST_LENGTH: usize = 4 << 10;
/// A pane mostly shows its start, and all of a part is rendered if any is in sight.
const LEAST_FIRST_LENGTHS: [usize; 4] = [512, 512, 512, 2 << 10];
/// A selector such as `p + p` does not see across a cut, so only a text that is too long to be a layout is cut.
const LEAST_STYLED_LENGTH: usize = 32 << 10;

#[derive(Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Part {
    html: String,
    /// About how many lines it takes, if it can be left unrendered while it is out of sight.
    lines: Option<usize>,
}

impl Part {
    pub fn has_style_sheet(&self) -> bool {
        self.html.contains("<style")
    }
}

/// All that decides how a text is shown, but for the text.
#[derive(PartialEq, Eq)]
pub struct Reading {
    pub is_html: bool,
    /// Whether the game has a style sheet, which may do anything to any element.
    pub is_styled: bool,
    /// Sanitised HTML that goes first.
    pub head: String,
    pub home: &'static Home,
    /// Paths lead from its folder.
    pub chapter: Option<String>,
}

#[derive(Default)]
pub struct Parts {
    reading: Option<Reading>,
    sent: Vec<Source>,
}

#[derive(PartialEq, Eq)]
struct Source {
    text: String,
    before: Context,
    after: Context,
}

impl Parts {
    /// Gives None for each part that is as it was the last time.
    pub fn update(&mut self, text: &str, reading: Reading, sanitizer: &Sanitizer) -> Vec<Option<Part>> {
        let sent = std::mem::take(&mut self.sent);
        let mut sent = sent.into_iter().filter(|_| self.reading.as_ref() == Some(&reading)).peekable();
        let (mut rest, mut context, mut parts) = (text, Context::default(), Vec::new());
        while !rest.is_empty() {
            let old = sent.next().filter(|old| old.before == context && rest.starts_with(&old.text));
            // The last part ended with the text, and perhaps not at a cut.
            let (source, part) = match old {
                Some(old) if sent.peek().is_some() || old.text.len() == rest.len() => (old, None),
                old => {
                    let least = LEAST_FIRST_LENGTHS.get(parts.len()).copied().unwrap_or(LEAST_LENGTH);
                    let least = if reading.is_styled { LEAST_STYLED_LENGTH } else { least };
                    let mut after = context.clone();
                    let piece = after.read(rest, reading.is_html, least);
                    let source = Source { text: rest[..piece.length].into(), before: context, after };
                    let part = old.is_none_or(|old| old != source).then(|| {
                        let head = if parts.is_empty() { &*reading.head } else { "" };
                        let html = match reading.is_html {
                            true => {
                                sanitizer.sanitize(&source.before.reopening(), true) + &sanitizer.html_of(piece.tokens)
                            }
                            false => sanitizer.sanitize(&source.text, false),
                        };
                        Part { html: [head, &html].concat(), lines: piece.prose_lines.filter(|_| !reading.is_styled) }
                    });
                    (source, part)
                }
            };
            (rest, context) = (&rest[source.text.len()..], source.after.clone());
            self.sent.push(source);
            parts.push(part);
        }
        self.reading = Some(reading);
        parts
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::{GameConfig, GameFiles};

    fn update(parts: &mut Parts, text: &str, is_html: bool) -> Vec<Option<Part>> {
        let files = GameFiles::new("", &[]);
        let home = Home::of(&GameConfig::read(&files, ""), Default::default());
        let reading = Reading { is_html, is_styled: false, head: String::new(), home, chapter: None };
        parts.update(text, reading, &Sanitizer { files, home })
    }

    #[test]
    fn a_change_costs_the_part_that_it_touches() {
        let story = "A line of <b>a story</b> that goes on and on.\r\n".repeat(20_000);
        for is_html in [false, true] {
            let mut parts = Parts::default();
            let mut sent =
                |text: &str| update(&mut parts, text, is_html).iter().flatten().map(|it| it.html.len()).sum();
            assert!(sent(&format!("9:59{story}")) > story.len() / 2);
            for text in [format!("10:00{story}"), format!("10:00{story}More")] {
                assert!((1..2 * LEAST_LENGTH).contains(&sent(&text)));
                assert_eq!(sent(&text), 0usize);
            }
        }
    }

    proptest! {
        #[test]
        fn a_page_that_has_followed_the_changes_has_what_a_new_one_is_sent(
            edits in prop::collection::vec((0..3, any::<prop::sample::Index>(), 0..12usize, prop::bool::weighted(0.9)), 1..60),
        ) {
            let line = "word ".repeat(300) + "\n";
            let pieces = [&line, &line, &line, "<b>", "</b>", "<table>", "</table>", "<p>", "</p>", "<br>", "x", "<img align=left>"];
            let (mut parts, mut page, mut written) = (Parts::default(), Vec::new(), Vec::new());
            for (kind, place, piece, is_html) in edits {
                match kind {
                    0 if !written.is_empty() => _ = written.remove(place.index(written.len())),
                    1 => written.insert(place.index(written.len() + 1), pieces[piece]),
                    _ => written.extend([pieces[piece], &line]),
                }
                let (text, mut old) = (written.concat(), page.into_iter());
                page = update(&mut parts, &text, is_html).into_iter().map(|new| new.or(old.next().flatten())).collect();
                prop_assert_eq!(&page, &update(&mut Parts::default(), &text, is_html));
            }
        }
    }
}
