//! Any bytes are refused, or are a game whose dialect can be guessed and that is the same once written as text.
#![no_main]

use qsp_front::read::source;

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    match source::read(file) {
        Ok(game) => {
            qsp_front::detect(&game);
            let text: String = game.locations.iter().map(source::write::location).collect();
            assert!(source::pack(&source::read(text.as_bytes()).unwrap()) == source::pack(&game), "{text}");
        }
        Err(error) => drop(error.to_string()),
    }
});
