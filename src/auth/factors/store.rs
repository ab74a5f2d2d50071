use chrono::{DateTime, Utc};
use serde::Deserialize;
use sqlx::types::Json;
use uuid::Uuid;
use webauthn_rs::prelude::Passkey;

use super::codes::recovery_hash;
use crate::{access::Acting, error::Result, http::Visit};

#[derive(Deserialize)]
pub struct MyFactors {
    pub factors: Vec<Factor>,
    /// How many are left.
    pub recovery_codes: i64,
    pub has_password: bool,
}

#[derive(Deserialize)]
pub struct Factor {
    pub id: Uuid,
    pub kind: Kind,
    pub name: String,
    pub created_at: DateTime<Utc>,
    pub last_used_at: Option<DateTime<Utc>>,
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Kind {
    App,
    Passkey,
}

pub async fn has_any(visit: &Visit, user_id: Uuid) -> Result<bool> {
    visit.db().call("account_has_factor").bind(user_id).fetch().await
}

pub async fn mine(tx: &mut Acting) -> Result<MyFactors> {
    let query = sqlx::query_scalar!(r#"select my_factors() as "mine!: Json<MyFactors>""#);
    Ok(query.fetch_one(tx.conn()).await?.0)
}

fn hashes(tx: &Acting, codes: &[String]) -> Vec<Vec<u8>> {
    codes.iter().map(|code| recovery_hash(tx.user.id(), code)).collect()
}

/// `step` is that of the code that confirmed it, which is thereby spent.
pub async fn add_app(tx: &mut Acting, secret: &[u8], step: i64, codes: &[String]) -> Result<()> {
    let add = sqlx::query!(
        "select add_my_factor($1, 'app', 'Authenticator app', $2, null, $3, $4)",
        tx.user.session_id,
        secret,
        step,
        &hashes(tx, codes),
    );
    add.execute(tx.conn()).await?;
    Ok(())
}

pub async fn add_passkey(
    tx: &mut Acting,
    name: &str,
    passkey: &Passkey,
    codes: Option<&[String]>,
) -> Result<()> {
    let hashes = codes.map(|codes| hashes(tx, codes));
    let add = sqlx::query!(
        "select add_my_factor($1, 'passkey', $2, $3, $4, 0, $5)",
        tx.user.session_id,
        name,
        passkey.cred_id().as_slice(),
        Json(passkey) as _,
        hashes.as_deref(),
    );
    add.execute(tx.conn()).await?;
    Ok(())
}

pub async fn remove(tx: &mut Acting, id: Uuid) -> Result<()> {
    sqlx::query!("select remove_my_factor($1, $2)", tx.user.session_id, id).execute(tx.conn()).await?;
    Ok(())
}

pub async fn replace_recovery_codes(tx: &mut Acting, codes: &[String]) -> Result<()> {
    let replace =
        sqlx::query!("select replace_my_recovery_codes($1, $2)", tx.user.session_id, &hashes(tx, codes));
    replace.execute(tx.conn()).await?;
    Ok(())
}
