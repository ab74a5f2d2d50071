use chrono::{Days, NaiveDate};

use super::{overview::with_overview, select_from};
use crate::{
    access::Acting,
    error::Result,
    timesheets::entries::filter::{Dates, Filter, Grouping},
};

#[derive(sqlx::FromRow)]
pub struct Group {
    /// `None` for entries with no project or client, and for a week.
    pub name: Option<String>,
    /// A person's team, or a project's client.
    pub detail: Option<String>,
    pub week: Option<NaiveDate>,
    pub entries: i64,
    pub seconds: i64,
    pub billable_seconds: i64,
}

/// Weeks in order, anything else largest first. Weeks without entries are left out.
pub async fn summary(tx: &mut Acting, filter: &Filter, grouping: Grouping, limit: i32) -> Result<Vec<Group>> {
    // 29 December 1969 was a Monday.
    let shift = tx.user.first_weekday().num_days_from_monday();
    let week_start = format!("e.date - (e.date - date '1969-12-29' + 7 - {shift}) % 7");
    let (name, detail, week, key) = match grouping {
        Grouping::Person => ("e.member_id", "e.team_id", "null", "e.member_id, e.team_id"),
        // Projects of one name under two clients stay apart.
        Grouping::Project => ("e.project", "e.client", "null", "e.project, e.client"),
        Grouping::Client => ("e.client", "null", "null", "e.client"),
        Grouping::Week => ("null", "null", week_start.as_str(), "week"),
    };
    let select = format!(
        "with groups as (
             select {name} as name, {detail} as detail, ({week})::date as week,
                    count(*) as entries,
                    sum(e.seconds) as seconds,
                    coalesce(sum(e.seconds) filter (where e.billable), 0) as billable_seconds"
    );
    let mut query = select_from(&select, &tx.user, filter);
    let named = match grouping {
        Grouping::Person => {
            "m.name, t.name as detail
             from groups g
             join member_names(array(select name from groups)) m on m.id = g.name
             join team_names(array(select distinct detail from groups)) t on t.id = g.detail"
        }
        _ => "name::text, detail::text from groups",
    };
    query.push(format_args!(
        " group by {key})
          select week, entries, seconds, billable_seconds, {named}
          order by week, seconds desc, name, detail
          limit {limit}"
    ));
    Ok(query.build_query_as().fetch_all(tx.conn()).await?)
}

/// The seconds of each week that starts on one of these days.
pub async fn weeks(tx: &mut Acting, first_days: &[NaiveDate]) -> Result<Vec<i64>> {
    let dates = Dates {
        from: first_days.iter().min().copied(),
        to: first_days.iter().max().map(|first_day| *first_day + Days::new(6)),
    };
    let mut query = with_overview(&tx.user, &Filter { dates, ..Filter::default() }, false);
    query.push(
        ", by_day as materialized (select date, sum(seconds) as seconds from days group by date)
         select (select coalesce(sum(seconds), 0)::bigint from by_day where date between first_day and first_day + 6)
         from unnest(",
    );
    Ok(query.push_bind(first_days).push(") first_day").build_query_scalar().fetch_all(tx.conn()).await?)
}
