use uuid::Uuid;

use super::model::{NewToken, ONLY_MEMBERS, Token};
use crate::{
    access::{Acting, EffectiveUser, Permission},
    auth::{profile::guard_sign_ins, token},
    error::{AppError, Result},
    list::{ListQuery, Listing},
};

pub fn guard_create(user: &EffectiveUser) -> Result<()> {
    guard_sign_ins(user)?;
    user.has_membership.then_some(()).ok_or_else(|| AppError::forbidden(ONLY_MEMBERS))
}

pub fn list(user: &EffectiveUser, listing: &Listing, person: Option<Uuid>) -> ListQuery {
    let scope =
        if user.has_permission(Permission::PeopleManage) { "true" } else { "user_id = current_user_id()" };
    ListQuery::new("*", "visible_tokens()", scope, listing)
        .and_some("user_id = ?", person)
        .searching("name, person")
}

pub async fn create(tx: &mut Acting, new: &NewToken, secret: &str) -> Result<Uuid> {
    let create = sqlx::query_scalar!(
        r#"select create_my_token($1, $2, $3, $4, ($5::date + 1)::timestamp at time zone $6::text, $7, $8) as "id!""#,
        tx.user.session_id,
        new.name,
        new.permissions.as_deref(),
        new.is_read_only,
        new.last_day,
        tx.user.time_zone().name(),
        token::hash(secret),
        secret.get(secret.len().saturating_sub(4)..),
    );
    Ok(create.fetch_one(tx.conn()).await?)
}

/// Proof that the effective user may revoke this token.
pub struct Revocable(Uuid);

pub async fn guard_token(tx: &mut Acting, id: Uuid) -> Result<Revocable> {
    let query = list(&tx.user, &Listing::of_search(""), None).and_some("id = ?", Some(id));
    let token: Token = query.page(tx).await?.items.pop().ok_or(AppError::NotFound)?;
    let refusal =
        || AppError::forbidden("This token's person holds more than you do, so you can't revoke it.");
    token.can_revoke.then_some(Revocable(id)).ok_or_else(refusal)
}

pub async fn revoke(tx: &mut Acting, token: Revocable) -> Result<()> {
    sqlx::query!("select revoke_token($1)", token.0).execute(tx.conn()).await?;
    Ok(())
}
