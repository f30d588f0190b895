//! Plays every case of the corpus, interpreted and compiled. `corpus/README.md` has the format.

use std::collections::VecDeque;
use std::fs;
use std::path::{Path, PathBuf};

use qsp_player::GameFiles;
use qsp_player::script::{Playthrough, Step, Walkthrough};
use qsp_runtime::Game;
use serde_json::{Map, Value};

macro_rules! corpus {
    ($folder:ident $dialect:literal: $($topic:ident $path:literal)*) => {
        mod $folder {
            $(mod $topic {
                use qsp_runtime::{Game, Program};

                #[test]
                fn interpreted() {
                    let file = std::fs::read(crate::in_crate($path)).unwrap();
                    crate::play_cases($path, $dialect, || Game::interpret(&file, $dialect.parse().ok()).unwrap());
                }

                #[test]
                fn compiled() {
                    static PROGRAM: Program = qsp_macros::include_qsp!($path, dialect = $dialect);
                    crate::play_cases($path, $dialect, || Game::new(&PROGRAM));
                }
            })*

            #[test]
            fn every_file_is_listed() {
                let files = std::fs::read_dir(crate::in_crate(concat!("tests/corpus/", $dialect))).unwrap();
                let results = files.filter(|file| file.as_ref().unwrap().path().extension() == Some("expected".as_ref()));
                assert_eq!(results.count(), [$($path),*].len());
            }
        }
    };
}

corpus! { v5_9 "5.9":
    arrays "tests/corpus/5.9/arrays.qsps"
    blocks "tests/corpus/5.9/blocks.qsps"
    calls "tests/corpus/5.9/calls.qsps"
    deliberate "tests/corpus/5.9/deliberate.qsps"
    dialects "tests/corpus/dialects.qsps"
    errors "tests/corpus/5.9/errors.qsps"
    handlers "tests/corpus/5.9/handlers.qsps"
    hostile "tests/corpus/5.9/hostile.qsps"
    libraries "tests/corpus/5.9/libraries.qsps"
    operators "tests/corpus/5.9/operators.qsps"
    saves "tests/corpus/5.9/saves.qsps"
    screen "tests/corpus/5.9/screen.qsps"
    text "tests/corpus/5.9/text.qsps"
    tuples "tests/corpus/5.9/tuples.qsps"
}

corpus! { v5_7 "5.7":
    deliberate "tests/corpus/5.7/deliberate.qsps"
    dialects "tests/corpus/dialects.qsps"
    play "tests/corpus/5.7/play.qsps"
    values "tests/corpus/5.7/values.qsps"
}

corpus! { v5_8 "5.8":
    deliberate "tests/corpus/5.8/deliberate.qsps"
    dialects "tests/corpus/dialects.qsps"
    habits "tests/corpus/5.8/habits.qsps"
}

corpus! { qqsp "qqsp":
    additions "tests/corpus/qqsp/additions.qsps"
    deliberate "tests/corpus/qqsp/deliberate.qsps"
    dialects "tests/corpus/dialects.qsps"
}

fn in_crate(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn play_cases(path: &str, dialect: &str, new_game: impl Fn() -> Game) {
    let path = in_crate(path);
    let source = fs::read_to_string(&path).unwrap();
    let expected = in_crate("tests/corpus").join(dialect).join(path.file_name().unwrap());
    let expected = fs::read_to_string(expected.with_extension("qsps.expected")).unwrap();
    let cases = sections(&source, "# case ");
    let expectations = sections(&expected, "# case ");
    assert!(!cases.is_empty());
    assert!(cases.iter().map(|case| case.0).eq(expectations.iter().map(|case| case.0)), "the files list other cases");

    let mut failures = String::new();
    for ((name, code), (_, expected)) in cases.into_iter().zip(expectations) {
        let steps = code.iter().take_while(|line| !line.starts_with("--")).filter_map(|line| line.strip_prefix("!> "));
        let walkthrough = format!("exec gt 'case {name}'\n{}", steps.collect::<Vec<_>>().join("\n"));
        let actual = play(new_game(), path.parent().unwrap(), &walkthrough.parse().unwrap());
        let expected: Vec<Value> =
            expected.iter().filter(|line| !line.is_empty()).map(|line| serde_json::from_str(line).unwrap()).collect();
        if let Some(step) = (0..actual.len().max(expected.len())).find(|&step| actual.get(step) != expected.get(step)) {
            let show = |records: &[Value]| records.get(step).map_or("nothing".to_owned(), Value::to_string);
            failures += &format!("\n{name}\n  expected {}\n  actual   {}", show(&expected), show(&actual));
        }
    }
    assert!(failures.is_empty(), "{failures}");
}

/// The rest of each line that starts with `mark`, and the lines up to the next such.
fn sections<'a>(text: &'a str, mark: &str) -> Vec<(&'a str, Vec<&'a str>)> {
    let mut sections: Vec<(_, Vec<_>)> = Vec::new();
    for line in text.lines() {
        match (line.strip_prefix(mark), sections.last_mut()) {
            (Some(name), _) => sections.push((name, Vec::new())),
            (None, Some((_, lines))) => lines.push(line),
            (None, None) => {}
        }
    }
    sections
}

/// For each step, the fields of its record that the expected file holds.
fn play(mut game: Game, folder: &Path, walkthrough: &Walkthrough) -> Vec<Value> {
    game.set_seed(7);
    let mut play = Playthrough::new(game, GameFiles::new(folder, &[]), VecDeque::<String>::new());
    let mut record_of = |step: &Step, answers| -> Map<String, Value> {
        *play.answers() = answers;
        play.step(step).unwrap();
        serde_json::from_value(serde_json::to_value(play.record(step)).unwrap()).unwrap()
    };
    let mut before = record_of(&Step::Start, VecDeque::new());
    let mut changes = Vec::new();
    for entry in walkthrough.entries.iter().filter(|entry| entry.step != Step::Start) {
        let record = record_of(&entry.step, entry.answers.iter().map(|answer| answer.text.clone()).collect());
        let is_shown = |(field, value): &(String, Value)| match field.as_str() {
            "step" => true,
            "error" => !value.is_null(),
            "events" => value.as_array().is_some_and(|events| !events.is_empty()),
            _ => before[field] != *value,
        };
        changes.push(Value::Object(record.clone().into_iter().filter(is_shown).collect()));
        before = record;
    }
    changes
}
