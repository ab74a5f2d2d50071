//! Invoices on the dashboard, and on a job's and a customer's page.

use leptos::prelude::*;
use uuid::Uuid;

use super::{
    books::statement_url,
    model::{Bill, BillableJob, Invoice, Status, invoice_url},
    pages::{DepositButton, DraftButton},
    receivables::{self, Age, Debt},
    store::{self, BY_COMPLETION, BY_DUE_DATE, View, guard_billable_job},
};
use crate::{
    access::{Acting, Action, Permission, See},
    error::Result,
    format,
    input::{Fields, Options},
    jobs::{
        orders::model::{job_name, job_url},
        summary,
    },
    list::{Few, ListQuery, Listing, Sort},
    money::{Currency, Decimal},
    ui::{Card, LinkList, ShortList},
};

const SHOWN: i32 = 6;
/// A job is seldom invoiced in more parts.
const SHOWN_OF_A_JOB: i32 = 100;

pub async fn of_job(tx: &mut Acting, id: Uuid) -> Result<Vec<Children>> {
    if !tx.user.has_permission(Permission::InvoicesView) {
        return Ok(Vec::new());
    }
    let job = guard_billable_job::<See<BillableJob>>(tx, id).await?.into_row();
    let invoices =
        store::documents(&tx.user, &Listing::sorted(Sort::NEWEST)).and_some("job_id = ?", Some(id));
    let invoices: Vec<Invoice> = invoices.page_of(SHOWN_OF_A_JOB, tx).await?.items;
    let has_issued = invoices.iter().any(Invoice::is_in_force);
    let items: Vec<_> = invoices.into_iter().map(link).collect();
    let when_empty = if job.remainder.is_zero() {
        "This job has no revenue, so it needs no invoice."
    } else {
        "No invoices yet."
    };
    let can_bill = Bill::allows(&tx.user, &job);
    let advice =
        if can_bill && job.is_completed && has_issued { " If it won't be, close the job." } else { "" };
    let left = ((job.is_completed || job.is_active) && !job.remainder.is_zero())
        .then(|| format!("{} is left to invoice, before tax.{advice}", job.currency.money(job.remainder)));
    let button = move || match job.is_active {
        true => view! { <DepositButton job=id /> }.into_any(),
        false => view! { <DraftButton job=id primary=true /> }.into_any(),
    };
    Ok(vec![Box::new(move || {
        view! {
            <Card
                title="Invoices"
                aside=move || can_bill.then(button)
            >
                <LinkList items when_empty />
                {left.map(|left| view! { <p>{left}</p> })}
            </Card>
        }
        .into_any()
    })])
}

pub async fn of_customer(tx: &mut Acting, customer: Uuid) -> Result<Vec<Children>> {
    if !tx.user.has_permission(Permission::InvoicesView) {
        return Ok(Vec::new());
    }
    let invoices = newest(tx).and_some("customer_id = ?", Some(customer)).first(SHOWN, tx).await?;
    let all = summary::of_customer("/invoices", customer);
    let has_any = invoices.items.iter().any(|invoice: &Invoice| invoice.number.is_some());
    let (items, more): (Vec<Link>, i64) = (invoices.items.into_iter().map(link).collect(), invoices.more);
    let aside = move || {
        view! {
            {has_any.then(|| view! { <a href=statement_url(customer)>"Statement"</a> })}
            <a href=all>"Show all"</a>
        }
    };
    Ok(vec![Box::new(move || {
        view! { <Card title="Invoices" aside><LinkList items more when_empty="No invoices yet." /></Card> }
            .into_any()
    })])
}

pub async fn to_invoice(tx: &mut Acting) -> Result<Vec<Children>> {
    if !tx.user.has_permission(Permission::InvoicesManage) {
        return Ok(Vec::new());
    }
    let jobs = store::jobs_to_invoice(&Listing::sorted(BY_COMPLETION)).first(SHOWN, tx).await?;
    let link = |job: BillableJob| {
        let name = job_name(job.number);
        let left = job.currency.money(job.remainder);
        match job.description {
            Some(description) => {
                (job_url(job.id), description, format!("{name} · {} · {left} left", job.customer))
            }
            None => (
                Fields::default().with("q", &name).url("/invoices/new"),
                name,
                format!("{} · {left} left", job.customer),
            ),
        }
    };
    Ok(card(
        ShortList::Queue,
        "Jobs to invoice",
        "/invoices/new".to_owned(),
        jobs,
        link,
        "No completed job is waiting for an invoice.",
    ))
}

/// One card for each currency in which something is owed.
pub async fn receivables(tx: &mut Acting) -> Result<Vec<Children>> {
    if !tx.user.has_permission(Permission::InvoicesView) {
        return Ok(Vec::new());
    }
    let currencies = receivables::by_currency(tx).await?;
    if currencies.is_empty() {
        let none = Few { items: Vec::new(), more: 0 };
        return Ok(card(
            ShortList::Card,
            "Receivables",
            "/invoices".to_owned(),
            none,
            link,
            "Nothing is owed.",
        ));
    }
    let card = |(currency, debts): (Currency, Vec<Debt>)| -> Children {
        let band = move |(age, sum): (Age, Decimal)| {
            view! { <dt><a href=age.url()>{age.label()}</a></dt> <dd>{currency.amount(sum)}</dd> }
        };
        Box::new(move || {
            view! {
                <Card
                    title=format!("Receivables in {}", currency.code())
                    aside=|| view! { <a href="/invoices/receivables">"By customer"</a> }
                >
                    <dl class="sums ages">
                        {receivables::by_age(&debts).into_iter().map(band).collect_view()}
                        <dt>"Total"</dt> <dd>{currency.money(receivables::total(&debts))}</dd>
                    </dl>
                </Card>
            }
            .into_any()
        })
    };
    Ok(currencies.into_iter().map(card).collect())
}

pub async fn overdue(tx: &mut Acting) -> Result<Vec<Children>> {
    if !tx.user.has_permission(Permission::InvoicesView) {
        return Ok(Vec::new());
    }
    let invoices =
        store::in_view(&tx.user, &Listing::sorted(BY_DUE_DATE), View::Overdue).first(SHOWN, tx).await?;
    let link = |invoice: Invoice| {
        let owed = invoice.currency.money(invoice.balance);
        let days = format::count(invoice.days_overdue, "day", "days");
        (invoice_url(invoice.id), invoice.title(), format!("{owed} · {days} late · {}", invoice.customer))
    };
    Ok(card(
        ShortList::Queue,
        "Overdue invoices",
        "/invoices?view=overdue&sort=due".to_owned(),
        invoices,
        link,
        "No invoice is overdue.",
    ))
}

/// An address, its text and a note.
pub(super) type Link = (String, String, String);

fn newest(tx: &Acting) -> ListQuery {
    store::in_view(&tx.user, &Listing::sorted(Sort::NEWEST), View::All)
}

pub(super) fn link(invoice: Invoice) -> Link {
    let mut note = format!("{} · {}", invoice.state(), invoice.currency.money(invoice.total));
    if invoice.status == Status::Sent && invoice.balance != invoice.total {
        note += &format!(" · {} owed", invoice.currency.money(invoice.balance));
    }
    (invoice_url(invoice.id), invoice.title(), note)
}

fn card<Row>(
    look: ShortList,
    title: &'static str,
    all: String,
    Few { items, more }: Few<Row>,
    link: impl Fn(Row) -> Link,
    when_empty: &'static str,
) -> Vec<Children> {
    vec![look.card((title, when_empty), all, items.into_iter().map(link).collect(), more)]
}
