//! What an author does with a game's files: converts them, settles their dialect, upgrades and checks them.

mod common;

use std::fs;

use common::{Folder, Run};
use qsp_front::read::source::{self, ActionSource, Code, GameSource, LocationSource};

const CAVE: &str = "# вход\ninclib 'Lib/Dice.qsp'\n*p func('roll')\nview 'img/map.png'\n--- вход ---\n# зал\n-\n";
const DICE: &str = "# roll\nresult = 4\n-\n";

impl Folder {
    fn cave() -> Self {
        let settings = "# Mine\n[[game]]\nid = 'cave'\nfile = 'start.qsps'\n";
        Self::with(&[
            ("cave/start.qsps", CAVE),
            ("cave/lib/dice.qsps", DICE),
            ("cave/img/map.png", ""),
            ("cave/game.cfg", settings),
        ])
    }

    fn bytes(&self, path: &str) -> Vec<u8> {
        fs::read(self.0.path().join(path)).unwrap_or_else(|error| panic!("{path}: {error}"))
    }

    fn text(&self, path: &str) -> String {
        String::from_utf8(self.bytes(path)).unwrap()
    }

    fn has(&self, path: &str) -> bool {
        self.0.path().join(path).exists()
    }

    fn succeeds(&self, arguments: &str) -> Run {
        let run = self.qspc(arguments);
        assert_eq!(run.status, Some(0), "{arguments}: {run:?}");
        run
    }

    fn refuses(&self, arguments: &str, cause: &str) {
        let run = self.qspc(arguments);
        assert!(run.status == Some(2) && run.err.contains(cause), "{arguments}: {run:?}");
    }

    fn start(&self, game: &str) -> Run {
        self.write("none.play", "");
        self.qspc(&format!("run {game} --script none.play --json"))
    }

    fn main(&self, game: &str) -> String {
        self.start(game).json()["main"].as_str().unwrap().trim().to_owned()
    }

    /// The severity and the code of each finding.
    fn findings(&self, arguments: &str) -> Vec<String> {
        let run = self.qspc(&format!("check {arguments} --json"));
        let found = run.out.lines().map(|line| serde_json::from_str::<serde_json::Value>(line).unwrap());
        let found: Vec<_> = found.map(|it| format!("{} {}", it["severity"], it["code"]).replace('"', "")).collect();
        assert_eq!(run.status, Some(found.iter().any(|it| it.starts_with("error")).into()), "{run:?}");
        found
    }
}

fn game(code: &str) -> Folder {
    Folder::with(&[("game.qsps", &format!("# start\n{code}\n--- start ---\n"))])
}

#[test]
fn a_project_becomes_binaries_where_its_inclib_finds_them() {
    let folder = Folder::cave();
    assert!(folder.succeeds("convert cave -o out/cave.qsp").err.contains("1 cfg, 1 png: name a folder or a .zip"));
    assert!(source::is_binary(&folder.bytes("out/cave.qsp")) && source::is_binary(&folder.bytes("out/Lib/Dice.qsp")));
    assert_eq!(folder.main("out/cave.qsp"), "4");

    folder.succeeds("convert cave -o cave.zip");
    let mut zip = zip::ZipArchive::new(fs::File::open(folder.0.path().join("cave.zip")).unwrap()).unwrap();
    let mut names: Vec<_> = zip.file_names().map(|name| name.unwrap().into_owned()).collect();
    names.sort();
    assert_eq!(names, ["Lib/Dice.qsp", "game.cfg", "img/map.png", "start.qsp"]);
    let settings = std::io::read_to_string(zip.by_name("game.cfg").unwrap()).unwrap();
    assert_eq!(settings, "# Mine\n[[game]]\nid = 'cave'\nfile = \"start.qsp\"\n");
    assert_eq!(folder.main("cave.zip"), "4");
}

