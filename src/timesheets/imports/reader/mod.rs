//! Reads a time tracker's export into rows. These hours get billed, so what could be read in two ways is
//! refused or asked about.
//!
//! `delimited` or `workbook` turns bytes into a `table` of cells. `locate` finds its `header`, which fits one
//! of the `formats` or gets a `guess`. `survey` settles what holds for the whole file, and `entry` reads each
//! row with the parsers in `values`.
//! Each pass streams, so memory does not grow with the file.

mod column;
mod delimited;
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
mod table;
#[cfg(test)]
mod tests;
mod values;
mod workbook;

use std::io::{Read, Seek, SeekFrom};
use std::ops::ControlFlow;

pub use column::{Column, Mapping};
pub use error::ReadError;
pub use model::{DateOrder, Description, Item, Layout, Problem, ReadOptions, Row};

use crate::files::kind::{self, Kind};
use delimited::DelimitedText;
use header::RowKind;
use locate::Found;
use table::{Record, Table};
use values::text::{cut, trim};
use workbook::Workbook;

pub const MAX_BYTES: u64 = 100 * 1024 * 1024;
pub const MAX_ROWS: u64 = 500_000;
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

fn open<'a>(mut source: impl Read + Seek + 'a, rows_wanted: u64) -> Result<Box<dyn Table + 'a>, ReadError> {
    if source.seek(SeekFrom::End(0))? > MAX_BYTES {
        return Err(ReadError::TooLarge);
    }
    Ok(match kind::identify(&mut source)? {
        Kind::Text => Box::new(DelimitedText::open(source)?),
        Kind::Zip => Box::new(Workbook::open(source, rows_wanted)?),
        Kind::Pdf => return Err(ReadError::Unsupported { what: "a PDF" }),
        Kind::Other(what) => return Err(ReadError::Unsupported { what }),
        Kind::OldOffice => {
            return Err(ReadError::NeedsSaving {
                what: "an old Excel workbook (.xls), or an Office file that is encrypted with a password",
                advice: "Open it and save it as xlsx or CSV, without a password.",
            });
        }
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
    warnings.extend(table.caveats());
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

/// For a table of anything else: hands `sink` the first row near the top that `is_header`, with whichever
/// delimiter or on whichever sheet, and then up to `most` filled rows below it. With no such row, it hands none.
///
/// A row is its line and its cells, without the apostrophe that our CSV puts before a formula. A cell is
/// `None` if it holds a spreadsheet's error, or bytes that the file's encoding does not have.
pub fn read_cells<R: Read + Seek>(
    source: R,
    most: usize,
    is_header: impl Fn(&[String]) -> bool,
    mut sink: impl FnMut(u64, Vec<Option<String>>),
) -> Result<(), ReadError> {
    const TOP: usize = 20;
    let (mut table, mut record, mut view) = (open(source, (TOP + most) as u64)?, Record::default(), 0);
    table.keep_line_ends();
    'views: loop {
        if !table.select_view(view)? {
            return Ok(());
        }
        // With the wrong delimiter, quotation marks may not pair up.
        for _ in 0..TOP {
            match table.next_record(&mut record) {
                Ok(true) if is_header(&record.cells) => break 'views,
                Ok(true) => {}
                Ok(false) | Err(_) => break,
            }
        }
        view += 1;
    }
    let (is_guarded, mut rows) = (table.sheet().is_none(), 0);
    loop {
        let cell = |(index, text): (usize, &String)| {
            let is_broken = record.errors.contains(&index) || (record.lossy && text.contains('\u{FFFD}'));
            let bare =
                text.strip_prefix('\'').filter(|bare| is_guarded && values::text::could_be_a_formula(bare));
            (!is_broken).then(|| bare.unwrap_or(text).to_owned())
        };
        if record.filled().next().is_some() {
            sink(record.line, record.cells.iter().enumerate().map(cell).collect());
            rows += 1;
        }
        if rows > most || !table.next_record(&mut record)? {
            return Ok(());
        }
    }
}
