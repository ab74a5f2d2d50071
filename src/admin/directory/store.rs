use uuid::Uuid;

use crate::{
    access::{Acting, Permission},
    db::{self, Paged},
    error::Result,
    list::{Finder, ListQuery, Listing},
};

const PAGE_SIZE: i32 = 50;

pub struct Colleague {
    pub id: Uuid,
    pub name: String,
    /// What tells them from a namesake, if they have one.
    pub name_tag: String,
    pub email: String,
    pub roles: Vec<String>,
    pub reports_to: Option<String>,
    pub has_picture: bool,
}

/// The active members, by name. The query applies the scope itself, because the row policy shows everyone
/// to those who manage access.
pub async fn page(tx: &mut Acting, search: Option<&str>, after: Option<Uuid>) -> Result<Paged<Colleague>> {
    let scope = tx.user.require_permission(Permission::PeopleView)?;
    let words: Vec<String> = search.unwrap_or_default().split_whitespace().map(db::any_spelling).collect();
    let rows = sqlx::query_as!(
        Colleague,
        r#"select p.id, p.name, name_tag(p.id) as "name_tag!", p.email,
                  display_name(p.reports_to) || name_tag(p.reports_to) as reports_to,
                  exists (select from pictures where user_id = p.id) as "has_picture!",
                  array(select r.name
                        from membership_roles m
                        join roles r on (r.org_id, r.id) = (m.org_id, m.role_id)
                        where (m.org_id, m.user_id) = (p.org_id, p.id)
                        order by r.position) as "roles!"
           from (
               select u.id, u.name, u.email, m.org_id, m.reports_to
               from memberships m
               join users u on u.id = m.user_id
               where m.org_id = (select current_org_id()) and m.is_active and u.is_active
                 and $1 >= person_distance(m.user_id, (select current_user_id()),
                                           (select my_report_ids()))
                 and (u.name || ' ' || u.email) collate "C" ~ all ($2::text[])
                 and ($3::uuid is null or (u.name, u.id) > ((select display_name($3)), $3))
               order by u.name, u.id
               limit $4
           ) p
           order by p.name, p.id"#,
        scope as _,
        &words,
        after,
        i64::from(PAGE_SIZE + 1),
    )
    .fetch_all(tx.conn())
    .await?;
    Ok(Paged::new(rows, PAGE_SIZE, |person: &Colleague| person.id.to_string()))
}

pub const FINDER: Finder = Finder {
    path: "/people",
    widened: None,
    query: |_, listing| list("id, name as title, email as note", listing).named_by("name"),
};

pub fn list(columns: &'static str, listing: &Listing) -> ListQuery {
    let people = "(select u.id, u.name, u.email, m.reports_to
                       from memberships m
                       join users u on u.id = m.user_id
                       where m.org_id = (select current_org_id()) and m.is_active and u.is_active
                      ) people";
    let scope = "(select granted_scope('people.view'))
                     >= person_distance(id, (select current_user_id()), (select my_report_ids()))";
    ListQuery::new(columns, people, scope, listing).searching("name, email")
}
