use leptos::prelude::*;

use super::{PATH, model::NewToken, pages::ShownToken, store};
use crate::{
    auth::{profile::guard_sign_ins, token},
    error::AppError,
    http::{Done, FormPost, Post, TOKEN_PREFIX},
};

#[server(endpoint = "tokens/create", protocol = FormPost, input_derive = ())]
pub async fn create_token(post: Post) -> Result<Done, AppError> {
    let form = post.require(store::guard_create)?;
    let user = form.user()?;
    let new = NewToken::read(&form, &user)?;
    user.require_proof()?;
    let secret = format!("{TOKEN_PREFIX}{}", token::generate());
    let mut tx = form.begin().await?;
    let id = store::create(&mut tx, &new, &secret).await?;
    tx.commit().await?;
    Ok(Done::at(PATH).having_made(id).saying("Token created.").showing(ShownToken(secret)))
}

#[server(endpoint = "tokens/revoke", protocol = FormPost, input_derive = ())]
pub async fn revoke_token(post: Post) -> Result<Done, AppError> {
    let form = post.require(guard_sign_ins)?;
    let mut tx = form.begin().await?;
    let token = store::guard_token(&mut tx, form.id("id")?).await?;
    store::revoke(&mut tx, token).await?;
    tx.commit().await?;
    Ok(Done::back_or(PATH).saying("Token revoked."))
}
