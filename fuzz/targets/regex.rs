//! Any pattern is refused or searches any text. The input is the pattern, a line break, and the text.
#![no_main]

use qsp_fuzz::small_game;
use qsp_runtime::Dialect;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let input = String::from_utf8_lossy(bytes);
    let (pattern, text) = input.split_once('\n').unwrap_or((&input, "Some text, 42 и ёж."));
    let mut game = small_game(Dialect::V5_9);
    game.set("$pattern", pattern).and_then(|()| game.set("$text", text)).unwrap();
    let searches =
        ["$found = $strfind($text, $pattern, 1)", "x = strcomp($text, $pattern)", "scanstr '$all', $text, $pattern"];
    let search = searches[bytes.len() % searches.len()];
    if game.exec(search).is_ok() {
        assert!(text.contains(&game.get::<String>("$found").unwrap()));
    }
});
