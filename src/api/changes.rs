//! `updated_since`: what a copy needs in order to catch up.

use std::collections::HashSet;

use chrono::{DateTime, DurationRound, TimeDelta, Utc};
use uuid::Uuid;

use crate::{
    access::{Acting, Permission},
    error::{AppError, Result},
    input::{Field, Fields},
    list::ListQuery,
};

pub const UPDATED_SINCE: Field = Field::new("updated_since", "Only rows added or changed since this moment");
/// A write is dated when it is made, and seen only once it is committed. No statement may run as long as this.
const OVERLAP: TimeDelta = TimeDelta::minutes(15);

pub(super) fn untracked() -> AppError {
    AppError::invalid(UPDATED_SINCE.name, "This list keeps no record of its changes.")
}

/// For a list with a route of its own.
pub fn refuse_updated_since(query: &Fields) -> Result<()> {
    query.get(UPDATED_SINCE.name).map_or(Ok(()), |_| Err(untracked()))
}

pub fn changed_since(query: ListQuery, table: &'static str, since: DateTime<Utc>) -> ListQuery {
    query.narrow(true).and_with(|sql| {
        sql.push(" and id in (select rows_changed_since(")
            .push_bind(table)
            .push(", ")
            .push_bind(since)
            .push("))");
    })
}

/// The rows that have changed and are not in `list`, though the person could see them before.
pub async fn gone_from(
    tx: &mut Acting,
    list: ListQuery,
    (table, needs): (&str, Option<Permission>),
    since: DateTime<Utc>,
) -> Result<Vec<Uuid>> {
    let changed = sqlx::query_scalar!(
        r#"select my_rows_changed_since($1, $2, $3) as "ids!""#,
        table,
        needs.map(Permission::key),
        since
    );
    let mut changed = changed.fetch_one(tx.conn()).await?;
    let listed: HashSet<Uuid> =
        list.and_some("id = any (?)", Some(&changed)).ids(tx).await?.into_iter().collect();
    changed.retain(|id| !listed.contains(id));
    Ok(changed)
}

/// What to send as `updated_since` next time, by the database's clock.
pub async fn next_since(tx: &mut Acting) -> Result<DateTime<Utc>> {
    let now = sqlx::query_scalar!(r#"select now() as "now!""#).fetch_one(tx.conn()).await?;
    (now - OVERLAP).duration_trunc(TimeDelta::minutes(1)).map_err(AppError::internal)
}
