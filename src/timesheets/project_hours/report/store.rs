use futures_util::Stream;

use super::model::{By, Report, ReportRow};
use crate::{access::Acting, db::sql, input::Options, timesheets::reach::visible_entries};

/// Gives each day the first day of its week or month. A report that is not split has one period, at infinity,
/// since a join can't match nulls.
const PERIODS: &str = "
    with periods as materialized (
        select day, case $3 when 'week' then day - (extract(isodow from day)::integer + 7 - $4) % 7
                            when 'month' then date_trunc('month', day::timestamp)::date
                            else 'infinity' end as period
        from (select $1::date + later as day from generate_series(0, $2::date - $1::date) later) days
    ), sums as materialized (select";

const WORK: &str = "project_id, case when project_id is null then project end as project,
                    case when project_id is null then client end as client,";

const SUMS: &str =
    "period, sum(seconds) as seconds, coalesce(sum(seconds) filter (where billable), 0) as billable
                    from entries_here e join periods on day = e.date where e.date between $1 and $2 and";

/// A period in which a person was due hours and has none is a row too.
const BY_PERSON: &str = "
    ), accounts as materialized (
        select * from accounts_of_lines(array(select distinct member_id from sums))
    ), worked as (
        select coalesce(user_id, member_id) as id, period, sum(seconds) as seconds, sum(billable) as billable,
               min(case when user_id is null then team_name(team_id) end) as team
        from sums left join accounts using (member_id) group by 1, 2
    ), due as (
        select user_id as id, period, sum(due) as due
        from days_due(array(select distinct user_id from accounts), $1, least($2, today_here()))
        join periods using (day) group by 1, 2
    )
    select coalesce((select name from accounts where user_id = id limit 1), member_name(id)) as name,
           team as detail, null::uuid as project_id, nullif(period, 'infinity') as period,
           coalesce(seconds, 0)::bigint as seconds, coalesce(billable, 0)::bigint as billable, due
    from worked full join due using (id, period) where seconds > 0 or due > 0
    order by 1, id, period";

const BY_PROJECT: &str = ")
    select coalesce(project_name(project_id), project) as name,
           coalesce(customer_of_project(project_id), client) as detail, project_id,
           nullif(period, 'infinity') as period, sum(seconds)::bigint as seconds, sum(billable)::bigint as billable,
           null::bigint as due
    from sums group by project_id, project, client, sums.period order by 1, 2, 3, 4";

const BY_CUSTOMER: &str = ")
    select coalesce(customer_of_project(project_id), client) as name, null as detail, null::uuid as project_id,
           nullif(period, 'infinity') as period, sum(seconds)::bigint as seconds, sum(billable)::bigint as billable,
           null::bigint as due
    from sums group by 1, sums.period order by 1, 4";

/// An entry that is linked goes by its project, and any other by its own text.
pub fn rows(tx: &mut Acting, report: Report) -> impl Stream<Item = sqlx::Result<ReportRow>> + use<'_> {
    let scope = visible_entries(&tx.user);
    let query = match report.by {
        By::Person => sql([PERIODS, "member_id, team_id,", SUMS, scope, "group by 1, 2, 3", BY_PERSON]),
        By::Project => sql([PERIODS, WORK, SUMS, scope, "group by 1, 2, 3, 4", BY_PROJECT]),
        By::Customer => sql([PERIODS, WORK, SUMS, scope, "group by 1, 2, 3, 4", BY_CUSTOMER]),
    };
    let first_weekday = tx.user.first_weekday().number_from_monday() as i32;
    let query = sqlx::query_as(query).bind(report.first).bind(report.last);
    query.bind(report.per.map(Options::key)).bind(first_weekday).fetch(tx.conn())
}
