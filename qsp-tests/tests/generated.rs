//! Plays generated programs compiled, emitted and interpreted, and compares every record and every variable.
//!
//! A failure names a location such as `p17_main`; `cargo run -p qsp-generator -- 17 1 5.9 DIR` writes that program.

#![allow(confusable_idents, mixed_script_confusables)]

use std::collections::VecDeque;

use qsp_player::GameFiles;
use qsp_player::script::{Playthrough, Record, Step, Walkthrough};
use qsp_runtime::{ErrorKind, Game, Limits, VariableLog};

macro_rules! generated {
    ($($name:ident $dialect:ident)*) => {$(
        mod $name {
            use qsp_runtime::{Dialect, Game, Program};

            #[allow(warnings, clippy::all, reason = "random programs say silly things")]
            mod emitted {
                include!(concat!(env!("OUT_DIR"), "/", stringify!($name), ".emitted.rs"));
            }

            fn agrees(program: &'static Program) {
                let file = include_bytes!(concat!(env!("OUT_DIR"), "/", stringify!($name), ".qsp"));
                let walkthrough = include_str!(concat!(env!("OUT_DIR"), "/", stringify!($name), ".play"));
                crate::compare(Game::new(program), Game::interpret(file, Some(Dialect::$dialect)).unwrap(), walkthrough);
            }

            #[test]
            fn compiled() {
                static PROGRAM: Program = include!(concat!(env!("OUT_DIR"), "/", stringify!($name), ".rs"));
                agrees(&PROGRAM);
            }

            #[test]
            fn emitted() {
                agrees(&emitted::PROGRAM);
            }
        }
    )*};
}

generated!(v5_9 V5_9 v5_7 V5_7 v5_8 V5_8 qqsp Qqsp);

fn compare(compiled: Game, interpreted: Game, walkthrough: &str) {
    let walkthrough: Walkthrough = walkthrough.parse().unwrap();
    let steps: Vec<_> = walkthrough.entries.into_iter().map(|entry| entry.step).collect();
    let (mut compiled, mut interpreted) = (playthrough(compiled), playthrough(interpreted));
    let (mut programs, mut faultless) = (0, 0);
    for steps in steps[1..].chunk_by(|_, next| *next != Step::Restart) {
        let Some(expected) = play(&mut interpreted, steps) else { continue };
        let actual = play(&mut compiled, steps).unwrap_or_else(|| panic!("compiled, `{}` does not end", steps[1]));
        for (actual, expected) in actual.iter().zip(&expected) {
            assert_eq!(actual, expected, "compiled and interpreted, after `{}`", steps[1]);
        }
        programs += 1;
        faultless += usize::from(expected.iter().all(|record| record.error.is_none()));
    }
    // Many have faulty lines on purpose, but programs that stopped early would test little.
    assert!(faultless * 2 > programs, "only {faultless} of {programs} programs ran to their end");
}

fn playthrough(mut game: Game) -> Playthrough<VecDeque<String>> {
    let mut limits = Limits::default();
    limits.step_budget = Some(100_000);
    game.set_limits(limits);
    game.set_seed(1);
    Playthrough::new(game, GameFiles::new(env!("OUT_DIR"), &[]), VecDeque::new())
}

/// None if damage has made the program endless, or taken away an action that a step needs.
fn play(playthrough: &mut Playthrough<VecDeque<String>>, steps: &[Step]) -> Option<Vec<Record>> {
    let mut variables = VariableLog::default();
    let record_of = |step| {
        playthrough.step(step).ok()?;
        let mut record = playthrough.record(step);
        record.variables = Some(variables.changes(playthrough.game()));
        playthrough.error().is_none_or(|error| error.kind() != ErrorKind::StepBudget).then_some(record)
    };
    steps.iter().map(record_of).collect()
}
