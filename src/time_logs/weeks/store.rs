use uuid::Uuid;

use super::model::Timesheet;
use crate::{
    access::{Acting, Action, Allowed, EffectiveUser, Permission, Scope},
    approval::Status,
    db::{expect_rows, sql},
    error::{AppError, Result},
    input::{Field, Options, Reader},
    list::Dates,
    list::{Few, ListQuery, Listing, Sort},
    time_logs::{logs::Recorder, week::Week},
};

const COLUMNS: &str =
    "id, user_id, display_name(user_id) || name_tag(user_id) as person, first_day, last_day, seconds,
    coalesce(seconds_due(user_id, first_day, last_day), 0) as seconds_due, status, is_unreviewed,
    display_name(decided_by) as decider, decision_note, distance,
    status = 'approved' and is_transferred(id) as is_transferred";

pub const STATUS: Field = Field::new("status", "Status");

/// Of each list in the queue, and so of one approval.
pub const MOST_LISTED: i32 = 100;

fn visible(user: &EffectiveUser) -> &'static str {
    match user.granted_scope(Permission::TimeApprove) {
        Some(Scope::All) => "true",
        Some(_) => "user_id = any ((select my_report_ids() || current_user_id())::uuid[])",
        None if user.has_permission(Permission::TimeRecord) => "user_id = (select current_user_id())",
        None => "false",
    }
}

fn all(user: &EffectiveUser, sort: Sort) -> ListQuery {
    ListQuery::new(COLUMNS, "timesheets_here", visible(user), &Listing::sorted(sort))
}

pub fn list(user: &EffectiveUser, f: &mut Reader) -> ListQuery {
    let dates = Dates::read(f);
    ListQuery::new(
        COLUMNS,
        "timesheets_here",
        visible(user),
        &Listing::read(f, &[Sort::NEWEST, Sort::OLDEST]),
    )
    .and("status <> 'withdrawn' or user_id = current_user_id()")
    .and_some("status = ?", f.optional(STATUS, crate::approval::Status::parse))
    .and_some("last_day >= ?", dates.from)
    .and_some("first_day <= ?", dates.to)
}

fn touching(query: ListQuery, week: Week) -> ListQuery {
    query
        .and_some("first_day >= ? - 6", Some(week.first))
        .and_some("first_day <= ?", Some(week.last()))
        .and_some("last_day >= ?", Some(week.first))
}

/// Every submission that touches the week, the newest first.
pub async fn of_person(tx: &mut Acting, person: Uuid, week: Week) -> Result<Vec<Timesheet>> {
    let query =
        touching(all(&tx.user, Sort::NEWEST), week).narrow(true).and_some("user_id = ?", Some(person));
    Ok(query.page_of(1000, tx).await?.items)
}

/// The oldest weeks first.
pub async fn waiting_for_me(tx: &mut Acting, most: i32) -> Result<Few<Timesheet>> {
    all(&tx.user, Sort::by("oldest", "Oldest", "first_day", "date"))
        .and("status = 'pending' and user_id <> current_user_id()")
        .first(most, tx)
        .await
}

pub async fn decided(tx: &mut Acting, week: Week) -> Result<Few<Timesheet>> {
    touching(all(&tx.user, Sort::NEWEST), week)
        .narrow(true)
        .and("status in ('approved', 'rejected', 'reopened')")
        .first(MOST_LISTED, tx)
        .await
}

/// One more than is listed, if there are that many.
pub async fn missing(tx: &mut Acting, week: Week) -> Result<Vec<String>> {
    let query = sqlx::query_scalar!(
        r#"select name as "name!" from people_missing_week($1, $2)"#,
        week.first,
        MOST_LISTED + 1
    );
    Ok(query.fetch_all(tx.conn()).await?)
}

/// One id out of reach fails them all. They come by person, so that two approvals lock people in the same order.
pub async fn guard_timesheets<A: Action<Row = Timesheet>>(
    tx: &mut Acting,
    ids: &[Uuid],
) -> Result<Vec<Allowed<A>>> {
    let query = sql([
        "select",
        COLUMNS,
        "from timesheets_here where id = any ($1) and",
        visible(&tx.user),
        "order by user_id",
    ]);
    let found: Vec<Timesheet> = sqlx::query_as(query).bind(ids).fetch_all(tx.conn()).await?;
    if found.len() < ids.len() {
        return Err(AppError::NotFound);
    }
    found.into_iter().map(|week| Allowed::check(&tx.user, week)).collect()
}

pub async fn guard_timesheet<A: Action<Row = Timesheet>>(tx: &mut Acting, id: Uuid) -> Result<Allowed<A>> {
    guard_timesheets(tx, &[id]).await?.pop().ok_or(AppError::NotFound)
}

pub struct Submission {
    pub id: Uuid,
    pub seconds: i32,
    pub is_unreviewed: bool,
}

/// One for each run of open days, and at least one.
pub async fn submit(tx: &mut Acting, _: &Recorder, week: Week) -> Result<Vec<Submission>> {
    let query = sqlx::query_as!(
        Submission,
        r#"select id as "id!", seconds as "seconds!", is_unreviewed as "is_unreviewed!" from submit_week($1)"#,
        week.first,
    );
    Ok(query.fetch_all(tx.conn()).await?)
}

pub async fn settle<A: Action<Row = Timesheet>>(
    tx: &mut Acting,
    week: &Allowed<A>,
    outcome: Status,
    note: Option<&str>,
) -> Result<()> {
    sqlx::query!("select settle_week($1, $2, $3)", week.id, outcome as _, note).execute(tx.conn()).await?;
    Ok(())
}

pub async fn set_approves_weeks(tx: &mut Acting, approves: bool) -> Result<()> {
    let update =
        sqlx::query!("update organizations set approves_weeks = $1 where id = current_org_id()", approves);
    expect_rows(update.execute(tx.conn()).await?, 1)
}
