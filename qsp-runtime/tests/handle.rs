//! The game on its own thread.

use std::sync::mpsc::{Receiver, Sender, channel};

use qsp_runtime::handle::{Answer, Command, Dialog, DialogId, Event, Handle, Output};
use qsp_runtime::{Error, ErrorKind, Game, Host, Snapshot, Value};

/// Reports each `exec`. Its channel closes when the game's thread drops it.
struct Witness(Sender<String>);

impl Host for Witness {
    fn exec(&mut self, command: &str) {
        assert_ne!(command, "panic", "the host was told to panic");
        self.0.send(command.to_owned()).unwrap();
    }
}

struct Started {
    handle: Handle,
    woken: Receiver<()>,
    execs: Receiver<String>,
}

fn start(code: &str) -> Started {
    let source = format!("# start\n{code}\n--\n# chosen\n*p args[0]\n--\n");
    let ((wake, woken), (exec, execs)) = (channel(), channel());
    let builder = Handle::builder().host(Witness(exec)).on_event(move || _ = wake.send(()));
    let handle = builder.spawn(move || Game::interpret(source.as_bytes(), None).unwrap()).unwrap();
    handle.send(Command::Start);
    Started { handle, woken, execs }
}

impl Started {
    fn event(&self) -> Event {
        loop {
            match self.handle.poll() {
                Some(event) => return event,
                None => self.woken.recv().unwrap(),
            }
        }
    }

    fn asked(&self) -> (DialogId, Dialog) {
        let Event::Asked { id, dialog, .. } = self.event() else { panic!("no dialog") };
        (id, dialog)
    }

    fn finished(&self) -> (Result<Output, Error>, Snapshot) {
        let Event::Finished { result, screen, .. } = self.event() else { panic!("not finished") };
        (result, screen)
    }
}

#[test]
fn a_handle_can_be_shared_between_threads() {
    let game = start("x = 6");
    std::thread::scope(|scope| _ = scope.spawn(|| game.handle.send(Command::Eval("x * 7".into()))));
    assert_eq!(game.finished().0, Ok(Output::Nothing));
    assert_eq!(game.finished().0, Ok(Output::Value(Value::Number(42))));
    assert!(!game.handle.is_busy());
}

#[test]
fn dialogs_are_answered_by_id() {
    let game = start("msg 'Hi'\n*p $input('Name?')\n$m[] = 'a:chosen' & $m[] = 'b:chosen'\nmenu '$m'");
    let (message, dialog) = game.asked();
    assert_eq!(dialog, Dialog::Message("Hi".into()));
    assert!(game.handle.is_busy());
    game.handle.answer(message, Answer::Dismiss);

    let (input, _) = game.asked();
    game.handle.answer(message, Answer::Text("late".into()));
    game.handle.answer(input, Answer::Text("Ann".into()));
    game.handle.answer(game.asked().0, Answer::Item(1));
    assert_eq!(game.finished().1.main_text, "Ann2");
}

#[test]
fn a_pause_ends_by_itself_or_when_answered() {
    let game = start("wait 1\nwait 2000000000\n*p 'done'");
    game.asked();
    game.handle.answer(game.asked().0, Answer::Dismiss);
    assert_eq!(game.finished().1.main_text, "done");
}

#[test]
fn refreshes_do_not_pile_up() {
    let game = start("loop i = 1 while i <= 50 step i += 1: *clr & *p i & refint\nexec 'over'");
    game.execs.recv().unwrap();
    assert!(matches!(game.event(), Event::Refreshed(screen) if screen.main_text == "50"));
    assert!(game.finished().0.is_ok());
}

#[test]
fn a_save_comes_back_as_bytes() {
    let game = start("x = 1");
    game.finished().0.unwrap();
    game.handle.send(Command::Save);
    let Ok(Output::Save(save)) = game.finished().0 else { panic!("no save") };
    for command in [Command::Exec("x = 2".into()), Command::Load(save)] {
        game.handle.send(command);
        game.finished().0.unwrap();
    }
    game.handle.send(Command::Eval("x".into()));
    assert_eq!(game.finished().0, Ok(Output::Value(Value::Number(1))));
}

#[test]
fn an_interrupt_ends_a_loop_of_dialogs_and_play_goes_on() {
    let game = start("loop while 1: msg 'again'");
    game.asked();
    game.handle.interrupt();
    assert_eq!(game.finished().0.unwrap_err().kind(), ErrorKind::Interrupted);
    game.handle.interrupt();
    game.handle.send(Command::Exec("loop i = 0 while i < 3 step i += 1: *p i".into()));
    assert_eq!(game.finished().1.main_text, "012");
}

#[test]
fn an_interrupt_that_comes_too_late_spares_the_next_command() {
    struct Gate(Sender<()>, Receiver<()>);
    impl Host for Gate {
        fn play(&mut self, _: &str, _: u8) {
            self.0.send(()).unwrap();
            self.1.recv().unwrap();
        }
    }
    let ((arrive, arrived), (open, opened), (wake, woken)) = (channel(), channel(), channel());
    let builder = Handle::builder().host(Gate(arrive, opened)).on_event(move || _ = wake.send(()));
    let handle = builder.spawn(|| Game::interpret(b"# start\nplay 'a.mid'\n--", None).unwrap()).unwrap();
    handle.send(Command::Start);
    handle.send(Command::Exec("loop i = 0 while i < 3 step i += 1: *p i".into()));
    arrived.recv().unwrap();
    handle.interrupt();
    open.send(()).unwrap();
    let last = woken.iter().take(2).filter_map(|()| handle.poll()).last();
    assert!(matches!(last, Some(Event::Finished { result: Ok(_), screen, .. }) if screen.main_text == "012"));
}

#[test]
fn dropping_the_handle_ends_the_thread() {
    for code in ["", "loop while 1: x = 1", "loop while 1: msg 'again'", "wait 2000000000"] {
        let Started { handle, execs, .. } = start(&format!("exec 'running'\n{code}"));
        execs.recv().unwrap();
        drop(handle);
        assert!(execs.recv().is_err(), "{code}");
    }
}

#[test]
fn a_panic_in_the_host_is_an_event() {
    let game = start("exec 'panic'");
    assert_eq!(game.event(), Event::Crashed);
    game.handle.send(Command::Tick);
    assert!(!game.handle.is_busy());
}
