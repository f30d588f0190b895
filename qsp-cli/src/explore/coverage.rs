//! What has run, as a tracer hears of it.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;
use std::sync::Arc;

use qsp_front::read::source::LocationSource;
use qsp_front::text::fold;
use qsp_runtime::trace::{self, Entry, Event, Source, Tracer};
use qsp_runtime::{Context, Game};
use serde::Serialize;

use super::outline::{Action, Guard, LineId, Need, Outline, Site};
use crate::play::{Interpreter, Play};

/// A game may read its libraries anew again and again.
const MOST_COPIES: usize = 100_000;

/// What has happened on a line.
#[derive(Clone, Copy)]
pub enum Mark {
    Ran = 1,
    Held = 2,
    Failed = 4,
    /// A chosen action began with it.
    Chosen = 8,
}

pub struct Coverage {
    pub outline: Rc<Outline>,
    state: RefCell<State>,
}

#[derive(Default)]
struct State {
    /// The outline's lines come first, and then those of any other game file that play has opened.
    marks: Vec<u8>,
    /// For each location of the running game, by its address: line 0 of each of its texts, and the end of the last.
    starts: HashMap<*const LocationSource, (Arc<LocationSource>, Rc<[LineId]>)>,
    /// The same for those that are not the outline's, by name and code.
    foreign: HashMap<(String, String), Rc<[LineId]>>,
    calls: Vec<Call>,
    gain: usize,
    failed_at: Option<LineId>,
}

struct Call {
    /// None for code that stands in no location.
    lines: Option<std::ops::Range<LineId>>,
    line: Option<LineId>,
    /// What its next statement is marked with.
    mark: Mark,
}

#[derive(Serialize)]
pub struct Share {
    pub reached: usize,
    pub total: usize,
}

impl Share {
    fn of(items: impl Iterator<Item = bool>) -> Self {
        let (reached, total) = items.fold((0, 0), |(reached, total), it| (reached + usize::from(it), total + 1));
        Self { reached, total }
    }
}

impl Coverage {
    /// That of a game whose code has yet to run.
    pub fn follow(game: &mut Game, outline: &Rc<Outline>) -> Rc<Self> {
        let coverage = Rc::new(Self::new(outline));
        trace::start(game, coverage.clone());
        coverage
    }

    fn new(outline: &Rc<Outline>) -> Self {
        let state = State { marks: vec![0; outline.has_code.len()], ..State::default() };
        Self { outline: Rc::clone(outline), state: RefCell::new(state) }
    }

    /// It plays them again, since tracing would have spoilt their times.
    pub fn of(plays: &[Play], interpreter: &Interpreter, outline: &Rc<Outline>) -> Rc<Self> {
        let coverage = Rc::new(Self::new(outline));
        for play in plays {
            let mut player = interpreter.player();
            trace::start(player.game(), coverage.clone());
            play.walk.moves.iter().for_each(|next| _ = player.play(next));
        }
        coverage
    }

    /// How many marks are new since this was last asked.
    pub fn take_gain(&self) -> usize {
        std::mem::take(&mut self.state.borrow_mut().gain)
    }

    /// The line of the last error, if there has been one since this was last asked.
    pub fn take_failed_line(&self) -> Option<LineId> {
        self.state.borrow_mut().failed_at.take()
    }

    /// The locations whose code is running, innermost first.
    pub fn running(&self) -> Vec<usize> {
        let lines = Vec::from_iter(self.state.borrow().calls.iter().rev().filter_map(|call| call.line));
        lines.into_iter().filter(|&line| self.is_outlined(line)).map(|line| self.outline.location_of(line)).collect()
    }

    fn is_outlined(&self, line: LineId) -> bool {
        line < self.outline.has_code.len()
    }

    pub fn has(&self, line: LineId, mark: Mark) -> bool {
        self.state.borrow().marks[line] & mark as u8 != 0
    }

    pub fn has_entered(&self, location: usize) -> bool {
        self.has(self.outline.entry(location), Mark::Ran)
    }

    /// One with no code counts once it has been offered.
    pub fn has_chosen(&self, action: &Action) -> bool {
        match action.body {
            Some(line) => self.has(line, Mark::Chosen),
            None => self.has(action.site.line, Mark::Ran) && self.first_unmet(action.site).is_none(),
        }
    }

