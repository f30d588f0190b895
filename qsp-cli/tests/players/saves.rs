//! Progress is not lost: not to another game, an edit, a chapter, a new game or a click.

use std::fs;
use std::io::{BufRead, BufReader, Write};

use crate::{Fixture, Played};

const COUNTER: &str = "'Count <<n>>.'\nact 'More': n += 1 & gt 'start'";

fn play(game: &Fixture, lines: &str) -> Played {
    let played = game.play(&["--ui", "plain", "--saves", "saves"], lines);
    assert_eq!((played.status, played.errors.as_str()), (0, ""), "{}", played.out);
    played
}

fn in_each_dialect(code: &str, test: impl Fn(Fixture)) {
    ["5.9", "5.8", "qqsp", "5.7"].into_iter().for_each(|dialect| test(Fixture { dialect, ..Fixture::new(code) }));
}

#[test]
fn a_save_resumes_in_its_own_chapter() {
    let first = "act 'Next': openqst 'chapter/two.qsp'\nact 'Near': gs 'near'\n--\n# near\n'Near room.'";
    in_each_dialect(first, |game| {
        let inclib = if game.dialect == "5.7" { "addqst" } else { "inclib" };
        let actions = "act 'Far': gs 'far'\nact 'Mark': savegame 'mark'\nact 'On': openqst 'three.qsp'";
        game.write("game/chapter/two.qsps", format!("# two\n{inclib} 'lib.qsp'\n{actions}\n--"));
        game.write("game/chapter/lib.qsps", "# far\n'Far room.'\n--");
        game.write("game/chapter/three.qsps", "# three\n'Third.'\nact 'Back': opengame 'mark'\n--");
        play(&game, "/save 1\n1\n/save 2\n/export 2 out.sav\n2\n");
        for lines in ["y\n1\n", "n\n/load 2\n1\n", "n\n/import out.sav\n1\n", "y\n3\n1\n1\n"] {
            let played = play(&game, lines);
            played.shows(&["Far room."]);
            assert!(!played.out.contains("another game"), "{}", played.out);
        }
        play(&game, "y\n/load 1\n2\n1\n1\n").shows(&["Near room.", "Far room."]);

        game.write("game/chapter/two.qsps", "# edited\n--");
        play(&game, "n\n/load 2\nn\n2\n1\n").shows(&["Load it anyway?", "Near room."]);
        fs::remove_file(game.path("game/chapter/two.qsps")).unwrap();
        play(&game, "n\n/load 2\nn\n2\n").shows(&["not there: chapter/two.qsp", "Near room."]);
    });
}

#[test]
fn a_game_that_is_now_taken_for_another_dialect_opens_its_old_saves() {
    for (before, now) in [("5.9", "5.8"), ("5.7", "5.8"), ("5.9", "qqsp"), ("5.7", "qqsp")] {
        let code = "act 'On': $bag['Key'] = 'brass' & gold[2] = 7 & gt 'vault'\n--\n\
                    # vault\nact 'Look': *pl $curloc + ': <<$bag[\"key\"]>>, <<gold[2]>>'";
        let game = Fixture { dialect: before, ..Fixture::new(code) };
        play(&game, "1\n/save 1\n");
        let played = play(&Fixture { dialect: now, ..game }, "y\n1\n/load 1\n1\n");
        played.shows(&["vault: brass, 7", "vault: brass, 7"]);
        assert!(!played.out.contains("anyway"), "{}", played.out);
    }
}

#[test]
fn a_new_game_or_a_refused_autosave_leaves_the_earlier_line() {
    let game = Fixture::new("'Bats: <<bats>>.'\nact 'Wait': bats += 3 & gt 'start'");
    play(&game, "1\n");
    game.rewrite(COUNTER);
    play(&game, "y\nn\n1\n").shows(&["Load it anyway?", "Count 1."]);
    // Going on with one line of play pushes nothing out.
    (0..7).for_each(|_| drop(play(&game, "y\n1\n")));
    play(&game, "n\n/saves\n/load auto2\ny\n").shows(&["auto  just now, in start", "auto2  just now", "Bats: 3."]);

    play(&game, "n\n1\n1\n/restart\n").shows(&["Count 2.", "Count 0."]);
    play(&game, "y\n/load auto4\n").shows(&["Loaded.", "Count 0.", "Loaded.", "Count 8."]);
    play(&game, "y\n/load auto3\n").shows(&["Count 8.", "Count 2."]);
    (0..7).for_each(|_| drop(play(&game, "n\n1\n")));
    let listed = play(&game, "n\n/saves\n").out;
    // Six with moves, and the restart's.
    assert!(listed.contains("auto7") && !listed.contains("auto8"), "{listed}");
}

