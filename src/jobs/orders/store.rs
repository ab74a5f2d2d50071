use chrono::NaiveDate;
use uuid::Uuid;

use super::{
    costs::CostLine,
    model::{FillCosts, Job, Redate, STATUS, Status, Step, Take},
};
use crate::{
    access::{Acting, Action, Allowed, EffectiveUser, Permission, See},
    db::{expect_rows, sql},
    error::{AppError, Result},
    input::{Options, Reader},
    jobs::{lines::LineItem, summary::columns_for},
    list::{Finder, ListQuery, Listing, VIEW},
    money::Decimal,
    ui::Stamps,
};

/// Without revenue, and with it.
const COLUMNS: [&str; 2] = [
    "id, number, customer_id, customer_name(customer_id) as customer,
     project_id, project_name(project_id) as project,
     description, start_date, end_date, currency, decimals, status, completed_on,
     estimate, actual, expected_cost, unfilled_lines, risky_lines, version",
    "*, customer_name(customer_id) as customer, project_name(project_id) as project",
];

#[derive(Clone, Copy, Default, PartialEq)]
pub enum View {
    #[default]
    All,
    ToFill,
    AtRisk,
    OverBudget,
}

impl Options for View {
    const ALL: &[(Self, &str, &str)] = &[
        (Self::All, "all", "All"),
        (Self::ToFill, "to_fill", "Costs to fill in"),
        (Self::AtRisk, "at_risk", "At risk"),
        (Self::OverBudget, "over_budget", "Over budget"),
    ];
}

pub fn in_view(user: &EffectiveUser, listing: &Listing, view: View) -> ListQuery {
    let scope = if user.has_permission(Permission::JobsView) { "true" } else { "false" };
    ListQuery::new(columns_for(user, COLUMNS), "jobs_here", scope, listing).and(match view {
        View::All => "true",
        View::ToFill => "status in ('active', 'completed') and unfilled_lines > 0",
        View::AtRisk => "status = 'active' and risky_lines > 0",
        View::OverBudget => "actual > estimate",
    })
}

pub fn list(user: &EffectiveUser, listing: &Listing, f: &mut Reader) -> ListQuery {
    let view = f.optional(VIEW, View::parse).unwrap_or_default();
    let status = f.optional(STATUS, Status::parse);
    // The index of open jobs is partial, and is used only if the query repeats its condition.
    let is_open = matches!(status, Some(Status::Active | Status::Completed));
    in_view(user, listing, view).and_some("status = ?", status).and(if is_open {
        "status in ('active', 'completed')"
    } else {
        "true"
    })
}

pub async fn guard_job<A: Action<Row = Job>>(tx: &mut Acting, id: Uuid) -> Result<Allowed<A>> {
    tx.user.require_permission(Permission::JobsView)?;
    let query = sql([
        "select",
        columns_for(&tx.user, COLUMNS),
        ", job_has_invoices(id) as has_invoices, can_close_job(id) as is_closable
         from jobs_here where id = $1",
    ]);
    let job = sqlx::query_as(query).bind(id).fetch_one(tx.conn()).await?;
    Allowed::check(&tx.user, job)
}

pub async fn cost_lines<A: Action<Row = Job>>(tx: &mut Acting, job: &Allowed<A>) -> Result<Vec<CostLine>> {
    let query = sqlx::query!(
        "select position, description, estimate, actual, justification
         from job_cost_lines
         where (org_id, job_id) = (current_org_id(), $1)
         order by position",
        job.id,
    );
    let query = query.map(|row| CostLine {
        position: row.position as usize,
        description: row.description,
        estimate: row.estimate,
        actual: row.actual,
        justification: row.justification,
    });
    Ok(query.fetch_all(tx.conn()).await?)
}

/// `None` for someone who may not see them.
pub async fn revenue_lines(tx: &mut Acting, job: &Allowed<See<Job>>) -> Result<Option<Vec<LineItem>>> {
    if !tx.user.has_permission(Permission::RevenueView) {
        return Ok(None);
    }
    let query = sqlx::query_as!(
        LineItem,
        "select description, quantity, unit_price, amount
         from job_revenue_lines
         where (org_id, job_id) = (current_org_id(), $1)
         order by position",
        job.id,
    );
    Ok(Some(query.fetch_all(tx.conn()).await?))
}

