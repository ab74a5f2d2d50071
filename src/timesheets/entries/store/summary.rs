use chrono::NaiveDate;

use super::select_from;
use crate::{
    access::Acting,
    error::Result,
    timesheets::entries::filter::{Filter, Grouping},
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
        Grouping::Person => {
            ("member_name(e.member_id)", "team_name(e.team_id)", "null", "e.member_id, e.team_id")
        }
        // Projects of one name under two clients stay apart.
        Grouping::Project => ("e.project", "e.client", "null", "e.project, e.client"),
        Grouping::Client => ("e.client", "null", "null", "e.client"),
        Grouping::Week => ("null", "null", week_start.as_str(), "week"),
    };
    let select = format!(
        "select {name}::text as name, {detail}::text as detail, ({week})::date as week, count(*) as entries,
                sum(e.seconds) as seconds, coalesce(sum(e.seconds) filter (where e.billable), 0) as billable_seconds"
    );
    let mut query = select_from(&select, &tx.user, filter);
    query.push(format_args!(" group by {key} order by week, seconds desc, name, detail limit {limit}"));
    Ok(query.build_query_as().fetch_all(tx.conn()).await?)
}
