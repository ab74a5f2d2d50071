use chrono::{DateTime, Utc};
use uuid::Uuid;

use crate::{
    access::Acting,
    error::Result,
    work::attendance::reach::{Attendee, can_record},
};

/// Whether the effective user is checked in, and how much of today has been counted.
pub struct ClockState {
    pub open_id: Option<Uuid>,
    pub open_since: Option<DateTime<Utc>>,
    pub seconds_today: i64,
    /// The latest forgotten check-out that no correction is waiting for.
    pub forgotten_id: Option<Uuid>,
    pub forgotten_since: Option<DateTime<Utc>>,
}

/// `None` for someone who can't check in.
pub async fn standing(tx: &mut Acting) -> Result<Option<ClockState>> {
    if !can_record(tx).await? {
        return Ok(None);
    }
    let query = sqlx::query_as!(
        ClockState,
        r#"with unended as (
               select id, started_at, state from attendance_here where user_id = $1 and ended_at is null
           )
           select o.id as "open_id?", o.started_at as "open_since?",
                  f.id as "forgotten_id?", f.started_at as "forgotten_since?",
                  seconds_today as "seconds_today!"
           from (select coalesce(sum(seconds), 0)::bigint as seconds_today
                 from attendance_days($2, $2, $3)
                 where user_id = $1) today
           left join unended o on o.state = 'open'
           left join (select * from unended u
                      where state = 'forgotten'
                        and not exists (select from attendance_corrections_here c
                                        where c.stretch_id = u.id and c.status = 'pending')
                      order by started_at desc limit 1) f on true"#,
        tx.user.id(),
        tx.user.today(),
        tx.user.time_zone().name(),
    );
    Ok(Some(query.fetch_one(tx.conn()).await?))
}

pub async fn check_in(tx: &mut Acting, _: &Attendee, forgotten: Option<Uuid>) -> Result<()> {
    sqlx::query!("select check_in($1)", forgotten).execute(tx.conn()).await?;
    Ok(())
}

/// Returns the stretch's length in seconds.
pub async fn check_out(tx: &mut Acting, _: &Attendee) -> Result<i64> {
    Ok(sqlx::query_scalar!(r#"select check_out() as "seconds!""#).fetch_one(tx.conn()).await?)
}
