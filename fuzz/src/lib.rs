//! What the targets share.

use std::fs;
use std::path::PathBuf;

use qsp_front::read::load::{LoadOptions, Project};
use qsp_runtime::{Dialect, Game, Limits};

/// One for each input, so that a run is short. A byte more tries the next.
pub fn dialect_for(input: &[u8]) -> Dialect {
    Dialect::ALL[input.len() % Dialect::ALL.len()]
}

/// A started game with limits so low that any step is quick.
pub fn small_game(dialect: Dialect) -> Game {
    let mut game = Game::interpret(b"# start\n-\n# f\nresult = args[0]\n-", Some(dialect)).unwrap();
    let mut limits = Limits::default();
    (limits.array_length, limits.text_length, limits.memory) = (2000, 20_000, 4 << 20);
    (limits.dynamic_nesting, limits.regex_steps, limits.step_budget) = (20, 50_000, Some(200));
    game.set_limits(limits);
    game.set_seed(1);
    game.start().unwrap();
    game
}

fn scratch(name: &str) -> PathBuf {
    std::env::temp_dir().join(format!("game-{}", std::process::id())).join(name)
}

pub fn write(files: &[(&str, &[u8])]) {
    for (path, bytes) in files.iter().map(|(name, bytes)| (scratch(name), bytes)) {
        fs::write(&path, bytes)
            .or_else(|_| fs::create_dir_all(path.parent().unwrap()).and(fs::write(&path, bytes)))
            .unwrap();
    }
}

/// Writes the files, and opens the first as a game.
pub fn open(files: &[(&str, &[u8])]) {
    write(files);
    match Project::open(&[scratch(files[0].0)], &LoadOptions::default()) {
        Ok(mut project) => {
            assert!(!project.main.locations.is_empty());
            _ = project.library("libs/x.qsp");
            project.warnings().iter().for_each(|warning| drop(qsp_front::check::Diagnostic::from(warning).to_string()));
        }
        Err(error) => drop(error.to_string()),
    }
}
