//! Passkeys (WebAuthn). Each takes a PIN or a fingerprint too, so one is enough to sign in.

use axum::Json;
use base64::{Engine, engine::general_purpose::URL_SAFE_NO_PAD};
use serde::Deserialize;
use serde_json::{Value, json};
use sqlx::types::Json as Jsonb;
use uuid::Uuid;
use webauthn_rs::prelude::{
    DiscoverableAuthentication, Passkey, PasskeyRegistration, PublicKeyCredential, Url, Webauthn,
    WebauthnBuilder,
};

use super::challenge;
use crate::{
    access::EffectiveUser,
    auth::throttle,
    error::{AppError, Result},
    http::{Post, Site, Visit, cookies},
    settings::is_loopback,
};

pub const NEEDS_A_HOST_NAME: &str =
    "Passkeys need an https address with a host name. Whoever runs Vantage sets it with --public-url.";
/// How many challenges one network may leave unanswered before it has to wait.
const FREE_CHALLENGES: i32 = 100;

#[derive(Deserialize)]
struct Stored {
    user_id: Uuid,
    passkey: Passkey,
    may_sign_in: bool,
}

/// The one address at which passkeys work. A browser ties each to a host name, never to an IP address.
pub fn origin(site: &Site) -> Option<Url> {
    let mut url = Url::parse(&site.base_url).ok()?;
    if is_loopback(url.host_str()?) {
        url.set_host(Some("localhost")).ok()?;
        return Some(url);
    }
    Some(url).filter(|url| url.scheme() == "https" && url.domain().is_some())
}

fn webauthn(site: &Site) -> Result<Webauthn> {
    let origin = origin(site).ok_or_else(|| AppError::conflict(NEEDS_A_HOST_NAME))?;
    let builder = WebauthnBuilder::new(origin.domain().unwrap_or_default(), &origin);
    builder.and_then(|builder| builder.rp_name("Vantage").build()).map_err(AppError::internal)
}

fn refused(cause: impl std::fmt::Display) -> AppError {
    tracing::info!(%cause, "a passkey was refused");
    AppError::invalid("", "That passkey was not accepted. It may have been removed from the account.")
}

fn too_late() -> AppError {
    AppError::invalid("", "That took too long, or was begun again in another tab. Try again.")
}

fn counter(visit: &Visit) -> String {
    format!("passkey {}", throttle::network_of(visit.client))
}

pub async fn credential_ids(visit: &Visit, user_id: Uuid) -> Result<Vec<Vec<u8>>> {
    visit.db().call("factor_secrets").bind(user_id).bind("passkey").fetch().await
}

fn new_key(user: &EffectiveUser) -> String {
    format!("new passkey {}", user.session_id)
}

/// The options for the browser, as JSON.
pub async fn begin_new(visit: &Visit, user: &EffectiveUser) -> Result<Value> {
    let known = credential_ids(visit, user.id()).await?;
    let begun = webauthn(&visit.site)?.start_passkey_registration(
        user.id(),
        &user.user.email,
        &user.user.name,
        Some(known),
    );
    let (options, state) = begun.map_err(AppError::internal)?;
    challenge::keep(visit, &new_key(user), Some(user.id()), &state).await?;
    let mut options = json!(options.public_key);
    // Only a key that the device itself remembers can sign in with no address typed.
    options["authenticatorSelection"]["residentKey"] = "preferred".into();
    Ok(options)
}

pub async fn finish_new(visit: &Visit, user: &EffectiveUser, answer: &str) -> Result<Passkey> {
    let begun =
        challenge::read::<PasskeyRegistration>(visit, &new_key(user), true).await?.ok_or_else(too_late)?;
    let answer = serde_json::from_str(answer).map_err(refused)?;
    webauthn(&visit.site)?.finish_passkey_registration(&answer, &begun.state).map_err(refused)
}

/// `POST /api/passkeys/challenge`. Where the account is known already, it names that account's passkeys, so that
/// a security key which remembers none can answer too.
pub async fn challenge(post: Post) -> Result<Json<Value>> {
    let visit = post.unguarded()?.visit;
    let webauthn = webauthn(&visit.site)?;
    throttle::take_attempt(&visit, &counter(&visit), FREE_CHALLENGES).await?;
    let (options, state) = webauthn.start_discoverable_authentication().map_err(AppError::internal)?;
    challenge::begin(&visit, &cookies::PASSKEY, None, &state).await?;
    let mut options = json!(options.public_key);
    let half_in = challenge::second_step(&visit).await?.map(|(user_id, _)| user_id);
    if let Some(user_id) = visit.user().ok().map(|user| user.real_user.id).or(half_in) {
        let ids = credential_ids(&visit, user_id).await?;
        let allowed = |id: &Vec<u8>| json!({ "type": "public-key", "id": URL_SAFE_NO_PAD.encode(id) });
        options["allowCredentials"] = ids.iter().map(allowed).collect();
    }
    Ok(Json(options))
}

/// The person whose passkey has signed this browser's challenge.
pub async fn check(visit: &Visit, answer: &str) -> Result<Uuid> {
    let begun = challenge::take::<DiscoverableAuthentication>(visit, &cookies::PASSKEY)
        .await?
        .ok_or_else(too_late)?;
    let answer: PublicKeyCredential = serde_json::from_str(answer).map_err(refused)?;
    let stored = visit.db().call("passkey_of").bind(&answer.raw_id).fetch_json().await?;
    let Stored { user_id, mut passkey, may_sign_in } = stored.ok_or_else(|| refused("it is unknown"))?;
    let result = webauthn(&visit.site)?.finish_discoverable_authentication_v2(&answer, begun.state, &passkey);
    passkey.update_credential(&result.map_err(refused)?);
    if !may_sign_in {
        return Err(AppError::ShutOut);
    }
    visit.db().call("note_passkey_use").bind(&answer.raw_id).bind(Jsonb(&passkey)).run().await?;
    throttle::forgive(visit, &counter(visit), 1).await?;
    Ok(user_id)
}
