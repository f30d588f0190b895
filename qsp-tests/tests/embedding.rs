//! The API as an embedder uses it, on both engines.

use std::cell::RefCell;
use std::convert::Infallible;
use std::rc::Rc;
use std::thread;

use qsp_runtime::{ErrorKind, Game, Program, Value};

static PROGRAM: Program = qsp_macros::include_qsp!("tests/games/embedded.qsps", strict = true);

fn on_both_engines(test: impl Fn(Game)) {
    for mut game in [Game::new(&PROGRAM), Game::interpret(include_bytes!("games/embedded.qsps"), None).unwrap()] {
        game.start().unwrap();
        test(game);
    }
}

fn kind<T: std::fmt::Debug>(result: Result<T, qsp_runtime::Error>) -> ErrorKind {
    result.unwrap_err().kind()
}

#[test]
fn two_plays_run_at_once_and_share_nothing() {
    let both_started = std::sync::Barrier::new(2);
    let play = |clicks: i32| {
        let mut game = Game::new(&PROGRAM);
        game.start().unwrap();
        both_started.wait();
        (0..clicks).for_each(|_| game.run_action(0).unwrap());
        game.get::<i32>("count").unwrap()
    };
    let counts = thread::scope(|scope| {
        [3000, 5000].map(|clicks| scope.spawn(move || play(clicks))).map(|play| play.join().unwrap())
    });
    assert_eq!(counts, [3000, 5000]);
}

#[test]
fn the_deepest_recursion_fits_a_small_thread() {
    let recurse = || {
        on_both_engines(|mut game| {
            let error = game.call("down", &[]).unwrap_err();
            assert_eq!((error.kind(), error.location(), error.line()), (ErrorKind::CallDepth, Some("down"), Some(1)));
            assert_eq!(kind(game.call("down in dynamic code", &[])), ErrorKind::CallDepth);
            assert_eq!(game.get::<i32>("depth"), Ok(2000));
            assert_eq!(game.call("sum", &[4.into()]), Ok(10.into()));
        });
    };
    thread::Builder::new().stack_size(256 << 10).spawn(recurse).unwrap().join().unwrap();
}

#[test]
fn changes_tell_what_the_last_step_wrote_to() {
    on_both_engines(|mut game| {
        game.run_action(0).unwrap();
        assert_eq!(game.changes(), Default::default());
        game.run_action(1).unwrap();
        let changes = game.changes();
        assert!(changes.location && changes.main_text && changes.stats_text && changes.actions && changes.objects);
        assert_eq!((game.location(), game.stats_text()), (Some("yard"), "From the gate.\r\n"));
    });
}

#[test]
fn an_embedders_mistake_is_an_error() {
    on_both_engines(|mut game| {
        assert_eq!(kind(game.run_action(2)), ErrorKind::NoSuchItem);
        assert_eq!(kind(game.select_object(0)), ErrorKind::NoSuchItem);
        assert_eq!(kind(game.goto("nowhere", &[])), ErrorKind::LocationNotFound);
        assert_eq!(kind(game.get::<i32>("two words")), ErrorKind::IncorrectName);
        assert_eq!(kind(game.get::<i32>("$name")), ErrorKind::TypeMismatch);
        assert_eq!(kind(game.set("count", "many")), ErrorKind::TypeMismatch);
        assert_eq!(kind(game.set_at("count", -1, 1)), ErrorKind::NoSuchItem);
        assert_eq!(kind(game.eval("1 +")), ErrorKind::Syntax);
        assert_eq!(kind(game.load(b"no save")), ErrorKind::CannotLoadFile);
        assert_eq!(kind(game.register("yard", |_| Ok(None))), ErrorKind::HostFunction);
        assert_eq!((game.location(), game.actions().len()), (Some("start"), 2));
    });
}

#[test]
fn variables_are_shared_with_the_game_by_position_and_key() {
    on_both_engines(|mut game| {
        game.set_at("%map", [2, 3], Value::Tuple(vec!["wall".into(), 1.into()])).unwrap();
        game.exec("$kind, solid = %map[2, 3]\n$seen['Ёж'] = $kind").unwrap();
        assert_eq!(game.get_at::<String>("$SEEN", "ёЖ").unwrap(), "wall");
        assert_eq!((game.get("solid"), game.array_len("map"), game.get("never")), (Ok(true), Ok(1), Ok(0)));
    });
}

#[test]
fn a_watch_sees_each_change_until_it_is_removed() {
    on_both_engines(|mut game| {
        let seen = Rc::new(RefCell::new(Vec::new()));
        let log = Rc::clone(&seen);
        game.watch("count", move |old, new| log.borrow_mut().push(format!("{old}>{new}"))).unwrap();
        game.run_action(0).unwrap();
        game.tick().unwrap();
        game.start().unwrap();
        game.unwatch("COUNT");
        game.run_action(0).unwrap();
        assert_eq!(*seen.borrow(), ["0>1", "1>0"]);
    });
}

#[test]
fn a_host_function_outlasts_a_restart_and_reports_its_failure() {
    on_both_engines(|mut game| {
        game.register("first", |args| Ok(Some(args.first().ok_or("no argument")?.clone()))).unwrap();
        game.start().unwrap();
        assert_eq!(game.eval("@first([1, 'a']) & loc 'first'").unwrap().to_string(), "[1,'a',1]");
        assert_eq!(game.eval("@first").unwrap_err().to_string(), "a host function failed: FIRST: no argument");
    });
}

#[test]
fn a_runaway_game_is_stopped_from_another_thread() {
    on_both_engines(|mut game| {
        let interrupter = game.interrupter();
        let stop = move |_: &[Value]| {
            let interrupter = interrupter.clone();
            thread::spawn(move || interrupter.interrupt());
            Ok(None)
        };
        game.register("stop soon", stop).unwrap();
        assert_eq!(kind(game.exec("gs 'stop soon' & gs 'spin'")), ErrorKind::Interrupted);
        assert_eq!(game.call("sum", &[1000.into()]), Ok(500_500.into()));
    });
}

#[test]
fn the_generator_can_be_seeded_or_replaced() {
    struct Zeros;

    impl rand::TryRng for Zeros {
        type Error = Infallible;

        fn try_next_u32(&mut self) -> Result<u32, Infallible> {
            Ok(0)
        }

        fn try_next_u64(&mut self) -> Result<u64, Infallible> {
            Ok(0)
        }

        fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
            bytes.fill(0);
            Ok(())
        }
    }

    on_both_engines(|mut game| {
        game.set_seed(5);
        let first = game.eval("[rnd, rnd, rnd]");
        game.start().unwrap();
        assert_eq!(game.eval("[rnd, rnd, rnd]"), first);
        game.set_generator(Zeros);
        assert_eq!(game.eval("[rnd, rand(3, 9)]"), Ok([1, 3].into()));
    });
}

#[test]
fn a_save_passes_between_the_engines() {
    let mut compiled = Game::new(&PROGRAM);
    compiled.start().unwrap();
    compiled.run_action(0).unwrap();
    let save = compiled.save().unwrap();
    on_both_engines(|mut game| {
        game.load(&save).unwrap();
        game.run_action(0).unwrap();
        assert_eq!(game.get("count"), Ok(2));
    });
    let mut other = Game::interpret(b"# start\n---", None).unwrap();
    assert_eq!(kind(other.load(&save)), ErrorKind::ForeignSave);
    other.load_foreign(&save).unwrap();
    assert_eq!(other.get("count"), Ok(1));
}
