//! Multipart forms. A file is spooled to disk piece by piece, and only after the action's guard has passed.

use std::{
    io::Seek,
    task::{Context, Poll},
    time::Duration,
};

use axum::body::{Body, BodyDataStream, Bytes};
use futures_util::{Stream, StreamExt, stream};
use tokio::io::AsyncWriteExt;
use unicode_normalization::UnicodeNormalization;

use super::post::{MAX_FORM_BYTES, form_too_large};
use crate::{
    error::{AppError, Result},
    input::{Field, Fields},
};

const MAX_FIELDS: usize = 100;
const MAX_NAME_LENGTH: usize = 255;
/// How much of a refused upload is still read, and for how long.
const MAX_DISCARDED_BYTES: usize = 128 << 20;
const MAX_DISCARD_TIME: Duration = Duration::from_secs(20);

pub struct Upload {
    pub name: String,
    /// Has no name on disk, so it goes away with this value or with the process.
    pub file: std::fs::File,
}

pub(super) struct PendingFile {
    part: multer::Field<'static>,
    rest: multer::Multipart<'static>,
}

/// A body whose unread rest is discarded in the background. Hanging up on a client that is still sending
/// would show it a broken connection in place of the answer.
pub(super) fn read_to_its_end(body: Body) -> impl Stream<Item = Result<Bytes, axum::Error>> {
    let mut body = Unread(body.into_data_stream());
    stream::poll_fn(move |context| body.poll_next(context))
}

struct Unread(BodyDataStream);

impl Unread {
    fn poll_next(&mut self, context: &mut Context) -> Poll<Option<Result<Bytes, axum::Error>>> {
        self.0.poll_next_unpin(context)
    }
}

impl Drop for Unread {
    fn drop(&mut self) {
        let mut rest = std::mem::replace(&mut self.0, Body::empty().into_data_stream());
        tokio::spawn(tokio::time::timeout(MAX_DISCARD_TIME, async move {
            let mut discarded = 0;
            while discarded < MAX_DISCARDED_BYTES
                && let Some(Ok(chunk)) = rest.next().await
            {
                discarded += chunk.len();
            }
        }));
    }
}

/// Adds the text fields to `fields`, and stops at the first file.
pub(super) async fn read_until_file(
    mut multipart: multer::Multipart<'static>,
    fields: &mut Fields,
) -> Result<Option<PendingFile>> {
    let mut total = 0;
    for _ in 0..MAX_FIELDS {
        let Some(mut part) = multipart.next_field().await.map_err(broken)? else { return Ok(None) };
        // A file input that was left empty arrives with an empty name.
        if part.file_name().is_some_and(|name| !name.is_empty()) {
            return Ok(Some(PendingFile { part, rest: multipart }));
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
        }
        file.flush().await?;
        drop(part);
        if read_until_file(rest, fields).await?.is_some() {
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
    AppError::invalid("", format!("The upload did not arrive whole ({error}). Try again."))
}
