//! The search itself. It takes turns at two things: trying every move from the most promising state that is still untried,
//! and wandering at random from a room that has had little attention, for what only luck or persistence brings.

use std::cell::Cell;
use std::collections::{BTreeMap, HashMap, HashSet};
use std::rc::Rc;
use std::time::{Duration, Instant};

use qsp_front::text::fold;
use qsp_player::script::{Bookmark, Step};

use super::findings::{Findings, FoundFault};
use super::moves::{self, Choice, Chooser, Kind, pick};
use super::novelty::{Novelty, NoveltyLevel};
use super::paths::Path;
use super::{Coverage, Outline};
use crate::failure::Result;
use crate::play::{Halt, Interpreter, Move, Played, Player, Walk};

/// From one state. The rest are left to wandering.
const MOST_CHOICES: usize = 40;
/// A move that asks for an answer or takes a typed line is made this many times.
const ANSWERS_TRIED: usize = 10;
const MOST_REPEATS: usize = 10;
/// Those that are made before any limit is given. The start itself may ask questions.
const STEPS_AT_START: usize = ANSWERS_TRIED;
const STATES_IN_ROOM: usize = 12;
/// A wander ends after up to this many steps with nothing new.
const LONGEST_WANDER: u32 = 400;
/// A room with lines that have not run is wandered from this many times as often as one without.
const FINISHED_ROOM_FACTOR: u32 = 3;
const MOST_WANDER_STEPS: usize = 1000;
/// A screen with nothing to click is a dead end after this many ticks, objects and typed lines.
const DEAD_END_AFTER: usize = 300;
/// Restoring this much takes about as long as a step. A large state is played on from, to make that worth while.
const BYTES_PER_STEP: usize = 16 << 10;
const MOST_BYTES: usize = 512 << 20;
/// An endless step counts for this many, as it takes as long.
const COST_OF_ENDLESS: usize = 2000;

#[derive(Clone, Copy)]
pub enum Limit {
    Steps(usize),
    Time(Instant, Duration),
}

pub struct Search {
    pub coverage: Rc<Coverage>,
    pub steps: usize,
    pub(super) findings: Findings,
    /// The ways to each move that ran new code.
    pub(super) discoveries: Vec<Path>,
    limit: Limit,
    player: Player,
    chooser: Chooser,
    novelty: Novelty,
    /// None if even that is too large to keep.
    unstarted: Option<Rc<State>>,
    room_numbers: HashMap<String, usize>,
    rooms: Vec<Room>,
    untried: BTreeMap<Rank, Rc<State>>,
    /// The choices that have led to an endless step.
    endless: HashSet<u64>,
    /// How many states have been kept, and how much memory those take that still are.
    kept: usize,
    bytes: Rc<Cell<usize>>,
    /// Steps, with an endless one counting for many; how much of that was wandering; and how much had been done at the
    /// last new code or new facts.
    work: usize,
    wandered: usize,
    last_novelty: usize,
}

/// The greatest goes first: new code, then what descends from the latest novelty, and of that the oldest.
type Rank = (bool, usize, std::cmp::Reverse<usize>);

#[derive(Default)]
struct Room {
    /// The first, and some of the latest.
    states: Vec<Rc<State>>,
    wanders: u32,
    /// None if it is not in the outline.
    location: Option<usize>,
}

struct State {
    bookmark: Bookmark,
    at: Position,
    whole_bytes: usize,
    /// Those that it shares with no earlier state, and the sum for all states.
    bytes: (usize, Rc<Cell<usize>>),
}

impl Drop for State {
    fn drop(&mut self) {
        self.bytes.1.update(|all| all - self.bytes.0);
    }
}

