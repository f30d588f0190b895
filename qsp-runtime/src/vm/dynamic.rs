//! Running code that is given as text.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use foldhash::fast::RandomState;
use qsp_front::ErrorKind;
use qsp_front::ir::CallKind;

use super::{Cache, Flow, Operand, Vm};
use crate::interpreter::{self, Routine};
use crate::program::Body;
use crate::value::{Array, Text, Val};

#[derive(Clone)]
enum Code {
    Compiled(Body),
    Interpreted(Rc<Routine>),
}

#[derive(Default)]
pub(super) struct DynamicCode {
    compiled: &'static [&'static [(&'static str, Body)]],
    /// The same by text, once the game has run any dynamic code.
    by_text: Option<HashMap<&'static str, Body, RandomState>>,
    /// In a cell so that it can be given up when memory runs short.
    cache: RefCell<Cache<Code>>,
}

impl DynamicCode {
    pub fn with_compiled(compiled: &'static [&'static [(&'static str, Body)]]) -> Self {
        Self { compiled, ..Self::default() }
    }

    /// Code that is running, or that has an action on the screen, stays alive.
    pub fn forget_prepared(&self) {
        self.cache.take();
    }
}

impl Vm {
    #[inline(never)]
    pub fn dynamic(&mut self, code: &Text, args: &[Operand<'_>]) -> Flow {
        let args = self.arguments(args);
        self.call_code(CallKind::Procedure, code, args).map(drop)
    }

    #[inline(never)]
    pub fn dyneval(&mut self, code: &Text, args: &[Operand<'_>]) -> Flow<Val> {
        let args = self.arguments(args);
        self.call_code(CallKind::Function, code, args)
    }

    #[inline]
    pub(crate) fn call_code(&mut self, kind: CallKind, text: &Text, args: Array) -> Flow<Val> {
        let code = self.code(text)?;
        self.nested_dynamically(|vm| vm.in_frame(kind, args, |vm| code.run(vm)))
    }

    /// The code of a link. In 5.9 it is no call, and so sees the location's `args`.
    pub(crate) fn run_link(&mut self, text: &str) -> Flow {
        let text = self.new_text(text)?;
        if self.is_5_7() {
            return self.call_code(CallKind::Procedure, &text, Array::default()).map(drop);
        }
        self.code(&text)?.run(self)
    }

    /// For what can recurse without calling a location.
    #[inline]
    pub(crate) fn nested_dynamically<T>(&mut self, work: impl FnOnce(&mut Self) -> Flow<T>) -> Flow<T> {
        if self.meter.dynamic_depth >= self.limits.dynamic_nesting {
            return Err(ErrorKind::CallDepth.into());
        }
        self.check_stack()?;
        self.turn()?;
        self.meter.dynamic_depth += 1;
        let result = work(self)?;
        self.meter.dynamic_depth -= 1;
        Ok(result)
    }

    #[inline]
    fn code(&mut self, text: &Text) -> Flow<Code> {
        self.dynamic_code.cache.get_mut().get(text).map_or_else(|| self.prepare_code(text), Ok)
    }

    #[inline(never)]
    fn prepare_code(&mut self, text: &Text) -> Flow<Code> {
        let DynamicCode { compiled, by_text, .. } = &mut self.dynamic_code;
        let by_text = by_text.get_or_insert_with(|| compiled.iter().copied().flatten().copied().collect());
        let code = match by_text.get(text.as_str()) {
            Some(&body) => Code::Compiled(body),
            None => Code::Interpreted(Rc::new(interpreter::dynamic_code(self, text)?)),
        };
        Ok(self.dynamic_code.cache.get_mut().insert(text, code))
    }
}

impl Code {
    #[inline]
    fn run(&self, vm: &mut Vm) -> Flow {
        match self {
            Self::Compiled(body) => body(vm),
            Self::Interpreted(routine) => routine.run(vm),
        }
    }
}
