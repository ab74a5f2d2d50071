//! The parts of an xlsx that its sheets refer to: the list of sheets, number formats and shared strings.

use std::borrow::Cow;
use std::collections::HashMap;
use std::io::{Read, Seek};

use super::super::TableError;
use super::super::text::{excerpt, trim};
use super::cells::NumberFormat;
use super::spool::{MAX_SHEETS, TOO_MANY_SHEETS};
use crate::files::archive::Archive;
use crate::files::xml::{Token, Xml, append};

const MAX_SHARED_BYTES: usize = 64 << 20;
const MAX_STYLES: usize = 200_000;
const MAX_PATH_BYTES: usize = 1000;

pub struct SheetPart {
    pub name: String,
    pub hidden: bool,
    pub path: Option<String>,
    id: String,
}

#[derive(Default)]
pub struct Parts {
    pub sheets: Vec<SheetPart>,
    pub counts_from_1904: bool,
    /// Libraries that can't calculate set this, and store 0 as each formula's result.
    pub awaits_calculation: bool,
    pub number_formats: Vec<NumberFormat>,
    strings: String,
    string_ends: Vec<u32>,
}

impl Parts {
    pub fn read(archive: &mut Archive<impl Read + Seek>) -> Result<Self, TableError> {
        let mut parts = Self::default();
        parts.read_workbook(archive.xml("xl/workbook.xml")?)?;
        let mut styles = "xl/styles.xml".to_owned();
        let mut strings = "xl/sharedStrings.xml".to_owned();
        archive.xml("xl/_rels/workbook.xml.rels")?.walk::<TableError>(|token| {
            let Token::Open("Relationship", tag) = token else { return Ok(true) };
            let target = tag.get("Target").filter(|path| path.len() < MAX_PATH_BYTES).unwrap_or_default();
            let path = target.strip_prefix('/').map_or_else(|| format!("xl/{target}"), str::to_owned);
            match tag.get("Type").unwrap_or_default().rsplit('/').next() {
                Some("styles") => styles = path,
                Some("sharedStrings") => strings = path,
                _ => {
                    let id = tag.get("Id").unwrap_or_default();
                    for sheet in parts.sheets.iter_mut().filter(|sheet| sheet.id == id) {
                        sheet.path = Some(path.clone());
                    }
                }
            }
            Ok(true)
        })?;
        if archive.has(&styles) {
            parts.read_styles(archive.xml(&styles)?)?;
        }
        if archive.has(&strings) {
            parts.read_strings(archive.xml(&strings)?)?;
        }
        Ok(parts)
    }

    pub fn shared_string(&self, index: usize) -> Option<&str> {
        let start = index.checked_sub(1).map_or(Some(&0), |before| self.string_ends.get(before))?;
        self.strings.get(*start as usize..*self.string_ends.get(index)? as usize)
    }

    fn read_workbook(&mut self, xml: Xml) -> Result<(), TableError> {
        xml.walk::<TableError>(|token| {
            match token {
                Token::Open("workbookPr", tag) => self.counts_from_1904 |= tag.is_on("date1904"),
                Token::Open("calcPr", tag) => self.awaits_calculation = tag.is_on("fullCalcOnLoad"),
                Token::Open("sheet", _) if self.sheets.len() == MAX_SHEETS => return Err(TOO_MANY_SHEETS),
                Token::Open("sheet", tag) => self.sheets.push(SheetPart {
                    name: excerpt(&tag.get("name").unwrap_or_default()),
                    hidden: tag.get("state").is_some_and(|state| state != "visible"),
                    path: None,
                    id: tag
                        .get("id")
                        .filter(|id| id.len() < MAX_PATH_BYTES)
                        .ok_or(TableError::BrokenWorkbook)?,
                }),
                _ => {}
            }
            Ok(true)
        })
    }

    fn read_styles(&mut self, xml: Xml) -> Result<(), TableError> {
        let mut custom = HashMap::new();
        let mut in_cell_styles = false;
        xml.walk::<TableError>(|token| {
            match token {
                Token::Open("numFmt", tag) => {
                    let format = NumberFormat::of_code(&tag.get("formatCode").unwrap_or_default());
                    custom.insert(tag.number::<u32>("numFmtId"), format);
                }
                Token::Open("cellXfs", _) => in_cell_styles = true,
                Token::Close("cellXfs") => in_cell_styles = false,
                Token::Open("xf", tag) if in_cell_styles => {
                    let id = tag.number("numFmtId");
                    self.number_formats.push(
                        custom.get(&id).copied().or(id.map(NumberFormat::built_in)).unwrap_or_default(),
                    );
                }
                _ => {}
            }
            if custom.len().max(self.number_formats.len()) > MAX_STYLES {
                return Err(TableError::WorkbookTooLarge { limit: "200,000 cell styles" });
            }
            Ok(true)
        })
    }

    fn read_strings(&mut self, xml: Xml) -> Result<(), TableError> {
        let mut text = CellText::default();
        xml.walk::<TableError>(|token| {
            text.handle_token(&token)?;
            if let Token::Close("si") = token {
                self.add_string(&unescaped(&text.text))?;
                text.text.clear();
            }
            Ok(true)
        })
    }

    fn add_string(&mut self, text: &str) -> Result<(), TableError> {
        // Otherwise each cell that shares a blank text would look through it again.
        let text = if trim(text).is_empty() { "" } else { text };
        let length = self.strings.len() + text.len();
        if length + size_of_val(self.string_ends.as_slice()) > MAX_SHARED_BYTES {
            return Err(TableError::WorkbookTooLarge { limit: "64 MB of shared text" });
        }
        // Left to double, it could take twice the limit.
        if length > self.strings.capacity() {
            self.strings.reserve_exact((2 * length).min(MAX_SHARED_BYTES) - self.strings.len());
        }
        self.strings.push_str(text);
        self.string_ends.push(length as u32);
        Ok(())
    }
}

/// Gathers a value or the runs of a string, without formulas and pronunciation guides.
#[derive(Default)]
pub struct CellText {
    pub text: String,
    in_text: bool,
    in_guide: bool,
}

impl CellText {
    pub fn handle_token(&mut self, token: &Token) -> Result<(), TableError> {
        match token {
            Token::Open("t" | "v", _) => self.in_text = true,
            Token::Close("t" | "v") => self.in_text = false,
            Token::Open("rPh", _) => self.in_guide = true,
            Token::Close("rPh") => self.in_guide = false,
            Token::Text(piece) if self.in_text && !self.in_guide => append(&mut self.text, piece)?,
            _ => {}
        }
        Ok(())
    }
}

/// Excel writes a control character as `_x000D_`.
pub fn unescaped(text: &str) -> Cow<'_, str> {
    if !text.contains("_x") {
        return Cow::Borrowed(text);
    }
    let mut plain = String::new();
    let mut rest = text;
    while let Some((before, after)) = rest.split_once("_x") {
        plain.push_str(before);
        let escape = after.split_at_checked(4).and_then(|(hex, tail)| {
            let code = u32::from_str_radix(hex, 16).ok().filter(|_| !hex.starts_with('+'))?;
            Some((char::from_u32(code)?, tail.strip_prefix('_')?))
        });
        match escape {
            Some((character, _)) => plain.push(character),
            None => plain.push_str("_x"),
        }
        rest = escape.map_or(after, |(_, tail)| tail);
    }
    Cow::Owned(plain + rest)
}
