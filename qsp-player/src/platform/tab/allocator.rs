//! Small blocks that are freed wait on a list of their size. The standard allocator takes three more calls each way, and
//! is among the first code that a browser stops to optimise.
//!
//! # Why it is sound
//!
//! Every small block comes from the system with the layout of its class, which holds any layout of that class. A waiting
//! block belongs to its list alone, and its first word points to the next.

#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::ptr;

const STEP: usize = 16;
const CLASSES: usize = 32;
const ALIGNMENT: usize = 8;
/// The blocks that each list may hold.
const KEPT: usize = 2048;

struct FreeList {
    first: Cell<*mut u8>,
    length: Cell<usize>,
}

struct Allocator([FreeList; CLASSES]);

// SAFETY: without atomics, a module has one thread.
#[cfg(not(target_feature = "atomics"))]
unsafe impl Sync for Allocator {}

#[global_allocator]
static ALLOCATOR: Allocator =
    Allocator([const { FreeList { first: Cell::new(ptr::null_mut()), length: Cell::new(0) } }; _]);

impl Allocator {
    /// The list for a layout, if it has one, and the layout that the system is given.
    #[inline(always)]
    fn class_of(&self, layout: Layout) -> (Option<&FreeList>, Layout) {
        let class = layout.size().wrapping_sub(1) / STEP;
        if class >= CLASSES || layout.align() > ALIGNMENT {
            return (None, layout);
        }
        // SAFETY: the alignment is a power of two, and the size is small.
        (Some(&self.0[class]), unsafe { Layout::from_size_align_unchecked((class + 1) * STEP, ALIGNMENT) })
    }
}

// SAFETY: see above.
unsafe impl GlobalAlloc for Allocator {
    #[inline(always)]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        match self.class_of(layout) {
            (Some(FreeList { first, length }), _) if length.get() > 0 => {
                let block = first.get();
                first.set(unsafe { block.cast::<*mut u8>().read() });
                length.set(length.get() - 1);
                block
            }
            (_, layout) => unsafe { System.alloc(layout) },
        }
    }

    #[inline(always)]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        match self.class_of(layout) {
            (Some(FreeList { first, length }), _) if length.get() < KEPT => {
                unsafe { block.cast::<*mut u8>().write(first.get()) };
                first.set(block);
                length.set(length.get() + 1);
            }
            (_, layout) => unsafe { System.dealloc(block, layout) },
        }
    }

    /// The system can often grow a large block where it is.
    #[inline(always)]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        unsafe {
            let wanted = Layout::from_size_align_unchecked(size, layout.align());
            if let ((None, _), (None, _)) = (self.class_of(layout), self.class_of(wanted)) {
                return System.realloc(block, layout, size);
            }
            let moved = self.alloc(wanted);
            if !moved.is_null() {
                moved.copy_from_nonoverlapping(block, layout.size().min(size));
                self.dealloc(block, layout);
            }
            moved
        }
    }
}
