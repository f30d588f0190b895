//! The terminal player, in a pseudo-terminal.

use std::io::{Read, Write};
use std::num::NonZeroU16;
use std::process::Child;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use pty_process::Size;
use pty_process::blocking::{Command, Pty};
use rustix::process::{Pid, Signal, kill_process};
use rustix::termios::{LocalModes, tcgetattr};

use crate::{Fixture, QSPC};

/// Only so that a failure shows the screen instead of hanging.
const GIVE_UP: Duration = Duration::from_secs(60);
const CONTROL_C: &str = "\x03";
const CONTROL_O: &str = "\x0f";
const CONTROL_S: &str = "\x13";

struct Terminal {
    pty: Arc<Pty>,
    process: Child,
    output: Receiver<Vec<u8>>,
    emulator: vt100::Parser,
    received: Vec<u8>,
}

fn cells(count: u16) -> NonZeroU16 {
    count.try_into().unwrap()
}

impl Terminal {
    fn start(game: &Fixture) -> Self {
        Self::in_locale(game, "C.UTF-8")
    }

    fn in_locale(game: &Fixture, locale: &str) -> Self {
        let (pty, pts) = pty_process::blocking::open().unwrap();
        pty.resize(Size::new(30, 100)).unwrap();
        let command = Command::new(QSPC).arg("run").arg(&game.game).current_dir(&game.folder).env("LANG", locale);
        let command = command.env_remove("LANGUAGE").env_remove("LC_ALL").env_remove("LC_MESSAGES");
        let process = command.args(["--dialect", "5.9", "--ui", "terminal", "--saves", "saves"]).spawn(pts).unwrap();
        let (pty, (send, output)) = (Arc::new(pty), channel());
        let reader = Arc::clone(&pty);
        std::thread::spawn(move || {
            let mut buffer = [0; 4096];
            while let Ok(length @ 1..) = (&*reader).read(&mut buffer) {
                let _ = send.send(buffer[..length].to_vec());
            }
        });
        let emulator = vt100::Parser::new(cells(30), cells(100), 0);
        Self { pty, process, output, emulator, received: Vec::new() }
    }

    fn press(&mut self, keys: &str) -> &mut Self {
        (&*self.pty).write_all(keys.as_bytes()).unwrap();
        self
    }

    fn receive(&mut self) -> bool {
        let Ok(bytes) = self.output.recv_timeout(GIVE_UP) else { return false };
        self.emulator.process(&bytes);
        self.received.extend(bytes);
        true
    }

    #[track_caller]
    fn sees(&mut self, text: &str) -> &mut Self {
        while !self.emulator.screen().contents().contains(text) {
            assert!(self.receive(), "no {text:?} on\n{}", self.emulator.screen().contents());
        }
        self
    }

    fn place_of(&mut self, text: &str) -> (usize, u16) {
        let mut rows = self.sees(text).emulator.screen().rows(0, u16::MAX).zip(1..);
        rows.find_map(|(row, y)| Some((row[..row.find(text)?].chars().count() + 1, y))).unwrap()
    }

    fn clicks(&mut self, text: &str, count: usize) -> &mut Self {
        let (x, y) = self.place_of(text);
        self.press(&format!("\x1b[<0;{x};{y}M\x1b[<0;{x};{y}m").repeat(count))
    }

    fn click(&mut self, text: &str) -> &mut Self {
        self.clicks(text, 1)
    }

    fn resize(&mut self, rows: u16, columns: u16) -> &mut Self {
        self.emulator.screen_mut().set_size(cells(rows), cells(columns));
        self.pty.resize(Size::new(rows, columns)).unwrap();
        self
    }