#[test]
fn a_library_goes_along_if_only_a_link_or_a_computed_name_leads_to_it() {
    let folder = game("'<a href=\"exec:inclib ''Linked.qsps''\">More</a>' & openqst 'part<<n>>.qsp'");
    ["linked.qsps", "part2.qsps", "draft.qsps"].iter().for_each(|path| folder.write(path, DICE));
    folder.succeeds("convert game.qsps -o out/a.qsp");
    assert_eq!(["out/Linked.qsps", "out/part2.qsp", "out/draft.qsp"].map(|path| folder.has(path)), [true, true, false]);
    assert!(folder.text("out/Linked.qsps").contains("result = 4"));
}

#[test]
fn a_binary_built_beside_its_sources_does_not_hide_their_next_edit() {
    let folder = Folder::with(&[("cave/start.qsps", &CAVE.replace("Lib/Dice", "dice")), ("cave/dice.qsps", DICE)]);
    folder.succeeds("convert cave -o cave/cave.qsp");
    folder.write("cave/dice.qsps", &DICE.replace('4', "5"));
    assert_eq!(folder.main("cave"), "5");
}

#[test]
fn a_binary_comes_back_whole_from_a_text_and_from_a_project() {
    let code = |text: &str| Code { text: text.into(), origin: None };
    let action = ActionSource { name: "It's".into(), image: "a.png".into(), code: code("if x:\r\n\tgt 'b'\r\nend") };
    let mut locations = vec![
        LocationSource {
            name: "я/con?".into(),
            description: "One\r\n'two'".into(),
            code: code("*p 1"),
            actions: vec![action],
        },
        LocationSource { name: " b ".into(), code: code("-\r\n--- b ---\r\n! it's late"), ..LocationSource::default() },
    ];
    locations.extend((0..11).rev().map(|at| LocationSource { name: at.to_string(), ..LocationSource::default() }));
    let (binary, folder) = (source::pack(&GameSource::from_locations(locations)), Folder::with(&[]));
    fs::write(folder.0.path().join("a.qsp"), &binary).unwrap();
    for text in ["a.qsps", "project"] {
        let said = folder.succeeds(&format!("convert a.qsp -o {text}")).err;
        assert!(
            said.contains("location \" b \" has what text cannot hold") && said.matches("warning").count() == 1,
            "{said}"
        );
        assert!(!folder.succeeds(&format!("convert {text} -o back.qsp --force")).err.contains("Dialect"));
        assert!(folder.bytes("back.qsp") == binary, "{text}");
    }
    assert!(folder.text("project/locations/001-я-con.qsps").starts_with("! dialect: 5.9\n\n# я/con?\n"));
    folder.write("project/locations/!added.qsps", "# added\n-");
    assert!(folder.main("project").ends_with("'two'1"));
}

#[test]
fn a_binary_keeps_a_dialect_that_its_code_does_not_show() {
    let folder = game("*p 1 = 1");
    folder.succeeds("convert game.qsps --dialect 5.7 -o old.qsp");
    assert_eq!(folder.main("old.qsp"), "-1");
}

#[test]
fn a_password_guards_the_source() {
    let folder = game("*p 1");
    folder.succeeds("convert game.qsps -o locked.qsp --password тайна");
    folder.refuses("convert locked.qsp -o a.qsps", "has a password; give it with --password");
    folder.refuses("upgrade locked.qsp --dialect 5.7 -o a.qsps", "has a password");
    folder.refuses("convert locked.qsp -o project --password other", "not the password");
    folder.refuses("convert locked.qsp -o relocked.qsp --password other", "not the password");
    folder.succeeds("convert locked.qsp -o copy.qsp");
    assert!(folder.bytes("copy.qsp") == folder.bytes("locked.qsp") && !folder.has("a.qsps") && !folder.has("project"));
    folder.succeeds("convert locked.qsp -o a.qsps --password тайна");
    assert_eq!(folder.main("a.qsps"), "1");
}

