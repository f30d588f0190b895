//! However the program ends, Continue gives the screen that the player left.

use std::fs::{self, File};
use std::io::{BufReader, Read, Write};
use std::path::PathBuf;
use std::process::{Child, ChildStdout};
use std::time::{Duration, SystemTime};

use qsp_front::read::files::entries;

use crate::{Fixture, Played};

const FLAGS: [&str; 4] = ["--ui", "plain", "--saves", "saves"];
const COUNTER: &str = "'Count <<n>>.'\nact 'More': n += 1 & gt 'start'";

fn play(game: &Fixture, lines: &str) -> Played {
    let played = game.play(&FLAGS, lines);
    assert_eq!((played.status, played.errors.as_str()), (0, ""), "{}", played.out);
    played
}

/// The oldest first.
fn autosaves(game: &Fixture) -> Vec<PathBuf> {
    let mut files = entries(&game.path("saves/autosaves"));
    files.retain(|file| file.extension().is_some_and(|it| it == "checkpoint"));
    files.sort();
    files
}

/// A player that is still running. It is killed when it is dropped.
struct Running(Child, BufReader<ChildStdout>);

impl Running {
    fn new(game: &Fixture) -> Self {
        let mut child = game.command(&FLAGS).spawn().unwrap();
        let out = BufReader::new(child.stdout.take().unwrap());
        Self(child, out)
    }

    fn types(&mut self, lines: &str) -> &mut Self {
        self.0.stdin.as_mut().unwrap().write_all(lines.as_bytes()).unwrap();
        self
    }

    fn sees(&mut self, text: &str) -> &mut Self {
        let mut seen = Vec::new();
        while !seen.ends_with(text.as_bytes()) {
            seen.push((&mut self.1).bytes().next().unwrap_or_else(|| panic!("no {text:?}")).unwrap());
        }
        self
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        _ = (self.0.kill(), self.0.wait());
    }
}

/// Waits until an autosave holds this text.
fn await_autosave(game: &Fixture, text: &str) {
    let has_it = |file: &PathBuf| fs::read(file).is_ok_and(|bytes| String::from_utf8_lossy(&bytes).contains(text));
    let tries = (0..600).map(|_| std::thread::sleep(Duration::from_millis(50)));
    assert!(tries.into_iter().any(|()| autosaves(game).iter().any(has_it)), "no autosave has {text:?}");
}

#[test]
fn ending_the_program_answers_no_dialog() {
    let gate = "act 'Knock': gt 'gate'\n--\n# gate\n'A sentry.'\n\
                act 'Speak': if $input('Password?') = 'fish': gt 'start' else gt 'cell'\n--\n# cell\n'Arrested.'\n--\n# note";
    for handler in ["", "$ongsave = 'note'"] {
        let game = Fixture::new(&format!("{handler}\n{gate}"));
        play(&game, "1\n1\n");
        let played = play(&game, "y\n/quit\n");
        played.shows(&["A sentry.", "Password?"]);
        assert!(!played.out.contains("Arrested."));
        play(&game, "y\nfish\n1\n").shows(&["Password?", "Knock", "A sentry."]);
    }
}

#[test]
fn continue_follows_a_load_and_an_import() {
    let game = Fixture::new(COUNTER);
    play(&game, "1\n/save 1\n1\n/save 2\n/export 2 two.sav\n1\n/load 1\n");
    play(&game, "y\n/import two.sav\n").shows(&["Count 1.", "Count 2."]);
    play(&game, "y\n/load auto2\n").shows(&["Count 2.", "Count 3."]);
}

#[test]
fn what_the_timer_does_is_kept_through_a_kill() {
    let tick = "t += 1\nif t = 3: $name = $input('Tickets!') & $counter = '' & gt 'port'";
    let game =
        Fixture::new(&format!("$counter = 'tick' & settimer 20\n--\n# tick\n{tick}\n--\n# port\n'Ashore, <<$name>>.'"));
    let mut running = Running::new(&game);
    running.sees("Tickets!").types("Ann\n").sees("Ashore, Ann.");
    await_autosave(&game, "Ashore");
    drop(running);
    let played = play(&game, "y\n");
    played.shows(&["Ashore, Ann."]);
    assert!(!played.out.contains("Tickets!"));
}

