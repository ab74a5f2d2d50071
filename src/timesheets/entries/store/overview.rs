//! What stands above a list or a summary: its month and its totals.

use chrono::NaiveDate;
use sqlx::{Postgres, QueryBuilder};

use super::query::push_conditions;
use crate::{
    access::{Acting, EffectiveUser, Permission},
    error::Result,
    timesheets::{
        entries::filter::{Dates, Filter},
        reach::{entries_outside_totals, visible_entries, visible_totals},
    },
};

#[derive(Clone, Copy, Default, sqlx::FromRow)]
pub struct Totals {
    pub entries: i64,
    #[sqlx(rename = "total_seconds")]
    pub seconds: i64,
    pub billable_seconds: i64,
    pub waiting_seconds: i64,
}

#[derive(sqlx::FromRow)]
pub(super) struct Overview {
    #[sqlx(flatten)]
    totals: Totals,
    /// The first day of the latest month, if that was asked for.
    month: Option<NaiveDate>,
}

impl Overview {
    /// Sets the filter's dates to the latest month, if that was asked for.
    pub(super) fn settle(self, filter: &mut Filter) -> Totals {
        if let Some(month) = self.month {
            filter.dates = Dates::month_of(month);
        }
        self.totals
    }
}

const LATEST_MONTH: &str = "
    month as materialized (
        select first_day::date, (first_day + interval '1 month')::date as next_month
        from date_trunc('month', coalesce(latest_entry_date(), today_here())::timestamp) first_day),";

const IN_LATEST_MONTH: &str =
    " and e.date >= (select first_day from month) and e.date < (select next_month from month)";

/// Whether the stored sums tell apart all that the filter does.
pub(super) fn can_use_sums(user: &EffectiveUser, filter: &Filter) -> bool {
    let is_by_date_and_team = matches!(
        filter,
        Filter {
            dates: _,
            team_id: _,
            member_id: None,
            client: None,
            project: None,
            project_id: None,
            import_id: None,
            transfer_id: None,
            status: None,
            text: None,
        }
    );
    is_by_date_and_team && visible_totals(user).is_some()
}

pub(super) fn push_filter(query: &mut QueryBuilder<Postgres>, filter: &Filter, latest_month: bool) {
    push_conditions(query, filter);
    query.push(if latest_month { IN_LATEST_MONTH } else { "" });
}

/// `with days as (…), overview as (…)`. The rows of `days` add up to the visible entries that pass the filter,
/// and `overview` has one row, an [`Overview`].
pub(super) fn with_overview(
    user: &EffectiveUser,
    filter: &Filter,
    latest_month: bool,
) -> QueryBuilder<Postgres> {
    let (month, first_day) =
        if latest_month { (LATEST_MONTH, "(select first_day from month)") } else { ("", "null::date") };
    let mut query =
        QueryBuilder::new(format!("with {month} days (date, entries, seconds, billable, waiting) as ("));
    let sums = visible_totals(user).filter(|_| can_use_sums(user, filter));
    let entries = if sums.is_some() { entries_outside_totals(user) } else { Some(visible_entries(user)) };
    if let Some(scope) = sums {
        query.push(format_args!(
            "select date, entries, seconds, billable_seconds, waiting_seconds from entry_totals e where {scope}"
        ));
        push_filter(&mut query, filter, latest_month);
        query.push(if entries.is_some() { " union all " } else { "" });
    }
    if let Some(scope) = entries {
        query.push(format_args!(
            "select date, 1, seconds, case when billable then seconds end,
                    case when transfer_id is null then seconds end
             from entries_here e where {scope}"
        ));
        push_filter(&mut query, filter, latest_month);
    }
    query.push(format_args!(
        "), overview as (
             select {first_day} as month,
                    coalesce(sum(entries), 0)::bigint as entries,
                    coalesce(sum(seconds), 0)::bigint as total_seconds,
                    coalesce(sum(billable), 0)::bigint as billable_seconds,
                    coalesce(sum(waiting), 0)::bigint as waiting_seconds
             from days)"
    ));
    query
}

/// With `latest_month`, the period is the month of the latest entry, and the filter's dates are set to it.
pub async fn overview(tx: &mut Acting, filter: &mut Filter, latest_month: bool) -> Result<Totals> {
    tx.user.require_permission(Permission::EntriesView)?;
    Ok(fetch(tx, filter, latest_month).await?.settle(filter))
}

pub async fn totals(tx: &mut Acting, filter: &Filter) -> Result<Totals> {
    Ok(fetch(tx, filter, false).await?.totals)
}

async fn fetch(tx: &mut Acting, filter: &Filter, latest_month: bool) -> Result<Overview> {
    let mut query = with_overview(&tx.user, filter, latest_month);
    Ok(query.push(" table overview").build_query_as().fetch_one(tx.conn()).await?)
}

pub async fn latest_date(tx: &mut Acting) -> Result<Option<NaiveDate>> {
    tx.user.require_permission(Permission::EntriesView)?;
    Ok(sqlx::query_scalar!("select latest_entry_date()").fetch_one(tx.conn()).await?)
}
