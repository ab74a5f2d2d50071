use leptos::prelude::*;

use super::store;
use crate::{
    access::{Acting, Permission, RunningTimer},
    error::AppError,
    format,
    http::{Done, FormPost, Post},
    input::{Fields, parse},
    time_logs::logs::{
        Recorder, WORK, guard_recorder, guard_work,
        model::{DESCRIPTION, DURATION, parse_duration},
    },
    ui::Choice,
};

pub const DAY_VIEW: &str = "/timesheet/day";
pub const NOT_RUNNING: &str = "No timer is running. It may have been stopped in another tab.";
/// Sent by someone who has been asked about a long timer, and wants all of it.
pub const COUNTS_ALL: &str = "counts_all";

/// The running timer, unless the form was drawn for another one.
async fn guard_timer(tx: &mut Acting, me: &Recorder, form: &Fields) -> Result<RunningTimer, AppError> {
    let timer = store::running(tx, me).await?.ok_or_else(|| AppError::conflict(NOT_RUNNING))?;
    if form.get("id").is_some_and(|id| id != timer.id.to_string()) {
        return Err(AppError::conflict("That timer has stopped, and another one is running now."));
    }
    Ok(timer)
}

fn logged(seconds: i64) -> String {
    format!("{} logged.", format::clock_duration(seconds))
}

/// A timer that runs on something else is stopped first.
#[server(endpoint = "timer/start", protocol = FormPost, input_derive = ())]
pub async fn start_timer(post: Post) -> Result<Done, AppError> {
    let form = post.require(Permission::TimeRecord)?;
    let mut tx = form.begin().await?;
    let me = guard_recorder(&mut tx).await?;
    let picked = WORK.resolve(&mut tx, &form, None).await?;
    let (work_id, description) = form.read(|f| (picked.optional(f), f.optional(DESCRIPTION, parse::text)))?;
    let work = guard_work(&mut tx, work_id).await?;
    let is_bare = work_id.is_none() && description.is_none();
    let earlier = match store::running(&mut tx, &me).await? {
        Some(timer) if timer.may_be_forgotten => {
            return Err(AppError::conflict(
                "A timer has been running for a long time. Stop or discard it first.",
            ));
        }
        // A second click, or a tab that did not know of it yet.
        Some(timer) if is_bare || (timer.work_id, &timer.description) == (work_id, &description) => {
            return Ok(Done::back_or(DAY_VIEW).saying("The timer is running already."));
        }
        Some(_) => Some(store::stop(&mut tx, &me, None).await?),
        None => None,
    };
    store::start(&mut tx, &me, work.line(), description.as_deref()).await?;
    tx.commit().await?;
    let earlier = earlier.map(|seconds| format!(" The one before has stopped: {}", logged(seconds)));
    Ok(Done::back_or(DAY_VIEW).saying(format!("Timer started.{}", earlier.unwrap_or_default())))
}

/// It also takes the fields of `timer/describe`, and a `duration` to count in the place of the whole.
#[server(endpoint = "timer/stop", protocol = FormPost, input_derive = ())]
pub async fn stop_timer(post: Post) -> Result<Done, AppError> {
    let form = post.require(Permission::TimeRecord)?;
    let mut tx = form.begin().await?;
    let me = guard_recorder(&mut tx).await?;
    let timer = guard_timer(&mut tx, &me, &form).await?;
    describe(&mut tx, &me, &timer, &form).await?;
    let seconds = form.read(|f| f.optional(DURATION, parse_duration))?;
    let is_doubtful = timer.may_be_forgotten && seconds.is_none() && !form.flag(COUNTS_ALL);
    if is_doubtful && form.visit.is_browser {
        // The top bar's button has no room for the question.
        return match form.get(DURATION.name) {
            Some(_) => Err(AppError::invalid(DURATION.name, "Type how long you worked, or count all of it.")),
            None => {
                Ok(Done::at(DAY_VIEW).saying("The timer is still running. Say below how much of it counts."))
            }
        };
    }
    let seconds = store::stop(&mut tx, &me, seconds).await?;
    tx.commit().await?;
    let since = format::moment(timer.started_at, form.user()?.time_zone());
    let warning = is_doubtful.then(|| format!("It had run since {since}, and all of that was counted."));
    Ok(Done::back_or(DAY_VIEW).saying(format!("Timer stopped: {}", logged(seconds))).warnings(warning))
}

#[server(endpoint = "timer/describe", protocol = FormPost, input_derive = ())]
pub async fn describe_timer(post: Post) -> Result<Done, AppError> {
    let form = post.require(Permission::TimeRecord)?;
    let mut tx = form.begin().await?;
    let me = guard_recorder(&mut tx).await?;
    let timer = guard_timer(&mut tx, &me, &form).await?;
    describe(&mut tx, &me, &timer, &form).await?;
    tx.commit().await?;
    Ok(Done::back_or(DAY_VIEW).saying("Timer saved."))
}

#[server(endpoint = "timer/discard", protocol = FormPost, input_derive = ())]
pub async fn discard_timer(post: Post) -> Result<Done, AppError> {
    let form = post.require(Permission::TimeRecord)?;
    let mut tx = form.begin().await?;
    let me = guard_recorder(&mut tx).await?;
    guard_timer(&mut tx, &me, &form).await?;
    store::discard(&mut tx, &me).await?;
    tx.commit().await?;
    Ok(Done::back_or(DAY_VIEW).saying("Timer discarded. Nothing was logged."))
}

pub(super) fn current_work(timer: &RunningTimer) -> Option<Choice> {
    Some(Choice::new(timer.work_id?, timer.work.as_deref().unwrap_or("A task")))
}

/// A field that is not sent keeps its value.
async fn describe(
    tx: &mut Acting,
    me: &Recorder,
    timer: &RunningTimer,
    form: &Fields,
) -> Result<(), AppError> {
    let picked = WORK.resolve(tx, form, current_work(timer)).await?;
    let (work_id, description) = form.read(|f| {
        let description =
            f.or_saved(DESCRIPTION, timer.description.clone(), |f, field| f.optional(field, parse::text));
        (picked.or_saved(f, timer.work_id), description)
    })?;
    let line = if work_id == timer.work_id { None } else { Some(guard_work(tx, work_id).await?.line()) };
    store::describe(tx, me, line, description.as_deref()).await
}
