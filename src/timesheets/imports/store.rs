use std::collections::{BTreeMap, HashMap};

use uuid::Uuid;

use super::{
    model::{Batch, Loss, can_delete_batch, can_manage_imports},
    uploads::{MyUpload, model::Outcome},
};
use crate::{
    access::{Acting, Allowed, Scope},
    db::{Paged, column, expect_rows, sql},
    error::{AppError, Result},
    timesheets::{
        entries::{Edit, model::Entry},
        reach::managed_imports,
        teams::{Managed, model::Team},
    },
};

/// Proof that the effective user may delete this batch.
pub struct Deletable(Batch);

impl Deletable {
    pub fn version(&self) -> bool {
        self.0.version()
    }
}

pub async fn guard_import(tx: &mut Acting, id: Uuid) -> Result<Deletable> {
    let query = sqlx::query_as!(
        Batch,
        r#"select i.id, i.file_name, i.format, team_name(i.team_id) as "team!", i.row_count, i.seconds,
                  i.imported_by, i.handed_to, display_name(i.imported_by) as uploader, i.imported_at,
                  import_lock(i.id) as "lock: Scope",
                  (select (outcome -> 'left_out')::integer from uploads u
                   where (u.org_id, u.id, u.uploaded_by) = (i.org_id, i.id, current_user_id())) as left_out
           from imports i
           where i.org_id = current_org_id() and i.id = $1"#,
        id,
    );
    let batch = query.fetch_one(tx.conn()).await?;
    if !can_manage_imports(&tx.user, batch.owner_id()) {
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
    let query = sql([
        "select i.id, i.file_name, i.format, team_name(i.team_id) as team, i.row_count, i.seconds,
                i.imported_by, i.handed_to, display_name(i.imported_by) as uploader, i.imported_at,
                import_lock(i.id) as lock,
                (select (outcome -> 'left_out')::integer from uploads u
                 where (u.org_id, u.id, u.uploaded_by) = (i.org_id, i.id, current_user_id())) as left_out
         from imports i
         where",
        managed_imports(&tx.user),
        "and i.id < $1 order by i.id desc limit $2",
    ]);
    let rows =
        sqlx::query_as(query).bind(after.unwrap_or(Uuid::max())).bind(size + 1).fetch_all(tx.conn()).await?;
    Ok(Paged::new(rows, size, |batch: &Batch| batch.id.to_string()))
}

pub(super) async fn losses(tx: &mut Acting, batches: &[Uuid]) -> Result<HashMap<Uuid, Loss>> {
    let query = sqlx::query!(
        r#"select id as "id!", entries as "entries!", seconds as "seconds!", staying as "staying!",
                  found as "found!", replaced as "replaced!",
                  has_untracked_overlap as "has_untracked_overlap!"
           from unnest($1::uuid[]) id, import_loss(id)"#,
        batches,
    )
    .map(|row| {
        let loss = Loss {
            entries: row.entries,
            seconds: row.seconds,
            staying: row.staying,
            found: row.found,
            replaced: row.replaced,
            has_untracked_overlap: row.has_untracked_overlap,
        };
        (row.id, loss)
    });
    Ok(query.fetch_all(tx.conn()).await?.into_iter().collect())
}

/// Takes along the entries that no other batch has, and their comments.
pub async fn delete(tx: &mut Acting, Deletable(batch): Deletable) -> Result<()> {
    let delete = sqlx::query!("delete from imports where org_id = current_org_id() and id = $1", batch.id);
    expect_rows(delete.execute(tx.conn()).await?, 1)
}

/// Waits until no other import runs in this organization, and holds others off until the transaction ends.
/// Otherwise two imports could both add the same rows or the same new person.
pub async fn lock_imports(tx: &mut Acting) -> Result<()> {
    sqlx::query!("select pg_advisory_xact_lock(hashtextextended('import ' || current_org_id(), 0))")
        .execute(tx.conn())
        .await?;
    Ok(())
}

/// A batch that this transaction has made, and may fill.
pub struct NewBatch {
    id: Uuid,
    team_id: Uuid,
}

pub async fn create(
    tx: &mut Acting,
    team: &Managed<Team>,
    upload: &MyUpload,
    format: &str,
    outcome: &Outcome,
) -> Result<NewBatch> {
    let insert = sqlx::query!(
        "insert into imports (id, team_id, file_name, format, row_count, seconds)
         values ($1, $2, $3, $4, $5, $6)",
        upload.id,
        team.id,
        upload.file_name,
        format,
        outcome.added,
        outcome.seconds,
    );
    insert.execute(tx.conn()).await?;
    Ok(NewBatch { id: upload.id, team_id: team.id })
}

/// Adds these rows of the batch's upload. `members` has the team member of each of the file's people.
///
/// The planner has no statistics on a fresh upload, and expects a handful of rows. So `between` bounds the
/// scan, and `is true` makes it hash the list of numbers. With `= any` or a join, it may walk the whole list
/// for each row.
pub async fn add_entries(
    tx: &mut Acting,
    batch: &NewBatch,
    members: &[Option<Uuid>],
    numbers: &[i32],
    projects: &serde_json::Value,
) -> Result<()> {
    let insert = sqlx::query!(
        "insert into entries (import_id, team_id, member_id, source_key, date, start_time, end_time,
                              seconds, billable, client, project, task, description, tags, project_id)
         select $1::uuid, $2::uuid, ($3::uuid[])[person], source_key, date, start_time, end_time,
                seconds, billable, client, project, task, description, tags,
                ($7::jsonb ->> concat(client, E'\\n', project))::uuid
         from upload_rows
         where org_id = current_org_id() and upload_id = $1
           and number between $5 and $6
           and (number in (select unnest($4::integer[]))) is true
         order by number",
        batch.id,
        batch.team_id,
        members as _,
        numbers,
        numbers.iter().min().copied(),
        numbers.iter().max().copied(),
        projects,
    );
    expect_rows(insert.execute(tx.conn()).await?, numbers.len())
}

/// Overwrites each entry with its row of the upload. It keeps its person, date, batch and its comments.
pub async fn replace_entries(
    tx: &mut Acting,
    upload: &MyUpload,
    entries: &Allowed<Edit, Vec<Entry>>,
    rows: &BTreeMap<Uuid, i32>,
) -> Result<()> {
    let update = sqlx::query!(
        "update entries e
         set (start_time, end_time, seconds, billable, client, project, task, description, tags)
           = (r.start_time, r.end_time, r.seconds, r.billable, r.client, r.project, r.task,
              r.description, r.tags)
         from unnest($2::uuid[], $3::integer[], $4::integer[]) approved (id, version, number)
         join upload_rows r on (r.org_id, r.upload_id, r.number) = (current_org_id(), $1, approved.number)
         where e.org_id = current_org_id()
           and (e.id, e.version) = (approved.id, approved.version)
           and e.transfer_id is null",
        upload.id,
        &column(entries, |entry| entry.id),
        &column(entries, |entry| entry.version),
        column(entries, |entry| rows.get(&entry.id).copied()) as _,
    );
    expect_rows(update.execute(tx.conn()).await?, entries.len())
}
