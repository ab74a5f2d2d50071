//! Downloads of any list, as CSV or xlsx.
//!
//! Rows stream from the database into a temporary file, and from there to the client. So memory stays flat,
//! and a slow download holds no connection. A long CSV file is sent while it is being written. A failure never
//! passes for a short file: it is an error status, or a broken transfer once sending has begun.

mod cell;
mod csv;
mod spool;
mod xlsx;

use std::{fs::File, io::Seek};

use axum::{
    http::{HeaderName, header},
    response::{IntoResponse, Response},
};
pub use cell::Cell;
use futures_util::{Stream, StreamExt, TryStreamExt};
use serde_json::json;
use tokio::sync::mpsc;
use uuid::Uuid;

use self::spool::{Spool, SpoolReader};
pub use crate::ui::FORMAT;
use crate::{
    access::{EffectiveUser, audit},
    error::Result,
    http::Visit,
    input::parse,
    limits::{ConcurrencyLimit, Permit, spawn_blocking},
};

// Paths that an earlier release offered.
#[doc(hidden)]
pub use crate::files::could_be_a_formula;

/// Rows go to the writer in batches of about this size, however wide or long each is.
const BYTES_AT_ONCE: usize = 256 << 10;
/// A shorter CSV file is finished first, so that it has a length, and a failure has a status and a message.
const BYTES_BEFORE_SENDING: u64 = 512 << 10;

/// A row of a list that can be downloaded.
pub trait Exportable: Send + 'static {
    /// What the audit log calls these rows.
    const SUBJECT: &'static str;

    /// Gives a last column, "Id". A row of a report has none.
    const ID: Option<fn(&Self) -> Uuid> = None;

    /// `user` is who asks: their time zone, and the columns that they may see.
    fn into_cells(self, user: &EffectiveUser) -> Vec<Cell>;
}

#[derive(Clone, Copy)]
enum Format {
    Csv,
    Xlsx,
}

impl Format {
    fn extension_and_type(self) -> (&'static str, &'static str) {
        match self {
            Self::Csv => ("csv", "text/csv; charset=utf-8"),
            Self::Xlsx => ("xlsx", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"),
        }
    }

    fn headers(self, name: &str) -> [(HeaderName, String); 2] {
        let (extension, content_type) = self.extension_and_type();
        [
            (header::CONTENT_TYPE, content_type.to_owned()),
            (header::CONTENT_DISPOSITION, format!("attachment; filename=\"{name}.{extension}\"")),
        ]
    }
}

/// Sends a PDF that Vantage has made, and records that. `subject` is what the audit log calls it. `name` goes into
/// a header unescaped, so it must hold nothing that a user typed.
pub async fn send_pdf(visit: &Visit, subject: &str, name: &str, bytes: Vec<u8>) -> Result<Response> {
    let details = json!({ "path": visit.path, "size": bytes.len() });
    audit::record_export(visit.db(), &*visit.user()?, subject, details).await?;
    let headers = [
        (header::CONTENT_TYPE, "application/pdf".to_owned()),
        (header::CONTENT_DISPOSITION, format!("attachment; filename=\"{name}.pdf\"")),
    ];
    Ok((headers, bytes).into_response())
}

/// Permission to write one file. Only a few are written at once, so start it before taking a database
/// connection, which would otherwise be held while waiting.
pub struct Download<'a> {
    visit: &'a Visit,
    format: Format,
    name: Option<String>,
    _permit: Permit,
}

impl<'a> Download<'a> {
    pub async fn start(visit: &'a Visit) -> Result<Self> {
        static LIMIT: ConcurrencyLimit = ConcurrencyLimit::new(3);
        visit.admitted_user()?;
        let format = visit
            .query
            .read(|f| f.optional(FORMAT, parse::one_of(&[("csv", Format::Csv), ("xlsx", Format::Xlsx)])))?;
        Ok(Self { visit, format: format.unwrap_or(Format::Csv), name: None, _permit: LIMIT.acquire().await? })
    }

    /// `name` has no extension. It goes into a header unescaped, so it must hold nothing that a user typed.
    pub fn named(self, name: impl Into<String>) -> Self {
        Self { name: Some(name.into()), ..self }
    }

