use chrono::{DateTime, Utc};
use uuid::Uuid;

use super::model::{Decide, Draft, Edit, Proforma, STATUS, Status, Withdraw};
use crate::{
    access::{Acting, Action, Allowed, EffectiveUser, Permission},
    customers::guard::guard_chosen_customer,
    db::{column, expect_rows, sql},
    error::{AppError, Result},
    input::{Options, Reader},
    jobs::{
        lines::LineItem,
        orders::model::Change,
        summary::{JobSummary, PROJECT, columns_for},
    },
    list::{Finder, ListQuery, Listing},
    money::Currency,
    ui::Stamps,
    work::projects::guard::guard_chosen_project,
};

/// Without revenue, and with it.
const COLUMNS: [&str; 2] = [
    "id, number, customer_id, customer_name(customer_id) as customer,
     project_id, project_name(project_id) as project,
     description, start_date, end_date, currency, decimals, status, cost, version, changed_job_id",
    "*, customer_name(customer_id) as customer, project_name(project_id) as project",
];
const REVENUE_LINES: &str = "proforma_revenue_lines";
const COST_LINES: &str = "proforma_cost_lines";

pub fn all(user: &EffectiveUser, listing: &Listing) -> ListQuery {
    let scope = if user.has_permission(Permission::ProformasView) { "true" } else { "false" };
    ListQuery::new(columns_for(user, COLUMNS), "proformas_here", scope, listing)
}

pub fn list(user: &EffectiveUser, listing: &Listing, f: &mut Reader) -> ListQuery {
    let status = f.optional(STATUS, Status::parse);
    // The index of open proformas is partial, and is used only if the query repeats its condition.
    let is_open = status.is_some_and(|status| status != Status::Approved);
    all(user, listing).and_some("status = ?", status).and(if is_open {
        "status <> 'approved'"
    } else {
        "true"
    })
}

pub async fn guard_proforma<A: Action<Row = Proforma>>(tx: &mut Acting, id: Uuid) -> Result<Allowed<A>> {
    tx.user.require_permission(Permission::ProformasView)?;
    let query =
        sqlx::query_as(sql(["select", columns_for(&tx.user, COLUMNS), "from proformas_here where id = $1"]));
    let proforma = query.bind(id).fetch_one(tx.conn()).await?;
    Allowed::check(&tx.user, proforma)
}

/// Its revenue lines, for someone who may see them, and its cost lines.
pub async fn lines<A: Action<Row = Proforma>>(
    tx: &mut Acting,
    proforma: &Allowed<A>,
) -> Result<(Option<Vec<LineItem>>, Vec<LineItem>)> {
    let revenue = if tx.user.has_permission(Permission::RevenueView) {
        Some(lines_in(tx, REVENUE_LINES, proforma.id).await?)
    } else {
        None
    };
    Ok((revenue, lines_in(tx, COST_LINES, proforma.id).await?))
}

async fn lines_in(tx: &mut Acting, table: &'static str, proforma: Uuid) -> Result<Vec<LineItem>> {
    let query = sql([
        "select * from",
        table,
        "where (org_id, proforma_id) = (current_org_id(), $1) order by position",
    ]);
    Ok(sqlx::query_as(query).bind(proforma).fetch_all(tx.conn()).await?)
}

#[derive(sqlx::FromRow)]
pub struct ProformaHistory {
    #[sqlx(flatten)]
    pub stamps: Stamps,
    pub decided_by: Option<String>,
    pub decided_at: Option<DateTime<Utc>>,
    /// For someone who may see revenue, or who drafted or submitted it.
    pub rejection_reason: Option<String>,
    pub is_self_approved: bool,
    /// Whether the reader drafted or submitted it, as themselves or as whom they view as.
    pub is_mine: bool,
    /// The job that it made or changes, for someone who may open it.
    pub job_number: Option<i32>,
    pub job_id: Option<Uuid>,
}

pub async fn history<A: Action<Row = Proforma>>(
    tx: &mut Acting,
    proforma: &Allowed<A>,
) -> Result<ProformaHistory> {
    let query = sqlx::query_as(
        "select display_name(p.created_by) as created_by, p.created_at,
                display_name(p.updated_by) as updated_by, p.updated_at,
                display_name(decided_by) as decided_by, decided_at, r.reason as rejection_reason,
                is_self_approved is true as is_self_approved,
                array[p.created_by, p.updated_by] && array[current_user_id(), current_real_user_id()] as is_mine,
                j.id as job_id, j.number as job_number
         from proformas p
         left join job_orders j
           on j.org_id = p.org_id and (j.proforma_id = p.id or j.id = p.changed_job_id) and $2
         left join proforma_rejections r
           on (r.org_id, r.proforma_id) = (p.org_id, p.id)
          and ($3 or current_user_id() in (p.created_by, r.submitted_by))
         where (p.org_id, p.id) = (current_org_id(), $1)",
    );
    Ok(query
        .bind(proforma.id)
        .bind(tx.user.has_permission(Permission::JobsView))
        .bind(tx.user.has_permission(Permission::RevenueView))
        .fetch_one(tx.conn())
        .await?)
}

/// Proof that a draft names only what its author may see, and sets no revenue that they may not.
pub struct CheckedDraft(Draft);

pub async fn guard_draft(
    tx: &mut Acting,
    mut draft: Draft,
    saved: Option<&JobSummary>,
) -> Result<CheckedDraft> {
    if !tx.user.has_permission(Permission::RevenueView)
        && draft.revenue.take().is_some_and(|lines| !lines.is_empty())
    {
        return Err(AppError::forbidden("Revenue lines take the permission to see revenue."));
    }
    guard_chosen_customer(tx, Some(draft.customer_id), saved.map(|saved| saved.customer_id)).await?;
    guard_chosen_project(tx, PROJECT, draft.project_id, saved.and_then(|saved| saved.project_id)).await?;
    Ok(CheckedDraft(draft))
}

