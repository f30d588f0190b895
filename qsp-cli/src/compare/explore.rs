//! Invents walks, preferring what has not been tried.

use std::collections::HashMap;

use fastrand::Rng;
use qsp_player::script::{Question, Record, Step, Target};

use super::interpreter::{Halt, Interpreter, Play};

const WORDS: &[&str] = &["1", "2", "3", "7", "25", "100", "-1", "Anna", "yes", "да", "look", ""];
/// After this many steps with nothing new, the walk goes back to a save or to the start.
const STALE_AFTER: u32 = 60;
/// A screen with nothing to click gets this many steps to change.
const DEAD_END_AFTER: u32 = 8;
/// Each endless step costs a whole step budget.
const MOST_HALTS: usize = 3;
const SAVES: usize = 4;

/// Plays `steps` steps. One that does not end ends its walk, and the rest go to a new one.
pub fn explore(interpreter: &Interpreter, mut steps: usize, with_variables: bool) -> Vec<Play> {
    let mut explorer = Explorer::new(interpreter.seed);
    let mut plays = Vec::new();
    loop {
        let mut rng = explorer.rng.fork();
        let mut session =
            interpreter.session(with_variables, Some(Box::new(move |question| improvise(question, &mut rng))));
        session.step(&Step::Start.into(), false);
        explorer.saves = 0;
        while let Some(record) = session.last_record().filter(|_| steps > 0 && !session.has_halted()) {
            let step = explorer.next(record);
            session.step(&step.into(), false);
            steps -= 1;
        }
        let play = session.finish();
        let is_full = matches!(play.halt, Some((_, Halt::TooLong)));
        plays.push(play);
        if steps == 0 || is_full || plays.len() == MOST_HALTS {
            return plays;
        }
    }
}

fn improvise(question: Question<'_>, rng: &mut Rng) -> String {
    match question {
        // Position 0 cancels.
        Question::Menu(items) => pick(rng, items.len() + 1).to_string(),
        _ => WORDS[pick(rng, WORDS.len())].to_owned(),
    }
}

/// The same on 32-bit and 64-bit systems.
fn pick(rng: &mut Rng, count: usize) -> usize {
    rng.u64(..count as u64) as usize
}

/// What counts as the same thing to try.
#[derive(PartialEq, Eq, Hash)]
enum Choice {
    Action { location: String, name: String },
    Link(String),
    Object(String),
}

struct Explorer {
    rng: Rng,
    tries: HashMap<Choice, u32>,
    steps_since_news: u32,
    steps_in_dead_end: u32,
    /// How many saves this walk has made. They take turns in a few slots.
    saves: usize,
}

impl Explorer {
    fn new(seed: u32) -> Self {
        let rng = Rng::with_seed(seed.into());
        Self { rng, tries: HashMap::new(), steps_since_news: 0, steps_in_dead_end: 0, saves: 0 }
    }

    fn next(&mut self, record: &Record) -> Step {
        let mut choices = clicks(record);
        self.steps_since_news += 1;
        self.steps_in_dead_end = if choices.is_empty() { self.steps_in_dead_end + 1 } else { 0 };
        if self.steps_since_news > STALE_AFTER || self.steps_in_dead_end > DEAD_END_AFTER {
            return self.go_back();
        }
        let untried = choices.iter().filter(|(choice, _)| !self.tries.contains_key(choice)).count();
        match self.rng.u32(..100) {
            0..5 => Step::Tick,
            5 => self.type_a_word(),
            // A fork is worth coming back to.
            6..14 if untried > 1 => {
                self.saves += 1;
                Step::Save(slot(self.saves - 1))
            }
            roll => {
                if roll >= 85 || choices.is_empty() {
                    choices.extend(objects(record));
                }
                match self.rng.u32(..4) {
                    0 if self.steps_in_dead_end > 0 => self.type_a_word(),
                    1 if self.steps_in_dead_end > 0 => Step::Tick,
                    _ => self.least_tried(choices).unwrap_or(Step::Tick),
                }
            }
        }
    }

    fn type_a_word(&mut self) -> Step {
        Step::Type(WORDS[pick(&mut self.rng, WORDS.len())].to_owned())
    }

    fn go_back(&mut self) -> Step {
        (self.steps_since_news, self.steps_in_dead_end) = (0, 0);
        if self.saves > 0 && self.rng.u32(..4) > 0 {
            Step::Load(slot(pick(&mut self.rng, self.saves.min(SAVES))))
        } else {
            Step::Restart
        }
    }

    /// Chance settles a tie.
    fn least_tried(&mut self, choices: Vec<(Choice, Step)>) -> Option<Step> {
        let rank = |(choice, _): &(Choice, Step)| (self.tries.get(choice).copied(), self.rng.u32(..));
        let (choice, step) = choices.into_iter().min_by_key(rank)?;
        let tries = self.tries.entry(choice).or_default();
        if *tries == 0 {
            self.steps_since_news = 0;
        }
        *tries += 1;
        Some(step)
    }
}

fn slot(save: usize) -> String {
    format!("explored-{}", save % SAVES + 1)
}

fn clicks(record: &Record) -> Vec<(Choice, Step)> {
    let actions = (1..).zip(&record.actions).map(|(position, action)| {
        let choice = Choice::Action { location: record.location.clone(), name: action.name.clone() };
        (choice, Step::Act(Target::Position(position)))
    });
    // A walkthrough's lines are trimmed, and hold no line break.
    let links = record.links().into_iter().map(|code| code.trim().to_owned());
    let links = links.filter(|code| !code.contains(['\r', '\n']));
    actions.chain(links.map(|code| (Choice::Link(code.clone()), Step::Exec(code)))).collect()
}

fn objects(record: &Record) -> impl Iterator<Item = (Choice, Step)> {
    let objects = (1..).zip(&record.objects);
    objects.map(|(position, object)| (Choice::Object(object.name.clone()), Step::Object(Target::Position(position))))
}