#[test]
fn nothing_is_overwritten_unasked_and_an_input_never() {
    let folder = Folder::cave();
    folder.write("out/Lib/Dice.qsp", "mine");
    folder.refuses("convert cave -o out/cave.qsp", "Dice.qsp exists; --force replaces it");
    assert!(!folder.has("out/cave.qsp"));
    folder.succeeds("convert cave -o out/cave.qsp --force");
    folder.refuses("convert cave -o out/cave.qsp", "cave.qsp exists");
    folder.refuses("convert cave -o out", "would load out");
    folder.refuses("convert cave/lib -o cave/img", "not empty");
    folder.refuses("convert out/cave.qsp -o out/cave.qsp --force", "the game's own file");
    folder.refuses("convert cave -o cave/start.qsps --force", "the game's own file");
    folder.refuses("convert cave -o cave.exe", "`qspc pack`");
    assert_eq!(folder.text("cave/start.qsps"), CAVE);
}

#[test]
fn pack_and_build_refuse_a_name_that_promises_something_else() {
    let folder = game("*p 1");
    for command in ["pack", "build"] {
        folder.refuses(&format!("{command} game.qsps -o a.qsp"), "`qspc convert -o a.qsp`");
        folder.refuses(&format!("{command} game.qsps -o a.zip"), "and --target web one for a site");
        folder.refuses(&format!("{command} game.qsps -o a.html --target linux"), "use --target web");
    }
    // Only a page needs this player.
    folder.refuses("pack game.qsps -o a.html --player game.qsps", "web");
    assert!(["a.qsp", "a.zip", "a.html"].iter().all(|name| !folder.has(name)));
}

#[test]
fn a_game_settles_its_dialect_and_only_the_flag_outranks_it() {
    let text = "# start\n*p 1 = 1\n-";
    for files in [
        &[("g/start.qsps", &*format!("\u{feff}!Dialect: 5.7\r\n{text}"))][..],
        &[("g/start.qsps", text), ("g/game.cfg", "[[game]]\ndialect = \"5.7\"")],
        &[("g/start.qsps", text), ("g/game.cfg", "dialect = 5.7")],
    ] {
        let folder = Folder::with(files);
        assert_eq!([folder.main("g"), folder.main("g/start.qsps"), folder.main("g --dialect 5.9")], ["-1", "-1", "1"]);
        assert_eq!(folder.start("g").err, "");
    }
    let folder = Folder::with(&[("a.qsps", &format!("! dialect: 6\n{text}"))]);
    assert!(folder.start("a.qsps").err.contains("a.qsps:1: there is no dialect \"6\"; the dialects are"));
    folder.succeeds("new cave");
    assert!(!folder.start("cave").err.contains("Dialect"));
}

#[test]
fn one_slip_changes_no_dialect_and_is_reported() {
    let folder = game("addobj 'a' & addobj 'a' & *p obj 'a'\nact 'Rest': health =+ 2");
    assert_eq!((folder.main("game.qsps"), folder.findings("game.qsps").len()), ("2".into(), 1));
    let folder = game("killqst & *p arrpos(0, 'a', 0)\nact 'Name': $name = 'Ann', $str(1)");
    assert!(folder.start("game.qsps").err.contains("Dialect 5.7:"));
    assert!(folder.qspc("check game.qsps").out.contains("$name = 'Ann', $str(1)"));
}

#[test]
fn the_words_of_the_next_version_are_named_as_that() {
    let folder = game("alias other = 'own'\n*pl $arrkey('own', 0)\ninsvar 'own', 1, 0\n*pl ?own");
    let said = folder.qspc("check game.qsps").out;
    assert!(said.matches("5.9.6").count() >= 3 && !said.contains("5.7"), "{said}");
    assert!(folder.start("game.qsps").json()["error"].is_object());
    let Run { out, err, .. } = folder.qspc("run game.qsps --script none.play");
    assert!(out.contains("5.9.6") && !(out.clone() + &err).contains("5.7"), "{out}{err}");
}

