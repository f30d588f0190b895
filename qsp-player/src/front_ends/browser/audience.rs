//! Who is there to see the game, and how long it waits when nobody is.

use std::time::{Duration, Instant};

/// Time enough for a reload.
const RELOAD: Duration = Duration::from_secs(4);
/// Time enough to reopen a tab that was closed by mistake.
const AFTER_CLOSING: Duration = Duration::from_secs(2 * 60);
/// A browser may discard a tab without a word, and load it again when the player comes back to it.
const AFTER_LOSS: Duration = Duration::from_secs(7 * 24 * 60 * 60);

/// How a tab went.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Parting {
    /// The player closed it, or left the page.
    Closed,
    Lost,
}

#[derive(Default)]
pub struct Audience {
    tabs: usize,
    /// Since when there has been no tab, and how the last one went.
    absence: Option<(Instant, Parting)>,
    has_noted_absence: bool,
}

impl Audience {
    pub fn is_present(&self) -> bool {
        self.tabs > 0
    }

    pub fn is_yet_to_come(&self) -> bool {
        self.tabs == 0 && self.absence.is_none()
    }

    pub fn enter(&mut self) {
        *self = Self { tabs: self.tabs + 1, ..Self::default() };
    }

    pub fn leave(&mut self, parting: Parting, now: Instant) {
        self.tabs = self.tabs.saturating_sub(1);
        self.absence = (self.tabs == 0).then_some((now, parting));
    }

    /// True once for each absence, when it has proved to be no reload.
    pub fn has_just_left(&mut self, now: Instant) -> bool {
        let has_left = self.absence.is_some_and(|(since, _)| now - since > RELOAD);
        has_left && !std::mem::replace(&mut self.has_noted_absence, true)
    }

    pub fn is_gone_for_good(&self, now: Instant) -> bool {
        self.absence.is_some_and(|(since, parting)| {
            now - since > if parting == Parting::Closed { AFTER_CLOSING } else { AFTER_LOSS }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_lost_tab_is_waited_for_and_a_closed_one_only_briefly() {
        let (mut audience, start) = (Audience::default(), Instant::now());
        let (next_day, next_month) = (start + Duration::from_secs(86_400), start + Duration::from_secs(30 * 86_400));
        audience.enter();
        audience.enter();
        audience.leave(Parting::Closed, start);
        assert!(!audience.has_just_left(next_day) && !audience.is_gone_for_good(next_month));

        audience.leave(Parting::Lost, start);
        assert_eq!([start, next_day, next_day].map(|now| audience.has_just_left(now)), [false, true, false]);
        assert_eq!([next_day, next_month].map(|now| audience.is_gone_for_good(now)), [false, true]);

        audience.enter();
        audience.leave(Parting::Closed, start);
        assert_eq!([start + RELOAD, next_day].map(|now| audience.is_gone_for_good(now)), [false, true]);
    }
}
