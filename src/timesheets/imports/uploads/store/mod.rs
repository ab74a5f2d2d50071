//! The queries about an upload itself. Those about its file, rows and problems are in `staged`, and
//! those about earlier files in `overlaps`.

mod overlaps;
mod staged;

use std::ops::Deref;

pub use overlaps::*;
use sha2::{Digest, Sha256};
use sqlx::types::Json;
pub use staged::*;
use uuid::Uuid;

use super::model::{Outcome, Reading, State, Upload};
use crate::{
    access::Acting,
    db::expect_rows,
    error::{AppError, Result},
    input::Fields,
    timesheets::{
        imports::reader::Mapping,
        teams::{Managed, model::Team},
    },
};

/// Proof that this upload is the effective user's.
pub struct MyUpload(Upload);

impl Deref for MyUpload {
    type Target = Upload;

    fn deref(&self) -> &Upload {
        &self.0
    }
}

/// An upload is its uploader's alone, so anyone else's is not found.
pub async fn guard_upload(tx: &mut Acting, id: Uuid) -> Result<MyUpload> {
    let query = sqlx::query_as!(
        Upload,
        r#"select id, team_id, team_name(team_id) as "team!", file_name, uploaded_at,
                  outcome as "outcome: Json<Outcome>"
           from uploads
           where org_id = current_org_id() and uploaded_by = current_user_id() and id = $1"#,
        id,
    );
    Ok(MyUpload(query.fetch_one(tx.conn()).await?))
}

/// Keeps others from changing or importing it until this transaction ends. A second click waits here, and
/// then finds it imported.
pub async fn guard_unfinished_upload(tx: &mut Acting, id: Uuid) -> Result<MyUpload> {
    guard_upload(tx, id).await?;
    sqlx::query!("select pg_advisory_xact_lock(hashtextextended('upload ' || $1::uuid, 0))", id)
        .execute(tx.conn())
        .await?;
    let upload = guard_upload(tx, id).await?;
    if upload.outcome.is_some() {
        return Err(AppError::conflict("This file has already been imported."));
    }
    Ok(upload)
}

/// Whether some transaction is at work on it. The lock goes with a killed server, so this can't get stuck.
pub async fn is_busy(tx: &mut Acting, id: Uuid) -> Result<bool> {
    let query = sqlx::query_scalar!(
        r#"select not pg_try_advisory_xact_lock_shared(hashtextextended('upload ' || $1::uuid, 0))
                  as "is_busy!""#,
        id,
    );
    Ok(query.fetch_one(tx.conn()).await?)
}

pub async fn unfinished(tx: &mut Acting) -> Result<Vec<Upload>> {
    let query = sqlx::query_as!(
        Upload,
        r#"select id, team_id, team_name(team_id) as "team!", file_name, uploaded_at,
                  outcome as "outcome: Json<Outcome>"
           from uploads
           where org_id = current_org_id() and uploaded_by = current_user_id() and outcome is null
           order by id desc"#
    );
    Ok(query.fetch_all(tx.conn()).await?)
}

pub async fn create(tx: &mut Acting, team: &Managed<Team>, file_name: &str) -> Result<MyUpload> {
    let insert = sqlx::query_scalar!(
        "insert into uploads (team_id, file_name) values ($1, $2) returning id",
        team.id,
        file_name,
    );
    let id = insert.fetch_one(tx.conn()).await?;
    guard_upload(tx, id).await
}

pub async fn discard(tx: &mut Acting, upload: MyUpload) -> Result<()> {
    let delete = sqlx::query!("delete from uploads where org_id = current_org_id() and id = $1", upload.id);
    expect_rows(delete.execute(tx.conn()).await?, 1)
}

pub async fn finish(tx: &mut Acting, upload: &MyUpload, outcome: &Outcome) -> Result<()> {
    let update = sqlx::query!(
        "update uploads set outcome = $2 where org_id = current_org_id() and id = $1",
        upload.id,
        Json(outcome) as _,
    );
    expect_rows(update.execute(tx.conn()).await?, 1)
}

pub async fn state(tx: &mut Acting, upload: &MyUpload) -> Result<State> {
    let query = sqlx::query_as!(
        State,
        r#"select reading as "reading: Json<Reading>", version, rows_done, rows_to_do, failure
           from upload_readings
           where org_id = current_org_id() and upload_id = $1"#,
        upload.id,
    );
    Ok(query.fetch_one(tx.conn()).await?)
}

pub async fn save_reading(tx: &mut Acting, upload: &MyUpload, reading: &Reading) -> Result<()> {
    let upsert = sqlx::query!(
        "insert into upload_readings as r (upload_id, reading) values ($1, $2)
         on conflict (org_id, upload_id) do update
         set reading = excluded.reading, version = r.version + 1,
             rows_done = 0, rows_to_do = 0, failure = null, choices = null",
        upload.id,
        Json(reading) as _,
    );
    expect_rows(upsert.execute(tx.conn()).await?, 1)
}

pub async fn save_progress(
    tx: &mut Acting,
    upload: &MyUpload,
    done: usize,
    to_do: usize,
    failure: Option<String>,
    choices: &Fields,
) -> Result<()> {
    let choices = form_urlencoded::Serializer::new(String::new()).extend_pairs(choices.iter()).finish();
    let update = sqlx::query!(
        "update upload_readings set rows_done = $2, rows_to_do = $3, failure = $4, choices = $5
         where org_id = current_org_id() and upload_id = $1",
        upload.id,
        done as i32,
        to_do as i32,
        failure,
        choices,
    );
    update.execute(tx.conn()).await?;
    Ok(())
}

/// What was chosen for the last import that began, since the file was last read.
pub async fn last_choices(tx: &mut Acting, upload: &MyUpload) -> Result<Fields> {
    let query = sqlx::query_scalar!(
        "select choices from upload_readings where org_id = current_org_id() and upload_id = $1",
        upload.id,
    );
    Ok(Fields::decode(query.fetch_one(tx.conn()).await?.unwrap_or_default().as_bytes()))
}

fn header_hash(header: &[String]) -> Vec<u8> {
    Sha256::digest(header.iter().map(|name| name.trim().to_lowercase()).collect::<Vec<_>>().join("\0"))
        .to_vec()
}

pub async fn remembered_mapping(tx: &mut Acting, header: &[String]) -> Result<Option<Mapping>> {
    let query = sqlx::query_scalar!(
        r#"select mapping as "mapping: Json<Mapping>"
           from column_mappings
           where org_id = current_org_id() and user_id = current_user_id() and header_hash = $1"#,
        header_hash(header),
    );
    Ok(query.fetch_optional(tx.conn()).await?.map(|mapping| mapping.0))
}

pub async fn remember_mapping(tx: &mut Acting, header: &[String], mapping: &Mapping) -> Result<()> {
    let upsert = sqlx::query!(
        "insert into column_mappings (header_hash, mapping) values ($1, $2)
         on conflict (org_id, user_id, header_hash) do update set mapping = excluded.mapping",
        header_hash(header),
        Json(mapping) as _,
    );
    expect_rows(upsert.execute(tx.conn()).await?, 1)
}
