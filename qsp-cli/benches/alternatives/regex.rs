//! `qsp-runtime/src/regex/mod.rs` on the `fancy-regex` crate, for measuring. See `docs/performance.md`.

use std::cell::OnceCell;
use std::ops::Range;

use fancy_regex::{Regex, RegexBuilder};

use crate::ErrorKind;

#[derive(Default)]
pub(crate) struct Scratch;

/// Each form is compiled when it is first used.
pub(crate) struct Pattern {
    source: String,
    anywhere: OnceCell<Option<Regex>>,
    anchored: OnceCell<Option<Regex>>,
}

pub(crate) struct Found {
    pub group: Option<Range<usize>>,
}

impl Pattern {
    pub(crate) fn new(source: &str) -> Result<Self, ErrorKind> {
        // To Oniguruma a `[` within a class is itself.
        let source = source.replace("[^][", r"[^\]\[").replace("[][", r"[\]\[");
        Ok(Self { source, anywhere: OnceCell::new(), anchored: OnceCell::new() })
    }

    fn regex<'a>(&self, form: &'a OnceCell<Option<Regex>>, prefix: &str) -> Result<&'a Regex, ErrorKind> {
        let build = || RegexBuilder::new(&format!("{prefix}(?:{})", self.source)).oniguruma_mode(true).build().ok();
        form.get_or_init(build).as_ref().ok_or(ErrorKind::IncorrectRegex)
    }

    pub(crate) fn match_at_start(&self, text: &str, _: &mut Scratch, _: u64) -> Result<Option<usize>, ErrorKind> {
        let found = self.regex(&self.anchored, r"\A")?.find(text).map_err(|_| ErrorKind::RegexTooSlow)?;
        Ok(found.map(|found| found.end()))
    }

    pub(crate) fn search(
        &self,
        text: &str,
        from: usize,
        group: usize,
        _: &mut Scratch,
        _: u64,
    ) -> Result<Option<Found>, ErrorKind> {
        let regex = self.regex(&self.anywhere, "")?;
        let found = match group {
            0 => regex.find_from_pos(text, from),
            _ => regex.captures_from_pos(text, from).map(|captures| captures?.get(group)),
        };
        Ok(found.map_err(|_| ErrorKind::RegexTooSlow)?.map(|found| Found { group: Some(found.range()) }))
    }
}
