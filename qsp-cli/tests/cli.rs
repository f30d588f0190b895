//! Runs `qspc` as a user does.

mod common;

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

use common::{Folder, Run};
use serde_json::json;

const FAULTY: &str = "# hall\n'A hall.'\nact 'Eat': gt 'kichen'\n---\n# kitchen\n---\n";

#[test]
fn a_new_game_is_clean_has_an_id_of_its_own_and_its_walkthrough_wins() {
    let folder = Folder::with(&[]);
    let ids = [("en", "kitchen"), ("ru", "кухня")].map(|(language, last_room)| {
        let game = format!("{language}/cave");
        assert_eq!(folder.qspc(&format!("new {game} --lang {language}")).status, Some(0));
        assert_eq!(folder.qspc(&format!("check {game}")).err, "   Checked cave: 0 errors, 0 warnings\n");
        let played = folder.qspc(&format!("run {game} --script {game}/walkthrough.play --json --last"));
        assert_eq!(played.json()["location"], last_room);
        let settings = fs::read_to_string(folder.0.path().join(game).join("game.cfg")).unwrap();
        settings.lines().find(|line| line.starts_with("id = \"cave-")).unwrap().to_owned()
    });
    assert_ne!(ids[0], ids[1]);
    assert_eq!(folder.qspc("new en/cave").err, "error: en/cave already exists\n");
}

