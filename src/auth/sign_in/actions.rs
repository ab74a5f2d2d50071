use leptos::prelude::*;

use crate::{
    auth::{
        model::{EMAIL, PASSWORD},
        sessions, throttle,
    },
    error::AppError,
    http::{Done, FormPost, Post, local_path},
    input::parse,
};

#[server(endpoint = "sign_in", protocol = FormPost, input_derive = ())]
pub async fn sign_in(post: Post) -> Result<Done, AppError> {
    let form = post.unguarded()?;
    let (email, password) =
        form.read(|f| (f.required(EMAIL, parse::text).to_lowercase(), f.secret(PASSWORD)))?;
    let Some(user_id) = throttle::check_password(&form.visit, &email, &password).await? else {
        form.visit.db().call("record_failed_sign_in").bind(&email).run().await?;
        return Err(AppError::WrongCredentials);
    };
    sessions::start(&form.visit, user_id).await?;
    Ok(Done::at(form.get("next").and_then(local_path).unwrap_or("/")))
}

#[server(endpoint = "sign_out", protocol = FormPost, input_derive = ())]
pub async fn sign_out(post: Post) -> Result<Done, AppError> {
    sessions::end(&post.unguarded()?.visit).await?;
    Ok(Done::at("/sign-in").saying("You are signed out."))
}
