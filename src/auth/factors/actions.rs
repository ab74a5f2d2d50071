use leptos::prelude::*;

use super::{
    challenge,
    codes::{App, new_recovery_codes},
    pages::{APP_PATH, NewPasskey, RecoveryCodes},
    passkeys, proof, store,
};
use crate::{
    access::EffectiveUser,
    auth::profile::guard_sign_ins,
    error::{AppError, Result},
    http::{Done, FormPost, Post, SECURITY_PATH, Submitted, Visit},
    input::{Field, parse},
    ui::{CODE, CURRENT_PASSWORD, PASSKEY},
};

pub const NAME: Field = Field::new("name", "Name").up_to(60);

fn guard_change(user: &EffectiveUser) -> Result<()> {
    guard_sign_ins(user)?;
    user.require_proof()
}

/// A first factor takes the password, so that someone at an open browser can't lock the account's holder out.
async fn begin_adding(post: Post) -> Result<Submitted> {
    let form = post.require(guard_sign_ins)?;
    let user = form.user()?;
    let has_password = store::mine(&mut form.visit.begin().await?).await?.has_password;
    if has_password && !user.sign_in.has_factor {
        proof::check_password(&form, &user).await?;
        proof::note(&form, &user).await?;
        return Ok(form);
    }
    user.require_proof_when(true)?;
    if has_password && form.get(CURRENT_PASSWORD.name).is_some() {
        proof::check_password(&form, &user).await?;
    }
    Ok(form)
}

fn new_app_key(user: &EffectiveUser) -> String {
    format!("new app {}", user.session_id)
}

/// The secret of the app that this sign-in has begun to add.
pub(super) async fn new_app_secret(visit: &Visit, user: &EffectiveUser) -> Result<Option<Vec<u8>>> {
    Ok(challenge::read(visit, &new_app_key(user), false).await?.map(|begun| begun.state))
}

#[server(endpoint = "profile/totp/start", protocol = FormPost, input_derive = ())]
pub async fn start_app(post: Post) -> Result<Done, AppError> {
    let form = begin_adding(post).await?;
    let (user, secret) = (form.user()?, App::new_secret());
    challenge::keep(&form.visit, &new_app_key(&user), Some(user.id()), &secret).await?;
    let app = App::new(secret, &user.user.email)?;
    Ok(Done::at(APP_PATH)
        .telling_scripts("secret", app.secret_in_base32())
        .telling_scripts("uri", app.uri()?))
}

#[server(endpoint = "profile/totp/confirm", protocol = FormPost, input_derive = ())]
pub async fn confirm_app(post: Post) -> Result<Done, AppError> {
    // The proof was asked for at the start. Its page would take this form's code for its own.
    let form = post.require(guard_sign_ins)?;
    let user = form.user()?;
    let gone = || AppError::conflict("The app was added in another tab, or this took over 15 minutes.");
    let secret = new_app_secret(&form.visit, &user).await?.ok_or_else(gone)?;
    let app = App::new(secret.clone(), &user.user.email)?;
    let wrong = "That is not the app's code. If it keeps failing, check the clock of the device.";
    let step = form.read(|f| f.required(CODE, |typed| app.step_of(typed).ok_or_else(|| wrong.to_owned())))?;
    challenge::read::<Vec<u8>>(&form.visit, &new_app_key(&user), true).await?.ok_or_else(gone)?;
    let codes = new_recovery_codes();
    let mut tx = form.begin().await?;
    store::add_app(&mut tx, &secret, step, &codes).await?;
    tx.commit().await?;
    Ok(Done::at(SECURITY_PATH).saying("Authenticator app added.").showing(RecoveryCodes(codes)))
}

#[server(endpoint = "profile/passkey/start", protocol = FormPost, input_derive = ())]
pub async fn start_passkey(post: Post) -> Result<Done, AppError> {
    let form = begin_adding(post).await?;
    let options = passkeys::begin_new(&form.visit, &*form.user()?).await?;
    Ok(Done::at(SECURITY_PATH).showing(NewPasskey(options)))
}

#[server(endpoint = "profile/passkey/confirm", protocol = FormPost, input_derive = ())]
pub async fn confirm_passkey(post: Post) -> Result<Done, AppError> {
    let form = post.require(guard_sign_ins)?;
    let user = form.user()?;
    let (name, answer) = form.read(|f| (f.optional(NAME, parse::line), f.required(PASSKEY, parse::text)))?;
    let passkey = passkeys::finish_new(&form.visit, &user, &answer).await?;
    let codes = (!user.sign_in.has_factor).then(new_recovery_codes);
    let mut tx = form.begin().await?;
    store::add_passkey(&mut tx, name.as_deref().unwrap_or("Passkey"), &passkey, codes.as_deref()).await?;
    tx.commit().await?;
    let done = Done::at(SECURITY_PATH).saying("Passkey added.");
    Ok(match codes {
        Some(codes) => done.showing(RecoveryCodes(codes)),
        None => done,
    })
}

#[server(endpoint = "profile/remove_factor", protocol = FormPost, input_derive = ())]
pub async fn remove_factor(post: Post) -> Result<Done, AppError> {
    let form = post.require(guard_change)?;
    let mut tx = form.begin().await?;
    store::remove(&mut tx, form.id("id")?).await?;
    tx.commit().await?;
    Ok(Done::at(SECURITY_PATH).saying("Second factor removed."))
}

#[server(endpoint = "profile/recovery_codes", protocol = FormPost, input_derive = ())]
pub async fn replace_recovery_codes(post: Post) -> Result<Done, AppError> {
    let mut tx = post.require(guard_change)?.begin().await?;
    let codes = new_recovery_codes();
    store::replace_recovery_codes(&mut tx, &codes).await?;
    tx.commit().await?;
    Ok(Done::at(SECURITY_PATH).saying("Your earlier codes no longer work.").showing(RecoveryCodes(codes)))
}
