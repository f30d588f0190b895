//! How the story and the extra description have changed since the last view.

use qsp_runtime::Pane;
use serde::Serialize;

use super::parts::{Part, Parts, Reading};
use super::translator::Translator;
use crate::front_ends::scroll::Scroller;
use crate::session::Scroll;

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct PaneText {
    /// One that is as in the view before is null.
    parts: Vec<Option<Part>>,
    /// All of it, if a program reads the views.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    html: Option<String>,
    scroll: Option<Scroll>,
}

/// Who reads the views.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reader {
    Page,
    /// It gets each pane whole.
    #[cfg_attr(not(feature = "browser"), allow(dead_code))]
    Program,
}

#[derive(Default)]
pub struct Panes {
    main: Parts,
    stats: Parts,
    scroller: Scroller,
    /// Whether the game has had a style sheet.
    pub is_styled: bool,
}

impl Panes {
    /// The extra description is None while it is hidden.
    pub fn next(&mut self, to: &Translator<'_>, reader: Reader) -> (PaneText, Option<PaneText>) {
        let scrolls = self.scroller.follow(&to.scene.screen);
        self.texts(to, reader, scrolls)
    }

    fn texts(
        &mut self,
        to: &Translator<'_>,
        reader: Reader,
        scrolls: [Option<Scroll>; 2],
    ) -> (PaneText, Option<PaneText>) {
        let (screen, [main_head, stats_head]) = (&to.scene.screen, to.scene.heads());
        let [main_scroll, stats_scroll] = scrolls;
        let is_styled = self.is_styled;
        let pane = |parts: &mut Parts, head, formats, text: &str, scroll| {
            let (home, chapter) = (to.sanitizer.home, to.sanitizer.files.chapter.clone());
            // Only the styles of a head variable, as a head shows nothing.
            let head = to.sanitizer.style_sheets(if home.has_heads && !text.is_empty() { head } else { "" });
            let text = to.in_format(formats, text);
            let html = (reader == Reader::Program).then(|| head.clone() + &to.html(&text));
            let reading = Reading { is_html: screen.style.html, is_styled, head, home, chapter };
            PaneText { parts: parts.update(&text, reading, &to.sanitizer), html, scroll }
        };
        let main = pane(&mut self.main, main_head, &["$MAIN_FORMAT"], &screen.main_text, main_scroll);
        let stats = (!screen.hidden.contains(&Pane::Stats)).then(|| {
            pane(&mut self.stats, stats_head, &["$STAT_FORMAT", "$STATS_FORMAT"], &screen.stats_text, stats_scroll)
        });

        let has_sheet = |pane: &PaneText| pane.parts.iter().flatten().any(Part::has_style_sheet);
        if !is_styled && stats.iter().chain([&main]).any(has_sheet) {
            self.is_styled = true;
            return self.texts(to, reader, scrolls);
        }
        (main, stats)
    }

    /// Has the next view bring every part, for a page that may have missed some.
    pub fn resend(&mut self) {
        (self.main, self.stats) = Default::default();
    }

    /// Takes this screen for shown.
    #[cfg(target_family = "wasm")]
    pub fn skip(&mut self, screen: &qsp_runtime::Snapshot) {
        self.resend();
        self.scroller.follow(screen);
    }
}
