//! Streams the sheets of an ods. Empty rows and cells repeat by the million, and are only counted.

use std::io::{Read, Seek};

use super::super::ReadError;
use super::super::values::duration::{self, WrittenDuration};
use super::cells::{NOT_CALCULATED, Shape, spell_number};
use super::spool::Spool;
use crate::files::archive::{Archive, ArchiveError};
use crate::files::xml::{Tag, Token, append};

const MAX_SPACES: usize = 10_000;

pub fn copy(archive: &mut Archive<impl Read + Seek>, spool: &mut Spool) -> Result<(), ReadError> {
    if archive.has("META-INF/manifest.xml") {
        archive.xml("META-INF/manifest.xml")?.walk(|token| match token {
            Token::Open("encryption-data", _) => Err(ArchiveError::Encrypted),
            _ => Ok(true),
        })?;
    }
    let mut position = Position::default();
    archive.xml("content.xml")?.walk(|token| position.take_in(token, spool).map(|()| true))?;
    if position.is_spreadsheet {
        Ok(())
    } else {
        Err(ReadError::Unsupported { what: "an OpenDocument text or presentation" })
    }
}

#[derive(Default)]
struct Position {
    is_spreadsheet: bool,
    rows_before: u64,
    row_repeats: u64,
    row_hidden: bool,
    column: usize,
    cell: Option<Cell>,
    /// How deep inside a comment or a drawing, whose text belongs to no cell.
    skipped_depth: usize,
}

impl Position {
    fn take_in(&mut self, token: Token, spool: &mut Spool) -> Result<(), ReadError> {
        match (token, &mut self.cell) {
            (Token::Open(..), _) if self.skipped_depth > 0 => self.skipped_depth += 1,
            (Token::Close(_), _) if self.skipped_depth > 0 => self.skipped_depth -= 1,
            _ if self.skipped_depth > 0 => {}
            (Token::Open("spreadsheet", _), _) => self.is_spreadsheet = true,
            _ if !self.is_spreadsheet => {}
            (Token::Open("shapes" | "tracked-changes" | "dde-links" | "annotation", _), _) => {
                self.skipped_depth = 1
            }
            (Token::Open("table", tag), None) => {
                spool.start_sheet(&tag.get("name").unwrap_or_default(), false);
                self.rows_before = 0;
            }
            (Token::Close("table"), None) => spool.end_sheet()?,
            (Token::Open("table-row", tag), None) => {
                self.row_repeats = tag.number("number-rows-repeated").unwrap_or(1);
                self.row_hidden = tag.get("visibility").is_some_and(|state| state != "visible");
                self.column = 0;
            }
            (Token::Close("table-row"), None) => {
                spool.end_row(self.rows_before.saturating_add(1), self.row_repeats, self.row_hidden)?;
                self.rows_before = self.rows_before.saturating_add(self.row_repeats);
            }
            (Token::Open("table-cell" | "covered-table-cell", tag), None) => {
                let cell = self.cell.insert(Cell::start(&tag));
                if cell.spans_rows {
                    spool.sheet.first_merged_row.get_or_insert(self.rows_before.saturating_add(1));
                }
            }
            (Token::Close("table-cell" | "covered-table-cell"), Some(cell)) => {
                let end = self.column.saturating_add(cell.repeats);
                let (text, is_error) = cell.spell();
                if !super::super::values::text::trim(text).is_empty() {
                    (self.column..end).try_for_each(|column| spool.cell(column, text, is_error))?;
                }
                (self.column, self.cell) = (end, None);
            }
            (Token::Open("p" | "h", _), Some(cell)) => {
                append(&mut cell.text, if cell.has_paragraph { "\n" } else { "" })?;
                (cell.has_paragraph, cell.in_paragraph) = (true, true);
            }
            (Token::Close("p" | "h"), Some(cell)) => cell.in_paragraph = false,
            (Token::Open(..), Some(cell)) if !cell.in_paragraph => self.skipped_depth = 1,
            (Token::Open("s", tag), Some(cell)) => {
                append(&mut cell.text, &" ".repeat(tag.number("c").unwrap_or(1).min(MAX_SPACES)))?;
            }
            (Token::Open("tab", _), Some(cell)) => append(&mut cell.text, "\t")?,
            (Token::Open("line-break", _), Some(cell)) => append(&mut cell.text, "\n")?,
            (Token::Text(piece), Some(cell)) if cell.in_paragraph => append(&mut cell.text, piece)?,
            _ => {}
        }
        Ok(())
    }
}

#[derive(Default)]
struct Cell {
    repeats: usize,
    spans_rows: bool,
    /// A typed value, which counts over the text that shows it.
    value: Option<String>,
    text: String,
    is_error: bool,
    is_formula: bool,
    has_type: bool,
    has_paragraph: bool,
    in_paragraph: bool,
}

impl Cell {
    fn start(tag: &Tag) -> Self {
        let mut cell = Self { repeats: 1, ..Self::default() };
        let (mut number, mut shape) = (None, Shape::Number);
        for (name, value) in tag.attributes() {
            cell.has_type |= name == "value-type";
            match (name, &*value) {
                ("number-columns-repeated", count) => cell.repeats = count.parse().unwrap_or(1),
                ("number-rows-spanned", count) => cell.spans_rows = count != "1",
                ("formula", _) => cell.is_formula = true,
                ("value-type", "error") => cell.is_error = true,
                ("value-type", "percentage") => shape = Shape::Percent,
                ("value", value) => number = value.parse().ok(),
                ("time-value", value) => cell.value = Some(clock(value)),
                ("date-value" | "boolean-value", value) => cell.value = Some(value.to_owned()),
                ("string-value", value) if !value.is_empty() => cell.value = tag.get(name),
                _ => {}
            }
        }
        cell.value = cell.value.or(number.map(|number| spell_number(number, shape, false)));
        cell
    }

    /// The cell's text, and whether that names an error.
    fn spell(&self) -> (&str, bool) {
        match &self.value {
            _ if self.is_error => (if self.text.is_empty() { "#ERROR" } else { &self.text }, true),
            None if self.is_formula && !self.has_type && !self.has_paragraph => (NOT_CALCULATED, true),
            value => (value.as_ref().unwrap_or(&self.text), false),
        }
    }
}

/// PT26H30M00S as 26:30:00, and with a date where it is a moment shown as a time of day.
fn clock(value: &str) -> String {
    match duration::parse(&value.replace(['P', 'T'], "")) {
        Some(WrittenDuration::Exact(seconds)) => spell_number(seconds / duration::DAY, Shape::Clock, false),
        _ => value.to_owned(),
    }
}
