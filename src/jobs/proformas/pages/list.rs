use leptos::prelude::*;

use super::status_badge;
use crate::{
    access::EffectiveUser,
    error::Result,
    http::Visit,
    jobs::{
        brief::{self, SORTS},
        proformas::{
            model::{Proforma, STATUS, Status, can_draft, proforma_name, proforma_url},
            store,
        },
    },
    list::{Filter, Filters, Results},
    ui::{Choice, DownloadLinks, Page, PageHeader},
};

const COLUMNS: &[&str] = &["Proforma", "Customer", "Status", ">Estimated cost", ">Revenue", ">Margin"];

pub async fn list(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    let (query, customer, error) = brief::list(&mut tx, &visit.query, store::list).await?;
    let (rows, customers) = (query.page(&mut tx).await?, brief::customer_filter(&mut tx, customer).await?);
    let (user, refusal) = (tx.user.clone(), error.clone());
    let page = Page::new("Proformas", move || {
        let (statuses, columns, can_draft) =
            (Choice::all::<Status>(), brief::visible_columns(&user, COLUMNS), can_draft(&user));
        view! {
            <PageHeader title="Proforma job orders">
                <DownloadLinks path="/proforma-jo/export" query=visit.query />
                {can_draft.then(|| view! { <a class="button primary" href="/proforma-jo/new">"New proforma"</a> })}
            </PageHeader>
            <Filters sorts=SORTS placeholder="Number, customer or description" error>
                <Filter field=STATUS choices=statuses />
                {customers()}
            </Filters>
            <Results rows columns row=move |proforma| row(&user, proforma) empty="No proformas yet">
                "A proforma quotes a job and estimates its costs. Once it is approved, it becomes a job order. "
                {can_draft.then(|| view! { <a href="/proforma-jo/new">"Draft one"</a> "." })}
            </Results>
        }
    });
    Ok(page.with_status_of(refusal))
}

fn row(user: &EffectiveUser, Proforma { id, brief, status, cost, .. }: Proforma) -> AnyView {
    let earnings = brief.earnings_columns(user, cost);
    view! {
        <tr>
            <td class="lead"><a class="clamp" href=proforma_url(id) dir="auto">{brief.description}</a> <small>{proforma_name(brief.number)}</small></td>
            <td><bdi>{brief.customer}</bdi> <small><bdi>{brief.project}</bdi></small></td>
            <td>{status_badge(status)}</td>
            <td class="number" data-label="Cost">{brief.currency.money(cost)}</td>
            {earnings}
        </tr>
    }
    .into_any()
}
