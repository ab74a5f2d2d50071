use serde_json::json;
use sqlx::PgConnection;
use uuid::Uuid;

use super::{
    line::{self, InvoiceLine},
    model::{Bill, BillableJob, Draft, Edit, Invoice, Void},
    receivables::{AGE, Age},
};
use crate::{
    access::{Acting, Action, Allowed, EffectiveUser, Permission, See},
    customers::guard::{all_customers, guard_chosen_customer},
    db::expect_rows,
    error::{AppError, Result},
    input::{Fields, Options},
    list::{Dates, Finder, ListQuery, Listing, Sort, VIEW},
    money::{Currency, Decimal},
    ui::Stamps,
};

pub const BY_DUE_DATE: Sort = Sort::by("due", "Due date", "coalesce(due_on, 'infinity')", "date");
pub const SORTS: &[Sort] = &[
    Sort::NEWEST,
    Sort::by("oldest", "Oldest", "id", "uuid"),
    BY_DUE_DATE,
    Sort::by("customer", "Customer", "lower(customer)", "text"),
];
/// An issued invoice keeps the name that its customer had, so both names are searched.
const SEARCHED: &str =
    "number, 'JO-' || job_number, buyer_name, customer_name(customer_id), subject, order_number";
/// The job that has waited longest comes first.
pub const BY_COMPLETION: Sort = Sort::by("completed", "Completed", "completed_on", "date");

#[derive(Clone, Copy, Default, PartialEq)]
pub enum View {
    #[default]
    All,
    Draft,
    Unpaid,
    Overdue,
    Paid,
    Void,
    Recurring,
    CreditNotes,
}

impl Options for View {
    const ALL: &[(Self, &str, &str)] = &[
        (Self::All, "all", "All"),
        (Self::Draft, "draft", "Drafts"),
        (Self::Unpaid, "unpaid", "Unpaid"),
        (Self::Overdue, "overdue", "Overdue"),
        (Self::Paid, "paid", "Paid"),
        (Self::Void, "void", "Void"),
        (Self::Recurring, "recurring", "Recurring"),
        (Self::CreditNotes, "credit_notes", "Credit notes"),
    ];
}

/// Invoices and credit notes together.
pub fn documents(user: &EffectiveUser, listing: &Listing) -> ListQuery {
    let scope = if user.has_permission(Permission::InvoicesView) { "true" } else { "false" };
    ListQuery::new("*", "invoices_here", scope, listing)
}

pub fn credit_notes_of(user: &EffectiveUser, invoice: &Invoice) -> ListQuery {
    documents(user, &Listing::sorted(Sort::OLDEST)).and_some("credited_id = ?", Some(invoice.id))
}

/// Credit notes have a view of their own, so that the totals in the others can be added up.
pub fn in_view(user: &EffectiveUser, listing: &Listing, view: View) -> ListQuery {
    documents(user, listing).and(match view {
        View::All => "credited_id is null",
        View::Draft => "status = 'draft'",
        View::Unpaid => "status = 'sent' or is_overpaid",
        View::Overdue => "status = 'sent' and days_overdue > 0",
        View::Paid => "status = 'paid' and credited_id is null",
        View::Void => "status = 'void' and credited_id is null",
        View::Recurring => {
            "id in (select invoice_id from recurring_invoices where org_id = current_org_id())"
        }
        View::CreditNotes => "credited_id is not null",
    })
}

/// The list that the address asks for, the customer that it filters by, and any error in its fields.
pub async fn list(tx: &mut Acting, fields: &Fields) -> Result<(ListQuery, Option<Uuid>, Option<AppError>)> {
    let customer = all_customers(&tx.user).resolve(tx, fields, None).await?;
    let ((query, customer), error) = fields.read_partly(|f| {
        let listing = Listing::read(f, SORTS);
        let customer = customer.optional(f);
        let view = f.optional(VIEW, View::parse).unwrap_or_default();
        let days = f.optional(AGE, Age::parse).map(Age::days);
        let dates = Dates::read(f);
        let query = in_view(&tx.user, &listing, view)
            .and_some("customer_id = ?", customer)
            .and_some("issued_on >= ?", dates.from)
            .and_some("issued_on <= ?", dates.to)
            .and_some(
                "(status = 'sent' or is_overpaid) and days_overdue >= ?",
                days.as_ref().map(|days| *days.start()),
            )
            .and_some("days_overdue <= ?", days.map(|days| *days.end()));
        (query.searching(SEARCHED), customer)
    });
    Ok((query, customer, error))
}

pub fn jobs_to_invoice(listing: &Listing) -> ListQuery {
    ListQuery::new("*", "job_billing(null)", "remainder > 0", listing)
        .searching("'JO-' || number, customer, description")
}

pub async fn guard_billable_job<A: Action<Row = BillableJob>>(
    tx: &mut Acting,
    job: Uuid,
) -> Result<Allowed<A>> {
    tx.user.require_permission(Permission::InvoicesView)?;
    let job = sqlx::query_as("select * from job_billing($1)").bind(job).fetch_one(tx.conn()).await?;
    Allowed::check(&tx.user, job)
}

pub async fn guard_invoice<A: Action<Row = Invoice>>(tx: &mut Acting, id: Uuid) -> Result<Allowed<A>> {
    tx.user.require_permission(Permission::InvoicesView)?;
    let invoice = load(tx.conn(), id).await?;
    Allowed::check(&tx.user, invoice)
}

