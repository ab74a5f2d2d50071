//! The rules of managing access. Most are tried twice: through the server, and as raw SQL with no guard.

use serde_json::json;

use crate::support::{Answer, PASSWORD, TestApp};

/// `request` is an action and its fields, and `call` the same change in SQL.
async fn refused(app: &TestApp, account: &str, request: &str, call: &str, words: &str) {
    let before = app.changes().await;
    app.sign_in(account).await.send(&format!("POST /api/{request}")).await.is(403).says(words);
    let error = app.sql_as(account, &format!("select {call}")).await.expect_err(call).to_string();
    assert!(error.contains(words), "{call}: {error}");
    assert_eq!(app.changes().await, before);
}

#[tokio::test]
async fn an_administrator_cannot_remove_their_own_people_manage_by_any_route() {
    let app = TestApp::start().await;
    let own = "your own permission to manage people";
    refused(
        &app,
        "admin",
        "users/roles id={admin}&roles=viewer",
        "set_roles('{admin}', '{{viewer_role}}')",
        own,
    )
    .await;
    refused(
        &app,
        "admin",
        "users/override id={admin}&permission=people.manage&scope=none",
        "set_override('{admin}', 'people.manage', null, null, null)",
        own,
    )
    .await;
    refused(&app, "admin", "users/deactivate id={admin}", "set_active('{admin}', false)", own).await;
    refused(
        &app,
        "admin",
        "roles/update id={admin_role}&people.manage=",
        "set_role('{admin_role}', 'admin', '{}')",
        own,
    )
    .await;
    app.set_override("adi", "people.manage", "all").await;
    refused(
        &app,
        "adi",
        "users/remove_override id={adi}&permission=people.manage",
        "remove_override('{adi}', 'people.manage')",
        own,
    )
    .await;
    let with_an_end = "set_override('{adi}', 'people.manage', 'all', '2099-01-01', null)";
    refused(
        &app,
        "adi",
        "users/override id={adi}&permission=people.manage&scope=all&last_day=2099-01-01",
        with_an_end,
        own,
    )
    .await;
}

#[tokio::test]
async fn nobody_widens_or_prolongs_their_own_access() {
    let app = TestApp::start().await;
    let widen = "widen or prolong their own access";
    app.set_override("admin", "transfers.view", "all").await;
    app.set_override("admin", "audit.view", "none").await;
    app.sql("update overrides set ends_at = '2098-01-01' where user_id = '{admin}' and permission = 'transfers.view'").await;
    refused(
        &app,
        "admin",
        "users/override id={admin}&permission=transfers.view&scope=all",
        "set_override('{admin}', 'transfers.view', 'all', null, null)",
        widen,
    )
    .await;
    refused(
        &app,
        "admin",
        "users/remove_override id={admin}&permission=audit.view",
        "remove_override('{admin}', 'audit.view')",
        widen,
    )
    .await;
    let sooner = "set_override('{admin}', 'audit.view', null, '2097-01-01', null)";
    refused(
        &app,
        "admin",
        "users/override id={admin}&permission=audit.view&scope=none&last_day=2097-01-01",
        sooner,
        widen,
    )
    .await;
    let through_role = "set_role('{admin_role}', 'admin', my_grants() || '{\"audit.view\": \"all\"}')";
    refused(&app, "admin", "roles/update id={admin_role}&transfers.view=all", through_role, widen).await;

    app.set_override("adi", "people.manage", "all").await;
    refused(
        &app,
        "adi",
        "users/reports_to id={viewer}&reports_to={adi}",
        "set_reports_to('{viewer}', '{adi}')",
        "widen their own access",
    )
    .await;
    refused(
        &app,
        "adi",
        "users/reports_to id={viewer}&reports_to={manager}",
        "set_reports_to('{viewer}', '{manager}')",
        "yours does not",
    )
    .await;
    app.sign_in("adi").await.post("/api/users/reports_to", "id={member}&reports_to={manager}").await.ok();
}

#[tokio::test]
async fn nobody_grants_what_they_do_not_hold_even_by_waking_a_dormant_grant() {
    let app = TestApp::start().await;
    app.set_override("finance", "transfers.view", "all").await;
    let wakes = "set_override('{finance}', 'entries.view', 'own', null, null)";
    refused(
        &app,
        "admin",
        "users/override id={finance}&permission=entries.view&scope=own",
        wakes,
        "transfers.view more widely",
    )
    .await;
    refused(
        &app,
        "admin",
        "users/roles id={finance}&roles=member",
        "set_roles('{finance}', '{{member_role}}')",
        "transfers.view more widely",
    )
    .await;
    refused(
        &app,
        "admin",
        "users/create name=N&email=n@example.com&roles=owner",
        "create_person('N', 'n@example.com', null, '{{owner_role}}')",
        "make an owner",
    )
    .await;
}

