//! Calling the host, which may call back in.

use std::mem;

use super::{Answer, Dialog, Host, NoHost, Screen};
use crate::vm::{Flow, Stop, Vm};

/// A game in the middle of a statement, as a host function or a [`Host`] is given it.
///
/// It sees what a location that was called there would see, the caller's locals included. An error in the code that it runs
/// is given to its caller alone. After a `goto`, the statement that called out does not go on.
///
/// ```
/// use qsp_runtime::{Context, Error, Game};
///
/// let mut game = Game::interpret(b"# start\ngold = 7\n*p @bonus(3)\n---", None)?;
/// game.register_fn("bonus", |game: &mut Context, times: i32| -> Result<i32, Error> {
///     Ok(times * game.get::<i32>("gold")?)
/// })?;
/// game.start()?;
/// assert_eq!(game.main_text(), "21");
/// # Ok::<(), Error>(())
/// ```
pub struct Context<'a> {
    pub(crate) vm: &'a mut Vm,
    pub(crate) level: Level,
}

/// Which steps a context makes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Level {
    Outermost,
    Nested,
}

impl<'a> Context<'a> {
    pub(crate) fn nested(vm: &'a mut Vm) -> Self {
        Self { vm, level: Level::Nested }
    }

    /// All that the player sees.
    pub fn screen(&self) -> Screen<'_> {
        Screen { vm: self.vm }
    }
}

/// The host, out of the machine while it has a context. It goes back after a panic too.
struct LentHost<'a> {
    host: Box<dyn Host>,
    game: Context<'a>,
}

impl Drop for LentHost<'_> {
    fn drop(&mut self) {
        mem::swap(&mut self.game.vm.host, &mut self.host);
    }
}

impl Vm {
    /// Only for a built-in that is `OPAQUE`, as compiled code keeps variables out of their slots around any other.
    pub(crate) fn lend_to_host<T>(&mut self, call: impl FnOnce(&mut dyn Host, &mut Context<'_>) -> T) -> Flow<T> {
        let mut lent = LentHost { host: mem::replace(&mut self.host, Box::new(NoHost)), game: Context::nested(self) };
        let reply = call(&mut *lent.host, &mut lent.game);
        drop(lent);
        self.check_return().map(|()| reply)
    }

    pub(crate) fn ask(&mut self, dialog: &Dialog) -> Flow<Answer> {
        self.instruments.clone().into_iter().for_each(|instruments| instruments.before_dialog(self));
        let client = self.client;
        self.lend_to_host(|host, game| match client {
            Some(client) => client.ask(dialog, game),
            None => host.ask(dialog, game),
        })
    }

    /// For the calls in which a host has no context. A client has one in all.
    pub(crate) fn call_host<T: Default>(&mut self, mut call: impl FnMut(&mut dyn Host) -> T) -> T {
        let mut reply = T::default();
        self.with_host(&mut |host| reply = call(host));
        reply
    }

    fn with_host(&mut self, call: &mut dyn FnMut(&mut dyn Host)) {
        match self.client {
            Some(client) => client.as_host(&mut Context::nested(self), call),
            None => call(&mut *self.host),
        }
    }

    /// Control is back from outside, where the game may have been told to stop, or sent elsewhere.
    pub(crate) fn check_return(&self) -> Flow {
        self.check_interrupt()?;
        if self.is_abandoned { Err(Stop::MOVED) } else { Ok(()) }
    }
}
