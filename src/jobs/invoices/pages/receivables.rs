use leptos::prelude::*;

use super::parent;
use crate::{
    access::Permission,
    error::Result,
    format,
    http::Visit,
    input::Options,
    jobs::{
        invoices::receivables::{Age, Debt, by_age, by_currency, total},
        summary,
    },
    money::{Currency, Decimal},
    ui::{Card, Empty, Page, PageHeader, PermissionGate, Table},
};

const COLUMNS: &[&str] =
    &["Customer", ">Not overdue", ">1–30 days", ">31–60 days", ">61–90 days", ">Over 90 days", ">Total"];

pub async fn receivables(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    let user = tx.user.clone();
    let currencies = by_currency(&mut tx).await?;
    let lead = format!("What is owed on {}, by days past the due date.", format::date(user.today()));
    Ok(Page::new("Receivables", move || {
        view! {
            <PageHeader title="Receivables" lead parent=parent() />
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
        let unpaid = format!("{}&view=unpaid", summary::of_customer("/invoices", customer_id));
        let name = customer.clone();
        let unlinked = move || view! { <bdi>{name.clone()}</bdi> };
        let lead = view! {
            <PermissionGate permission=Permission::CustomersView fallback=unlinked>
                <a href=unpaid><bdi>{customer}</bdi></a>
            </PermissionGate>
        };
        Some(view! { <tr><td class="lead">{lead}</td> {cells(currency, debts)}</tr> }.into_any())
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
