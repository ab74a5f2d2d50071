use chrono::{DateTime, Utc};
use uuid::Uuid;

use crate::{
    access::{Acting, EffectiveUser, Permission, Scope},
    db,
    error::{AppError, Result},
};

pub fn guard_credentials(user: &EffectiveUser) -> Result<()> {
    if user.is_viewing_as() {
        return Err(AppError::forbidden("A password can't be changed from a view."));
    }
    Ok(())
}

pub async fn rename(tx: &mut Acting, name: &str) -> Result<()> {
    let renamed = sqlx::query("update users set name = $1 where id = current_user_id()")
        .bind(name)
        .execute(tx.conn())
        .await?;
    db::expect_rows(renamed, 1)
}

/// Also ends the person's other sign-ins.
pub async fn set_password(tx: &mut Acting, hash: &str) -> Result<()> {
    sqlx::query("select change_my_password($1, $2)")
        .bind(hash)
        .bind(tx.user.session_id)
        .execute(tx.conn())
        .await?;
    Ok(())
}

/// `None` removes it.
pub async fn set_picture(tx: &mut Acting, jpeg: Option<&[u8]>) -> Result<()> {
    sqlx::query("select set_my_picture($1)").bind(jpeg).execute(tx.conn()).await?;
    Ok(())
}

/// One's own, or that of a member whom the directory or the access pages show.
pub async fn picture(tx: &mut Acting, person: Uuid) -> Result<Vec<u8>> {
    let sees_all =
        tx.user.has_permission(Permission::PeopleManage) || tx.user.has_permission(Permission::AccessView);
    let scope = if sees_all { Some(Scope::All) } else { tx.user.granted_scope(Permission::PeopleView) };
    let query = sqlx::query_scalar(
        "select bytes from pictures where user_id = $1 and ($1 = current_user_id()
             or exists (select from memberships where org_id = current_org_id() and user_id = $1)
                and $2 >= person_distance($1, current_user_id(), my_report_ids()))",
    );
    Ok(query.bind(person).bind(scope).fetch_one(tx.conn()).await?)
}

#[derive(sqlx::FromRow)]
pub struct SignIn {
    pub id: Uuid,
    pub browser: Option<String>,
    pub created_at: DateTime<Utc>,
}

pub const MAX_SIGN_INS: usize = 50;

pub fn guard_sign_ins(user: &EffectiveUser) -> Result<()> {
    if user.is_viewing_as() {
        return Err(AppError::forbidden("Sign-ins can't be seen or changed from a view."));
    }
    Ok(())
}

/// This one, and then the newest.
pub async fn sign_ins(tx: &mut Acting) -> Result<Vec<SignIn>> {
    let query = sqlx::query_as("select * from my_sign_ins() order by id = $1 desc, id desc limit $2");
    Ok(query.bind(tx.user.session_id).bind(MAX_SIGN_INS as i64).fetch_all(tx.conn()).await?)
}

pub async fn end_sign_in(tx: &mut Acting, id: Uuid) -> Result<()> {
    sqlx::query("select end_my_sign_in($1)").bind(id).execute(tx.conn()).await?;
    Ok(())
}

#[derive(sqlx::FromRow)]
pub struct Grant {
    pub permission: String,
    /// No further than any permission that it needs. `None` for a plain yes.
    pub reach: Option<Scope>,
    pub is_override: bool,
    pub ends_at: Option<DateTime<Utc>>,
}

pub async fn grants(tx: &mut Acting) -> Result<Vec<Grant>> {
    let query = sqlx::query_as(
        "with mine as materialized (select * from get_my_permissions())
         select g.permission, o.user_id is not null as is_override, o.ends_at,
                case when cardinality(p.scopes) > 1
                     then (select min(scope) from mine where permission = any (p.chain)) end as reach
         from mine g join permissions p on p.key = g.permission
         left join overrides o on (o.org_id, o.user_id, o.permission) = (current_org_id(), current_user_id(), p.key)
              and (o.ends_at is null or o.ends_at > now()) and not $1
         order by p.position",
    );
    Ok(query.bind(tx.user.is_super_admin).fetch_all(tx.conn()).await?)
}
