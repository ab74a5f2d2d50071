//! Proving once more who one is, before a sensitive act.

use leptos::prelude::*;

use super::{codes, passkeys};
use crate::{
    access::EffectiveUser,
    auth::{model::NOT_YOUR_PASSWORD, throttle},
    error::{AppError, Result},
    http::{Done, FormPost, Post, Submitted},
    input::parse,
    ui::{CODE, CURRENT_PASSWORD, PASSKEY, THEN},
};

#[server(endpoint = "prove", protocol = FormPost, input_derive = ())]
pub async fn prove(post: Post) -> Result<Done, AppError> {
    let form = post.require(EffectiveUser::require_no_token)?;
    let user = form.user()?;
    let checked = if user.sign_in.has_factor {
        check_factor(&form, &user).await
    } else {
        check_password(&form, &user).await
    };
    // A browser is shown the same question again, with the post that it still carries.
    checked.map_err(|error| match error.status().is_client_error() && form.visit.is_browser {
        true => AppError::NeedsProof(error.to_string()),
        false => error,
    })?;
    note(&form, &user).await?;
    Ok(match form.get(THEN).filter(|action| is_action(action)) {
        Some(action) => Done::posting_again_to(action),
        None => Done::at("/").saying("That is confirmed for 15 minutes."),
    })
}

fn is_action(path: &str) -> bool {
    path.strip_prefix("/api/")
        .is_some_and(|name| name.chars().all(|c| c.is_ascii_lowercase() || "/_".contains(c)))
}

pub(super) async fn note(form: &Submitted, user: &EffectiveUser) -> Result<()> {
    form.visit.db().call("note_proof").bind(user.session_id).run().await
}

async fn check_factor(form: &Submitted, user: &EffectiveUser) -> Result<()> {
    let Some(answer) = form.read(|f| f.optional(PASSKEY, parse::text))? else {
        let code = form.read(|f| f.required(CODE, parse::text))?;
        return codes::check(&form.visit, user.real_user.id, &code).await;
    };
    let is_theirs = passkeys::check(&form.visit, &answer).await? == user.real_user.id;
    is_theirs.then_some(()).ok_or_else(|| AppError::invalid("", "That passkey is another account's."))
}

pub(super) async fn check_password(form: &Submitted, user: &EffectiveUser) -> Result<()> {
    let typed = form.read(|f| f.secret(CURRENT_PASSWORD))?;
    let is_right = throttle::check_password(&form.visit, &user.real_user.email, &typed).await?
        == Some(user.real_user.id);
    is_right.then_some(()).ok_or_else(|| AppError::invalid(CURRENT_PASSWORD.name, NOT_YOUR_PASSWORD))
}
