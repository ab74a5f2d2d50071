use leptos::{prelude::*, server_fn::ServerFn};
use uuid::Uuid;

use super::parent;
use crate::{
    access::Permission,
    customers::guard::open_customers,
    error::Result,
    format,
    http::Visit,
    jobs::{
        invoices::{
            actions::{CreateInvoice, THEN_EDIT},
            model::{BillableJob, DEPOSIT},
            store::{self, BY_COMPLETION},
        },
        orders::model::{job_name, job_url},
    },
    list::{self, Filters, Listing, Pick, Results, Sort},
    ui::{Card, Dialog, DialogButtons, Form, Hidden, Input, Page, PageHeader},
};

const COLUMNS: &[&str] = &["Job order", "Customer", "Completed", ">Left to invoice", ".Action"];
const SORTS: &[Sort] = &[BY_COMPLETION];

pub async fn new(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    tx.user.require_permission(Permission::InvoicesManage)?;
    let (rows, error) =
        list::page(&mut tx, &visit, |_, f| store::jobs_to_invoice(&Listing::read(f, SORTS))).await?;
    let customers = open_customers(&tx.user).offer(&mut tx).await?;
    let refusal = error.clone();
    let page = Page::new("New invoice", move || {
        view! {
            <PageHeader
                title="New invoice"
                lead="Choose a completed job, or a customer. A deposit is invoiced from its job's page."
                parent=parent()
            />
            {(!customers.is_empty()).then(|| view! {
                <Card title="An invoice with no job">
                    <Form id="one-off" action=CreateInvoice::PATH>
                        <Hidden name=THEN_EDIT value=true />
                        <div class="actions with-field">
                            <Pick offer=customers /> <button>"Draft a one-off invoice"</button>
                        </div>
                        <p class="hint">"Once it has its lines, you can make it repeat."</p>
                    </Form>
                </Card>
            }.into_any())}
            <Filters sorts=SORTS placeholder="Number, customer or description" error />
            <Results rows columns=COLUMNS row empty="Nothing to invoice">
                "A job is listed here from its completion until drafts and invoices cover its revenue."
            </Results>
        }
    });
    Ok(page.with_status_of(refusal))
}

fn row(job: BillableJob) -> AnyView {
    let name = job_name(job.number);
    let lead = match job.description {
        Some(description) => {
            view! { <a class="clamp" href=job_url(job.id) dir="auto">{description}</a> <small>{name}</small> }
                .into_any()
        }
        None => name.into_any(),
    };
    view! {
        <tr>
            <td class="lead">{lead}</td>
            <td><bdi>{job.customer}</bdi></td>
            <td class="nowrap">{job.completed_on.map(format::date)}</td>
            <td class="number" data-label="Left">{job.currency.money(job.remainder)}</td>
            <td><div class="actions end"><DraftButton job=job.id /></div></td>
        </tr>
    }
    .into_any()
}

#[component]
pub fn DraftButton(job: Uuid, #[prop(optional)] primary: bool) -> impl IntoView {
    view! {
        <Form id=format!("invoice-{job}") action=CreateInvoice::PATH class="inline">
            <Hidden name="job_id" value=job />
            <Hidden name=THEN_EDIT value=true />
            <button class:primary=primary>"Draft an invoice"</button>
        </Form>
    }
    .into_any()
}

#[component]
pub fn DepositButton(job: Uuid) -> impl IntoView {
    view! {
        <Dialog id="deposit" button="Invoice a deposit" title="Invoice a deposit">
            <Form id="deposit" action=CreateInvoice::PATH>
                <Hidden name="job_id" value=job />
                <Hidden name=THEN_EDIT value=true />
                <Input
                    field=DEPOSIT
                    is_number=true
                    hint="Of the job's revenue. You can change the amount in the draft. The final invoice takes it off."
                />
                <DialogButtons submit="Draft the deposit" />
            </Form>
        </Dialog>
    }
    .into_any()
}
