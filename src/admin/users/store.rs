//! Every write is one of the functions in the migrations, which judge it once more.

use std::ops::Deref;

use chrono::NaiveDate;
use uuid::Uuid;

use super::model::{Filter, Listed, Member, Override};
use crate::{
    access::{Acting, Dashboard, Permission, Scope, areas::Belonging},
    admin::review::Effects,
    auth::model::EMAIL,
    db::{self, Paged},
    error::{AppError, OnConstraint, Result},
};

const PAGE_SIZE: i32 = 50;

pub async fn page(tx: &mut Acting, filter: &Filter, after: Option<Uuid>) -> Result<Paged<Listed>> {
    let rows =
        sqlx::query_as("select *, display_name(reports_to) as manager from find_people($1, $2, $3, $4, $5)")
            .bind(filter.search.as_deref().map(db::containing))
            .bind(filter.role_id)
            .bind(filter.is_active)
            .bind(after)
            .bind(PAGE_SIZE + 1)
            .fetch_all(tx.conn())
            .await?;
    Ok(Paged::new(rows, PAGE_SIZE, |person: &Listed| person.id.to_string()))
}

#[derive(sqlx::FromRow)]
pub struct Headcount {
    pub active: i64,
    pub deactivated: i64,
    /// Whose invitation can still be accepted.
    pub invited: i64,
}

pub async fn headcount(tx: &mut Acting) -> Result<Headcount> {
    let query = "
        select count(*) filter (where m.is_active and u.is_active) as active,
               count(*) filter (where not (m.is_active and u.is_active)) as deactivated,
               (select count(*) from invitations
                where org_id = current_org_id() and accepted_at is null and expires_at > now()) as invited
        from memberships m join users u on u.id = m.user_id where m.org_id = current_org_id()";
    Ok(sqlx::query_as(query).fetch_one(tx.conn()).await?)
}

pub async fn people_to_ask(tx: &mut Acting) -> Result<Vec<String>> {
    Ok(sqlx::query_scalar("select people_to_ask()").fetch_all(tx.conn()).await?)
}

pub async fn member(tx: &mut Acting, id: Uuid) -> Result<Member> {
    let query = "
        select u.id, u.name, u.email, m.is_active, u.is_active as can_sign_in, m.version, m.reports_to, boss.name as manager_name,
               m.custom_dashboard, boss.email as manager_email, power_refusal(u.id), account_refusal(u.id),
               array[u.id] = array(select o.user_id from membership_roles o join memberships om using (org_id, user_id)
                                   join roles r on (r.org_id, r.id) = (o.org_id, o.role_id)
                                   where r.org_id = m.org_id and r.built_in = 'owner' and om.is_active) as is_last_owner,
               array(select role_id from membership_roles r where (r.org_id, r.user_id) = (m.org_id, u.id)) as role_ids
        from memberships m join users u on u.id = m.user_id left join users boss on boss.id = m.reports_to
        where m.org_id = current_org_id() and m.user_id = $1";
    Ok(sqlx::query_as(query).bind(id).fetch_one(tx.conn()).await?)
}

/// Proof that the effective user may change this member.
pub struct Changeable(Member);

impl Deref for Changeable {
    type Target = Member;

    fn deref(&self) -> &Member {
        &self.0
    }
}

/// Takes the organization's access lock first, so that what it reads holds until the change is made.
pub async fn guard_member(tx: &mut Acting, id: Uuid) -> Result<Changeable> {
    sqlx::query("select lock_access('people.manage')").execute(tx.conn()).await?;
    let member = member(tx, id).await?;
    match &member.power_refusal {
        Some(reason) => Err(AppError::forbidden(reason)),
        None => Ok(Changeable(member)),
    }
}

pub async fn overrides(tx: &mut Acting, member: &Member) -> Result<Vec<Override>> {
    let query =
        "select * from overrides where org_id = current_org_id() and user_id = $1 order by permission";
    Ok(sqlx::query_as(query).bind(member.id).fetch_all(tx.conn()).await?)
}

/// Each with whether the effective user may change them.
pub async fn active_reports(tx: &mut Acting, member: &Member) -> Result<Vec<(Uuid, bool)>> {
    let query = "select user_id, power_refusal(user_id) is null from memberships
                 where org_id = current_org_id() and reports_to = $1 and is_active";
    Ok(sqlx::query_as(query).bind(member.id).fetch_all(tx.conn()).await?)
}

