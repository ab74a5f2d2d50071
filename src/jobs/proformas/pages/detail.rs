use leptos::{prelude::*, server_fn::ServerFn};
use uuid::Uuid;

use super::status_badge;
use crate::{
    access::{Action, See},
    error::Result,
    format,
    http::Visit,
    jobs::{
        brief,
        lines::LineTable,
        orders::model::{job_name, job_url},
        proformas::{
            actions::{ApproveProforma, DeleteProforma, RejectProforma, SubmitProforma, WithdrawProforma},
            model::{Decide, Edit, Proforma, REASON, Status, Withdraw, proforma_name},
            store::{self, guard_proforma},
        },
    },
    ui::{Card, Confirm, Fact, LinkFact, Page, PageHeader, StepButton, TextArea, Version, WhoCanSee},
};

pub async fn detail(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    let (user, seen) = (tx.user.clone(), guard_proforma::<See<Proforma>>(&mut tx, visit.id()?).await?);
    let ((revenue, costs), course) =
        (store::lines(&mut tx, &seen).await?, store::course(&mut tx, &seen).await?);
    let (facts, proforma) = (seen.brief.facts(&mut tx).await?, seen.into_row());
    let [can_edit, can_withdraw, can_decide] =
        [Edit::allows, Withdraw::allows, Decide::allows].map(|allows| allows(&user, &proforma));
    let Proforma { id, brief, status, cost, version } = proforma;
    let (name, currency, zone) = (proforma_name(brief.number), brief.currency, user.time_zone());
    let decision = course
        .decided_at
        .map(|at| format!("{} on {}", course.decided_by.unwrap_or_default(), format::moment(at, zone)));
    let approval = decision.clone().filter(|_| status == Status::Approved);
    let rejection = course.rejection_reason.zip(decision);
    let has_lines = !costs.is_empty() || revenue.as_ref().is_some_and(|lines| !lines.is_empty());
    let figures = brief::figures(&user, currency, brief.revenue, ("Estimated cost", cost));
    Ok(Page::new(name.clone(), move || {
        view! {
            <PageHeader title=name parent=("/proforma-jo".to_owned(), "Proformas")>
                <WhoCanSee row=id />
                {can_edit.then(|| view! { <DraftButtons id version status has_lines /> })}
                {can_withdraw.then(|| view! { <StepButton action=WithdrawProforma::PATH id version label="Withdraw" /> })}
                {can_decide.then(|| view! { <DecisionButtons id version /> })}
            </PageHeader>
            {rejection.map(|(reason, by)| view! {
                <div class="callout">
                    <strong>{format!("{} by {by}", if status == Status::Rejected { "Rejected" } else { "An earlier version was rejected" })}</strong>
                    <p class="prose" dir="auto">{reason}</p>
                </div>
            })}
            {brief::stats(figures)}
            <Card title="Proforma" aside=move || status_badge(status)>
                <p class="prose" dir="auto">{brief.description}</p>
                <dl class="facts">
                    {facts()}
                    <Fact label="Approved by" value=approval />
                    <LinkFact label="Job order" value=course.job_id.map(|_| job_name(brief.number)) href=course.job_id.map(job_url) />
                </dl>
                {course.stamps.footnote(zone)}
            </Card>
            {revenue.map(|lines| view! { <Card title="Revenue"><LineTable lines currency total_label="Total" /></Card> })}
            <Card title="Estimated costs"><LineTable lines=costs currency total_label="Total" /></Card>
        }
    }))
}

#[component]
fn DraftButtons(id: Uuid, version: i32, status: Status, has_lines: bool) -> impl IntoView {
    let is_draft = status == Status::Draft;
    view! {
        <Confirm id="delete" action=DeleteProforma::PATH button="Delete" question="Delete this proforma?" answer="Delete proforma">
            <Version id version />
            <p>"It will be gone for good, with all of its lines."</p>
        </Confirm>
        <a class="button" class:primary=!is_draft href=format!("/proforma-jo/{id}/edit")>{if is_draft { "Edit" } else { "Revise" }}</a>
        {(is_draft && has_lines).then(|| view! { <StepButton action=SubmitProforma::PATH id version label="Submit for approval" primary=true /> })}
    }
    .into_any()
}

#[component]
fn DecisionButtons(id: Uuid, version: i32) -> impl IntoView {
    view! {
        <Confirm id="reject" action=RejectProforma::PATH button="Reject" question="Reject this proforma?" answer="Reject proforma">
            <Version id version />
            <TextArea field=REASON />
            <p class="hint">"Operations can read the reason, so keep prices and margins out of it."</p>
        </Confirm>
        // Its form is for one version, so a refusal never opens it again over figures that have changed.
        <Confirm id=format!("approve-{version}") action=ApproveProforma::PATH button="Approve" question="Approve this proforma?" answer="Approve proforma" primary=true>
            <Version id version />
            <p>"It can never be changed again, and its job order is created."</p>
        </Confirm>
    }
    .into_any()
}
