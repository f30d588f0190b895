//! Functions on regular expressions.

use std::ops::Range;
use std::rc::Rc;

use qsp_front::ErrorKind;
use qsp_front::ir::Type;
use qsp_front::language::dialect::rules::Cells;

use crate::regex::{Found, Pattern, Scratch};
use crate::value::{Cell, Text, bytes};
use crate::vm::{ArrayRef, Cache, Flow, Vm};

#[derive(Default)]
pub(crate) struct Patterns {
    cache: Cache<Rc<Pattern>>,
    scratch: Scratch,
}

#[inline(never)]
fn compile(cache: &mut Cache<Rc<Pattern>>, text: &Text) -> Flow<Rc<Pattern>> {
    Ok(cache.insert(text, Rc::new(Pattern::new(text)?)))
}

impl Vm {
    #[inline(always)]
    fn pattern(&self, text: &Text) -> Flow<Rc<Pattern>> {
        let cache = &mut self.patterns.borrow_mut().cache;
        match cache.get(text) {
            Some(pattern) => Ok(pattern),
            None => compile(cache, text),
        }
    }

    /// Takes the first match at the start and tests its length, so `a|ab` does not match all of `ab`.
    #[inline(always)]
    fn matches_whole(&self, pattern: &Pattern, text: &str) -> Flow<bool> {
        self.check_interrupt()?;
        let end = pattern.match_at_start(text, &mut self.patterns.borrow_mut().scratch, self.limits.regex_steps)?;
        Ok(end == Some(text.len()))
    }

    #[inline(always)]
    fn search(&self, pattern: &Pattern, text: &str, from: usize, group: i32) -> Flow<Option<Range<usize>>> {
        self.check_interrupt()?;
        let scratch = &mut self.patterns.borrow_mut().scratch;
        match pattern.search(text, from, group.max(0) as usize, scratch, self.limits.regex_steps) {
            Ok(Some(Found { group: Some(Range { start, end }), .. })) => Ok(Some(start..end)),
            Ok(_) => Ok(None),
            Err(fault) => Err(fault.into()),
        }
    }

    pub fn strcomp(&self, text: &str, pattern: &Text) -> Flow<bool> {
        self.matches_whole(&*self.pattern(pattern)?, text)
    }

    pub fn strfind(&self, text: &str, pattern: &Text, group: i32) -> Flow<Text> {
        let found = self.search(&*self.pattern(pattern)?, text, 0, group)?;
        match found.and_then(|found| text.get(found)) {
            Some(found) => self.new_text(found),
            None => self.check_memory().map(|()| Text::EMPTY),
        }
    }

    pub fn strpos(&self, text: &str, pattern: &Text, group: i32) -> Flow<i32> {
        let found = self.search(&*self.pattern(pattern)?, text, 0, group)?;
        let found = found.filter(|_| !text.is_empty() || self.rules().strpos_in_empty);
        Ok(found.map_or(0, |found| bytes::count_chars(&text.as_bytes()[..found.start]) as i32 + 1))
    }

    /// Each search starts where the last one's group ended, and an empty group ends the scan.
    pub fn scanstr(&mut self, array: ArrayRef, text: &str, pattern: &Text, group: i32) -> Flow {
        let (var, pattern) = (array.var()?, self.pattern(pattern)?);
        self.variables[var].clear();
        let (mut from, mut count) = (0, 0);
        while let Some(found) = self.search(&pattern, text, from, group)?.filter(|found| !found.is_empty()) {
            // A group that looks behind could be found at the same place for ever.
            if found.end <= from {
                return Err(ErrorKind::ArrayTooLong.into());
            }
            from = found.end;
            let item = self.new_text(&text[found])?;
            self.set_text_at(var, item, count)?;
            count += 1;
        }
        Ok(())
    }

    pub fn arrcomp(&self, array: ArrayRef, pattern: &Text) -> Flow<i32> {
        self.arrcomp_from(array, pattern, 0)
    }

    pub fn arrcomp_from(&self, array: ArrayRef, pattern: &Text, start: i32) -> Flow<i32> {
        let (var, pattern) = (array.var()?, self.pattern(pattern)?);
        for position in self.searched_positions(var, start) {
            let cell = self.variables[var].get(position);
            let is_text = match cell {
                Cell::Text(..) | Cell::Both(..) => true,
                Cell::Gap(_) => array.ty == Type::Text || self.rules().gaps_are_always_text,
                _ => self.rules().cell == Cells::TwoHalves,
            };
            if is_text && self.matches_whole(&pattern, cell.text())? {
                return Ok(position);
            }
        }
        Ok(-1)
    }

    pub fn arrcomp_start_first(&self, start: i32, array: ArrayRef, pattern: &Text) -> Flow<i32> {
        self.arrcomp_from(array, pattern, start)
    }
}