#[test]
fn under_nosave_it_is_the_last_screen_that_allowed_saving() {
    let game = Fixture::new("act 'Inn': gt 'inn'\n--\n# inn\n'An inn.'\nact 'Duel': nosave = 1 & *clr & 'A duel.'");
    play(&game, "1\n1\n").shows(&["A duel."]);
    let played = play(&game, "y\n");
    played.shows(&["An inn."]);
    assert!(!played.out.contains("A duel."));
}

#[test]
fn a_load_that_is_refused_in_a_dialog_leaves_the_dialog_open() {
    let buy =
        "act 'Buy': coins -= 5 & $gift = $input('For whom?') & addobj 'Hat for ' + $gift & *pl 'Coins: <<coins>>.'";
    let (game, other) = (Fixture::new(&format!("coins = 9\n{buy}")), Fixture::new(COUNTER));
    play(&other, "/save 1\n");
    game.write("saves/1.sav", fs::read(other.path("saves/1.sav")).unwrap());
    game.write("saves/2.sav", "rubbish");
    let played = play(&game, "1\n/load 1\nn\n/load 2\nAnn\n/walkthrough\n");
    played.shows(&["Load it anyway?", "For whom?", "Could not load", "For whom?", "Coins: 4.", "Hat for Ann"]);
    assert_eq!(played.out.matches("act Buy\nanswer Ann\n").count(), 1, "{}", played.out);
}

#[test]
fn a_save_needs_no_note_to_find_its_chapter() {
    for dialect in ["5.9", "5.8", "qqsp", "5.7"] {
        let game = Fixture { dialect, ..Fixture::new("act 'Sail': openqst 'sea/isle.qsp'") };
        game.write(
            "game/sea/isle.qsps",
            "# beach\n'A beach.'\nact 'Up': gt 'hill'\n--\n# hill\nact 'Down': gt 'beach'\n--",
        );
        game.write("game/stranger.qsps", "# beach\n'Not ours.'\n--");
        play(&game, "1\n1\n/save 1\n/export 1 slot.sav\n/export auto auto.sav\n");
        fs::remove_file(game.path("saves/1.json")).unwrap();
        let mut played = vec![play(&game, "n\n/load 1\n1\n"), play(&game, "y\n")];
        for file in ["slot.sav", "auto.sav"] {
            fs::remove_dir_all(game.path("saves")).unwrap();
            played.push(play(&game, &format!("/import {file}\n1\n")));
        }
        played.push(game.play(&["--script", "-", "--saves", "."], "load slot.sav\nact Down"));
        played.iter().for_each(|played| played.shows(&["A beach."]));
        assert!(played.iter().all(|played| !played.out.contains("anyway")));

        let stranger = Fixture { game: game.path("game/stranger.qsps"), dialect, ..Fixture::new("") };
        play(&stranger, "/save 1\n");
        play(&game, &format!("y\n/import {}\nn\n", stranger.path("saves/1.sav").display())).shows(&["Load it anyway?"]);
    }
}

#[test]
fn a_chapter_that_cannot_be_opened_spoils_no_autosave() {
    let game = Fixture::new(&format!("{COUNTER}\nact 'Sail': openqst 'sea/isle.qsp'"));
    game.write("game/sea/isle.qsp", "QSPGAME\r\n");
    play(&game, "2\n1\n").shows(&["Error in the game"]);
    play(&game, "y\n").shows(&["Loaded.", "Count 1."]);
}

