use leptos::{prelude::*, server_fn::ServerFn};

use crate::{
    access::{Action, Permission, See},
    error::Result,
    http::Visit,
    jobs::{
        brief,
        customers::{
            actions::{ArchiveCustomer, RestoreCustomer},
            contacts::pages::Contacts,
            model::{Customer, Manage},
            store::guard_customer,
        },
        invoices, orders,
        proformas::model::can_draft,
    },
    ui::{ActionButton, Card, Fact, Page, PageHeader, WhoCanSee},
    work::projects,
};

pub async fn detail(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    let customer = guard_customer::<See<Customer>>(&mut tx, visit.id()?).await?.into_row();
    let mut work = projects::cards::of_customer(&mut tx, customer.id).await?;
    work.extend(orders::cards::of_customer(&mut tx, customer.id).await?);
    work.extend(invoices::cards::of_customer(&mut tx, customer.id).await?);
    let user = tx.user.clone();
    let can_manage = Manage::allows(&user, &customer);
    Ok(Page::new(customer.details.name.clone(), move || {
        let Customer { id, details, contacts, is_archived, stamps, .. } = customer;
        let (terms, stamps) = (details.terms(), stamps.footnote(user.time_zone()));
        let (action, label) =
            if is_archived { (RestoreCustomer::PATH, "Restore") } else { (ArchiveCustomer::PATH, "Archive") };
        let proformas = user.has(Permission::ProformasView).then(|| brief::of_customer("/proforma-jo", id));
        let draft = (can_draft(&user) && !is_archived).then(|| brief::of_customer("/proforma-jo/new", id));
        let about = view! {
            <Card title="Details">
                <dl class="facts">
                    <Fact label="Address" value=details.address />
                    <Fact label="Tax number" value=details.tax_number />
                    <Fact label="Payment terms" value=terms />
                </dl>
                {stamps}
            </Card>
            <Contacts customer=id contacts=contacts.0 can_manage />
        };
        let columns = if work.is_empty() {
            about.into_any()
        } else {
            let work = work.into_iter().map(|card| card()).collect_view();
            view! { <div class="stacked">{about}</div> <div class="stacked">{work}</div> }.into_any()
        };
        view! {
            <PageHeader title=details.name parent=("/customers".to_owned(), "Customers")>
                <WhoCanSee row=id />
                {proformas.map(|href| view! { <a class="button" href=href>"Their proformas"</a> })}
                {can_manage.then(|| view! {
                    <a class="button" href=format!("/customers/{id}/edit")>"Edit"</a>
                    <ActionButton action row=id label />
                })}
                {draft.map(|href| view! { <a class="button primary" href=href>"New proforma"</a> })}
            </PageHeader>
            {is_archived.then(|| view! {
                <p class="callout">"This customer is archived. New projects and proformas can't name them."</p>
            })}
            <div class="columns">{columns}</div>
        }
        .into_any()
    }))
}
