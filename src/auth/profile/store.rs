use chrono::{DateTime, Utc};
use uuid::Uuid;

use crate::{
    access::{Acting, EffectiveUser, Permission, Scope},
    auth::model::{NO_PASSWORD_CHANGE_IN_A_VIEW, NO_SIGN_INS_IN_A_VIEW},
    db,
    error::{AppError, Result},
};

pub fn guard_credentials(user: &EffectiveUser) -> Result<()> {
    if user.is_viewing_as() {
        return Err(AppError::forbidden(NO_PASSWORD_CHANGE_IN_A_VIEW));
    }
    user.require_no_token()
}

pub async fn rename(tx: &mut Acting, name: &str) -> Result<()> {
    let renamed = sqlx::query!("update users set name = $1 where id = current_user_id()", name)
        .execute(tx.conn())
        .await?;
    db::expect_rows(renamed, 1)
}

/// Also ends the person's other sign-ins.
pub async fn set_password(tx: &mut Acting, hash: &str) -> Result<()> {
    sqlx::query!("select change_my_password($1, $2)", hash, tx.user.session_id).execute(tx.conn()).await?;
    Ok(())
}

/// `None` removes it.
pub async fn set_picture(tx: &mut Acting, jpeg: Option<&[u8]>) -> Result<()> {
    sqlx::query!("select set_my_picture($1)", jpeg).execute(tx.conn()).await?;
    Ok(())
}

/// One's own, or that of a member whom the directory or the access pages show.
pub async fn picture(tx: &mut Acting, person: Uuid) -> Result<Vec<u8>> {
    let sees_all =
        tx.user.has_permission(Permission::PeopleManage) || tx.user.has_permission(Permission::AccessView);
    let scope = if sees_all { Some(Scope::All) } else { tx.user.granted_scope(Permission::PeopleView) };
    let query = sqlx::query_scalar!(
        "select bytes from pictures
         where user_id = $1
           and ($1 = current_user_id()
                or exists (select from memberships where org_id = current_org_id() and user_id = $1)
                   and $2 >= person_distance($1, current_user_id(), my_report_ids()))",
        person,
        scope as _,
    );
    Ok(query.fetch_one(tx.conn()).await?)
}

pub struct SignIn {
    pub id: Uuid,
    pub browser: Option<String>,
    pub created_at: DateTime<Utc>,
}

pub const MAX_SIGN_INS: usize = 50;

pub fn guard_sign_ins(user: &EffectiveUser) -> Result<()> {
    if user.is_viewing_as() {
        return Err(AppError::forbidden(NO_SIGN_INS_IN_A_VIEW));
    }
    user.require_no_token()
}

/// This one, and then the newest.
pub async fn sign_ins(tx: &mut Acting) -> Result<Vec<SignIn>> {
    let query = sqlx::query_as!(
        SignIn,
        r#"select id as "id!", browser, created_at as "created_at!"
           from my_sign_ins()
           order by id = $1 desc, id desc
           limit $2"#,
        tx.user.session_id,
        MAX_SIGN_INS as i64,
    );
    Ok(query.fetch_all(tx.conn()).await?)
}

pub async fn end_sign_in(tx: &mut Acting, id: Uuid) -> Result<()> {
    sqlx::query!("select end_my_sign_in($1)", id).execute(tx.conn()).await?;
    Ok(())
}

pub struct Grant {
    pub permission: String,
    /// The effective scope. `None` for a permission that is a plain yes or no.
    pub scope: Option<Scope>,
    pub is_override: bool,
    pub ends_at: Option<DateTime<Utc>>,
}

pub async fn grants(tx: &mut Acting) -> Result<Vec<Grant>> {
    let query = sqlx::query_as!(
        Grant,
        r#"with mine as materialized (select * from get_my_permissions())
           select g.permission as "permission!",
                  top.scope is not null as "is_override!",
                  top.ends_at as "ends_at?",
                  case when cardinality(p.scopes) > 1
                       then (select min(mine.scope) from mine where mine.permission = any (p.chain))
                  end as "scope: Scope"
           from mine g
           join permissions p on p.key = g.permission
           left join overrides o
               on (o.org_id, o.user_id, o.permission) = (current_org_id(), current_user_id(), p.key)
              and not $1
           left join override_at(o, now()) top on true
           order by p.position"#,
        tx.user.is_super_admin,
    );
    Ok(query.fetch_all(tx.conn()).await?)
}
