//! Aged receivables, as a page and as an export.

use axum::response::Response;
use leptos::prelude::*;

use super::statement_url;
use crate::{
    access::{EffectiveUser, Permission},
    error::Result,
    export::{Cell, Download, Exportable},
    format,
    http::Visit,
    input::Options,
    jobs::invoices::{
        pages::parent,
        receivables::{Age, Debt, by_age, by_currency, total},
    },
    money::{Currency, Decimal},
    ui::{Card, DownloadLinks, Empty, Page, PageHeader, PermissionGate, Table},
};

const COLUMNS: &[&str] =
    &["Customer", ">Not overdue", ">1–30 days", ">31–60 days", ">61–90 days", ">Over 90 days", ">Total"];

pub async fn page(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    let user = tx.user.clone();
    let currencies = by_currency(&mut tx).await?;
    let lead = format!("What is owed on {}, by days past the due date.", format::date(user.today()));
    Ok(Page::new("Receivables", move || {
        view! {
            <PageHeader title="Receivables" lead parent=parent()>
                <DownloadLinks path="/invoices/receivables/export" />
            </PageHeader>
            {currencies.is_empty().then(|| view! {
                <div class="card">
                    <Empty title="Nothing is owed">
                        "An invoice counts here from its issue until it is paid."
                    </Empty>
                </div>
            })}
            {currencies.iter().map(|(currency, debts)| table(*currency, debts)).collect_view()}
        }
    }))
}

fn table(currency: Currency, debts: &[Debt]) -> AnyView {
    let row = |debts: &[Debt]| {
        let Debt { customer_id, customer, .. } = debts.first()?.clone();
        let url = statement_url(customer_id);
        let pay = debts.iter().any(|debt| debt.balance > Decimal::ZERO).then(|| format!("{url}/pay"));
        let row = view! {
            <tr>
                <td class="lead">
                    <a href=url><bdi>{customer}</bdi></a>
                    <PermissionGate permission=Permission::InvoicesManage>
                        {pay.map(|href| view! { <small><a href=href>"Record a payment"</a></small> })}
                    </PermissionGate>
                </td>
                {cells(currency, debts)}
            </tr>
        };
        Some(row.into_any())
    };
    let rows: Vec<AnyView> = debts.chunk_by(|a, b| a.customer_id == b.customer_id).filter_map(row).collect();
    let sums = cells(currency, debts);
    view! {
        <Card title=format!("Owed in {}", currency.code())>
            <Table columns=COLUMNS>{rows} <tr class="group"><td class="lead">"Total"</td> {sums}</tr></Table>
        </Card>
    }
    .into_any()
}

fn cells(currency: Currency, debts: &[Debt]) -> AnyView {
    let cell = |(age, sum): (Age, Decimal)| {
        let text = if sum.is_zero() { "–".to_owned() } else { currency.amount(sum) };
        view! { <td class="number" class:wide-only=sum.is_zero() data-label=age.label()>{text}</td> }
    };
    view! {
        {by_age(debts).into_iter().map(cell).collect_view()}
        <td class="number" data-label="Total"><strong>{currency.amount(total(debts))}</strong></td>
    }
    .into_any()
}

/// One customer's debts in one currency.
struct AgedRow(Vec<Debt>);

impl Exportable for AgedRow {
    const SUBJECT: &'static str = "invoices";

    fn into_cells(self, _: &EffectiveUser) -> Vec<Cell> {
        let Some(Debt { customer, currency, .. }) = self.0.first().cloned() else { return Vec::new() };
        let amounts = by_age(&self.0).into_iter().map(|(_, sum)| sum).chain([total(&self.0)]);
        let names = [customer.into(), currency.code().to_owned().into()];
        names.into_iter().chain(amounts.map(|amount| currency.round(amount).into())).collect()
    }
}

pub async fn export(visit: Visit) -> Result<Response> {
    let download = Download::start(&visit).await?;
    let currencies = by_currency(&mut visit.begin().await?).await?;
    let customers =
        currencies.iter().flat_map(|(_, debts)| debts.chunk_by(|a, b| a.customer_id == b.customer_id));
    let rows: Vec<sqlx::Result<AgedRow>> = customers.map(|debts| Ok(AgedRow(debts.to_vec()))).collect();
    let ages: Vec<&str> = Age::ALL.iter().map(|(.., label)| *label).collect();
    let headings = [&["Customer", "Currency"], &ages[..], &["Total"]].concat();
    let name = format!("receivables-{}", visit.user()?.today());
    download.named(name).write(headings, futures_util::stream::iter(rows)).await?.respond().await
}
