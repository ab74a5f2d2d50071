use chrono::NaiveDate;
use uuid::Uuid;

use super::model::{IS_ARCHIVED, Line, Log, PROJECT};
use crate::{
    access::{Acting, Permission},
    db::{expect_rows, sql},
    error::{AppError, Result},
    format,
    input::Reader,
    list::{Dates, InnerFinder, ListQuery, Listing, Picker, Sort},
    time_logs::{week::day_name, weeks::model::Timesheet},
};

const COLUMNS: &str =
    "id, date, start_time, seconds, project_id, task_id, project_name(project_id) as project,
    customer_of_project(project_id) as customer, task_title, description, billable, version";
const MINE: &str = "(org_id, user_id) = (current_org_id(), current_user_id())";

/// A day with more than this is asked about.
const LONG_DAY_SECONDS: i64 = 16 * 3600;

pub const WORK: Picker = Picker::new(PROJECT, "select id, name from work_to_offer()").named("time.record");

/// Two months back, so that it takes no longer as history grows.
pub const FINDER: InnerFinder = InnerFinder {
    label: "My time",
    section: "/timesheet",
    query: |user, listing| {
        let columns = "id, left(description, 200) as title, to_char(date, 'FMDD Mon YYYY') as note,
            '/timesheet/day?date=' || date as href";
        let scope = if user.has_permission(Permission::TimeRecord) { MINE } else { "false" };
        ListQuery::new(columns, "time_logs", scope, listing)
            .narrow(true)
            .and("description is not null and date > (select today_here()) - 62")
            .searching("description")
    },
};

/// My own. The pages show a day or a week of them.
pub fn list(f: &mut Reader) -> ListQuery {
    const SORTS: &[Sort] = &[
        Sort::by("newest", "Newest", "date", "date").descending(),
        Sort::by("oldest", "Oldest", "date", "date"),
    ];
    let dates = Dates::read(f);
    ListQuery::new(COLUMNS, "time_logs", MINE, &Listing::read(f, SORTS))
        .and_some("date >= ?", dates.from)
        .and_some("date <= ?", dates.to)
        .searching("description")
}

/// Proof that the effective user has time of their own here. It holds their lock until the transaction ends.
pub struct Recorder(());

pub async fn guard_recorder(tx: &mut Acting) -> Result<Recorder> {
    tx.user.require_as_member(Permission::TimeRecord)?;
    sqlx::query!("select lock_time(current_user_id())").execute(tx.conn()).await?;
    Ok(Recorder(()))
}

/// Proof that time may be logged to this line.
#[derive(Clone, Copy, Default, sqlx::FromRow)]
pub struct Work {
    #[sqlx(flatten)]
    line: Line,
    billable: bool,
    is_archived: bool,
}

impl Work {
    pub fn line(self) -> Line {
        self.line
    }
}

/// `id` is a project's or a task's.
pub async fn guard_work(tx: &mut Acting, id: Option<Uuid>) -> Result<Work> {
    let Some(id) = id else { return Ok(Work::default()) };
    let work: Work = sqlx::query_as("select * from work_to_log($1)").bind(id).fetch_one(tx.conn()).await?;
    if work.is_archived {
        return Err(AppError::invalid(PROJECT.name, IS_ARCHIVED));
    }
    Ok(work)
}

pub async fn can_log_to(tx: &mut Acting, id: Uuid) -> Result<bool> {
    let query = sqlx::query_scalar!(
        r#"select exists (select from work_to_log($1) where not is_archived) as "can!""#,
        id
    );
    Ok(query.fetch_one(tx.conn()).await?)
}

/// One of my own logs.
pub async fn guard_log(tx: &mut Acting, _: &Recorder, id: Uuid) -> Result<Log> {
    let query = sql(["select", COLUMNS, "from time_logs where id = $1 and", MINE]);
    Ok(sqlx::query_as(query).bind(id).fetch_one(tx.conn()).await?)
}

async fn require_open_day(tx: &mut Acting, day: NaiveDate) -> Result<()> {
    sqlx::query!("select require_open_day($1)", day).execute(tx.conn()).await?;
    Ok(())
}

/// My own, oldest first.
pub async fn between(tx: &mut Acting, first: NaiveDate, last: NaiveDate) -> Result<Vec<Log>> {
    let query = sql([
        "select",
        COLUMNS,
        "from time_logs where date between $1 and $2 and",
        MINE,
        "order by date, id",
    ]);
    Ok(sqlx::query_as(query).bind(first).bind(last).fetch_all(tx.conn()).await?)
}

pub async fn of_timesheet(tx: &mut Acting, week: &Timesheet) -> Result<Vec<Log>> {
    let query = sql([
        "select",
        COLUMNS,
        "from time_logs where (org_id, timesheet_id) = (current_org_id(), $1) order by date, id",
    ]);
    Ok(sqlx::query_as(query).bind(week.id).fetch_all(tx.conn()).await?)
}

