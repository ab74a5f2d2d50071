use std::collections::BTreeMap;

use axum::Json;
use leptos::prelude::*;
use uuid::Uuid;

use super::{
    model::{CHANGED_JOB, COSTS, Decide, Draft, Edit, Proforma, REASON, REVENUE, Withdraw, proforma_url},
    store::{self, CheckedDraft, guard_draft, guard_proforma},
};
use crate::{
    access::{Acting, Allowed, Permission, See, Versioned},
    customers::guard::{customer_currency, open_customers},
    error::AppError,
    http::{Done, FormPost, Post, Submitted},
    input::parse,
    jobs::{
        lines::Totals,
        orders::{guard_job, model::Change},
        summary::{self, JobSummary, PROJECT},
    },
    money::Currency,
    ui::Choice,
    work::projects::guard::open_projects,
};

/// The button that saves and then submits.
pub(super) const AND_SUBMIT: &str = "_submit";
/// Sent by a form that was drawn in a customer's own currency.
pub(super) const DRAWN_FOR_CUSTOMER: &str = "_customers_currency";

#[server(endpoint = "proformas/create", protocol = FormPost, input_derive = ())]
pub async fn create_proforma(post: Post) -> Result<Done, AppError> {
    let form = post.require(Permission::ProformasCreate)?;
    let mut tx = form.begin().await?;
    if form.get(CHANGED_JOB.name).is_some() {
        let job = guard_job::<Change>(&mut tx, form.id(CHANGED_JOB.name)?).await?;
        let draft = read_change(&mut tx, &form, &job.brief).await?;
        let id = store::create(&mut tx, draft, job.brief.currency, Some(&job)).await?;
        return finish(tx, &form, id).await;
    }
    let customer = open_customers(&tx.user).resolve(&mut tx, &form, None).await?;
    let currency = customer_currency(&mut tx, form.read_partly(|f| customer.optional(f)).0).await?;
    let differs = form.get("_currency").is_some_and(|drawn| drawn != currency.code());
    if differs && currency == tx.user.currency() && form.get(DRAWN_FOR_CUSTOMER).is_none() {
        return Err(AppError::conflict(format!(
            "The currency is now {}. Check the amounts, then save again.",
            currency.code()
        )));
    }
    let draft = read_draft(&mut tx, &form, currency, None).await?;
    let doubt =
        format!("This customer is invoiced in {0}, so these amounts are taken as {0}.", currency.code());
    let warnings = form.ask_about(differs.then_some(doubt))?;
    let id = store::create(&mut tx, draft, currency, None).await?;
    Ok(finish(tx, &form, id).await?.warnings(warnings))
}

#[server(endpoint = "proformas/update", protocol = FormPost, input_derive = ())]
pub async fn update_proforma(post: Post) -> Result<Done, AppError> {
    let (form, mut tx, proforma) = post.open::<Edit>(Permission::ProformasCreate).await?;
    let draft = match proforma.changed_job_id {
        Some(_) => read_change(&mut tx, &form, &proforma.brief).await?,
        None => read_draft(&mut tx, &form, proforma.brief.currency, Some(&proforma)).await?,
    };
    store::update(&mut tx, &proforma, draft).await?;
    finish(tx, &form, proforma.id).await
}

async fn read_draft(
    tx: &mut Acting,
    form: &Submitted,
    currency: Currency,
    saved: Option<&Proforma>,
) -> Result<CheckedDraft, AppError> {
    let customer = saved.map(|saved| Choice::new(saved.brief.customer_id, &saved.brief.customer));
    let project =
        saved.and_then(|saved| Some(Choice::new(saved.brief.project_id?, saved.brief.project.as_ref()?)));
    let customer = open_customers(&tx.user).resolve(tx, form, customer).await?;
    let project = open_projects(PROJECT, &tx.user).resolve(tx, form, project).await?;
    guard_draft(
        tx,
        form.read(|f| Draft::read(f, customer, project, currency))?,
        saved.map(|saved| &saved.brief),
    )
    .await
}

async fn read_change(tx: &mut Acting, form: &Submitted, job: &JobSummary) -> Result<CheckedDraft, AppError> {
    let draft = form.read(|f| Draft::read_for(f, job.customer_id, job.project_id, job.currency))?;
    guard_draft(tx, draft, Some(job)).await
}

