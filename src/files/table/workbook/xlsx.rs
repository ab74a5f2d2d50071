//! Streams the sheets of an xlsx.

use std::borrow::Cow;
use std::io::{Read, Seek};

use super::super::TableError;
use super::cells::{NOT_CALCULATED, format_number};
use super::spool::Spool;
use super::xlsx_parts::{CellText, Parts, unescaped};
use crate::files::archive::Archive;
use crate::files::xml::{Tag, Token, Xml};

/// Returns whether the workbook counts days from 1904.
pub fn copy(archive: &mut Archive<impl Read + Seek>, spool: &mut Spool) -> Result<bool, TableError> {
    let parts = Parts::read(archive)?;
    for sheet in &parts.sheets {
        spool.start_sheet(&sheet.name, sheet.hidden);
        copy_sheet(archive.xml(sheet.path.as_deref().ok_or(TableError::BrokenWorkbook)?)?, &parts, spool)?;
        spool.end_sheet()?;
    }
    Ok(parts.counts_from_1904)
}

fn copy_sheet(xml: Xml, parts: &Parts, spool: &mut Spool) -> Result<(), TableError> {
    let mut line = 0_u64;
    let mut hidden = false;
    let mut cell = Cell::default();
    xml.walk::<TableError>(|token| {
        cell.value.handle_token(&token)?;
        match token {
            Token::Open("row", tag) => {
                let next = tag.number("r").unwrap_or(line.saturating_add(1));
                if next <= line {
                    return Err(TableError::BrokenWorkbook);
                }
                line = next;
                hidden = tag.is_on("hidden");
                cell.column = 0;
            }
            Token::Close("row") => spool.end_row(line, 1, hidden)?,
            Token::Open("c", tag) => cell.start(&tag).ok_or(TableError::BrokenWorkbook)?,
            Token::Open("f", _) => cell.is_formula = true,
            Token::Close("c") => {
                let (text, is_error) = cell.to_text(parts).ok_or(TableError::BrokenWorkbook)?;
                spool.cell(cell.column, &text, is_error)?;
                cell.column = cell.column.saturating_add(1);
            }
            Token::Open("mergeCell", tag) => {
                let range = tag.get("ref").unwrap_or_default();
                let mut rows = range
                    .split(':')
                    .filter_map(|end| end.trim_start_matches(char::is_alphabetic).parse().ok());
                if let (Some(first), Some(last)) = (rows.next(), rows.next())
                    && first != last
                {
                    spool.sheet.first_merged_row.get_or_insert(first);
                }
            }
            _ => {}
        }
        Ok(spool.wants_rows())
    })
}

#[derive(Default)]
struct Cell {
    column: usize,
    style: usize,
    kind: String,
    is_formula: bool,
    value: CellText,
}

impl Cell {
    fn start(&mut self, tag: &Tag) -> Option<()> {
        self.style = 0;
        self.is_formula = false;
        self.kind.clear();
        self.value.text.clear();
        for (name, value) in tag.attributes() {
            match name {
                "r" => self.column = column_of(&value)?,
                "s" => self.style = value.parse().ok()?,
                "t" => self.kind.push_str(&value),
                _ => {}
            }
        }
        Some(())
    }

    /// The cell's text, and whether that names an error.
    fn to_text<'a>(&'a self, parts: &'a Parts) -> Option<(Cow<'a, str>, bool)> {
        let value = self.value.text.trim();
        let has_no_result = value.is_empty() || (parts.awaits_calculation && value == "0");
        let text = match self.kind.as_str() {
            "" | "n" if self.is_formula && has_no_result => return Some((NOT_CALCULATED.into(), true)),
            _ if value.is_empty() => "".into(),
            "e" => return Some((value.into(), true)),
            "s" => parts.shared_string(value.parse().ok()?)?.into(),
            "b" => if value == "0" { "FALSE" } else { "TRUE" }.into(),
            "" | "n" => {
                // Without its style, a fraction of a day would pass for hours.
                let format = parts
                    .number_formats
                    .get(self.style)
                    .copied()
                    .or((self.style == 0).then(Default::default))?;
                value.parse().map_or(value.into(), |number| {
                    format_number(number, format, parts.counts_from_1904).into()
                })
            }
            _ => unescaped(&self.value.text),
        };
        Some((text, false))
    }
}

/// C7 is in column 2.
fn column_of(reference: &str) -> Option<usize> {
    let mut letters = reference.bytes().take_while(u8::is_ascii_uppercase);
    letters
        .try_fold(0_usize, |sum, letter| sum.checked_mul(26)?.checked_add(usize::from(letter - b'A') + 1))?
        .checked_sub(1)
}
