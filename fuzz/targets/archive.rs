//! Any bytes are refused, or are an archive with a game in it.
#![no_main]

libfuzzer_sys::fuzz_target!(|archive: &[u8]| {
    qsp_fuzz::open(&[("game.zip", archive)]);
});
