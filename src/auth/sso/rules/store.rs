use uuid::Uuid;

use super::model::{PATTERN, Rule, Step};
use crate::{
    access::Acting,
    error::{OnConstraint, Result},
};

pub async fn rules(tx: &mut Acting) -> Result<Vec<Rule>> {
    Ok(sqlx::query_as("select * from list_sign_on_rules()").fetch_all(tx.conn()).await?)
}

pub async fn is_only_organization(tx: &mut Acting) -> Result<bool> {
    Ok(sqlx::query_scalar("select is_only_organization()").fetch_one(tx.conn()).await?)
}

/// The place of a rule of this organization.
pub async fn guard_rule(tx: &mut Acting, id: Uuid) -> Result<i32> {
    let query = "select position from sign_on_rules where org_id = current_org_id() and id = $1";
    Ok(sqlx::query_scalar(query).bind(id).fetch_one(tx.conn()).await?)
}

pub async fn add(tx: &mut Acting, pattern: &str, role: Option<Uuid>) -> Result<()> {
    const TAKEN: &str = "There is a rule for this already. Delete it to give another role.";
    let added =
        sqlx::query("select add_sign_on_rule($1, $2)").bind(pattern).bind(role).execute(tx.conn()).await;
    added.on_constraint("sign_on_rules_pattern", PATTERN.name, TAKEN).map(drop)
}

pub async fn change(tx: &mut Acting, id: Uuid, step: Step) -> Result<()> {
    sqlx::query("select change_sign_on_rule($1, $2)").bind(id).bind(step.name()).execute(tx.conn()).await?;
    Ok(())
}
