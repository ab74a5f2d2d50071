//! How a newly declared permission reaches the organizations that exist.

use vantage::{
    access::{BuiltInRole, Declaration, Permission, Scope},
    app::FEATURES,
    feature::{Feature, rules_of},
};

use crate::support::TestApp;

const APPROVE: Permission = Permission::new(&Declaration {
    key: "trips.approve",
    scopes: &[Scope::Team, Scope::All],
    holders: &[(BuiltInRole::Admin, Scope::All), (BuiltInRole::Manager, Scope::Team)],
    kin: Some(Permission::AttendanceApprove),
    ..Declaration::DEFAULT
});
const BOOK: Permission = Permission::new(&Declaration {
    key: "trips.book",
    kin: Some(Permission::AttendanceRecord),
    ..Declaration::DEFAULT
});
const WITHOUT_KIN: Permission = Permission::new(&Declaration {
    key: "trips.audit",
    holders: &[(BuiltInRole::Admin, Scope::All)],
    ..Declaration::DEFAULT
});

/// Before the others, so that every position in the catalogue moves.
async fn upgrade_with(app: &TestApp, permissions: &'static [Permission]) -> anyhow::Result<()> {
    let trips = Feature { permissions, ..Feature::EMPTY };
    app.owner().await.migrate_with(&rules_of(&[&[&trips], FEATURES].concat())).await
}

/// Each person's scope of `key` at that time, in both firms.
async fn holders(app: &TestApp, key: &str, at: &str) -> String {
    app.sql(&format!(
        "select string_agg(split_part(email, '@', 1) || ':' || scope, ' ' order by email collate \"C\")
         from memberships join users on id = user_id, grants_of(org_id, user_id, null, {at})
         where permission = '{key}'"
    ))
    .await
}

#[tokio::test]
async fn roles_get_it_as_they_hold_its_kin_and_new_organizations_as_declared() {
    let app = TestApp::start().await;
    app.sql("delete from role_grants where permission = 'attendance.approve' and role_id in (select id from roles where name = 'admin')").await;
    upgrade_with(&app, &[APPROVE, BOOK, WITHOUT_KIN]).await.unwrap();

    assert_eq!(
        holders(&app, "trips.approve", "now()").await,
        "adi:team manager:team outsider:all owner:all rian:all"
    );
    assert_eq!(holders(&app, "trips.book", "now()").await, holders(&app, "attendance.record", "now()").await);
    assert_eq!(holders(&app, "trips.audit", "now()").await, "outsider:all owner:all rian:all");
    assert_eq!(app.sql("select count(*) from overrides where permission like 'trips.%'").await, "0");
    let audited = "select count(*) > 0 from audit_log where after ->> 'permission' = 'trips.approve'";
    assert_eq!(app.sql(audited).await, "t");

    let new = app.sql("select create_organization('New')").await;
    let given = format!(
        "select name, scope from role_grants g join roles r on (r.org_id, r.id) = (g.org_id, role_id)
         where g.org_id = '{new}' and permission = 'trips.approve' order by position"
    );
    assert_eq!(app.sql(&given).await, "owner|all\nadmin|all\nmanager|team");
}

#[tokio::test]
async fn each_person_gets_it_only_as_far_and_as_long_as_its_kin_really_counts() {
    let app = TestApp::start().await;
    // Barred outright, barred by a missing need, and cut down by a narrow need.
    app.set_override("adi", "attendance.approve", "none").await;
    app.set_override("manager", "attendance.view", "none").await;
    app.set_override("admin", "attendance.view", "team").await;
    // Let in until tomorrow, and given a grant that does nothing.
    app.set_override("ops", "attendance.view", "team").await;
    app.set_override("ops", "attendance.approve", "team").await;
    app.sql("update overrides set ends_at = now() + '1 day' where user_id = '{ops}' and permission = 'attendance.approve'").await;
    app.set_override("viewer", "attendance.approve", "all").await;
    // The kin and its need come from two roles. The regulator has only the first.
    app.sql(
        "insert into roles (org_id, name, position) values ('{firm}', 'approver', 20), ('{firm}', 'watcher', 21);
         insert into role_grants select org_id, id, 'attendance.approve', 'all' from roles where name = 'approver';
         insert into role_grants select org_id, id, 'attendance.view', 'all' from roles where name = 'watcher';
         insert into membership_roles select org_id, '{finance}', id from roles where position >= 20;
         insert into membership_roles select org_id, '{regulator}', id from roles where name = 'approver'",
    )
    .await;
    upgrade_with(&app, &[APPROVE]).await.unwrap();

    let owners = "outsider:all owner:all rian:all";
    assert_eq!(
        holders(&app, "trips.approve", "now()").await,
        format!("admin:team finance:all ops:team {owners}")
    );
    assert_eq!(
        holders(&app, "trips.approve", "now() + '2 days'").await,
        format!("admin:team finance:all {owners}")
    );
}

#[tokio::test]
async fn it_is_given_once_and_is_not_dropped_while_someone_holds_it() {
    let app = TestApp::start().await;
    upgrade_with(&app, &[APPROVE]).await.unwrap();
    app.sql("delete from role_grants where permission = 'trips.approve' and scope = 'team'").await;
    upgrade_with(&app, &[APPROVE, BOOK]).await.unwrap();
    assert_eq!(holders(&app, "trips.approve", "now()").await, "admin:all outsider:all owner:all rian:all");

    let error = upgrade_with(&app, &[BOOK]).await.unwrap_err();
    assert!(format!("{error:#}").contains("trips.approve is no longer declared"), "{error:#}");
}

#[test]
fn every_declaration_is_sound() {
    let released = String::from_utf8(crate::support::fixture("released/format-1/stored.json")).unwrap();
    for (index, permission) in Permission::ALL.iter().enumerate() {
        let Declaration { key, scopes, holders, kin, .. } = permission.declaration();
        assert_eq!(
            Permission::ALL.iter().position(|other| other.key() == *key),
            Some(index),
            "{key} is twice"
        );
        assert!(
            scopes.is_sorted() && scopes.last() == Some(&Scope::All),
            "{key} must end with the scope `all`"
        );
        for (role, scope) in *holders {
            assert!(scopes.contains(scope), "{role:?} holds {key} at a scope that it does not have");
            let is_held = |needed: Permission| needed.declaration().holders.iter().any(|(by, _)| by == role);
            assert!(permission.chain().all(is_held), "{role:?} holds {key} without what it needs");
        }
        let is_known = |kin: &Permission| {
            Permission::ALL[..index].contains(kin) || released.contains(&format!("\"{}\"", kin.key()))
        };
        assert!(kin.as_ref().is_none_or(is_known), "{key} must be declared after its kin");
    }
}
