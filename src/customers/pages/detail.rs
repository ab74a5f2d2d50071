use leptos::{prelude::*, server_fn::ServerFn};

use crate::{
    access::{Action, Permission, See},
    country,
    customers::{
        actions::{ArchiveCustomer, RestoreCustomer},
        contacts::pages::Contacts,
        guard::CUSTOMER,
        model::{Customer, Manage},
        store::guard_customer,
    },
    error::Result,
    feature::related_cards,
    http::Visit,
    input::Fields,
    ui::{ActionButton, Card, Fact, OversightLinks, Page, PageHeader, PermissionGate},
};

pub async fn detail(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    let customer = guard_customer::<See<Customer>>(&mut tx, visit.id()?).await?.into_row();
    let work = related_cards(&mut tx, "customers", customer.id).await?;
    let user = tx.user.clone();
    let can_manage = Manage::allows(&user, &customer);
    Ok(Page::new(customer.details.name.clone(), move || {
        let Customer { id, details, contacts, is_archived, stamps, .. } = customer;
        let terms = details.terms();
        let country = details.country.as_deref().and_then(country::name).map(str::to_owned);
        let stamps = stamps.footnote(user.time_zone());
        let (action, label) =
            if is_archived { (RestoreCustomer::PATH, "Restore") } else { (ArchiveCustomer::PATH, "Archive") };
        let of_customer = move |path: &str| Fields::default().with(CUSTOMER.name, id).url(path);
        let about = view! {
            <Card title="Details">
                <dl class="facts">
                    <Fact label="Address" value=details.address />
                    <Fact label="Country" value=country />
                    <Fact label="Invoices go to" value=details.invoice_email />
                    <Fact label="Currency" value=details.currency />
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
                <OversightLinks row=id />
                <PermissionGate permission=Permission::ProformasView>
                    <a class="button" href=of_customer("/proforma-jo")>"Their proformas"</a>
                </PermissionGate>
                {can_manage.then(|| view! {
                    <a class="button" href=format!("/customers/{id}/edit")>"Edit"</a>
                    <ActionButton action row=id label />
                })}
                {(!is_archived).then(|| view! {
                    <PermissionGate permission=Permission::ProformasCreate>
                        <a class="button primary" href=of_customer("/proforma-jo/new")>"New proforma"</a>
                    </PermissionGate>
                })}
            </PageHeader>
            {is_archived.then(|| view! {
                <p class="callout">
                    "This customer is archived. New projects and proformas can't name them."
                </p>
            })}
            <div class="columns">{columns}</div>
        }
        .into_any()
    }))
}