/// Where play stands.
#[derive(Clone, Default)]
struct Position {
    path: Path,
    choices: Vec<Choice>,
    /// The number of the last state on the path that had new code or new facts.
    lineage: usize,
    /// Whether that state is this one.
    is_novel: bool,
    /// Of the numbers that conditions read.
    checksum: u64,
    /// Since when there has been nothing to click, and in which room.
    stuck: Option<(Path, Rc<str>)>,
    /// Whether there has been nothing to click since an error.
    is_broken: bool,
}

impl Search {
    /// It plays the start.
    pub fn new(interpreter: &Interpreter, outline: &Rc<Outline>) -> Self {
        let mut player = interpreter.player();
        let (coverage, mut chooser) =
            (Coverage::follow(player.game(), outline), Chooser::new(outline, interpreter.seed));
        let (running, mut rng) = (Rc::clone(&coverage), chooser.rng.fork());
        player.improvise(move |question| moves::answer(question, &running.outline, &running.running(), &mut rng));
        let novelty = Novelty::new(outline, player.game());
        let (findings, discoveries, room_numbers, rooms, untried, endless, bytes) = Default::default();
        let [steps, kept, wandered, work, last_novelty] = [0; _];
        let mut search = Self {
            coverage,
            steps,
            findings,
            discoveries,
            player,
            chooser,
            novelty,
            room_numbers,
            rooms,
            untried,
            endless,
            kept,
            bytes,
            wandered,
            work,
            last_novelty,
            unstarted: None,
            limit: Limit::Steps(STEPS_AT_START),
        };
        let start = Choice { kind: Kind::Click, step: Step::Start, id: 0, family: 0 };
        search.unstarted = search.keep(&Position { choices: vec![start], ..Position::default() }, None);
        search.unstarted.clone().into_iter().for_each(|unstarted| search.try_all(&unstarted));
        search
    }

    /// Plays a walkthrough, so that the search goes on from along it and from its end.
    pub fn follow(&mut self, walk: &Walk) -> Result<()> {
        let Some(from) = self.unstarted.clone() else { return Ok(()) };
        self.player.playthrough.return_to(&from.bookmark)?;
        let mut at = Position::default();
        for (index, next) in walk.moves.iter().enumerate() {
            let least_level = (index == walk.steps()).then_some(NoveltyLevel::Code);
            match self.step(&mut at, next, &from, least_level) {
                Err(Halt::Unplayable(cause)) => return Err(walk.failure_at(index, &cause)),
                Err(_) => break,
                Ok(_) => {}
            }
        }
        Ok(())
    }

    /// Goes on until the limit, or until more time is unlikely to find more. `show` is called now and then.
    pub fn run(&mut self, limit: Limit, mut show: impl FnMut(&Self)) {
        self.limit = limit;
        while !self.is_at_limit() && !self.is_exhausted() {
            let (before, is_wandering_due) = (self.work, self.wandered < self.work / 3);
            match self.untried.last_entry().filter(|_| !is_wandering_due).map(|entry| entry.remove()) {
                Some(state) => self.try_all(&state),
                None => {
                    self.wander();
                    self.wandered += self.work - before;
                }
            }
            self.work = self.work.max(before + 1);
            show(self);
        }
    }

    fn is_at_limit(&self) -> bool {
        match self.limit {
            Limit::Steps(steps) => self.work >= steps,
            Limit::Time(since, length) => since.elapsed() >= length,
        }
    }

    fn is_exhausted(&self) -> bool {
        let patience = 2000 + 300 * self.coverage.outline.has_code.len() + 5 * self.last_novelty;
        self.rooms.is_empty() || (self.untried.is_empty() && self.work - self.last_novelty > patience)
    }

