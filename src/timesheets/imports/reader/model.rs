//! What goes into the reader and what comes out.

use std::fmt;
use std::str::FromStr;

use chrono::{NaiveDate, NaiveTime};
use serde::{Deserialize, Serialize};

use super::Mapping;

/// How to read a date such as 03/04/2026.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum DateOrder {
    DayFirst,
    MonthFirst,
}

impl DateOrder {
    pub fn as_str(self) -> &'static str {
        match self {
            Self::DayFirst => "dmy",
            Self::MonthFirst => "mdy",
        }
    }

    /// "day first" or "month first", for a message.
    pub fn in_words(self) -> &'static str {
        match self {
            Self::DayFirst => "day first",
            Self::MonthFirst => "month first",
        }
    }
}

impl FromStr for DateOrder {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        [Self::DayFirst, Self::MonthFirst]
            .into_iter()
            .find(|order| text.trim().eq_ignore_ascii_case(order.as_str()))
            .ok_or("The date order is dmy (day first) or mdy (month first).")
    }
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct ReadOptions {
    /// Needed only when the file's own dates don't show it.
    pub date_order: Option<DateOrder>,
    /// Takes the place of the format's columns, or of the guess.
    pub mapping: Option<Mapping>,
    /// Whose hours these are, for rows that name nobody.
    pub person: Option<String>,
}

/// The top of a file, for choosing what its columns mean.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Description {
    /// `None` when it is not a known format.
    pub format: Option<String>,
    /// At most 200 names.
    pub header: Vec<String>,
    /// The first three rows, as wide as the header, with cells cut to 80 characters.
    pub samples: Vec<Vec<String>>,
    /// The format's, or a first guess from names and values.
    pub mapping: Mapping,
}

/// One time entry. At least one of `person` and `email` is present. Text is trimmed and in NFC, except that
/// Vantage's own export comes back as it was written.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Row {
    /// Where the row starts, as a text editor counts lines.
    #[serde(skip)]
    pub line: u64,
    pub date: NaiveDate,
    pub start: Option<NaiveTime>,
    pub end: Option<NaiveTime>,
    pub seconds: i32,
    pub person: Option<String>,
    /// In lower case.
    pub email: Option<String>,
    pub client: Option<String>,
    pub project: Option<String>,
    pub task: Option<String>,
    pub description: Option<String>,
    pub tags: Option<String>,
    pub billable: Option<bool>,
}

#[derive(Clone, Debug)]
pub struct Problem {
    pub line: u64,
    /// The column's name as the file spells it.
    pub column: Option<String>,
    pub message: String,
}

impl Problem {
    pub(super) fn on_line(line: u64, message: impl Into<String>) -> Self {
        Self { line, column: None, message: message.into() }
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.column {
            Some(column) => write!(f, "Line {}, {column}: {}", self.line, self.message),
            None => write!(f, "Line {}: {}", self.line, self.message),
        }
    }
}

#[derive(Clone, Debug)]
pub enum Item {
    Row(Row),
    /// Worth a look, but no reason to stop.
    Warning(Problem),
    /// A row that can't be taken, with its cells as the file has them.
    Bad {
        problems: Vec<Problem>,
        cells: Vec<String>,
    },
}

#[derive(Clone, Debug)]
pub struct Layout {
    pub format: &'static str,
    pub header: Vec<String>,
}
