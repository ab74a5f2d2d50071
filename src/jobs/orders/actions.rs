use leptos::prelude::*;

use super::{
    costs,
    model::{Cancel, Close, Complete, FillCosts, Job, REASON, Reopen, Status, Step, Take, job_url},
    store::{self, guard_job},
};
use crate::{
    access::{Acting, Action, Allowed, Permission, See},
    error::AppError,
    http::{Done, FormPost, Post, Submitted},
    input::parse,
};

/// The button that saves the costs and then completes the job.
pub(super) const AND_COMPLETE: &str = "_complete";

#[server(endpoint = "jobs/costs", protocol = FormPost, input_derive = ())]
pub async fn save_job_costs(post: Post) -> Result<Done, AppError> {
    let (form, mut tx, job) = open::<FillCosts>(post, Permission::CostsFill).await?;
    let (saved, completes) = (store::cost_lines(&mut tx, &job).await?, form.flag(AND_COMPLETE));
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
    let (form, mut tx, job) = open::<Take<S>>(post, S::PERMISSION).await?;
    let reason = form.read(|f| (S::TO == Status::Cancelled).then(|| f.required(REASON, parse::text)))?;
    store::take(&mut tx, &job, reason).await?;
    tx.commit().await?;
    Ok(Done::at(job_url(job.id)))
}

/// The version comes before the action's own rule: a form that someone else's step has overtaken gets 409.
async fn open<A: Action<Row = Job>>(
    post: Post,
    permission: Permission,
) -> Result<(Submitted, Acting, Allowed<A>), AppError> {
    let form = post.require(permission)?;
    let mut tx = form.begin().await?;
    let job = guard_job::<See<Job>>(&mut tx, form.id("id")?).await?.into_row();
    form.check_version(job.version)?;
    let job = Allowed::check(&tx.user, job)?;
    Ok((form, tx, job))
}
