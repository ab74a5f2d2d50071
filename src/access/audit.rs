//! Audit records for what changes no row. Writes are recorded by triggers and need nothing from here.

use serde_json::{Value, json};

use super::EffectiveUser;
use crate::{
    db::{Db, Mode},
    error::{AppError, Result},
};

pub async fn record_export(db: &Db, user: &EffectiveUser, subject: &str, details: Value) -> Result<()> {
    record(db, user, "export", subject, details).await
}

pub async fn record_refusal(db: &Db, user: &EffectiveUser, path: &str, error: &AppError) {
    let path: String = path.chars().take(200).collect();
    let details = json!({ "path": path, "status": error.status().as_u16() });
    if let Err(error) = record(db, user, "refused", "requests", details).await {
        tracing::error!(%error, path, "a refusal was not recorded");
    }
}

/// In a transaction of its own, so that the record survives a rollback and a look-only view.
async fn record(db: &Db, user: &EffectiveUser, event: &str, subject: &str, details: Value) -> Result<()> {
    let mut transaction = user.begin(db, Mode::ReadWrite).await?;
    sqlx::query!("select record_event($1, $2, $3)", event, subject, details)
        .execute(&mut *transaction)
        .await?;
    Ok(transaction.commit().await?)
}
