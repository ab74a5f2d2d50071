//! The filled rows of every sheet, in a temporary file.
//!
//! A row is stored as its line (`u64`), its number of cells (`u32`), and then each cell as a length (`u32`)
//! and that many bytes of UTF-8. The top bit of a length marks a cell that holds a spreadsheet's error.

use std::fs::File;
use std::io::{self, BufWriter, Read, Write};

use super::super::text::{excerpt, trim};
use super::super::{MAX_ROWS, Record, TableError};
use crate::files::{archive::in_proportion_to, xml::CELL_TOO_LARGE};

pub const MAX_SHEETS: usize = 200;
pub const TOO_MANY_SHEETS: TableError = TableError::WorkbookTooLarge { limit: "200 sheets" };
const MAX_COLUMNS: usize = 16_384;
const MAX_ROW_BYTES: usize = 1 << 20;
/// Shared strings and repeated cells can make a small workbook hold far more than it unpacks to.
const MAX_BYTES: u64 = 400 << 20;
/// What a cell costs besides its text, in bytes. An empty one between two others costs it too.
const COST_OF_A_CELL: usize = 16;
const REPEATS_TOO_MUCH: TableError = TableError::WorkbookTooLarge {
    limit: "200 times its own size, once its repeated cells and rows are written out",
};
/// Leaves room for titles and totals. Entries are counted exactly later.
const MAX_SHEET_ROWS: u64 = MAX_ROWS + 50_000;
const ERROR_BIT: u32 = 1 << 31;

#[derive(Default)]
pub struct Sheet {
    pub name: String,
    pub hidden: bool,
    pub offset: u64,
    pub rows: u64,
    pub first_hidden_row: Option<u64>,
    pub first_merged_row: Option<u64>,
}

pub struct Spool {
    file: BufWriter<File>,
    written: u64,
    /// How many more bytes of cells may be looked at, whether or not they are kept.
    allowance: u64,
    rows_wanted: u64,
    done: Vec<Sheet>,
    pub sheet: Sheet,
    row: Vec<u8>,
    width: usize,
}

impl Spool {
    pub fn new(rows_wanted: u64, packed_bytes: u64) -> io::Result<Self> {
        let file = BufWriter::new(tempfile::tempfile()?);
        Ok(Self {
            file,
            written: 0,
            allowance: in_proportion_to(packed_bytes),
            rows_wanted,
            done: Vec::new(),
            sheet: Sheet::default(),
            row: Vec::new(),
            width: 0,
        })
    }

    pub fn start_sheet(&mut self, name: &str, hidden: bool) {
        self.sheet = Sheet { name: excerpt(name), hidden, offset: self.written, ..Sheet::default() };
    }

    pub fn end_sheet(&mut self) -> Result<(), TableError> {
        self.done.extend(Some(std::mem::take(&mut self.sheet)).filter(|sheet| sheet.rows > 0));
        if self.done.len() > MAX_SHEETS { Err(TOO_MANY_SHEETS) } else { Ok(()) }
    }

    pub fn wants_rows(&self) -> bool {
        self.sheet.rows < self.rows_wanted
    }

    /// Counts work that the size of the XML does not show, such as a text that many cells share.
    pub fn charge(&mut self, bytes: usize) -> Result<(), TableError> {
        self.allowance = self.allowance.checked_sub(bytes as u64).ok_or(REPEATS_TOO_MUCH)?;
        Ok(())
    }

    /// Cells come from left to right, with columns counted from 0.
    pub fn cell(&mut self, column: usize, text: &str, is_error: bool) -> Result<(), TableError> {
        self.charge(text.len())?;
        if trim(text).is_empty() {
            return Ok(());
        }
        if !(self.width..MAX_COLUMNS).contains(&column) {
            return Err(TableError::BrokenWorkbook);
        }
        if self.row.len() + text.len() > MAX_ROW_BYTES {
            return Err(CELL_TOO_LARGE.into());
        }
        self.charge((column + 1 - self.width) * COST_OF_A_CELL)?;
        self.row.resize(self.row.len() + (column - self.width) * size_of::<u32>(), 0);
        self.row.extend((text.len() as u32 | if is_error { ERROR_BIT } else { 0 }).to_le_bytes());
        self.row.extend(text.as_bytes());
        self.width = column + 1;
        Ok(())
    }

    pub fn end_row(&mut self, line: u64, repeats: u64, hidden: bool) -> Result<(), TableError> {
        let repeats = if self.width == 0 { 0 } else { repeats };
        if self.sheet.rows.saturating_add(repeats) > MAX_SHEET_ROWS {
            return Err(TableError::TooManyRows);
        }
        for repeat in 0..repeats.min(self.rows_wanted.saturating_sub(self.sheet.rows)) {
            if repeat > 0 {
                self.charge(self.row.len() + self.width * COST_OF_A_CELL)?;
            }
            self.written += (self.row.len() + size_of::<u64>() + size_of::<u32>()) as u64;
            if self.written > MAX_BYTES {
                return Err(TableError::WorkbookTooLarge { limit: "400 MB of text in its cells" });
            }
            self.file.write_all(&line.saturating_add(repeat).to_le_bytes())?;
            self.file.write_all(&(self.width as u32).to_le_bytes())?;
            self.file.write_all(&self.row)?;
            self.sheet.rows += 1;
            self.sheet.first_hidden_row = self.sheet.first_hidden_row.or(hidden.then_some(line));
        }
        self.row.clear();
        self.width = 0;
        Ok(())
    }

    pub fn finish(self) -> io::Result<(File, Vec<Sheet>)> {
        Ok((self.file.into_inner()?, self.done))
    }
}

pub fn read_row(file: &mut impl Read, record: &mut Record) -> io::Result<()> {
    record.line = u64::from_le_bytes(bytes(file)?);
    record.cells.clear();
    record.errors.clear();
    for _ in 0..u32::from_le_bytes(bytes(file)?) {
        let length = u32::from_le_bytes(bytes(file)?);
        if length & ERROR_BIT != 0 {
            record.errors.push(record.cells.len());
        }
        let mut text = vec![0; (length & !ERROR_BIT) as usize];
        file.read_exact(&mut text)?;
        record.cells.push(String::from_utf8(text).map_err(io::Error::other)?);
    }
    Ok(())
}

fn bytes<const N: usize>(file: &mut impl Read) -> io::Result<[u8; N]> {
    let mut bytes = [0; N];
    file.read_exact(&mut bytes).map(|()| bytes)
}
