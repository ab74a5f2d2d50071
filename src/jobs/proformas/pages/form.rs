use leptos::{prelude::*, server_fn::ServerFn};

use crate::{
    access::{Acting, Permission},
    customers::guard::{CUSTOMER, customer_currency, open_customers},
    error::Result,
    format,
    http::Visit,
    islands::LiveTotals,
    jobs::{
        lines::{LineEditor, LineItem, total},
        orders::{
            guard_job,
            model::{Change, Job, job_name, job_url},
        },
        proformas::{
            actions::{AND_SUBMIT, CreateProforma, DRAWN_FOR_CUSTOMER, UpdateProforma},
            model::{
                CHANGED_JOB, COSTS, DESCRIPTION, END, Edit, Proforma, REVENUE, START, proforma_name,
                proforma_url,
            },
            store::{self, guard_proforma},
        },
        summary::{self, PROJECT},
    },
    list::Pick,
    ui::{Card, Choice, Form, Hidden, Input, Page, PageHeader, PermissionGate, TextArea, Version},
    work::projects::guard::open_projects,
};

/// What the form starts from.
enum Start {
    Blank,
    ChangeOf(Job),
    Saved { proforma: Proforma, rejection: Option<String> },
}

pub async fn new(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    tx.user.require_permission(Permission::ProformasCreate)?;
    let start = if visit.query.get(CHANGED_JOB.name).is_some() {
        Start::ChangeOf(guard_job::<Change>(&mut tx, visit.query.id(CHANGED_JOB.name)?).await?.into_row())
    } else {
        tx.user.require_permission(Permission::CustomersView).map(|_| Start::Blank)?
    };
    let revenue = tx.user.has_permission(Permission::RevenueView).then(Vec::new);
    form(&mut tx, &visit, start, (revenue, Vec::new())).await
}

pub async fn edit(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    let proforma = guard_proforma::<Edit>(&mut tx, visit.id()?).await?;
    let lines = store::lines(&mut tx, &proforma).await?;
    let rejection = store::history(&mut tx, &proforma).await?.rejection_reason;
    form(&mut tx, &visit, Start::Saved { proforma: proforma.into_row(), rejection }, lines).await
}

async fn form(
    tx: &mut Acting,
    visit: &Visit,
    start: Start,
    (revenue, costs): (Option<Vec<LineItem>>, Vec<LineItem>),
) -> Result<Page> {
    let user = tx.user.clone();
    let named_customer = visit.query.id(CUSTOMER.name).ok();
    let customers = open_customers(&user).choosing(named_customer).offer(tx).await?;
    let projects = open_projects(PROJECT, &user).offer(tx).await?;
    let (saved, rejection, job) = match start {
        Start::Blank => (None, None, None),
        Start::ChangeOf(job) => (None, None, Some(job)),
        Start::Saved { proforma, rejection } => (Some(proforma), rejection, None),
    };
    let is_change = job.is_some() || saved.as_ref().is_some_and(|saved| saved.changed_job_id.is_some());
    let (row, brief) = saved.map(|saved| ((saved.id, saved.version), saved.brief)).unzip();
    let currency = match brief.as_ref().or(job.as_ref().map(|job| &job.brief)) {
        Some(brief) => brief.currency,
        None => customer_currency(tx, named_customer).await?,
    };
    let is_customers_currency = currency != user.currency();
    let customer = brief.as_ref().map(|brief| Choice::new(brief.customer_id, &brief.customer));
    let customer = customer.or_else(|| customers.choice(named_customer));
    let project =
        brief.as_ref().and_then(|brief| Some(Choice::new(brief.project_id?, brief.project.as_ref()?)));
    let title = match (&brief, &job) {
        (Some(brief), _) => format!("Edit {}", proforma_name(brief.number)),
        (None, Some(job)) => format!("Change order for {}", job_name(job.brief.number)),
        (None, None) => "New proforma".to_owned(),
    };
    let (description, start, end) =
        brief.map(|brief| (brief.description, brief.start_date, brief.end_date)).unwrap_or_default();
    let figures =
        summary::figures(&user, currency, revenue.as_deref().map(total), ("Estimated cost", total(&costs)));
    let job = job.map(|job| job.id);
    let (action, parent) = match (row, job) {
        (Some((id, _)), _) => (UpdateProforma::PATH, (proforma_url(id), "Proforma")),
        (None, Some(job)) => (CreateProforma::PATH, (job_url(job), "Job order")),
        (None, None) => (CreateProforma::PATH, ("/proforma-jo".to_owned(), "Proformas")),
    };
    let advice = if is_change { "List only what is added to the job." } else { "Empty a line to remove it." };
    let lead = format!("Amounts are in {}. {advice}", currency.code());
    Ok(Page::new(title.clone(), move || {
        let has_no_customers = customers.is_empty() && customer.is_none() && !is_change;
        view! {
            <PageHeader title lead parent />
            {has_no_customers.then(|| view! {
                <p class="callout"><span>
                    "There is no customer to quote for yet. "
                    <PermissionGate permission=Permission::CustomersManage>
                        <a href="/customers/new">"Add one first."</a>
                    </PermissionGate>
                </span></p>
            })}
            {rejection.map(|reason| view! {
                <div class="callout"><strong>"Why it was rejected"</strong> <p class="prose" dir="auto">{reason}</p></div>
            })}
            <LiveTotals action="/api/proformas/totals".to_owned()>
                <Form id="proforma" action class="stack">
                    {row.map(|(id, version)| view! { <Version id version /> })}
                    <Hidden name="_currency" value=currency.code().to_owned() />
                    {is_customers_currency.then(|| view! { <Hidden name=DRAWN_FOR_CUSTOMER value=true /> })}
                    {job.map(|job| view! { <Hidden name=CHANGED_JOB.name value=job /> })}
                    <Card title=if is_change { "Change" } else { "Job" }>
                        <div class="fields pairs">
                            {(!is_change).then(|| view! {
                                <Pick offer=customers current=customer none="Choose…" />
                                <Pick offer=projects current=project none="No project" />
                            })}
                            <Input field=START kind="date" value=format::date_input(start) />
                            <Input field=END kind="date" value=format::date_input(end) />
                        </div>
                        <TextArea field=DESCRIPTION value=description />
                        <p class="hint">
                            "Operations read all of this but the revenue lines, so keep prices out \
                             of the text."
                        </p>
                    </Card>
                    {revenue.map(|lines| view! {
                        <Card title="Revenue"><LineEditor fields=REVENUE lines currency /></Card>
                    })}
                    <Card title="Estimated costs"><LineEditor fields=COSTS lines=costs currency /></Card>
                    <SubmitBar figures />
                </Form>
            </LiveTotals>
        }
    }))
}

#[component]
fn SubmitBar(figures: Vec<(&'static str, &'static str, String)>) -> impl IntoView {
    let figure = |(key, label, text): (&'static str, &'static str, String)| {
        view! { <span><small>{label}</small> " " <strong data-total=key>{text}</strong></span> }
    };
    view! {
        <div class="submit-bar">
            {figures.into_iter().map(figure).collect_view()}
            <div class="actions">
                <button>"Save draft"</button>
                <button class="primary" name=AND_SUBMIT value="true">"Submit for approval"</button>
            </div>
        </div>
    }
    .into_any()
}
