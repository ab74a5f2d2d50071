//! Streams the sheets of an ods. Empty rows and cells repeat by the million, and are only counted.

use std::collections::HashSet;
use std::io::{Read, Seek};

use super::super::{TableError, text::trim};
use super::cells::{DAY, NOT_CALCULATED, NumberFormat, format_number};
use super::spool::{MAX_SHEETS, Spool, TOO_MANY_SHEETS};
use crate::files::archive::{Archive, ArchiveError};
use crate::files::xml::{Tag, Token, append};

const MAX_SPACES: usize = 10_000;
const MAX_STYLE_NAME_BYTES: usize = 200;

pub fn copy(archive: &mut Archive<impl Read + Seek>, spool: &mut Spool) -> Result<(), TableError> {
    if archive.has("META-INF/manifest.xml") {
        archive.xml("META-INF/manifest.xml")?.walk(|token| match token {
            Token::Open("encryption-data", _) => Err(ArchiveError::Encrypted),
            _ => Ok(true),
        })?;
    }
    let mut position = Position::default();
    archive.xml("content.xml")?.walk(|token| position.handle_token(token, spool).map(|()| true))?;
    if position.is_spreadsheet {
        Ok(())
    } else {
        Err(TableError::Unsupported { what: "an OpenDocument text or presentation" })
    }
}

#[derive(Default)]
struct Position {
    is_spreadsheet: bool,
    hiding_styles: HidingStyles,
    rows_before: u64,
    row_repeats: u64,
    row_hidden: bool,
    column: usize,
    cell: Option<Cell>,
    /// How deep inside a comment or a drawing, whose text belongs to no cell.
    skipped_depth: usize,
}

impl Position {
    fn handle_token(&mut self, token: Token, spool: &mut Spool) -> Result<(), TableError> {
        match (token, &mut self.cell) {
            (Token::Open(..), _) if self.skipped_depth > 0 => self.skipped_depth += 1,
            (Token::Close(_), _) if self.skipped_depth > 0 => self.skipped_depth -= 1,
            _ if self.skipped_depth > 0 => {}
            (Token::Open("spreadsheet", _), _) => self.is_spreadsheet = true,
            (Token::Open(name, tag), _) if !self.is_spreadsheet => self.hiding_styles.note(name, &tag)?,
            _ if !self.is_spreadsheet => {}
            (Token::Open("shapes" | "tracked-changes" | "dde-links" | "annotation", _), _) => {
                self.skipped_depth = 1
            }
            (Token::Open("table", tag), None) => {
                spool.start_sheet(&tag.get("name").unwrap_or_default(), self.hiding_styles.hide(&tag));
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
                let (text, is_error) = cell.to_text();
                if !trim(text).is_empty() {
                    (self.column..end).try_for_each(|column| spool.cell(column, text, is_error))?;
                }
                self.column = end;
                self.cell = None;
            }
            (Token::Open("p" | "h", _), Some(cell)) => {
                append(&mut cell.text, if cell.has_paragraph { "\n" } else { "" })?;
                cell.has_paragraph = true;
                cell.in_paragraph = true;
            }
            (Token::Close("p" | "h"), Some(cell)) => cell.in_paragraph = false,
            (Token::Open(..), Some(cell)) if !cell.in_paragraph => self.skipped_depth = 1,
            (Token::Open("s", tag), Some(cell)) => {
                let spaces = tag.number("c").unwrap_or(1).min(MAX_SPACES);
                spool.charge(spaces)?;
                append(&mut cell.text, &" ".repeat(spaces))?;
            }
            (Token::Open("tab", _), Some(cell)) => append(&mut cell.text, "\t")?,
            (Token::Open("line-break", _), Some(cell)) => append(&mut cell.text, "\n")?,
            (Token::Text(piece), Some(cell)) if cell.in_paragraph => append(&mut cell.text, piece)?,
            _ => {}
        }
        Ok(())
    }
}

