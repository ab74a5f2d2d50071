use leptos::prelude::*;

use super::store;
use crate::{
    auth::{
        model::{CURRENT_PASSWORD, NAME, NEW_PASSWORD, read_new_password},
        password, throttle,
    },
    error::AppError,
    http::{Done, FormPost, Post},
    input::parse,
};

#[server(endpoint = "profile/name", protocol = FormPost, input_derive = ())]
pub async fn change_name(post: Post) -> Result<Done, AppError> {
    let form = post.signed_in()?;
    let name = form.read(|f| f.required(NAME, parse::line))?;
    let mut tx = form.begin().await?;
    store::rename(&mut tx, &name).await?;
    tx.commit().await?;
    Ok(Done::at("/profile").saying("Name saved."))
}

#[server(endpoint = "profile/password", protocol = FormPost, input_derive = ())]
pub async fn change_password(post: Post) -> Result<Done, AppError> {
    let form = post.require(store::guard_credentials)?;
    let (current, new) = form.read(|f| (f.secret(CURRENT_PASSWORD), read_new_password(f, NEW_PASSWORD)))?;
    let user = form.user()?;
    if throttle::check_password(&form.visit, &user.user.email, &current).await? != Some(user.id()) {
        return Err(AppError::invalid(CURRENT_PASSWORD.name, "That is not your current password."));
    }
    let hash = password::hash(&new).await?;
    let mut tx = form.begin().await?;
    store::set_password(&mut tx, &hash).await?;
    tx.commit().await?;
    Ok(Done::at("/profile").saying("Password changed. Your other sign-ins have ended."))
}
