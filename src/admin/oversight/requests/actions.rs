use leptos::prelude::*;

use super::{
    model::{
        Decide, HOURS, MOST_HOURS, PATH, PERMISSION, REASON, SCOPE, WITH_NEEDS, Withdraw, hours_in_words,
    },
    store::{self, guard_waiting},
};
use crate::{
    access::{Permission, Scope},
    admin::review::{Effects, Review},
    approval::NOTE,
    error::AppError,
    http::{Done, FormPost, Post},
    input::parse,
};

#[server(endpoint = "access_requests/create", protocol = FormPost, input_derive = ())]
pub async fn request_access(post: Post) -> Result<Done, AppError> {
    let form = post.require(store::guard_ask)?;
    let (permission, scope, hours, reason) = form.read(|f| {
        (
            f.required(PERMISSION, Permission::parse),
            f.required(SCOPE, |typed| Scope::parse(typed).map(Some)),
            f.required(HOURS, parse::number_within(1..=MOST_HOURS)),
            f.required(REASON, parse::text),
        )
    })?;
    let (mut tx, with_needs) = (form.begin().await?, form.flag(WITH_NEEDS));
    let missing = permission.chain().skip(1).find(|need| !with_needs && !tx.user.has_permission(*need));
    let ask = sqlx::query_scalar!(
        r#"select request_access($1, $2, $3, $4, $5) as "id!""#,
        permission.key(),
        scope as _,
        hours,
        reason,
        with_needs,
    );
    let id = ask.fetch_one(tx.conn()).await?;
    tx.commit().await?;
    let warning = missing.map(|need| format!("It does nothing without {}. Ask for that too.", need.key()));
    Ok(Done::at(format!("{PATH}/{id}"))
        .saying("Request sent. The answer will be in your inbox.")
        .warnings(warning))
}

#[server(endpoint = "access_requests/approve", protocol = FormPost, input_derive = ())]
pub async fn approve_access_request(post: Post) -> Result<Done, AppError> {
    let form = post.require(Permission::PeopleManage)?;
    let mut tx = form.begin().await?;
    let request = guard_waiting::<Decide>(&mut tx, form.id("id")?).await?;
    store::approval_refusal(&mut tx, &request).await?.map_or(Ok(()), |why| Err(AppError::forbidden(why)))?;
    let (hours, note) = form.read(|f| {
        (f.optional(HOURS, parse::number_within(1..=request.hours)), f.optional(NOTE, parse::text))
    })?;
    let lasting = hours_in_words(hours.unwrap_or(request.hours));
    let review = Review::start(&form, &mut tx, Some(request.user_id)).await?;
    let approve = sqlx::query_scalar!(
        r#"select approve_access_request($1, $2, $3) as "effects!: Effects""#,
        request.id,
        hours,
        note
    );
    let effects = approve.fetch_one(tx.conn()).await?;
    review.noting(Some(format!("It ends by itself after {lasting}."))).finish(tx, effects).await?;
    Ok(Done::at(request.url()).saying(format!("Approved for {lasting}.")))
}

#[server(endpoint = "access_requests/reject", protocol = FormPost, input_derive = ())]
pub async fn reject_access_request(post: Post) -> Result<Done, AppError> {
    let form = post.require(Permission::PeopleManage)?;
    let mut tx = form.begin().await?;
    let request = guard_waiting::<Decide>(&mut tx, form.id("id")?).await?;
    let note = form.read(|f| f.optional(NOTE, parse::text))?;
    sqlx::query!("select reject_access_request($1, $2)", request.id, note).execute(tx.conn()).await?;
    tx.commit().await?;
    Ok(Done::at(request.url()).saying("Request rejected."))
}

#[server(endpoint = "access_requests/withdraw", protocol = FormPost, input_derive = ())]
pub async fn withdraw_access_request(post: Post) -> Result<Done, AppError> {
    let form = post.signed_in()?;
    let mut tx = form.begin().await?;
    let request = guard_waiting::<Withdraw>(&mut tx, form.id("id")?).await?;
    sqlx::query!("select withdraw_access_request($1)", request.id).execute(tx.conn()).await?;
    tx.commit().await?;
    Ok(Done::at(request.url()).saying("Request withdrawn."))
}
