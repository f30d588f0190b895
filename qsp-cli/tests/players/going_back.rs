//! Undo, and the walkthrough of a play, which goes back over all of it.

use std::fs;

use crate::{Fixture, Played};

fn play(game: &Fixture, lines: &str) -> Played {
    let played = game.play(&["--ui", "plain", "--saves", "saves"], lines);
    assert_eq!((played.status, played.errors.as_str()), (0, ""), "{}", played.out);
    played
}

/// What stands in braces.
fn marks(text: &str) -> Vec<&str> {
    text.split('{').skip(1).filter_map(|rest| Some(rest.split_once('}')?.0)).collect()
}

/// Checks that the walkthrough of a play ends on the mark that the play did, and gives it.
#[track_caller]
fn replayed(game: &Fixture, flags: &[&str], lines: &str) -> String {
    _ = fs::remove_file(game.path("w.play"));
    let flags = [&["--ui", "plain", "--saves", "saves"], flags].concat();
    let played = game.play(&flags, format!("{lines}/walkthrough w.play\n"));
    let (walkthrough, again) =
        (fs::read_to_string(game.path("w.play")).unwrap(), game.play(&["--script", "w.play", "--last"], ""));
    assert_eq!(again.status, 0, "{}{}{walkthrough}", again.errors, again.out);
    assert!(!marks(&again.out).is_empty());
    assert_eq!(marks(&again.out).last(), marks(&played.out).last(), "{walkthrough}");
    walkthrough
}

#[test]
fn undo_brings_back_all_that_a_move_changed_and_runs_nothing() {
    let mut game = Fixture::new(
        "$ongsave = 'spy' & $ongload = 'spy' & $onnewloc = 'count' & a['k'] = 1 & addobj 'Key'
act 'Look': '{<<a[\"k\"]>> <<arrsize(\"a\")>> <<b>> <<countobj>> <<$curloc>> <<loc(\"lent\")>> <<rooms>> <<rand(1, 99999)>>}'
act 'Wreck': killvar 'a' & b = rand(1, 9) & killobj & openqst 'two.qsps'
--
# count
rooms += 1
--
# spy
b = 100",
    );
    game.write("game/two.qsps", "# two\nact 'Back': exit\n--\n# count\n--\n# lent\n--\n# spy\n--\n");
    for dialect in ["5.9", "5.8", "5.7", "qqsp"] {
        game.dialect = dialect;
        _ = fs::remove_dir_all(game.path("saves"));
        let played = play(&game, "1\n/undo\n2\n1\n/undo\n/undo\n1\n/undo\n/undo\n");
        let [first, second] = marks(&played.out)[..] else { panic!("{}", played.out) };
        assert!(first == second && first.starts_with("1 1 0 1 start 0 1 "), "{}", played.out);
        played.shows(&["no move that can be undone"]);
    }
}

#[test]
fn undo_has_bounds() {
    let game = Fixture::new("act 'More': n += 1 & *clr & '{<<n>>}'");
    let played = play(&game, &("1\n".repeat(105) + &"/undo\n".repeat(105)));
    assert_eq!(marks(&played.out).last(), Some(&"5"));

    let game = Fixture::new(
        "$s = 'x' & loop i = 0 while i < 23 step i += 1: $s += $s\nact 'More': n += 1 & $s += 'y' & *clr & '{<<n>>}'",
    );
    let played = play(&game, &("1\n".repeat(20) + &"/undo\n".repeat(20)));
    assert_eq!(marks(&played.out).last(), Some(&"13"), "seven states of 8 MiB fit");
}

#[test]
fn there_is_no_way_back_through_nosave_or_a_restart() {
    let game = Fixture::new("act 'Toggle': nosave = 1 - nosave & n += 1 & *clr & '{<<n>>}'");
    assert_eq!(marks(&play(&game, "1\n/undo\n1\n/undo\n").out), ["1", "2"]);
    let game = Fixture::new("act 'More': n += 1 & '{<<n>>}'");
    assert_eq!(marks(&play(&game, "1\n1\n/restart\n/undo\n").out), ["1", "2"]);
}

const DICE: &str = "sum = rand(1, 999) & $usercom = 'roll'
act 'Roll': gs 'roll'
act 'Keep': savegame 'kept'
act 'Fetch': opengame 'kept'
act 'On': openqst 'part/two.qsps'
act 'Ring': play 'a.wav' & sum += isplay('a.wav') + len($input('Well?'))
--
# roll
sum += rand(1, 999) + len($usrtxt) & *clr & '{<<sum>> <<msecscount>> <<$qspver(\"player\")>>}'";

#[test]
fn a_walkthrough_plays_as_the_play_did() {
    let game = Fixture::new(DICE);
    game.write("game/part/two.qsps", "# two\nact 'Roll': sum += rand(1, 999) & *clr & '{<<sum>> in two}'\n--\n");
    let walkthrough = replayed(&game, &[], "1\n1\n/undo\n5\n abc \n2\nsome words\n3\n1\n");
    assert!(walkthrough.contains("\nseed ") && walkthrough.contains("\nact Roll\n") && !walkthrough.contains("file "));

    // From the autosave, and with a save of the run before.
    assert!(replayed(&game, &[], "y\n1\n3\n1\n").contains("\nfile "));
    replayed(&game, &[], "n\n1\n/save 1\n1\n/load 1\n1\n");
    replayed(&game, &["--seed", "7"], "y\n1\n/load 1\n1\n/restart\n1\n/load 1\n1\n");
    game.write("saves/2.sav", "rubbish");
    replayed(&game, &[], "y\n1\n/load 2\n1\n");
    replayed(&game, &[], "y\n4\n1\n/restart\n1\n");
    replayed(&game, &[], "y\n1\n");
}

#[test]
fn an_export_replaces_nothing() {
    let game = Fixture::new(DICE);
    game.write("mine", "mine");
    play(&game, "/save 1\n/export 1 mine\n/walkthrough mine\n").shows(&["mine already exists", "mine already exists"]);
    assert_eq!(fs::read_to_string(game.path("mine")).unwrap(), "mine");
}
