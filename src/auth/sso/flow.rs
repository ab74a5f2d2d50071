//! Sends the browser to the provider, and signs it in when it comes back. A sign-on that is under way is
//! kept in PostgreSQL, so any node can finish it.

use serde::Deserialize;
use uuid::Uuid;

use super::{
    failure::{Failure, Refusal},
    pages::failed,
    provider::{AuthorizationRequest, Provider, Secrets, provider_down},
};
use crate::{
    auth::{
        sessions::{self, Entrance},
        throttle, token,
    },
    error::{AppError, Result},
    http::{
        Visit,
        cookies::{self, SIGN_ON},
        local_path,
    },
    ui::Page,
};

/// How many sign-ons one network may leave unfinished before it has to wait.
const FREE_ATTEMPTS: i32 = 100;

#[derive(Deserialize)]
struct Pending {
    next: String,
    #[serde(flatten)]
    secrets: Secrets,
}

#[derive(Deserialize)]
#[serde(untagged)]
enum Outcome {
    Admitted { user_id: Uuid, lost_password: bool },
    Refused { refusal: Failure },
}

pub async fn start(visit: Visit) -> Result<Page> {
    require_provider(&visit)?;
    take_attempt(&visit).await?;
    let next = visit.query.get("next").and_then(local_path).unwrap_or("/");
    let AuthorizationRequest { url, state, secrets } = match discover(&visit).await {
        Ok(provider) => provider.authorization_request(),
        Err(failure) => return fail(&visit, failure, next).await,
    };
    // An earlier value is kept, so that a second tab does not spoil the first one's sign-on.
    let browser = SIGN_ON.get(&visit).filter(|value| !value.is_empty()).unwrap_or_else(token::generate);
    let begin = visit.db().call("begin_sign_on").bind(token::hash(&state)).bind(token::hash(&browser));
    begin.bind(secrets.nonce).bind(secrets.verifier).bind(next).run().await?;
    SIGN_ON.set(&visit, browser);
    Ok(Page::redirect(url))
}

pub async fn callback(visit: Visit) -> Result<Page> {
    require_provider(&visit)?;
    let state = token::hash(visit.query.get("state").unwrap_or_default());
    let browser = token::hash(&SIGN_ON.get(&visit).unwrap_or_default());
    let pending = visit.db().call("take_sign_on").bind(state).bind(browser).fetch_json().await?;
    let Some(Pending { next, secrets }) = pending else {
        take_attempt(&visit).await?;
        return fail(&visit, Failure::UnknownFlow.into(), "/").await;
    };
    let Some(code) = visit.query.get("code") else {
        let refusal = match visit.query.get("error") {
            Some(error) => Refusal::quoting(Failure::Declined, error, visit.query.get("error_description")),
            None => Failure::Declined.into(),
        };
        return fail(&visit, refusal, &next).await;
    };
    let identify = async { discover(&visit).await?.identify(code, secrets).await };
    let identity = match identify.await {
        Ok(identity) => identity,
        Err(failure) => return fail(&visit, failure, &next).await,
    };

    let signed_in = visit.user().ok().filter(|user| !user.is_viewing_as()).map(|user| user.id());
    let finish = visit.db().call("finish_sign_on").bind(identity.issuer).bind(identity.subject);
    let finish = finish.bind(identity.email).bind(identity.name).bind(signed_in);
    let outcome = finish.bind(identity.belongs_to_its_domain).fetch_json().await?;
    match outcome.ok_or_else(|| AppError::internal("a sign-on had no outcome"))? {
        Outcome::Refused { refusal } => Ok(failed(refusal.into(), &next)),
        Outcome::Admitted { user_id, lost_password } => {
            let entrance = Entrance { by_sign_on: true, ..Entrance::default() };
            let next = sessions::start_or_ask(&visit, user_id, entrance, &next).await?;
            throttle::forgive(&visit, &attempt_key(&visit), 1).await?;
            if lost_password {
                cookies::leave_notice(
                    &visit,
                    "An administrator could have known this account's password, so it no longer works. \
                     Single sign-on is all you need.",
                );
            }
            Ok(Page::redirect(next))
        }
    }
}

pub(super) fn require_provider(visit: &Visit) -> Result<()> {
    visit.site.settings.sso.is_on().then_some(()).ok_or(AppError::NotFound)
}

async fn discover(visit: &Visit) -> Result<Provider, Refusal> {
    Provider::discover(&visit.site.settings.sso, &visit.site.base_url).await.map_err(provider_down)
}

async fn fail(visit: &Visit, refusal: Refusal, next: &str) -> Result<Page> {
    visit.db().call("record_failed_sign_on").bind(refusal.failure.name()).run().await?;
    Ok(failed(refusal, next))
}

fn attempt_key(visit: &Visit) -> String {
    format!("sign-on {}", throttle::network_of(visit.client))
}

/// Each attempt costs a row and a request to the provider, and anyone can make one.
async fn take_attempt(visit: &Visit) -> Result<()> {
    throttle::take_attempt(visit, &attempt_key(visit), FREE_ATTEMPTS).await
}
