use leptos::prelude::*;

use super::status_badge;
use crate::{
    access::{EffectiveUser, Permission},
    error::Result,
    http::Visit,
    jobs::{
        proformas::{
            model::{Proforma, STATUS, Status, proforma_name, proforma_url},
            store,
        },
        summary::{self, SORTS},
    },
    list::{Filter, Filters, Results},
    ui::{Choice, Page, PageHeader, PermissionGate},
};

const COLUMNS: &[&str] = &["Proforma", "Customer", "Status", ">Estimated cost", ">Revenue", ">Margin"];

pub async fn list(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    let (query, customer, error) = summary::list(&mut tx, &visit.query, store::list).await?;
    let rows = query.page(&mut tx).await?;
    let customers = summary::customer_filter(&mut tx, customer).await?;
    let user = tx.user.clone();
    let refusal = error.clone();
    let page = Page::new("Proformas", move || {
        let statuses = Choice::all::<Status>();
        let columns = summary::visible_columns(&user, COLUMNS);
        view! {
            <PageHeader title="Proforma job orders">
                <DraftGate>
                    <a class="button primary" href="/proforma-jo/new">"New proforma"</a>
                </DraftGate>
            </PageHeader>
            <Filters sorts=SORTS placeholder="Number, customer or description" error export="/proforma-jo/export">
                <Filter field=STATUS choices=statuses />
                {customers()}
            </Filters>
            <Results rows columns row=move |proforma| row(&user, proforma) empty="No proformas yet">
                "A proforma quotes a job and estimates its costs. \
                 Once it is approved, it becomes a job order. "
                <DraftGate>
                    <a href="/proforma-jo/new">"Draft one"</a> "."
                </DraftGate>
            </Results>
        }
    });
    Ok(page.with_status_of(refusal))
}

/// Drafting a proforma also needs a customer to choose.
#[component]
fn DraftGate(children: Children) -> impl IntoView {
    view! {
        <PermissionGate permission=Permission::ProformasCreate>
            <PermissionGate permission=Permission::CustomersView>{children()}</PermissionGate>
        </PermissionGate>
    }
}

fn row(user: &EffectiveUser, Proforma { id, brief, status, cost, changed_job_id, .. }: Proforma) -> AnyView {
    let earnings = brief.earnings_columns(user, cost);
    view! {
        <tr>
            <td class="lead">
                <a class="clamp" href=proforma_url(id) dir="auto">{brief.description}</a>
                <small>{proforma_name(brief.number)} {changed_job_id.map(|_| " · Change order")}</small>
            </td>
            <td><bdi>{brief.customer}</bdi> <small><bdi>{brief.project}</bdi></small></td>
            <td>{status_badge(status)}</td>
            <td class="number" data-label="Cost">{brief.currency.money(cost)}</td>
            {earnings}
        </tr>
    }
    .into_any()
}
