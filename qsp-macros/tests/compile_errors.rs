//! What the macro says of a game or an option that it cannot use.

use std::fs;
use std::path::Path;

#[test]
fn with_cargo_unusable_input_is_a_compile_error() {
    // trybuild compiles each file in a crate of its own, and the macro's paths are relative to that crate.
    let scratch = Path::new(env!("CARGO_TARGET_TMPDIR")).join("../tests/trybuild/qsp-macros/games");
    fs::create_dir_all(&scratch).unwrap();
    for name in ["cave.qsps", "faulty.qsps", "lost.qsps", "notes.txt"] {
        fs::copy(Path::new("tests/games").join(name), scratch.join(name)).unwrap();
    }
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