pub async fn create(
    tx: &mut Acting,
    CheckedDraft(draft): CheckedDraft,
    currency: Currency,
    changed: Option<&Allowed<Change>>,
) -> Result<Uuid> {
    let insert = sqlx::query_scalar!(
        "insert into proformas
             (customer_id, project_id, description, start_date, end_date, currency, decimals, changed_job_id)
         values ($1, $2, $3, $4, $5, $6, $7, $8)
         returning id",
        draft.customer_id,
        draft.project_id,
        draft.description,
        draft.start_date,
        draft.end_date,
        currency.code(),
        currency.decimals(),
        changed.map(|job| job.id),
    );
    let id = insert.fetch_one(tx.conn()).await?;
    save_lines(tx, id, draft).await.map(|()| id)
}

/// A rejected proforma becomes a draft again.
pub async fn update(
    tx: &mut Acting,
    proforma: &Allowed<Edit>,
    CheckedDraft(draft): CheckedDraft,
) -> Result<()> {
    let update = sqlx::query!(
        "update proformas
         set (customer_id, project_id, description, start_date, end_date, status)
             = ($1, $2, $3, $4, $5, 'draft')
         where (org_id, id, version) = (current_org_id(), $6, $7)",
        draft.customer_id,
        draft.project_id,
        draft.description,
        draft.start_date,
        draft.end_date,
        proforma.id,
        proforma.version
    );
    expect_rows(update.execute(tx.conn()).await?, 1)?;
    save_lines(tx, proforma.id, draft).await
}

async fn save_lines(tx: &mut Acting, proforma: Uuid, draft: Draft) -> Result<()> {
    replace_lines(tx, proforma, REVENUE_LINES, draft.revenue).await?;
    replace_lines(tx, proforma, COST_LINES, draft.costs).await
}

/// Line by line, so that the audit log shows only what changed. `None` leaves them as they are.
async fn replace_lines(
    tx: &mut Acting,
    proforma: Uuid,
    table: &'static str,
    lines: Option<Vec<LineItem>>,
) -> Result<()> {
    let Some(lines) = lines else { return Ok(()) };
    let delete =
        sql(["delete from", table, "where (org_id, proforma_id) = (current_org_id(), $1) and position > $2"]);
    sqlx::query(delete).bind(proforma).bind(lines.len() as i32).execute(tx.conn()).await?;
    let upsert = sqlx::query(sql([
        "insert into",
        table,
        "(proforma_id, description, quantity, unit_price, position)
             select $1, * from unnest($2::text[], $3::numeric[], $4::numeric[]) with ordinality
             on conflict (org_id, proforma_id, position) do update
             set (description, quantity, unit_price)
                 = (excluded.description, excluded.quantity, excluded.unit_price)",
    ]));
    let upsert = upsert.bind(proforma).bind(column(&lines, |line| &line.description));
    let upsert =
        upsert.bind(column(&lines, |line| line.quantity)).bind(column(&lines, |line| line.unit_price));
    expect_rows(upsert.execute(tx.conn()).await?, lines.len())
}

pub async fn submit(tx: &mut Acting, proforma: &Allowed<Edit>) -> Result<()> {
    set_status(tx, proforma, Status::Pending).await
}

pub async fn withdraw(tx: &mut Acting, proforma: &Allowed<Withdraw>) -> Result<()> {
    set_status(tx, proforma, Status::Draft).await
}

async fn set_status(tx: &mut Acting, proforma: &Proforma, status: Status) -> Result<()> {
    let update = sqlx::query!(
        "update proformas set status = $3 where (org_id, id, version) = (current_org_id(), $1, $2)",
        proforma.id,
        proforma.version,
        status as _
    );
    expect_rows(update.execute(tx.conn()).await?, 1)
}

/// Approves it and returns its job or, with a reason, rejects it.
pub async fn decide(
    tx: &mut Acting,
    proforma: &Allowed<Decide>,
    reason: Option<String>,
) -> Result<Option<Uuid>> {
    let decide =
        sqlx::query_scalar!("select decide_proforma($1, $2, $3)", proforma.id, proforma.version, reason);
    Ok(decide.fetch_one(tx.conn()).await?)
}

pub async fn delete(tx: &mut Acting, proforma: &Allowed<Edit>) -> Result<()> {
    let delete = sqlx::query!(
        "delete from proformas where (org_id, id, version) = (current_org_id(), $1, $2)",
        proforma.id,
        proforma.version
    );
    expect_rows(delete.execute(tx.conn()).await?, 1)
}

pub const FINDER: Finder = Finder {
    path: "/proforma-jo",
    widened: None,
    query: |_, listing| {
        let columns = "id, 'PJO-' || number || ' · ' || left(description, 200) as title,
                       customer_name(customer_id) as note";
        ListQuery::new(columns, "proformas", "org_id = (select current_org_id())", listing)
            .searching_by("search_proformas")
    },
};

pub async fn require_second_person(tx: &mut Acting, proforma: Uuid) -> Result<()> {
    let had_a_hand = sqlx::query_scalar!(r#"select had_a_hand_in($1) as "had!""#, proforma);
    if tx.user.needs_second_approver() && had_a_hand.fetch_one(tx.conn()).await? {
        return Err(AppError::forbidden(super::model::NEEDS_A_SECOND_PERSON));
    }
    Ok(())
}

pub async fn guard_approval(tx: &mut Acting, id: Uuid) -> Result<()> {
    guard_proforma::<Decide>(tx, id).await?;
    require_second_person(tx, id).await
}
