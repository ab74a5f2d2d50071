use uuid::Uuid;

use super::model::{Balance, KIND, Request, STATUS, Span, YearCost};
use crate::{
    access::{Acting, Action, Allowed, EffectiveUser, Permission, Scope},
    approval::Status,
    db::sql,
    error::Result,
    input::{Options, Reader, parse},
    list::{Dates, Few, InnerFinder, ListQuery, Listing, Sort},
};

const COLUMNS: &str =
    "id, user_id, display_name(user_id) || name_tag(user_id) as person, kind_id, kind, first_day, last_day,
    starts_at_noon, ends_at_noon, note, status, is_unreviewed, display_name(decided_by) as decider,
    decision_note, distance,
    (select coalesce(sum(days), 0)
     from leave_cost(user_id, first_day, last_day, starts_at_noon, ends_at_noon)) as days";
const SOURCE: &str = "(select r.*, k.name as kind from leave_requests_here r
                       join leave_kinds k on (k.org_id, k.id) = (r.org_id, r.kind_id)) requests";
const SEARCHED: &str = "display_name(user_id), kind, note";
const EARLIEST: Sort = Sort::by("earliest", "Earliest", "first_day", "date");

pub const SORTS: &[Sort] = &[
    Sort::by("waiting", "Waiting first", "(status = 'pending')", "boolean").descending(),
    Sort::by("latest", "Latest", "first_day", "date").descending(),
    EARLIEST,
];

pub const FINDER: InnerFinder = InnerFinder {
    label: "Leave",
    section: "/leave",
    query: |user, listing| {
        let columns = "id, display_name(user_id) || ': ' || kind as title,
            to_char(first_day, 'FMDD Mon YYYY') as note, '/leave/requests/' || id as href";
        ListQuery::new(columns, SOURCE, visible(user), listing)
            .and("last_day >= (select today_here()) and status in ('pending', 'approved')")
            .searching(SEARCHED)
    },
};

fn visible(user: &EffectiveUser) -> &'static str {
    match user.granted_scope(Permission::LeaveApprove).max(user.granted_scope(Permission::LeaveManage)) {
        Some(Scope::All) => "true",
        Some(_) => "user_id = any ((select my_report_ids() || current_user_id())::uuid[])",
        None if user.has_permission(Permission::LeaveRequest) => "user_id = (select current_user_id())",
        None => "false",
    }
}

pub fn list(user: &EffectiveUser, f: &mut Reader) -> ListQuery {
    let dates = Dates::read(f);
    ListQuery::new(COLUMNS, SOURCE, visible(user), &Listing::read(f, SORTS))
        .and_some("status = ?", f.optional(STATUS, Status::parse))
        .and_some("kind_id = ?", f.optional(KIND, parse::id))
        .and_some("last_day >= ?", dates.from)
        .and_some("first_day <= ?", dates.to)
        .searching(SEARCHED)
}

/// Those that end in this year or later.
pub async fn mine(tx: &mut Acting, year: i32) -> Result<Few<Request>> {
    ListQuery::new(COLUMNS, SOURCE, visible(&tx.user), &Listing::sorted(EARLIEST.descending()))
        .and("user_id = (select current_user_id())")
        .and_some("last_day >= make_date(?, 1, 1)", Some(year))
        .first(50, tx)
        .await
}

/// The few that start soonest.
pub async fn waiting_for_me(tx: &mut Acting) -> Result<Few<Request>> {
    ListQuery::new(COLUMNS, SOURCE, visible(&tx.user), &Listing::sorted(EARLIEST))
        .and("status = 'pending' and user_id <> current_user_id()")
        .and_some("distance <= ?", Some(tx.user.require_permission(Permission::LeaveApprove)?))
        .first(5, tx)
        .await
}

/// Other people's leave in the same days, approved or waiting.
pub async fn at_the_same_time(tx: &mut Acting, asked: &Request) -> Result<Few<Request>> {
    ListQuery::new(COLUMNS, SOURCE, visible(&tx.user), &Listing::sorted(EARLIEST))
        .and("status in ('pending', 'approved')")
        .and_some("user_id <> ?", Some(asked.user_id))
        .and_some("last_day >= ?", Some(asked.span.first_day))
        .and_some("first_day <= ?", Some(asked.span.last_day))
        .first(20, tx)
        .await
}

pub async fn guard_request<A: Action<Row = Request>>(tx: &mut Acting, id: Uuid) -> Result<Allowed<A>> {
    let query = sql(["select", COLUMNS, "from", SOURCE, "where id = $1 and", visible(&tx.user)]);
    let request = sqlx::query_as(query).bind(id).fetch_one(tx.conn()).await?;
    Allowed::check(&tx.user, request)
}

pub async fn balances(tx: &mut Acting, person: Uuid, year: i32) -> Result<Vec<Balance>> {
    let query = sqlx::query_as("select * from leave_balances($1, $2)");
    Ok(query.bind(person).bind(year).fetch_all(tx.conn()).await?)
}

/// `remaining` is the balance as it is stored now, with or without this leave.
pub async fn cost(tx: &mut Acting, person: Uuid, kind: Uuid, span: Span) -> Result<Vec<YearCost>> {
    let query = sqlx::query_as!(
        YearCost,
        r#"select year as "year!", days as "days!",
                  (select remaining from leave_balances($1, year) where kind_id = $2) as remaining
           from leave_cost($1, $3, $4, $5, $6)"#,
        person,
        kind,
        span.first_day,
        span.last_day,
        span.starts_at_noon,
        span.ends_at_noon,
    );
    Ok(query.fetch_all(tx.conn()).await?)
}

pub async fn request(tx: &mut Acting, kind: Uuid, span: Span, note: Option<String>) -> Result<Uuid> {
    let query = sqlx::query_scalar!(
        r#"select request_leave($1, $2, $3, $4, $5, $6) as "id!""#,
        kind,
        span.first_day,
        span.last_day,
        span.starts_at_noon,
        span.ends_at_noon,
        note,
    );
    Ok(query.fetch_one(tx.conn()).await?)
}

pub async fn settle<A: Action<Row = Request>>(
    tx: &mut Acting,
    asked: &Allowed<A>,
    outcome: Status,
    note: Option<String>,
) -> Result<()> {
    sqlx::query!("select settle_leave($1, $2, $3)", asked.id, outcome as _, note).execute(tx.conn()).await?;
    Ok(())
}
