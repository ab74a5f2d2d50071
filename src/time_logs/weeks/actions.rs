use leptos::prelude::*;
use uuid::Uuid;

use super::{
    model::{APPROVES_WEEKS, Decide, Reopen, Timesheet, Withdraw, timesheet_url},
    store::{self, MOST_LISTED, guard_timesheets},
};
use crate::{
    access::{Acting, Action, EffectiveUser, Permission, sections},
    approval::{NOTE, Status},
    error::AppError,
    format,
    http::{Done, FormPost, Post, Submitted},
    input::{Fields, Options, parse},
    list::selected_ids,
    time_logs::{
        logs::{Recorder, guard_recorder},
        sheet::model::MyWeek,
        week::{WEEK, Week},
    },
};

const QUEUE: &str = "/timesheet/approvals";

#[server(endpoint = "timesheets/submit", protocol = FormPost, input_derive = ())]
pub async fn submit_week(post: Post) -> Result<Done, AppError> {
    let form = post.require(Permission::TimeRecord)?;
    let mut tx = form.begin().await?;
    let me = guard_recorder(&mut tx).await?;
    let week = Week::of(&tx.user, form.read(|f| f.required(WEEK, parse::date))?);
    let mut doubts = Vec::new();
    let (id, message) = submit(&mut tx, &me, week, &mut doubts).await?;
    let doubts = form.ask_about(doubts)?;
    tx.commit().await?;
    Ok(Done::back_or(timesheet_url(id)).saying(message).warnings(doubts))
}

/// Returns the new timesheet's id and what to say, and adds to `doubts` what its person should be asked.
pub(in crate::time_logs) async fn submit(
    tx: &mut Acting,
    me: &Recorder,
    week: Week,
    doubts: &mut Vec<String>,
) -> Result<(Uuid, String), AppError> {
    let (mine, today) = (MyWeek::load(tx, week).await?, tx.user.today());
    let made = store::submit(tx, me, week).await?;
    let first = made.first().ok_or(AppError::Internal)?;
    let seconds: i32 = made.iter().map(|sheet| sheet.seconds).sum();
    let is_unfilled = |day| mine.is_open(day) && mine.logs.iter().all(|log| log.date != day);
    if seconds == 0 {
        doubts.push("This week has no hours.".to_owned());
    } else if mine.due.iter().any(|due| due.day >= today && due.due > 0 && is_unfilled(due.day)) {
        doubts.push("This week is not over, and a submitted week takes no more hours.".to_owned());
    }
    let outcome = if first.is_unreviewed { "It needed no approval" } else { "It now waits for approval" };
    Ok((first.id, format!("Week submitted, with {} hours. {outcome}.", format::clock_duration(seconds))))
}

#[server(endpoint = "timesheets/approve", protocol = FormPost, input_derive = ())]
pub async fn approve_weeks(post: Post) -> Result<Done, AppError> {
    settle::<Decide>(post.require(Permission::TimeApprove)?, Status::Approved).await
}

#[server(endpoint = "timesheets/reject", protocol = FormPost, input_derive = ())]
pub async fn reject_week(post: Post) -> Result<Done, AppError> {
    settle::<Decide>(post.require(Permission::TimeApprove)?, Status::Rejected).await
}

#[server(endpoint = "timesheets/withdraw", protocol = FormPost, input_derive = ())]
pub async fn withdraw_week(post: Post) -> Result<Done, AppError> {
    settle::<Withdraw>(post.require(Permission::TimeRecord)?, Status::Withdrawn).await
}

#[server(endpoint = "timesheets/reopen", protocol = FormPost, input_derive = ())]
pub async fn reopen_week(post: Post) -> Result<Done, AppError> {
    let form = post.require(|user: &EffectiveUser| sections::guard_route(user, "/timesheet"))?;
    settle::<Reopen>(form, Status::Reopened).await
}

async fn settle<A: Action<Row = Timesheet>>(form: Submitted, outcome: Status) -> Result<Done, AppError> {
    let mut tx = form.begin().await?;
    let ids = named_timesheets(&mut tx, &form, outcome).await?;
    let weeks = guard_timesheets::<A>(&mut tx, &ids).await?;
    let note = form.read(|f| f.optional(NOTE, parse::text))?;
    for week in &weeks {
        store::settle(&mut tx, week, outcome, note.as_deref()).await?;
    }
    tx.commit().await?;
    let (page, what) = match &weeks[..] {
        [only] => (timesheet_url(only.id), "Week".to_owned()),
        _ => (QUEUE.to_owned(), format!("{} weeks", weeks.len())),
    };
    Ok(Done::back_or(page).saying(format!("{what} {}.", outcome.key())))
}

/// A page names timesheets by `id`. A script may name any date in the `week`, and a `user_id` if it is not its own.
async fn named_timesheets(tx: &mut Acting, form: &Fields, outcome: Status) -> Result<Vec<Uuid>, AppError> {
    if form.get(WEEK.name).is_none() {
        return selected_ids(form, "weeks", MOST_LISTED as usize);
    }
    let is_decision = matches!(outcome, Status::Approved | Status::Rejected);
    let person =
        if is_decision || form.get("user_id").is_some() { form.id("user_id")? } else { tx.user.id() };
    let week = Week::of(&tx.user, form.read(|f| f.required(WEEK, parse::date))?);
    let found = store::of_person(tx, person, week).await?;
    let from = if outcome == Status::Reopened { Status::Approved } else { Status::Pending };
    let ready: Vec<Uuid> =
        found.iter().filter(|sheet| sheet.decision.status == from).map(|sheet| sheet.id).collect();
    // With none that is ready, the newest says why.
    Ok(if ready.is_empty() { vec![found.first().ok_or(AppError::NotFound)?.id] } else { ready })
}

#[server(endpoint = "timesheets/settings", protocol = FormPost, input_derive = ())]
pub async fn set_approval(post: Post) -> Result<Done, AppError> {
    let form = post.require(Permission::OrganizationManage)?;
    let mut tx = form.begin().await?;
    let approves = form.flag(APPROVES_WEEKS.name);
    store::set_approves_weeks(&mut tx, approves).await?;
    tx.commit().await?;
    let message = if approves {
        "Submitted weeks now wait for approval."
    } else {
        "A week now becomes entries when it is submitted. Those that wait already still need a decision."
    };
    Ok(Done::back_or("/").saying(message))
}
