use chrono::Days;
use leptos::prelude::*;

use super::{
    model::{DECISION, DUE_ON, ONLY_SHOWN, PATH, REASON, REPEATS, REVIEWER_PATH},
    store::{guard_my_item, guard_open_review, guard_review},
};
use crate::{
    access::{EffectiveUser, Permission, sections},
    auth::pickers,
    error::AppError,
    http::{Done, FormPost, Post},
    input::parse,
};

pub const USUAL_DAYS: Days = Days::new(14);
/// The report has every refused drop.
const MOST_WARNINGS: usize = 10;

#[server(endpoint = "access_reviews/start", protocol = FormPost, input_derive = ())]
pub async fn start_access_review(post: Post) -> Result<Done, AppError> {
    let form = post.require(Permission::AccessManage)?;
    let mut tx = form.begin().await?;
    let roles = Some(pickers::read_roles(&mut tx, &form).await?).filter(|roles| !roles.is_empty());
    let today = tx.user.today();
    let due = |typed: &str| {
        let day = Some(parse::date(typed)?).filter(|day| (today..=today + Days::new(90)).contains(day));
        day.ok_or_else(|| "Choose a day from today to 90 days ahead.".to_owned())
    };
    let due_on = form.read(|f| f.optional(DUE_ON, due))?.unwrap_or(today + USUAL_DAYS);
    let start = sqlx::query_scalar!(
        r#"select start_access_review($1, $2, $3) as "id!""#,
        roles.as_deref(),
        due_on,
        form.flag(REPEATS.name)
    );
    let id = start.fetch_one(tx.conn()).await?;
    tx.commit().await?;
    Ok(Done::at(format!("{PATH}/{id}")).saying("Review started. Its reviewers have been told."))
}

#[server(endpoint = "access_reviews/decide", protocol = FormPost, input_derive = ())]
pub async fn decide_review_item(post: Post) -> Result<Done, AppError> {
    let form = post.require(|user: &EffectiveUser| sections::guard_route(user, "/"))?;
    let mut tx = form.begin().await?;
    let item = guard_my_item(&mut tx, form.id("id")?).await?;
    if item.takes_away {
        return Err(AppError::forbidden(ONLY_SHOWN));
    }
    let (keeps, reason) = form.read(|f| {
        (
            f.required(DECISION, parse::one_of(&[("keep", true), ("drop", false)])),
            f.optional(REASON, parse::text),
        )
    })?;
    if !keeps && reason.is_none() {
        return Err(AppError::invalid(REASON.name, "Say why it should go."));
    }
    sqlx::query!("select decide_review_item($1, $2, $3)", item.id, keeps, reason).execute(tx.conn()).await?;
    tx.commit().await?;
    Ok(Done::at(REVIEWER_PATH).saying(if keeps {
        "Kept."
    } else {
        "It will be dropped when the review is closed."
    }))
}

#[server(endpoint = "access_reviews/close", protocol = FormPost, input_derive = ())]
pub async fn close_access_review(post: Post) -> Result<Done, AppError> {
    let form = post.require(Permission::AccessManage)?;
    let mut tx = form.begin().await?;
    let review = guard_open_review(&mut tx, form.id("id")?).await?;
    if review.dropped > 0 {
        tx.user.require_permission(Permission::PeopleManage)?;
    }
    let close = sqlx::query_scalar!(r#"select close_access_review($1) as "refused!""#, review.id);
    let refused = close.fetch_one(tx.conn()).await?;
    let warnings = form.ask_about(refused.into_iter().take(MOST_WARNINGS))?;
    tx.commit().await?;
    Ok(Done::at(review.url()).saying("Review closed.").warnings(warnings))
}

#[server(endpoint = "access_reviews/stop_repeating", protocol = FormPost, input_derive = ())]
pub async fn stop_repeating_review(post: Post) -> Result<Done, AppError> {
    let form = post.require(Permission::AccessManage)?;
    let mut tx = form.begin().await?;
    let review = guard_review(&mut tx, form.id("id")?).await?;
    sqlx::query!("select stop_repeating_review($1)", review.id).execute(tx.conn()).await?;
    tx.commit().await?;
    Ok(Done::at(review.url()).saying("No review will follow this one."))
}