    fn try_all(&mut self, from: &Rc<State>) {
        let mut choices = from.at.choices.clone();
        self.chooser.rank(&mut choices);
        for choice in choices.iter().take(MOST_CHOICES) {
            for _ in 0..ANSWERS_TRIED {
                let (mut at, is_typing) = (from.at.clone(), choice.kind == Kind::Typing);
                if self.is_at_limit()
                    || self.endless.contains(&choice.id)
                    || self.player.playthrough.return_to(&from.bookmark).is_err()
                {
                    break;
                }
                // Each look at the screen has another word to type.
                let again = is_typing.then(|| self.chooser.choices(self.player.game()).pop()).flatten();
                let can_go_on = self.choose(&mut at, again.as_ref().unwrap_or(choice), from).is_some();
                let has_answers = at.path.has_answers();
                if can_go_on && (!from.at.is_novel || self.repeat(&mut at, choice, from).is_some()) {
                    self.wander_on(at, from, (from.whole_bytes / BYTES_PER_STEP).min(LONGEST_WANDER as usize) as u32);
                }
                if !is_typing && !has_answers {
                    break;
                }
            }
        }
    }

    /// Makes a choice again while it changes a number, as one turns a dial. None if play cannot go on.
    fn repeat(&mut self, at: &mut Position, choice: &Choice, from: &State) -> Option<()> {
        let mut before = from.at.checksum;
        for _ in 0..MOST_REPEATS {
            let again = at.choices.iter().find(|it| it.id == choice.id && at.checksum != before).cloned();
            let Some(again) = again else { break };
            before = at.checksum;
            self.choose(at, &again, from)?;
        }
        Some(())
    }

    fn wander(&mut self) {
        let (rng, count) = (&mut self.chooser.rng, self.rooms.len());
        let attention = |&room: &usize| {
            let Room { wanders, location, .. } = self.rooms[room];
            let lines = location.map(|it| self.coverage.lines_in(self.coverage.outline.lines_of(it)));
            wanders * if lines.is_some_and(|it| it.reached < it.total) { 1 } else { FINISHED_ROOM_FACTOR }
        };
        let room = (0..3).filter(|_| count > 0).map(|_| pick(rng, count)).min_by_key(attention);
        let Some(room) = room.map(|room| &mut self.rooms[room]) else { return };
        room.wanders += 1;
        let Some(from) = room.states.get(pick(rng, room.states.len().max(1))).cloned() else { return };
        if self.player.playthrough.return_to(&from.bookmark).is_err() {
            return;
        }
        let patience = LONGEST_WANDER >> rng.u32(..7);
        self.wander_on(from.at.clone(), &from, patience);
    }

    /// Goes on until so many steps have brought nothing new.
    fn wander_on(&mut self, mut at: Position, from: &State, patience: u32) {
        // At times a choice is repeated, as a player does who saves up for something.
        let (persistence, mut left, mut last) = ([0, 0, 50, 90][pick(&mut self.chooser.rng, 4)], patience, None);
        for _ in 0..MOST_WANDER_STEPS {
            if left == 0 && at.stuck.as_ref().is_none_or(|(_, room)| self.findings.has_settled(room)) {
                return;
            }
            let mut choices = at.choices.clone();
            choices.retain(|choice| !self.endless.contains(&choice.id));
            let repeated =
                choices.iter().find(|it| Some(it.id) == last && self.chooser.rng.u32(..100) < persistence).cloned();
            let Some(choice) = repeated.or_else(|| self.chooser.choose(choices)) else { return };
            let Some(level) = self.choose(&mut at, &choice, from) else { return };
            (left, last) = (
                if level > Some(NoveltyLevel::Combination) { patience } else { left.saturating_sub(1) },
                Some(choice.id),
            );
        }
    }

    /// None if play cannot or may not go on.
    fn choose(&mut self, at: &mut Position, choice: &Choice, from: &State) -> Option<Option<NoveltyLevel>> {
        if self.is_at_limit() {
            return None;
        }
        self.chooser.note_try(choice);
        let outcome = self.step(at, &choice.step.clone().into(), from, None);
        if let Err(Halt::Endless) = outcome {
            self.endless.insert(choice.id);
        }
        outcome.ok()
    }