/// Whether `person` reports to `member`, however indirectly.
pub async fn is_below(tx: &mut Acting, person: Uuid, member: &Member) -> Result<bool> {
    let query = "with recursive above (id) as (
                     select $1 union select reports_to from memberships, above where (org_id, user_id) = (current_org_id(), id))
                 select exists (select from above where id = $2)";
    Ok(sqlx::query_scalar(query).bind(person).bind(member.id).fetch_one(tx.conn()).await?)
}

pub async fn count(tx: &mut Acting, belonging: &Belonging, member: &Member) -> Result<i64> {
    Ok(sqlx::query_scalar(belonging.count).bind(member.id).fetch_one(tx.conn()).await?)
}

/// The permission, and all that it needs, must reach every row.
pub async fn can_hand_over(tx: &mut Acting, belonging: &Belonging) -> Result<bool> {
    let query = sqlx::query_scalar("select effective_scope($1) is not distinct from 'all'");
    Ok(query.bind(belonging.permission.key()).fetch_one(tx.conn()).await?)
}

pub async fn hand_over(
    tx: &mut Acting,
    belonging: &Belonging,
    member: &Changeable,
    successor: Uuid,
) -> Result<()> {
    sqlx::query(belonging.hand_over).bind(member.id).bind(successor).execute(tx.conn()).await?;
    Ok(())
}

pub async fn create(
    tx: &mut Acting,
    name: &str,
    email: &str,
    password_hash: Option<String>,
    roles: &[Uuid],
) -> Result<Uuid> {
    let create = sqlx::query_scalar("select create_person($1, $2, $3, $4)")
        .bind(name)
        .bind(email)
        .bind(password_hash)
        .bind(roles);
    let taken = "This address already has an account. If they are not a member here, invite them.";
    create.fetch_one(tx.conn()).await.on_constraint("users_email_key", EMAIL.name, taken)
}

pub async fn update_account(tx: &mut Acting, member: &Changeable, name: &str, email: &str) -> Result<()> {
    let update = sqlx::query("select update_account($1, $2, $3)").bind(member.id).bind(name).bind(email);
    update
        .execute(tx.conn())
        .await
        .on_constraint("users_email_key", EMAIL.name, "Another account has this address.")
        .map(drop)
}

pub async fn set_roles(tx: &mut Acting, member: &Changeable, roles: &[Uuid]) -> Result<Effects> {
    Ok(sqlx::query_scalar("select set_roles($1, $2)")
        .bind(member.id)
        .bind(roles)
        .fetch_one(tx.conn())
        .await?)
}

pub async fn set_reports_to(tx: &mut Acting, member: &Changeable, manager: Option<Uuid>) -> Result<()> {
    sqlx::query("select set_reports_to($1, $2)").bind(member.id).bind(manager).execute(tx.conn()).await?;
    Ok(())
}

pub async fn set_dashboard(tx: &mut Acting, member: &Changeable, layout: Dashboard) -> Result<()> {
    sqlx::query("select set_dashboard($1, $2)").bind(member.id).bind(layout).execute(tx.conn()).await?;
    Ok(())
}

/// It ends when its last day does, in the organization's time zone.
pub async fn set_override(
    tx: &mut Acting,
    member: &Changeable,
    (permission, scope): (Permission, Option<Scope>),
    last_day: Option<NaiveDate>,
    reason: Option<String>,
) -> Result<Effects> {
    let set =
        sqlx::query_scalar("select set_override($1, $2, $3, ($4::date + 1)::timestamp at time zone $5, $6)")
            .bind(member.id)
            .bind(permission.key())
            .bind(scope)
            .bind(last_day)
            .bind(tx.user.time_zone().name())
            .bind(reason);
    Ok(set.fetch_one(tx.conn()).await?)
}

pub async fn remove_override(
    tx: &mut Acting,
    member: &Changeable,
    permission: Permission,
) -> Result<Effects> {
    Ok(sqlx::query_scalar("select remove_override($1, $2)")
        .bind(member.id)
        .bind(permission.key())
        .fetch_one(tx.conn())
        .await?)
}

pub async fn set_active(tx: &mut Acting, member: &Changeable, active: bool) -> Result<Effects> {
    Ok(sqlx::query_scalar("select set_active($1, $2)")
        .bind(member.id)
        .bind(active)
        .fetch_one(tx.conn())
        .await?)
}
