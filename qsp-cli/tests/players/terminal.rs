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
        let (pty, pts) = pty_process::blocking::open().unwrap();
        pty.resize(Size::new(30, 100)).unwrap();
        let command = Command::new(QSPC).arg("run").arg(&game.game).current_dir(&game.folder);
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

    fn click(&mut self, text: &str) -> &mut Self {
        let rows = self.sees(text).emulator.screen().rows(0, u16::MAX).zip(1..);
        let place = |(row, y): (String, u16)| Some((row[..row.find(text)?].chars().count() + 1, y));
        let (x, y) = rows.into_iter().find_map(place).unwrap();
        self.press(&format!("\x1b[<0;{x};{y}M\x1b[<0;{x};{y}m"))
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
