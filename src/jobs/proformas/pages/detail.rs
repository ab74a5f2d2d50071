use leptos::{prelude::*, server_fn::ServerFn};
use uuid::Uuid;

use super::status_badge;
use crate::{
    access::{Action, See, refusal_in},
    error::Result,
    format,
    http::Visit,
    jobs::{
        lines::LineTable,
        orders::model::{job_name, job_url},
        proformas::{
            actions::{ApproveProforma, DeleteProforma, RejectProforma, SubmitProforma, WithdrawProforma},
            model::{Decide, Edit, Proforma, REASON, Status, Withdraw, proforma_name},
            store::{self, guard_proforma},
        },
        summary,
    },
    ui::{Card, Confirm, Fact, LinkFact, OversightLinks, Page, PageHeader, StepButton, TextArea, Version},
};

pub async fn detail(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    let user = tx.user.clone();
    let seen = guard_proforma::<See<Proforma>>(&mut tx, visit.id()?).await?;
    let (revenue, costs) = store::lines(&mut tx, &seen).await?;
    let history = store::history(&mut tx, &seen).await?;
    let facts = seen.brief.facts(&mut tx).await?;
    let needs_another = refusal_in(store::require_second_person(&mut tx, seen.id).await)?;
    let proforma = seen.into_row();
    let [can_edit, can_withdraw, can_decide] =
        [Edit::allows, Withdraw::allows, Decide::allows].map(|allows| allows(&user, &proforma));
    let Proforma { id, brief, status, cost, version, changed_job_id } = proforma;
    let is_change = changed_job_id.is_some();
    let (is_own, can_approve) = (history.is_mine, needs_another.is_none());
    let needs_another = needs_another.filter(|_| can_decide);
    let name = proforma_name(brief.number);
    let currency = brief.currency;
    let zone = user.time_zone();
    let decision = history
        .decided_at
        .map(|at| format!("{} on {}", history.decided_by.unwrap_or_default(), format::moment(at, zone)));
    let own_note = if history.is_self_approved { ", who had also drafted or submitted it" } else { "" };
    let approval = decision.clone().filter(|_| status == Status::Approved).map(|by| by + own_note);
    let withheld = "The reason is for whoever drafted it, and for those who see revenue.";
    let rejection = (decision.filter(|_| status != Status::Approved))
        .map(|by| (history.rejection_reason.unwrap_or_else(|| withheld.to_owned()), by));
    let has_pdf = revenue.as_ref().is_some_and(|lines| !lines.is_empty());
    let rejected = if status == Status::Rejected { "Rejected" } else { "An earlier version was rejected" };
    let has_lines = !costs.is_empty() || revenue.as_ref().is_some_and(|lines| !lines.is_empty());
    let figures = summary::figures(&user, currency, brief.revenue, ("Estimated cost", cost));
    Ok(Page::new(name.clone(), move || {
        view! {
            <PageHeader title=name parent=("/proforma-jo".to_owned(), "Proformas")>
                <OversightLinks row=id />
                {has_pdf.then(|| view! {
                    <a class="button" href=format!("/proforma-jo/{id}/pdf")>"PDF for the customer"</a>
                })}
                {can_edit.then(|| view! { <DraftButtons id version status has_lines /> })}
                {can_withdraw.then(|| view! {
                    <StepButton action=WithdrawProforma::PATH id version label="Withdraw" />
                })}
                {can_decide.then(|| view! { <DecisionButtons id version is_change is_own can_approve /> })}
            </PageHeader>
            {needs_another.map(|why| view! { <p class="callout">{why}</p> })}
            {rejection.map(|(reason, by)| view! {
                <div class="callout">
                    <strong>{format!("{rejected} by {by}")}</strong>
                    <p class="prose" dir="auto">{reason}</p>
                </div>
            })}
            {summary::stats(figures)}
            <Card title=if is_change { "Change order" } else { "Proforma" } aside=move || status_badge(status)>
                <p class="prose" dir="auto">{brief.description}</p>
                <dl class="facts">
                    {facts()}
                    <Fact label="Approved by" value=approval />
                    <LinkFact
                        label="Job order"
                        value=history.job_number.map(job_name)
                        href=history.job_id.map(job_url)
                    />
                </dl>
                {history.stamps.footnote(zone)}
            </Card>
            {revenue.map(|lines| view! {
                <Card title="Revenue"><LineTable lines currency total_label="Total" /></Card>
            })}
            <Card title="Estimated costs"><LineTable lines=costs currency total_label="Total" /></Card>
        }
    }))
}

#[component]
fn DraftButtons(id: Uuid, version: i32, status: Status, has_lines: bool) -> impl IntoView {
    let is_draft = status == Status::Draft;
    view! {
        <Confirm
            id="delete"
            action=DeleteProforma::PATH
            button="Delete"
            question="Delete this proforma?"
            answer="Delete proforma"
        >
            <Version id version />
            <p>"It will be gone for good, with all of its lines."</p>
        </Confirm>
        <a class="button" class:primary=!is_draft href=format!("/proforma-jo/{id}/edit")>
            {if is_draft { "Edit" } else { "Revise" }}
        </a>
        {(is_draft && has_lines).then(|| view! {
            <StepButton action=SubmitProforma::PATH id version label="Submit for approval" primary=true />
        })}
    }
    .into_any()
}

#[component]
fn DecisionButtons(
    id: Uuid,
    version: i32,
    is_change: bool,
    is_own: bool,
    can_approve: bool,
) -> impl IntoView {
    let reject = view! {
        <Confirm
            id="reject"
            action=RejectProforma::PATH
            button="Reject"
            question="Reject this proforma?"
            answer="Reject proforma"
        >
            <Version id version />
            <TextArea field=REASON />
            <p class="hint">"Only those who see revenue, and whoever drafted it, can read the reason."</p>
        </Confirm>
    };
    // The id names the version, so after a refusal the dialog does not reopen over changed figures.
    let approve = can_approve.then(|| {
        view! {
            <Confirm
                id=format!("approve-{version}")
                action=ApproveProforma::PATH
                button="Approve"
                question="Approve this proforma?"
                answer="Approve proforma"
                primary=true
            >
                <Version id version />
                {is_own.then(|| view! {
                    <p class="callout">"You are approving your own proforma. The audit log will say so."</p>
                })}
                <p>
                    "It can never be changed again, and "
                    {if is_change { "its lines are added to its job." } else { "its job order is created." }}
                </p>
            </Confirm>
        }
    });
    view! { {reject} {approve} }.into_any()
}
