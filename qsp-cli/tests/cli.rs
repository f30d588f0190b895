//! Runs `qspc` as a user does.

mod common;

use std::fs;
use std::process::{Command, Stdio};

use common::{Folder, Run};
use serde_json::json;

const FAULTY: &str = "# hall\n'A hall.'\nact 'Eat': gt 'kichen'\n---\n# kitchen\n---\n";

#[test]
fn a_new_game_is_clean_and_its_walkthrough_wins() {
    let folder = Folder::with(&[]);
    assert_eq!(folder.qspc("new cave").status, Some(0));
    assert!(folder.qspc("check cave").err.ends_with("cave: 0 errors, 0 warnings\n"));
    assert_eq!(folder.qspc("run cave --script cave/walkthrough.play --json --last").json()["location"], "kitchen");
    assert_eq!(folder.qspc("new cave").err, "error: cave already exists\n");
}

#[test]
fn an_unusable_game_gets_one_line_and_status_2() {
    let folder = Folder::with(&[("empty.qsp", ""), ("cut.qsp", "QSPGAME\r\ntool\r\n"), ("notes.txt", "Just words.")]);
    folder.write("vast.qsps", "# start\n-\n");
    fs::File::options().write(true).open(folder.0.path().join("vast.qsps")).unwrap().set_len(600 << 20).unwrap();
    assert_eq!(folder.qspc("check vast.qsps").err, "error: vast.qsps: the file is larger than 512 MiB\n");
    for command in ["run", "build", "emit", "check"] {
        for file in ["missing.qsp", "vast.qsps", "empty.qsp", "cut.qsp", "notes.txt"] {
            let Run { status, out, err } = folder.qspc(&format!("{command} {file}"));
            assert_eq!((status, out.as_str(), err.lines().count()), (Some(2), "", 1), "{err}");
            assert!(err.starts_with(&format!("error: {file}: ")), "{err}");
        }
    }
}

#[test]
fn the_chosen_dialect_is_told_and_can_be_overridden() {
    let folder = Folder::with(&[("a.qsps", "# a\n*p 1 = 1\nif 0: killqst\n-"), ("none.play", "")]);
    let guessed = folder.qspc("run a.qsps --script none.play --json");
    assert!(guessed.err.contains("Dialect 5.7: location \"a\" has `killqst`"), "{guessed:?}");
    assert_eq!(guessed.json()["main"], "-1");
    let chosen = folder.qspc("run a.qsps --script none.play --json --dialect 5.9");
    assert_eq!((chosen.err.as_str(), &chosen.json()["main"]), ("", &json!("1")));
}

#[test]
fn a_project_runs_with_its_modules() {
    let project = r#"{"project": [{"module": "g.qsp", "files": [{"path": "a.txt"}]},
                                  {"module": "lib\\m.qsp", "files": [{"path": "b.txt"}]}]}"#;
    let main = "# a\ninclib 'lib/m.qsp' & gs 'b'\n-";
    let folder =
        Folder::with(&[("project.json", project), ("a.txt", main), ("b.txt", "# b\n*p 7\n-"), ("none.play", "")]);
    assert_eq!(folder.qspc("run . --script none.play --json").json()["main"], "7");
}

#[test]
fn check_shows_a_mistake_to_people_and_to_programs() {
    let folder = Folder::with(&[("a.qsps", FAULTY)]);
    let shown = folder.qspc("check a.qsps");
    let expected = "\
error[location-not-found]: no location \"kichen\"
 --> a.qsps:3:16
  |
3 | act 'Eat': gt 'kichen'
  |                ^^^^^^ in location \"hall\"
  |
  = help: did you mean \"kitchen\"?

";
    assert_eq!((shown.status, shown.out.as_str()), (Some(1), expected));
    let record = folder.qspc("check a.qsps --json").json();
    let fields = ["severity", "file", "location", "line", "column", "end_column"].map(|field| record[field].clone());
    assert_eq!(json!(fields), json!(["error", "a.qsps", "hall", 3, 16, 22]));
}

#[test]
fn a_strict_build_refuses_errors() {
    let refused = Folder::with(&[("a.qsps", FAULTY)]).qspc("build a.qsps --strict");
    assert_eq!(refused.status, Some(1));
    assert!(refused.err.contains("a.qsps:3:16: no location \"kichen\""), "{refused:?}");
}

#[test]
fn a_missing_cargo_is_explained() {
    let folder = Folder::with(&[("a.qsps", FAULTY)]);
    let run = Run::from(folder.command("build a.qsps").env("CARGO", "no-such-cargo").output().unwrap());
    assert_eq!(run.status, Some(2));
    assert!(run.err.contains("Install Rust"), "{run:?}");
    assert!(folder.qspc("cache").out.contains("1 game,"));
    assert_eq!(folder.qspc("cache clear").status, Some(0));
    assert!(folder.qspc("cache").out.contains("0 games,"));
}

#[test]
fn no_output_replaces_a_source() {
    let folder = Folder::with(&[("a.txt", FAULTY), ("mine/Cargo.toml", "")]);
    for command in ["build a.txt -o ./a.txt", "emit a.txt -o a.txt", "emit a.txt --project mine"] {
        assert_eq!(folder.qspc(command).status, Some(2), "{command}");
    }
    assert_eq!(fs::read_to_string(folder.0.path().join("a.txt")).unwrap(), FAULTY);
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let folder = Folder::with(&[("a.qsps", FAULTY)]);
    for command in ["emit a.qsps", "completions bash"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let status = folder.command(command).stdout(writer).stderr(Stdio::null()).status().unwrap();
        assert!(status.success(), "{command}");
    }
}

/// The one test that runs cargo. Its cache outlives it, so only the first run compiles the runtime.
#[test]
fn a_built_game_plays_alone_and_is_rebuilt_after_an_edit() {
    let game = |word: &str| format!("# a\ninclib 'lib/part' + '<<2 - n>>.qsp'\ngs 'b' & *p '{word}' & view 'a.png'\n-");
    let folder = Folder::with(&[
        ("game/lib/part2.qsps", "# b\n*p 'ready, '\n-"),
        ("game/a.png", "a picture"),
        ("none.play", ""),
    ]);
    for word in ["steady", "go"] {
        folder.write("game/a.qsps", &game(word));
        let mut build = folder.command("build game/a.qsps -o out/a.exe --without browser,terminal");
        build.env("QSPC_CACHE", env!("CARGO_TARGET_TMPDIR"));
        let built = Run::from(build.output().unwrap());
        assert!(built.status == Some(0) && built.err.contains("Packing 1 png"), "{built:?}");

        let mut play = Command::new(folder.0.path().join("out/a.exe"));
        let played = Run::from(play.args(["--script", "none.play", "--json"]).current_dir(&folder.0).output().unwrap());
        assert_eq!(played.json()["main"], format!("ready, {word}"));
    }
}