/// Why it earns less than its revenue lines say, each as a label and an amount.
pub async fn reductions(tx: &mut Acting, job: &Allowed<See<Job>>) -> Result<Vec<(&'static str, Decimal)>> {
    if !tx.user.has_permission(Permission::RevenueView) {
        return Ok(Vec::new());
    }
    let query = sqlx::query!(
        "select kind, amount from job_reductions where (org_id, job_id) = (current_org_id(), $1)",
        job.id
    );
    let rows = query.fetch_all(tx.conn()).await?;
    let labels = [
        ("discounts", "Discounts"),
        ("credits", "Credit notes"),
        ("write_offs", "Written off"),
        ("not_invoiced", "Not invoiced"),
    ];
    let amount_of = |kind: &str| rows.iter().find(|row| row.kind == kind).map(|row| row.amount);
    Ok(labels.into_iter().filter_map(|(kind, label)| Some((label, amount_of(kind)?))).collect())
}

#[derive(sqlx::FromRow)]
pub struct JobHistory {
    #[sqlx(flatten)]
    pub stamps: Stamps,
    pub proforma_id: Uuid,
    pub cancellation_reason: Option<String>,
    /// Of a job that is reopened.
    pub was_completed_on: Option<NaiveDate>,
}

pub async fn history(tx: &mut Acting, job: &Allowed<See<Job>>) -> Result<JobHistory> {
    let query = "select display_name(created_by) as created_by, created_at,
                        display_name(updated_by) as updated_by, updated_at,
                        proforma_id, cancellation_reason, was_completed_on
                 from job_orders where (org_id, id) = (current_org_id(), $1)";
    Ok(sqlx::query_as(query).bind(job.id).fetch_one(tx.conn()).await?)
}

/// Writes the difference between `saved` and `lines`.
pub async fn save_costs(
    tx: &mut Acting,
    job: &Allowed<FillCosts>,
    saved: &[CostLine],
    lines: &[CostLine],
) -> Result<()> {
    let lock = sqlx::query_scalar!(r#"select lock_job_costs($1, $2) as "is_locked!""#, job.id, job.version);
    if !lock.fetch_one(tx.conn()).await? {
        return Err(AppError::changed_meanwhile());
    }
    let is_among =
        |lines: &[CostLine], line: &CostLine| lines.iter().any(|other| other.position == line.position);
    for gone in saved.iter().filter(|line| !is_among(lines, line)) {
        let delete = sqlx::query!(
            "delete from job_cost_lines where (org_id, job_id, position) = (current_org_id(), $1, $2)",
            job.id,
            gone.position as i32
        );
        expect_rows(delete.execute(tx.conn()).await?, 1)?;
    }
    for line in lines.iter().filter(|line| !saved.contains(line)) {
        let write = if is_among(saved, line) {
            sqlx::query!(
                "update job_cost_lines set (description, actual, justification) = ($3, $4::numeric, $5)
                 where (org_id, job_id, position) = (current_org_id(), $1, $2)",
                job.id,
                line.position as i32,
                line.description,
                line.actual,
                line.justification,
            )
        } else {
            sqlx::query!(
                "insert into job_cost_lines (job_id, position, description, actual, justification)
                 values ($1, $2, $3, $4::numeric, $5)",
                job.id,
                line.position as i32,
                line.description,
                line.actual,
                line.justification,
            )
        };
        expect_rows(write.execute(tx.conn()).await?, 1)?;
    }
    Ok(())
}

pub async fn take<S: Step>(tx: &mut Acting, job: &Allowed<Take<S>>, reason: Option<String>) -> Result<()> {
    let step = sqlx::query!("select move_job($1, $2, $3, $4)", job.id, job.version, S::TO as _, reason);
    expect_rows(step.execute(tx.conn()).await?, 1)
}

pub async fn redate(tx: &mut Acting, job: &Allowed<Redate>, day: NaiveDate) -> Result<()> {
    let redate = sqlx::query!("select redate_job($1, $2, $3)", job.id, job.version, day);
    expect_rows(redate.execute(tx.conn()).await?, 1)
}

pub const FINDER: Finder = Finder {
    path: "/job-orders",
    widened: None,
    query: |_, listing| {
        let columns = "id, 'JO-' || number || ' · ' || left(description, 200) as title,
                       customer_name(customer_id) as note";
        ListQuery::new(columns, "job_orders", "org_id = (select current_org_id())", listing)
            .searching_by("search_job_orders")
    },
};
