//! The rules of managing access. Most are tried twice: through the server, and as raw SQL with no guard.

use crate::support::TestApp;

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
    let with_an_end = "set_override('{adi}', 'people.manage', null, '2099-01-01', null)";
    refused(
        &app,
        "adi",
        "users/override id={adi}&permission=people.manage&scope=none&last_day=2099-01-01",
        with_an_end,
        own,
    )
    .await;
    // A dated grant lies on top of the lasting one, so nothing is lost when it ends.
    let fields = "id={adi}&permission=people.manage&scope=all&last_day=2099-01-01";
    app.sign_in("adi").await.post("/api/users/override", fields).await.ok();
    let for_ever = "select count(*) from grants_of('{firm}', '{adi}', '{people.manage}', 'infinity')";
    assert_eq!(app.sql(for_ever).await, "1");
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
    let later = "set_override('{admin}', 'transfers.view', 'all', '2099-01-01', null)";
    refused(
        &app,
        "admin",
        "users/override id={admin}&permission=transfers.view&scope=all&last_day=2099-01-01",
        later,
        widen,
    )
    .await;
    // A dated bar lies on top of the lasting one, so it can't end that sooner.
    let sooner = "id={admin}&permission=audit.view&scope=none&last_day=2097-01-01";
    app.sign_in("admin").await.post("/api/users/override", sooner).await.ok();
    let for_ever = "select count(*) from grants_of('{firm}', '{admin}', '{audit.view}', 'infinity')";
    assert_eq!(app.sql(for_ever).await, "0");
    let through_role = "set_role('{admin_role}', 'admin', my_grants() || '{\"audit.view\": \"all\"}')";
    refused(
        &app,
        "admin",
        "roles/update id={admin_role}&transfers.view=all",
        through_role,
        "for longer than you hold it",
    )
    .await;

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
    refused(
        &app,
        "admin",
        "users/reports_to id={adi}&reports_to={admin}",
        "set_reports_to('{adi}', '{admin}')",
        "can't change them",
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

#[tokio::test]
async fn what_is_held_for_a_while_is_given_for_no_longer() {
    let app = TestApp::start().await;
    for permission in ["people.manage", "people.view"] {
        app.set_override("adi", permission, "all").await;
    }
    app.sql("update overrides set ends_at = '2098-01-02' where user_id = '{adi}'").await;
    let for_good = "set_override('{viewer}', 'people.manage', 'all', null, null)";
    refused(
        &app,
        "adi",
        "users/override id={viewer}&permission=people.manage&scope=all",
        for_good,
        "for longer",
    )
    .await;
    app.sign_in("adi")
        .await
        .post("/api/users/override", "id={viewer}&permission=people.manage&scope=all&last_day=2098-01-01")
        .await
        .ok();
}

#[tokio::test]
async fn a_team_grant_reaches_nobody_whom_its_giver_does_not() {
    let app = TestApp::start().await;
    app.set_override("adi", "people.manage", "all").await;
    app.sql("update memberships set reports_to = '{viewer}' where user_id = '{finance}'").await;
    refused(
        &app,
        "adi",
        "users/roles id={viewer}&roles=manager",
        "set_roles('{viewer}', '{{manager_role}}')",
        "whom yours does not",
    )
    .await;
    app.sign_in("adi").await.post("/api/users/roles", "id={member}&roles=manager").await.ok();
}

#[tokio::test]
async fn a_grant_that_is_held_back_only_for_a_while_still_outranks() {
    let app = TestApp::start().await;
    app.sql("insert into role_grants values ('{firm}', '{manager_role}', 'transfers.view', 'all')").await;
    app.set_override("adi", "transfers.view", "none").await;
    app.sql("update overrides set ends_at = '2098-01-02' where user_id = '{adi}'").await;
    let change = "update_account('{adi}', 'N', 'n@example.com')";
    refused(
        &app,
        "admin",
        "users/account id={adi}&name=N&email=n@example.com",
        change,
        "transfers.view more widely",
    )
    .await;
}
