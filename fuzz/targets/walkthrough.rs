//! Any bytes are refused, or are a walkthrough that can be played.
#![no_main]

use std::collections::VecDeque;

use qsp_player::GameFiles;
use qsp_player::script::{Playthrough, Step, Walkthrough};
use qsp_runtime::Dialect;

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    let Ok(Walkthrough { entries, .. }) = qsp_front::read::source::decode_text(file).parse() else { return };
    let mut play = Playthrough::new(qsp_fuzz::small_game(Dialect::V5_9), GameFiles::new("none", &[]), VecDeque::new());
    let furnish = Step::Exec("addobj 'Key' & act 'Ask': *pl $input('Who?')".into());
    for entry in entries.into_iter().take(12) {
        *play.answers() = entry.answers.into();
        if let Err(error) = play.step(&entry.step) {
            return drop(error.to_string());
        }
        _ = play.record(&entry.step);
        if entry.step == Step::Start {
            play.step(&furnish).unwrap();
        }
    }
});
