//! Checks a password while slowing down guesses.
//!
//! Guesses are counted by where they come from, never by account alone, so a stranger can't lock anyone
//! out. A browser that has signed in before has a count of its own, even from the stranger's address.

use std::net::{IpAddr, Ipv6Addr};

use serde::Deserialize;
use uuid::Uuid;

use super::{password, token};
use crate::{
    error::{AppError, Result},
    http::{Visit, cookies::DEVICE},
};

const FREE_FOR_ONE_ACCOUNT: i32 = 5;
const FREE_FOR_ALL_ACCOUNTS: i32 = 100;

#[derive(Deserialize)]
struct Credentials {
    user_id: Uuid,
    password_hash: String,
    may_sign_in: bool,
    device_is_known: bool,
}

/// One count of attempts that a guess adds to.
struct Counter {
    key: String,
    /// How many attempts it allows before the waiting starts.
    free: i32,
    /// How many attempts a right password takes off it.
    forgiven: i32,
}

/// The user whose password this is, or `None`.
pub async fn check_password(visit: &Visit, email: &str, password: &str) -> Result<Option<Uuid>> {
    let db = visit.db();
    let device = DEVICE.get(visit).unwrap_or_default();
    let found: Option<Credentials> =
        db.call("credentials_of").bind(email).bind(token::hash(&device)).fetch_json().await?;

    let network = network_of(visit.client);
    let for_one_account = |key| Counter { key, free: FREE_FOR_ONE_ACCOUNT, forgiven: i32::MAX };
    let counters = match &found {
        Some(known) if known.device_is_known => vec![for_one_account(format!("device {device}"))],
        _ => vec![
            for_one_account(format!("account {network} {email}")),
            Counter { key: format!("network {network}"), free: FREE_FOR_ALL_ACCOUNTS, forgiven: 1 },
        ],
    };
    for Counter { key, free, .. } in &counters {
        take_attempt(visit, key, *free).await?;
    }

    if !password::verify(password, found.as_ref().map(|found| found.password_hash.as_str())).await? {
        return Ok(None);
    }
    if found.as_ref().is_some_and(|found| !found.may_sign_in) {
        db.call("record_failed_sign_in").bind(email).run().await?;
        return Err(AppError::ShutOut);
    }
    for Counter { key, forgiven, .. } in &counters {
        forgive(visit, key, *forgiven).await?;
    }
    Ok(found.map(|found| found.user_id))
}

/// Counts an attempt before it is judged. Past the `free` ones, each has to wait longer.
pub async fn take_attempt(visit: &Visit, key: &str, free: i32) -> Result<()> {
    let seconds: i32 = visit.db().call("take_attempt").bind(token::hash(key)).bind(free).fetch().await?;
    if seconds > 0 { Err(AppError::Throttled { seconds }) } else { Ok(()) }
}

pub async fn forgive(visit: &Visit, key: &str, attempts: i32) -> Result<()> {
    visit.db().call("forgive_attempts").bind(token::hash(key)).bind(attempts).run().await
}

pub async fn remember_device(visit: &Visit, user_id: Uuid) -> Result<()> {
    let old = DEVICE.get(visit).unwrap_or_default();
    let new = token::generate();
    visit
        .db()
        .call("remember_device")
        .bind(user_id)
        .bind(token::hash(&old))
        .bind(token::hash(&new))
        .run()
        .await?;
    DEVICE.set(visit, new);
    Ok(())
}

/// One IPv6 customer has a whole /64 to pick addresses from.
pub(super) fn network_of(client: IpAddr) -> IpAddr {
    match client {
        IpAddr::V6(address) => Ipv6Addr::from_bits(address.to_bits() >> 64 << 64).into(),
        IpAddr::V4(_) => client,
    }
}
