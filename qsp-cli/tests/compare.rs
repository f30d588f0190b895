//! `qspc compare`. An engine that really differs is `qspc run` on another game, or in the other dialect.

mod common;

use std::fs;

use common::{Folder, Run};
use serde_json::json;

const HOUSE: &str = r#"
# hall
usehtml = 1
'<a href="exec:gt ''attic''">Up</a>'
act 'Wait': waits += 1
act 'Cellar': gt 'cellar'
-
# attic
act 'Down': gt 'hall'
act 'Search': addobj 'key' & delact 'Search'
-
# cellar
act 'Up': gt 'hall'
act 'Name the cat': $cat = $input('Name?')
if obj 'key':
    act 'Unlock': *pl 'Gold: <<2 > 1>>'
    act 'Share': *pl 6 / guests
end
-
# garden
act 'Dig': exit
-
"#;

impl Folder {
    fn compare_with(&self, arguments: &str, other: &str) -> Run {
        let qspc = shlex::try_quote(env!("CARGO_BIN_EXE_qspc")).unwrap();
        let mut command = self.command(&format!("compare --no-build --dialect 5.9 {arguments} --with"));
        command.arg(format!("{qspc} run {other}")).output().unwrap().into()
    }

    fn read(&self, path: &str) -> String {
        fs::read_to_string(self.0.path().join(path)).unwrap()
    }
}

#[test]
fn agreement_reports_coverage_and_a_way_to_each_error() {
    let folder = Folder::with(&[("house.qsps", HOUSE)]);
    let run = folder.compare_with("house.qsps --steps 200 --json", "--dialect 5.9");
    let report = run.json();
    assert_eq!((run.status, &report["agree"], &report["steps"]), (Some(0), &json!(true), &json!(200)));
    assert_eq!(report["locations"], json!({"reached": 3, "total": 4}));
    assert_eq!(report["actions"], json!({"reached": 8, "total": 9}));
    assert!(report["seconds"]["interpreted"].is_f64() && report["seconds"]["other"].is_f64());

    let [error] = &report["errors"].as_array().unwrap()[..] else { panic!("{report}") };
    let replay =
        folder.qspc(&format!("run house.qsps --json --last --script {}", error["walkthrough"].as_str().unwrap()));
    assert_eq!(replay.json()["error"], json!({"kind": "division-by-zero", "location": "cellar", "line": 5}));
}

#[test]
fn exploring_finds_where_the_dialects_part() {
    let folder = Folder::with(&[("house.qsps", &HOUSE.replace("6 / guests", "6"))]);
    let run = folder.compare_with("house.qsps", "--dialect 5.7");
    assert_eq!(run.status, Some(1));
    assert!(run.out.contains("main:\n  - Gold: -1¶\n  + Gold: 1¶\n"), "{run:?}");
    assert_eq!(
        folder.compare_with("house.qsps --script qspc-compare/difference.play", "--dialect 5.7").status,
        Some(1)
    );
}

#[test]
fn a_walkthrough_is_shortened_to_the_steps_that_matter() {
    let steps = "act Wait\nact Cellar\nact Name the cat\nanswer Tom\ntick\nact Up\nexec gt 'attic'\nact Search\nact Down\n\
                 act Wait\nact Cellar\nact Unlock\nact Up";
    let folder =
        Folder::with(&[("house.qsps", HOUSE), ("new.qsps", &HOUSE.replace("Gold", "Lead")), ("a.play", steps)]);
    let report = folder.compare_with("house.qsps --script a.play --json -o found", "new.qsps").json();
    assert_eq!(
        report["difference"]["fields"],
        json!([{"name": "main", "interpreted": "Gold: 1\r\n", "rival": "Lead: 1\r\n"}])
    );
    let shortened = folder.read("found/difference.play");
    assert!(
        shortened.ends_with("step\nexec gt 'attic'\nact Search\nact Down\nact Cellar\nact Unlock\n"),
        "{shortened}"
    );
}