#[test]
fn a_run_that_was_left_behind_does_not_replace_a_later_ones_autosave() {
    let game = Fixture::new(&format!("$ongsave = 'saving'\n{COUNTER}\n--\n# saving"));
    let mut earlier = game.command(&["--ui", "plain", "--saves", "saves"]).spawn().unwrap();
    earlier.stdin.as_mut().unwrap().write_all(b"1\n").unwrap();
    let mut said = BufReader::new(earlier.stdout.take().unwrap()).lines();
    said.find(|line| line.as_ref().unwrap().contains("Count 1.")).unwrap().unwrap();
    // Saves are dated to the second.
    std::thread::sleep(std::time::Duration::from_millis(1100));
    play(&game, "1\n1\n1\n");
    assert!(earlier.wait().unwrap().success());
    play(&game, "y\n").shows(&["Count 3."]);
}

#[test]
fn overwriting_a_slot_asks_first() {
    let game = Fixture::new(&format!("{COUNTER}\nact 'Save': savegame"));
    let question = "Slot 1 was saved just now, in start. Overwrite it?";
    play(&game, "/save 1\n1\n/save 1\n\n2\n1\nn\n/load 1\n").shows(&[question, question, "Loaded.", "Count 0."]);
    play(&game, "y\n1\n/save 1\ny\n1\n/load 1\n").shows(&[question, "Saved.", "Count 2.", "Loaded.", "Count 1."]);
    play(&game, "y\n1\n2\n1\ny\n1\n/load 1\n").shows(&[question, "Saved.", "Count 3.", "Loaded.", "Count 2."]);
    assert!(!play(&game, "y\n/save\n/save\n").out.contains("Overwrite"));
}

#[test]
fn a_save_finds_its_room_after_an_edit() {
    let room = "# room\nact 'Where': *pl 'At ' + $curloc";
    in_each_dialect(&format!("gt 'room'\n--\n{room}"), |game| {
        play(&game, "/save 1\n");
        game.rewrite(&format!("gt 'room'\n--\n# new\n--\n{room}"));
        play(&game, "/load 1\ny\n1\n").shows(&["Loaded.", "At room"]);
    });
}

#[test]
fn a_note_about_another_save_is_ignored() {
    let game =
        Fixture { dialect: "5.7", ..Fixture::new("act 'On': gt 'b'\nact 'Where': *pl 'At ' + $curloc\n--\n# b") };
    play(&game, "/save 1\n1\n/save 2\n");
    fs::copy(game.path("saves/1.sav"), game.path("saves/2.sav")).unwrap();
    game.write("saves/1.json", "{");
    play(&game, "n\n/load 2\n2\n/load 1\n2\n").shows(&["At start", "At start"]);
}

#[test]
fn a_single_byte_save_loads() {
    in_each_dialect("act 'Take': $bag['ёж'] = 'Привет — №1'\nact 'Look': *pl $bag['ЁЖ']", |game| {
        play(&game, "1\n/save 1\n");
        let wide = fs::read(game.path("saves/1.sav")).unwrap();
        let units: Vec<_> = wide.as_chunks().0.iter().map(|&pair| u16::from_le_bytes(pair)).collect();
        let narrow = |unit: u16| {
            let is_it = |&byte: &u8| qsp_front::read::source::cp1251_char(byte) as u16 == unit.wrapping_add(5);
            if unit < 0x70 { unit as u8 } else { (0..=255).find(is_it).unwrap_or(0).wrapping_sub(5) }
        };
        game.write("old.sav", units.into_iter().map(narrow).collect::<Vec<_>>());
        play(&game, "n\n/import old.sav\n2\n").shows(&["Loaded.", "Привет — №1"]);
    });
}

/// On macOS the user's data folder has no variable of its own.
#[cfg(not(target_os = "macos"))]
mod in_the_data_folder {
    use std::path::{Path, PathBuf};

    use super::*;

    const RESUME: &str = "Continue where you left off?";
    const CAVE: &str = "# start\n'A cave, with <<n>> bats.'\nact 'Wait for a bat': n += 1 & gt 'start'\n--\n";
    const SHIP: &str = "# start\n'A ship, with <<sails>> sails.'\nact 'Hoist': sails += 1 & gt 'start'\n--\n";
    const FORMAT_1: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/players/format-1");
    const FORMAT_2: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/players/format-2");

    fn play(home: &mut Fixture, game: &str, lines: &str) -> Played {
        home.game = home.path(game);
        let played = home.play(&["--ui", "plain"], lines);
        assert_eq!((played.status, played.errors.as_str()), (0, ""), "{}", played.out);
        played
    }

    fn is_new(home: &mut Fixture, game: &str) -> bool {
        let out = play(home, game, "/saves\n").out;
        !out.contains(RESUME) && !out.contains("just now") && !out.contains(" ago")
    }

