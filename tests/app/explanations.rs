//! "Why?", "Who can?" and "What would change?", held against real requests.

use crate::support::TestApp;

const ACCOUNTS: [&str; 7] = ["rian", "owner", "admin", "adi", "manager", "member", "finance"];

#[tokio::test]
async fn why_and_who_can_agree_with_what_requests_get() {
    let app = TestApp::start().await;
    app.set_override("manager", "transfers.view", "all").await;
    app.set_override("finance", "transfers.view", "all").await;
    app.set_override("admin", "teams.manage", "own").await;
    let owner = app.sign_in("owner").await;
    let questions = [
        ("permission=transfers.view", "/transfer"),
        ("permission=imports.manage", "/import"),
        ("row={mei_entry}", "/entries/{mei_entry}"),
        ("row=http://host/entries/{field_entry}", "/entries/{field_entry}"),
        ("row={studio_team}", "/team?team={studio_team}"),
    ];
    for account in ACCOUNTS {
        let client = app.sign_in(account).await;
        for (question, path) in questions {
            let is_allowed = client.get(path).await.status == 200;
            let why = owner.get(&format!("/settings/access/why?person={{{account}}}&{question}")).await.ok();
            assert_eq!(
                (why.text().contains(" Allowed:"), why.text().contains("Not allowed:")),
                (is_allowed, !is_allowed),
                "{account}: {question}"
            );
            for who in ["who", "who/export"] {
                let listed = owner.get(&format!("/settings/access/{who}?{question}")).await.ok();
                assert_eq!(
                    listed.main().contains(&format!("{account}@example.com")),
                    is_allowed,
                    "{account}: {who}?{question}"
                );
            }
        }
    }
}

#[tokio::test]
async fn why_names_the_role_the_override_the_scope_and_a_missing_prerequisite() {
    let app = TestApp::start().await;
    app.set_override("finance", "revenue.view", "none").await;
    let admin = app.sign_in("admin").await;
    let why = async |query: &str| admin.get(&format!("/settings/access/why?{query}")).await.ok();
    why("person={finance}&permission=invoices.manage")
        .await
        .says("only with the permission to see revenue")
        .says("finance (all) Sets it to nothing");
    why("person={adi}&row={mei_entry}")
        .await
        .says("“team” or wider, because they own its team")
        .says("manager (team)");
    why("person={adi}&row={field_entry}").await.says("takes the scope “all”");
    why("person={member}").await.says("What Mei Tanaka holds").says("Comment on time entries");
}

#[tokio::test]
async fn a_preview_saves_nothing_and_its_counts_are_what_the_person_then_sees() {
    let app = TestApp::start().await;
    let admin = app.sign_in("admin").await;
    let seen = async || app.sql_as("member", "select count(*) from entries").await.unwrap();
    let (before, changes) = (seen().await, app.changes().await);
    let page = admin.get("/settings/users/{member}").await;
    let preview = admin.submit(&page, "/api/users/roles", "roles={admin_role}").await.is(202);
    let preview = preview.says("Gains See time entries own → all").says("Gains Manage teams");
    assert_eq!(app.changes().await, changes);

    // Another choice than the one that was previewed is previewed again.
    admin
        .submit(&preview, "/api/users/roles", "roles={viewer_role}")
        .await
        .is(202)
        .says("Loses See time entries");
    admin.submit(&preview, "/api/users/roles", "roles={admin_role}").await.is(303);
    preview.says(&format!("Rows that Mei Tanaka can see Entries {before} → {}", seen().await));
}

#[tokio::test]
async fn a_role_edit_names_who_loses_what() {
    let app = TestApp::start().await;
    let admin = app.sign_in("admin").await;
    let page = admin.get("/settings/access/roles/{manager_role}").await.ok();
    let preview =
        admin.submit(&page, "/api/roles/update", "entries.view=&example=manager@example.com").await.is(202);
    preview
        .says("Adi Santoso, Marta Kowalska Loses See time entries")
        .says("Loses Import time exports")
        .says("Rows that Marta Kowalska can see");
    app.sign_in("adi").await.get("/entries").await.ok();
    admin.get("/settings/access").await.ok().says("See time entries all all team own");
}