#[test]
fn a_variable_that_never_shows_is_compared() {
    let other = HOUSE.replace("waits += 1", "waits += 2");
    let folder = Folder::with(&[("house.qsps", HOUSE), ("new.qsps", &other), ("a.play", "act Wait")]);
    assert_eq!(folder.compare_with("house.qsps --script a.play", "new.qsps").status, Some(0));
    let report = folder.compare_with("house.qsps --script a.play --json", "new.qsps --variables").json();
    assert_eq!(report["difference"]["fields"][0]["name"], "variable WAITS");
}

#[test]
fn a_passing_change_in_a_large_array_is_found() {
    let game = |value| format!("# a\nbig[30000] = 1\nact 'Set': big[999] = {value}\nact 'Reset': big[999] = 0\n-");
    let folder = Folder::with(&[("a.qsps", &game(1)), ("b.qsps", &game(2)), ("a.play", "act Set\nact Reset")]);
    let report = folder.compare_with("a.qsps --script a.play --json", "b.qsps --variables").json();
    assert_eq!(report["difference"]["fields"][0]["name"], "variable BIG[768..]");
}

#[test]
fn an_engine_that_stops_early_differs() {
    let spin = HOUSE.replace("waits += 1", "loop while 1: x = 1");
    let folder = Folder::with(&[("house.qsps", HOUSE), ("spin.qsps", &spin), ("a.play", "act Wait")]);
    let run = folder.compare_with("house.qsps --script a.play --timeout 1", "spin.qsps");
    assert!(run.status == Some(1) && run.out.contains("is missing: it was stopped after 1 s"), "{run:?}");
}

#[test]
fn a_blessed_transcript_catches_an_edit() {
    let folder = Folder::with(&[("house.qsps", HOUSE)]);
    let compare = |flags: &str| folder.qspc(&format!("compare house.qsps --no-build --expect house.jsonl{flags}"));
    assert!(compare("").err.ends_with("house.jsonl does not exist; --bless writes it\n"));
    assert_eq!(compare(" --bless --steps 100").status, Some(0));
    assert!(compare("").out.starts_with("No difference in 100 steps: interpreted, expected\n"));

    folder.write("house.qsps", &HOUSE.replace("Name?", "Her name?"));
    let run = compare("");
    assert!(run.status == Some(1) && run.out.contains("  + {\"answer\""), "{run:?}");
    assert_eq!([" --bless --steps 100", ""].map(|flags| compare(flags).status), [Some(0); 2]);
}

#[test]
fn an_endless_loop_is_an_error_with_a_location() {
    let folder = Folder::with(&[("a.qsps", "# a\nact 'Spin': gs 'wheel'\n-\n# wheel\n:again\njump 'again'\n-")]);
    let run = folder.qspc("compare a.qsps --no-build --step-budget 1000 --json");
    let error = &run.json()["errors"][0];
    assert_eq!((run.status, json!([error["kind"], error["location"]])), (Some(0), json!(["step-budget", "wheel"])));
    assert!(folder.read("qspc-compare/error-1.play").ends_with(")\nact 1\n"));
}

#[test]
fn a_step_that_outlasts_the_timeout_is_an_error_with_a_location() {
    let game = "# a\n-\n# wheel\n:again\njump 'again'\n-";
    let folder = Folder::with(&[("a.qsps", game), ("a.play", "exec gs 'wheel'")]);
    let run =
        folder.qspc("compare a.qsps --no-build --script a.play --step-budget 1000000000000000 --timeout 1 --json");
    let error = &run.json()["errors"][0];
    assert_eq!((run.status, json!([error["kind"], error["location"]])), (Some(0), json!(["timeout", "wheel"])));
}

