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
    /// Which cells hold a spreadsheet's error, such as #REF!, and no value.
    pub errors: Vec<usize>,
    /// How many more cells the row has in the file.
    pub unseen: usize,
}

impl Record {
    /// The trimmed cells that hold something.
    pub fn filled(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(|cell| trim(cell)).filter(|cell| !cell.is_empty())
    }
}

pub trait Table {
    /// Moves to the top of one way of seeing this file as a table: a delimiter or a sheet. They count from
    /// 0, and this is false past the last. Call it before reading.
    fn select_view(&mut self, view: usize) -> Result<bool, ReadError>;

    /// Goes back to the top of the current view.
    fn rewind(&mut self) -> Result<(), ReadError>;

    /// Fills `record` with the next row, empty ones included. False at the end.
    fn next_record(&mut self, record: &mut Record) -> Result<bool, ReadError>;

    /// What had to be guessed to open the file, or is not as it looks on screen.
    fn caveats(&self) -> Vec<Problem>;

    /// In a workbook, the current sheet's name and whether it is hidden.
    fn sheet(&self) -> Option<(&str, bool)> {
        None
    }

    /// Whether a plain number that stands for a date counts its days from 1904.
    fn counts_from_1904(&self) -> bool {
        false
    }

    /// From here on, line ends inside a cell stay as they are written.
    fn keep_line_ends(&mut self) {}

    /// Fills `record` with the next row that starts below `line`.
    fn next_below(&mut self, line: u64, record: &mut Record) -> Result<bool, ReadError> {
        while self.next_record(record)? {
            if record.line > line {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
