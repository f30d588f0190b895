//! The machine's state as the pieces of a checkpoint. `reader` walks them in the same order.

use qsp_front::ir::ActionForm;
use qsp_front::{ErrorKind, Loc};

use super::{Checkpoint, Part, Pieces, finder, form, shared, tag};
use crate::value::{Array, Cell, EncodedKey, Text, Val};
use crate::vm::state::actions::{Action, ActionBody};
use crate::vm::{Flow, Vm};

#[derive(Default)]
pub(super) struct Writer(pub Vec<u8>);

impl Writer {
    #[inline]
    pub fn number(&mut self, number: i32) {
        self.0.extend_from_slice(&number.to_le_bytes());
    }

    #[inline]
    fn count(&mut self, count: usize) {
        self.number(count as i32);
    }

    pub fn index(&mut self, index: Option<usize>) {
        self.number(index.map_or(-1, |index| index as i32));
    }

    #[inline]
    pub fn bytes(&mut self, bytes: &[u8]) {
        self.count(bytes.len());
        self.0.extend_from_slice(bytes);
    }

    #[inline]
    fn text(&mut self, text: &str) {
        self.bytes(text.as_bytes());
    }

    pub fn list<T>(&mut self, items: impl IntoIterator<Item = T>, mut write: impl FnMut(&mut Self, T)) {
        let (start, mut count) = (self.0.len(), 0_u32);
        self.count(0);
        for item in items {
            write(self, item);
            count += 1;
        }
        self.0[start..start + size_of::<u32>()].copy_from_slice(&count.to_le_bytes());
    }

    #[inline]
    fn tagged(&mut self, tag: u8, number: i32) {
        let [a, b, c, d] = number.to_le_bytes();
        self.0.extend_from_slice(&[tag, a, b, c, d]);
    }

    #[inline]
    fn cell(&mut self, cell: &Cell) {
        match cell {
            Cell::Num(number) => self.tagged(tag::NUMBER, *number),
            Cell::Text(_, text) => {
                self.0.push(tag::TEXT);
                self.text(text);
            }
            Cell::Both(number, text) => {
                self.tagged(tag::BOTH, *number);
                self.text(text);
            }
            Cell::Tuple(_, items) => self.tuple(items),
            Cell::Gap(_) | Cell::Absent(_) => self.0.push(tag::GAP),
        }
    }

    #[inline(never)]
    fn tuple(&mut self, items: &[Val]) {
        self.0.push(tag::TUPLE);
        self.list(items, |out, item| out.cell(&item.clone().into()));
    }

    /// Cells can share one string, which is written for each. So the room is checked before every one.
    fn variable(&mut self, name: &str, array: &Array, room: usize) -> Flow {
        self.text(name);
        self.count(array.len());
        array.cells().try_for_each(|cell| {
            let bytes = cell.text().len() as u64 + cell.tuple().shape().bytes;
            (self.0.len() as u64 + bytes <= room as u64).then(|| self.cell(cell)).ok_or(ErrorKind::FileTooLarge)
        })?;
        self.list(array.all_keys(), |out, (key, position)| {
            out.count(position);
            out.count(EncodedKey::length(key));
            EncodedKey::write(key, &mut out.0);
        });
        Ok(())
    }
}

impl Vm {
    pub(crate) fn checkpoint(&self, earlier: Option<&Checkpoint>) -> Flow<Checkpoint> {
        let mut out = Writer::default();
        let parts = Part::ALL.map(|part| {
            out.0.clear();
            self.write_part(part, &mut out);
            Pieces::new(&out.0, earlier.map(|earlier| &earlier.parts[part as usize]))
        });
        let mut room = self.limits.file_size;
        let mut take_room = |length| {
            room = room.checked_sub(length).ok_or(ErrorKind::FileTooLarge)?;
            Flow::Ok(room)
        };
        let mut room = parts.iter().try_fold(0, |_, part| take_room(part.length()))?;
        let (mut variables, mut find) =
            (Vec::with_capacity(earlier.map_or(0, |it| it.variables.len())), finder(earlier));
        for (var, array) in self.variables.iter().filter(|(_, array)| !array.is_blank()) {
            out.0.clear();
            out.variable(self.names.variables.name(var.0), array, room)?;
            let piece = shared(&out.0, find(var));
            room = take_room(piece.len())?;
            variables.push((var, piece));
        }
        Ok(Checkpoint { clock: self.clock.played.as_millis() as i32, parts, variables })
    }

    fn write_part(&self, part: Part, out: &mut Writer) {
        let Self { world, screen, actions, objects, .. } = self;
        match part {
            Part::Place => {
                out.number(world.checksums.crc32);
                out.list(&world.libraries, |out, path| out.text(path));
                out.list(world.current, |out, index| out.text(&world.locations[index].name));
            }
            Part::Room => {
                out.text(&screen.main);
                out.list(&actions.list, |out, action| self.write_action(action, out));
                out.index(actions.selected);
            }
            Part::Stats => out.text(&screen.stats),
            Part::Interface => {
                out.count(screen.timer as usize);
                [&screen.input_line, &screen.image].into_iter().for_each(|text| out.text(text));
                out.0.extend(screen.hidden.map(|pane| u8::from(pane.is_some())));
                out.list(&self.playlist.0, |out, (path, volume)| {
                    out.text(path);
                    out.0.push(*volume);
                });
                out.list(&objects.list, |out, it| [&it.name, &it.image].into_iter().for_each(|text| out.text(text)));
                out.index(objects.selected);
                let changed = objects.groups().into_iter().filter(|(_, it)| it.title.is_some() || it.image.is_some());
                out.list(changed, |out, (name, group)| {
                    out.text(&name);
                    let optional = |text: &Option<Text>| out.list(text, |out, text| out.text(text));
                    [&group.title, &group.image].into_iter().for_each(optional);
                });
            }
            Part::Generator => {
                self.randomness.own().iter().flat_map(|it| it.words()).for_each(|word| out.number(word.cast_signed()));
            }
        }
    }

    fn write_action(&self, Action { name, image, location, body }: &Action, out: &mut Writer) {
        let location = if *location == Loc::NONE { "" } else { self.names.locations.name(location.0) };
        [name, image, location].into_iter().for_each(|text| out.text(text));
        if let Some(code) = body.code() {
            match code.form {
                ActionForm::Inline => out.0.push(form::INLINE),
                ActionForm::Block => out.0.push(form::BLOCK),
                ActionForm::Base(index) => out.0.extend([form::BASE, index]),
            }
            out.text(code.text);
            out.count(code.lines_before as usize);
        } else if let ActionBody::Restored(action) = body {
            out.0.push(form::LINES);
            out.list(&action.lines, |out, (text, number)| {
                out.text(text);
                out.count(*number as usize);
            });
            out.index(action.base_action);
        }
    }
}
