//! The upload itself. `space` has its file, rows and problems.

mod space;

use std::ops::Deref;

use sha2::{Digest, Sha256};
pub use space::*;
use sqlx::types::Json;
use uuid::Uuid;

use super::model::{Outcome, Reading, State, Upload};
use crate::{
    access::Acting,
    db::{expect_rows, sql},
    error::{AppError, Result},
    timesheets::{
        imports::reader::Mapping,
        teams::{Managed, model::Team},
    },
};

/// An upload is its uploader's alone.
const SELECT_MINE: &str = "
    select id, team_id, team_name(team_id) as team, file_name, uploaded_at, outcome from uploads
    where org_id = current_org_id() and uploaded_by = current_user_id() and";

/// Proof that this upload is the effective user's.
pub struct MyUpload(Upload);

impl Deref for MyUpload {
    type Target = Upload;

    fn deref(&self) -> &Upload {
        &self.0
    }
}

pub async fn guard_upload(tx: &mut Acting, id: Uuid) -> Result<MyUpload> {
    Ok(MyUpload(sqlx::query_as(sql([SELECT_MINE, "id = $1"])).bind(id).fetch_one(tx.conn()).await?))
}

/// Keeps others from changing or importing it until this transaction ends. A second click waits here, and
/// then finds it imported.
pub async fn guard_unfinished_upload(tx: &mut Acting, id: Uuid) -> Result<MyUpload> {
    guard_upload(tx, id).await?;
    sqlx::query("select pg_advisory_xact_lock(hashtextextended('upload ' || $1, 0))")
        .bind(id)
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
    let query = "select not pg_try_advisory_xact_lock_shared(hashtextextended('upload ' || $1, 0))";
    Ok(sqlx::query_scalar(query).bind(id).fetch_one(tx.conn()).await?)
}

pub async fn unfinished(tx: &mut Acting) -> Result<Vec<Upload>> {
    Ok(sqlx::query_as(sql([SELECT_MINE, "outcome is null order by id desc"])).fetch_all(tx.conn()).await?)
}

pub async fn create(tx: &mut Acting, team: &Managed<Team>, file_name: &str) -> Result<MyUpload> {
    let insert = sqlx::query_scalar("insert into uploads (team_id, file_name) values ($1, $2) returning id");
    let id = insert.bind(team.id).bind(file_name).fetch_one(tx.conn()).await?;
    guard_upload(tx, id).await
}

pub async fn discard(tx: &mut Acting, upload: MyUpload) -> Result<()> {
    let delete =
        sqlx::query("delete from uploads where org_id = current_org_id() and id = $1").bind(upload.id);
    expect_rows(delete.execute(tx.conn()).await?, 1)
}

pub async fn finish(tx: &mut Acting, upload: &MyUpload, outcome: &Outcome) -> Result<()> {
    let update = sqlx::query("update uploads set outcome = $2 where org_id = current_org_id() and id = $1");
    expect_rows(update.bind(upload.id).bind(Json(outcome)).execute(tx.conn()).await?, 1)
}

pub async fn state(tx: &mut Acting, upload: &MyUpload) -> Result<State> {
    let query =
        sqlx::query_as("select * from upload_readings where org_id = current_org_id() and upload_id = $1");
    Ok(query.bind(upload.id).fetch_one(tx.conn()).await?)
}

pub async fn save_reading(tx: &mut Acting, upload: &MyUpload, reading: &Reading) -> Result<()> {
    let upsert = sqlx::query(
        "insert into upload_readings as r (upload_id, reading) values ($1, $2) on conflict (org_id, upload_id)
         do update set reading = excluded.reading, version = r.version + 1, rows_done = 0, rows_to_do = 0, failure = null",
    );
    expect_rows(upsert.bind(upload.id).bind(Json(reading)).execute(tx.conn()).await?, 1)
}

pub async fn save_progress(
    tx: &mut Acting,
    upload: &MyUpload,
    done: usize,
    to_do: usize,
    failure: Option<String>,
) -> Result<()> {
    let update = sqlx::query(
        "update upload_readings set rows_done = $2, rows_to_do = $3, failure = $4
         where org_id = current_org_id() and upload_id = $1",
    );
    update.bind(upload.id).bind(done as i32).bind(to_do as i32).bind(failure).execute(tx.conn()).await?;
    Ok(())
}

fn header_hash(header: &[String]) -> Vec<u8> {
    Sha256::digest(header.iter().map(|name| name.trim().to_lowercase()).collect::<Vec<_>>().join("\0"))
        .to_vec()
}

pub async fn remembered_mapping(tx: &mut Acting, header: &[String]) -> Result<Option<Mapping>> {
    let query = sqlx::query_scalar(
        "select mapping from column_mappings
         where org_id = current_org_id() and user_id = current_user_id() and header_hash = $1",
    );
    let mapping: Option<Json<Mapping>> = query.bind(header_hash(header)).fetch_optional(tx.conn()).await?;
    Ok(mapping.map(|mapping| mapping.0))
}

pub async fn remember_mapping(tx: &mut Acting, header: &[String], mapping: &Mapping) -> Result<()> {
    let upsert = sqlx::query(
        "insert into column_mappings (header_hash, mapping) values ($1, $2)
         on conflict (org_id, user_id, header_hash) do update set mapping = excluded.mapping",
    );
    expect_rows(upsert.bind(header_hash(header)).bind(Json(mapping)).execute(tx.conn()).await?, 1)
}