    /// The outermost guard of a site that play has not got past.
    pub fn first_unmet(&self, site: Site) -> Option<&Guard> {
        let guard = |index: Option<usize>| Some(&self.outline.guards[index?]);
        let is_met = |guard: &&Guard| match guard.needs {
            Need::Holds => self.has(guard.site.line, Mark::Held),
            Need::Fails => self.has(guard.site.line, Mark::Failed),
            Need::Choice(action) => self.has_chosen(&self.outline.actions[action]),
        };
        std::iter::successors(guard(site.guard), |inner| guard(inner.site.guard)).filter(|it| !is_met(it)).last()
    }

    pub fn locations(&self) -> Share {
        Share::of((0..self.outline.locations.len()).map(|location| self.has_entered(location)))
    }

    pub fn actions(&self) -> Share {
        Share::of(self.outline.actions.iter().map(|action| self.has_chosen(action)))
    }

    pub fn lines(&self) -> Share {
        self.lines_in(0..self.outline.has_code.len())
    }

    pub fn lines_in(&self, lines: std::ops::Range<LineId>) -> Share {
        Share::of(lines.filter(|&line| self.outline.has_code[line]).map(|line| self.has(line, Mark::Ran)))
    }
}

impl State {
    fn mark(&mut self, line: LineId, mark: Mark) {
        self.gain += usize::from(self.marks[line] & mark as u8 == 0);
        self.marks[line] |= mark as u8;
    }

    fn line(&self, line: u32) -> Option<LineId> {
        self.calls.last()?.lines.clone()?.nth(line as usize)
    }

    fn starts_of(&mut self, location: &Arc<LocationSource>, outline: &Outline) -> Rc<[LineId]> {
        if let Some((_, starts)) = self.starts.get(&Arc::as_ptr(location)) {
            return Rc::clone(starts);
        }
        // A library that a project builds has lost its origins, and is otherwise the same.
        let own = outline
            .by_name
            .get(&fold(&location.name))
            .filter(|&&at| outline.locations[at].source.texts().eq(location.texts()));
        let lay_out = |first: LineId| -> Rc<[_]> {
            let ends = Source::all_of(location).scan(first, |end, text| {
                *end += text.lines().count() + 1;
                Some(*end)
            });
            [first].into_iter().chain(ends).collect()
        };
        let starts = own.map(|&own| lay_out(outline.entry(own))).unwrap_or_else(|| {
            let key = (location.name.clone(), location.texts().collect());
            Rc::clone(self.foreign.entry(key).or_insert_with(|| lay_out(self.marks.len())))
        });
        self.marks.resize(self.marks.len().max(starts[starts.len() - 1]), 0);
        if self.starts.len() > MOST_COPIES {
            self.starts.clear();
        }
        self.starts.insert(Arc::as_ptr(location), (Arc::clone(location), Rc::clone(&starts)));
        starts
    }

    fn enter(&mut self, source: &Source, entry: Entry, outline: &Outline) {
        let lines = match source {
            Source::Location(location, action) => {
                let (starts, text) = (self.starts_of(location, outline), action.map_or(0, |index| index + 1));
                Some(starts[text]..starts[text + 1])
            }
            Source::Text(_) => None,
        };
        let line =
            lines.as_ref().map(|lines| lines.start).filter(|_| matches!(entry, Entry::Location | Entry::Description));
        line.into_iter().for_each(|line| self.mark(line, Mark::Ran));
        self.calls.push(Call { lines, line, mark: if entry == Entry::Action { Mark::Chosen } else { Mark::Ran } });
    }
}

impl Tracer for Coverage {
    fn wants_writes(&self) -> bool {
        false
    }

    fn notice(&self, event: Event<'_>, _: &mut Context<'_>) {
        let state = &mut *self.state.borrow_mut();
        match event {
            Event::Enter(source, entry) => state.enter(source, entry, &self.outline),
            Event::Leave => drop(state.calls.pop()),
            Event::Statement { line, .. } => {
                let (Some(line), Some(call)) = (state.line(line), state.calls.last_mut()) else { return };
                call.line = Some(line);
                let mark = std::mem::replace(&mut call.mark, Mark::Ran);
                [mark, Mark::Ran].into_iter().for_each(|mark| state.mark(line, mark));
            }
            Event::Branch { line, holds } => {
                let mark = if holds { Mark::Held } else { Mark::Failed };
                state.line(line).into_iter().for_each(|line| state.mark(line, mark));
            }
            Event::Failure(_) => {
                state.failed_at =
                    state.calls.iter().rev().find_map(|call| call.line).filter(|&it| self.is_outlined(it));
            }
            Event::Write(_) | Event::Dialog => {}
        }
    }
}
