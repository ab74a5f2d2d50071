use uuid::Uuid;

use super::{
    model::{Bill, BillableJob, Draft, Edit, Invoice, Void},
    receivables::{AGE, Age},
};
use crate::{
    access::{Acting, Action, Allowed, EffectiveUser, Permission, See},
    customers::guard::all_customers,
    db::{column, expect_rows},
    error::{AppError, Result},
    input::{Fields, Options},
    jobs::lines::{LineItem, total},
    list::{Finder, ListQuery, Listing, Sort, VIEW},
    money::Decimal,
    ui::Stamps,
};

pub const BY_DUE_DATE: Sort = Sort::by("due", "Due date", "coalesce(due_on, 'infinity')", "date");
pub const SORTS: &[Sort] = &[
    Sort::NEWEST,
    Sort::by("oldest", "Oldest", "id", "uuid"),
    BY_DUE_DATE,
    Sort::by("customer", "Customer", "lower(customer)", "text"),
];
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
}

impl Options for View {
    const ALL: &[(Self, &str, &str)] = &[
        (Self::All, "all", "All"),
        (Self::Draft, "draft", "Drafts"),
        (Self::Unpaid, "unpaid", "Unpaid"),
        (Self::Overdue, "overdue", "Overdue"),
        (Self::Paid, "paid", "Paid"),
        (Self::Void, "void", "Void"),
    ];
}

pub fn in_view(user: &EffectiveUser, listing: &Listing, view: View) -> ListQuery {
    let scope = if user.has_permission(Permission::InvoicesView) { "true" } else { "false" };
    ListQuery::new("*", "invoices_here", scope, listing).and(match view {
        View::All => "true",
        View::Draft => "status = 'draft'",
        View::Unpaid => "status = 'sent'",
        View::Overdue => "status = 'sent' and days_overdue > 0",
        View::Paid => "status = 'paid'",
        View::Void => "status = 'void'",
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
        let query = in_view(&tx.user, &listing, view)
            .and_some("customer_id = ?", customer)
            .and_some("status = 'sent' and days_overdue >= ?", days.as_ref().map(|days| *days.start()))
            .and_some("days_overdue <= ?", days.map(|days| *days.end()));
        (query.searching("number, 'JO-' || job_number, customer"), customer)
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
    let invoice =
        sqlx::query_as("select * from invoices_here where id = $1").bind(id).fetch_one(tx.conn()).await?;
    Allowed::check(&tx.user, invoice)
}

pub async fn lines<A: Action<Row = Invoice>>(tx: &mut Acting, invoice: &Allowed<A>) -> Result<Vec<LineItem>> {
    let query = sqlx::query_as!(
        LineItem,
        "select description, quantity, unit_price, amount
         from invoice_lines
         where (org_id, invoice_id) = (current_org_id(), $1)
         order by position",
        invoice.id,
    );
    Ok(query.fetch_all(tx.conn()).await?)
}

/// The most that a draft's lines may come to.
pub async fn max_subtotal(tx: &mut Acting, draft: &Allowed<Edit>) -> Result<Decimal> {
    Ok(guard_billable_job::<See<BillableJob>>(tx, draft.job_id).await?.remainder + draft.subtotal)
}

/// The seller's name and details, and the buyer's address and tax number.
pub struct Parties {
    pub seller: String,
    pub address: Option<String>,
    pub tax_number: Option<String>,
}

/// An issued invoice has its own copy. A draft shows the customer's details to those who may see customers.
pub async fn parties(tx: &mut Acting, invoice: &Allowed<See<Invoice>>) -> Result<Parties> {
    let query = sqlx::query_as!(
        Parties,
        r#"select case i.status when 'draft' then concat_ws(chr(10), o.name, o.invoice_details)
                       else concat_ws(chr(10), seller_name, seller_details) end as "seller!",
                  coalesce(buyer_address, c.address) as address,
                  coalesce(buyer_tax_number, c.tax_number) as tax_number
           from invoices i
           join organizations o on o.id = i.org_id
           left join customers c on (c.org_id, c.id) = (i.org_id, i.customer_id) and i.status = 'draft' and $2
           where (i.org_id, i.id) = (current_org_id(), $1)"#,
        invoice.id,
        tx.user.has_permission(Permission::CustomersView),
    );
    Ok(query.fetch_one(tx.conn()).await?)
}

pub async fn stamps(tx: &mut Acting, invoice: &Allowed<See<Invoice>>) -> Result<Stamps> {
    let query = "select display_name(created_by) as created_by, created_at,
                        display_name(updated_by) as updated_by, updated_at
                 from invoices where (org_id, id) = (current_org_id(), $1)";
    Ok(sqlx::query_as(query).bind(invoice.id).fetch_one(tx.conn()).await?)
}

pub async fn create(tx: &mut Acting, job: &Allowed<Bill>) -> Result<Uuid> {
    let draft = sqlx::query_scalar!(r#"select draft_invoice($1) as "id!""#, job.id);
    Ok(draft.fetch_one(tx.conn()).await?)
}

pub async fn save(tx: &mut Acting, invoice: &Allowed<Edit>, draft: Draft) -> Result<()> {
    // The database checks again under the job's lock, but its refusal can't name the amounts.
    let subtotal = total(&draft.lines);
    let limit = max_subtotal(tx, invoice).await?;
    if subtotal > limit {
        let [subtotal, limit] = [subtotal, limit].map(|amount| invoice.currency.money(amount));
        let message =
            format!("These lines come to {subtotal}, and only {limit} is left to invoice on this job.");
        return Err(AppError::invalid("", message));
    }
    let save = sqlx::query!(
        "select save_invoice($1, $2, $3, $4, $5, $6, $7, $8)",
        invoice.id,
        invoice.version,
        draft.tax_rate,
        draft.due_on,
        draft.note,
        &column(&draft.lines, |line| line.description.clone()),
        &column(&draft.lines, |line| line.quantity),
        &column(&draft.lines, |line| line.unit_price)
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
        let columns = "id, coalesce(number, 'Draft invoice') as title, customer as note";
        ListQuery::new(columns, "invoices_here", "true", listing).searching("number, customer")
    },
};
