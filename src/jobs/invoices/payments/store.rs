use uuid::Uuid;

use super::model::{Kind, MAX_INVOICES, NewPayment, Payment, Reverse};
use crate::{
    access::{Acting, Action, Allowed, EffectiveUser, Permission, See},
    db::{column, expect_rows, sql},
    error::{AppError, Result},
    format,
    input::{Options, Reader},
    jobs::invoices::model::{Invoice, Pay},
    list::{Dates, InnerFinder, ListQuery, Listing, Sort, VIEW},
};

const COLUMNS: &str = "*, display_name(created_by) as recorder, display_name(reversed_by) as reverser";
pub const SORTS: &[Sort] = &[Sort::by("date", "Latest", "paid_on", "date").descending(), Sort::NEWEST];

fn scope(user: &EffectiveUser) -> &'static str {
    if user.has_permission(Permission::InvoicesView) { "true" } else { "false" }
}

pub fn list(user: &EffectiveUser, f: &mut Reader) -> ListQuery {
    let dates = Dates::read(f);
    ListQuery::new(COLUMNS, "payments_here", scope(user), &Listing::read(f, SORTS))
        .and_some("kind = ?", Some(f.optional(VIEW, Kind::parse).unwrap_or(Kind::Payment)))
        .and_some("paid_on >= ?", dates.from)
        .and_some("paid_on <= ?", dates.to)
        .searching("number, customer, customer_name(customer_id), reference")
}

pub async fn guard_payment(tx: &mut Acting, id: Uuid) -> Result<Allowed<Reverse>> {
    tx.user.require_permission(Permission::InvoicesView)?;
    let query = sqlx::query_as(sql(["select", COLUMNS, "from payments_here where id = $1"]));
    let payment = query.bind(id).fetch_one(tx.conn()).await?;
    Allowed::check(&tx.user, payment)
}

/// The oldest first. It fails whole if one is out of reach.
pub async fn guard_invoices_to_pay(tx: &mut Acting, ids: &[Uuid]) -> Result<Allowed<Pay, Vec<Invoice>>> {
    tx.user.require_permission(Permission::InvoicesView)?;
    let query = sqlx::query_as("select * from invoices_here where id = any ($1) order by due_on, id");
    let invoices: Vec<Invoice> = query.bind(ids).fetch_all(tx.conn()).await?;
    if ids.iter().any(|id| invoices.iter().all(|invoice| invoice.id != *id)) {
        return Err(AppError::NotFound);
    }
    Allowed::<Pay>::check_all(&tx.user, invoices)
}

/// By currency, and then the oldest first.
pub async fn unpaid_invoices(tx: &mut Acting, customer: Uuid) -> Result<Vec<Invoice>> {
    tx.user.require_permission(Permission::InvoicesView)?;
    let query = "select * from invoices_here where (customer_id, status) = ($1, 'sent')
                 order by currency, due_on, id limit $2";
    Ok(sqlx::query_as(query).bind(customer).bind(MAX_INVOICES as i32).fetch_all(tx.conn()).await?)
}

pub async fn of_invoice(tx: &mut Acting, invoice: &Allowed<See<Invoice>>) -> Result<Vec<Payment>> {
    let query = sql(["select", COLUMNS, "from payments_here where invoice_id = $1 order by paid_on, id"]);
    Ok(sqlx::query_as(query).bind(invoice.id).fetch_all(tx.conn()).await?)
}

/// What suggests that this payment of these invoices is a mistake.
pub async fn doubts(tx: &mut Acting, payment: &NewPayment, invoices: &[Invoice]) -> Result<Vec<String>> {
    let early = invoices.iter().find_map(|invoice| {
        let issued_on = invoice.issued_on.filter(|day| payment.paid_on < *day)?;
        Some(format!(
            "It is dated before invoice {}, which was issued on {}.",
            invoice.number.as_deref().unwrap_or_default(),
            format::date(issued_on)
        ))
    });
    let query = sql([
        "select",
        COLUMNS,
        "from payments_here where lower(reference) = lower($1) and kind = 'payment' and reversed_at is null
         order by id desc limit 1",
    ]);
    let same: Option<Payment> =
        sqlx::query_as(query).bind(&payment.reference).fetch_optional(tx.conn()).await?;
    let repeated = same.map(|same| {
        let (amount, day) = (same.currency.money(same.amount), format::date(same.paid_on));
        format!("The payment of {amount} on {day}, for invoice {}, has the same reference.", same.number)
    });
    Ok(early.into_iter().chain(repeated).collect())
}

/// With no `version`, it is added to whatever else has been paid meanwhile, if it still fits.
pub async fn record<A: Action<Row = Invoice>>(
    tx: &mut Acting,
    invoice: &Allowed<A>,
    version: Option<i32>,
    kind: Kind,
    payment: NewPayment,
) -> Result<Uuid> {
    let record = sqlx::query_scalar!(
        r#"select record_payment($1, $2, $3, $4, $5, $6) as "id!""#,
        invoice.id,
        version,
        payment.amount,
        payment.paid_on,
        payment.reference,
        kind as _
    );
    Ok(record.fetch_one(tx.conn()).await?)
}

/// Returns how many invoices it reached.
pub async fn record_receipt(
    tx: &mut Acting,
    invoices: &Allowed<Pay, Vec<Invoice>>,
    payment: NewPayment,
) -> Result<usize> {
    let shares = payment.shares(invoices);
    let reached = invoices.get(..shares.len()).unwrap_or_default();
    let record = sqlx::query!(
        "select record_receipt($1, $2, $3, $4, $5)",
        &column(reached, |invoice| invoice.id),
        &column(reached, |invoice| invoice.version),
        &shares,
        payment.paid_on,
        payment.reference
    );
    expect_rows(record.execute(tx.conn()).await?, 1).map(|()| shares.len())
}

pub async fn reverse(tx: &mut Acting, payment: &Allowed<Reverse>, reason: String) -> Result<()> {
    let reverse = sqlx::query!("select reverse_payment($1, $2)", payment.id, reason);
    expect_rows(reverse.execute(tx.conn()).await?, 1)
}

pub const FINDER: InnerFinder = InnerFinder {
    label: "Payments",
    section: "/invoices",
    query: |user, listing| {
        let columns = "id, reference as title, '/invoices/' || invoice_id as href,
                       concat_ws(' · ', case when reversed_at is not null then 'Reversed' end, customer) as note";
        ListQuery::new(columns, "payments_here", scope(user), listing).searching_by("search_payments")
    },
};
