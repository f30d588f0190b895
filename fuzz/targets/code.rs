//! Any text can be lowered, checked, upgraded and run, and the game can go on.
#![no_main]

use qsp_front::read::source::{Code, GameSource, LocationSource};
use qsp_front::{Bundle, Locale, check};
use qsp_fuzz::{dialect_for, small_game};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = String::from_utf8_lossy(bytes).replace('\n', "\r\n");
    let dialect = dialect_for(bytes);
    let code = Code { text: text.clone(), origin: None };
    let locations = vec![LocationSource { name: "start".into(), code, ..LocationSource::default() }];
    let source = GameSource { locations, ..GameSource::default() };
    check::diagnose(&mut Bundle::new(source.clone(), dialect, |_| None).unwrap(), |_, _| true);
    check::upgraded(vec![source], dialect, Locale::English).unwrap();

    let mut game = small_game(dialect);
    _ = game.exec(&text);
    _ = game.run_action(0);
    game.start().unwrap();
});
