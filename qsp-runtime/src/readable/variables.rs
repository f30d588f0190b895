//! Variables that know their type, so that one method serves all three.

use qsp_front::Var;
use qsp_front::ir::Type;

use super::{Index, Int};
use crate::value::{Text, Tuple, Val};
use crate::vm::{ArrayRef, Constant, Flow, Operand, Row, RowIndex, Vm};

pub trait Variable: Copy {
    type Value<'a>;

    fn untyped(self) -> Var;
    fn first(self, vm: &Vm) -> Self::Value<'_>;
    fn cell(self, vm: &Vm, position: i32) -> Self::Value<'_>;
}

macro_rules! variables {
    ($($name:ident $ty:ident $value:ty: |$vm:ident, $var:ident, $position:ident| $first:expr, $cell:expr;)*) => {$(
        #[derive(Clone, Copy)]
        pub struct $name(pub Var);

        impl $name {
            #[inline(always)]
            pub const fn slot(self) -> Var {
                self.0
            }

            #[inline(always)]
            pub const fn array(self) -> ArrayRef {
                ArrayRef::new(self.0, Type::$ty)
            }
        }

        impl Variable for $name {
            type Value<'a> = $value;

            #[inline(always)]
            fn untyped(self) -> Var {
                self.0
            }

            #[inline(always)]
            fn first(self, $vm: &Vm) -> Self::Value<'_> {
                let $var = self.0;
                $first
            }

            #[inline(always)]
            fn cell(self, $vm: &Vm, $position: i32) -> Self::Value<'_> {
                let $var = self.0;
                $cell
            }
        }
    )*};
}

variables! {
    NumVar Num Int: |vm, var, position| Int(vm.hot_num(var)), Int(vm.hot_num_at(var, position));
    TextVar Text &'a Text: |vm, var, position| vm.hot_text(var), vm.hot_text_at(var, position);
    TupleVar Tuple &'a Tuple: |vm, var, position| vm.hot_tuple_at(var, 0), vm.hot_tuple_at(var, position);
}

/// A variable that can be given a `T`.
pub trait Takes<T>: Variable {
    fn set_first(self, vm: &mut Vm, value: T);
    fn set_cell(self, vm: &mut Vm, position: i32, value: T) -> Flow;
}

macro_rules! takes {
    ($($name:ident $value:ty: $first:ident, $cell:ident;)*) => {$(
        impl<T: Into<$value>> Takes<T> for $name {
            #[inline(always)]
            fn set_first(self, vm: &mut Vm, value: T) {
                vm.$first(self.0, value.into());
            }

            #[inline(always)]
            fn set_cell(self, vm: &mut Vm, position: i32, value: T) -> Flow {
                vm.$cell(self.0, value.into(), position)
            }
        }
    )*};
}

takes! {
    NumVar i32: hot_set_num, hot_set_num_at;
    TextVar Text: set_text, set_text_at;
    TupleVar Tuple: set_tuple, set_tuple_at;
}

impl NumVar {
    pub const fn row(self, row_index: RowIndex, number: i32, line: u32) -> Row {
        Row(line, self.0, row_index, Constant::Num(number))
    }
}

impl TextVar {
    pub const fn row(self, row_index: RowIndex, text: &'static &'static str, line: u32) -> Row {
        Row(line, self.0, row_index, Constant::Text(text))
    }
}

impl Vm {
    #[inline]
    pub fn get<V: Variable>(&self, variable: V) -> V::Value<'_> {
        variable.first(self)
    }

    #[inline]
    pub fn get_at<V: Variable>(&self, array: V, index: impl Index) -> V::Value<'_> {
        array.cell(self, index.find(self, array.untyped()))
    }

    #[inline]
    pub fn find_at(&self, array: impl Variable, index: impl Index) -> i32 {
        index.find(self, array.untyped())
    }

    #[inline]
    pub fn claim_at(&mut self, array: impl Variable, index: impl Index) -> i32 {
        index.claim(self, array.untyped())
    }

    /// `arrsize`
    #[inline]
    pub fn count(&self, array: impl Variable) -> Int {
        Int(self.hot_size(array.untyped()))
    }

    #[inline]
    pub fn local(&mut self, variable: impl Variable) {
        self.declare(variable.untyped());
    }

    #[inline]
    pub fn set<T>(&mut self, variable: impl Takes<T>, value: T) {
        variable.set_first(self, value);
    }

    #[inline]
    pub fn set_at<T>(&mut self, array: impl Takes<T>, index: impl Index, value: T) -> Flow {
        let position = index.claim(self, array.untyped());
        array.set_cell(self, position, value)
    }

    /// `name[] = …`
    #[inline]
    pub fn push<T>(&mut self, array: impl Takes<T>, value: T) -> Flow {
        self.set_at(array, self.count(array), value)
    }

    #[inline]
    pub fn increase(&mut self, variable: NumVar, by: impl Into<i32>) {
        self.hot_add_num(variable.0, by.into());
    }

    #[inline]
    pub fn decrease(&mut self, variable: NumVar, by: impl Into<i32>) {
        self.increase(variable, by.into().wrapping_neg());
    }

    #[inline]
    pub fn increase_at(&mut self, array: NumVar, index: impl Index, by: impl Into<i32>) -> Flow {
        let position = index.claim(self, array.0);
        self.hot_add_num_at(array.0, by.into(), position)
    }

    #[inline]
    pub fn decrease_at(&mut self, array: NumVar, index: impl Index, by: impl Into<i32>) -> Flow {
        self.increase_at(array, index, by.into().wrapping_neg())
    }

    /// `$name += …`
    #[inline]
    pub fn add_text(&mut self, variable: TextVar, pieces: &[Operand<'_>]) -> Flow {
        self.append_at(variable.0, pieces, 0)
    }

    #[inline]
    pub fn add_text_at(&mut self, array: TextVar, index: impl Index, pieces: &[Operand<'_>]) -> Flow {
        let position = index.claim(self, array.0);
        self.append_at(array.0, pieces, position)
    }

    /// The same with a value of any type.
    #[inline]
    pub fn add_value(&mut self, variable: TextVar, value: Val) -> Flow {
        self.add_any_at(variable.0, value, 0)
    }

    #[inline]
    pub fn add_value_at(&mut self, array: TextVar, index: impl Index, value: Val) -> Flow {
        let position = index.claim(self, array.0);
        self.add_any_at(array.0, value, position)
    }
}
