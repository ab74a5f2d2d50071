use uuid::Uuid;

use super::model::Settings;
use crate::{
    access::{Acting, EffectiveUser},
    db,
    error::{AppError, Result},
};

#[derive(sqlx::FromRow)]
pub struct Saved {
    pub id: Uuid,
    pub version: i32,
    #[sqlx(flatten)]
    pub settings: Settings,
}

pub async fn current(tx: &mut Acting) -> Result<Saved> {
    Ok(sqlx::query_as("select * from organizations where id = current_org_id()").fetch_one(tx.conn()).await?)
}

pub async fn save(tx: &mut Acting, version: i32, settings: &Settings) -> Result<()> {
    let saved = sqlx::query(
        "update organizations set name = $1, time_zone = $2, currency = $3, first_weekday = $4, invoice_details = $5
         where id = current_org_id() and version = $6",
    )
    .bind(&settings.name)
    .bind(&settings.time_zone)
    .bind(&settings.currency)
    .bind(settings.first_weekday)
    .bind(&settings.invoice_details)
    .bind(version);
    db::expect_rows(saved.execute(tx.conn()).await?, 1)
}

pub async fn hide_first_steps(tx: &mut Acting) -> Result<()> {
    let hide = sqlx::query("update organizations set hides_first_steps = true where id = current_org_id()");
    db::expect_rows(hide.execute(tx.conn()).await?, 1)
}

pub fn guard_switch(user: &EffectiveUser) -> Result<()> {
    if user.is_viewing_as() {
        return Err(AppError::forbidden("A view stays in the organization where it began. Exit it first."));
    }
    Ok(())
}

pub async fn switch(tx: &mut Acting, organization: Uuid) -> Result<()> {
    let query = sqlx::query("select switch_organization($1, $2)");
    query.bind(tx.user.session_id).bind(organization).execute(tx.conn()).await?;
    Ok(())
}

pub fn guard_create(user: &EffectiveUser) -> Result<()> {
    if !user.is_super_admin {
        return Err(AppError::forbidden("Only a super admin can create an organization."));
    }
    Ok(())
}

/// Its creator becomes its owner, and works there from the next request on.
pub async fn create(tx: &mut Acting, name: &str) -> Result<()> {
    let query = sqlx::query("select found_organization($1, $2)");
    query.bind(tx.user.session_id).bind(name).execute(tx.conn()).await?;
    Ok(())
}
