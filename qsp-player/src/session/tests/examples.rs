//! What a random sequence would not come upon, or could not judge.

use std::sync::Arc;
use std::time::Duration;

use qsp_front::read::source;

use super::devices::{Machine, Storage};
use super::player::Player;
use crate::session::{Notice, Prompt, Reply, Request};

fn launch(machine: &Arc<Machine>, code: &str) -> Player {
    let mut player =
        Player::launch_game(machine, source::read(format!("# start\n{code}\n--").as_bytes()).unwrap(), None);
    player.session.begin(None);
    if player.session.prompt() == Some(Prompt::Resume) {
        player.session.reply(Reply::Confirm);
    }
    player.settle();
    player
}

impl Player {
    fn settle(&mut self) {
        while self.session.update().is_ok() && self.session.is_busy() {
            self.woken.recv().unwrap();
        }
    }

    fn act(&mut self, index: usize) {
        self.session.request(Request::Act(self.session.action(index).unwrap()));
        self.settle();
    }

    fn answer(&mut self, reply: Reply) {
        self.session.reply(reply);
        self.settle();
    }

    fn wait(&mut self, machine: &Machine, seconds: u32) {
        for _ in 0..10 * seconds {
            machine.state().time += Duration::from_millis(100);
            self.settle();
        }
    }
}

#[test]
fn a_timer_that_changes_nothing_writes_nothing() {
    for tick in
        ["if n > 5: n = 0", "clr & p 'Status' & refint", "if msecscount < 0: n = 1", "wait 50", "if isplay('a'): n = 1"]
    {
        let machine = Machine::new(Storage::Browser);
        let code = format!("$counter = 'tick' & settimer 100\nact 'On': n += 1\n--\n# tick\n{tick}");
        let mut player = launch(&machine, &code);
        player.act(0);
        player.wait(&machine, 3);
        let writes = machine.state().writes;
        player.wait(&machine, 10);
        assert!(writes > 0 && machine.state().writes == writes, "{tick}");
        assert!(player.session.walkthrough().matches("tick").count() > 50);
    }
}

#[test]
fn a_long_play_takes_no_more_memory_and_its_walkthrough_ends_at_the_present() {
    let machine = Machine::new(Storage::Browser);
    let mut player = launch(&machine, "'Start.'");
    let line = format!("n += 1 & ! {}", "x".repeat(10_000));
    for _ in 0..500 {
        player.session.request(Request::Exec(line.clone()));
        player.settle();
    }
    let walkthrough = player.session.walkthrough();
    assert!(walkthrough.starts_with("from {") && walkthrough.len() < 1_100_000);

    let mut game = qsp_runtime::Game::interpret(b"# start\n--", None).unwrap();
    game.set_seed(1);
    let mut play = crate::script::Playthrough::new(game, crate::GameFiles::new("", &[]), Default::default());
    walkthrough
        .parse::<crate::script::Walkthrough>()
        .unwrap()
        .entries
        .iter()
        .for_each(|it| play.follow(it, "").unwrap());
    assert_eq!(play.game().get::<i32>("n").unwrap(), 500);
}

#[test]
fn the_clock_goes_on_from_where_it_was_left() {
    let (machine, code) = (Machine::new(Storage::Disk), "act 'On': n += 1\nact 'Look': *p msecscount");
    let mut player = launch(&machine, code);
    player.wait(&machine, 5);
    player.act(0);
    player.session.save_for_absence();
    player.wait(&machine, 60);
    let mut player = launch(&machine, code);
    player.act(1);
    assert_eq!(player.seen().main, "5000");
}

#[test]
fn only_the_sounds_that_were_playing_are_heard_again() {
    let (machine, code) =
        (Machine::new(Storage::Disk), "act 'On': play 'bell.wav' & msg 'Ding.' & *p isplay('bell.wav')");
    let mut player = launch(&machine, code);
    player.act(0);
    player.session.save_for_absence();
    let mut player = launch(&machine, code);
    let [sound] = player.session.sounds() else { panic!() };
    player.session.end_sound(sound.id);
    player.answer(Reply::Confirm);
    player.session.save_for_absence();
    let player = launch(&machine, code);
    assert_eq!((player.seen().main.as_str(), player.session.sounds()), ("0", &[][..]));
}

#[test]
fn a_replay_writes_no_save_again_and_keeps_the_one_that_waits_for_a_slot() {
    let (machine, code) = (Machine::new(Storage::Disk), "act 'On': savegame 'named' & savegame & msg 'Saved.'");
    let mut player = launch(&machine, code);
    player.act(0);
    player.session.save_for_absence();
    let writes = machine.state().writes;
    let mut player = launch(&machine, code);
    player.answer(Reply::Confirm);
    assert_eq!((machine.state().writes, player.session.prompt()), (writes, Some(Prompt::SaveWhere)));
}

#[test]
fn an_answer_is_never_given_to_another_question() {
    let machine = Machine::new(Storage::Disk);
    let code = |question| {
        format!("'The hall.'\nact 'Ask': gs 'ask'\n--\n# ask\n$answer = $input('{question}') & msg 'Noted.'")
    };
    let mut player = launch(&machine, &code("Tea?"));
    player.act(0);
    player.answer(Reply::Text("yes".into()));
    player.session.save_for_absence();
    assert_eq!(
        launch(&machine, &(code("Tea?") + "\n! Edited.")).session.prompt(),
        Some(Prompt::Message("Noted.".into()))
    );

    let mut player = launch(&machine, &code("Poison?"));
    assert_eq!((player.session.prompt(), player.session.take_notices()), (None, vec![Notice::Loaded]));
    player.session.request(Request::Exec("*p '[<<$answer>>]'".into()));
    player.settle();
    assert_eq!(player.seen().main, "The hall.\r\n[]");
}
