//! Reads a time tracker's export into rows. These hours get billed, so what could be read in two ways is
//! refused or asked about.
//!
//! `delimited` turns bytes into a `table` of cells. `header` matches that table to one of the `formats`,
//! `survey` settles what holds for the whole file, and `entry` reads each row with the parsers in `values`.
//! Each pass streams, so memory does not grow with the file.

mod delimited;
mod entry;
mod error;
mod file_kind;
mod formats;
mod header;
mod hours;
mod model;
mod survey;
mod table;
#[cfg(test)]
mod tests;
mod values;

use std::io::{Read, Seek, SeekFrom};
use std::ops::ControlFlow;

pub use error::ReadError;
pub use model::{DateOrder, Item, Layout, Problem, ReadOptions, Row};

use delimited::DelimitedText;
use header::{Header, RowKind};
use table::{Record, Table};

pub const MAX_BYTES: u64 = 100 * 1024 * 1024;
pub const MAX_ROWS: u64 = 500_000;

/// Hands each row, warning and bad row to `sink`, in the file's order, until it breaks.
///
/// Every error but a failure of `source` itself comes before the first item. A row's warnings follow it.
pub fn read<R: Read + Seek>(
    mut source: R,
    options: &ReadOptions,
    mut sink: impl FnMut(Item) -> ControlFlow<()>,
) -> Result<Layout, ReadError> {
    if source.seek(SeekFrom::End(0))? > MAX_BYTES {
        return Err(ReadError::TooLarge);
    }
    file_kind::require_text(&mut source)?;
    let mut table = DelimitedText::open(source)?;
    let header = Header::find(&mut table)?;
    let conventions = survey::survey(&mut table, &header, options)?;

    let mut flow = table.caveat().map_or(ControlFlow::Continue(()), |caveat| sink(Item::Warning(caveat)));
    let mut record = Record::default();
    table.rewind_past(header.line)?;
    while flow.is_continue() && table.next_record(&mut record)? {
        flow = match header.classify(&record) {
            RowKind::Filler => continue,
            RowKind::Total => sink(Item::Warning(Problem::on_line(
                record.line,
                "This row of totals or units was left out.",
            ))),
            RowKind::Entry => match entry::read(&header, &record, conventions) {
                Ok((row, warnings)) => std::iter::once(Item::Row(row))
                    .chain(warnings.into_iter().map(Item::Warning))
                    .try_for_each(&mut sink),
                Err(problems) => sink(Item::Bad { problems, cells: record.cells.clone() }),
            },
        };
    }
    Ok(Layout { format: header.format.name, header: header.names })
}
