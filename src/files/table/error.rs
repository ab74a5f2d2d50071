//! Why a file can't be read as a table. An importer adds what to choose instead.

use super::{MAX_BYTES, MAX_ROWS};
use crate::files::archive::ArchiveError;

#[derive(Debug, thiserror::Error)]
pub enum TableError {
    #[error("The file is empty.")]
    Empty,
    #[error("The file is larger than {} MB.", MAX_BYTES / 1024 / 1024)]
    TooLarge,
    #[error("The file has more than {},000 rows.", MAX_ROWS / 1000)]
    TooManyRows,
    #[error("This file is {what}, which can't be imported.")]
    Unsupported { what: &'static str },
    #[error("This file is {what}, which can't be imported. {advice}")]
    NeedsSaving { what: &'static str, advice: &'static str },
    #[error(
        "A quotation mark on line {line} is not closed, so the rows from there on can't be told apart. \
         Correct that line or export the file again."
    )]
    UnclosedQuote { line: u64 },
    #[error(
        "The row on line {line} is far too long. Look there for a quotation mark that is not closed, or \
         export the file again."
    )]
    RowTooLong { line: u64 },
    #[error("The workbook is damaged or incomplete. Export it again, or open it and save it as CSV.")]
    BrokenWorkbook,
    #[error("The workbook is past the limit of {limit}.")]
    WorkbookTooLarge { limit: &'static str },
    #[error("The file could not be read: {0}.")]
    Io(std::io::Error),
}

// Not `#[from]`: the message already holds the cause, and an error chain would print it twice.
impl From<std::io::Error> for TableError {
    fn from(error: std::io::Error) -> Self {
        Self::Io(error)
    }
}

impl From<ArchiveError> for TableError {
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