#[test]
fn an_unusable_game_gets_one_line_and_status_2() {
    let folder = Folder::with(&[("empty.qsp", ""), ("cut.qsp", "QSPGAME\r\ntool\r\n"), ("notes.txt", "Just words.")]);
    folder.write("vast.qsps", "# start\n-\n");
    fs::File::options().write(true).open(folder.0.path().join("vast.qsps")).unwrap().set_len(600 << 20).unwrap();
    assert_eq!(
        folder.qspc("check vast.qsps").err,
        "error: vast.qsps: the game is too large: it has more than 512 MiB\n"
    );
    for command in ["run", "build", "pack", "emit", "check"] {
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
fn a_failure_that_another_dialect_would_not_have_names_its_flag() {
    let folder = Folder::with(&[("a.qsps", "# a\nfor i = 1 to 3: *p i\n-"), ("none.play", "")]);
    let failed = folder.qspc("run a.qsps --script none.play --dialect 5.9");
    assert!(failed.out.contains("try --dialect qqsp"), "{failed:?}");
    assert_eq!(folder.qspc("run a.qsps --script none.play --json").json()["main"], "123");
}

#[test]
fn check_lists_what_an_upgrade_would_change() {
    let folder = Folder::with(&[("a.qsps", "# a\n*p rand(6)\nkillqst\n-")]);
    let listed = folder.qspc("check a.qsps --for 5.9");
    assert!(listed.out.starts_with("warning[rand]") && listed.out.contains("--> a.qsps:3:1"), "{listed:?}");
    assert_eq!(folder.qspc("check a.qsps --for 5.9 --dialect 5.9").out, "");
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
fn check_speaks_russian_to_people_and_english_to_programs() {
    let folder = Folder::with(&[("a.qsps", "# зал\ngt 'кухнa'\nx = strcomp('a', '(')\n-\n# кухня\n")]);
    let by_flag = folder.qspc("check a.qsps --lang ru");
    for words in
        ["ошибка[location-not-found]: нет локации", "совет: может быть, \"кухня\"?", "пропущена `)`", "нет конца"]
    {
        assert!(by_flag.out.contains(words), "{}", by_flag.out);
    }
    assert!(by_flag.err.contains("2 ошибки, 1 предупреждение"), "{}", by_flag.err);
    assert_eq!(
        folder.command("check a.qsps").env("LANGUAGE", "ru_RU").output().unwrap().stdout,
        by_flag.out.as_bytes()
    );
    assert_eq!(folder.qspc("check a.qsps --json --lang ru").out, folder.qspc("check a.qsps --json").out);
    assert!(folder.qspc("check b.qsps --lang ru").err.contains("нет такого файла"));
}

#[test]
fn check_and_pack_warn_of_what_is_ignored() {
    let settings = "[[game]]\nfile = 'a.qsps'\nthemes = ['t.html']\nsave_slots = 'all'\ncolour = 1\n[game.hotkeys]\ni = 'a'\n\
        [game.resources]\nscripts = ['a.js']\nstyles = ['https://example.com/a.css']";
    let game = "# a\ninclib 'qspider'\n@qspider_mute()\n@qspider_show_layer('x')\n-";
    let folder = Folder::with(&[("game.cfg", settings), ("qspgui.cfg", "Panels=layout2|"), ("a.qsps", game)]);
    let checked = folder.qspc("check a.qsps --json");
    let found = checked.out.lines().map(|line| serde_json::from_str::<serde_json::Value>(line).unwrap());
    let mut found: Vec<_> = found.map(|it| format!("{} {} {}", it["code"], it["line"], it["message"])).collect();
    found.sort();
    let expected = [
        (1, "`Panels` is ignored"),
        (10, "`https://example.com/a.css` is ignored"),
        (3, "`themes` is ignored"),
        (4, "`qspider_show_layer` does nothing here"),
        (4, "`save_slots` is ignored"),
        (5, "`colour` is ignored"),
        (9, "`scripts` is ignored"),
    ];
    assert_eq!(found, expected.map(|(line, message)| format!("\"ignored\" {line} {message:?}")));
    assert!(folder.qspc("pack a.qsps -o dist/").err.contains("game.cfg:3:1: `themes` is ignored"));
}

#[test]
fn check_judges_a_pattern_as_the_runtime_does() {
    let check = |pattern: &str| {
        let game = format!("# hall\n*pl strcomp('a', '{pattern}')\n--\n");
        Folder::with(&[("a.qsps", game.as_str())]).qspc("check a.qsps")
    };
    assert_eq!(check("[(]a").status, Some(0));
    assert!(check("[a").out.starts_with("error[incorrect-regex]"));
}

#[test]
fn a_strict_build_refuses_errors() {
    for command in ["build", "pack"] {
        let refused = Folder::with(&[("a.qsps", FAULTY)]).qspc(&format!("{command} a.qsps --strict"));
        assert_eq!(refused.status, Some(1));
        assert!(refused.err.contains("a.qsps:3:16: no location \"kichen\""), "{refused:?}");
    }
}

#[test]
fn a_missing_cargo_is_explained() {
    let folder = Folder::with(&[("a.qsps", FAULTY)]);
    let run = Run::from(folder.command("build a.qsps").env("PATH", "").env_remove("RUSTC").output().unwrap());
    assert!(run.status == Some(2) && run.err.contains("`qspc pack`") && run.err.contains("install Rust"), "{run:?}");
}

#[test]
fn the_cache_is_shown_and_cleared() {
    let folder = Folder::with(&[(".cache/qspc-builds/games/cave/src/main.rs", "")]);
    assert!(folder.qspc("cache").out.contains("1 game,"));
    assert_eq!(folder.qspc("cache clear").status, Some(0));
    assert!(folder.qspc("cache").out.contains("0 games,"));
}

#[test]
fn no_output_replaces_a_source() {
    let folder = Folder::with(&[("a.txt", FAULTY), ("mine/Cargo.toml", "")]);
    for command in ["build a.txt -o ./a.txt", "pack a.txt -o a.txt", "emit a.txt -o a.txt", "emit a.txt --project mine"]
    {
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

/// Its cache outlives it, so only the first run compiles the runtime.
#[test]
fn with_cargo_a_built_game_plays_alone_and_is_rebuilt_after_an_edit() {
    let game = |word: &str| format!("# a\ninclib 'lib/part' + '<<2 - n>>.qsp'\ngs 'b' & *p '{word}' & view 'a.png'\n-");
    let folder = Folder::with(&[
        ("game/lib/part2.qsps", "# b\n*p 'ready, '\n-"),
        ("game/a.png", "a picture"),
        ("none.play", ""),
    ]);
    for (word, is_damaged) in [("steady", false), ("go", false), ("go", true)] {
        if is_damaged {
            let built = fs::read(folder.0.path().join("out/a.exe")).unwrap();
            let targets = Path::new(env!("CARGO_TARGET_TMPDIR")).join("qspc-builds/target").read_dir().unwrap();
            let files =
                targets.flatten().filter_map(|it| it.path().join("release").read_dir().ok()).flatten().flatten();
            let cached = files.map(|file| file.path()).find(|file| fs::read(file).is_ok_and(|it| it == built));
            fs::write(cached.unwrap(), &built[..1000]).unwrap();
        }
        folder.write("game/a.qsps", &game(word));
        let mut build = folder.command("build game/a.qsps -o out/a.exe");
        build.env("QSPC_CACHE", env!("CARGO_TARGET_TMPDIR"));
        let built = Run::from(build.output().unwrap());
        assert!(built.status == Some(0) && built.err.contains("Packing 1 png"), "{built:?}");
        assert_eq!(built.err.contains("Repairing"), is_damaged, "{built:?}");

        let mut play = Command::new(folder.0.path().join("out/a.exe"));
        let played = Run::from(play.args(["--script", "none.play", "--json"]).current_dir(&folder.0).output().unwrap());
        assert_eq!(played.json()["main"], format!("ready, {word}"));
    }
}

#[test]
fn a_fault_has_one_name_and_its_effect_is_told() {
    let folder = Folder::with(&[("a.qsps", "# a\ngt 'nowhere'\nview 'art/gone'\n-")]);
    let said = folder.qspc("emit a.qsps --project out").err;
    let pieces = ["error: a.qsps:2", "warning: a.qsps:3", "1 error, 1 warning", "can play on", "Not found art/gone"];
    assert!(pieces.iter().all(|piece| said.contains(piece)), "{said}");
}

#[test]
fn an_emitted_project_has_a_module_for_each_source_file() {
    let folder =
        Folder::with(&[("g/start.qsps", "# a\n! First.\ngt 'Лавка'\n-"), ("g/лавка.qsps", "\n# Лавка\n*p 1\n-")]);
    assert_eq!(folder.qspc("emit g --project out").status, Some(0));
    let module = |name| fs::read_to_string(folder.0.path().join(format!("out/src/game/{name}.rs"))).unwrap();
    assert!(module("start").contains("    // First.\n    vm.goto(loc::ЛАВКА, args!()).at(2)\n}"));
    assert!(module("lavka").contains("/// Location \"Лавка\" (лавка.qsps:2).\npub fn лавка("));
}

#[test]
fn a_game_past_a_limit_is_refused() {
    for (text, cause) in [
        ("# a\n-\n".repeat(200_001), "more than 200000 locations"),
        (format!("# a{}-", "\n".repeat(5_000_001)), "more than 5000000 lines"),
        (format!("# a\n{}\n-", "&".repeat(40_000_000)), "more than 40000000 words"),
    ] {
        let run = Folder::with(&[("a.qsps", &text)]).qspc("run a.qsps");
        assert!(run.status == Some(2) && run.err.contains(cause), "{run:?}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_game_that_memory_cannot_hold_is_refused() {
    let folder = Folder::with(&[("a.qsps", &format!("# a\n{}\n-", "a&".repeat(2_000_000))), ("none.play", "")]);
    for (command, status, cause) in [("check", 2, "free memory"), ("run --script none.play", 1, "memory")] {
        let line = format!("ulimit -v 1200000 && exec \"$0\" {command} a.qsps --dialect 5.9");
        let mut shell = Command::new("sh");
        let run =
            Run::from(shell.args(["-c", &line, env!("CARGO_BIN_EXE_qspc")]).current_dir(&folder.0).output().unwrap());
        assert!(run.status == Some(status) && (run.err.contains(cause) || run.out.contains(cause)), "{run:?}");
    }
}
