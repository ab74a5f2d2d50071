//! Argon2id, off the async threads and a few at a time, so that a burst of sign-ins starves no page.

use std::sync::LazyLock;

use argon2::{
    Algorithm, Argon2, Params, Version,
    password_hash::{PasswordHasher, PasswordVerifier, phc::PasswordHash},
};
use unicode_normalization::UnicodeNormalization;

use crate::{
    error::{AppError, Result},
    input::Field,
    limits::{ConcurrencyLimit, spawn_blocking},
    settings::Settings,
};

/// OWASP's first choice of cost. A block this large also goes straight back to the system when freed.
const MEMORY_KIB: u32 = 46 * 1024;

static LIMIT: LazyLock<ConcurrencyLimit> = LazyLock::new(|| {
    ConcurrencyLimit::new(
        std::thread::available_parallelism().map_or(1, |cores| (cores.get() / 2).clamp(1, 4)),
    )
});

/// For a password that someone has just chosen, in `field`.
pub async fn hash_new(settings: &Settings, field: Field, password: &str) -> Result<String> {
    let is_common = |typed: &str| passwords::analyzer::is_common_password(typed);
    if settings.refuse_common_passwords && (is_common(password) || is_common(&password.to_lowercase())) {
        return Err(AppError::invalid(
            field.name,
            "This password is on a list of common ones. Choose another.",
        ));
    }
    hash(password).await
}

pub async fn hash(password: &str) -> Result<String> {
    let password = normalized(password);
    run_limited(move |argon2| argon2.hash_password(password.as_bytes()).map(|hash| hash.to_string()))
        .await?
        .map_err(AppError::internal)
}

/// With no stored hash it does the same work, so that an unknown user takes as long as a wrong password.
pub async fn verify(password: &str, stored: Option<&str>) -> Result<bool> {
    let Some(stored) = stored else { return hash(password).await.map(|_| false) };
    let password = normalized(password);
    let stored = PasswordHash::new(stored).map_err(AppError::internal)?;
    run_limited(move |argon2| argon2.verify_password(password.as_bytes(), &stored).is_ok()).await
}

/// The same password typed on another keyboard may come in another Unicode form.
fn normalized(password: &str) -> String {
    password.nfc().collect()
}

async fn run_limited<T: Send + 'static>(work: impl FnOnce(Argon2) -> T + Send + 'static) -> Result<T> {
    let params = Params::new(MEMORY_KIB, 1, 1, None).map_err(AppError::internal)?;
    let permit = LIMIT.acquire().await?;
    let task = spawn_blocking(move || {
        // Held here, so that a cancelled request does not free its permit while its work goes on.
        let _permit = permit;
        work(Argon2::new(Algorithm::Argon2id, Version::V0x13, params))
    });
    Ok(task.await?)
}
