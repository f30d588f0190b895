//! Any project file and source are refused, or make a game. The input is the two, with a form feed between them.
#![no_main]

use std::sync::Once;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    static NEIGHBOURS: Once = Once::new();
    NEIGHBOURS
        .call_once(|| qsp_fuzz::write(&[("src/b.qsps", b"# b\n--"), ("libs/x.qsps", b"# x\n--"), ("a.png", b"")]));

    let mut files = input.splitn(2, |&byte| byte == b'\x0C');
    let (settings, source) = (files.next().unwrap_or_default(), files.next().unwrap_or_default());
    let text = qsp_front::read::source::decode_text(settings);
    // A project may name any folder, and this one must stay in its own.
    if ["..", "\"/", "\\/", "\\u"].iter().any(|way_out| text.contains(way_out)) {
        return;
    }
    let name = match text.trim_start().get(..1) {
        Some("<") => "a.qproj",
        Some("[") => "game.cfg",
        _ if text.contains("project") => "qsp-project.json",
        _ => "txt2gam.json",
    };
    qsp_fuzz::open(&[(name, settings), ("a.qsps", source)]);
});
