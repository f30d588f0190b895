use std::ops::Deref;
use std::rc::Rc;

use smallvec::SmallVec;

use super::{Val, heap};

/// An immutable list of values.
#[derive(Clone, Debug, Default)]
pub struct Tuple(Option<Rc<Items>>);

pub(crate) type Values = SmallVec<[Val; 3]>;

#[derive(Debug)]
struct Items {
    values: Values,
    shape: Shape,
}

/// How large a tuple is with nothing shared. A few steps can build one that no walk would finish.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Shape {
    pub depth: u32,
    pub values: u64,
    pub bytes: u64,
}

impl Tuple {
    pub const EMPTY: Self = Self(None);
    pub(crate) const EMPTY_REF: &'static Self = &Self::EMPTY;

    /// Games build tuples through the machine, which checks their shape.
    #[inline]
    pub(crate) fn unchecked(values: Values) -> Self {
        if values.is_empty() {
            return Self::EMPTY;
        }
        let shape = values.iter().fold(Shape::default(), |shape, value| {
            let inner = value.tuple().shape();
            Shape {
                depth: shape.depth.max(inner.depth + 1),
                values: shape.values + 1 + inner.values,
                bytes: shape.bytes + value.unshared_size(),
            }
        });
        let items = Items { values, shape };
        heap::note(items.own_size());
        Self(Some(Rc::new(items)))
    }

    #[inline]
    pub(crate) fn shape(&self) -> Shape {
        self.0.as_ref().map_or(Shape::default(), |items| items.shape)
    }
}

impl Items {
    fn own_size(&self) -> isize {
        (size_of::<Self>() + self.values.len() * size_of::<Val>()) as isize
    }
}

impl Drop for Items {
    fn drop(&mut self) {
        heap::note(-self.own_size());
    }
}

impl PartialEq for Tuple {
    fn eq(&self, other: &Self) -> bool {
        **self == **other
    }
}

impl Deref for Tuple {
    type Target = [Val];

    #[inline]
    fn deref(&self) -> &[Val] {
        self.0.as_ref().map_or(&[], |items| &items.values)
    }
}
