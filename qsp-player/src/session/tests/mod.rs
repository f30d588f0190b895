//! Plays random sequences against a model of what a player is promised. `QSP_SEQUENCES` says how many, and `QSP_SEED` which.

mod devices;
mod edits;
mod examples;
mod model;
mod player;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use proptest_state_machine::{ReferenceStateMachine, StateMachineTest};

use crate::saves::Slot;
use devices::Storage;
use model::Model;
use player::ACTIONS;

#[derive(Clone, Copy, Debug)]
pub enum Transition {
    /// By one of the two sessions.
    Play(usize, Deed),
    /// With its milliseconds.
    Wait(u64),
    FillDisk(bool),
    /// The author publishes a new version, which later launches get.
    Publish,
}

#[derive(Clone, Copy, Debug)]
pub enum Deed {
    /// An action, or else an answer.
    Choose(usize),
    Undo,
    Save(Slot),
    Load(Slot),
    /// Exports a slot, and imports the file.
    Import(Slot),
    ImportForeign,
    ImportRubbish,
    Restart,
    /// The game is edited under `--watch`.
    Edit,
    /// The session ends, and is launched again.
    Quit(Relaunch),
    Kill(Relaunch),
    /// The same, at this many writes and removals from now.
    DoomAfter(u8),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relaunch {
    Continue,
    ContinueAfterRefusedLoad,
    NewGame,
}

/// Any transition may follow any other, and what the player has seen is known only in play. So this only says where.
pub struct Sequences;

impl ReferenceStateMachine for Sequences {
    type State = Storage;
    type Transition = Transition;

    fn init_state() -> BoxedStrategy<Storage> {
        prop_oneof![Just(Storage::Disk), Just(Storage::Browser)].boxed()
    }

    fn transitions(_: &Storage) -> BoxedStrategy<Transition> {
        let own = || prop_oneof![Just(Slot::Quick), Just(Slot::Numbered(1))];
        let any = || prop_oneof![2 => own(), 1 => (1..4_u8).prop_map(Slot::Auto)];
        let relaunch = || prop_oneof![3 => Just(Relaunch::Continue), 1 => Just(Relaunch::ContinueAfterRefusedLoad), 1 => Just(Relaunch::NewGame)];
        let deed = prop_oneof![
            20 => (0..ACTIONS).prop_map(Deed::Choose),
            2 => Just(Deed::Undo),
            3 => own().prop_map(Deed::Save),
            3 => any().prop_map(Deed::Load),
            1 => any().prop_map(Deed::Import),
            1 => Just(Deed::ImportForeign),
            1 => Just(Deed::ImportRubbish),
            1 => Just(Deed::Restart),
            1 => Just(Deed::Edit),
            2 => relaunch().prop_map(Deed::Quit),
            3 => relaunch().prop_map(Deed::Kill),
            2 => (0..4_u8).prop_map(Deed::DoomAfter),
        ];
        prop_oneof![
            40 => (prop_oneof![3 => Just(0), 1 => Just(1)], deed).prop_map(|(who, deed)| Transition::Play(who, deed)),
            14 => prop_oneof![0..1200_u64, 2000..3500_u64].prop_map(Transition::Wait),
            2 => proptest::bool::weighted(0.3).prop_map(Transition::FillDisk),
            1 => Just(Transition::Publish),
        ]
        .boxed()
    }

    fn apply(storage: Storage, _: &Transition) -> Storage {
        storage
    }
}

impl StateMachineTest for Model {
    type SystemUnderTest = Self;
    type Reference = Sequences;

    fn init_test(storage: &Storage) -> Self {
        Self::new(*storage)
    }

    fn apply(mut model: Self, _: &Storage, transition: Transition) -> Self {
        model.take(transition);
        model
    }

    fn teardown(mut model: Self, _: Storage) {
        model.take(Transition::Play(0, Deed::Quit(Relaunch::Continue)));
    }
}

#[test]
fn continue_gives_the_screen_that_the_player_left() {
    let setting = |name, usual| std::env::var(name).map_or(usual, |number| number.parse().unwrap());
    let (cases, rng_seed) = (setting("QSP_SEQUENCES", 150) as u32, RngSeed::Fixed(setting("QSP_SEED", 1)));
    let config = Config { cases, rng_seed, failure_persistence: None, ..Config::default() };
    let outcome =
        TestRunner::new(config.clone()).run(&Sequences::sequential_strategy(1..50), |(storage, all, seen)| {
            Model::test_sequential(config.clone(), storage, all, seen);
            Ok(())
        });
    assert!(outcome.is_ok(), "the shortest sequence that fails is the last one printed");
}
