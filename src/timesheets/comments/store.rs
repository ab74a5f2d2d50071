use uuid::Uuid;

use super::model::EntryComment;
use crate::{
    access::{Acting, Allowed},
    db::{expect_rows, sql},
    error::Result,
    timesheets::{
        entries::{Comment, See, guard_entry},
        reach::visible_entries,
    },
};

const COLUMNS: &str =
    "c.id, c.entry_id, c.body, coalesce(display_name(c.author_id), '') as author, c.created_at,
                       c.is_resolved, display_name(c.resolved_by) as resolver";
const OPEN_AND: &str = "from entry_comments c where c.org_id = current_org_id() and not c.is_resolved
                        and (select true from entries_here e where e.id = c.entry_id and";

/// Proof that the effective user may resolve and reopen this comment.
pub struct Resolvable {
    id: Uuid,
    entry: Allowed<Comment>,
}

impl Resolvable {
    pub fn entry_id(&self) -> Uuid {
        self.entry.id
    }
}

pub async fn guard_comment(tx: &mut Acting, id: Uuid) -> Result<Resolvable> {
    let query =
        sqlx::query_scalar("select entry_id from entry_comments where org_id = current_org_id() and id = $1");
    let entry_id = query.bind(id).fetch_one(tx.conn()).await?;
    Ok(Resolvable { id, entry: guard_entry(tx, entry_id).await? })
}

pub async fn of_entry(tx: &mut Acting, entry: &Allowed<See>) -> Result<Vec<EntryComment>> {
    let query = sql([
        "select",
        COLUMNS,
        "from entry_comments c where c.org_id = current_org_id() and c.entry_id = $1 order by c.id",
    ]);
    Ok(sqlx::query_as(query).bind(entry.id).fetch_all(tx.conn()).await?)
}

/// How many are open, and the latest few.
pub async fn open(tx: &mut Acting) -> Result<(i64, Vec<EntryComment>)> {
    let reach = visible_entries(&tx.user);
    let count =
        sqlx::query_scalar(sql(["select count(*)", OPEN_AND, reach, ")"])).fetch_one(tx.conn()).await?;
    let latest = sqlx::query_as(sql(["select", COLUMNS, OPEN_AND, reach, ") order by c.id desc limit 5"]));
    Ok((count, latest.fetch_all(tx.conn()).await?))
}

pub async fn add(tx: &mut Acting, entry: &Allowed<Comment>, body: &str) -> Result<()> {
    let insert =
        sqlx::query("insert into entry_comments (entry_id, body) values ($1, $2)").bind(entry.id).bind(body);
    expect_rows(insert.execute(tx.conn()).await?, 1)
}

pub async fn set_resolved(tx: &mut Acting, comment: &Resolvable, resolved: bool) -> Result<()> {
    let update =
        sqlx::query("update entry_comments set is_resolved = $2 where org_id = current_org_id() and id = $1");
    expect_rows(update.bind(comment.id).bind(resolved).execute(tx.conn()).await?, 1)
}
