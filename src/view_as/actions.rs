use leptos::prelude::*;

use super::{
    model::{LOOK_ONLY, REASON},
    store,
};
use crate::{
    error::AppError,
    http::{Done, FormPost, Post, cookies::VIEW_AS},
    input::parse,
};

#[server(endpoint = "view_as/enter", protocol = FormPost, input_derive = ())]
pub async fn enter_view_as(post: Post) -> Result<Done, AppError> {
    let form = post.require(store::guard_view_as)?;
    let target = form.id("user_id")?;
    let reason = form.read(|f| f.optional(REASON, parse::text))?;
    form.user()?.require_proof()?;
    let mut tx = form.begin().await?;
    store::enter(&mut tx, target, reason, form.flag(LOOK_ONLY.name)).await?;
    tx.commit().await?;
    VIEW_AS.set(&form.visit, target);
    Ok(Done::at("/"))
}

/// Works from a stale tab and in a look-only view, so it skips the checks of a signed-in post.
#[server(endpoint = "view_as/exit", protocol = FormPost, input_derive = ())]
pub async fn exit_view_as(post: Post) -> Result<Done, AppError> {
    let visit = post.unguarded()?.visit;
    if let Ok(user) = visit.user() {
        store::exit(visit.db(), &user).await?;
    }
    VIEW_AS.clear(&visit);
    Ok(Done::at("/"))
}