/// The latest log of each thing that I have worked on lately, and still may.
pub async fn recent(tx: &mut Acting) -> Result<Vec<Log>> {
    let query = sql([
        "select",
        COLUMNS,
        "from (select distinct on (project_id, task_id, description) * from time_logs
               where date > (select today_here()) - 21 and",
        MINE,
        "order by project_id, task_id, description, date desc, id desc) latest
         where coalesce(task_id, project_id) in (select id from work_to_offer())
            or coalesce(task_id, project_id) is null and description is not null
         order by date desc, id desc limit 5",
    ]);
    Ok(sqlx::query_as(query).fetch_all(tx.conn()).await?)
}

/// My own seconds, approved or not, and those in the entries of others that I may see.
pub async fn seconds_on_task(tx: &mut Acting, task: Uuid) -> Result<(i64, i64)> {
    let query = sqlx::query!(
        r#"select (select coalesce(sum(seconds), 0) from time_logs
                   where (org_id, user_id, task_id) = (current_org_id(), current_user_id(), $1) and $2) as "mine!",
                  (select coalesce(sum(seconds), 0) from entries_here
                   where task_id = $1 and (select granted_scope('entries.view')) >= distance
                     and not ($2 and distance = 'own')) as "others!""#,
        task,
        tx.user.holds_as_member(Permission::TimeRecord),
    );
    Ok(query.map(|row| (row.mine, row.others)).fetch_one(tx.conn()).await?)
}

pub async fn reminded_week(tx: &mut Acting, reminder: Uuid) -> Result<NaiveDate> {
    let query = sql(["select first_day from week_reminders where id = $1 and", MINE]);
    Ok(sqlx::query_scalar(query).bind(reminder).fetch_one(tx.conn()).await?)
}

/// For a day that has just been written to, and is not committed yet.
pub async fn doubt_about_day(tx: &mut Acting, day: NaiveDate) -> Result<Option<String>> {
    let query = sql(["select coalesce(sum(seconds), 0) from time_logs where date = $1 and", MINE]);
    let seconds: i64 = sqlx::query_scalar(query).bind(day).fetch_one(tx.conn()).await?;
    let doubt = || format!("{} then has {} hours.", day_name(day), format::clock_duration(seconds));
    Ok((seconds > LONG_DAY_SECONDS).then(doubt))
}

/// With no `billable`, it goes by the project.
pub async fn create(
    tx: &mut Acting,
    _: &Recorder,
    work: Work,
    (date, seconds): (NaiveDate, i32),
    description: Option<&str>,
    billable: Option<bool>,
) -> Result<Uuid> {
    require_open_day(tx, date).await?;
    let insert = sqlx::query_scalar!(
        "insert into time_logs (date, seconds, project_id, task_id, description, billable)
         values ($1, $2, $3, $4, $5, $6) returning id",
        date,
        seconds,
        work.line.project_id,
        work.line.task_id,
        description,
        billable.unwrap_or(work.billable),
    );
    Ok(insert.fetch_one(tx.conn()).await?)
}

/// `changed` is `saved` with its new values. It moves to another line only with `work`, and then is billable
/// as that line is, unless this very change says otherwise.
pub async fn update(
    tx: &mut Acting,
    _: &Recorder,
    saved: &Log,
    changed: &Log,
    work: Option<Work>,
) -> Result<()> {
    require_open_day(tx, saved.date).await?;
    require_open_day(tx, changed.date).await?;
    let line = work.map_or(saved.line, Work::line);
    let follows_line = work.filter(|_| changed.billable == saved.billable);
    let update = sqlx::query!(
        "update time_logs set (date, seconds, project_id, task_id, description, billable) = ($3, $4, $5, $6, $7, $8)
         where (org_id, user_id, id, version) = (current_org_id(), current_user_id(), $1, $2)",
        saved.id,
        saved.version,
        changed.date,
        changed.seconds,
        line.project_id,
        line.task_id,
        changed.description,
        follows_line.map_or(changed.billable, |work| work.billable),
    );
    expect_rows(update.execute(tx.conn()).await?, 1)
}

pub async fn delete(tx: &mut Acting, _: &Recorder, log: &Log) -> Result<()> {
    require_open_day(tx, log.date).await?;
    let delete = sqlx::query!(
        "delete from time_logs where (org_id, user_id, id, version) = (current_org_id(), current_user_id(), $1, $2)",
        log.id,
        log.version,
    );
    expect_rows(delete.execute(tx.conn()).await?, 1)
}

pub async fn locked_among(tx: &mut Acting, days: &[NaiveDate]) -> Result<Vec<NaiveDate>> {
    let query = sqlx::query_scalar!(
        r#"select day as "day!" from unnest($1::date[]) day where (select locked_days()) @> day"#,
        days
    );
    Ok(query.fetch_all(tx.conn()).await?)
}
