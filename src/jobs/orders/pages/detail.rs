use leptos::prelude::*;

use super::{
    badges,
    costs::{CostForm, CostTable},
    steps::steps,
};
use crate::{
    access::{Action, Permission, See},
    error::Result,
    format,
    http::Visit,
    jobs::{
        invoices,
        lines::{LineItem, LineTable, total},
        orders::{
            model::{FillCosts, Job, Status, job_name},
            store::{self, guard_job},
        },
        proformas::{
            self,
            model::{proforma_name, proforma_url},
        },
        summary,
    },
    money::{Currency, Decimal},
    ui::{Card, Disclosure, Fact, LinkFact, OversightLinks, Page, PageHeader},
};

pub async fn detail(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    let user = tx.user.clone();
    let seen = guard_job::<See<Job>>(&mut tx, visit.id()?).await?;
    let costs = store::cost_lines(&mut tx, &seen).await?;
    let revenue = store::revenue_lines(&mut tx, &seen).await?;
    let reductions = store::reductions(&mut tx, &seen).await?;
    let history = store::history(&mut tx, &seen).await?;
    let facts = seen.brief.facts(&mut tx).await?;
    let mut related = invoices::cards::of_job(&mut tx, seen.id).await?;
    related.extend(proformas::cards::change_orders(&mut tx, &seen).await?);
    let unbilled = if seen.is_closable { invoices::left_to_invoice(&mut tx, seen.id).await? } else { None };
    let job = seen.into_row();
    let Job { id, version, status, .. } = job;
    let can_fill = FillCosts::allows(&user, &job);
    let name = job_name(job.brief.number);
    let currency = job.brief.currency;
    let awaits_costs = job.unfilled_lines > 0 && status != Status::Cancelled;
    let cost_label = if awaits_costs { "Expected cost" } else { "Actual cost" };
    let mut figures = summary::figures(&user, currency, job.brief.revenue, (cost_label, job.expected_cost));
    figures
        .insert(usize::from(revenue.is_some()), ("estimate", "Estimated cost", currency.money(job.estimate)));
    let proforma_page =
        user.has_permission(Permission::ProformasView).then(|| proforma_url(history.proforma_id));
    let completes_on = (status == Status::Active).then(|| history.was_completed_on.unwrap_or(user.today()));
    let is_form_open = can_fill && (status == Status::Active || awaits_costs);
    let late_costs = (can_fill && !is_form_open).then(|| costs.clone());
    Ok(Page::new(name.clone(), move || {
        let badges = badges(&job);
        let steps = steps(&user, &job, unbilled);
        view! {
            <PageHeader title=name parent=("/job-orders".to_owned(), "Job orders")>
                <OversightLinks row=id /> {steps}
            </PageHeader>
            {summary::stats(figures)}
            <div class="columns">
                <Card title="Job order" aside=move || badges>
                    <p class="prose" dir="auto">{job.brief.description}</p>
                    <dl class="facts">
                        {facts()}
                        <LinkFact label="Proforma" value=proforma_name(job.brief.number) href=proforma_page />
                        <Fact label="Completed" value=job.completed_on.map(format::date) />
                        <Fact label="Cancelled" value=history.cancellation_reason />
                    </dl>
                    {history.stamps.footnote(user.time_zone())}
                </Card>
                {(!related.is_empty()).then(|| view! {
                    <div class="stacked">{related.into_iter().map(|card| card()).collect_view()}</div>
                })}
            </div>
            <Card title=format!("Costs in {}", currency.code())>
                {if is_form_open {
                    view! { <CostForm id version lines=costs currency completes_on /> }.into_any()
                } else {
                    view! { <CostTable lines=costs currency /> }.into_any()
                }}
            </Card>
            {late_costs.map(|lines| view! {
                <Disclosure title="Add or correct a cost">
                    <CostForm id version lines currency completes_on />
                </Disclosure>
            })}
            {revenue.map(|lines| revenue_card(lines, reductions, currency))}
        }
    }))
}

fn revenue_card(
    lines: Vec<LineItem>,
    reductions: Vec<(&'static str, Decimal)>,
    currency: Currency,
) -> AnyView {
    let earned = total(&lines) - reductions.iter().map(|(_, amount)| amount).sum::<Decimal>();
    let total_label = if reductions.is_empty() { "Total" } else { "Agreed" };
    let reduction = |(label, amount): &(&'static str, Decimal)| {
        view! { <dt>{*label}</dt> <dd>{currency.amount(-amount)}</dd> }
    };
    let sums = (!reductions.is_empty()).then(|| {
        let reductions = reductions.iter().map(reduction).collect_view();
        view! { <dl class="sums ending">{reductions} <dt>"Revenue"</dt> <dd>{currency.money(earned)}</dd></dl> }
            .into_any()
    });
    view! { <Card title="Revenue"><LineTable lines currency total_label /> {sums}</Card> }.into_any()
}
