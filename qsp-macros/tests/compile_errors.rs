//! What rustc says of a game, an option or a name that cannot be used. `UPDATE_EXPECT=1` rewrites `ui/*.stderr`.
//!
//! It is given the crates that this test was built with. trybuild would compile them all a second time.

use std::env::{self, consts};
use std::path::{Path, PathBuf};
use std::process::Command;

const FOLDER: &str = env!("CARGO_MANIFEST_DIR");

/// Cargo has just brought one up to date, so any that is newer has the same source.
fn newest(libraries: &Path, start: &str, end: &str) -> PathBuf {
    let files = libraries.read_dir().unwrap().map(Result::unwrap);
    let builds =
        files.filter(|file| file.file_name().to_str().is_some_and(|it| it.starts_with(start) && it.ends_with(end)));
    builds.max_by_key(|file| file.metadata().unwrap().modified().unwrap()).unwrap().path()
}

#[test]
fn unusable_input_is_a_compile_error() {
    let libraries = env::current_exe().unwrap().with_file_name("");
    let macros = newest(&libraries, &format!("{}qsp_macros-", consts::DLL_PREFIX), consts::DLL_SUFFIX);
    let runtime = newest(&libraries, "libqsp_runtime-", ".rlib");
    for name in ["misnamed", "mistyped", "unusable"] {
        let mut rustc = Command::new(env::var_os("RUSTC").unwrap_or("rustc".into()));
        rustc.args([&format!("tests/ui/{name}.rs"), "--edition=2024", "--emit=metadata", "--error-format=short"]);
        rustc.args(["--out-dir", env!("CARGO_TARGET_TMPDIR"), "-L"]).arg(&libraries);
        rustc.arg(format!("--extern=qsp_macros={}", macros.display()));
        rustc.arg(format!("--extern=qsp_runtime={}", runtime.display()));
        let errors = String::from_utf8(rustc.output().unwrap().stderr).unwrap();
        let errors = errors.replace(FOLDER, ".").replace('\\', "/");
        expect_test::expect_file![format!("{FOLDER}/tests/ui/{name}.stderr")].assert_eq(&errors);
    }
}
