//! Play that goes on in an edited game.

use super::devices::{Machine, Storage};
use super::examples::{game, launch};
use super::player::Player;
use crate::session::{Notice, Reply};

fn edit(player: &mut Player, code: &str) -> Vec<Notice> {
    player.session.take_notices();
    player.revise(game(code));
    player.settle();
    player.session.take_notices()
}

#[test]
fn actions_stay_as_play_has_left_them() {
    let code = |text, more| {
        format!(
            "'{text}'\nact 'Take': delact 'Take' & act 'Drop': n = 0\nact 'Next': delact 'Next' & act 'Next': *p 'Second.'
            act 'Look': *p '{text}'\n{more}"
        )
    };
    let mut player = launch(&Machine::new(Storage::Disk), &code("Old.", ""));
    player.act(0);
    player.act(0);
    for text in ["New.", "Newer."] {
        assert_eq!(edit(&mut player, &code(text, "act 'Wait': n = 1")), [Notice::Reloaded]);
        let names: Vec<_> = player.session.screen().actions.iter().map(|action| action.name.as_str()).collect();
        assert_eq!(names, ["Next", "Look", "Wait", "Drop"]);
        player.act(0);
        player.act(1);
        assert_eq!(player.seen().main, format!("{text}\r\nSecond.{text}"));
    }
}

#[test]
fn a_move_that_failed_goes_on_once_it_is_mended() {
    let code = |room| format!("gt '{room}' & n = 1\n--\n# room\n'A room.'");
    let mut player = launch(&Machine::new(Storage::Disk), &code("rom"));
    assert_eq!(edit(&mut player, &code("room")), [Notice::Reloaded]);
    assert_eq!(player.seen().main, "A room.\r\n");
}

#[test]
fn the_author_is_told_of_a_room_that_cannot_be_shown_anew() {
    let (machine, code) = (Machine::new(Storage::Disk), |text| format!("$name = $input('Name?') & '{text}'"));
    let mut player = launch(&machine, &code("Old."));
    player.answer(Reply::Text("Ann".into()));
    player.session.save_for_absence();
    let mut player = launch(&machine, &code("Old."));
    assert_eq!(edit(&mut player, &code("New.")), [Notice::ReloadedButForRoom]);
}
