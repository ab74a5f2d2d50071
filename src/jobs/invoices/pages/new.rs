use leptos::{prelude::*, server_fn::ServerFn};
use uuid::Uuid;

use super::parent;
use crate::{
    access::Permission,
    error::Result,
    format,
    http::Visit,
    jobs::{
        invoices::{
            actions::{CreateInvoice, THEN_EDIT},
            model::BillableJob,
            store::{self, BY_COMPLETION},
        },
        orders::model::{job_name, job_url},
    },
    list::{self, Filters, Listing, Results, Sort},
    ui::{Form, Hidden, Page, PageHeader},
};

const COLUMNS: &[&str] = &["Job order", "Customer", "Completed", ">Left to invoice", ".Action"];
const SORTS: &[Sort] = &[BY_COMPLETION];

pub async fn new(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    tx.user.require_permission(Permission::InvoicesManage)?;
    let (rows, error) =
        list::page(&mut tx, &visit, |_, f| store::jobs_to_invoice(&Listing::read(f, SORTS))).await?;
    let refusal = error.clone();
    let page = Page::new("New invoice", move || {
        view! {
            <PageHeader
                title="New invoice"
                lead="Choose a completed job. You can invoice it in full or in parts."
                parent=parent()
            />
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
