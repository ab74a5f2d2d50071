//! Job orders on the dashboard and on a customer's page.

use leptos::prelude::*;
use uuid::Uuid;

use super::{
    model::{Job, job_name, job_url},
    store::{self, View},
};
use crate::{
    access::{Acting, Permission},
    error::Result,
    format,
    input::Options,
    jobs::summary,
    list::{Few, ListQuery, Listing, Sort},
    ui::ShortList,
};

pub async fn costs_to_fill(tx: &mut Acting) -> Result<Vec<Children>> {
    if !tx.user.has_permission(Permission::CostsFill) {
        return Ok(Vec::new());
    }
    let note = |job: &Job| format!("{} to fill in", format::count(job.unfilled_lines, "line", "lines"));
    of_view(tx, View::ToFill, ("Costs to fill in", "Every active job has its costs."), note).await
}

pub async fn at_risk(tx: &mut Acting) -> Result<Vec<Children>> {
    let note = |job: &Job| format!("{} above 90%", format::count(job.risky_lines, "line", "lines"));
    of_view(tx, View::AtRisk, ("Jobs at risk", "No cost is near its estimate."), note).await
}

pub async fn over_budget(tx: &mut Acting) -> Result<Vec<Children>> {
    let note = |job: &Job| format!("{} over", job.brief.currency.money(job.actual - job.estimate));
    let open = newest(tx, View::OverBudget).and("status in ('active', 'completed')");
    let text = ("Jobs over budget", "Every open job is within its estimate.");
    card(tx, ShortList::Queue, open, format!("/job-orders?view={}", View::OverBudget.key()), text, note).await
}

pub async fn of_customer(tx: &mut Acting, customer: Uuid) -> Result<Vec<Children>> {
    let query = newest(tx, View::All).and_some("customer_id = ?", Some(customer));
    let note = |job: &Job| job.status.label().to_owned();
    let all = summary::of_customer("/job-orders", customer);
    card(tx, ShortList::Card, query, all, ("Job orders", "No job orders yet."), note).await
}

/// A card's title, and what it says when it is empty.
type CardText = (&'static str, &'static str);

fn newest(tx: &Acting, view: View) -> ListQuery {
    store::in_view(&tx.user, &Listing::sorted(Sort::NEWEST), view)
}

async fn of_view(
    tx: &mut Acting,
    view: View,
    text: CardText,
    note: fn(&Job) -> String,
) -> Result<Vec<Children>> {
    card(tx, ShortList::Queue, newest(tx, view), format!("/job-orders?view={}", view.key()), text, note).await
}

async fn card(
    tx: &mut Acting,
    look: ShortList,
    query: ListQuery,
    all: String,
    text: CardText,
    note: fn(&Job) -> String,
) -> Result<Vec<Children>> {
    if !tx.user.has_permission(Permission::JobsView) {
        return Ok(Vec::new());
    }
    let link = |job: Job| {
        let note = format!("{} · {} · {}", job_name(job.brief.number), job.brief.customer, note(&job));
        (job_url(job.id), job.brief.description, note)
    };
    let Few { items, more } = query.first(6, tx).await?;
    Ok(vec![look.card(text, all, items.into_iter().map(link).collect(), more)])
}
