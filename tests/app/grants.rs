//! From roles and overrides to what `/api/v1/me` reports.

use serde_json::{Map, Value, json};
use vantage::access::Permission;

use crate::support::{TestApp, fixture};

#[tokio::test]
async fn each_built_in_role_holds_its_column_of_the_catalogue() {
    let app = TestApp::start().await;
    let table = String::from_utf8(fixture("roles.tsv")).unwrap();
    let rows: Vec<Vec<&str>> = table.lines().map(|line| line.split('\t').collect()).collect();
    for (column, role) in rows[0].iter().enumerate().skip(3) {
        let held = rows[1..]
            .iter()
            .filter(|row| row[column] != "-")
            .map(|row| (row[0].to_owned(), json!(row[column])));
        let me = app.sign_in(role).await.me().await;
        assert_eq!(me["permissions"], Value::Object(held.collect::<Map<_, _>>()), "{role}");
        assert_eq!((&me["roles"], &me["role_label"]), (&json!([role]), &json!(role)));
    }
    let stored = app.sql("select key, array_to_string(scopes, ','), coalesce(needs, '-') from permissions order by position").await;
    assert_eq!(stored, rows[1..].iter().map(|row| row[..3].join("|")).collect::<Vec<_>>().join("\n"));
    assert!(Permission::ALL.iter().map(|permission| permission.key()).eq(rows[1..].iter().map(|row| row[0])));
}

#[tokio::test]
async fn with_several_roles_the_widest_wins_and_the_first_is_the_label() {
    let app = TestApp::start().await;
    app.sql("insert into membership_roles select org_id, '{finance}', id from roles where org_id = '{firm}' and name = 'manager'").await;
    let me = app.sign_in("finance").await.me().await;
    assert_eq!(me["role_label"], "manager");
    assert_eq!([&me["permissions"]["projects.view"], &me["permissions"]["tasks.view"]], ["all", "team"]);
}

#[tokio::test]
async fn an_override_beats_the_role_both_ways_until_it_ends() {
    let app = TestApp::start().await;
    let adi = app.sign_in("adi").await;
    app.set_override("adi", "entries.view", "all").await;
    app.set_override("adi", "teams.manage", "none").await;
    let sections = adi.me().await["sections"].to_string();
    assert!(sections.contains("\"/import\"") && !sections.contains("\"/team\""), "{sections}");
    adi.get("/entries/{field_entry}").await.ok();
    adi.get("/team").await.is(403);

    app.sql("update overrides set ends_at = now()").await;
    adi.get("/entries/{field_entry}").await.is(404);
    adi.get("/team").await.ok();
}

#[tokio::test]
async fn a_permission_counts_only_while_everything_it_needs_is_held() {
    let app = TestApp::start().await;
    app.set_override("owner", "entries.view", "none").await;
    let me = app.sign_in("owner").await.me().await;
    for lost in ["entries.edit", "entries.edit_transferred", "transfers.view", "transfers.mark"] {
        assert_eq!(me["permissions"][lost], Value::Null, "{lost}");
    }
    assert_eq!(
        app.sql_as("owner", "select holds('transfers.mark'), holds('teams.manage')").await.unwrap(),
        "f|t"
    );
}

#[tokio::test]
async fn a_deactivation_applies_to_the_next_request() {
    let app = TestApp::start().await;
    let (adi, admin) = (app.sign_in("adi").await, app.sign_in("admin").await);
    app.sql("update memberships set is_active = false where user_id = '{adi}'; update users set is_active = false where id = '{admin}'").await;
    adi.get("/api/v1/me").await.is(401);
    let view = app.view_as("adi").await;
    assert_eq!(view.me().await["permissions"], json!({}));
    view.get("/").await.is(403);
    admin.get("/api/v1/me").await.is(401);
    assert_eq!(app.sql_as("admin", "select count(*) from entries").await.unwrap(), "0");
}

#[tokio::test]
async fn a_super_admin_holds_everything_without_a_role() {
    let app = TestApp::start().await;
    app.sql("delete from membership_roles where user_id in ('{rian}', '{viewer}')").await;
    let me = app.sign_in("rian").await.me().await;
    assert_eq!(me["role_label"], "super admin");
    assert_eq!(me["permissions"].as_object().unwrap().len(), Permission::ALL.len());
    assert_eq!(app.sign_in("viewer").await.me().await["role_label"], "no role");
}
