use futures_util::Stream;
use uuid::Uuid;

use super::model::{Day, InOrOut, MonthTotal};
use crate::{
    access::{Acting, EffectiveUser},
    db::sql,
    error::Result,
    list::{ListQuery, Listing, Month, Sort},
    work::attendance::reach::visible,
};

pub const SORTS: &[Sort] = &[
    Sort::by("in", "In first", "concat((in_since is null)::integer, lower(person))", "text"),
    Sort::by("person", "Person", "lower(person)", "text"),
    Sort::by("month", "Most this month", "seconds_this_month", "bigint").descending(),
];

/// Each active person, with their open stretch and their totals.
const PRESENCE: &str = "(
    with here as materialized (select today_here() as today, zone_here() as zone)
    select p.user_id as id, p.user_id, p.person, totals.*,
           (select started_at from attendance_here a
            where a.user_id = p.user_id and ended_at is null and not is_forgotten
              and state = 'open') as in_since,
           (select ended_at from attendance_here a where a.user_id = p.user_id and ended_at is not null
            order by started_at desc limit 1) as last_out
    from here, attendance_people() p, lateral (
        select coalesce(sum(seconds) filter (where day = today), 0)::bigint as seconds_today,
               coalesce(sum(seconds), 0)::bigint as seconds_this_month,
               count(*) filter (where state = 'forgotten') as forgotten
        from attendance_days(date_trunc('month', today::timestamp)::date, today, zone) d
        where d.user_id = p.user_id) totals
    where p.is_active) presence";

pub fn presence(user: &EffectiveUser, listing: &Listing, in_or_out: Option<InOrOut>) -> ListQuery {
    ListQuery::new("*", PRESENCE, visible(user), listing)
        .and_some("(in_since is not null) = ?", in_or_out.map(|in_or_out| in_or_out == InOrOut::In))
        .searching("person")
}

/// The name of someone whose attendance the effective user may see.
pub async fn guard_person(tx: &mut Acting, person: Uuid) -> Result<String> {
    let query = sql(["select person from attendance_people() where user_id = $1 and", visible(&tx.user)]);
    Ok(sqlx::query_scalar(query).bind(person).fetch_one(tx.conn()).await?)
}

/// The days with any attendance, of one person or of everyone whose attendance the user may see.
pub fn days(
    tx: &mut Acting,
    month: Month,
    person: Option<Uuid>,
) -> impl Stream<Item = sqlx::Result<Day>> + use<'_> {
    let query = sql([
        "select user_id, person, day, sum(seconds)::bigint as seconds, count(*) as stretches,
                count(*) filter (where state = 'forgotten') as forgotten, bool_or(state = 'open') as is_open
         from attendance_days($1, $2, $3) join attendance_people() using (user_id) where",
        if person.is_some() { "user_id = $4 and" } else { "$4 is null and" },
        visible(&tx.user),
        "group by person, user_id, day order by person, user_id, day",
    ]);
    let zone = tx.user.time_zone().name();
    sqlx::query_as(query).bind(month.first).bind(month.last()).bind(zone).bind(person).fetch(tx.conn())
}

/// Of everyone who is here now, whether or not they checked in, and of those who have left and did.
pub fn month_totals(tx: &mut Acting, month: Month) -> impl Stream<Item = sqlx::Result<MonthTotal>> + use<'_> {
    let query = sql([
        "select user_id, person, coalesce(sum(seconds), 0)::bigint as seconds,
                count(distinct day) filter (where seconds > 0) as days,
                count(*) filter (where state = 'forgotten') as forgotten
         from attendance_people() left join attendance_days($1, $2, $3) using (user_id)
         where (is_active or day is not null) and",
        visible(&tx.user),
        "group by person, user_id order by person, user_id",
    ]);
    let zone = tx.user.time_zone().name();
    sqlx::query_as(query).bind(month.first).bind(month.last()).bind(zone).fetch(tx.conn())
}
