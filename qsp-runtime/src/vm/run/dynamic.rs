//! Running code that is given as text.
//!
//! The text is looked for among what has run before and what was compiled, first as it is and then by its shape, which
//! is the text without its numbers and strings. Only then is it parsed.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;
use std::time::Instant;

use foldhash::fast::RandomState;
use qsp_front::ErrorKind;
use qsp_front::translate::template::{self, HoleValue};

use super::frames::{Arguments, Returned};
use super::interpreted::{self, Routine};
use crate::value::{Text, Val};
use crate::vm::compiled::{Body, CompiledBlock};
use crate::vm::state::world::World;
use crate::vm::{At, Cache, Flow, Operand, Vm};

const LONGEST_LINK: usize = 256;

#[derive(Clone)]
enum Code {
    Compiled(Body),
    Interpreted(Rc<Routine>),
    /// A shape, and the values of its holes.
    Filled(Rc<(Code, Box<[Val]>)>),
}

#[derive(Clone)]
enum Shape {
    /// It is lowered when a second text has it. Until then the one text does better with its constants known.
    SeenOnce,
    Unusable,
    Lowered(Code),
}

#[derive(Default)]
pub(crate) struct DynamicCode {
    compiled: &'static [&'static [CompiledBlock]],
    /// The same by text or shape, once the game has run any dynamic code.
    by_text: Option<HashMap<&'static str, &'static CompiledBlock, RandomState>>,
    /// In cells so that they can be given up when memory runs short.
    texts: RefCell<Cache<Code>>,
    shapes: RefCell<Cache<Shape>>,
    links: RefCell<Cache<()>>,
    /// Where a shape is written.
    shape: String,
}

impl DynamicCode {
    pub fn with_compiled(compiled: &'static [&'static [CompiledBlock]]) -> Self {
        Self { compiled, ..Self::default() }
    }

    /// Code that is running, or that has an action on the screen, stays alive.
    #[cold]
    pub fn forget_prepared(&self) {
        self.texts.take();
        self.shapes.take();
        self.links.take();
    }

    /// None too if the block assumes a location that is not there now.
    fn find_compiled(&mut self, text: &str, world: &mut World) -> Option<Code> {
        let blocks = self.compiled.iter().copied().flatten();
        let block = *self.by_text.get_or_insert_with(|| blocks.map(|block| (block.text, block)).collect()).get(text)?;
        world.are_compiled(block.assumed).then_some(Code::Compiled(block.body))
    }
}