    /// `from` is the state that was last returned to.
    fn step(
        &mut self,
        at: &mut Position,
        next: &Move,
        from: &State,
        least_level: Option<NoveltyLevel>,
    ) -> Result<Option<NoveltyLevel>, Halt> {
        let Played { made, fault, halt } = self.player.play(next);
        let (gain, line, has_failed) = (self.coverage.take_gain(), self.coverage.take_failed_line(), fault.is_some());
        (self.steps, self.work) = (self.steps + 1, self.work + if halt.is_some() { COST_OF_ENDLESS } else { 1 });
        at.path = at.path.then(made, gain);
        fault.into_iter().for_each(|fault| self.findings.add_fault(FoundFault { fault, line, path: at.path.clone() }));
        if let Some(halt) = halt {
            return Err(halt);
        }
        at.choices = self.chooser.choices(self.player.game());
        let name = self.player.game().location().unwrap_or_default().to_owned();
        self.note_whether_stuck(at, &name, has_failed);

        let room = *self.room_numbers.entry(name).or_insert_with_key(|name| {
            let location = self.coverage.outline.by_name.get(&fold(name)).copied();
            self.rooms.push(Room { location, ..Room::default() });
            self.rooms.len() - 1
        });
        let level = self
            .novelty
            .assess(self.player.game(), room, &at.choices)
            .max((gain > 0).then_some(NoveltyLevel::Code))
            .max(least_level);
        self.discoveries.extend((gain > 0).then(|| at.path.clone()));
        (at.is_novel, at.checksum) = (level > Some(NoveltyLevel::Combination), self.novelty.checksum);
        if at.is_novel {
            (at.lineage, self.last_novelty) = (self.kept, self.work);
        }
        if let Some(state) = level.filter(|_| !at.choices.is_empty()).and_then(|_| self.keep(at, Some(from))) {
            self.file(state, room, level == Some(NoveltyLevel::Code));
        }
        Ok(level)
    }

    /// A screen that an error has left bare is that error's doing.
    fn note_whether_stuck(&mut self, at: &mut Position, room: &str, has_failed: bool) {
        let can_click = at.choices.iter().any(|choice| choice.kind == Kind::Click);
        if let Some((_, left)) = at.stuck.take_if(|(_, left)| can_click || **left != *room) {
            self.findings.add_escape(&left);
        }
        at.is_broken = !can_click && (has_failed || at.is_broken);
        at.stuck.take_if(|_| at.is_broken);
        if !can_click && !at.is_broken {
            let (since, _) = at.stuck.get_or_insert_with(|| (at.path.clone(), room.into()));
            if at.choices.is_empty() || at.path.len() - since.len() >= DEAD_END_AFTER {
                self.findings.add_stuck(room, since);
            }
        }
    }

    fn keep(&mut self, at: &Position, from: Option<&State>) -> Option<Rc<State>> {
        let earlier = from.map(|from| &from.bookmark);
        let bookmark = self.player.playthrough.bookmark(earlier).ok()?;
        let size = bookmark.size_apart_from(earlier) + size_of_val(&at.choices[..]);
        self.kept += 1;
        self.bytes.update(|all| all + size);
        Some(Rc::new(State {
            whole_bytes: bookmark.size_apart_from(None),
            bookmark,
            at: at.clone(),
            bytes: (size, Rc::clone(&self.bytes)),
        }))
    }

    fn file(&mut self, state: Rc<State>, room: usize, has_new_code: bool) {
        self.untried.insert((has_new_code, state.at.lineage, std::cmp::Reverse(self.kept)), Rc::clone(&state));
        while self.bytes.get() > MOST_BYTES && self.untried.pop_first().is_some() {}
        let Room { states, wanders, .. } = &mut self.rooms[room];
        if states.len() >= STATES_IN_ROOM || (self.bytes.get() > MOST_BYTES && states.len() > 1) {
            states.remove(1 + pick(&mut self.chooser.rng, states.len() - 1));
        }
        states.push(state);
        *wanders = if has_new_code { *wanders / 2 } else { *wanders };
    }
}
