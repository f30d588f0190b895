//! A game in a WebAssembly module of your own, which needs no imports. `index.html` is its interface.
//!
//! ```sh
//! cargo build --release -p qsp-example-web --target wasm32-unknown-unknown
//! cp target/wasm32-unknown-unknown/release/qsp_example_web.wasm examples/web   # and serve that folder
//! ```

use std::cell::RefCell;
use std::ffi::{CString, c_char};

use qsp_macros::include_qsp;
use qsp_runtime::{Error, Game, Program};

static CAVE: Program = include_qsp!("../games/cave.qsps");

thread_local! {
    static GAME: RefCell<Game> = RefCell::new(Game::new(&CAVE));
    static SCREEN: RefCell<CString> = RefCell::default();
}

/// WebAssembly has no entropy, so the page brings some.
#[unsafe(no_mangle)]
extern "C" fn start(seed: u32) -> *const c_char {
    step(|game| {
        game.seed_once(seed);
        game.start()
    })
}

#[unsafe(no_mangle)]
extern "C" fn act(index: usize) -> *const c_char {
    step(|game| game.run_action(index))
}

/// Gives the text and then each action, with form feeds between. It lasts until the next step.
fn step(work: impl FnOnce(&mut Game) -> Result<(), Error>) -> *const c_char {
    let screen = GAME.with_borrow_mut(|game| {
        let text = work(game).map_or_else(|error| error.to_string(), |()| game.main_text().to_owned());
        game.actions().iter().fold(text, |screen, action| screen + "\x0c" + &action.name)
    });
    SCREEN.set(CString::new(screen).unwrap_or_default());
    SCREEN.with_borrow(|screen| screen.as_ptr())
}
