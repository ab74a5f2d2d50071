use super::scope;
use crate::support::{Answer, Client, TestApp};

async fn start(client: &Client<'_>, fields: &str) -> String {
    client.post("/api/access_reviews/start", fields).await.ok().location()
}

async fn decide(app: &TestApp, client: &Client<'_>, account: &str, what: &str, fields: &str) -> Answer {
    let item = format!(
        "select id from review_items where user_id = '{{{account}}}' and description like '%{what}%' order by id desc limit 1"
    );
    client.post("/api/access_reviews/decide", &format!("id={}&{fields}", app.sql(&item).await)).await
}

async fn close(client: &Client<'_>, review: &str) -> Answer {
    client.post("/api/access_reviews/close", &format!("id={}", review.rsplit('/').next().unwrap())).await
}

#[tokio::test]
async fn managers_decide_and_closing_makes_the_drops_and_freezes_the_report() {
    let app = TestApp::start().await;
    app.set_override("member", "audit.view", "all").await;
    app.set_override("member", "tasks.view", "none").await;
    let (admin, adi, mei) =
        (app.sign_in("admin").await, app.sign_in("adi").await, app.sign_in("member").await);
    let review = start(&admin, "").await;
    adi.get("/inbox").await.says("asks for your part in a review");
    adi.get("/access-reviews").await.says("Mei Tanaka Role member").lacks("Omar Haddad");

    decide(&app, &adi, "member", "audit.view", "decision=drop").await.is(422).says("Say why");
    decide(&app, &adi, "member", "audit.view", "decision=drop&reason=Audit is over").await.ok();
    decide(&app, &adi, "member", "tasks.view", "decision=drop&reason=R").await.is(403);
    decide(&app, &adi, "member", "Role", "decision=drop&reason=A slip").await.ok();
    decide(&app, &adi, "member", "Role", "decision=keep").await.ok();
    decide(&app, &admin, "admin", "Role", "decision=keep").await.is(404);
    decide(&app, &admin, "owner", "Role", "decision=drop&reason=R").await.ok();
    decide(&app, &admin, "finance", "Role", "decision=drop&reason=Moved on").await.ok();
    assert_eq!(scope(&mei, "audit.view").await, "all");

    close(&admin, &review).await.ok().says("Role owner of Olivia Brandt. Not dropped");
    assert_eq!([scope(&mei, "audit.view").await, scope(&mei, "tasks.view").await], ["", ""]);
    assert_eq!(
        app.sql("select role_names('{firm}', '{finance}'), role_names('{firm}', '{owner}')").await,
        "{}|{owner}"
    );
    let report = admin
        .get(&format!("{review}/export"))
        .await
        .says("Dropped,Adi Santoso,Audit is over")
        .says("Not dropped: Only an owner");
    decide(&app, &adi, "executive", "Role", "decision=keep").await.is(404);
    close(&admin, &review).await.is(409);
    app.sql("update users set name = 'Renamed'").await;
    assert_eq!(admin.get(&format!("{review}/export")).await.body, report.body);
    assert!(admin.get(&format!("{review}/pdf")).await.ok().body.starts_with("%PDF"));
}

#[tokio::test]
async fn a_drop_never_widens_access_nor_takes_an_override_that_has_changed_since() {
    let app = TestApp::start().await;
    app.set_override("member", "calls.view", "own").await;
    app.set_override("executive", "glossary.manage", "all").await;
    let (owner, adi) = (app.sign_in("owner").await, app.sign_in("adi").await);
    let review = start(&owner, "roles=member&roles=executive").await;
    decide(&app, &adi, "member", "calls.view", "decision=drop&reason=R").await.ok();
    decide(&app, &adi, "executive", "glossary", "decision=drop&reason=R").await.ok();
    owner.post("/api/users/roles", "id={member}&roles=manager").await.ok();
    owner
        .post("/api/users/override", "id={executive}&permission=glossary.manage&scope=all&reason=New")
        .await
        .ok();
    close(&owner, &review).await.ok();
    owner.get(&review).await.says("It would give them more of calls.view").says("has been changed since");
    assert_eq!(scope(&app.sign_in("member").await, "calls.view").await, "own");
}

#[tokio::test]
async fn a_leaver_leaves_the_queues_of_reviews_and_requests() {
    let app = TestApp::start().await;
    let admin = app.sign_in("admin").await;
    for leaver in ["id={ops}", "id={executive}"] {
        admin.post("/api/users/deactivate", leaver).await.ok();
    }
    app.sign_in("manager").await.get("/access-reviews").await.says("Nothing to review");
    admin.get("/settings/access/reviews/{ops_review}").await.says("0 of 0 decided").says("Left meanwhile");
    admin.get("/access-requests/{executive_request}").await.says("Withdrawn");
}

#[tokio::test]
async fn a_lone_owner_passes_unreviewed() {
    let app = TestApp::start().await;
    let owner = app.sign_in("outsider").await;
    owner.get(&start(&owner, "").await).await.says("Unreviewed");
}

#[tokio::test]
async fn reviewers_are_reminded_and_each_quarter_starts_once() {
    let app = TestApp::start().await;
    app.sql("update access_reviews set reminded_on = reminded_on - 7, started_at = started_at - interval '3 months'").await;
    app.sql("update access_reviews set due_on = started_at::date + 14; select sweep_access_reviews()").await;
    app.sign_in("manager").await.get("/inbox").await.says("still waits for your part");
    close(&app.sign_in("owner").await, "{ops_review}").await.ok();
    let sweep = || app.db.call("sweep_access_reviews").run();
    tokio::try_join!(sweep(), sweep()).unwrap();
    sweep().await.unwrap();
    assert_eq!(
        app.sql("select covers, repeats, due_on - current_date from access_reviews where closed_at is null")
            .await,
        "ops|t|14"
    );
}

#[tokio::test]
async fn the_findings_name_each_kind() {
    let app = TestApp::start().await;
    app.set_override("member", "audit.view", "all").await;
    app.sql("update memberships set created_at = now() - interval '91 days' where user_id in ('{viewer}', '{admin}')").await;
    app.sign_in("admin").await;
    let found = app.sql_as("owner", "select kind, string_agg(split_part(email, '@', 1), ' ' order by email) from access_findings() group by 1 order by 1").await;
    assert_eq!(
        found.unwrap(),
        "both_sides|adi admin manager owner rian\ndormant|viewer\nendless|member\nunprotected|admin owner rian"
    );
    app.sign_in("owner")
        .await
        .get("/settings/access/findings")
        .await
        .says("Victor Lindqvist viewer@example.com Never signed in");
}
