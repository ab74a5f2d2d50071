//! Loading an entry and authorizing an action on it are one step, whose result the write demands.
//!
//! No guard takes a lock. Each write names the version that its guard approved, so a row that changed in
//! between, by a transfer too, is left alone.

use uuid::Uuid;

use super::{ENTRY_COLUMNS, WITH_NAMES};
use crate::{
    access::{self, Acting, Action, Allowed, EffectiveUser, Permission},
    db::sql,
    error::{AppError, Result},
    timesheets::entries::model::{Entry, PERSON, can_comment_on, can_edit_entry},
};

pub type See = access::See<Entry>;
pub struct Comment;
pub struct Edit;

impl Action for Comment {
    type Row = Entry;

    fn refusal(user: &EffectiveUser, entry: &Entry) -> Option<&'static str> {
        (!can_comment_on(user, entry)).then_some("You may see this entry, but not comment on it.")
    }
}

impl Action for Edit {
    type Row = Entry;

    fn refusal(user: &EffectiveUser, entry: &Entry) -> Option<&'static str> {
        let otherwise = if entry.is_transferred {
            "An entry that has been transferred to billing is locked."
        } else {
            "You may see this entry, but not change it."
        };
        (!can_edit_entry(user, entry)).then(|| entry.frozen_because().unwrap_or(otherwise))
    }
}

pub async fn guard_entry<A: Action<Row = Entry>>(tx: &mut Acting, id: Uuid) -> Result<Allowed<A>> {
    let entry = visible(tx, &[id]).await?.pop().ok_or(AppError::NotFound)?;
    Allowed::check(&tx.user, entry)
}

/// One id out of reach fails them all.
pub async fn guard_entry_ids<A: Action<Row = Entry>>(
    tx: &mut Acting,
    ids: &[Uuid],
) -> Result<Allowed<A, Vec<Entry>>> {
    let entries = visible(tx, ids).await?;
    Allowed::<A>::check_all(&tx.user, entries)
}

async fn visible(tx: &mut Acting, ids: &[Uuid]) -> Result<Vec<Entry>> {
    let query = sql([
        "with found as (select",
        ENTRY_COLUMNS,
        "from entries_here e where e.id = any ($1))",
        WITH_NAMES,
        "order by e.date desc, e.id",
    ]);
    let entries: Vec<Entry> = sqlx::query_as(query).bind(ids).fetch_all(tx.conn()).await?;
    if entries.len() < ids.len()
        || !entries.iter().all(|entry| tx.user.reaches(Permission::EntriesView, entry.distance))
    {
        return Err(AppError::NotFound);
    }
    Ok(entries)
}

/// Proof that an entry may be written for, or handed to, this team member.
pub struct Assignee {
    pub(super) id: Uuid,
    pub(super) team_id: Uuid,
}

pub async fn guard_assignee(tx: &mut Acting, member_id: Uuid) -> Result<Assignee> {
    let query = sqlx::query!(
        r#"select team_id as "team_id!", is_open as "is_open!" from editable_members() where id = $1"#,
        member_id,
    );
    let member = query.fetch_one(tx.conn()).await?;
    if !member.is_open {
        return Err(AppError::invalid(PERSON.name, "This person, or their team, has been archived."));
    }
    Ok(Assignee { id: member_id, team_id: member.team_id })
}
