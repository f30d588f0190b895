//! Several games in one module, each with other options.

#![forbid(unsafe_code)]
#![deny(warnings, clippy::pedantic)]

extern crate qsp_runtime as renamed;

use qsp_macros::include_qsp;
use renamed::{Dialect, ErrorKind, Game, Program};

static NEW: Program = include_qsp!("tests/games/old.qsps");
static OLD: Program = include_qsp!("tests/games/old.qsps", dialect = "5.7", runtime = crate::renamed,);
static JOINED: Program = include_qsp!("tests/games/old.qsps", "tests/games/cave.qsps", encoding = "utf-8");
static DECLARED: Program = include_qsp!("tests/games/declared.qsps", check = true);
static FAULTY: Program = include_qsp!("tests/games/faulty.qsps");

fn started(program: &'static Program) -> Game {
    let mut game = Game::new(program);
    game.start().unwrap();
    game
}

#[test]
fn the_dialect_decides_what_true_is() {
    let (new, old) = (started(&NEW), started(&OLD));
    assert_eq!((new.dialect(), new.main_text()), (Dialect::V5_9, "1"));
    assert_eq!((old.dialect(), old.main_text()), (Dialect::V5_7, "-1"));
    assert_eq!(started(&DECLARED).main_text(), "-1");
}

#[test]
fn further_files_add_locations() {
    let mut game = started(&JOINED);
    game.goto("hall", &[]).unwrap();
    assert_eq!(game.main_text(), "Water drips in the dark.\r\n");
}

#[test]
fn without_strict_a_faulty_line_fails_when_it_is_reached() {
    let error = started(&FAULTY).exec("key = 1 & gs 'hall'").unwrap_err();
    assert_eq!((error.kind(), error.location(), error.line()), (ErrorKind::Syntax, Some("hall"), Some(2)));
}
