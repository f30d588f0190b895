//! Runs of assignments of constants, which generated code keeps as data.

use qsp_front::Var;

use crate::value::{Cell, LiteralKey, Text};
use crate::vm::{At, Flow, Vm};

/// The line, the variable, its cell and the value.
pub struct Row(pub u32, pub Var, pub RowIndex, pub Constant);

#[derive(Clone, Copy)]
pub enum RowIndex {
    At(i32),
    /// At the number in this variable.
    AtNumIn(Var),
    Under(&'static LiteralKey),
    /// After the last cell.
    Next,
}

#[derive(Clone, Copy)]
pub enum Constant {
    Num(i32),
    Text(&'static &'static str),
}

impl Vm {
    /// An error has the line of its row.
    #[inline(never)]
    pub fn assign_rows(&mut self, rows: &[Row]) -> Flow {
        rows.iter().try_for_each(|&Row(line, var, row_index, constant)| self.assign(var, row_index, constant).at(line))
    }

    #[inline(always)]
    fn assign(&mut self, var: Var, row_index: RowIndex, constant: Constant) -> Flow {
        let position = match row_index {
            RowIndex::At(position) => position,
            RowIndex::AtNumIn(index) => self.hot_num(index),
            RowIndex::Under(key) => self.claim_literal(var, key),
            RowIndex::Next if let Some(cells) = self.cells_with_room(var) => {
                match constant {
                    Constant::Num(number) => cells.push(Cell::Num(number)),
                    Constant::Text(text) => cells.push(Text::literal(text).into()),
                }
                return Ok(());
            }
            RowIndex::Next => self.size(var),
        };
        match constant {
            Constant::Num(number) => self.write_num_at(var, number, position),
            Constant::Text(text) => self.hot_set_text_at(var, Text::literal(text), position),
        }
    }
}
