use std::ops::Deref;

use sqlx::types::Json;
use uuid::Uuid;

use super::model::{Definition, Grants, NAME, OWNER_NOT_EDITABLE, Role};
use crate::{
    access::{Acting, Scope},
    admin::review::Effects,
    error::{AppError, OnConstraint, Result},
};

const NAME_TAKEN: &str = "There is already a role of that name.";

pub async fn roles(tx: &mut Acting) -> Result<Vec<Role>> {
    let query = sqlx::query_as!(
        Role,
        r#"select r.id, r.name, r.built_in, r.version,
                  (select coalesce(jsonb_object_agg(permission, scope), '{}') from role_grants g
                   where (g.org_id, g.role_id) = (r.org_id, r.id)) as "grants!: Json<Grants>",
                  (select jsonb_object_agg(permission, scope) from built_in_grants
                   where role = r.built_in) as "original: Json<Grants>",
                  (select count(*) from membership_roles m join memberships using (org_id, user_id)
                   where (m.org_id, m.role_id) = (r.org_id, r.id) and is_active) as "holders!",
                  exists (select from membership_roles m
                          where (m.org_id, m.role_id) = (r.org_id, r.id)) as "is_given!",
                  exists (select from sign_on_rules s
                          where (s.org_id, s.role_id) = (r.org_id, r.id)) as "is_in_a_rule!"
           from roles r
           where r.org_id = current_org_id()
           order by position"#
    );
    Ok(query.fetch_all(tx.conn()).await?)
}

pub async fn role(tx: &mut Acting, id: Uuid) -> Result<Role> {
    let query = sqlx::query_as!(
        Role,
        r#"select r.id, r.name, r.built_in, r.version,
                  (select coalesce(jsonb_object_agg(permission, scope), '{}') from role_grants g
                   where (g.org_id, g.role_id) = (r.org_id, r.id)) as "grants!: Json<Grants>",
                  (select jsonb_object_agg(permission, scope) from built_in_grants
                   where role = r.built_in) as "original: Json<Grants>",
                  (select count(*) from membership_roles m join memberships using (org_id, user_id)
                   where (m.org_id, m.role_id) = (r.org_id, r.id) and is_active) as "holders!",
                  exists (select from membership_roles m
                          where (m.org_id, m.role_id) = (r.org_id, r.id)) as "is_given!",
                  exists (select from sign_on_rules s
                          where (s.org_id, s.role_id) = (r.org_id, r.id)) as "is_in_a_rule!"
           from roles r
           where r.org_id = current_org_id() and r.id = $1"#,
        id,
    );
    Ok(query.fetch_one(tx.conn()).await?)
}

pub async fn definitions(tx: &mut Acting) -> Result<Vec<Definition>> {
    let query = sqlx::query_as!(
        Definition,
        r#"select key, scopes as "scopes: Vec<Scope>", needs from permissions order by position"#
    );
    Ok(query.fetch_all(tx.conn()).await?)
}

/// Someone who has the role. The preview counts their rows when the editor chose nobody.
pub async fn any_holder(tx: &mut Acting, role: &Role) -> Result<Option<Uuid>> {
    let query = sqlx::query_scalar!(
        "select user_id
         from membership_roles
         join memberships using (org_id, user_id)
         where org_id = current_org_id() and role_id = $1 and is_active
         order by user_id
         limit 1",
        role.id,
    );
    Ok(query.fetch_optional(tx.conn()).await?)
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
    sqlx::query!("select lock_access('access.manage')").execute(tx.conn()).await?;
    let role = role(tx, id).await?;
    if role.is_editable() { Ok(Editable(role)) } else { Err(AppError::forbidden(OWNER_NOT_EDITABLE)) }
}

pub async fn create(tx: &mut Acting, name: &str, copy_of: Option<Role>) -> Result<Uuid> {
    let copy_of = copy_of.map(|role| role.id);
    let create = sqlx::query_scalar!(r#"select create_role($1, $2) as "id!""#, name, copy_of);
    create.fetch_one(tx.conn()).await.on_constraint("roles_name", NAME.name, NAME_TAKEN)
}

pub async fn set(tx: &mut Acting, role: &Editable, name: &str, grants: &Grants) -> Result<Effects> {
    let set = sqlx::query_scalar!(
        r#"select set_role($1, $2, $3) as "effects!: Effects""#,
        role.id,
        name,
        Json(grants) as _,
    );
    set.fetch_one(tx.conn()).await.on_constraint("roles_name", NAME.name, NAME_TAKEN)
}

pub async fn delete(tx: &mut Acting, role: Editable) -> Result<()> {
    sqlx::query!("select delete_role($1)", role.id).execute(tx.conn()).await?;
    Ok(())
}
