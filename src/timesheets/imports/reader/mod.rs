//! Reads a time tracker's export into rows. These hours get billed, so what could be read in two ways is
//! refused or asked about.
//!
//! `files::table` turns bytes into rows of cells. `locate` finds their `header`, which fits one of the
//! `formats` or gets a `guess`. `survey` settles what holds for the whole file, and `entry` reads each row
//! with the parsers in `values`. Each pass streams, so memory does not grow with the file.

mod column;
mod entry;
mod error;
mod formats;
mod guess;
mod header;
mod hours;
mod locate;
mod model;
mod plan;
mod survey;
#[cfg(test)]
mod tests;
mod values;

use std::io::{Read, Seek};
use std::ops::ControlFlow;

pub use column::{Column, Mapping};
pub use error::ReadError;
pub use model::{DateOrder, Description, Item, Layout, Problem, ReadOptions, Row};

use crate::files::table::{Caveat, Record, open, text::trim};
use header::RowKind;
use locate::Found;
use values::text::cut;

const SAMPLE_ROWS: usize = 3;
const SAMPLE_CHARACTERS: usize = 80;

/// Looks only at the top of the file, and fails only where no mapping could help.
pub fn describe<R: Read + Seek>(source: R) -> Result<Description, ReadError> {
    let mut table = open(source, locate::ROWS_TO_SEE as u64)?;
    let Found { header, rows, .. } = locate::find(table.as_mut())?;
    let sample = |row: &Record| {
        let cells = row.cells.iter().map(|cell| cut(cell, SAMPLE_CHARACTERS));
        cells.chain(std::iter::repeat(String::new())).take(header.names.len()).collect()
    };
    let format = header.format.filter(|_| header.require_distinct_names().is_ok());
    Ok(Description {
        format: format.map(|format| format.name.to_owned()),
        samples: rows.iter().take(SAMPLE_ROWS).map(sample).collect(),
        header: header.names,
        mapping: header.mapping,
    })
}

/// Hands each row, warning and bad row to `sink`, in the file's order, until it breaks.
///
/// Every error but a failure of `source` itself comes before the first item. A row's warnings follow it.
pub fn read<R: Read + Seek>(
    source: R,
    options: &ReadOptions,
    mut sink: impl FnMut(Item) -> ControlFlow<()>,
) -> Result<Layout, ReadError> {
    let mut table = open(source, u64::MAX)?;
    let Found { mut header, mut warnings, .. } = locate::find(table.as_mut())?;
    let person = options.person.as_deref().map(trim).filter(|name| !name.is_empty());
    plan::apply(&mut header, options, person.is_some())?;
    if header.guards_text() {
        table.keep_line_ends();
    }
    let conventions = survey::survey(table.as_mut(), &header, options)?;
    warnings
        .extend(table.caveats().into_iter().map(|Caveat { line, message }| Problem::on_line(line, message)));
    warnings.extend(plan::assumptions(&header, options, conventions));

    let mut flow = warnings.into_iter().map(Item::Warning).try_for_each(&mut sink);
    let mut record = Record::default();
    table.rewind()?;
    while flow.is_continue() && table.next_below(header.line, &mut record)? {
        flow = match header.classify(&record) {
            RowKind::Filler => continue,
            RowKind::Total => sink(Item::Warning(Problem::on_line(
                record.line,
                "This row of totals or units was left out.",
            ))),
            RowKind::Entry => match entry::read(&header, &record, conventions, person) {
                Ok((row, warnings)) => std::iter::once(Item::Row(row))
                    .chain(warnings.into_iter().map(Item::Warning))
                    .try_for_each(&mut sink),
                Err(problems) => sink(Item::Bad {
                    problems,
                    cells: record.cells.iter().map(|cell| cut(cell, usize::MAX)).collect(),
                }),
            },
        };
    }
    Ok(Layout { format: header.format.map_or("Table", |format| format.name), header: header.names })
}