#[test]
fn a_damaged_autosave_falls_back_to_the_one_before_and_says_so() {
    let game = Fixture::new(COUNTER);
    play(&game, "1\n");
    play(&game, "y\n1\n");
    let latest = autosaves(&game).pop().unwrap();
    let mut bytes = fs::read(&latest).unwrap();
    bytes[100] ^= 1;
    fs::write(&latest, bytes).unwrap();
    play(&game, "y\n1\n1\n").shows(&["the one before it is used", "checksum", "Count 1."]);
    assert!(!play(&game, "y\n").out.contains("the one before"));

    autosaves(&game).iter().for_each(|file| fs::write(file, "").unwrap());
    play(&game, "y\n").shows(&["Could not load", "Count 0."]);
}

#[test]
fn two_processes_neither_mix_nor_push_out_other_lines() {
    let game = Fixture::new(COUNTER);
    play(&game, &"1\n".repeat(50));
    play(&game, "n\n1\n");
    let (mut one, mut two) = (Running::new(&game), Running::new(&game));
    one.types("y\n").sees("Count 1.");
    two.types("y\n").sees("Count 1.");
    for turn in 1..=7 {
        one.types("1\n/save auto\n").sees(&format!("Count {}.", 1 + turn)).sees("Saved.");
        two.types("1\n1\n/save auto\n").sees(&format!("Count {}.", 1 + 2 * turn)).sees("Saved.");
    }
    drop((one, two));
    for (slot, count) in [("auto", "Count 15."), ("auto2", "Count 8."), ("auto3", "Count 50.")] {
        play(&game, &format!("n\n/load {slot}\n")).shows(&["Loaded.", count]);
    }
}

#[test]
fn old_drafts_are_cleared_away() {
    let game = Fixture::new(COUNTER);
    let files = ["saves/.tmpAb12Cd", "saves/autosaves/.tmpZZZZZZ", "saves/.tmpNew123", "saves/.tmp-notes"];
    files.iter().for_each(|file| game.write(file, "QSP"));
    for old in [files[0], files[1], files[3]] {
        let yesterday = SystemTime::now() - Duration::from_secs(86_400);
        File::options().write(true).open(game.path(old)).unwrap().set_modified(yesterday).unwrap();
    }
    play(&game, "");
    assert_eq!(files.map(|file| game.path(file).exists()), [false, false, true, true]);
}

#[test]
fn undo_stops_at_a_games_own_load() {
    let game = Fixture::new(&format!("{COUNTER}\nact 'Mark': savegame 'mark'\nact 'Return': opengame 'mark'"));
    play(&game, "2\n1\n3\n/undo\n1\n/undo\n").shows(&[
        "Count 1.",
        "Count 0.",
        "no move that can",
        "Count 1.",
        "Count 0.",
    ]);
}

#[test]
fn a_script_finds_the_sounds_and_the_saves_that_a_player_does() {
    let code = "act 'Skip': opengame 'Later.sav'\nact 'Ring': play 'Snd\\a.wav' & *p isplay('./snd/A.wav') & close 'SND\\A.WAV' & *p isplay('snd/a.wav')";
    let game = Fixture::new(&format!("{COUNTER}\n{code}"));
    play(&game, "1\n1\n/save 1\n/export 1 game/later.sav\n");
    play(&game, "n\n2\n").shows(&["Count 0.", "Count 2."]);
    game.play(&["--script", "-"], "act Skip\nact Ring").shows(&["Count 2.", "\n10\n"]);
}

/// Written by this format's first release, in a dialog of a later chapter.
#[test]
fn a_stored_checkpoint_opens() {
    let stored = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/players/format-3");
    let game = Fixture { game: format!("{stored}/game/first.qsps").into(), ..Fixture::new("") };
    for file in entries(format!("{stored}/autosaves").as_ref()) {
        game.write(&format!("saves/autosaves/{}", file.file_name().unwrap().display()), fs::read(&file).unwrap());
    }
    play(&game, "y\n2\n").shows(&["Lamp, lit", "Second question?", "1 2: ёж [3,['x']] 7 from the library 119572"]);
}
