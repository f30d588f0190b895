//! Where a pane goes when its text changes.
//!
//! Added text is followed, and new text is read from its start. A page that is drawn again with few changes stays where it is.

use qsp_front::language::html::{Token, tokens};
use qsp_runtime::Snapshot;

use crate::session::Scroll;

/// Remembers what the main pane and the extra description last showed.
#[derive(Default)]
pub struct Scroller {
    panes: [Shown; 2],
    visits: u64,
}

impl Scroller {
    pub fn follow(&mut self, screen: &Snapshot) -> [Option<Scroll>; 2] {
        let is_same_room = std::mem::replace(&mut self.visits, screen.visits) == screen.visits;
        let after_adding = if screen.style.no_scroll { Scroll::Top } else { Scroll::Bottom };
        let [main, stats] = &mut self.panes;
        [
            main.follow(&screen.main_text, is_same_room, after_adding),
            stats.follow(&screen.stats_text, true, after_adding),
        ]
    }
}

#[derive(Default)]
struct Shown {
    text: String,
    /// If they have been needed.
    lines: Option<Lines>,
}

impl Shown {
    fn follow(&mut self, text: &str, is_same_page: bool, after_adding: Scroll) -> Option<Scroll> {
        if self.text == text {
            return None;
        }
        let lines = self.lines.take();
        let scroll = if !is_same_page || self.text.is_empty() {
            Some(Scroll::Top)
        } else if text.starts_with(&self.text) {
            Some(after_adding)
        } else {
            let before = lines.unwrap_or_else(|| Lines::of(&self.text));
            (!before.are_mostly_in(self.lines.insert(Lines::of(text)))).then_some(Scroll::Top)
        };
        text.clone_into(&mut self.text);
        scroll
    }
}

/// The checksum and the length of each run of words, sorted. Markup does not count: two rooms may share it.
struct Lines(Vec<(u32, usize)>);

impl Lines {
    fn of(html: &str) -> Self {
        let words = tokens(html).filter_map(|token| if let Token::Text(text) = token { Some(text) } else { None });
        let lines = words.map(str::trim_ascii_end).map(|line| (crc32fast::hash(line.as_bytes()), line.len()));
        let mut lines = Vec::from_iter(lines);
        lines.sort_unstable();
        Self(lines)
    }

    fn are_mostly_in(&self, other: &Self) -> bool {
        let kept = self.0.iter().filter(|line| other.0.binary_search(line).is_ok());
        4 * kept.map(|(_, length)| length).sum::<usize>() > 3 * self.0.iter().map(|(_, length)| length).sum::<usize>()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_page_that_keeps_most_of_its_words_keeps_its_place() {
        let (tale, sheet) = ("and so on ".repeat(900), format!("<style>{}</style>", "b {}\n".repeat(900)));
        let mut shown = Shown::default();
        for (text, expected) in [
            (format!("9:59<br>{tale}"), Some(Scroll::Top)),
            (format!("10:00<br>{tale}"), None),
            (format!("10:00<br>{tale}<br>More"), Some(Scroll::Bottom)),
            (format!("10:01<br>{tale}"), None),
            (format!("{sheet}Hall"), Some(Scroll::Top)),
            (format!("{sheet}Yard"), Some(Scroll::Top)),
        ] {
            assert_eq!(shown.follow(&text, true, Scroll::Bottom), expected, "{text:.9}");
        }
    }
}
