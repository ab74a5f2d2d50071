//! Each write takes `leave.manage` and nothing else, so its action's check is its whole guard.

use chrono::NaiveDate;
use rust_decimal::Decimal;
use uuid::Uuid;

use super::model::{Allowance, Holiday, KIND_NAME, Kind, PERSON, WorkingHours};
use crate::{
    access::Acting,
    db::{column, expect_rows},
    error::{AppError, OnConstraint, Result},
    input::Fields,
    list::Picker,
    ui::Choice,
};

pub const PEOPLE: Picker =
    Picker::new(PERSON, "select * from people_in_reach('leave.manage')").named("leave.manage");

/// Of the allowances and the working hours that the page lists.
pub const MOST_LISTED: i64 = 300;

const NAME_TAKEN: &str = "There is a kind of leave with this name already.";

/// Proof that this is an active member.
pub struct Member(Uuid);

pub async fn guard_member(tx: &mut Acting, person: Uuid) -> Result<Member> {
    PEOPLE.offers(tx, person).await?.then_some(Member(person)).ok_or(AppError::NotFound)
}

pub async fn chosen_person(tx: &mut Acting, query: &Fields) -> Result<Option<Uuid>> {
    let picked = PEOPLE.resolve(tx, query, None).await?;
    query.read(|f| picked.optional(f))
}

pub async fn kinds(tx: &mut Acting) -> Result<Vec<Kind>> {
    let query = sqlx::query_as!(
        Kind,
        "select id, name, yearly_days, carry_over_days, is_archived, version from leave_kinds
         where org_id = current_org_id() order by created_at, id",
    );
    Ok(query.fetch_all(tx.conn()).await?)
}

pub async fn open_kinds(tx: &mut Acting) -> Result<Vec<Choice>> {
    let open = kinds(tx).await?.into_iter().filter(|kind| !kind.is_archived);
    Ok(open.map(|kind| Choice::new(kind.id, kind.name)).collect())
}

pub async fn kind(tx: &mut Acting, id: Uuid) -> Result<Kind> {
    kinds(tx).await?.into_iter().find(|kind| kind.id == id).ok_or(AppError::NotFound)
}

pub async fn create_kind(tx: &mut Acting, kind: &Kind) -> Result<()> {
    let insert = sqlx::query!(
        "insert into leave_kinds (name, yearly_days, carry_over_days) values ($1, $2, $3)",
        kind.name,
        kind.yearly_days,
        kind.carry_over_days,
    );
    insert.execute(tx.conn()).await.on_constraint("leave_kinds_name", KIND_NAME.name, NAME_TAKEN)?;
    Ok(())
}

pub async fn update_kind(tx: &mut Acting, kind: &Kind) -> Result<()> {
    let update = sqlx::query!(
        "update leave_kinds set (name, yearly_days, carry_over_days, is_archived) = ($3, $4, $5, $6)
         where org_id = current_org_id() and id = $1 and version = $2",
        kind.id,
        kind.version,
        kind.name,
        kind.yearly_days,
        kind.carry_over_days,
        kind.is_archived,
    );
    expect_rows(
        update.execute(tx.conn()).await.on_constraint("leave_kinds_name", KIND_NAME.name, NAME_TAKEN)?,
        1,
    )
}

pub async fn holidays(tx: &mut Acting, year: i32) -> Result<Vec<(Uuid, Holiday)>> {
    let query = sqlx::query!(
        "select id, date, name from holidays
         where org_id = current_org_id() and date between make_date($1, 1, 1) and make_date($1, 12, 31)
         order by date",
        year,
    );
    Ok(query.map(|row| (row.id, Holiday { date: row.date, name: row.name })).fetch_all(tx.conn()).await?)
}

/// A date that is a holiday already keeps its name. It returns how many were new.
pub async fn add_holidays(tx: &mut Acting, holidays: &[Holiday]) -> Result<u64> {
    let insert = sqlx::query!(
        "insert into holidays (date, name) select * from unnest($1::date[], $2::text[]) on conflict do nothing",
        &column(holidays, |holiday| holiday.date),
        &column(holidays, |holiday| holiday.name.clone()),
    );
    Ok(insert.execute(tx.conn()).await?.rows_affected())
}

pub async fn delete_holiday(tx: &mut Acting, id: Uuid) -> Result<()> {
    let delete =
        sqlx::query!("delete from holidays where org_id = current_org_id() and id = $1 returning id", id);
    delete.fetch_one(tx.conn()).await?;
    Ok(())
}

pub async fn allowances(tx: &mut Acting, year: i32, person: Option<Uuid>) -> Result<Vec<Allowance>> {
    let query = sqlx::query_as!(
        Allowance,
        r#"select a.id, display_name(user_id) || name_tag(user_id) as "person!", k.name as kind, days
           from leave_allowances a join leave_kinds k on (k.org_id, k.id) = (a.org_id, a.kind_id)
           where a.org_id = current_org_id() and year = $1 and user_id = coalesce($2, user_id)
           order by 2, 3 limit $3"#,
        year,
        person,
        MOST_LISTED,
    );
    Ok(query.fetch_all(tx.conn()).await?)
}

pub async fn set_allowance(
    tx: &mut Acting,
    person: Member,
    kind: &Kind,
    year: i32,
    days: Decimal,
) -> Result<()> {
    let upsert = sqlx::query!(
        "insert into leave_allowances (user_id, kind_id, year, days) values ($1, $2, $3, $4)
         on conflict (org_id, user_id, kind_id, year) do update set days = excluded.days",
        person.0,
        kind.id,
        year,
        days,
    );
    expect_rows(upsert.execute(tx.conn()).await?, 1)
}

pub async fn delete_allowance(tx: &mut Acting, id: Uuid) -> Result<()> {
    let delete = sqlx::query!(
        "delete from leave_allowances where org_id = current_org_id() and id = $1 returning id",
        id
    );
    delete.fetch_one(tx.conn()).await?;
    Ok(())
}

/// Of active members.
pub async fn working_hours(tx: &mut Acting, person: Option<Uuid>) -> Result<Vec<WorkingHours>> {
    let query = sqlx::query_as!(
        WorkingHours,
        r#"select w.id, p.name as "person!", start_date, seconds
           from working_hours w join people_in_reach('leave.manage') p on p.id = w.user_id
           where org_id = current_org_id() and user_id = coalesce($1, user_id)
           order by lower(p.name), p.id, start_date desc limit $2"#,
        person,
        MOST_LISTED,
    );
    Ok(query.fetch_all(tx.conn()).await?)
}

pub async fn set_working_hours(
    tx: &mut Acting,
    person: Member,
    start: NaiveDate,
    seconds: [i32; 7],
) -> Result<()> {
    let upsert = sqlx::query!(
        "insert into working_hours (user_id, start_date, seconds) values ($1, $2, $3)
         on conflict (org_id, user_id, start_date) do update set seconds = excluded.seconds",
        person.0,
        start,
        &seconds,
    );
    expect_rows(upsert.execute(tx.conn()).await?, 1)
}

pub async fn delete_working_hours(tx: &mut Acting, id: Uuid) -> Result<()> {
    let delete = sqlx::query!(
        "delete from working_hours where org_id = current_org_id() and id = $1 returning id",
        id
    );
    delete.fetch_one(tx.conn()).await?;
    Ok(())
}
