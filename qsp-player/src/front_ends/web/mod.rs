//! The web player: the game, its session and the page, all on the one thread of a browser's tab.
//!
//! The page's script calls `main` once, and then a *turn* whenever there is something to do. A turn ends when the game is
//! idle. While the game waits in the middle of a statement, the session runs on top of it, in [`run_session`].

mod input;
mod player;
mod replay;

use std::cell::RefCell;
use std::process::ExitCode;
use std::time::Duration;

use qsp_runtime::player::PlayerGame;

use crate::Launch;
use crate::display::failure::Failure;
use crate::launch::parcel;
use crate::platform::Instant;
use crate::platform::bridge::{self, Question};
use crate::session::{Engine, Waiting};
use player::Player;

/// How long running code keeps the page from drawing.
const BETWEEN_BREATHS: Duration = Duration::from_millis(30);

thread_local! {
    static LAUNCH: RefCell<Option<Launch>> = const { RefCell::new(None) };
    static PLAYER: RefCell<Option<Player>> = const { RefCell::new(None) };
    static ENGINE: RefCell<Option<Engine>> = const { RefCell::new(None) };
}

/// The whole of a compiled game's `main`. Play begins when the page asks for it.
pub fn main(launch: Launch) -> ExitCode {
    std::panic::set_hook(Box::new(|panic| report(panic)));
    LAUNCH.set(Some(launch));
    ExitCode::SUCCESS
}

/// The whole of `main` for a player whose game is in the page.
#[doc(hidden)]
pub fn interpret() -> ExitCode {
    let files = bridge::ask(&Question::Parcel, &[]).and_then(|bytes| parcel::open(bytes.leak()));
    main(parcel::launch(files).map_err(Failure).unwrap_or_else(end_play))
}

/// `unsafe` is only the promise that no other symbols have these names.
#[allow(unsafe_code)]
mod exports {
    /// Gives the page's time at which the next one is due, if nothing happens. It may be infinite.
    #[unsafe(no_mangle)]
    extern "C" fn qspc_turn() -> f64 {
        super::turn().map_or(f64::INFINITY, |due| super::milliseconds(due.since_opening()))
    }

    #[unsafe(no_mangle)]
    extern "C" fn qspc_replay() {
        super::LAUNCH.take().into_iter().for_each(super::replay::run);
    }

    /// Grows the memory ahead of a turn that is known to need it.
    #[unsafe(no_mangle)]
    extern "C" fn qspc_reserve(bytes: usize) {
        _ = std::hint::black_box(&mut Vec::<u8>::new()).try_reserve_exact(bytes);
    }
}

fn turn() -> Option<Instant> {
    if let Some(launch) = LAUNCH.take() {
        let (player, engine) = Player::new(launch, Waiting::InSession(run_session));
        ENGINE.set(Some(engine.make(|game| {
            game.set_stack_probe(bridge::has_stack);
            game.seed_once(bridge::ask_for(&Question::Entropy).unwrap_or(0));
        })));
        PLAYER.set(Some(player));
    }
    with_player(|player| player.listen(&Question::Inputs { within: Some(0.0) }));
    loop {
        with_player(Player::update);
        if !ENGINE.with_borrow_mut(|engine| engine.as_mut().is_some_and(Engine::work)) {
            with_player(Player::show);
            return with_player(|player| player.deadline());
        }
    }
}

/// Until the game need wait no more. If it is not waiting, it has been running for a while.
fn run_session(is_waiting: Option<&dyn Fn() -> bool>) {
    with_player(|player| match is_waiting {
        Some(is_waiting) => loop {
            player.update();
            if !is_waiting() {
                break;
            }
            player.show();
            player.listen(&Question::Inputs { within: player.deadline().map(time_until).map(milliseconds) });
        },
        None if player.listened_at.elapsed() >= BETWEEN_BREATHS => {
            player.update();
            player.show();
            player.listen(&Question::Breath);
            player.update();
        }
        None => {}
    });
}

fn with_player<T>(work: impl FnOnce(&mut Player) -> T) -> T {
    PLAYER.with_borrow_mut(|player| work(player.as_mut().expect("the first turn has made the player")))
}

fn time_until(moment: Instant) -> Duration {
    moment.saturating_duration_since(Instant::now())
}

fn milliseconds(time: Duration) -> f64 {
    time.as_secs_f64() * 1000.0
}

fn report(cause: impl ToString) {
    bridge::ask(&Question::Failure { cause: &cause.to_string() }, &[]);
}

/// In both languages, since only the page knows its own.
fn end_play<T>(Failure(cause): Failure) -> T {
    fail(format_args!("{cause:#}\n{cause}"))
}

fn fail(cause: impl ToString) -> ! {
    report(cause);
    std::process::abort()
}
