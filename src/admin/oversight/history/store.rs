use chrono::{DateTime, Utc};
use futures_util::stream::BoxStream;

use super::model::{Change, Holding, PastView, Period};
use crate::{
    access::{Acting, Permission},
    error::Result,
};

/// Nothing is known of the time before.
pub async fn start(tx: &mut Acting) -> Result<DateTime<Utc>> {
    let query = sqlx::query_scalar!(r#"select coalesce(access_history_start(), now()) as "start!""#);
    Ok(query.fetch_one(tx.conn()).await?)
}

pub fn holdings(
    tx: &mut Acting,
    permission: Option<Permission>,
    period: Period,
) -> BoxStream<'_, sqlx::Result<Holding>> {
    let query =
        sqlx::query_as("select * from past_holdings($1, $2, $3)").bind(permission.map(Permission::key));
    query.bind(period.first).bind(period.last).fetch(tx.conn())
}

pub fn changes(
    tx: &mut Acting,
    permission: Option<Permission>,
    period: Period,
) -> BoxStream<'_, sqlx::Result<Change>> {
    let query =
        sqlx::query_as("select * from past_changes($1, $2, $3)").bind(permission.map(Permission::key));
    query.bind(period.first).bind(period.last).fetch(tx.conn())
}

pub fn views(tx: &mut Acting, period: Period) -> BoxStream<'_, sqlx::Result<PastView>> {
    sqlx::query_as("select * from past_views($1, $2)").bind(period.first).bind(period.last).fetch(tx.conn())
}
