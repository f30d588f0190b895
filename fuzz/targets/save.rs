//! Any bytes are refused, and change nothing, or are a save that can be played on.
#![no_main]

use qsp_fuzz::{dialect_for, small_game};
use qsp_runtime::{ErrorKind, VariableLog};

libfuzzer_sys::fuzz_target!(|save: &[u8]| {
    let dialect = dialect_for(save);
    let mut game = small_game(dialect);
    game.exec("x = 1 & *p 'before'").unwrap();
    let before = (game.screen().snapshot(), VariableLog::default().changes(&game));
    if game.load_foreign(save).is_err_and(|error| error.kind() == ErrorKind::CannotLoadFile) {
        assert_eq!((game.screen().snapshot(), VariableLog::default().changes(&game)), before);
    } else {
        _ = (game.run_action(0), game.select_object(0), game.eval("$curacts"), game.save());
    }
});
