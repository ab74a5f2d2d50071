//! Proformas on the dashboard, and change orders on their job's page.

use leptos::prelude::*;

use super::{
    model::{CHANGED_JOB, Proforma, proforma_name, proforma_url},
    store,
};
use crate::{
    access::{Acting, Action, Permission},
    error::Result,
    input::{Fields, Options},
    jobs::orders::model::{Change, Job},
    list::{Few, Listing, Sort},
    ui::{Card, LinkList, Queue},
};

pub async fn approvals(tx: &mut Acting) -> Result<Vec<Children>> {
    if !tx.user.has_permission(Permission::ProformasApprove) {
        return Ok(Vec::new());
    }
    // The second condition is that of the partial index of open proformas, so that the index is used.
    let waiting = store::all(&tx.user, &Listing::sorted(Sort::NEWEST))
        .and("status = 'pending' and status <> 'approved'");
    let link = |Proforma { id, brief, .. }| {
        let revenue =
            brief.revenue.map(|revenue| format!(" · {}", brief.currency.money(revenue))).unwrap_or_default();
        (
            proforma_url(id),
            brief.description,
            format!("{} · {}{revenue}", proforma_name(brief.number), brief.customer),
        )
    };
    let Few { items, more } = waiting.first(6, tx).await?;
    let items: Vec<_> = items.into_iter().map(link).collect();
    Ok(vec![Box::new(move || {
        let when_empty = "No proforma is waiting for approval.";
        view! { <Queue title="Approvals waiting" href="/proforma-jo?status=pending" items more when_empty /> }
            .into_any()
    })])
}

pub async fn change_orders(tx: &mut Acting, job: &Job) -> Result<Vec<Children>> {
    let of_job =
        store::all(&tx.user, &Listing::sorted(Sort::OLDEST)).and_some("changed_job_id = ?", Some(job.id));
    let link = |Proforma { id, brief, status, .. }| {
        let revenue = brief.revenue.map(|revenue| format!(" · {}", brief.currency.money(revenue)));
        let note =
            format!("{} · {}{}", proforma_name(brief.number), status.label(), revenue.unwrap_or_default());
        (proforma_url(id), brief.description, note)
    };
    let Few { items, more } = of_job.first(50, tx).await?;
    let items: Vec<_> = items.into_iter().map(link).collect();
    let new = Change::allows(&tx.user, job)
        .then(|| Fields::default().with(CHANGED_JOB.name, job.id).url("/proforma-jo/new"));
    if items.is_empty() && new.is_none() {
        return Ok(Vec::new());
    }
    Ok(vec![Box::new(move || {
        let aside = || new.map(|href| view! { <a class="button" href=href>"New change order"</a> });
        let when_empty = "More work, or an agreed overrun, is added with a change order.";
        view! { <Card title="Change orders" aside><LinkList items more when_empty /></Card> }.into_any()
    })])
}
