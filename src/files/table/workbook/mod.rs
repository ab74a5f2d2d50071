//! An xlsx or ods workbook as a table, with one view for each sheet.
//!
//! The XML is streamed once into a temporary file that later passes read. `calamine` is not used because it
//! loads an ods whole and puts no bound on what is inflated.

mod cells;
mod ods;
mod spool;
mod xlsx;
mod xlsx_parts;

use std::fs::File;
use std::io::{BufReader, Read, Seek, SeekFrom};

use super::{Caveat, Record, Table, TableError};
use crate::files::archive::{Archive, ArchiveError};
use spool::{Sheet, Spool};

pub struct Workbook {
    file: BufReader<File>,
    sheets: Vec<Sheet>,
    current: usize,
    rows_left: u64,
    counts_from_1904: bool,
}

impl Workbook {
    pub fn open(source: impl Read + Seek, rows_wanted: u64) -> Result<Self, TableError> {
        let mut archive = Archive::open(source)?;
        let mut spool = Spool::new(rows_wanted, archive.packed_bytes())?;
        let mut counts_from_1904 = false;
        if archive.has("xl/workbook.xml") {
            counts_from_1904 = xlsx::copy(&mut archive, &mut spool)?;
        } else if archive.has("content.xml") {
            ods::copy(&mut archive, &mut spool)?;
        } else {
            return Err(what_else(&archive));
        }
        let (file, sheets) = spool.finish()?;
        if sheets.is_empty() {
            return Err(TableError::Empty);
        }
        Ok(Self { file: BufReader::new(file), sheets, current: 0, rows_left: 0, counts_from_1904 })
    }
}

/// Says what a zip with no readable workbook in it is.
fn what_else(archive: &Archive<impl Read + Seek>) -> TableError {
    let advice = "Save it as xlsx or CSV.";
    if archive.has("word/document.xml") {
        TableError::Unsupported { what: "a Word document" }
    } else if archive.has("ppt/presentation.xml") {
        TableError::Unsupported { what: "a PowerPoint presentation" }
    } else if archive.has("xl/workbook.bin") {
        TableError::NeedsSaving { what: "a binary Excel workbook (.xlsb)", advice }
    } else if archive.has("Index/Document.iwa") {
        TableError::NeedsSaving { what: "an Apple Numbers or Pages document", advice }
    } else if archive.has("encrypted-package") {
        ArchiveError::Encrypted.into()
    } else {
        TableError::NeedsSaving {
            what: "a zip archive",
            advice: "Unpack it and choose the CSV or xlsx export inside.",
        }
    }
}

impl Table for Workbook {
    fn select_view(&mut self, view: usize) -> Result<bool, TableError> {
        self.current = view;
        self.rewind()?;
        Ok(view < self.sheets.len())
    }

    fn rewind(&mut self) -> Result<(), TableError> {
        let (offset, rows) = self.sheets.get(self.current).map_or((0, 0), |sheet| (sheet.offset, sheet.rows));
        self.file.seek(SeekFrom::Start(offset))?;
        self.rows_left = rows;
        Ok(())
    }

    fn next_record(&mut self, record: &mut Record) -> Result<bool, TableError> {
        let Some(rows_left) = self.rows_left.checked_sub(1) else { return Ok(false) };
        self.rows_left = rows_left;
        spool::read_row(&mut self.file, record)?;
        Ok(true)
    }

    fn caveats(&self) -> Vec<Caveat> {
        let Some(sheet) = self.sheets.get(self.current) else { return Vec::new() };
        [
            (
                sheet.first_hidden_row,
                "This row is hidden or filtered out. Hidden rows were read like the others.",
            ),
            (
                sheet.first_merged_row,
                "Cells are merged across rows here. Only the first row has their value.",
            ),
        ]
        .into_iter()
        .filter_map(|(line, message)| Some(Caveat { line: line?, message: message.to_owned() }))
        .collect()
    }

    fn sheet(&self) -> Option<(&str, bool)> {
        self.sheets.get(self.current).map(|sheet| (sheet.name.as_str(), sheet.hidden))
    }

    fn counts_from_1904(&self) -> bool {
        self.counts_from_1904
    }
}