#[tokio::test]
async fn nobody_changes_a_person_who_holds_more_even_a_deactivated_one() {
    let app = TestApp::start().await;
    app.set_override("adi", "transfers.view", "all").await;
    refused(
        &app,
        "admin",
        "roles/update id={manager_role}&calls.view=own",
        "set_role('{manager_role}', 'manager', '{\"entries.view\": \"own\"}')",
        "transfers.view more widely",
    )
    .await;
    app.sql("update memberships set is_active = false where user_id = '{adi}'").await;
    refused(
        &app,
        "admin",
        "users/reactivate id={adi}",
        "set_active('{adi}', true)",
        "transfers.view more widely",
    )
    .await;
    app.sign_in("admin")
        .await
        .get("/settings/users/{adi}")
        .await
        .ok()
        .says("can't change them")
        .lacks("/api/users/");
}

#[tokio::test]
async fn an_organization_keeps_an_active_owner_and_a_lasting_manager() {
    let app = TestApp::start().await;
    let rian = app.sign_in("rian").await;
    rian.post("/api/users/roles", "id={rian}&roles=viewer").await.ok();
    refused(
        &app,
        "rian",
        "users/deactivate id={owner}",
        "set_active('{owner}', false)",
        "keep an active owner",
    )
    .await;
    refused(
        &app,
        "owner",
        "users/roles id={owner}&roles=admin",
        "set_roles('{owner}', '{{admin_role}}')",
        "keep an active owner",
    )
    .await;
    rian.post("/api/users/override", "id={owner}&permission=people.manage&scope=none").await.ok();
    let with_an_end = "set_override('{admin}', 'people.manage', 'all', '2099-01-01', null), set_roles('{admin}', '{{viewer_role}}')";
    rian.post("/api/users/override", "id={admin}&permission=people.manage&scope=all&last_day=2099-01-01")
        .await
        .ok();
    refused(&app, "rian", "users/roles id={admin}&roles=viewer", with_an_end, "with no end date").await;
}

#[tokio::test]
async fn two_administrators_who_demote_each_other_at_once_leave_one() {
    let app = TestApp::start().await;
    let (amara, adi) = (app.sign_in("admin").await, app.sign_in("adi").await);
    for _ in 0..5 {
        app.sql("update membership_roles set role_id = '{admin_role}' where user_id in ('{adi}', '{admin}')")
            .await;
        let (first, second) = tokio::join!(
            amara.post("/api/users/roles", "id={adi}&roles=viewer"),
            adi.post("/api/users/roles", "id={admin}&roles=viewer")
        );
        assert_eq!((first.status.min(second.status), first.status.max(second.status)), (200, 403));
        assert_eq!(
            app.sql("select count(*) from membership_roles where role_id = '{admin_role}'").await,
            "1"
        );
    }
}

#[tokio::test]
async fn an_account_used_elsewhere_is_not_an_organizations_to_change() {
    let app = TestApp::start().await;
    app.sql("select add_member('{firm}', '{outsider}', 'viewer')").await;
    let change = "update_account('{outsider}', 'N', 'n@example.com')";
    refused(
        &app,
        "owner",
        "users/account id={outsider}&name=N&email=n@example.com",
        change,
        "beyond this organization",
    )
    .await;
    app.view_as("admin")
        .await
        .post("/api/users/account", "id={admin}&name=N&email=n@example.com")
        .await
        .is(403)
        .says("from a view");
    app.sign_in("owner").await.post("/api/users/deactivate", "id={outsider}").await.ok();
    app.sign_in("outsider").await.get("/entries").await.ok().says("Nadia");
}

#[tokio::test]
async fn a_reporting_line_cannot_make_a_circle() {
    let app = TestApp::start().await;
    let admin = app.sign_in("admin").await;
    admin.post("/api/users/reports_to", "id={ops}&reports_to=Member@example.com").await.ok();
    for manager in ["adi", "ops"] {
        admin
            .post("/api/users/reports_to", &format!("id={{adi}}&reports_to={{{manager}}}"))
            .await
            .is(422)
            .says("circle");
    }
}

#[tokio::test]
async fn an_override_lasts_through_its_last_day_in_the_organizations_zone() {
    let app = TestApp::start().await;
    app.sql("update organizations set time_zone = 'Asia/Jakarta'").await;
    let owner = app.sign_in("owner").await;
    let fields = "id={adi}&permission=transfers.view&reason=Cover";
    owner.post("/api/users/override", &format!("{fields}&scope=team")).await.is(422).says("no scope");
    owner
        .post("/api/users/override", &format!("{fields}&scope=all&last_day=2020-01-01"))
        .await
        .is(422)
        .says("already over");
    owner.post("/api/users/override", &format!("{fields}&scope=all&last_day=2099-03-01")).await.ok();
    assert_eq!(
        app.sql("select ends_at = '2099-03-01 17:00Z' from overrides where user_id = '{adi}'").await,
        "t"
    );
    owner.get("/settings/users/{adi}").await.says("Cover all Until 1 Mar 2099");
    app.sign_in("adi").await.get("/transfer").await.ok();
}

