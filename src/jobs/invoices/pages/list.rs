use leptos::prelude::*;

use super::badge;
use crate::{
    access::Permission,
    error::Result,
    format,
    http::Visit,
    jobs::{
        invoices::{
            model::{Invoice, invoice_url},
            receivables::{AGE, Age},
            store::{self, SORTS, View},
        },
        orders::model::job_name,
        summary,
    },
    list::{Filter, Filters, Period, Results, ViewTabs},
    ui::{Choice, Page, PageHeader, PermissionGate},
};

const COLUMNS: &[&str] = &["Invoice", "Customer", "Status", "Due", ">Total", ">Balance"];

pub async fn list(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    let (query, customer, error) = store::list(&mut tx, &visit.query).await?;
    let rows = query.page(&mut tx).await?;
    let customers = summary::customer_filter(&mut tx, customer).await?;
    let period = Period::of_address(&tx.user, &visit.query);
    let refusal = error.clone();
    let page = Page::new("Invoices", move || {
        let views = Choice::all::<View>();
        let ages = Choice::all::<Age>();
        view! {
            <PageHeader title="Invoices">
                <a class="button" href="/invoices/receivables">"Receivables"</a>
                <a class="button" href="/invoices/payments">"Payments"</a>
                <a class="button" href="/invoices/books">"For the accountant"</a>
                <a class="button" href="/invoices/settings">"Settings"</a>
                <PermissionGate permission=Permission::InvoicesManage>
                    <a class="button primary" href="/invoices/new">"New invoice"</a>
                </PermissionGate>
            </PageHeader>
            <ViewTabs views />
            <Filters sorts=SORTS placeholder="Number, job order or customer" error period export="/invoices/export">
                {customers()}
                <Filter field=AGE choices=ages none="Any" />
            </Filters>
            <Results rows columns=COLUMNS row empty="No invoices here">
                "An invoice is drafted from a job, or on its own. "
                <PermissionGate permission=Permission::InvoicesManage>
                    <a href="/invoices/new">"Draft one"</a> "."
                </PermissionGate>
            </Results>
        }
    });
    Ok(page.with_status_of(refusal))
}

fn row(invoice: Invoice) -> AnyView {
    let badge = badge(&invoice);
    let currency = invoice.currency;
    let late = (invoice.days_overdue > 0)
        .then(|| format!("{} late", format::count(invoice.days_overdue, "day", "days")));
    let balance = (!invoice.balance.is_zero()).then(|| currency.money(invoice.balance));
    let about: Vec<String> =
        invoice.job_number.map(job_name).into_iter().chain(invoice.subject.clone()).collect();
    let about = about.join(" · ");
    let due = invoice.due_on.filter(|_| !invoice.is_credit_note());
    view! {
        <tr>
            <td class="lead">
                <a href=invoice_url(invoice.id)>{invoice.number.unwrap_or_else(|| "Draft".to_owned())}</a>
                <small class="clamp"><bdi>{about}</bdi></small>
            </td>
            <td><bdi>{invoice.customer}</bdi></td>
            <td>{badge}</td>
            <td class="nowrap" data-label=due.map(|_| "Due")>
                {due.map(format::date)} <small>{late}</small>
            </td>
            <td class="number" data-label="Total">{currency.money(invoice.total)}</td>
            <td class="number" data-label=balance.as_ref().map(|_| "Balance")>{balance.clone()}</td>
        </tr>
    }
    .into_any()
}
