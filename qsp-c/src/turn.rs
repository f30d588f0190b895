//! The one game, and whose turn it is to use it.
//!
//! A call takes the game for as long as it runs. During a callback the game's context is lent to whichever thread calls
//! next, and the callback does not return to the game until that call has ended.
//!
//! # Why it is sound
//!
//! - A `Game` is not `Send`, because its values count their owners without atomics. This crate never takes one of those
//!   out of it, and has given it no host, so all of them move together, under the lock.
//! - A lent context is reached only through its pointer, by the one call that has taken the turn, and the loan lasts
//!   until the pointer is back.
//! - A callback runs on the stack that its caller came on, since Java, Node.js and others check theirs. That thread waits
//!   for it, so nothing is sent anywhere.

#![allow(unsafe_code)]

use std::cell::Cell;
use std::mem;
use std::ptr::{self, NonNull};

use corosensei::stack::DefaultStack;
use corosensei::{ScopedCoroutine, Yielder};
use parking_lot::{Condvar, Mutex};
use qsp_front::read::source::GameSource;
use qsp_runtime::{Context, Dialect, ErrorKind, Game, client};

use crate::callbacks::Caller;

/// Steps within callbacks within steps. Each takes a game's stack, and some of the caller's.
const MOST_NESTED: usize = 32;
/// The runtime leaves this stack for its own at once.
const STACK_SIZE: usize = 1 << 20;

enum Turn {
    Free(Option<Game>),
    Lent(NonNull<Context<'static>>),
    Taken,
}

// SAFETY: see above.
unsafe impl Send for Turn {}

static TURN: Mutex<Turn> = Mutex::new(Turn::Free(None));
static CHANGED: Condvar = Condvar::new();

fn take(is_wanted: impl Fn(&Turn) -> bool) -> Turn {
    let mut turn = TURN.lock();
    CHANGED.wait_while(&mut turn, |turn| !is_wanted(turn));
    mem::replace(&mut *turn, Turn::Taken)
}

fn give(turn: Turn) {
    *TURN.lock() = turn;
    CHANGED.notify_all();
}

/// The turn, which goes back after a panic too.
pub struct TurnGuard(Turn);

impl Drop for TurnGuard {
    fn drop(&mut self) {
        give(mem::replace(&mut self.0, Turn::Taken));
    }
}

impl TurnGuard {
    pub fn take() -> Self {
        Self(take(|turn| !matches!(turn, Turn::Taken)))
    }

    /// None within a callback.
    pub fn whole_game(&mut self) -> Option<&mut Option<Game>> {
        if let Turn::Free(game) = &mut self.0 { Some(game) } else { None }
    }

    /// For work that makes no callback.
    pub fn look<T>(&mut self, work: impl FnOnce(&mut Context<'_>) -> T) -> T {
        match &mut self.0 {
            Turn::Free(game) => {
                let empty = || client::game(GameSource::default(), Dialect::V5_9, &Caller);
                work(&mut client::context(game.get_or_insert_with(empty)))
            }
            // SAFETY: the lender waits for the turn.
            Turn::Lent(game) => work(unsafe { game.as_mut() }),
            Turn::Taken => unreachable!("it was waited for"),
        }
    }

    /// For work that may.
    pub fn run<T>(&mut self, work: impl FnOnce(&mut Context<'_>) -> T) -> Result<T, ErrorKind> {
        let mut stack = PooledStack::take()?;
        let coroutine = ScopedCoroutine::with_stack(stack.get(), |yielder: &Yielder<(), ()>, ()| {
            let _outer = OuterYielder(YIELDER.replace(yielder));
            self.look(work)
        });
        Ok(coroutine.scope(|mut coroutine| coroutine.resume(()).as_return()).expect("it never yields"))
    }
}

thread_local! {
    /// To the stack of the innermost call that runs on this thread.
    static YIELDER: Cell<*const Yielder<(), ()>> = const { Cell::new(ptr::null()) };
}

/// The outer call's, to be put back.
struct OuterYielder(*const Yielder<(), ()>);

impl Drop for OuterYielder {
    fn drop(&mut self) {
        YIELDER.set(self.0);
    }
}

/// The stacks that no call is on, and how many calls are on one.
static STACKS: Mutex<(Vec<DefaultStack>, usize)> = Mutex::new((Vec::new(), 0));

struct PooledStack(Option<DefaultStack>);

impl PooledStack {
    fn take() -> Result<Self, ErrorKind> {
        let (spare, in_use) = &mut *STACKS.lock();
        if *in_use == MOST_NESTED {
            return Err(ErrorKind::CallDepth);
        }
        let stack =
            spare.pop().map_or_else(|| DefaultStack::new(STACK_SIZE), Ok).map_err(|_| ErrorKind::OutOfMemory)?;
        *in_use += 1;
        Ok(Self(Some(stack)))
    }

    fn get(&mut self) -> &mut DefaultStack {
        self.0.as_mut().expect("it has one until it is dropped")
    }
}

impl Drop for PooledStack {
    fn drop(&mut self) {
        let (spare, in_use) = &mut *STACKS.lock();
        spare.extend(self.0.take());
        *in_use -= 1;
    }
}

struct OnThisThread<T>(T);

// SAFETY: it is only ever given to another stack of the same thread.
unsafe impl<T> Send for OnThisThread<T> {}

impl<T, F: FnOnce() -> T> OnThisThread<F> {
    fn call(self) -> T {
        self.0()
    }
}

/// Makes a callback, which cannot unwind.
pub fn lend<T>(game: &mut Context<'_>, callback: impl FnOnce() -> T) -> T {
    // SAFETY: it is set only while its coroutine runs, and we are within that.
    let yielder = unsafe { YIELDER.get().as_ref() }.expect("only `run` makes callbacks");
    let (lent, callback) = (NonNull::from_mut(game).cast(), OnThisThread(callback));
    give(Turn::Lent(lent));
    let answer = yielder.on_parent_stack(|| callback.call());
    take(|turn| matches!(turn, Turn::Lent(game) if *game == lent));
    answer
}