    fn contents(folder: &Path) -> Vec<(PathBuf, Vec<u8>)> {
        let files = qsp_front::read::load::files_under(folder).unwrap().into_iter();
        files.map(|file| (file.strip_prefix(folder).unwrap().into(), fs::read(&file).unwrap())).collect()
    }

    #[test]
    fn games_of_one_name_keep_their_own_saves() {
        let home = &mut Fixture::new("");
        home.write("a/game.qsps", CAVE);
        home.write("b/game.qsps", SHIP);
        play(home, "a/game.qsps", "1\n1\n/save 1\n");
        assert!(is_new(home, "b/game.qsps"));
        play(home, "b/game.qsps", "1\n");
        play(home, "a/game.qsps", "y\n").shows(&[RESUME, "2 bats"]);

        // Each is put where the other was.
        home.write("a/game.qsps", SHIP);
        home.write("b/game.qsps", CAVE);
        play(home, "a/game.qsps", "y\n").shows(&[RESUME, "1 sails"]);
    }

    #[test]
    fn a_game_keeps_its_saves_when_it_is_edited_moved_copied_or_renamed() {
        let home = &mut Fixture::new("");
        home.write("a/game.qsps", CAVE);
        play(home, "a/game.qsps", "1\n");
        let edited = CAVE.replace("A cave", "A grotto");
        home.write("a/game.qsps", &edited);
        play(home, "a/game.qsps", "y\ny\n1\n").shows(&[RESUME, "grotto, with 2 bats"]);
        fs::rename(home.path("a"), home.path("b")).unwrap();
        play(home, "b/game.qsps", "y\n").shows(&[RESUME, "2 bats"]);
        fs::rename(home.path("b/game.qsps"), home.path("b/grotto.qsps")).unwrap();
        play(home, "b/grotto.qsps", "y\n").shows(&[RESUME, "2 bats"]);
        home.write("c/grotto.qsps", edited.clone() + "# more\n'A second version.'\n--");
        play(home, "c/grotto.qsps", "y\ny\n").shows(&[RESUME, "2 bats"]);

        // A new game that is begun from a copy.
        home.write("d/castle.qsps", edited);
        assert!(is_new(home, "d/castle.qsps"));
    }

    #[test]
    fn an_id_decides() {
        let home = &mut Fixture::new("");
        for (folder, id, game) in [("a", "one", CAVE), ("b", "one", SHIP), ("c", "two", CAVE)] {
            home.write(&format!("{folder}/game.cfg"), format!("[[game]]\nid = '{id}'\nfile = 'in/game.qsps'"));
            home.write(&format!("{folder}/in/game.qsps"), game);
        }
        play(home, "a", "1\n");
        assert!(home.path("data/qspc/saves/one/autosaves").exists());
        assert_eq!([is_new(home, "b"), is_new(home, "c")], [false, true]);
    }

    #[test]
    fn the_folders_of_format_1_open_and_stay_as_they_were() {
        let source = fs::read_to_string(format!("{FORMAT_1}/cave.qsps")).unwrap();
        for (dialect, is_edited) in [("5.9", false), ("5.7", false), ("5.9", true), ("5.7", true)] {
            let home = &mut Fixture { dialect, ..Fixture::new("") };
            let written = contents(&Path::new(FORMAT_1).join(dialect));
            for (file, bytes) in &written {
                home.write(&format!("data/qspc/saves/cave/{}", file.display()), bytes);
            }
            home.write("other/cave.qsps", SHIP);
            play(home, "other/cave.qsps", "").shows(&["another game's were left in"]);
            assert!(is_new(home, "other/cave.qsps"));

            let yes = if is_edited { "y\n" } else { "" };
            home.write("own/cave.qsps", if is_edited { source.replace("Torches", "Torches ") } else { source.clone() });
            let played = play(home, "own/cave.qsps", &format!("y\n{yes}/load 1\n{yes}/load\n{yes}"));
            played.shows(&[RESUME, "Torches: 4", "Torches: 1", "Torches: 3"]);
            if !is_edited {
                play(home, "own/cave.qsps", "n\n3\n").shows(&["Torches: 0", "Torches: 2"]);
                home.write("own/cave.qsps", source.replace("# cave", "# new\n--\n# cave"));
                play(home, "own/cave.qsps", "n\n/load 1\ny\n1\n").shows(&["Torches: 2, in the cave."]);
            }
            assert_eq!(contents(&home.path("data/qspc/saves/cave")), written);
        }
    }

    #[test]
    fn an_old_save_is_known_by_the_text_of_the_libraries_too() {
        let home = &mut Fixture::new("inclib 'lib.qsp' & gs 'cave'");
        home.write("game/lib.qsps", CAVE.replace("start", "cave"));
        home.play(&["--ui", "plain", "--saves", "data/qspc/saves/game"], "1\n");
        home.rewrite("inclib 'lib.qsp'\ngs 'cave'");
        play(home, "game/game.qsps", "y\ny\n").shows(&[RESUME, "1 bats"]);
    }

