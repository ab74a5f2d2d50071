use leptos::{prelude::*, server_fn::ServerFn};

use crate::{
    access::Permission,
    customers::{
        actions::{CreateCustomer, UpdateCustomer},
        guard::customer_url,
        model::{
            ADDRESS, COUNTRY, CURRENCY, Customer, Details, INVOICE_EMAIL, Manage, NAME, TAX_NUMBER, TERMS,
        },
        store::guard_customer,
    },
    error::Result,
    http::Visit,
    ui::{CountrySelect, Form, Input, Page, PageHeader, TextArea, Version},
};

pub async fn new(visit: Visit) -> Result<Page> {
    visit.admitted_user()?.require_permission(Permission::CustomersManage)?;
    Ok(Page::new("New customer", || {
        view! {
            <PageHeader title="New customer" parent=("/customers".to_owned(), "Customers") />
            <div class="card narrow">
                <Form id="customer" action=CreateCustomer::PATH>
                    <Inputs details=Details::default() />
                    <p class="hint">"You can add their contacts next."</p>
                    <div class="actions"><button class="primary">"Create customer"</button></div>
                </Form>
            </div>
        }
        .into_any()
    }))
}

pub async fn edit(visit: Visit) -> Result<Page> {
    let Customer { id, version, details, .. } =
        guard_customer::<Manage>(&mut visit.begin().await?, visit.id()?).await?.into_row();
    Ok(Page::new("Edit customer", move || {
        view! {
            <PageHeader title="Edit customer" parent=(customer_url(id), "Customer") />
            <div class="card narrow">
                <Form id="customer" action=UpdateCustomer::PATH>
                    <Version id version />
                    <Inputs details />
                    <p class="hint">"Invoices that have been issued keep what they say."</p>
                    <div class="actions"><button class="primary">"Save customer"</button></div>
                </Form>
            </div>
        }
        .into_any()
    }))
}

#[component]
fn Inputs(details: Details) -> impl IntoView {
    view! {
        <Input field=NAME value=details.name />
        <TextArea field=ADDRESS value=details.address.unwrap_or_default() />
        <div class="fields">
            <CountrySelect field=COUNTRY value=details.country />
            <Input field=TAX_NUMBER value=details.tax_number.unwrap_or_default() />
        </div>
        <Input field=INVOICE_EMAIL kind="email" value=details.invoice_email.unwrap_or_default() />
        <div class="fields">
            <Input
                field=CURRENCY
                value=details.currency.unwrap_or_default()
                hint="Such as USD. Leave it empty for your own."
            />
            <Input
                field=TERMS
                is_number=true
                value=details.payment_terms_days.to_string()
                hint="Days until an invoice is due, from 0 to 365."
            />
        </div>
    }
    .into_any()
}