    fn ends_restored(&mut self) {
        while self.receive() {}
        assert!(self.process.wait().unwrap().success(), "{}", self.emulator.screen().contents());
        let screen = self.emulator.screen();
        assert!(!screen.alternate_screen() && !screen.hide_cursor());
        assert_eq!(screen.mouse_protocol_mode(), vt100::MouseProtocolMode::None);
        assert!(tcgetattr(&*self.pty).unwrap().local_modes.contains(LocalModes::ECHO | LocalModes::ICANON));
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

#[test]
fn the_example_game_is_played_with_keys_and_mouse() {
    let game = Fixture::lighthouse();
    let mut terminal = Terminal::start(&game);
    terminal.sees("1. Take the boat").press("1").sees("1. Sign the book").press("\r");
    terminal.sees("What name do you write?").press("Аннаx\x7f\r").sees("Time: 9:01").sees("Анна ");
    terminal.press("\t\r").sees("You haul in a yard");
    terminal.click("Pocket watch").click("Look at it").sees("It says 9:01").press("\r");
    terminal.press(CONTROL_S).sees("Save to:").press("2").sees("Saved.");
    terminal.click("Climb the steps").click("line of white").sees("half a mile of reef");
    terminal.press(CONTROL_O).sees("Load from:").press("2").sees("The landing").sees("Time: 9:01");
    terminal.press(CONTROL_C).ends_restored();
}

#[test]
fn the_timer_runs_and_the_input_line_is_read() {
    let game = Fixture::new(
        "settimer 20 & $counter = 'tick' & $usercom = 'echo'
--
# tick
n += 1 & if n = 3: 'Third tick.'
--
# echo
'Heard <<$usrtxt>>.' & cmdclear",
    );
    Terminal::start(&game).sees("Third tick.").press("\tone\r").sees("Heard one.").press("two\r").sees("Heard two.");
}

#[test]
fn control_characters_never_reach_the_terminal() {
    let game = Fixture::new("$bad = '\x1b]0;x\x07' & $bad & act $bad: exit\naddobj $bad & msg $bad + 'end'");
    let mut terminal = Terminal::start(&game);
    terminal.sees("]0;xend").press(CONTROL_C).ends_restored();
    assert!(!terminal.received.contains(&7) && !terminal.received.windows(2).any(|pair| pair == b"\x1b]"));
}

#[test]
fn any_size_will_do() {
    let game = Fixture::new("'one two three' & p 'side' & addobj 'key' & act 'Go': exit\n$x = $input('Well?')");
    let mut terminal = Terminal::start(&game);
    terminal.sees("Well?").press("typed");
    for (rows, columns) in [(2, 2), (3, 40), (40, 3), (6, 6)] {
        assert!(terminal.resize(rows, columns).receive());
    }
    terminal.resize(30, 12).press("\r").sees("│ three    │").press(CONTROL_C).ends_restored();
}

#[test]
fn a_signal_in_an_endless_loop_restores_the_terminal() {
    let game = Fixture::new("'Spinning.' & refint\nloop while 1: x = 1");
    let mut terminal = Terminal::start(&game);
    terminal.sees("Spinning.");
    kill_process(Pid::from_child(&terminal.process), Signal::TERM).unwrap();
    terminal.ends_restored();
}

#[test]
fn a_link_with_no_text_can_be_chosen_columns_line_up_and_the_frame_is_russian() {
    let game = Fixture::new(
        "usehtml = 1 & '<a href=\"exec:*pl ''chosen''\"><div style=\"width:40px\"></div></a>'
'<table><tr><td>Long heading</td><td>B!</td></tr><tr><td>1</td><td>2!</td></tr></table>' & act 'Ждать': exit",
    );
    let mut terminal = Terminal::in_locale(&game, "ru_RU.UTF-8");
    assert_eq!(terminal.place_of("B!").0, terminal.place_of("2!").0);
    terminal.sees("Действия").sees("сохранить").click("[*]").sees("chosen");
}

#[test]
fn menu_keys_hotkeys_and_undo() {
    let game =
        Fixture::new("$m[0] = 'A:f' & $m[1] = '-:-' & $m[2] = 'B:f' & menu '$m'\n--\n# f\n*clr & 'Chose <<args[0]>>.'");
    game.write("game/game.cfg", "[[game]]\nfile = 'game.qsps'\n[game.hotkeys]\ni = 'f'");
    Terminal::start(&game)
        .sees("2. B")
        .press("2")
        .sees("Chose 3.")
        .press("ш")
        .sees("Chose 0.")
        .press("\x1a")
        .sees("Chose 3.");
}

#[test]
fn a_double_click_does_not_run_the_next_rooms_action() {
    let game = Fixture::new("act 'Next': gt 'two'\n--\n# two\nn += 1 & 'Room <<n>>.' & act 'Next': gt 'two'");
    Terminal::start(&game)
        .clicks("Next", 2)
        .sees("Room 1.")
        .press("\x1a")
        .press("\x1a")
        .sees("no move that can be undone");
}
