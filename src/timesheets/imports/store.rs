use std::collections::HashMap;

use uuid::Uuid;

use super::{
    model::{Batch, can_delete_batch, can_manage_imports},
    reader::Row,
    roster::PersonKey,
    scan::Summary,
};
use crate::{
    access::Acting,
    db::{Paged, expect_rows, sql},
    error::{AppError, Result},
    timesheets::{
        reach::managed_imports,
        teams::{model::Team, store::Managed},
    },
};

const SELECT: &str = "
    select i.id, i.file_name, i.format, team_name(i.team_id) as team, i.row_count, i.seconds, i.imported_by,
           display_name(i.imported_by) as uploader, i.imported_at, import_lock(i.id) as lock
    from imports i where";

/// Proof that the effective user may delete this batch.
pub struct Deletable(Batch);

impl Deletable {
    pub fn version(&self) -> bool {
        self.0.version()
    }
}

pub async fn guard_import(tx: &mut Acting, id: Uuid) -> Result<Deletable> {
    let batch: Batch = sqlx::query_as(sql([SELECT, "i.org_id = current_org_id() and i.id = $1"]))
        .bind(id)
        .fetch_one(tx.conn())
        .await?;
    if !can_manage_imports(&tx.user, batch.imported_by) {
        return Err(AppError::NotFound);
    }
    if !can_delete_batch(&tx.user, &batch) {
        return Err(AppError::forbidden(
            "This batch holds entries that have been transferred to billing, so it is locked.",
        ));
    }
    Ok(Deletable(batch))
}

pub async fn page(tx: &mut Acting, after: Option<Uuid>, size: i32) -> Result<Paged<Batch>> {
    let query = sql([SELECT, managed_imports(&tx.user), "and i.id < $1 order by i.id desc limit $2"]);
    let rows =
        sqlx::query_as(query).bind(after.unwrap_or(Uuid::max())).bind(size + 1).fetch_all(tx.conn()).await?;
    Ok(Paged::new(rows, size, |batch: &Batch| batch.id.to_string()))
}

/// Takes the batch's entries and their comments along.
pub async fn delete(tx: &mut Acting, Deletable(batch): Deletable) -> Result<()> {
    let delete =
        sqlx::query("delete from imports where org_id = current_org_id() and id = $1").bind(batch.id);
    expect_rows(delete.execute(tx.conn()).await?, 1)
}

/// One import at a time in an organization, so that two can't both add the same newcomer.
pub async fn wait_for_turn(tx: &mut Acting) -> Result<()> {
    sqlx::query("select pg_advisory_xact_lock(hashtextextended('import ' || current_org_id(), 0))")
        .execute(tx.conn())
        .await?;
    Ok(())
}

/// A batch that this transaction has made, and may fill.
pub struct NewBatch {
    pub id: Uuid,
    team_id: Uuid,
}

pub async fn create(
    tx: &mut Acting,
    team: &Managed<Team>,
    file_name: &str,
    summary: &Summary,
) -> Result<NewBatch> {
    let query = "insert into imports (team_id, file_name, format, row_count, seconds) values ($1, $2, $3, $4, $5) returning id";
    let insert = sqlx::query_scalar(query)
        .bind(team.id)
        .bind(file_name)
        .bind(summary.format)
        .bind(summary.rows)
        .bind(summary.seconds);
    Ok(NewBatch { id: insert.fetch_one(tx.conn()).await?, team_id: team.id })
}

/// `COPY` is refused under row security, so the rows go in as arrays.
pub async fn add_entries(
    tx: &mut Acting,
    batch: &NewBatch,
    members: &HashMap<PersonKey, Uuid>,
    rows: &[Row],
) -> Result<()> {
    fn column<'a, T>(rows: &'a [Row], value: impl Fn(&'a Row) -> T) -> Vec<T> {
        rows.iter().map(value).collect()
    }
    let insert = sqlx::query(
        "insert into entries (import_id, team_id, id, member_id, date, start_time, end_time, seconds, billable,
                              client, project, task, description, tags)
         select $1, $2, * from unnest($3::uuid[], $4::uuid[], $5::date[], $6::time[], $7::time[], $8::integer[],
                                      $9::boolean[], $10::text[], $11::text[], $12::text[], $13::text[], $14::text[])",
    )
    .bind(batch.id)
    .bind(batch.team_id)
    .bind(column(rows, |_| Uuid::now_v7()))
    .bind(column(rows, |row| members.get(&PersonKey::of(row)).copied()))
    .bind(column(rows, |row| row.date))
    .bind(column(rows, |row| row.start))
    .bind(column(rows, |row| row.end))
    .bind(column(rows, |row| row.seconds))
    .bind(column(rows, |row| row.billable))
    .bind(column(rows, |row| row.client.as_deref()))
    .bind(column(rows, |row| row.project.as_deref()))
    .bind(column(rows, |row| row.task.as_deref()))
    .bind(column(rows, |row| row.description.as_deref()))
    .bind(column(rows, |row| row.tags.as_deref()));
    expect_rows(insert.execute(tx.conn()).await?, rows.len())
}
