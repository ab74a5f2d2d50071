use std::{fs::File, io::Seek};

use axum::{
    body::Body,
    http::header,
    response::{IntoResponse, Response},
};
use futures_util::StreamExt;
use serde_json::json;
use tokio::io::AsyncReadExt;
use uuid::Uuid;

use super::Parts;
use crate::{
    access::{Acting, audit},
    error::{AppError, Result},
    http::Visit,
};

/// A stored file, copied out and ready to be sent. A browser saves it and never runs it.
pub struct Attachment {
    file: File,
    size: u64,
}

impl Attachment {
    /// It takes the transaction, so that its connection is free before a slow client starts to read.
    pub async fn load(mut tx: Acting, parts: &Parts, row: Uuid, size: u64) -> Result<Self> {
        let file = parts.load(&mut tx, row).await?;
        // It was deleted, or the person lost access, since the guard looked.
        if file.metadata()?.len() != size {
            return Err(AppError::NotFound);
        }
        Ok(Self { file, size })
    }

    pub fn of(mut file: File) -> Result<Self> {
        file.rewind()?;
        Ok(Self { size: file.metadata()?.len(), file })
    }

    /// `subject` is the table that the audit log files it under. The record leaves out `name`, which not
    /// every reader of the log may see.
    pub async fn send(self, visit: &Visit, subject: &str, name: &str) -> Result<Response> {
        let details = json!({ "path": visit.path, "size": self.size });
        audit::record_export(visit.db(), &*visit.user()?, subject, details).await?;
        let headers = [
            (header::CONTENT_TYPE, "application/octet-stream".to_owned()),
            (header::CONTENT_DISPOSITION, disposition(name)),
            (header::CONTENT_LENGTH, self.size.to_string()),
            (
                header::CONTENT_SECURITY_POLICY,
                "sandbox; default-src 'none'; frame-ancestors 'none'".to_owned(),
            ),
        ];
        Ok((headers, body(self.file)).into_response())
    }
}

/// The rest of `file`, read as fast as the client takes it.
pub fn body(file: File) -> Body {
    let chunks = futures_util::stream::try_unfold(tokio::fs::File::from_std(file), |mut file| async move {
        let mut chunk = Vec::with_capacity(64 * 1024);
        file.read_buf(&mut chunk).await.map(|read| (read > 0).then_some((chunk, file)))
    });
    // Fused, because the compression layer asks once more after the end.
    Body::from_stream(chunks.fuse())
}

/// RFC 6266: the name in UTF-8, after a plain one for clients that can't read that.
fn disposition(name: &str) -> String {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || "-._".contains(c);
    let plain: String = name.chars().map(|c| if is_plain(c) || c == ' ' { c } else { '_' }).collect();
    let encode = |byte: u8| match char::from(byte) {
        c if is_plain(c) => c.to_string(),
        _ => format!("%{byte:02X}"),
    };
    let encoded: String = name.bytes().map(encode).collect();
    format!("attachment; filename=\"{plain}\"; filename*=UTF-8''{encoded}")
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_name_cannot_leave_its_header() {
        assert_eq!(
            super::disposition("é \";\r\n%.txt"),
            "attachment; filename=\"_ _____.txt\"; filename*=UTF-8''%C3%A9%20%22%3B%0D%0A%25.txt"
        );
    }
}
