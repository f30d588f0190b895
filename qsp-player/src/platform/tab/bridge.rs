//! The module's imports. `web/client/instance.js` is their other side.
//!
//! The script may abandon a turn and play it again, with the same answers. So what is asked must depend on nothing but
//! those answers: in particular, not on [`is_catching_up`].
//!
//! `unsafe` here is the calls themselves. The script reads only the ranges that it is given, and `take` writes as many
//! bytes as the last `ask` gave for its result.

#![allow(unsafe_code)]

use serde::de::DeserializeOwned;

pub use super::question::Question;

/// What `ask` gives when the answer has to be waited for. Any other negative number means that there is none.
const LATER: i32 = -2;

#[link(wasm_import_module = "qspc")]
unsafe extern "C" {
    #[link_name = "now"]
    pub safe fn milliseconds() -> f64;
    #[link_name = "hasStack"]
    safe fn has_stack_import() -> i32;
    #[link_name = "isCatchingUp"]
    safe fn is_catching_up_import() -> i32;
    safe fn suspend();
    #[link_name = "ask"]
    fn ask_import(question: *const u8, length: usize, data: *const u8, data_length: usize) -> i32;
    fn take(answer: *mut u8);
    #[link_name = "emit"]
    fn emit_import(json: *const u8, length: usize);
}

/// Waits for the answer if it must.
pub fn ask(question: &Question<'_>, data: &[u8]) -> Option<Vec<u8>> {
    let question = serde_json::to_vec(question).ok()?;
    loop {
        match unsafe { ask_import(question.as_ptr(), question.len(), data.as_ptr(), data.len()) } {
            LATER => suspend(),
            length => {
                let mut answer = vec![0; length.try_into().ok()?];
                unsafe { take(answer.as_mut_ptr()) };
                return Some(answer);
            }
        }
    }
}

pub fn ask_for<T: DeserializeOwned>(question: &Question<'_>) -> Option<T> {
    serde_json::from_slice(&ask(question, &[])?).ok()
}

/// Hands the script a view, or the result of a walkthrough.
pub fn emit(json: &str) {
    unsafe { emit_import(json.as_ptr(), json.len()) }
}

pub fn has_stack() -> bool {
    has_stack_import() != 0
}

/// Whether this is a part of a turn that has been played before, and so has been shown.
pub fn is_catching_up() -> bool {
    is_catching_up_import() != 0
}