/// A sheet is hidden by its style, and the styles come before the sheets.
#[derive(Default)]
struct HidingStyles {
    current: Option<String>,
    names: HashSet<String>,
}

impl HidingStyles {
    fn note(&mut self, element: &str, tag: &Tag) -> Result<(), TableError> {
        match element {
            "style" => self.current = tag.get("name").filter(|name| name.len() <= MAX_STYLE_NAME_BYTES),
            "table-properties" if is_not_displayed(tag) => self.names.extend(self.current.take()),
            _ => {}
        }
        if self.names.len() > MAX_SHEETS { Err(TOO_MANY_SHEETS) } else { Ok(()) }
    }

    fn hide(&self, table: &Tag) -> bool {
        is_not_displayed(table) || table.get("style-name").is_some_and(|style| self.names.contains(&style))
    }
}

fn is_not_displayed(tag: &Tag) -> bool {
    tag.get("display").as_deref() == Some("false")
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
        let mut number = None;
        let mut format = NumberFormat::Number;
        for (name, value) in tag.attributes() {
            cell.has_type |= name == "value-type";
            match (name, &*value) {
                ("number-columns-repeated", count) => cell.repeats = count.parse().unwrap_or(1),
                ("number-rows-spanned", count) => cell.spans_rows = count != "1",
                ("formula", _) => cell.is_formula = true,
                ("value-type", "error") => cell.is_error = true,
                ("value-type", "percentage") => format = NumberFormat::Percent,
                ("value", value) => number = value.parse().ok(),
                ("time-value", value) => cell.value = Some(clock(value)),
                ("date-value" | "boolean-value", value) => cell.value = Some(value.to_owned()),
                ("string-value", value) if !value.is_empty() => cell.value = tag.get(name),
                _ => {}
            }
        }
        cell.value = cell.value.or(number.map(|number| format_number(number, format, false)));
        cell
    }

    /// The cell's text, and whether that names an error.
    fn to_text(&self) -> (&str, bool) {
        match &self.value {
            _ if self.is_error => (if self.text.is_empty() { "#ERROR" } else { &self.text }, true),
            None if self.is_formula && !self.has_type && !self.has_paragraph => (NOT_CALCULATED, true),
            value => (value.as_ref().unwrap_or(&self.text), false),
        }
    }
}

/// PT26H30M00S as 26:30:00, and with a date where it is a moment shown as a time of day.
fn clock(value: &str) -> String {
    seconds_in(value)
        .map_or_else(|| value.to_owned(), |seconds| format_number(seconds / DAY, NumberFormat::Clock, false))
}

/// An ISO 8601 duration that is not negative, and has no months or years.
fn seconds_in(duration: &str) -> Option<f64> {
    let (days, time) = duration.strip_prefix('P')?.split_once('T').filter(|(_, time)| !time.is_empty())?;
    let sum = |mut rest: &str, units: &[(char, f64)]| {
        let mut seconds = 0.0;
        for (unit, size) in units {
            if let Some((amount, after)) = rest.split_once(*unit) {
                seconds += size * amount.parse().ok().filter(|amount: &f64| (0.0..1e12).contains(amount))?;
                rest = after;
            }
        }
        rest.is_empty().then_some(seconds)
    };
    Some(sum(days, &[('D', DAY)])? + sum(time, &[('H', 3600.0), ('M', 60.0), ('S', 1.0)])?)
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_duration_that_is_not_plain_stays_as_it_is_written() {
        let plain = ["PT26H30M00S", "P1DT2H30M", "PT00H00M59.6S"];
        assert_eq!(plain.map(super::clock), ["26:30:00", "26:30:00", "0:01:00"]);
        let odd = ["-PT1H", "P1MT1H", "P1D", "PT", "PT30M1H", "PT-1H", "PTinfH", "1:30"];
        assert_eq!(odd.map(super::clock), odd);
    }
}