async fn finish(mut tx: Acting, form: &Submitted, id: Uuid) -> Result<Done, AppError> {
    if form.flag(AND_SUBMIT) {
        let proforma = guard_proforma(&mut tx, id).await?;
        return submit(tx, proforma).await;
    }
    tx.commit().await?;
    Ok(Done::at(proforma_url(id)).saying("Draft saved."))
}

#[server(endpoint = "proformas/submit", protocol = FormPost, input_derive = ())]
pub async fn submit_proforma(post: Post) -> Result<Done, AppError> {
    let (_, tx, proforma) = post.open(Permission::ProformasCreate).await?;
    submit(tx, proforma).await
}

async fn submit(mut tx: Acting, proforma: Allowed<Edit>) -> Result<Done, AppError> {
    // Only the lines that this person may see count, so that a refusal reveals nothing about revenue.
    let (revenue, costs) = store::lines(&mut tx, &proforma).await?;
    if revenue.unwrap_or_default().is_empty() && costs.is_empty() {
        return Err(AppError::invalid("", "Add at least one line before submitting."));
    }
    store::submit(&mut tx, &proforma).await?;
    tx.commit().await?;
    Ok(Done::at(proforma_url(proforma.id)).saying("Submitted for approval."))
}

#[server(endpoint = "proformas/withdraw", protocol = FormPost, input_derive = ())]
pub async fn withdraw_proforma(post: Post) -> Result<Done, AppError> {
    let (_, mut tx, proforma) = post.open::<Withdraw>(Permission::ProformasCreate).await?;
    store::withdraw(&mut tx, &proforma).await?;
    tx.commit().await?;
    Ok(Done::at(proforma_url(proforma.id)).saying("Withdrawn. It is a draft again."))
}

#[server(endpoint = "proformas/approve", protocol = FormPost, input_derive = ())]
pub async fn approve_proforma(post: Post) -> Result<Done, AppError> {
    let (form, mut tx, proforma) = post.open::<Decide>(Permission::ProformasApprove).await?;
    if form.get("version").is_none() {
        return Err(AppError::invalid("version", "An approval names the version that was read."));
    }
    store::require_second_person(&mut tx, proforma.id).await?;
    let is_own = store::history(&mut tx, &proforma).await?.is_mine;
    store::decide(&mut tx, &proforma, None).await?;
    tx.commit().await?;
    let message = match proforma.changed_job_id {
        Some(_) => "Approved. Its lines have been added to the job.",
        None => "Approved. Its job order has been created.",
    };
    let warning = is_own.then(|| "It was your own, and the audit log says so.".to_owned());
    Ok(Done::at(proforma_url(proforma.id)).saying(message).warnings(warning))
}

#[server(endpoint = "proformas/reject", protocol = FormPost, input_derive = ())]
pub async fn reject_proforma(post: Post) -> Result<Done, AppError> {
    let (form, mut tx, proforma) = post.open::<Decide>(Permission::ProformasApprove).await?;
    store::decide(&mut tx, &proforma, Some(form.read(|f| f.required(REASON, parse::text))?)).await?;
    tx.commit().await?;
    Ok(Done::at(proforma_url(proforma.id)).saying("Rejected. It can now be revised."))
}

#[server(endpoint = "proformas/delete", protocol = FormPost, input_derive = ())]
pub async fn delete_proforma(post: Post) -> Result<Done, AppError> {
    let (_, mut tx, proforma) = post.open::<Edit>(Permission::ProformasCreate).await?;
    store::delete(&mut tx, &proforma).await?;
    tx.commit().await?;
    Ok(Done::at("/proforma-jo").saying("Proforma deleted."))
}

impl Versioned for Proforma {
    async fn see(tx: &mut Acting, id: Uuid) -> Result<Allowed<See<Self>>, AppError> {
        guard_proforma(tx, id).await
    }

    fn version(&self) -> i32 {
        self.version
    }
}

/// Adds up what is typed in a proforma's form, and reads none of its saved lines.
pub async fn totals(post: Post) -> Result<Json<BTreeMap<String, String>>, AppError> {
    let form = post.require(Permission::ProformasCreate)?;
    let user = form.user()?;
    let currency = form.get("_currency").map_or(user.currency(), Currency::of);
    let mut totals = Totals::default();
    user.formats.apply(|| {
        let ((revenue, cost), _) = form
            .read_partly(|f| (totals.add_lines(REVENUE, f, currency), totals.add_lines(COSTS, f, currency)));
        for (key, _, text) in summary::figures(&user, currency, Some(revenue), ("", cost)) {
            totals.add(key, text);
        }
    });
    Ok(totals.json())
}
