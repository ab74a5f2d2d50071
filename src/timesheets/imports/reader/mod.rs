//! Reads a time tracker's export into rows. These hours get billed, so what could be read in two ways is
//! refused or asked about.
//!
//! `files::table` turns bytes into rows of cells. `locate` finds their `header`, which fits one of the
//! `formats` or gets a `guess`. `sheets` chooses which sheets to read, `survey` settles what holds for each,
//! and `entry` reads each row with the parsers in `values`. Each pass streams, and keeps no row.

mod column;
mod date_above;
mod entry;
mod error;
mod formats;
mod guess;
mod header;
mod hours;
mod jira_issues;
mod locate;
mod model;
mod plan;
mod sheets;
mod spans;
mod subtotals;
mod survey;
#[cfg(test)]
mod tests;
mod translations;
mod units;
mod unused;
mod values;
mod vocabulary;

use std::io::{Read, Seek};
use std::ops::ControlFlow;

pub use column::{Column, Mapping};
pub use error::ReadError;
pub use model::{DateOrder, Description, Item, Layout, Problem, ReadOptions, Row};

use crate::files::table::{Record, open, text::trim};
use locate::{Found, Located};
use values::text::cut;

const SAMPLE_ROWS: usize = 3;
const SAMPLE_CHARACTERS: usize = 80;

/// Looks only at the top of the file, and fails only where no mapping could help.
pub fn describe<R: Read + Seek>(source: R) -> Result<Description, ReadError> {
    let mut table = jira_issues::unfold(open(source, locate::ROWS_TO_SEE as u64)?);
    let Located { main: Found { header, .. }, rows, .. } = locate::find(table.as_mut())?;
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

/// Hands each row, warning and bad row to `sink`, sheet by sheet and in the rows' order, until it breaks.
///
/// Every error but a failure of `source` itself comes before the first item. A row's warnings follow it.
pub fn read<R: Read + Seek>(
    source: R,
    options: &ReadOptions,
    mut sink: impl FnMut(Item) -> ControlFlow<()>,
) -> Result<Layout, ReadError> {
    let mut table = jira_issues::unfold(open(source, u64::MAX)?);
    let located = locate::find(table.as_mut())?;
    let person = options.person.as_deref().map(trim).filter(|name| !name.is_empty());
    let chosen = sheets::choose(table.as_mut(), located, options, person.is_some())?;
    chosen.read(table.as_mut(), person, &mut sink)?;
    let header = chosen.header;
    Ok(Layout { format: header.format.map_or("Table", |format| format.name), header: header.names })
}
