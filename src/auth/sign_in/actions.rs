use leptos::prelude::*;
use uuid::Uuid;

use crate::{
    auth::{
        factors::{self, challenge, codes, passkeys},
        model::{EMAIL, PASSWORD},
        sessions::{self, Entrance},
        throttle,
    },
    error::AppError,
    http::{Done, FormPost, Post, Submitted, cookies::SECOND_STEP, local_path},
    input::parse,
    ui::{CODE, PASSKEY},
};

async fn enter(form: &Submitted, user_id: Uuid, entrance: Entrance) -> Result<Done, AppError> {
    let next = form.get("next").and_then(local_path).unwrap_or("/");
    Ok(Done::at(sessions::start_or_ask(&form.visit, user_id, entrance, next).await?))
}

/// A script sends its `code` along. A browser is asked for one on the next page.
#[server(endpoint = "sign_in", protocol = FormPost, input_derive = ())]
pub async fn sign_in(post: Post) -> Result<Done, AppError> {
    let form = post.unguarded()?;
    let (email, password, code) = form.read(|f| {
        (f.required(EMAIL, parse::text).to_lowercase(), f.secret(PASSWORD), f.optional(CODE, parse::text))
    })?;
    let Some(user_id) = throttle::check_password(&form.visit, &email, &password).await? else {
        form.visit.db().call("record_failed_sign_in").bind(&email).run().await?;
        return Err(AppError::WrongCredentials);
    };
    let passed_factor = match (factors::has_any(&form.visit, user_id).await?, code) {
        (true, Some(code)) => codes::check(&form.visit, user_id, &code).await.map(|()| true)?,
        (true, None) if !form.visit.is_browser => return Err(AppError::NeedsCode),
        _ => false,
    };
    enter(&form, user_id, Entrance { passed_factor, ..Entrance::default() }).await
}

/// The second step, after a password, a reset link or single sign-on.
#[server(endpoint = "sign_in/code", protocol = FormPost, input_derive = ())]
pub async fn sign_in_with_code(post: Post) -> Result<Done, AppError> {
    let form = post.unguarded()?;
    let (user_id, entrance) = challenge::second_step(&form.visit).await?.ok_or(AppError::SignedOut)?;
    codes::check(&form.visit, user_id, &form.read(|f| f.required(CODE, parse::text))?).await?;
    challenge::take::<Entrance>(&form.visit, &SECOND_STEP).await?.ok_or(AppError::SignedOut)?;
    enter(&form, user_id, Entrance { passed_factor: true, ..entrance }).await
}

/// Alone, or as the second step.
#[server(endpoint = "sign_in/passkey", protocol = FormPost, input_derive = ())]
pub async fn sign_in_with_passkey(post: Post) -> Result<Done, AppError> {
    let form = post.unguarded()?;
    let user_id = passkeys::check(&form.visit, &form.read(|f| f.required(PASSKEY, parse::text))?).await?;
    let first_step = challenge::take::<Entrance>(&form.visit, &SECOND_STEP).await?;
    let entrance = first_step.filter(|step| step.user_id == Some(user_id)).map(|step| step.state);
    enter(&form, user_id, Entrance { passed_factor: true, ..entrance.unwrap_or_default() }).await
}

#[server(endpoint = "sign_out", protocol = FormPost, input_derive = ())]
pub async fn sign_out(post: Post) -> Result<Done, AppError> {
    sessions::end(&post.unguarded()?.visit).await?;
    Ok(Done::at("/sign-in").saying("You are signed out."))
}
