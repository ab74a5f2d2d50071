//! Downloads of any list.
//!
//! Rows stream from the database into a temporary file, and from there to the client. Memory stays flat,
//! a slow download holds no connection, and a failure is an error rather than a file cut short.

mod cell;
mod csv;

use std::io::Seek;

use axum::{
    body::Body,
    http::header,
    response::{IntoResponse, Response},
};
pub use cell::Cell;
use futures_util::{Stream, StreamExt, TryStreamExt};
use serde_json::json;
use tokio::{io::AsyncReadExt, sync::mpsc};

use crate::{access::audit, error::Result, http::Visit};

const ROWS_AT_ONCE: usize = 500;

/// A row of a list that can be downloaded.
pub trait Exportable: Send + 'static {
    /// What the audit log calls these rows.
    const SUBJECT: &'static str;
    const COLUMNS: &'static [&'static str];

    fn into_cells(self) -> Vec<Cell>;
}

/// A finished file, ready to be sent once its transaction has been dropped.
pub struct Export {
    file: std::fs::File,
    subject: &'static str,
    rows: usize,
}

impl Export {
    pub async fn write<Row: Exportable>(rows: impl Stream<Item = sqlx::Result<Row>> + Send) -> Result<Self> {
        let (sender, mut receiver) = mpsc::channel::<Vec<Row>>(2);
        let writer = tokio::task::spawn_blocking(move || {
            let rows = std::iter::from_fn(|| receiver.blocking_recv()).flatten().map(Row::into_cells);
            let mut file = tempfile::tempfile()?;
            csv::write(&mut file, Row::COLUMNS, rows)?;
            file.rewind().map(|()| file)
        });
        let mut chunks = std::pin::pin!(rows.try_chunks(ROWS_AT_ONCE));
        let mut count = 0;
        while let Some(chunk) = chunks.next().await.transpose().map_err(|failed| failed.1)? {
            count += chunk.len();
            if sender.send(chunk).await.is_err() {
                break; // The writer has failed, and says why below.
            }
        }
        drop(sender);
        Ok(Self { file: writer.await??, subject: Row::SUBJECT, rows: count })
    }

    /// `name` has no extension, and no text of a user's.
    pub async fn send(self, visit: &Visit, name: &str) -> Result<Response> {
        let details = json!({ "address": visit.url(), "rows": self.rows });
        audit::record_export(visit.db(), &*visit.user()?, self.subject, details).await?;
        let headers = [
            (header::CONTENT_TYPE, "text/csv; charset=utf-8".to_owned()),
            (header::CONTENT_DISPOSITION, format!("attachment; filename=\"{name}.csv\"")),
            (header::CONTENT_LENGTH, self.file.metadata()?.len().to_string()),
        ];
        let chunks =
            futures_util::stream::try_unfold(tokio::fs::File::from_std(self.file), |mut file| async move {
                let mut chunk = Vec::with_capacity(64 * 1024);
                file.read_buf(&mut chunk).await.map(|read| (read > 0).then_some((chunk, file)))
            });
        Ok((headers, Body::from_stream(chunks)).into_response())
    }
}
