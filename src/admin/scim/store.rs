use serde::Deserialize;
use serde_json::Value;
use sqlx::types::Json;
use uuid::Uuid;

use super::protocol::{Refusal, Result};
use crate::{access::Acting, error::AppError};

#[derive(Deserialize)]
pub struct Found {
    pub total: i64,
    pub items: Vec<User>,
}

#[derive(Deserialize)]
pub struct User {
    pub id: Uuid,
    pub name: String,
    pub email: String,
    pub is_active: bool,
    pub reports_to: Option<Uuid>,
    /// What the provider last said, if it has said anything.
    pub profile: Option<Value>,
    pub roles: Value,
}

#[derive(Deserialize)]
pub struct Group {
    pub id: Uuid,
    pub name: String,
    pub is_built_in: bool,
    pub profile: Option<Value>,
    pub members: Vec<Uuid>,
}

/// `wanted` has the attributes that must be equal.
pub async fn users(tx: &mut Acting, wanted: Value, skip: i64, most: i64) -> Result<Found> {
    let query =
        sqlx::query_scalar!(r#"select scim_users($1, $2, $3) as "found!: Json<Found>""#, wanted, skip, most);
    Ok(query.fetch_one(tx.conn()).await?.0)
}

pub async fn groups(tx: &mut Acting, only: Option<Uuid>) -> Result<Vec<Group>> {
    let query = sqlx::query_scalar!(r#"select scim_groups($1) as "groups!: Json<Vec<Group>>""#, only);
    Ok(query.fetch_one(tx.conn()).await?.0)
}

/// A unique index is what refuses a name or an address that is taken.
fn unless_taken<T>(result: sqlx::Result<T>, detail: &str) -> Result<T> {
    result.map_err(|error| match error.as_database_error().is_some_and(|error| error.is_unique_violation()) {
        true => Refusal::taken(detail),
        false => error.into(),
    })
}

pub async fn note(tx: &mut Acting, id: Uuid, profile: &Value, is_deleted: bool) -> Result<()> {
    let note = sqlx::query!("select note_provisioned($1, $2, $3)", id, profile, is_deleted);
    unless_taken(note.execute(tx.conn()).await, "Someone else has this userName.").map(drop)
}

pub async fn create_user(tx: &mut Acting, name: &str, email: &str) -> Result<Uuid> {
    let create = sqlx::query_scalar!(r#"select create_person($1, $2, null, '{}') as "id!""#, name, email);
    let taken = "This address already has an account. If they are not a member here, invite them in Vantage.";
    unless_taken(create.fetch_one(tx.conn()).await, taken)
}

/// Why the account is not this organization's to change.
pub async fn account_refusal(tx: &mut Acting, id: Uuid) -> Result<Option<AppError>> {
    let query = sqlx::query_scalar!("select account_refusal($1)", id);
    Ok(query.fetch_one(tx.conn()).await?.map(AppError::forbidden))
}

pub async fn update_account(tx: &mut Acting, id: Uuid, name: &str, email: &str, by_mail: bool) -> Result<()> {
    let update = sqlx::query!("select update_account($1, $2, $3, $4)", id, name, email, by_mail);
    unless_taken(update.execute(tx.conn()).await, "Another account has this address.").map(drop)
}

pub async fn set_manager(tx: &mut Acting, id: Uuid, manager: Option<Uuid>) -> Result<()> {
    sqlx::query!("select set_reports_to($1, $2)", id, manager).execute(tx.conn()).await?;
    Ok(())
}

pub async fn set_active(tx: &mut Acting, id: Uuid, is_active: bool) -> Result<()> {
    if is_active {
        sqlx::query!("select set_active($1, true)", id).fetch_one(tx.conn()).await?;
    } else {
        sqlx::query!("select switch_off_for_provider($1)", id).execute(tx.conn()).await?;
    }
    Ok(())
}

const ROLE_NAME_TAKEN: &str = "There is a role of this name already.";

pub async fn create_group(tx: &mut Acting, name: &str) -> Result<Uuid> {
    let create = sqlx::query_scalar!(r#"select create_role($1, null) as "id!""#, name);
    unless_taken(create.fetch_one(tx.conn()).await, ROLE_NAME_TAKEN)
}

pub async fn rename_group(tx: &mut Acting, id: Uuid, name: &str) -> Result<()> {
    let rename = sqlx::query!("select rename_role($1, $2)", id, name);
    unless_taken(rename.execute(tx.conn()).await, ROLE_NAME_TAKEN).map(drop)
}

pub async fn set_member(tx: &mut Acting, group: Uuid, person: Uuid, is_member: bool) -> Result<()> {
    sqlx::query!("select set_role_of($1, $2, $3)", person, group, is_member).execute(tx.conn()).await?;
    Ok(())
}

/// Also from those whom the provider has deleted, and so no longer lists.
pub async fn delete_group(tx: &mut Acting, id: Uuid) -> Result<()> {
    let take_away = sqlx::query!(
        "select set_role_of(user_id, role_id, false) from membership_roles where (org_id, role_id) = (current_org_id(), $1)",
        id
    );
    take_away.execute(tx.conn()).await?;
    sqlx::query!("select delete_role($1)", id).execute(tx.conn()).await?;
    Ok(())
}
