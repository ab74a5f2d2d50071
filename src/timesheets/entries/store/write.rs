use sqlx::{Postgres, postgres::PgArguments, query::Query};
use uuid::Uuid;

use super::guard::{Assignee, Edit};
use crate::{
    access::{Acting, Allowed},
    db::expect_rows,
    error::Result,
    timesheets::entries::model::{BulkChange, Entry, Work},
};

type Statement<'q> = Query<'q, Postgres, PgArguments>;

/// Binds `$1` to `$10`.
fn with_work<'q>(statement: &'static str, work: &'q Work) -> Statement<'q> {
    sqlx::query(statement)
        .bind(work.date)
        .bind(work.start_time)
        .bind(work.end_time)
        .bind(work.seconds)
        .bind(&work.client)
        .bind(&work.project)
        .bind(&work.task)
        .bind(&work.description)
        .bind(&work.tags)
        .bind(work.billable)
}

/// Binds `$1` and `$2`.
fn with_versions<'q>(statement: &'static str, entries: &[Entry]) -> Statement<'q> {
    let (ids, versions): (Vec<Uuid>, Vec<i32>) =
        entries.iter().map(|entry| (entry.id, entry.version)).unzip();
    sqlx::query(statement).bind(ids).bind(versions)
}

pub async fn create(tx: &mut Acting, assignee: Assignee, work: &Work) -> Result<Uuid> {
    let id = Uuid::now_v7();
    let statement = "
        insert into entries (date, start_time, end_time, seconds, client, project, task, description, tags, billable,
                             id, member_id, team_id)
        values ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13)";
    with_work(statement, work).bind(id).bind(assignee.id).bind(assignee.team_id).execute(tx.conn()).await?;
    Ok(id)
}

/// With no `assignee`, the entry keeps its person and team.
pub async fn update(
    tx: &mut Acting,
    entry: &Allowed<Edit>,
    assignee: Option<Assignee>,
    work: &Work,
) -> Result<()> {
    let statement = "
        update entries
        set (date, start_time, end_time, seconds, client, project, task, description, tags, billable)
                = ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10),
            member_id = coalesce($13, member_id), team_id = coalesce($14, team_id)
        where org_id = current_org_id() and id = $11 and version = $12";
    let (member_id, team_id) = assignee.map(|assignee| (assignee.id, assignee.team_id)).unzip();
    let update = with_work(statement, work).bind(entry.id).bind(entry.version).bind(member_id).bind(team_id);
    expect_rows(update.execute(tx.conn()).await?, 1)
}

pub async fn update_many(
    tx: &mut Acting,
    entries: &Allowed<Edit, Vec<Entry>>,
    assignee: Option<Assignee>,
    change: &BulkChange,
) -> Result<()> {
    let statement = "
        update entries e
        set member_id = coalesce($3, member_id), team_id = coalesce($4, team_id), date = coalesce($5, date),
            client = coalesce($6, client), project = coalesce($7, project), task = coalesce($8, task),
            tags = coalesce($9, tags), billable = coalesce($10, billable)
        from unnest($1::uuid[], $2::integer[]) approved (id, version)
        where e.org_id = current_org_id() and (e.id, e.version) = (approved.id, approved.version)";
    let (member_id, team_id) = assignee.map(|assignee| (assignee.id, assignee.team_id)).unzip();
    let update = with_versions(statement, entries)
        .bind(member_id)
        .bind(team_id)
        .bind(change.date)
        .bind(&change.client)
        .bind(&change.project)
        .bind(&change.task)
        .bind(&change.tags)
        .bind(change.billable);
    expect_rows(update.execute(tx.conn()).await?, entries.len())
}

pub async fn delete(tx: &mut Acting, entries: &Allowed<Edit, Vec<Entry>>) -> Result<()> {
    let statement = "
        delete from entries e using unnest($1::uuid[], $2::integer[]) approved (id, version)
        where e.org_id = current_org_id() and (e.id, e.version) = (approved.id, approved.version)";
    expect_rows(with_versions(statement, entries).execute(tx.conn()).await?, entries.len())
}
