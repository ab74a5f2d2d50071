use uuid::Uuid;

use crate::{
    access::Acting,
    auth::{
        model::NO_PASSWORD_CHANGE_IN_A_VIEW,
        throttle::{network_of, take_attempt},
        token,
    },
    db::Db,
    error::{AppError, Result},
    http::Visit,
    mail::IssuedLink,
};

const FREE_FOR_ONE_ADDRESS: i32 = 3;
const FREE_FOR_ALL_ADDRESSES: i32 = 20;

/// Proof that the effective user may reset this member's password.
pub struct Resettable(Uuid);

pub async fn guard_account(tx: &mut Acting, person: Uuid) -> Result<Resettable> {
    let query = sqlx::query_scalar!(
        "select account_refusal(user_id) from memberships
         where (org_id, user_id) = (current_org_id(), $1)",
        person,
    );
    let refusal = query.fetch_one(tx.conn()).await?;
    refusal.map_or(Ok(Resettable(person)), |refusal| Err(AppError::forbidden(refusal)))
}

pub async fn send_link(tx: &mut Acting, person: &Resettable, by_mail: bool) -> Result<IssuedLink> {
    let query = sqlx::query_as!(
        IssuedLink,
        r#"select id as "id!", email as "email!", token from send_reset_link($1, $2)"#,
        person.0,
        by_mail,
    );
    Ok(query.fetch_one(tx.conn()).await?)
}

/// Requests are throttled by the network that they come from, and alike for known and unknown addresses.
pub async fn request_link(visit: &Visit, email: &str) -> Result<()> {
    let network = network_of(visit.client);
    for (key, free) in [
        (format!("reset {network}"), FREE_FOR_ALL_ADDRESSES),
        (format!("reset {network} {email}"), FREE_FOR_ONE_ADDRESS),
    ] {
        take_attempt(visit, &key, free).await?;
    }
    visit.db().call("request_reset").bind(email).run().await
}

/// The address whose password the link sets, or `None` for a dead link.
pub async fn guard_link(visit: &Visit, token: &str) -> Result<Option<String>> {
    if visit.user().is_ok_and(|user| user.is_viewing_as()) {
        return Err(AppError::forbidden(NO_PASSWORD_CHANGE_IN_A_VIEW));
    }
    visit.db().call("address_of_reset_link").bind(token::hash(token)).fetch().await
}

/// Also ends the person's sign-ins and their other links.
pub async fn set_password(db: &Db, token: &str, password_hash: &str) -> Result<Uuid> {
    db.call("reset_password").bind(token::hash(token)).bind(password_hash).fetch().await
}