#[tokio::test]
async fn deactivating_shows_what_a_person_owns_and_hands_it_over() {
    let app = TestApp::start().await;
    let (admin, adi) = (app.sign_in("admin").await, app.sign_in("adi").await);
    let page = admin.get("/settings/users/{adi}").await.says("They have 2 direct reports and 1 team.");
    admin.proceed(&page, "/api/users/deactivate", "successor=member@example.com").await.says("Deactivated");
    adi.get("/entries").await.is(403);
    assert_eq!(app.sql("select owner_id = '{member}' from teams where id = '{studio_team}'").await, "t");
    assert_eq!(app.sql("select reports_to = '{member}' from memberships where user_id in ('{member}', '{executive}') order by 1").await, "t\n");
    admin.get("/import").await.says("Adi Santoso");
    admin.submit(&page, "/api/users/roles", "roles=viewer").await.is(409);
    admin.post("/api/users/reactivate", "id={adi}").await.ok();
    adi.get("/entries").await.ok();
}

#[tokio::test]
async fn a_new_role_works_at_once_in_the_nav_the_pages_and_the_policies() {
    let app = TestApp::start().await;
    let (owner, viewer) = (app.sign_in("owner").await, app.sign_in("viewer").await);
    let page = owner.post("/api/roles/create", "name=Billing&copy_of={viewer_role}").await.ok().location();
    let role = page.rsplit('/').next().unwrap();
    owner.post("/api/roles/create", "name=BILLING").await.is(422);
    owner.post("/api/roles/update", &format!("id={role}&entries.view=all&transfers.view=all")).await.ok();
    owner.post("/api/users/roles", "id={viewer}&roles=billing").await.ok();
    let me = viewer.me().await;
    assert_eq!(
        (&me["role_label"], &me["sections"]),
        (&json!("Billing"), &json!(["/", "/entries", "/transfer", "/people"]))
    );
    viewer.get("/transfer").await.ok().says("Omar");
    assert_eq!(app.sql_as("viewer", "select 1 from entries where id = '{field_entry}'").await.unwrap(), "1");

    owner.post("/api/roles/delete", &format!("id={role}")).await.is(409).says("still given");
    owner.post("/api/users/roles", "id={viewer}&roles=viewer").await.ok();
    owner.post("/api/roles/delete", &format!("id={role}")).await.ok();

    owner.post("/api/roles/update", "id={viewer_role}&entries.view=all").await.ok();
    viewer.get("/entries").await.ok();
    owner.post("/api/roles/reset", "id={viewer_role}").await.ok();
    viewer.get("/entries").await.is(403);
}

#[tokio::test]
async fn the_json_route_creates_and_pages_through_users() {
    let app = TestApp::start().await;
    let admin = app.sign_in("admin").await;
    let create = |body: serde_json::Value| {
        Answer::of(admin.request(reqwest::Method::POST, "/api/v1/users").json(&body))
    };
    let made = create(json!({ "name": "Nia", "email": " Nia@Example.com", "password": PASSWORD, "roles": ["ops", "finance"] })).await.is(201).json();
    assert_eq!((&made["email"], &made["roles"]), (&json!("nia@example.com"), &json!(["ops", "finance"])));
    app.sign_in("nia").await.me().await;
    create(json!({ "name": "Nia", "email": "nia@example.com" })).await.is(422).says("already has an account");
    create(json!([1])).await.is(422);
    for n in 0..45 {
        assert_eq!(
            create(json!({ "name": "Same", "email": format!("s{n}@example.com") })).await.is(201).json()["roles"],
            json!(["viewer"])
        );
    }
    let first = admin.get("/api/v1/users").await.ok().lacks("outsider").json();
    let second = admin.get(&format!("/api/v1/users?after={}", first["next"].as_str().unwrap())).await.json();
    assert_eq!(
        [first["items"].as_array().unwrap().len(), second["items"].as_array().unwrap().len()],
        [50, 7]
    );
    assert!(second["next"].is_null());
    admin
        .get("/settings/users?q=nia&role={ops_role}&status=active")
        .await
        .says("Nia")
        .lacks("Same")
        .lacks("View as");
    app.sign_in("rian").await.get("/settings/users?q=nia").await.says("View as");
}

#[tokio::test]
async fn the_access_tables_cannot_be_written_directly() {
    let writable = "select relname from pg_class where relname in ('roles', 'role_grants', 'memberships', 'membership_roles', 'overrides')
                    and (has_any_column_privilege('vantage_app', oid, 'insert, update') or has_table_privilege('vantage_app', oid, 'delete'))";
    let app = TestApp::start().await;
    assert_eq!(app.sql(writable).await, "");
    for call in [
        "set_roles('{member}', '{{viewer_role}}')",
        "create_role('N', null)",
        "join_with_roles('{firm}', '{outsider}', '{}')",
    ] {
        assert!(app.sql_as("adi", &format!("select {call}")).await.is_err(), "{call}");
    }
}