/// A `line` is that of the call, for the profiler. It is 0 in a link and in dynamic code.
impl Vm {
    #[inline(never)]
    pub fn dynamic(&mut self, line: u32, code: &Text, args: &[Operand<'_>]) -> Flow {
        self.call_code(line, code, args)
    }

    #[inline(never)]
    pub fn dyneval(&mut self, line: u32, code: &Text, args: &[Operand<'_>]) -> Flow<Val> {
        self.call_code(line, code, args)
    }

    #[inline(always)]
    pub(crate) fn call_code<R: Returned>(&mut self, line: u32, text: &Text, args: impl Arguments) -> Flow<R> {
        self.with_code(
            line,
            text,
            #[inline(always)]
            |vm, code| vm.in_dynamic_frame(args, |vm| code.run(vm)),
        )
    }

    #[inline(always)]
    pub(crate) fn in_dynamic_frame<R: Returned>(
        &mut self,
        args: impl Arguments,
        run: impl FnOnce(&mut Self) -> Flow,
    ) -> Flow<R> {
        self.nested_dynamically(
            #[inline(always)]
            |vm| vm.in_frame(args, run),
        )
    }

    /// The code of a link. Where it is no call, it sees the location's `args`.
    #[inline(never)]
    pub(crate) fn run_link(&mut self, text: &str) -> Flow {
        let text = self.link_text(text)?;
        if self.rules().link_is_call {
            return self.dynamic(0, &text, &[]).at(self.rules().link_has_line.into());
        }
        self.with_code(0, &text, |vm, code| code.run(vm))
    }

    /// A player follows the same few links again and again. Each stays one string, which the cache then knows at sight.
    fn link_text(&mut self, text: &str) -> Flow<Text> {
        if let Some(known) = self.dynamic_code.links.get_mut().key(text).cloned() {
            return self.allow_text(text.len()).map(|()| known);
        }
        self.new_link(text)
    }

    #[inline(never)]
    fn new_link(&mut self, text: &str) -> Flow<Text> {
        let text = self.new_text(text)?;
        if text.len() <= LONGEST_LINK {
            self.dynamic_code.links.get_mut().insert(&text, ());
        }
        Ok(text)
    }

    /// For what can recurse without calling a location.
    #[inline(always)]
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

    #[inline(always)]
    fn with_code<T>(&mut self, line: u32, text: &Text, run: impl FnOnce(&mut Self, &Code) -> Flow<T>) -> Flow<T> {
        let (temps, started) = (self.temps.len(), self.profiler().is_some().then(|| (self.running, Instant::now())));
        if self.world.take_broken_assumption() {
            self.dynamic_code.forget_prepared();
        }
        let code = match self.dynamic_code.texts.get_mut().get(text) {
            Some(code) => code,
            None => self.prepare_code(text)?,
        };
        let outcome = run(self, &code);
        if let (Some((location, time)), Some(profiler)) = (started, self.profiler())
            && !code.is_compiled()
        {
            profiler.note_interpreted((location, line), text, time.elapsed());
        }
        self.temps.truncate(temps);
        outcome
    }

    /// If the code is a shape, the values of its holes are left on the temporaries.
    #[inline(never)]
    fn prepare_code(&mut self, text: &Text) -> Flow<Code> {
        if let Some(code) =
            self.dynamic_code.find_compiled(text, &mut self.world).filter(|_| !template::has_marks(text))
        {
            return Ok(self.dynamic_code.texts.get_mut().insert(text, code));
        }
        let first_hole = self.temps.len();
        if let Some(code) = self.prepare_shape(text)? {
            let filled = || Code::Filled(Rc::new((code.clone(), self.temps[first_hole..].into())));
            self.dynamic_code.texts.get_mut().remember(text, filled);
            return Ok(code);
        }
        self.temps.truncate(first_hole);
        let code = Code::Interpreted(Rc::new(interpreted::dynamic_code(self, text)?));
        Ok(self.dynamic_code.texts.get_mut().insert(text, code))
    }

    #[inline(never)]
    fn prepare_shape(&mut self, text: &str) -> Flow<Option<Code>> {
        self.dynamic_code.shape.clear();
        let fill = |value| {
            self.temps.push(match value {
                HoleValue::Number(number) => number.into(),
                HoleValue::Text(text) => Text::new(text).into(),
            });
        };
        if !template::shape(text, &mut self.dynamic_code.shape, fill) {
            return Ok(None);
        }
        let shape = Text::new(&self.dynamic_code.shape);
        let next = match self.dynamic_code.shapes.get_mut().get(&shape) {
            Some(Shape::Lowered(code)) => return Ok(Some(code)),
            Some(Shape::Unusable) => return Ok(None),
            Some(Shape::SeenOnce) => interpreted::template(self, &shape)?
                .map_or(Shape::Unusable, |routine| Shape::Lowered(Code::Interpreted(Rc::new(routine)))),
            None => self.dynamic_code.find_compiled(&shape, &mut self.world).map_or(Shape::SeenOnce, Shape::Lowered),
        };
        let Shape::Lowered(code) = self.dynamic_code.shapes.get_mut().insert(&shape, next) else { return Ok(None) };
        Ok(Some(code))
    }
}

impl Code {
    fn is_compiled(&self) -> bool {
        match self {
            Self::Compiled(_) => true,
            Self::Interpreted(_) => false,
            Self::Filled(filled) => filled.0.is_compiled(),
        }
    }

    #[inline(always)]
    fn run(&self, vm: &mut Vm) -> Flow {
        match self {
            Self::Compiled(body) => body(vm),
            Self::Interpreted(routine) => routine.run(vm),
            Self::Filled(filled) => filled.0.run_with(vm, &filled.1),
        }
    }

    #[inline(never)]
    fn run_with(&self, vm: &mut Vm, holes: &[Val]) -> Flow {
        vm.temps.extend_from_slice(holes);
        self.run(vm)
    }
}
