use uuid::Uuid;

use super::guard::{Assignee, CheckedDetails};
use crate::{
    access::{Acting, Allowed},
    db::expect_rows,
    error::Result,
    work::tasks::model::{Assign, Delete, Edit},
};

pub async fn create(
    tx: &mut Acting,
    CheckedDetails(details): CheckedDetails,
    Assignee(assignee): Assignee,
) -> Result<Uuid> {
    let insert = sqlx::query_scalar!(
        "insert into tasks (title, description, project_id, priority, status, due_date, assignee_id)
         values ($1, $2, $3, $4, $5, $6, $7)
         returning id",
        details.title,
        details.description,
        details.project_id,
        details.priority as _,
        details.status as _,
        details.due_date,
        assignee,
    );
    Ok(insert.fetch_one(tx.conn()).await?)
}

pub async fn update(
    tx: &mut Acting,
    task: &Allowed<Edit>,
    CheckedDetails(details): CheckedDetails,
) -> Result<()> {
    let update = sqlx::query!(
        "update tasks
         set (title, description, project_id, priority, status, due_date) = ($1, $2, $3, $4, $5, $6)
         where org_id = current_org_id() and id = $7 and version = $8",
        details.title,
        details.description,
        details.project_id,
        details.priority as _,
        details.status as _,
        details.due_date,
        task.id,
        task.version,
    );
    expect_rows(update.execute(tx.conn()).await?, 1)
}

pub async fn assign(tx: &mut Acting, task: &Allowed<Assign>, Assignee(assignee): Assignee) -> Result<()> {
    let update = sqlx::query!(
        "update tasks set assignee_id = $3 where org_id = current_org_id() and id = $1 and version = $2",
        task.id,
        task.version,
        assignee,
    );
    expect_rows(update.execute(tx.conn()).await?, 1)
}

pub async fn set_deleted(tx: &mut Acting, task: &Allowed<Delete>, is_deleted: bool) -> Result<()> {
    let update = sqlx::query!(
        "update tasks set deleted_at = case when $3 then now() end
         where org_id = current_org_id() and id = $1 and version = $2",
        task.id,
        task.version,
        is_deleted,
    );
    expect_rows(update.execute(tx.conn()).await?, 1)
}

pub async fn add_comment(tx: &mut Acting, task: &Allowed<Edit>, body: &str) -> Result<()> {
    let insert = sqlx::query!("insert into task_comments (task_id, body) values ($1, $2)", task.id, body);
    expect_rows(insert.execute(tx.conn()).await?, 1)
}
