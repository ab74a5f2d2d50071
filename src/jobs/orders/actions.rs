use leptos::prelude::*;
use uuid::Uuid;

use super::{
    costs,
    model::{Cancel, Close, Complete, FillCosts, Job, REASON, Reopen, Status, Step, Take, job_url},
    store::{self, guard_job},
};
use crate::{
    access::{Acting, Allowed, Permission, See, Versioned},
    error::AppError,
    http::{Done, FormPost, Post},
    input::parse,
};

/// The button that saves the costs and then completes the job.
pub(super) const AND_COMPLETE: &str = "_complete";

#[server(endpoint = "jobs/costs", protocol = FormPost, input_derive = ())]
pub async fn save_job_costs(post: Post) -> Result<Done, AppError> {
    let (form, mut tx, job) = post.open::<FillCosts>(Permission::CostsFill).await?;
    let saved = store::cost_lines(&mut tx, &job).await?;
    let completes = form.flag(AND_COMPLETE);
    let lines = form.read(|f| costs::read(f, &saved, job.brief.currency, completes))?;
    store::save_costs(&mut tx, &job, &saved, &lines).await?;
    if completes {
        let job = guard_job::<Take<Complete>>(&mut tx, job.id).await?;
        store::take(&mut tx, &job, None).await?;
    }
    tx.commit().await?;
    Ok(Done::at(job_url(job.id)).saying(if completes { "Job completed." } else { "Costs saved." }))
}

#[server(endpoint = "jobs/complete", protocol = FormPost, input_derive = ())]
pub async fn complete_job(post: Post) -> Result<Done, AppError> {
    Ok(take::<Complete>(post).await?.saying("Job completed."))
}

#[server(endpoint = "jobs/reopen", protocol = FormPost, input_derive = ())]
pub async fn reopen_job(post: Post) -> Result<Done, AppError> {
    Ok(take::<Reopen>(post).await?.saying("Job reopened."))
}

#[server(endpoint = "jobs/close", protocol = FormPost, input_derive = ())]
pub async fn close_job(post: Post) -> Result<Done, AppError> {
    Ok(take::<Close>(post).await?.saying("Job closed."))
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
