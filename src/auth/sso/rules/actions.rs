use leptos::prelude::*;

use super::{
    model::{self, PATTERN, ROLE, Step},
    store::{self, guard_rule},
};
use crate::{
    access::Permission,
    error::AppError,
    http::{Done, FormPost, Post},
};

#[server(endpoint = "sign_on_rules/create", protocol = FormPost, input_derive = ())]
pub async fn add_rule(post: Post) -> Result<Done, AppError> {
    let form = post.require(Permission::AccessManage)?;
    let (pattern, role) =
        form.read(|f| (f.required(PATTERN, model::pattern), f.required(ROLE, model::role)))?;
    let mut tx = form.begin().await?;
    store::add(&mut tx, &pattern, role).await?;
    tx.commit().await?;
    Ok(Done::at(model::PATH).saying("Rule added."))
}

#[server(endpoint = "sign_on_rules/move_up", protocol = FormPost, input_derive = ())]
pub async fn move_rule_up(post: Post) -> Result<Done, AppError> {
    Ok(change(post, Step::Up).await?.saying("Rule moved up."))
}

#[server(endpoint = "sign_on_rules/move_down", protocol = FormPost, input_derive = ())]
pub async fn move_rule_down(post: Post) -> Result<Done, AppError> {
    Ok(change(post, Step::Down).await?.saying("Rule moved down."))
}

#[server(endpoint = "sign_on_rules/delete", protocol = FormPost, input_derive = ())]
pub async fn delete_rule(post: Post) -> Result<Done, AppError> {
    Ok(change(post, Step::Delete).await?.saying("Rule deleted."))
}

async fn change(post: Post, step: Step) -> Result<Done, AppError> {
    let form = post.require(Permission::AccessManage)?;
    let mut tx = form.begin().await?;
    let id = form.id("id")?;
    // Nothing about a rule changes but its place in the list, so that serves as its version.
    form.check_version(guard_rule(&mut tx, id).await?)?;
    store::change(&mut tx, id, step).await?;
    tx.commit().await?;
    Ok(Done::at(model::PATH))
}
