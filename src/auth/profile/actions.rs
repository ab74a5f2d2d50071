use leptos::prelude::*;

use super::{
    picture::{self, PICTURE},
    store,
};
use crate::{
    auth::{
        model::{CURRENT_PASSWORD, NAME, NEW_PASSWORD, NOT_YOUR_PASSWORD, read_new_password},
        password, sessions, throttle,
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
        return Err(AppError::invalid(CURRENT_PASSWORD.name, NOT_YOUR_PASSWORD));
    }
    let hash = password::hash_new(&form.visit.site.settings, NEW_PASSWORD, &new).await?;
    let mut tx = form.begin().await?;
    store::set_password(&mut tx, &hash).await?;
    tx.commit().await?;
    sessions::renew(&form.visit).await?;
    Ok(Done::at("/profile").saying("Password changed. Your other sign-ins have ended."))
}

#[server(endpoint = "profile/picture", protocol = FormPost, input_derive = ())]
pub async fn change_picture(post: Post) -> Result<Done, AppError> {
    let mut form = post.signed_in()?;
    let jpeg = picture::prepare(form.receive_file(PICTURE, picture::MAX_BYTES).await?.file).await?;
    let mut tx = form.begin().await?;
    store::set_picture(&mut tx, Some(&jpeg)).await?;
    tx.commit().await?;
    Ok(Done::at("/profile").saying("Picture saved."))
}

#[server(endpoint = "profile/remove_picture", protocol = FormPost, input_derive = ())]
pub async fn remove_picture(post: Post) -> Result<Done, AppError> {
    let mut tx = post.signed_in()?.begin().await?;
    if !tx.user.has_picture {
        return Err(AppError::conflict("You have no picture to remove."));
    }
    store::set_picture(&mut tx, None).await?;
    tx.commit().await?;
    Ok(Done::at("/profile").saying("Picture removed."))
}

#[server(endpoint = "profile/end_sign_in", protocol = FormPost, input_derive = ())]
pub async fn end_sign_in(post: Post) -> Result<Done, AppError> {
    let form = post.require(store::guard_sign_ins)?;
    let id = form.id("id")?;
    if id == form.user()?.session_id {
        sessions::end(&form.visit).await?;
        return Ok(Done::at("/sign-in").saying("You are signed out."));
    }
    form.user()?.require_proof_if_asked()?;
    let mut tx = form.begin().await?;
    store::end_sign_in(&mut tx, id).await?;
    tx.commit().await?;
    Ok(Done::at("/profile").saying("That browser is signed out."))
}
