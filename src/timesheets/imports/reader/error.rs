//! Why a whole file is refused, in words for the person who uploaded it.

use chrono::NaiveDate;

use super::{Column, DateOrder, MAX_BYTES, MAX_ROWS};
use crate::files::archive::ArchiveError;

const WHAT_TO_EXPORT: &str = "Export the detailed report from your time tracker as CSV or xlsx.";

#[derive(Debug, thiserror::Error)]
pub enum ReadError {
    #[error(
        "The dates in this file can be read in two ways: “{text}” on line {line} is {} with the day first, \
         or {} with the month first. Choose which is meant.",
        .day_first.format("%-d %B %Y"), .month_first.format("%-d %B %Y")
    )]
    AmbiguousDates { line: u64, text: String, day_first: NaiveDate, month_first: NaiveDate },
    #[error(
        "This file mixes date orders: “{day_first}” on line {day_first_line} has the day first, and \
         “{month_first}” on line {month_first_line} has the month first. Correct the dates or export it again."
    )]
    MixedDates { day_first_line: u64, day_first: String, month_first_line: u64, month_first: String },
    #[error(
        "The dates in this file can't be read {}: “{text}” on line {line} is only a date the other way \
         round. Choose the other order.", .chosen.in_words()
    )]
    WrongDateOrder { chosen: DateOrder, line: u64, text: String },
    #[error(
        "Dates such as “{text}” on line {line} could have the year first or last. Save the file with \
         four-digit years, or choose day first if the year is last."
    )]
    YearFirstOrLast { line: u64, text: String },
    #[error(
        "Dates such as “{text}” on line {line} seem to have the year first. Save the file with four-digit years."
    )]
    UnclearYear { line: u64, text: String },
    #[error("The file is empty. {WHAT_TO_EXPORT}")]
    Empty,
    #[error("The file has a header but no time entries. Check the report's dates and export it again.")]
    NoRows,
    #[error("The file is larger than {} MB. Export a shorter period.", MAX_BYTES / 1024 / 1024)]
    TooLarge,
    #[error("The file has more than {},000 rows. Export a shorter period.", MAX_ROWS / 1000)]
    TooManyRows,
    #[error("This file is {what}, which can't be imported. {WHAT_TO_EXPORT}")]
    Unsupported { what: &'static str },
    #[error("This is a summary report, which has totals and no single entries. {WHAT_TO_EXPORT}")]
    SummaryReport,
    #[error("No header or table of time entries was found at the top of this file. {WHAT_TO_EXPORT}")]
    UnknownFormat,
    #[error("The header on line {line} has no column for {what}. {WHAT_TO_EXPORT}")]
    MissingColumn { line: u64, what: &'static str },
    #[error("The header on line {line} has two columns named “{name}”. Remove or rename one of them.")]
    DuplicateColumn { line: u64, name: String },
    #[error("A second table with other columns starts on line {line}. Put each table in a file of its own.")]
    SecondTable { line: u64 },
    #[error(
        "A quotation mark on line {line} is not closed, so the rows from there on can't be told apart. \
         Correct that line or export the file again."
    )]
    UnclosedQuote { line: u64 },
    #[error(
        "The row on line {line} is far too long to be a time entry. Look there for a quotation mark that is \
         not closed, or export the file again."
    )]
    RowTooLong { line: u64 },
    #[error("No column is chosen for {what}. Choose one.")]
    MappingLacks { what: &'static str },
    #[error("“{}” is chosen for more than one column. Choose it only once.", .column.label())]
    MappedTwice { column: Column },
    #[error("The choice of columns is for {mapped} columns, and this file has {columns}. Choose them again.")]
    MappingMismatch { mapped: usize, columns: usize },
    #[error("This file is {what}, which can't be imported. {advice}")]
    NeedsSaving { what: &'static str, advice: &'static str },
    #[error("The workbook is damaged or incomplete. Export it again, or open it and save it as CSV.")]
    BrokenWorkbook,
    #[error("The workbook is past the limit of {limit}. Export a shorter period, or save the sheet as CSV.")]
    WorkbookTooLarge { limit: &'static str },
    #[error("The file could not be read: {0}.")]
    Io(std::io::Error),
}

// Not `#[from]`: the message already holds the cause, and an error chain would print it twice.
impl From<std::io::Error> for ReadError {
    fn from(error: std::io::Error) -> Self {
        Self::Io(error)
    }
}

impl From<ArchiveError> for ReadError {
    fn from(error: ArchiveError) -> Self {
        match error {
            ArchiveError::Broken => Self::BrokenWorkbook,
            ArchiveError::Encrypted => Self::NeedsSaving {
                what: "a password-protected workbook",
                advice: "Save a copy without the password, as xlsx or CSV.",
            },
            ArchiveError::TooLarge { limit } => Self::WorkbookTooLarge { limit },
            ArchiveError::Io(error) => Self::Io(error),
        }
    }
}