    #[test]
    fn a_folder_of_format_1_that_is_named_or_has_an_id_opens_in_place() {
        let home = &mut Fixture::new("");
        home.write("g/cave.qsps", fs::read(format!("{FORMAT_1}/cave.qsps")).unwrap());
        home.write("g/game.cfg", "[[game]]\nid = 'Cave-1'\nfile = 'cave.qsps'");
        for (file, bytes) in contents(&Path::new(FORMAT_1).join("5.9")) {
            ["saves", "data/qspc/saves/cave-1"]
                .iter()
                .for_each(|to| home.write(&format!("{to}/{}", file.display()), &bytes));
        }
        let expected = ["Torches: 4", "Torches: 1", "Torches: 2"];
        play(home, "g", "y\n/load 1\n3\n").shows(&expected);
        super::play(home, "y\n/load 1\n3\n").shows(&expected);
    }

    #[test]
    fn the_folders_of_format_2_open() {
        for dialect in ["5.9", "5.8", "qqsp", "5.7"] {
            let home = &mut Fixture { dialect, ..Fixture::new("") };
            for (file, bytes) in contents(&Path::new(FORMAT_2).join("game")) {
                home.write(&format!("own/{}", file.display()), bytes);
            }
            let written = contents(&Path::new(FORMAT_2).join(dialect));
            for (file, bytes) in &written {
                home.write(&format!("data/qspc/saves/cave~00000000/{}", file.display()), bytes);
            }
            let played = play(home, "own/cave.qsps", "y\n1\n/load auto2\n/load 1\n/load 2\n1\n/load\n3\n");
            let lakes = ["Boats: 1", "Boats: 2"];
            played.shows(&[
                RESUME,
                "Torches: 1",
                "Torches: 2",
                "Boats: 1",
                "Torches: 1",
                lakes[0],
                lakes[1],
                "Torches: 3",
                "Torches: 2",
            ]);
            assert!(!played.out.contains("anyway"), "{}", played.out);

            // New lines of play push out none of them.
            (0..7).for_each(|_| drop(play(home, "own/cave.qsps", "n\n1\n")));
            play(home, "own/cave.qsps", "n\n/load auto8\n").shows(&["Boats: 1"]);
            let kept = contents(&home.path("data/qspc/saves/cave~00000000"));
            assert!(written.iter().all(|file| kept.contains(file) || file.0.ends_with("game.json")));
        }
    }

    #[test]
    fn a_game_that_is_given_an_id_keeps_its_saves() {
        let home = &mut Fixture::new("");
        home.write("a/cave.qsps", CAVE);
        play(home, "a/cave.qsps", "1\n/save 1\n1\n");
        home.write("a/game.cfg", "[[game]]\nid = 'cave-7'\ntitle = 'The Cave'\nfile = 'cave.qsps'");
        play(home, "a", "y\n/load 1\n1\n1\n1\n/save 1\ny\n").shows(&[RESUME, "2 bats", "1 bats"]);
        play(home, "a", "n\n/load 1\n").shows(&["4 bats"]);
    }

    #[test]
    fn a_damaged_record_hides_no_saves() {
        let home = &mut Fixture::new("");
        home.write("a/cave.qsps", CAVE);
        play(home, "a/cave.qsps", "1\n");
        let record = qsp_front::read::files::entries(&home.path("data/qspc/saves"))[0].join("game.json");
        fs::write(&record, "{").unwrap();
        play(home, "a/cave.qsps", "y\n1\n").shows(&[RESUME, "1 bats"]);
        fs::write(&record, "").unwrap();
        fs::rename(home.path("a"), home.path("b")).unwrap();
        home.write("c/cave.qsps", SHIP);
        assert!(is_new(home, "c/cave.qsps"));
        play(home, "b/cave.qsps", "y\n").shows(&[RESUME, "2 bats"]);
    }

    #[test]
    fn saves_that_no_game_claims_can_be_loaded() {
        let home = &mut Fixture::new("");
        home.write("a/game.qsps", CAVE);
        home.write("b/ship.qsps", SHIP);
        play(home, "a/game.qsps", "1\n1\n/save 3\n");
        play(home, "b/ship.qsps", "/saves other\n").shows(&["There are none."]);

        home.write("a/game.qsps", "# hall\n'All new, but for <<n>>.'\nact 'On': exit\n--\n# start\n--");
        let played = play(home, "a/game.qsps", "/saves\n/saves other\n/load other2\ny\n");
        played.shows(&["/saves other lists", "other2  game, 3: just now, in start", "Load it anyway?", "2 bats"]);
    }
}
