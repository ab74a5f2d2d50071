use std::ops::Deref;

use sqlx::types::Json;
use uuid::Uuid;

use super::model::{Definition, Grants, NAME, Role};
use crate::{
    access::Acting,
    admin::review::Effects,
    db::sql,
    error::{AppError, OnConstraint, Result},
};

const SELECT: &str = "
    select r.id, r.name, r.built_in, r.version,
           (select coalesce(jsonb_object_agg(permission, scope), '{}') from role_grants g
            where (g.org_id, g.role_id) = (r.org_id, r.id)) as grants,
           (select jsonb_object_agg(permission, scope) from built_in_grants where role = r.built_in) as original,
           (select count(*) from membership_roles m where (m.org_id, m.role_id) = (r.org_id, r.id)) as holders,
           exists (select from sign_on_rules s where (s.org_id, s.role_id) = (r.org_id, r.id)) as is_in_a_rule
    from roles r where r.org_id = current_org_id()";
const NAME_TAKEN: &str = "There is already a role of that name.";

pub async fn roles(tx: &mut Acting) -> Result<Vec<Role>> {
    Ok(sqlx::query_as(sql([SELECT, "order by position"])).fetch_all(tx.conn()).await?)
}

pub async fn role(tx: &mut Acting, id: Uuid) -> Result<Role> {
    Ok(sqlx::query_as(sql([SELECT, "and r.id = $1"])).bind(id).fetch_one(tx.conn()).await?)
}

pub async fn definitions(tx: &mut Acting) -> Result<Vec<Definition>> {
    Ok(sqlx::query_as("select key, scopes, needs from permissions order by position")
        .fetch_all(tx.conn())
        .await?)
}

/// Someone who has the role, to count rows for when nobody was chosen.
pub async fn a_holder(tx: &mut Acting, role: &Role) -> Result<Option<Uuid>> {
    let query = "select user_id from membership_roles join memberships using (org_id, user_id)
                 where org_id = current_org_id() and role_id = $1 and is_active order by user_id limit 1";
    Ok(sqlx::query_scalar(query).bind(role.id).fetch_optional(tx.conn()).await?)
}

/// Proof that this role may be changed. What it may be changed to is judged with the change.
pub struct Editable(Role);

impl Deref for Editable {
    type Target = Role;

    fn deref(&self) -> &Role {
        &self.0
    }
}

pub async fn guard_role(tx: &mut Acting, id: Uuid) -> Result<Editable> {
    sqlx::query("select lock_access('access.manage')").execute(tx.conn()).await?;
    let role = role(tx, id).await?;
    if role.is_editable() {
        Ok(Editable(role))
    } else {
        Err(AppError::forbidden("The owner role can't be edited."))
    }
}

pub async fn create(tx: &mut Acting, name: &str, copy_of: Option<Role>) -> Result<Uuid> {
    let create =
        sqlx::query_scalar("select create_role($1, $2)").bind(name).bind(copy_of.map(|role| role.id));
    create.fetch_one(tx.conn()).await.on_constraint("roles_name", NAME.name, NAME_TAKEN)
}

pub async fn set(tx: &mut Acting, role: &Editable, name: &str, grants: &Grants) -> Result<Effects> {
    let set = sqlx::query_scalar("select set_role($1, $2, $3)").bind(role.id).bind(name).bind(Json(grants));
    set.fetch_one(tx.conn()).await.on_constraint("roles_name", NAME.name, NAME_TAKEN)
}

pub async fn delete(tx: &mut Acting, role: Editable) -> Result<()> {
    sqlx::query("select delete_role($1)").bind(role.id).execute(tx.conn()).await?;
    Ok(())
}
