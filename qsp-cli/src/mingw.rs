//! Makes MinGW's linker give the same bytes wherever its inputs are.
//!
//! Its script orders imports by the whole path of each library. The copy made here orders the places first.

use std::process::{Command, Stdio};

/// In the workspace, where the linker runs.
pub const SCRIPT: &str = "mingw.ld";

/// Rust's libraries, the build cache's, those that crates carry, and MinGW's own.
const PLACES: [&str; 4] = ["*rustlib*:*", "*qspc-builds*:*", "*registry*:*", "*"];

/// The name of one of MinGW's programs for this Rust target.
pub fn program(triple: &str, name: &str) -> String {
    format!("{}-w64-mingw32-{name}", triple.split('-').next().unwrap_or_default())
}

/// None if MinGW is not what links this target.
pub fn script(triple: &str) -> Option<String> {
    let linker = triple.ends_with("windows-gnu").then(|| program(triple, "ld"))?;
    let said = Command::new(linker).arg("--verbose").stdin(Stdio::null()).output().ok()?.stdout;
    with_places_in_order(&String::from_utf8_lossy(&said))
}

fn with_places_in_order(said: &str) -> Option<String> {
    let is_rule = |line: &&str| line.starts_with("=====");
    let mut script = String::new();
    for line in said.lines().skip_while(|line| !is_rule(line)).skip(1).take_while(|line| !is_rule(line)) {
        let places = if line.contains("SORT(*)(.idata$") { &PLACES[..] } else { &["*"] };
        script.extend(places.iter().map(|place| line.replace("SORT(*)", &format!("SORT({place})")) + "\n"));
    }
    script.contains(PLACES[0]).then_some(script)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_imports_are_reordered_and_an_unknown_script_is_left_alone() {
        let script =
            with_places_in_order("GNU ld\n=====\nSORT(*)(.ctors)\nKEEP (SORT(*)(.idata$2))\n=====\nend").unwrap();
        let lines: Vec<_> = script.lines().collect();
        assert_eq!(lines[..2], ["SORT(*)(.ctors)", "KEEP (SORT(*rustlib*:*)(.idata$2))"]);
        assert_eq!(lines[4..], ["KEEP (SORT(*)(.idata$2))"]);
        assert_eq!(with_places_in_order("LLD 22"), None);
    }
}
