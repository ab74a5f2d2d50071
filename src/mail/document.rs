//! Mail to people outside the organization, with a PDF. The outbox names a row, and a feature writes the mail
//! when it is sent.

use futures_util::future::BoxFuture;
use serde::Deserialize;
use sqlx::PgConnection;
use uuid::Uuid;

use crate::{
    db::{Db, Identity, Mode},
    error::{AppError, Result},
    installed::Installed,
};

pub struct DocumentMail {
    /// The name that it comes from. The address is always the installation's.
    pub sender: String,
    pub reply_to: Option<String>,
    pub subject: String,
    pub text: String,
    pub file_name: String,
    pub pdf: Vec<u8>,
}

pub struct MailWriter {
    /// As the outbox names it.
    pub name: &'static str,
    /// Its connection acts as someone who may see the row. A refusal ends the mail, and a fault postpones it.
    pub write: fn(&mut PgConnection, Uuid) -> BoxFuture<'_, Result<DocumentMail>>,
}

pub trait MailWriters {
    fn mail_writer(name: &str) -> Option<&'static MailWriter>;
}

#[derive(Deserialize)]
pub(super) struct QueuedDocument {
    writer: String,
    org_id: Uuid,
    row_id: Uuid,
    reader_id: Option<Uuid>,
}

impl QueuedDocument {
    pub async fn write(&self, db: &Db) -> Result<DocumentMail> {
        let writer = Installed::mail_writer(&self.writer).ok_or(AppError::NotFound)?;
        let user_id = self.reader_id.ok_or_else(|| AppError::forbidden("its area was switched off"))?;
        let identity = Identity { user_id, real_user_id: user_id, org_id: Some(self.org_id), view_id: None };
        let mut tx = db.begin(identity, Mode::ReadOnly).await?;
        (writer.write)(&mut tx, self.row_id).await
    }
}