    pub async fn write<Row: Exportable>(
        self,
        columns: impl IntoIterator<Item = impl Into<String>>,
        rows: impl Stream<Item = sqlx::Result<Row>> + Send,
    ) -> Result<Export<'a>> {
        let format = self.format;
        let id_column = Row::ID.map(|_| "Id".to_owned());
        let columns: Vec<String> = columns.into_iter().map(Into::into).chain(id_column).collect();
        let (sender, mut receiver) = mpsc::channel::<Vec<Vec<Cell>>>(2);
        let user = self.visit.user()?;
        let (mut spool, reader) = Spool::new()?;
        let mut unsent = Some(reader);
        let writer = spawn_blocking(move || -> Result<File> {
            let rows = std::iter::from_fn(|| receiver.blocking_recv()).flatten();
            match format {
                Format::Csv => {
                    csv::write(&mut spool, columns, rows)?;
                    Ok(spool.finish()?)
                }
                // A workbook is an archive, which is put together only after its last row.
                Format::Xlsx => {
                    let mut file = spool.finish()?;
                    xlsx::write(&mut file, columns, rows)?;
                    file.rewind()?;
                    Ok(file)
                }
            }
        });
        let cells = |row: Row| {
            let id = Row::ID.map(|id_of| Cell::from(id_of(&row)));
            let mut cells = row.into_cells(&user);
            cells.extend(id);
            cells
        };
        let mut rows = std::pin::pin!(rows.map_ok(cells).fuse());
        let mut count = 0;
        loop {
            let batch = next_batch(&mut rows).await?;
            count += batch.len();
            if batch.is_empty() || sender.send(batch).await.is_err() {
                break; // If the writer has failed, it says why below.
            }
            if let Some(reader) = unsent.take_if(|reader| reader.bytes_written() >= BYTES_BEFORE_SENDING) {
                self.start_sending(reader, Row::SUBJECT).await?;
            }
        }
        drop(sender);
        let name = self.name.unwrap_or_else(|| Row::SUBJECT.replace('_', "-"));
        Ok(Export {
            visit: self.visit,
            format,
            name,
            file: writer.await??,
            subject: Row::SUBJECT,
            rows: count,
        })
    }

    async fn start_sending(&self, reader: SpoolReader, subject: &str) -> Result<()> {
        let Some(name) = &self.name else { return Ok(()) };
        let Some(answer) = self.visit.take_early_answer() else { return Ok(()) };
        // No row leaves without a record, even if the client hangs up before the end.
        let details = json!({ "path": self.visit.path, "is_under_way": true });
        audit::record_export(self.visit.db(), &*self.visit.user()?, subject, details).await?;
        _ = answer.send((self.format.headers(name), reader.into_body()).into_response());
        Ok(())
    }
}

/// Empty once the rows have ended.
async fn next_batch(
    rows: &mut (impl Stream<Item = sqlx::Result<Vec<Cell>>> + Unpin),
) -> Result<Vec<Vec<Cell>>> {
    let mut batch = Vec::new();
    let mut bytes = 0;
    while bytes < BYTES_AT_ONCE
        && let Some(cells) = rows.try_next().await?
    {
        bytes += cells.iter().map(Cell::bytes).sum::<usize>();
        batch.push(cells);
    }
    Ok(batch)
}

/// A finished file, ready to be sent once its transaction has been dropped.
pub struct Export<'a> {
    visit: &'a Visit,
    format: Format,
    name: String,
    file: File,
    subject: &'static str,
    rows: usize,
}

impl Export<'_> {
    /// For a part of another download, which then records the export itself.
    pub fn into_file(self) -> (File, &'static str) {
        (self.file, self.format.extension_and_type().0)
    }

    #[deprecated = "use `Download::named`, and then `respond`"]
    pub async fn send(self, name: &str) -> Result<Response> {
        Self { name: name.to_owned(), ..self }.respond().await
    }

    pub async fn respond(self) -> Result<Response> {
        let details = json!({ "path": self.visit.path, "rows": self.rows });
        audit::record_export(self.visit.db(), &*self.visit.user()?, self.subject, details).await?;
        let length = [(header::CONTENT_LENGTH, self.file.metadata()?.len().to_string())];
        Ok((self.format.headers(&self.name), length, crate::files::body(self.file)).into_response())
    }
}
