use uuid::Uuid;

use super::guard::{Assignee, Checked};
use crate::{
    access::{Acting, Allowed},
    db::{Query, expect_rows},
    error::Result,
    work::tasks::model::{Assign, Delete, Details, Edit},
};

fn bind(query: Query<'_>, Checked(details): Checked) -> Query<'_> {
    let Details { title, description, project_id, priority, status, due_date } = details;
    query.bind(title).bind(description).bind(project_id).bind(priority).bind(status).bind(due_date)
}

pub async fn create(tx: &mut Acting, details: Checked, Assignee(assignee): Assignee) -> Result<Uuid> {
    let insert = sqlx::query(
        "insert into tasks (title, description, project_id, priority, status, due_date, assignee_id)
         values ($1, $2, $3, $4, $5, $6, $7) returning id",
    );
    Ok(sqlx::Row::try_get(&bind(insert, details).bind(assignee).fetch_one(tx.conn()).await?, "id")?)
}

pub async fn update(tx: &mut Acting, task: &Allowed<Edit>, details: Checked) -> Result<()> {
    let update = sqlx::query(
        "update tasks set (title, description, project_id, priority, status, due_date) = ($1, $2, $3, $4, $5, $6)
         where org_id = current_org_id() and id = $7 and version = $8",
    );
    expect_rows(bind(update, details).bind(task.id).bind(task.version).execute(tx.conn()).await?, 1)
}

pub async fn assign(tx: &mut Acting, task: &Allowed<Assign>, Assignee(assignee): Assignee) -> Result<()> {
    let update = sqlx::query(
        "update tasks set assignee_id = $3 where org_id = current_org_id() and id = $1 and version = $2",
    );
    expect_rows(update.bind(task.id).bind(task.version).bind(assignee).execute(tx.conn()).await?, 1)
}

pub async fn set_deleted(tx: &mut Acting, task: &Allowed<Delete>, is_deleted: bool) -> Result<()> {
    let update = sqlx::query(
        "update tasks set deleted_at = case when $3 then now() end where org_id = current_org_id() and id = $1 and version = $2",
    );
    expect_rows(update.bind(task.id).bind(task.version).bind(is_deleted).execute(tx.conn()).await?, 1)
}

pub async fn add_comment(tx: &mut Acting, task: &Allowed<Edit>, body: &str) -> Result<()> {
    let insert = sqlx::query("insert into task_comments (task_id, body) values ($1, $2)");
    expect_rows(insert.bind(task.id).bind(body).execute(tx.conn()).await?, 1)
}
