//! A file as rows of cells: all that the layers above know about how it is stored.

use super::values::text::trim;
use super::{Problem, ReadError};

#[derive(Debug, Default)]
pub struct Record {
    /// The line on which the row starts, from 1.
    pub line: u64,
    pub cells: Vec<String>,
    /// Some bytes may not have been valid in the file's encoding. They stand as U+FFFD.
    pub lossy: bool,
}

impl Record {
    /// The trimmed cells that hold something.
    pub fn filled(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(|cell| trim(cell)).filter(|cell| !cell.is_empty())
    }
}

pub trait Table {
    /// Moves to the next way of seeing this file as a table, such as another delimiter, and to its top.
    /// False when there is none left. Call it once before reading.
    fn next_view(&mut self) -> Result<bool, ReadError>;

    /// Goes back to the top of the current view.
    fn rewind(&mut self) -> Result<(), ReadError>;

    /// Fills `record` with the next row, empty ones included. False at the end.
    fn next_record(&mut self, record: &mut Record) -> Result<bool, ReadError>;

    /// What had to be guessed to open the file.
    fn caveat(&self) -> Option<Problem>;

    /// Goes to the row after the one that starts on `line`.
    fn rewind_past(&mut self, line: u64) -> Result<(), ReadError> {
        self.rewind()?;
        let mut record = Record::default();
        while self.next_record(&mut record)? && record.line < line {}
        Ok(())
    }
}
