//! Multipart forms. A file is spooled to disk piece by piece, and only after the action's guard has passed.

use std::io::Seek;

use axum::body::Body;
use futures_util::{StreamExt, stream};
use tokio::io::AsyncWriteExt;
use unicode_normalization::UnicodeNormalization;

use super::body::{self, Held, MAX_FORM_BYTES, form_too_large};
use crate::{
    error::{AppError, Result},
    input::{Field, Fields},
};

const MAX_FIELDS: usize = 100;
/// The fields, their headers, and what the parser has read ahead.
const MAX_HELD_BYTES: usize = 3 * MAX_FORM_BYTES;
const MAX_NAME_LENGTH: usize = 255;

pub struct Upload {
    pub name: String,
    /// Has no name on disk, so it goes away with this value or with the process.
    pub file: std::fs::File,
}

/// The parts of a form that have not been read yet.
pub(super) struct Parts {
    multipart: multer::Multipart<'static>,
    held: Held,
}

pub(super) struct PendingFile {
    part: multer::Field<'static>,
    rest: Parts,
}

impl Parts {
    pub(super) fn new(body: Body, boundary: String) -> Self {
        let held = Held::default();
        let pieces = Box::pin(body::pieces(body, held.clone(), MAX_HELD_BYTES));
        // Without a pause, the parser reads on for as long as there is more, and takes a form that arrives
        // together with its end for one that was cut short.
        let pieces = stream::unfold(pieces, |mut pieces| async {
            tokio::task::yield_now().await;
            Some((pieces.next().await?, pieces))
        });
        Self { multipart: multer::Multipart::new(pieces, boundary), held }
    }

    /// Adds the text fields to `fields`, and stops at the first file.
    pub(super) async fn read_until_file(mut self, fields: &mut Fields) -> Result<Option<PendingFile>> {
        let mut total = 0;
        for _ in 0..MAX_FIELDS {
            let Some(mut part) = self.multipart.next_field().await.map_err(broken)? else { return Ok(None) };
            // A file input that was left empty arrives with an empty name.
            if part.file_name().is_some_and(|name| !name.is_empty()) {
                return Ok(Some(PendingFile { part, rest: self }));
            }
            let mut value = Vec::new();
            while let Some(chunk) = part.chunk().await.map_err(broken)? {
                total += chunk.len();
                if total > MAX_FORM_BYTES {
                    return Err(form_too_large());
                }
                value.extend(chunk);
            }
            fields.push(part.name().unwrap_or_default(), String::from_utf8_lossy(&value));
        }
        Err(form_too_large())
    }
}

impl PendingFile {
    pub(super) async fn receive(self, field: Field, max_bytes: u64, fields: &mut Fields) -> Result<Upload> {
        let Self { mut part, rest } = self;
        let name = plain_name(part.file_name().unwrap_or_default());
        if name.chars().count() > MAX_NAME_LENGTH {
            return Err(AppError::invalid(
                field.name,
                format!("A file's name can be up to {MAX_NAME_LENGTH} characters."),
            ));
        }
        let mut file = tokio::fs::File::from_std(tempfile::tempfile()?);
        let mut size = 0;
        while let Some(chunk) = part.chunk().await.map_err(broken)? {
            size += chunk.len() as u64;
            if size > max_bytes {
                return Err(AppError::TooLarge(format!("A file can be up to {} MB.", max_bytes >> 20)));
            }
            file.write_all(&chunk).await?;
            rest.held.release(chunk.len());
        }
        file.flush().await?;
        drop(part);
        if rest.read_until_file(fields).await?.is_some() {
            return Err(AppError::invalid(field.name, "Choose one file at a time."));
        }
        let mut file = file.into_std().await;
        file.rewind()?;
        Ok(Upload { name, file })
    }
}

/// Browsers send a quote as `%22`, and some clients send a whole path. It is composed as typed text is, so
/// that a search finds it.
fn plain_name(sent: &str) -> String {
    let name =
        sent.rsplit(['/', '\\']).next().unwrap_or(sent).replace("%22", "\"").replace(char::is_control, " ");
    if name.trim().is_empty() { "unnamed".to_owned() } else { name.trim().nfc().collect() }
}

fn broken(error: multer::Error) -> AppError {
    if let multer::Error::StreamReadFailed(cause) = &error
        && let Some(error) = cause.downcast_ref::<AppError>()
    {
        return error.clone();
    }
    AppError::invalid("", format!("The upload did not arrive whole ({error}). Try again."))
}
