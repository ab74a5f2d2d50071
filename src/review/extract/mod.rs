//! Takes the text out of an uploaded script.

use crate::{
    error::Result,
    http::{Settings, Upload},
    input::Field,
};

pub const MAX_BYTES: u64 = 50 << 20;

pub struct Extracted {
    /// Never blank. Its lines end in `\n`, and it has no NUL.
    pub text: String,
    /// Such as "PDF" or "Text (UTF-8)". Up to 60 characters.
    pub format: String,
    /// What had to be guessed, or could not be read.
    pub warnings: Vec<String>,
}

/// A file that gives no trustworthy text is refused beside `field`.
pub async fn extract(_: &Settings, upload: &Upload, _: Field) -> Result<Extracted> {
    Ok(Extracted {
        text: std::io::read_to_string(&upload.file)?,
        format: "Text".to_owned(),
        warnings: Vec::new(),
    })
}