#[test]
fn a_step_cannot_fill_memory_with_messages() {
    let game =
        "# a\n$s = 'ab'\n:double\nif len($s) < 1000000: $s += $s & jump 'double'\n:again\nmsg $s\njump 'again'\n-";
    let run = Folder::with(&[("a.qsps", game)]).qspc("compare a.qsps --no-build --steps 0");
    assert!(run.out.contains("the step's events hold more than 128 MiB of text (location \"a\")"), "{run:?}");
}

#[test]
fn what_cannot_be_compared_is_status_2() {
    let folder = Folder::with(&[("a.qsps", HOUSE), ("a.play", "tick\nact Fly"), ("b.play", "tick\nanswer 1")]);
    for (flags, complaint) in [
        ("--script a.play", "a.play: line 2: there is no action \"Fly\""),
        ("--script b.play", "b.play: line 1: no dialog asks"),
        ("--with no-such-engine", "cannot start no-such-engine"),
        ("--expect a.play", "a.play: line 1 is not a record"),
        ("--expect a.qsps --bless", "a.qsps is a game's own file"),
        ("--script a.play --expect a.play --bless", "a.play is a walkthrough"),
    ] {
        let run = folder.qspc(&format!("compare a.qsps --no-build {flags}"));
        assert!(run.status == Some(2) && run.err.contains(complaint), "{run:?}");
    }
}

#[test]
fn with_cargo_a_compiled_game_agrees_in_each_dialect() {
    let folder = Folder::with(&[("house.qsps", HOUSE)]);
    for dialect in ["5.9", "5.8", "qqsp", "5.7"] {
        let mut compare = folder.command(&format!("compare house.qsps --steps 100 --dialect {dialect}"));
        compare.env("QSPC_CACHE", env!("CARGO_TARGET_TMPDIR"));
        let run = Run::from(compare.output().unwrap());
        assert!(run.out.starts_with("No difference in 100 steps: interpreted, compiled\n"), "{run:?}");
    }
}

#[test]
fn with_cargo_a_game_so_large_that_its_prose_is_packed_agrees() {
    let place = |n: usize| {
        let (next, weight) = ((n + 1) % 40, format!("x = {}\n", ["x"; 100].join(" + ")).repeat(20));
        format!(
            "# p{n}\n'Место номер {n}, длинное и пустое.'\n'Вы здесь уже <<seen>> раз, <<$who>>.'\n{weight}\
             act 'Дальше':\nseen += 1 & $who = 'гость'\nact 'Точно': gt 'p{next}'\n*pl $curacts\nend\n*pl $curacts\n---\n"
        )
    };
    let walk = "act 1\nact 2\n".repeat(45);
    let folder = Folder::with(&[("large.qsps", &(0..40).map(place).collect::<String>()), ("a.play", &walk)]);
    let mut compare = folder.command("compare large.qsps --script a.play --dialect 5.9");
    let run = Run::from(compare.env("QSPC_CACHE", env!("CARGO_TARGET_TMPDIR")).output().unwrap());
    assert!(run.out.starts_with("No difference in 90 steps: interpreted, compiled\n"), "{run:?}");
}

#[cfg(unix)]
#[test]
fn ctrl_c_ends_an_endless_loop_and_names_its_location() {
    use std::io::{BufRead, BufReader};
    use std::process::{Command, Stdio};

    let game = "# a\n-\n# wheel\nsavegame 'entered'\n:again\njump 'again'\n-";
    let folder = Folder::with(&[("a.qsps", game), ("a.play", "exec gs 'wheel'")]);
    let mut command = folder.command("run a.qsps --script a.play --json --saves .");
    let mut player = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    BufReader::new(player.stdout.as_mut().unwrap()).read_line(&mut String::new()).unwrap();
    while !folder.0.path().join("entered").exists() && player.try_wait().unwrap().is_none() {
        std::thread::yield_now();
    }
    Command::new("sh").args(["-c", &format!("kill -INT {}", player.id())]).status().unwrap();
    let run = Run::from(player.wait_with_output().unwrap());
    assert!(run.status == Some(130) && run.err.contains("interrupted (location \"wheel\""), "{run:?}");
}
