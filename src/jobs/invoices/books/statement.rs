//! A customer's statement: what they were invoiced and what they paid, with the balance after each.

use axum::response::Response;
use chrono::{Months, NaiveDate};
use leptos::prelude::*;
use uuid::Uuid;

use super::{
    kind_label, read_days,
    store::{self, LedgerRow, guard_account},
};
use crate::{
    access::{EffectiveUser, Permission},
    customers::guard::customer_link,
    error::Result,
    format,
    http::Visit,
    input::{Fields, Reader},
    jobs::invoices::{model::invoice_url, parties::Party, printed::Printed},
    list::{Dates, Filters, Period},
    money::{Currency, Decimal},
    ui::{Card, Empty, Page, PageHeader, Table},
};

const COLUMNS: &[&str] = &["Item", "Date", ">Amount", ">Balance"];

pub fn statement_url(customer: Uuid) -> String {
    format!("/invoices/statements/{customer}")
}

/// The statement in one currency.
struct Part {
    currency: Currency,
    opening: Decimal,
    /// Each with the balance after it.
    rows: Vec<(LedgerRow, Decimal)>,
    closing: Decimal,
}

fn parts(ledger: &[LedgerRow], from: NaiveDate) -> Vec<Part> {
    let part = |rows: &[LedgerRow]| {
        let opening: Decimal = rows.iter().filter(|row| row.day < from).map(|row| row.gross).sum();
        let mut part = Part { currency: rows.first()?.currency, opening, rows: Vec::new(), closing: opening };
        for row in rows.iter().filter(|row| row.day >= from) {
            part.closing += row.gross;
            part.rows.push((row.clone(), part.closing));
        }
        (!part.rows.is_empty() || !opening.is_zero()).then_some(part)
    };
    ledger.chunk_by(|a, b| a.currency == b.currency).filter_map(part).collect()
}

fn item(row: &LedgerRow) -> String {
    let link = if ["invoice", "credit_note"].contains(&row.kind.as_str()) { " " } else { " on " };
    format!("{}{link}{}", kind_label(&row.kind), row.number)
}

/// The last twelve months, unless the address says otherwise.
fn days(f: &mut Reader, user: &EffectiveUser) -> (NaiveDate, NaiveDate) {
    let today = user.today();
    read_days(f, user, Dates { from: today.checked_sub_months(Months::new(12)), to: Some(today) })
}

pub async fn page(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    let account = guard_account(&mut tx, visit.id()?).await?;
    let ((from, to), error) = visit.query.read_partly(|f| days(f, &tx.user));
    let parts = parts(&store::ledger(&mut tx, &account, to).await?, from);
    let dates = Dates::between(from, to);
    let period = Period::new(&tx.user, dates).bounded();
    let url = statement_url(account.id);
    let pdf = dates.into_query(Fields::default()).url(&format!("{url}/pdf"));
    let can_pay = tx.user.has_permission(Permission::InvoicesManage)
        && parts.iter().any(|part| part.closing > Decimal::ZERO);
    let customer_page = customer_link(&tx.user, account.id);
    let (title, refusal) = (format!("Statement of {}", account.name), error.clone());
    let page = Page::new(title.clone(), move || {
        view! {
            <PageHeader title parent=("/invoices/receivables".to_owned(), "Receivables")>
                {customer_page.map(|href| view! { <a class="button" href=href>"Customer"</a> })}
                <a class="button" href=pdf>"Download PDF"</a>
                {can_pay.then(|| view! { <a class="button primary" href=format!("{url}/pay")>"Record a payment"</a> })}
            </PageHeader>
            <Filters error period />
            {parts.is_empty().then(|| view! {
                <div class="card"><Empty title="Nothing in these dates">"Nothing was owed, invoiced or paid."</Empty></div>
            })}
            {parts.into_iter().map(table).collect_view()}
        }
    });
    Ok(page.with_status_of(refusal))
}

fn table(Part { currency, opening, rows, closing }: Part) -> AnyView {
    let row = move |(row, balance): (LedgerRow, Decimal)| {
        let text = item(&row);
        view! {
            <tr>
                <td class="lead"><a href=invoice_url(row.invoice_id)>{text}</a> <small><bdi>{row.reference}</bdi></small></td>
                <td class="nowrap">{format::date(row.day)}</td>
                <td class="number" data-label="Amount">{currency.amount(row.gross)}</td>
                <td class="number" data-label="Balance">{currency.amount(balance)}</td>
            </tr>
        }
    };
    let balance = move |label: &'static str, amount: Decimal| {
        view! { <tr class="group"><td colspan="3">{label}</td> <td class="number">{currency.amount(amount)}</td></tr> }
    };
    view! {
        <Card title=format!("In {}", currency.code())>
            <Table columns=COLUMNS>
                {balance("Opening balance", opening)} {rows.into_iter().map(row).collect_view()}
                {balance("Closing balance", closing)}
            </Table>
        </Card>
    }
    .into_any()
}

pub async fn pdf(visit: Visit) -> Result<Response> {
    let mut tx = visit.begin().await?;
    let user = tx.user.clone();
    let account = guard_account(&mut tx, visit.id()?).await?;
    let (from, to) = visit.query.read(|f| days(f, &user))?;
    let parts = parts(&store::ledger(&mut tx, &account, to).await?, from);
    let seller = Party::seller(tx.conn()).await?;
    let buyer =
        Party::customer(tx.conn(), account.id, user.has_permission(Permission::CustomersView)).await?;
    let logo = seller.logo(tx.conn()).await?;
    drop(tx);
    let mut table = vec![["Item", "Date", "Amount", "Balance"].map(str::to_owned)];
    for Part { currency, opening, rows, .. } in &parts {
        let heading = format!("Opening balance in {}", currency.code());
        table.push([heading, format::date(from), String::new(), currency.amount(*opening)]);
        table.extend(rows.iter().map(|(row, balance)| {
            [item(row), format::date(row.day), currency.amount(row.gross), currency.amount(*balance)]
        }));
    }
    let printed = Printed {
        title: "Statement".to_owned(),
        facts: vec![("Dates", format::date_range(from, to))],
        table,
        sums: parts
            .iter()
            .map(|part| ("Closing balance".to_owned(), part.currency.money(part.closing)))
            .collect(),
        logo,
        ..Printed::between(&seller, &buyer, user.currency(), user.today())
    };
    printed.download(&visit, "invoices", &format!("statement-{to}")).await
}
