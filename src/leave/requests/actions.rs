use std::collections::BTreeMap;

use axum::Json;
use leptos::prelude::*;
use uuid::Uuid;

use super::{
    model::{Cancel, Decide, KIND, Request, Span, Withdraw, YearCost, days, request_url},
    store::{self, guard_request},
};
use crate::{
    access::{Acting, Action, EffectiveUser, Permission, See, sections},
    approval::{NOTE, Status},
    error::AppError,
    http::{Done, FormPost, Post, Submitted},
    input::{Fields, Options, parse},
    leave::settings,
};

pub const COST_PATH: &str = "/api/leave/totals";

fn may_request(user: &EffectiveUser) -> Result<(), AppError> {
    user.require_as_member(Permission::LeaveRequest)
}

/// The kind is named by its id or its name. Left out, it is the organization's first.
async fn read(tx: &mut Acting, form: &Fields) -> Result<(Uuid, Span, Option<String>), AppError> {
    let kinds = settings::open_kinds(tx).await?;
    form.read(|f| {
        let named = f.optional(KIND, |typed| {
            let found = (kinds.iter())
                .find(|kind| kind.value == typed || kind.label.to_lowercase() == typed.to_lowercase());
            let names: Vec<&str> = kinds.iter().map(|kind| kind.label.as_str()).collect();
            found.ok_or_else(|| format!("Choose one of: {}.", names.join(", ")))
        });
        let kind = named.or(kinds.first()).and_then(|kind| kind.value.parse().ok()).unwrap_or_default();
        (kind, Span::read(f), f.optional(NOTE, parse::text))
    })
}

#[server(endpoint = "leave/request", protocol = FormPost, input_derive = ())]
pub async fn request_leave(post: Post) -> Result<Done, AppError> {
    let form = post.require(may_request)?;
    let mut tx = form.begin().await?;
    let (kind, span, note) = read(&mut tx, &form).await?;
    let id = store::request(&mut tx, kind, span, note).await?;
    let asked = guard_request::<See<Request>>(&mut tx, id).await?;
    let cost = store::cost(&mut tx, asked.user_id, kind, span).await?;
    let doubts = form.ask_about(cost.iter().filter_map(YearCost::excess))?;
    tx.commit().await?;
    let message = if asked.decision.is_unreviewed {
        format!("Leave of {} approved without review, since nobody else may decide it.", days(asked.days))
    } else {
        format!("Leave of {} requested.", days(asked.days))
    };
    Ok(Done::at(request_url(id)).saying(message).warnings(doubts))
}

/// Says what the leave that is being typed would take. It says nothing until the form can be read.
pub async fn cost(post: Post) -> Result<Json<BTreeMap<&'static str, String>>, AppError> {
    let form = post.require(may_request)?;
    let mut tx = form.begin().await?;
    let (kind, span) = match read(&mut tx, &form).await {
        Ok((kind, span, _)) => (kind, span),
        Err(AppError::Invalid(_)) => return Ok(Json(BTreeMap::new())),
        Err(error) => return Err(error),
    };
    let me = tx.user.id();
    let years = store::cost(&mut tx, me, kind, span).await?;
    let after = |cost: YearCost| YearCost { remaining: cost.remaining.map(|left| left - cost.days), ..cost };
    let parts: Vec<String> =
        tx.user.formats.apply(|| years.into_iter().map(|cost| after(cost).in_words()).collect());
    let cost = if parts.is_empty() { "no working day".to_owned() } else { parts.join(", and ") };
    Ok(Json([("cost", format!("This takes {cost}."))].into()))
}

#[server(endpoint = "leave/approve", protocol = FormPost, input_derive = ())]
pub async fn approve_leave(post: Post) -> Result<Done, AppError> {
    settle::<Decide>(post.require(Permission::LeaveApprove)?, Status::Approved).await
}

#[server(endpoint = "leave/reject", protocol = FormPost, input_derive = ())]
pub async fn reject_leave(post: Post) -> Result<Done, AppError> {
    settle::<Decide>(post.require(Permission::LeaveApprove)?, Status::Rejected).await
}

#[server(endpoint = "leave/withdraw", protocol = FormPost, input_derive = ())]
pub async fn withdraw_leave(post: Post) -> Result<Done, AppError> {
    settle::<Withdraw>(post.require(Permission::LeaveRequest)?, Status::Withdrawn).await
}

#[server(endpoint = "leave/cancel", protocol = FormPost, input_derive = ())]
pub async fn cancel_leave(post: Post) -> Result<Done, AppError> {
    let form = post.require(|user: &EffectiveUser| sections::guard_route(user, "/leave"))?;
    settle::<Cancel>(form, Status::Cancelled).await
}

async fn settle<A: Action<Row = Request>>(form: Submitted, outcome: Status) -> Result<Done, AppError> {
    let mut tx = form.begin().await?;
    let asked = guard_request::<A>(&mut tx, form.id("id")?).await?;
    store::settle(&mut tx, &asked, outcome, form.read(|f| f.optional(NOTE, parse::text))?).await?;
    tx.commit().await?;
    Ok(Done::back_or(request_url(asked.id)).saying(format!("Leave {}.", outcome.key())))
}
