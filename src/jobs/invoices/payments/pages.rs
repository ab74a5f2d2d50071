use chrono::NaiveDate;
use leptos::{prelude::*, server_fn::ServerFn};

use super::{
    actions::RecordReceipt,
    card::PaymentInputs,
    model::{INVOICES, Payment},
    store::{self, SORTS},
};
use crate::{
    access::Permission,
    error::Result,
    format,
    http::Visit,
    input::fingerprint,
    jobs::invoices::{
        books::{self, statement_url},
        model::{Invoice, invoice_url},
        pages::parent,
    },
    list::{self, Filters, Period, Results, ViewTabs},
    ui::{Badge, Card, CheckboxGroup, Choice, Empty, Form, Hidden, Page, PageHeader, PermissionGate},
};

const COLUMNS: &[&str] = &["Invoice", "Customer", "Date", "Reference", ">Amount"];
const VIEWS: &[(&str, &str)] = &[("payment", "Payments"), ("refund", "Refunds"), ("write_off", "Write-offs")];

pub async fn list(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    let (rows, error) = list::page(&mut tx, &visit, store::list).await?;
    let period = Period::of_address(&tx.user, &visit.query);
    let refusal = error.clone();
    let page = Page::new("Payments", move || {
        view! {
            <PageHeader title="Payments" parent=parent()>
                <PermissionGate permission=Permission::InvoicesManage>
                    <a class="button primary" href="/invoices/receivables">"Choose who has paid"</a>
                </PermissionGate>
            </PageHeader>
            <ViewTabs views=Choice::list(VIEWS) />
            <Filters sorts=SORTS placeholder="Invoice, customer or reference" error period export="/invoices/payments/export" />
            <Results rows columns=COLUMNS row empty="Nothing here">"These are recorded on an invoice's page."</Results>
        }
    });
    Ok(page.with_status_of(refusal))
}

fn row(payment: Payment) -> AnyView {
    let is_reversed = payment.reversal_reason.is_some();
    view! {
        <tr>
            <td class="lead"><a href=invoice_url(payment.invoice_id)>{payment.number}</a></td>
            <td><bdi>{payment.customer}</bdi></td>
            <td class="nowrap">{format::date(payment.paid_on)}</td>
            <td><bdi>{payment.reference}</bdi> " " {is_reversed.then(|| view! { <Badge text="Reversed" /> })}</td>
            <td class="number"><span class:reversed=is_reversed>{payment.currency.money(payment.amount)}</span></td>
        </tr>
    }
    .into_any()
}

/// It changes whenever one of these invoices does, so that a form which is sent twice pays once.
pub(super) fn version_of(unpaid: &[Invoice]) -> String {
    let versions: String =
        unpaid.iter().map(|invoice| format!("{} {} ", invoice.id, invoice.version)).collect();
    fingerprint(&versions).unwrap_or_default()
}

/// One payment for several of a customer's invoices.
pub async fn new(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    tx.user.require_permission(Permission::InvoicesManage)?;
    let customer = books::guard_account(&mut tx, visit.id()?).await?;
    let unpaid = store::unpaid_invoices(&mut tx, customer.id).await?;
    let (version, today) = (version_of(&unpaid), tx.user.today());
    Ok(Page::new("Record a payment", move || {
        let forms: Vec<AnyView> = unpaid
            .chunk_by(|a, b| a.currency == b.currency)
            .filter_map(|same| form(same, &version, today))
            .collect();
        view! {
            <PageHeader
                title="Record a payment"
                lead=format!("From {}. The oldest of the ticked invoices is paid first.", customer.name)
                parent=(statement_url(customer.id), "Statement")
            />
            {forms.is_empty().then(|| view! {
                <div class="card"><Empty title="Nothing is owed">"This customer has no unpaid invoice."</Empty></div>
            })}
            {forms}
        }
    }))
}

/// For invoices in one currency.
fn form(invoices: &[Invoice], version: &str, today: NaiveDate) -> Option<AnyView> {
    let currency = invoices.first()?.currency;
    let choice = |invoice: &Invoice| {
        let due = invoice.due_on.map(format::date).unwrap_or_default();
        Choice::new(
            invoice.id,
            format!("{} · {} · due {due}", invoice.title(), currency.money(invoice.balance)),
        )
    };
    let choices: Vec<Choice> = invoices.iter().map(choice).collect();
    let checked: Vec<String> = choices.iter().map(|choice| choice.value.clone()).collect();
    let title = format!("{} is owed", currency.money(invoices.iter().map(|invoice| invoice.balance).sum()));
    let version = version.to_owned();
    let card = view! {
        <div class="narrow receipt">
            <Card title>
                <Form id=format!("receipt-{}", currency.code()) action=RecordReceipt::PATH>
                    <Hidden name="version" value=version />
                    <PaymentInputs amount=String::new() today />
                    <CheckboxGroup field=INVOICES choices checked />
                    <div class="actions"><button class="primary">"Record payment"</button></div>
                </Form>
            </Card>
        </div>
    };
    Some(card.into_any())
}
