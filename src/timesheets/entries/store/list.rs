use chrono::{DateTime, NaiveDate, Utc};
use sqlx::{FromRow, Postgres, QueryBuilder, Row, ValueRef, postgres::PgRow};

use super::{
    ENTRY_COLUMNS, See, Totals, WITH_NAMES,
    overview::{Overview, can_use_sums, push_filter, with_overview},
};
use crate::{
    access::{Acting, Allowed, Permission, Scope},
    db::Paged,
    error::Result,
    timesheets::{
        entries::{
            filter::{Cursor, Filter},
            model::Entry,
        },
        reach::visible_entries,
    },
};

const PAGE_SIZE: i32 = 50;

/// A page of the list and its totals, from one statement. `latest_month` is as for [`overview`](super::overview).
pub async fn page(
    tx: &mut Acting,
    filter: &mut Filter,
    latest_month: bool,
    after: Option<Cursor>,
    is_oldest_first: bool,
) -> Result<(Totals, Paged<Entry>)> {
    let scope = tx.user.require_permission(Permission::EntriesView)?;
    let (beyond, direction) = if is_oldest_first { (">", "asc") } else { ("<", "desc") };
    let mut query = with_overview(&tx.user, filter, latest_month);
    let visible = visible_entries(&tx.user);
    query.push(format_args!(", found as (select {ENTRY_COLUMNS} from entries_here e where {visible}"));
    push_filter(&mut query, filter, latest_month);
    if let Some(Cursor { date, start, id }) = after {
        query
            .push(format_args!(" and e.date {beyond}= "))
            .push_bind(date)
            .push(format_args!(" and (e.date, coalesce(e.start_time, '00:00'), e.id) {beyond} ("));
        query.push_bind(date).push(", ").push_bind(start).push(", ").push_bind(id).push(")");
    }
    if scope == Scope::Team && can_use_sums(&tx.user, filter) {
        stop_once_full(&mut query, after.map(|cursor| cursor.date), is_oldest_first);
    }
    // `+ 0` keeps the planner from reading everyone's entries by date to find those of one team.
    let date = if scope == Scope::All { "e.date" } else { "e.date + 0" };
    let order =
        format!("order by {date} {direction}, coalesce(e.start_time, '00:00') {direction}, e.id {direction}");
    query.push(format_args!(
        " {order} limit {}) select * from overview left join ({WITH_NAMES}) e on true {order}",
        PAGE_SIZE + 1
    ));
    let rows = query.build().fetch_all(tx.conn()).await?;
    // With no entry there is still one row, which has only the overview.
    let totals = Overview::from_row(rows.first().ok_or(sqlx::Error::RowNotFound)?)?.settle(filter);
    let has_entry = |row: &&PgRow| row.try_get_raw("id").is_ok_and(|id| !id.is_null());
    let entries = rows.iter().filter(has_entry).map(Entry::from_row);
    Ok((totals, Paged::new(entries.collect::<sqlx::Result<_>>()?, PAGE_SIZE, Cursor::write)))
}

/// A manager reaches entries in three ways, so no one index has them in order, and they have to be sorted. The sums
/// tell on which day the page is sure to be full, so only the days up to that one are read.
fn stop_once_full(query: &mut QueryBuilder<Postgres>, after: Option<NaiveDate>, is_oldest_first: bool) {
    let (within, nearest, no_end, direction, beyond) = match is_oldest_first {
        true => ("<=", "min", "infinity", "asc", ">"),
        false => (">=", "max", "-infinity", "desc", "<"),
    };
    query.push(format_args!(
        " and e.date {within} (
              select coalesce({nearest}(date), '{no_end}')
              from (select date, sum(entries) over (order by date {direction}) as so_far from days"
    ));
    // The page before may have ended anywhere in its last day, so that day doesn't count.
    if let Some(day) = after {
        query.push(format_args!(" where date {beyond} ")).push_bind(day);
    }
    query.push(format_args!(") counted where so_far > {PAGE_SIZE})"));
}

/// Who brought an entry in, and who last changed it.
pub struct Origin {
    pub is_imported: bool,
    /// The files that have it, of the batches that the person manages.
    pub files: Vec<String>,
    pub created_by: Option<String>,
    pub updated_by: Option<String>,
    pub updated_at: Option<DateTime<Utc>>,
}

pub async fn origin(tx: &mut Acting, entry: &Allowed<See>) -> Result<Origin> {
    let query = sqlx::query_as!(
        Origin,
        r#"select import_id is not null as "is_imported!", display_name(created_by) as created_by,
                  display_name(updated_by) as updated_by, updated_at, entry_files(id) as "files!"
           from entries_here
           where id = $1"#,
        entry.id,
    );
    Ok(query.fetch_one(tx.conn()).await?)
}
