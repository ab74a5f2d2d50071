use uuid::Uuid;

use super::model::{BilledWork, Transfer, Waiting, can_undo, waiting_in};
use crate::{
    access::{Acting, Permission, Scope},
    db::{Paged, column, sql},
    error::{AppError, Result},
    timesheets::{
        entries::{filter::Dates, model::IS_BILLED, select_from},
        reach::visible_entries,
    },
};

const PAGE_SIZE: i32 = 10;

pub const PEOPLE_A_PAGE: i32 = 50;
/// Changes when any of the entries is edited, or when one joins or leaves them.
const FINGERPRINT: &str = "count(*) || ':' || bit_xor(uuid_hash_extended(e.id, e.version))";

pub async fn waiting(tx: &mut Acting, dates: Dates, after_person: Option<Uuid>) -> Result<Waiting> {
    let select = "with waiting as (select id, version, member_id, client, project, date, seconds";
    let mut query = select_from(select, &tx.user, &waiting_in(dates));
    query.push(
        "), people as (
             select * from member_names(array(select distinct member_id from waiting))
             where ((name, id) > ((select member_name(",
    );
    query.push_bind(after_person).push(")), ").push_bind(after_person).push(format_args!(
        ")) is not false
             order by name, id
             limit {PEOPLE_A_PAGE} + 1
         ), projects as (
             select member_id, client, project, count(*) as entries, sum(seconds) as seconds
             from waiting
             -- `is true` makes this a lookup in a hash table, however few rows the planner expects.
             where (member_id in (select id from people)) is true
             group by 1, 2, 3)
         select count(*) as entries, coalesce(sum(seconds), 0) as seconds,
                min(date) as first_date, max(date) as last_date,
                {FINGERPRINT} as fingerprint,
                (select coalesce(json_agg(hours order by person, member_id, client, project), '[]')
                 from (select projects.*, p.name as person
                       from projects join people p on p.id = member_id) hours) as lines
         from waiting e"
    ));
    Ok(query.build_query_as().fetch_one(tx.conn()).await?)
}

/// Marks the waiting entries if they are still the ones that were shown. Returns how many, and their seconds.
pub async fn mark(tx: &mut Acting, dates: Dates, shown: &str) -> Result<(i64, i64)> {
    let select = "
        select entries, seconds, mark_transferred(ids, versions, first_date, last_date)
        from (select count(*) as entries, sum(e.seconds) as seconds,
                     array_agg(e.id) as ids, array_agg(e.version) as versions,
                     min(e.date) as first_date, max(e.date) as last_date";
    let mut query = select_from(select, &tx.user, &waiting_in(dates));
    query.push(format_args!(" having {FINGERPRINT} = ")).push_bind(shown).push(") unchanged");
    let marked: Option<(i64, i64, Uuid)> = query.build_query_as().fetch_optional(tx.conn()).await?;
    marked.map(|(entries, seconds, _)| (entries, seconds)).ok_or_else(|| {
        AppError::conflict(
            "These hours have changed since they were shown, so nothing was marked. \
             The page now shows what is waiting.",
        )
    })
}

/// With `only`, that one transfer. Otherwise a page of the newest transfers that are older than `after`.
///
/// `$3` says whether the person sees every entry. If so, a transfer's entries are added up by a function that
/// skips the row policy. If not, only the visible ones are, and a transfer with none of those is left out
/// unless the person made it.
async fn select(tx: &mut Acting, only: Option<Uuid>, after: Option<Uuid>) -> Result<Vec<Transfer>> {
    tx.user.require_permission(Permission::TransfersView)?;
    let query = sql([
        "select t.id, t.first_date, t.last_date,
                display_name(t.transferred_by) as transferred_by, t.transferred_at,
                display_name(t.undone_by) as undone_by, t.undone_at,
                mine.entries, mine.seconds, is_transfer_billed(t.id) as is_billed,
                case when $3 then transfer_as_marked(t.id) end as as_marked,
                case when $3 then 'all' else transfer_distance(t.id) end as distance,
                (select count(*) from transfer_entries_here e
                 where e.transfer_id = t.id and e.is_changed and",
        visible_entries(&tx.user),
        ") as changed,
                t.undone_at is null
                    or exists (select from transfer_entries_here e where e.transfer_id = t.id) as has_rows
         from transfers t, lateral (
             select * from transfer_as_it_is(t.id) where $3
             union all
             select count(*), coalesce(sum(e.seconds), 0)
             from entries_here e
             where not $3 and e.transfer_id = t.id and",
        visible_entries(&tx.user),
        "having not $3) mine
         where t.org_id = current_org_id()
           and ($1::uuid is null or t.id = $1)
           and ($2::uuid is null or t.id < $2)
           and ($3 or mine.entries > 0 or t.transferred_by = current_user_id())
         order by t.id desc
         limit $4",
    ]);
    let sees_all = tx.user.reaches(Permission::EntriesView, Scope::All);
    Ok(sqlx::query_as(query)
        .bind(only)
        .bind(after)
        .bind(sees_all)
        .bind(PAGE_SIZE + 1)
        .fetch_all(tx.conn())
        .await?)
}

pub async fn page(tx: &mut Acting, after: Option<Uuid>) -> Result<Paged<Transfer>> {
    Ok(Paged::new(select(tx, None, after).await?, PAGE_SIZE, |transfer| transfer.id.to_string()))
}

pub async fn guard_transfer(tx: &mut Acting, id: Uuid) -> Result<Transfer> {
    select(tx, Some(id), None).await?.pop().ok_or(AppError::NotFound)
}

/// The rows that billing got and whose entries have changed since, each with that entry if it can be seen.
pub async fn changes(
    tx: &mut Acting,
    transfer: &Transfer,
    after: Option<Uuid>,
) -> Result<Paged<(BilledWork, Option<BilledWork>)>> {
    const SIZE: i32 = 50;
    let is_visible = visible_entries(&tx.user);
    let billed = sql([
        "select * from transfer_entries_here e
         where transfer_id = $1 and is_changed and ($2::uuid is null or id > $2) and",
        is_visible,
        "order by id limit $3",
    ]);
    let billed: Vec<BilledWork> =
        sqlx::query_as(billed).bind(transfer.id).bind(after).bind(SIZE + 1).fetch_all(tx.conn()).await?;
    let today = sql([
        "select *, member_name(member_id) as person from entries_here e where id = any ($1) and",
        is_visible,
    ]);
    let mut today: Vec<BilledWork> =
        sqlx::query_as(today).bind(column(&billed, |row| row.id)).fetch_all(tx.conn()).await?;
    let pair = |row: BilledWork| {
        let entry = today.iter().position(|entry| entry.id == row.id).map(|place| today.swap_remove(place));
        (row, entry)
    };
    Ok(Paged::new(billed.into_iter().map(pair).collect(), SIZE, |(row, _)| row.id.to_string()))
}

/// Proof that the effective user may undo this transfer.
pub struct Undoable(Transfer);

pub async fn guard_undo(tx: &mut Acting, id: Uuid) -> Result<Undoable> {
    let transfer = guard_transfer(tx, id).await?;
    if !can_undo(&tx.user, &transfer) {
        return Err(AppError::forbidden(
            "This transfer holds entries outside your reach, so you can't undo it.",
        ));
    } else if transfer.is_billed {
        return Err(AppError::forbidden(IS_BILLED));
    }
    Ok(Undoable(transfer))
}

/// Returns how many entries are waiting again.
pub async fn undo(tx: &mut Acting, Undoable(transfer): Undoable) -> Result<i64> {
    sqlx::query!("select undo_transfer($1)", transfer.id).execute(tx.conn()).await?;
    Ok(transfer.entries)
}
