//! Reads every sheet that holds entries. A text file counts as one sheet with no name.

mod choice;
mod repeats;
mod rows;

use std::ops::ControlFlow;

pub use choice::{choose, is_named_like_a_summary};

use super::header::Header;
use super::survey::Survey;
use super::values::text::cut;
use super::{Item, Problem, ReadError};
use crate::files::table::Table;
use repeats::Repeats;

pub struct Sheet {
    view: usize,
    /// Only where the file has several.
    name: Option<String>,
    header: Header,
    survey: Survey,
    warnings: Vec<Problem>,
}

pub struct Chosen {
    /// The header that is shown, and that the cells of every bad row are put under.
    pub header: Header,
    sheets: Vec<Sheet>,
    /// Which sheets are read, and why the others are not.
    notes: Vec<Problem>,
}

impl Chosen {
    pub fn read(
        &self,
        table: &mut dyn Table,
        person: Option<&str>,
        sink: &mut dyn FnMut(Item) -> ControlFlow<()>,
    ) -> Result<(), ReadError> {
        if self.notes.iter().cloned().map(Item::Warning).try_for_each(&mut *sink).is_break() {
            return Ok(());
        }
        let mut repeats = (self.sheets.len() > 1).then(Repeats::default);
        for (place, sheet) in self.sheets.iter().enumerate() {
            let mut emit = |item: Item| sink(self.placed(sheet, item));
            let flow = match &mut repeats {
                Some(repeats) => {
                    let may_sum_up = place > 0 && sheet.may_sum_up(&self.header);
                    repeats.read(table, sheet, may_sum_up, person, &mut emit)?
                }
                None => rows::read(table, sheet, person, &mut emit)?,
            };
            if flow.is_break() {
                break;
            }
        }
        Ok(())
    }

    /// The item, with its sheet named and its cells under the header that is shown.
    fn placed(&self, sheet: &Sheet, item: Item) -> Item {
        let named = |mut problem: Problem| {
            problem.message.extend(sheet.name.as_ref().map(|name| format!(" (Sheet “{name}”)")));
            problem
        };
        match item {
            Item::Row(_) => item,
            Item::Warning(warning) => Item::Warning(named(warning)),
            Item::Bad { problems, cells } => Item::Bad {
                problems: problems.into_iter().map(named).collect(),
                cells: rearranged(cells, &sheet.header, &self.header),
            },
        }
    }
}

impl Sheet {
    fn may_sum_up(&self, main: &Header) -> bool {
        self.name.as_deref().is_some_and(is_named_like_a_summary) || self.header.says_less_than(main)
    }
}

/// What has no column under the other header comes after its last.
fn rearranged(cells: Vec<String>, from: &Header, to: &Header) -> Vec<String> {
    let cells = cells.into_iter().map(|cell| cut(&cell, usize::MAX));
    if from.keys == to.keys {
        return cells.collect();
    }
    let mut placed = vec![String::new(); to.keys.len()];
    for (index, cell) in cells.enumerate().filter(|(_, cell)| !cell.is_empty()) {
        let by_meaning = from.mapping.get(index).copied().flatten().and_then(|column| to.index(column));
        let by_name = || from.keys.get(index).and_then(|key| to.place_of(key));
        match by_meaning
            .or_else(by_name)
            .and_then(|place| placed.get_mut(place))
            .filter(|slot| slot.is_empty())
        {
            Some(slot) => *slot = cell,
            None => placed.push(cell),
        }
    }
    placed
}
