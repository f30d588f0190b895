//! Any bytes are refused, or are a game whose dialect can be guessed and that packs again.
#![no_main]

use qsp_front::read::source;

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    match source::read(file) {
        Ok(game) => drop((qsp_front::detect(&game), source::read(&source::pack(&game)))),
        Err(error) => drop(error.to_string()),
    }
});
