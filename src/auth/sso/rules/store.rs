use uuid::Uuid;

use super::model::{PATTERN, Rule, Step};
use crate::{
    access::Acting,
    error::{OnConstraint, Result},
};

pub async fn rules(tx: &mut Acting) -> Result<Vec<Rule>> {
    let query = sqlx::query_as!(
        Rule,
        r#"select id as "id!", place as "place!", pattern as "pattern!", role, author,
                  is_paused as "is_paused!", is_covered as "is_covered!", steps as "steps!"
           from list_sign_on_rules()"#
    );
    Ok(query.fetch_all(tx.conn()).await?)
}

pub async fn is_only_organization(tx: &mut Acting) -> Result<bool> {
    Ok(sqlx::query_scalar!(r#"select is_only_organization() as "is_only!""#).fetch_one(tx.conn()).await?)
}

/// The place of a rule of this organization.
pub async fn guard_rule(tx: &mut Acting, id: Uuid) -> Result<i32> {
    let query = sqlx::query_scalar!(
        "select position from sign_on_rules where org_id = current_org_id() and id = $1",
        id
    );
    Ok(query.fetch_one(tx.conn()).await?)
}

pub async fn add(tx: &mut Acting, pattern: &str, role: Option<Uuid>) -> Result<()> {
    const TAKEN: &str = "There is a rule for this already. Delete it to give another role.";
    let added = sqlx::query!("select add_sign_on_rule($1, $2)", pattern, role).execute(tx.conn()).await;
    added.on_constraint("sign_on_rules_pattern", PATTERN.name, TAKEN).map(drop)
}

pub async fn change(tx: &mut Acting, id: Uuid, step: Step) -> Result<()> {
    sqlx::query!("select change_sign_on_rule($1, $2)", id, step.name()).execute(tx.conn()).await?;
    Ok(())
}
