//! Reads a plain table whose header the caller can recognize.

use std::io::{Read, Seek};

use super::{Record, TableError, open};
use crate::files::could_be_a_formula;

/// Hands `sink` the first row near the top that `is_header`, with whichever delimiter or on whichever sheet,
/// and then up to `most` filled rows below it. With no such row, it hands none.
///
/// A row is its line and its cells, without the apostrophe that our CSV puts before a formula. A cell is
/// `None` if it holds a spreadsheet's error, or bytes that the file's encoding does not have.
pub fn read_cells<R: Read + Seek>(
    source: R,
    most: usize,
    is_header: impl Fn(&[String]) -> bool,
    mut sink: impl FnMut(u64, Vec<Option<String>>),
) -> Result<(), TableError> {
    const TOP: usize = 20;
    let mut table = open(source, (TOP + most) as u64)?;
    let mut record = Record::default();
    let mut view = 0;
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
    let is_guarded = table.sheet().is_none();
    let mut rows = 0;
    loop {
        let cell = |(index, text): (usize, &String)| {
            let is_broken = record.errors.contains(&index) || (record.lossy && text.contains('\u{FFFD}'));
            let bare = text.strip_prefix('\'').filter(|bare| is_guarded && could_be_a_formula(bare));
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
