//! Delimited text (CSV, TSV) as a table.
//!
//! The `csv` crate is not used here because it never rejects a file: after an unclosed quote it folds the
//! following rows into one cell, and their hours would vanish. It also puts no bound on a row's size.

mod characters;

use std::io::{Read, Seek};

use super::{Caveat, Record, Table, TableError};
use crate::files::encoding::{self, Detected};
use characters::Characters;

const DELIMITERS: [char; 4] = [',', ';', '\t', '|'];
/// Of the first line, to learn which delimiters to try.
const BYTES_TO_SEE: usize = 1000;
const MAX_ROW_CHARACTERS: usize = 256 * 1024;

pub struct DelimitedText<R> {
    characters: Characters<R>,
    detected: Detected,
    delimiter: char,
    candidates: Vec<char>,
    keeps_line_ends: bool,
    /// How many more characters the current row may have.
    room: usize,
}

impl<R: Read + Seek> DelimitedText<R> {
    pub fn open(mut source: R) -> Result<Self, TableError> {
        let detected = encoding::detect(&mut source)?;
        let mut characters = Characters::new(source, detected.encoding);
        characters.rewind()?;
        let mut start = String::new();
        while start.len() < BYTES_TO_SEE
            && let Some(character) = characters.read()?.filter(|character| *character != '\n')
        {
            start.push(character);
        }
        // Excel's `sep=` line. Later it is passed over like any title.
        let declared = start.to_lowercase().strip_prefix("sep=").and_then(|rest| rest.chars().next());
        // Redmine's Romanian exports are split by points. In any other file, a point is part of a value.
        let point = (!start.contains(DELIMITERS) && start.matches('.').count() >= 3).then_some('.');
        let candidates: Vec<char> = declared.into_iter().chain(DELIMITERS).chain(point).collect();
        Ok(Self { characters, detected, delimiter: ',', candidates, keeps_line_ends: false, room: 0 })
    }

    fn next_character(&mut self, row_line: u64) -> Result<Option<char>, TableError> {
        let Some(room) = self.room.checked_sub(1) else {
            return Err(TableError::RowTooLong { line: row_line });
        };
        self.room = room;
        Ok(self.characters.read()?)
    }

    fn ends_cell(&self, character: char) -> bool {
        character == self.delimiter || character == '\n'
    }

    /// Reads one cell, and returns the delimiter or line end after it.
    fn read_cell(&mut self, cell: &mut String, row_line: u64) -> Result<Option<char>, TableError> {
        let mut may_open_quote = true;
        let mut next = self.next_character(row_line)?;
        while let Some(character) = next.filter(|c| !self.ends_cell(*c)) {
            next = if character == '"' && may_open_quote {
                cell.clear();
                self.read_quoted(cell, row_line)?
            } else {
                cell.push(character);
                self.next_character(row_line)?
            };
            may_open_quote &= matches!(character, ' ' | '\u{FEFF}');
        }
        Ok(next)
    }

    /// Reads from after an opening quote, and returns the character that follows the closing one.
    fn read_quoted(&mut self, cell: &mut String, row_line: u64) -> Result<Option<char>, TableError> {
        let line = self.characters.line;
        let mut next = loop {
            self.characters.verbatim = self.keeps_line_ends;
            let inside = self.next_character(row_line);
            self.characters.verbatim = false;
            match inside? {
                None => return Err(TableError::UnclosedQuote { line }),
                Some('"') => match self.next_character(row_line)? {
                    Some('"') => cell.push('"'),
                    after => break after,
                },
                Some(character) => cell.push(character),
            }
        };
        let mut spaces = String::new();
        while next == Some(' ') && self.delimiter != ' ' {
            spaces.push(' ');
            next = self.next_character(row_line)?;
        }
        if next.is_some_and(|c| !self.ends_cell(c)) {
            // Across lines, this quote opens some later row's cell. Within one, it is text: "Big" job.
            if cell.contains(['\n', '\r']) {
                return Err(TableError::UnclosedQuote { line });
            }
            *cell = format!("\"{cell}\"{spaces}");
        }
        Ok(next)
    }
}

impl<R: Read + Seek> Table for DelimitedText<R> {
    fn select_view(&mut self, view: usize) -> Result<bool, TableError> {
        let Some(delimiter) = self.candidates.get(view).copied() else { return Ok(false) };
        self.delimiter = delimiter;
        self.rewind()?;
        Ok(true)
    }

    fn rewind(&mut self) -> Result<(), TableError> {
        Ok(self.characters.rewind()?)
    }

    fn next_record(&mut self, record: &mut Record) -> Result<bool, TableError> {
        record.line = self.characters.line;
        record.cells.clear();
        self.room = MAX_ROW_CHARACTERS;
        loop {
            let mut cell = String::new();
            let after = self.read_cell(&mut cell, record.line)?;
            if after.is_none() && cell.is_empty() && record.cells.is_empty() {
                return Ok(false);
            }
            record.cells.push(cell);
            if after != Some(self.delimiter) {
                record.lossy = self.characters.lossy;
                return Ok(true);
            }
        }
    }

    fn keep_line_ends(&mut self) {
        self.keeps_line_ends = true;
    }

    fn caveats(&self) -> Vec<Caveat> {
        if !self.detected.guessed {
            return Vec::new();
        }
        let name = self.detected.encoding.name();
        let message = format!(
            "The file is not in UTF-8, so its encoding was taken to be {name}. If names look wrong, \
             save it as CSV UTF-8."
        );
        vec![Caveat { line: 1, message }]
    }
}
