use chrono::NaiveDate;
use leptos::prelude::*;
use uuid::Uuid;

use super::{
    costs::{self, Required},
    model::{
        COMPLETED_IN_THE_FUTURE, COMPLETED_ON, Cancel, Close, Complete, FillCosts, Job, REASON, Redate,
        Reopen, Resume, Status, Step, Take, job_url,
    },
    store::{self, guard_job},
};
use crate::{
    access::{Acting, Allowed, Permission, See, Versioned},
    error::AppError,
    http::{Done, FormPost, Post, Submitted},
    input::parse::{self, Parsed},
    jobs::invoices,
};

/// The button that saves the costs and then completes the job.
pub(super) const AND_COMPLETE: &str = "_complete";

#[server(endpoint = "jobs/costs", protocol = FormPost, input_derive = ())]
pub async fn save_job_costs(post: Post) -> Result<Done, AppError> {
    let (form, mut tx, job) = post.open::<FillCosts>(Permission::CostsFill).await?;
    let saved = store::cost_lines(&mut tx, &job).await?;
    let completes = form.flag(AND_COMPLETE);
    let required = match job.completed_on {
        _ if completes => Required::Everything,
        Some(_) => Required::WhatIsFilled,
        None => Required::Nothing,
    };
    let lines = form.read(|f| costs::read(f, &saved, job.brief.currency, required))?;
    store::save_costs(&mut tx, &job, &saved, &lines).await?;
    if completes {
        let job = guard_job::<Take<Complete>>(&mut tx, job.id).await?;
        complete(&mut tx, &form, &job).await?;
    }
    tx.commit().await?;
    Ok(Done::at(job_url(job.id)).saying(if completes { "Job completed." } else { "Costs saved." }))
}

#[server(endpoint = "jobs/complete", protocol = FormPost, input_derive = ())]
pub async fn complete_job(post: Post) -> Result<Done, AppError> {
    let (form, mut tx, job) = post.open::<Take<Complete>>(Permission::CostsFill).await?;
    complete(&mut tx, &form, &job).await?;
    tx.commit().await?;
    Ok(Done::at(job_url(job.id)).saying("Job completed."))
}

async fn complete(tx: &mut Acting, form: &Submitted, job: &Allowed<Take<Complete>>) -> Result<(), AppError> {
    let day = form.read(|f| f.optional(COMPLETED_ON, day_up_to(tx.user.today())))?;
    store::take(tx, job, None).await?;
    let Some(day) = day else { return Ok(()) };
    let job = guard_job(tx, job.id).await?;
    store::redate(tx, &job, day).await
}

#[server(endpoint = "jobs/redate", protocol = FormPost, input_derive = ())]
pub async fn redate_job(post: Post) -> Result<Done, AppError> {
    let (form, mut tx, job) = post.open::<Redate>(Permission::CostsFill).await?;
    let day = form.read(|f| f.required(COMPLETED_ON, day_up_to(tx.user.today())))?;
    store::redate(&mut tx, &job, day).await?;
    tx.commit().await?;
    Ok(Done::at(job_url(job.id)).saying("Date corrected."))
}

fn day_up_to(today: NaiveDate) -> impl Fn(&str) -> Parsed<NaiveDate> {
    move |typed| {
        parse::date(typed).and_then(|day| (day <= today).then_some(day).ok_or(COMPLETED_IN_THE_FUTURE.into()))
    }
}

#[server(endpoint = "jobs/reopen", protocol = FormPost, input_derive = ())]
pub async fn reopen_job(post: Post) -> Result<Done, AppError> {
    Ok(take::<Reopen>(post).await?.saying("Job reopened."))
}

#[server(endpoint = "jobs/close", protocol = FormPost, input_derive = ())]
pub async fn close_job(post: Post) -> Result<Done, AppError> {
    let (_, mut tx, job) = post.open::<Take<Close>>(Permission::InvoicesManage).await?;
    let unbilled = invoices::left_to_invoice(&mut tx, job.id).await?.filter(|left| !left.is_zero());
    store::take(&mut tx, &job, None).await?;
    tx.commit().await?;
    let warning =
        unbilled.map(|left| format!("{} of it will not be invoiced.", job.brief.currency.money(left)));
    Ok(Done::at(job_url(job.id)).saying("Job closed.").warnings(warning))
}

#[server(endpoint = "jobs/resume", protocol = FormPost, input_derive = ())]
pub async fn resume_job(post: Post) -> Result<Done, AppError> {
    Ok(take::<Resume>(post).await?.saying("The job is no longer closed."))
}

#[server(endpoint = "jobs/cancel", protocol = FormPost, input_derive = ())]
pub async fn cancel_job(post: Post) -> Result<Done, AppError> {
    Ok(take::<Cancel>(post).await?.saying("Job cancelled."))
}

async fn take<S: Step>(post: Post) -> Result<Done, AppError> {
    let (form, mut tx, job) = post.open::<Take<S>>(S::PERMISSION).await?;
    let reason = form.read(|f| (S::TO == Status::Cancelled).then(|| f.required(REASON, parse::text)))?;
    store::take(&mut tx, &job, reason).await?;
    tx.commit().await?;
    Ok(Done::at(job_url(job.id)))
}

impl Versioned for Job {
    async fn see(tx: &mut Acting, id: Uuid) -> Result<Allowed<See<Self>>, AppError> {
        guard_job(tx, id).await
    }

    fn version(&self) -> i32 {
        self.version
    }
}
