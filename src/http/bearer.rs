//! Requests that come with a personal token, and how many of them each token may make.

use std::num::NonZeroU32;

use axum::http::{HeaderMap, header};
use governor::{DefaultKeyedRateLimiter, Quota, RateLimiter, clock::Clock};
use sha2::{Digest, Sha256};
use uuid::Uuid;

use crate::{
    access::{EffectiveUser, effective_user_of_token},
    db::Db,
    error::{AppError, Result},
};

/// What every token starts with, so that people and secret scanners know one when they see it.
pub const TOKEN_PREFIX: &str = "vnt_";
const USUAL_RATE: NonZeroU32 = NonZeroU32::MIN.saturating_add(599);

/// A proxy in front of Vantage may pass on a bearer token of its own, which is none of our business.
pub(super) fn token_in(headers: &HeaderMap) -> Option<String> {
    let (scheme, token) = headers.get(header::AUTHORIZATION)?.to_str().ok()?.split_once(' ')?;
    let token = token.trim();
    (scheme.eq_ignore_ascii_case("bearer") && token.starts_with(TOKEN_PREFIX)).then(|| token.to_owned())
}

/// It counts in memory, so that a request that only reads writes nothing.
pub(super) struct TokenGate {
    a_minute: NonZeroU32,
    limiter: DefaultKeyedRateLimiter<Uuid>,
}

impl TokenGate {
    pub fn new(a_minute: Option<NonZeroU32>) -> Self {
        let a_minute = a_minute.unwrap_or(USUAL_RATE);
        Self { a_minute, limiter: RateLimiter::keyed(Quota::per_minute(a_minute)) }
    }

    pub async fn admit(&self, db: &Db, token: &str) -> Result<EffectiveUser> {
        let user = effective_user_of_token(db, &Sha256::digest(token)).await?.ok_or(AppError::DeadToken)?;
        self.limiter.check_key(&user.session_id).map_err(|refusal| {
            let wait = refusal.wait_time_from(self.limiter.clock().now());
            AppError::TokenTooFast { a_minute: self.a_minute.get(), seconds: wait.as_secs() as i32 + 1 }
        })?;
        Ok(user)
    }
}
