//! Personal tokens. `model` and `promises::tokens` hold them against every action.

use serde_json::json;
use vantage::http::Settings;

use crate::support::{PASSWORD, TestApp};

#[tokio::test]
async fn a_token_is_shown_once_stored_hashed_and_named_in_the_audit_log() {
    let app = TestApp::start().await;
    let adi = app.sign_in("adi").await;
    let made = adi.post("/api/tokens/create", "name=Payroll sync").await.ok().json();
    let secret = made["token"].as_str().unwrap();
    assert!(secret.starts_with("vnt_"));
    adi.get("/profile/tokens").await.says("Payroll sync").says("Never").lacks(secret);
    let stored =
        "select to_jsonb(t)::text from token_secrets t union all select to_jsonb(a)::text from audit_log a";
    assert!(!app.sql(stored).await.contains(&secret[4..]));

    let program = adi.with_token(secret);
    assert_eq!(program.me().await["permissions"], adi.me().await["permissions"]);
    program.post("/api/tasks/create", "title=By token").await.ok();
    adi.get("/profile/tokens").await.lacks("Never");
    app.sign_in("owner").await.get("/audit").await.says("Token: Payroll sync");
    // It opens no page.
    assert!(program.get("/tasks").await.is(303).header("location").starts_with("/sign-in"));
}

#[tokio::test]
async fn it_holds_what_its_person_holds_now_cut_down_to_what_was_chosen() {
    let app = TestApp::start().await;
    let adi = app.sign_in("adi").await;
    let program = adi.new_token("permission=tasks.create").await;
    assert_eq!(program.me().await["permissions"], json!({ "tasks.create": "team", "tasks.view": "team" }));
    program.get("/api/v1/entries").await.is(403);
    program.get("/api/v1/projects/{annex_project}").await.is(403);
    program.post("/api/tasks/create", "title=T").await.ok();
    app.set_override("adi", "tasks.create", "none").await;
    program.post("/api/tasks/create", "title=T").await.is(403);
    adi.post("/api/tokens/create", "name=N&permission=people.manage").await.is(422).says("don't hold");
    adi.post("/api/tokens/create", "name=N&expires_on=2001-01-01").await.is(422).says("already over");
    adi.post("/api/tokens/create", "name=N&expires_on=2099-01-01").await.is(422).says("a year at most");
}

#[tokio::test]
async fn it_ends_when_it_expires_is_revoked_or_its_person_leaves() {
    let app = TestApp::start().await;
    let (member, admin) = (app.sign_in("member").await, app.sign_in("admin").await);
    let revoke = async |who: &str, whose: &str| {
        let id = app
            .sql(&format!("select id from tokens where user_id = '{{{whose}}}' order by id desc limit 1"))
            .await;
        app.sign_in(who).await.post("/api/tokens/revoke", &format!("id={id}")).await
    };
    let expired = member.new_token("").await;
    app.sql("update tokens set expires_at = now() where user_id = '{member}'").await;
    expired.get("/api/v1/me").await.is(401).says("expired");

    let revoked = member.new_token("").await;
    admin.get("/settings/users/tokens").await.says("Mei Tanaka");
    revoke("adi", "member").await.is(404);
    revoke("admin", "member").await.ok();
    revoked.get("/api/v1/me").await.is(401);

    let owners = app.sign_in("owner").await.new_token("").await;
    revoke("admin", "owner").await.is(403);
    owners.me().await;

    let leavers = member.new_token("").await;
    admin.post("/api/users/deactivate", "id={member}").await.ok();
    admin.post("/api/users/reactivate", "id={member}").await.ok();
    leavers.get("/api/v1/me").await.is(401);
}

#[tokio::test]
async fn no_token_reaches_a_sign_in_a_view_or_a_super_admins_power_by_either_wall() {
    for is_deceived in [false, true] {
        let app = TestApp::start().await;
        let program = app.sign_in("rian").await.new_token("").await;
        if is_deceived {
            app.deceive_guards().await;
        }
        let before = app.changes().await;
        for request in [
            "POST /api/view_as/enter user_id={adi}",
            "POST /api/organizations/create name=N&email=n@example.com",
            "POST /api/tokens/create name=N",
            &format!(
                "POST /api/profile/password current_password={PASSWORD}&new_password=walrus lantern quietly"
            ),
            &format!("POST /api/profile/totp/start current_password={PASSWORD}"),
            "POST /api/users/create name=N&email=n@example.com&password=walrus lantern quietly",
            "POST /api/users/account id={rian}&name=N&email=n@example.com",
            "POST /api/users/reset_factors id={adi}",
            "POST /api/organizations/sign_in_policy requirement=factor",
        ] {
            assert_eq!(program.send(request).await.status, 403, "{request}");
        }
        assert_eq!(app.changes().await, before);
        for request in ["POST /api/password/send_link id={adi}", "POST /api/v1/invites email=n@example.com"] {
            program.send(request).await.lacks("token=");
        }
    }
}

#[tokio::test]
async fn a_cut_token_has_no_owners_power_and_a_view_makes_no_token() {
    let app = TestApp::start().await;
    let everything = app.sql("select string_agg('permission=' || key, '&') from permissions").await;
    let owner = app.sign_in("owner").await;
    let make_owner = "POST /api/users/roles id={adi}&roles=owner";
    owner.new_token(&everything).await.send(make_owner).await.is(403);
    owner.new_token("").await.send(make_owner).await.ok();
    app.view_as("member").await.post("/api/tokens/create", "name=N").await.is(403);
}

#[tokio::test]
async fn past_its_rate_it_is_told_how_long_to_wait() {
    let app = TestApp::start_with(Settings { token_rate: 2.try_into().ok(), ..Settings::default() }).await;
    let adi = app.sign_in("adi").await;
    let (busy, other) = (adi.new_token("").await, adi.new_token("").await);
    tokio::join!(busy.me(), busy.me());
    let refused = busy.get("/api/v1/me").await.is(429).says("2 requests a minute");
    assert!((1..=31).contains(&refused.header("retry-after").parse::<u32>().unwrap()));
    tokio::join!(other.me(), adi.me());
}