/// With no guard but row security. It is for the mailer, which has no request.
pub(super) async fn load(connection: &mut PgConnection, id: Uuid) -> Result<Invoice> {
    Ok(sqlx::query_as("select * from invoices_here where id = $1").bind(id).fetch_one(connection).await?)
}

pub async fn lines(connection: &mut PgConnection, invoice: &Invoice) -> Result<Vec<InvoiceLine>> {
    let query =
        "select * from invoice_lines where (org_id, invoice_id) = (current_org_id(), $1) order by position";
    Ok(sqlx::query_as(query).bind(invoice.id).fetch_all(connection).await?)
}

/// `None` for someone who may not see invoices.
pub async fn left_to_invoice(tx: &mut Acting, job: Uuid) -> Result<Option<Decimal>> {
    if !tx.user.has_permission(Permission::InvoicesView) {
        return Ok(None);
    }
    let query = sqlx::query_scalar!("select remainder from job_billing($1)", job);
    Ok(query.fetch_optional(tx.conn()).await?.flatten())
}

/// The most that a draft's lines may come to before discounts, if it is for a job.
pub async fn max_subtotal(tx: &mut Acting, draft: &Allowed<Edit>) -> Result<Option<Decimal>> {
    let Some(job) = draft.job_id else { return Ok(None) };
    let own: Decimal = lines(tx.conn(), draft).await?.iter().map(InvoiceLine::gross).sum();
    Ok(left_to_invoice(tx, job).await?.map(|left| left + own))
}

pub async fn stamps(tx: &mut Acting, invoice: &Allowed<See<Invoice>>) -> Result<Stamps> {
    let query = "select display_name(created_by) as created_by, created_at,
                        display_name(updated_by) as updated_by, updated_at
                 from invoices where (org_id, id) = (current_org_id(), $1)";
    Ok(sqlx::query_as(query).bind(invoice.id).fetch_one(tx.conn()).await?)
}

pub async fn create(
    tx: &mut Acting,
    job: &Allowed<Bill>,
    deposit: Option<Decimal>,
    at_default_tax: bool,
) -> Result<Uuid> {
    let draft =
        sqlx::query_scalar!(r#"select draft_invoice($1, $2, $3) as "id!""#, job.id, deposit, at_default_tax);
    Ok(draft.fetch_one(tx.conn()).await?)
}

/// An empty draft.
pub async fn create_one_off(tx: &mut Acting, customer: Uuid, currency: Currency) -> Result<Uuid> {
    tx.user.require_permission(Permission::InvoicesManage)?;
    guard_chosen_customer(tx, Some(customer), None).await?;
    let draft = sqlx::query_scalar!(
        r#"select draft_one_off_invoice($1, $2, $3) as "id!""#,
        customer,
        currency.code(),
        currency.decimals()
    );
    Ok(draft.fetch_one(tx.conn()).await?)
}

pub async fn save(tx: &mut Acting, invoice: &Allowed<Edit>, draft: Draft) -> Result<()> {
    // The database checks again under the job's lock, but its refusal can't name the amounts.
    let gross: Decimal = draft.lines.iter().map(InvoiceLine::gross).sum();
    if let Some(limit) = max_subtotal(tx, invoice).await?.filter(|limit| gross > *limit) {
        let [gross, limit] = [gross, limit].map(|amount| invoice.currency.money(amount));
        let message = format!(
            "These lines come to {gross}, and only {limit} is left to invoice on this job. \
             More can be added to the job with a change order."
        );
        return Err(AppError::invalid("", message));
    }
    let terms = json!({
        "tax_rate": draft.tax_rate.to_string(),
        "due_on": draft.due_on,
        "note": draft.note,
        "subject": draft.subject,
        "work_from": draft.work_from,
        "work_to": draft.work_to,
        "order_number": draft.order_number,
    });
    let save = sqlx::query!(
        "select save_draft($1, $2, $3, $4)",
        invoice.id,
        invoice.version,
        terms,
        line::to_json(&draft.lines)
    );
    expect_rows(save.execute(tx.conn()).await?, 1)
}

pub async fn issue(tx: &mut Acting, invoice: &Allowed<Edit>) -> Result<()> {
    let issue = sqlx::query!("select issue_invoice($1, $2)", invoice.id, invoice.version);
    expect_rows(issue.execute(tx.conn()).await?, 1)
}

pub async fn delete(tx: &mut Acting, invoice: &Allowed<Edit>) -> Result<()> {
    let delete = sqlx::query!("select delete_invoice($1, $2)", invoice.id, invoice.version);
    expect_rows(delete.execute(tx.conn()).await?, 1)
}

pub async fn void(tx: &mut Acting, invoice: &Allowed<Void>, reason: String) -> Result<()> {
    let void = sqlx::query!("select void_invoice($1, $2, $3)", invoice.id, invoice.version, reason);
    expect_rows(void.execute(tx.conn()).await?, 1)
}

pub const FINDER: Finder = Finder {
    path: "/invoices",
    widened: None,
    query: |_, listing| {
        let columns = "id, coalesce(case when credited_id is null then '' else 'Credit note ' end || number,
                                     'Draft invoice') as title, customer as note";
        ListQuery::new(columns, "invoices_here", "true", listing).searching_by("search_invoices")
    },
};
