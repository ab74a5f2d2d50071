use totp_rs::{Builder, Secret, Totp};

use super::{Client, PASSWORD, TestApp};

/// Someone's authenticator app, and their recovery codes.
pub struct Authenticator {
    app: Totp,
    pub recovery_codes: Vec<String>,
}

impl Authenticator {
    pub async fn add(client: &Client<'_>) -> Self {
        let begun =
            client.post("/api/profile/totp/start", &format!("current_password={PASSWORD}")).await.ok();
        let secret = Secret::try_from_base32(begun.json()["secret"].as_str().unwrap()).unwrap();
        let mut added =
            Self { app: Builder::new().with_secret(secret).build().unwrap(), recovery_codes: Vec::new() };
        let confirmed =
            client.post("/api/profile/totp/confirm", &format!("code={}", added.code(0))).await.ok();
        added.recovery_codes = serde_json::from_value(confirmed.json()["recovery_codes"].clone()).unwrap();
        added
    }

    /// The code that it shows this many steps of 30 seconds from now.
    pub fn code(&self, steps: i64) -> String {
        self.app.generate((chrono::Utc::now().timestamp() + 30 * steps) as u64).to_string()
    }

    /// A code that counts as unused, without waiting for the next one.
    pub async fn fresh_code(&self, app: &TestApp) -> String {
        app.sql("update factors set last_step = 0").await;
        self.code(0)
    }
}