#[test]
fn a_save_of_another_dialect_names_it() {
    let folder = game("debug = 1");
    folder.write("save.play", "save a.sav");
    folder.write("load.play", "load a.sav");
    folder.succeeds("run game.qsps --dialect 5.7 --saves . --script save.play");
    folder.write("game.qsps", "# start\ndebug = 1\n-\n# more\n-");
    folder.succeeds("run game.qsps --dialect 5.7 --saves . --script load.play");
    folder.write("game.qsps", "# start\n$ongload = 'look'\n-\n# look\n*p arrpos(0, '$a', $b)\n-");
    folder.succeeds("run game.qsps --dialect 5.7 --saves . --script save.play");
    let run = folder.qspc("run game.qsps --dialect 5.9 --saves . --script load.play");
    assert!((run.out.clone() + &run.err).contains("--dialect 5.7"), "{run:?}");
}

#[test]
fn check_for_the_latest_gives_no_false_all_clear() {
    let folder = game("*pl rand(3)");
    assert!(folder.succeeds("check game.qsps --for 5.9").err.contains("checked nothing"));
    assert_eq!(folder.findings("game.qsps --for 5.9 --dialect 5.7"), ["warning rand"]);
    assert_eq!(game("*pl arrpos(0, '$bag', $item)").findings("game.qsps --for 5.9"), ["error start-argument"]);
}

#[test]
fn check_raises_no_false_alarm_and_names_a_missing_location_once() {
    for code in [
        "if quiet = 0: 'A bell rings.'",
        "new = ((1 = 1) = 1) & $a[0] = 'x'\nif new:\n*p arrpos('$a', 'x', 0)\nelse\n*p arrpos(0, '$a', 'x')\nend",
        "!@qsp-ignore unresolvedLocationRefs\nact 'On': gt 'sequel'",
    ] {
        for dialect in ["auto", "5.7", "5.9"] {
            assert_eq!(game(code).findings(&format!("game.qsps --dialect {dialect}")), [""; 0], "{code}");
        }
    }
    assert_eq!(game("gs 'a' & gs 'A'\ngt 'a' & gt 'b'").findings("game.qsps"), ["error location-not-found"; 2]);

    let folder = game("inclib 'lib/a.qsp' & inclib 'lib/b.qsp' & gs 'used'");
    folder.write("lib/a.qsps", "# demo\ninclib 'b.qsp'\n-\n# used\n-");
    folder.write("lib/b.qsps", "# b\n-");
    assert_eq!(folder.findings("game.qsps"), [""; 0]);

    let folder = game("*p @roll(6)");
    assert_eq!(folder.findings("game.qsps"), ["error location-not-found"]);
    folder.write("game.cfg", "[[game]]\nhost_functions = ['roll']");
    assert_eq!(folder.findings("game.qsps"), [""; 0]);
}

