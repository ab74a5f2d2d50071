//! Codes that people type: an authenticator app's (RFC 6238), and recovery codes.

use chrono::Utc;
use totp_rs::{Builder, Secret, Totp};
use uuid::Uuid;

use crate::{
    auth::{throttle, token},
    error::{AppError, Result},
    http::Visit,
    input::ascii_digits,
};

const FREE_GUESSES: i32 = 5;
const RECOVERY_CODES: usize = 10;

/// Six digits, 30 seconds, SHA-1, and one step early or late: what every app does.
pub struct App(Totp);

impl App {
    pub fn new_secret() -> Vec<u8> {
        rand::random::<[u8; 20]>().into()
    }

    pub fn new(secret: Vec<u8>, account: &str) -> Result<Self> {
        // A colon parts the issuer from the account in the app's address.
        let named = Builder::new().with_issuer(Some("Vantage")).with_account_name(account.replace(':', " "));
        named.with_skew(1).with_secret(Secret::from(secret)).build().map(Self).map_err(AppError::internal)
    }

    pub fn secret_in_base32(&self) -> String {
        self.0.secret().to_base32()
    }

    /// What its QR code holds.
    pub fn uri(&self) -> Result<String> {
        self.0.to_url().map_err(AppError::internal)
    }

    /// The step that `typed` is the code of.
    pub fn step_of(&self, typed: &str) -> Option<i64> {
        self.0.check(&plain(typed), Utc::now().timestamp().unsigned_abs())?.try_into().ok()
    }
}

/// Without the spaces and hyphens that group a code for reading.
fn plain(typed: &str) -> String {
    ascii_digits(typed).to_lowercase().replace([' ', '-'], "")
}

/// Each has 80 bits.
pub fn new_recovery_codes() -> Vec<String> {
    let group = |_| token::generate().chars().take(5).collect::<String>();
    (0..RECOVERY_CODES).map(|_| (0..4).map(group).collect::<Vec<_>>().join("-")).collect()
}

pub fn recovery_hash(user_id: Uuid, code: &str) -> Vec<u8> {
    token::hash(&format!("{user_id} {}", plain(code)))
}

/// Guesses are counted by account. Only someone who has passed the first step gets here, so no stranger can lock
/// anyone out.
pub async fn check(visit: &Visit, user_id: Uuid, typed: &str) -> Result<()> {
    let counter = format!("code {user_id}");
    throttle::take_attempt(visit, &counter, FREE_GUESSES).await?;
    let mut secrets: Vec<Vec<u8>> =
        visit.db().call("factor_secrets").bind(user_id).bind("app").fetch().await?;
    let app = secrets.pop().map(|secret| App::new(secret, "account")).transpose()?;
    let step = app.and_then(|app| app.step_of(typed));
    let spend = visit.db().call("spend_code").bind(user_id).bind(step).bind(recovery_hash(user_id, typed));
    if !spend.fetch::<bool>().await? {
        return Err(AppError::WrongCode);
    }
    throttle::forgive(visit, &counter, i32::MAX).await
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn codes_are_those_of_rfc_6238() {
        let app = App::new(b"12345678901234567890".to_vec(), "ann@example.com").unwrap();
        // Appendix B, cut to six digits.
        for (time, code) in [(59, "287082"), (1_111_111_109, "081804"), (20_000_000_000, "353130")] {
            assert_eq!(app.0.check(code, time), Some(time / 30));
        }
    }
}