#[test]
fn settings_choose_the_sources_as_their_authors_mean() {
    let (start, room) = ("# start\ngs 'room'\n-", "# room\n*p 'here'\n-");
    for files in [
        &[("game.cfg", "[[game]]\nid = 'x'"), ("start.qsps", start), ("a.qsps", room)][..],
        &[("game.cfg", "[[game]]\nfile = 'unbuilt.qsp'"), ("start.qsps", start), ("a.qsps", room)],
        &[("txt2gam.json", r#"{"mainFile": "^z\\.qsps$"}"#), ("z.qsps", start), ("a.qsps", room)],
        &[
            ("txt2gam.json", "{}"),
            (".qspignore", "_old/\r\n"),
            ("_old/a.qsps", "# old\n-"),
            ("b.qsps", start),
            ("c.qsps", room),
        ],
        &[
            ("txt2gam.json", r#"{"buildMode": "perFile", "mainFile": "z"}"#),
            ("z.qsps", "# start\nif no loc 'room': inclib 'a.qsp' & gs 'room'\n-"),
            ("a.qsps", room),
        ],
    ] {
        assert_eq!(Folder::with(files).main("."), "here", "{files:?}");
    }
    let folder =
        Folder::with(&[("game.cfg", "[[game]]\nfile = 'start.qsps'"), ("start.qsps", start), ("a.qsps", room)]);
    assert!(folder.start(".").err.contains("needs location \"room\" of a.qsps; write file = \"start.qsp\""));
}

#[test]
fn every_command_names_the_cause_of_a_setting_that_is_not_understood() {
    let folder = game("*p 1");
    folder.write("game.cfg", "[[game]]\nsave_slots = \"3\"");
    folder.write("none.play", "");
    for command in
        ["run . --script none.play", "check .", "compare . --no-build --steps 1", "convert . -o out/a.qsp", "emit ."]
    {
        let Run { out, err, .. } = folder.succeeds(command);
        assert!((out + &err).contains("its value must be a number up to"), "{command}: {err}");
    }
    folder.write("txt2gam.json", "{\n  // The order\n}");
    folder.refuses("check .", "line 2: JSON has no comments");
}

#[test]
fn an_upgrade_keeps_the_layout_marks_the_rest_and_plays_both() {
    let old = "A tale\r\n! dialect: 5.7\r\n# start\r\nADDQST 'lib.qsp'  & ! the rules\r\n\r\n\tif  no m : *p func('roll')\r\n\
               '<a href=\"exec:n = rand(1) > 0\">Roll</a>'\r\naddobj 'a', '', 1 + countobj\r\n--- start ---\r\nThe end\r\n";
    let folder = Folder::with(&[("old/start.qsps", old), ("old/lib.qsps", "# roll\nresult = rand(5)\n-\n")]);
    let run = folder.succeeds("upgrade old -o new --steps 50");
    let new = folder.text("new/start.qsps");
    let kept: String = new.split_inclusive('\n').filter(|line| !line.starts_with("! upgrade: ")).collect();
    let wanted = old.replace("5.7", "5.9").replace("ADDQST", "INCLIB").replace("no m :", "m <> -1 :");
    assert_eq!(kept, wanted.replace("rand(1) > 0", "-(rand(0, 1) > 0)"));
    assert_eq!(folder.text("new/lib.qsps"), "! dialect: 5.9\n\n# roll\nresult = rand(0, 5)\n-\n");
    assert!(run.out.contains("start.qsps:9:1") && run.out.contains("No difference in 50 steps"), "{run:?}");
    assert_eq!(folder.findings("new"), ["warning unwritten-variable", "warning upgrade"]);

    folder.refuses("upgrade new -o newer", "taken for 5.9 already");
    folder.refuses("upgrade old -o a.qsp", "an upgrade is text");
    folder.refuses("upgrade old -o old/new.qsps", "the game's own file");
    folder.write("odd.qsps", "# start\naddobj 'a', '', 5\n-");
    assert_eq!(folder.qspc("upgrade odd.qsps --dialect 5.7 -o odd2.qsps").status, Some(1));
}

#[test]
fn two_games_or_two_dialects_are_compared_below_the_screen() {
    let folder = game("act 'Test': open = 2 > 1");
    folder.write("other.qsps", "# start\n! A note\nact 'Test': open = 2\n-\n# unseen\n-");
    for (arguments, difference) in
        [("other.qsps --against game.qsps", "- 1\n  + 2"), ("game.qsps --against 5.7", "- -1\n  + 1")]
    {
        let run = folder.qspc(&format!("compare {arguments} --steps 20"));
        assert!(run.status == Some(1) && run.out.contains(&format!("variable OPEN[0]:\n  {difference}")), "{run:?}");
        assert!(run.out.contains("Locations  1 of "), "{run:?}");
    }
    folder.write("dice.qsps", "# start\nact 'Throw': *p rand(1, 1) + rand(1, 1000)\n-");
    folder.succeeds("compare dice.qsps --against 5.7 --steps 20");
    assert!(folder.succeeds("compare game.qsps --against 5.8 --steps 20").out.contains("No difference in 20 steps"));
    assert!(folder.succeeds("compare game.qsps other.qsps --no-build --steps 1").err.contains("--against OLD"));
}
