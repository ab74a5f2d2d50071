use crate::support::{Answer, Client, PASSWORD, Smtp, TestApp, token_in};

const FLAG: &str = "select admin_could_know_password from users where id = '{member}'";

async fn forgot(app: &TestApp, account: &str) -> Answer {
    app.stranger().post("/api/password/forgot", &format!("email={account}@example.com")).await
}

async fn reset(client: &Client<'_>, token: &str) -> Answer {
    client.post("/api/password/reset", &format!("token={token}&new_password=quite another password")).await
}

async fn shown_link(admin: &Client<'_>) -> String {
    token_in(&admin.post("/api/password/send_link", "id={member}").await.ok().body)
}

#[tokio::test]
async fn a_mailed_link_sets_the_password_and_ends_other_sign_ins_and_links() {
    let (smtp, app) = Smtp::with_app().await;
    app.sql("update users set admin_could_know_password = true").await;
    let elsewhere = app.sign_in("member").await;
    assert_eq!(forgot(&app, "member").await.ok().body, forgot(&app, "unknown").await.ok().body);
    let token = smtp.token(&app).await;
    app.sign_in("admin").await.post("/api/password/send_link", "id={member}").await.ok().lacks("token");
    let other = smtp.token(&app).await;

    let mei = app.stranger();
    let page = mei.get(&format!("/reset-password?token={token}")).await.ok().says("member@example.com");
    mei.submit(&page, "/api/password/reset", "new_password=short").await.is(422).says("at least 12");
    mei.proceed(&page, "/api/password/reset", "new_password=a brand new password").await.says("Password set");
    elsewhere.get("/api/v1/me").await.is(401);
    reset(&app.stranger(), &token).await.is(404);
    reset(&app.stranger(), &other).await.is(404);
    elsewhere.post("/api/sign_in", "email=member@example.com&password=a brand new password").await.ok();
    assert_eq!(app.sql(FLAG).await, "f");
}

#[tokio::test]
async fn asking_is_throttled_alike_for_known_and_unknown_addresses() {
    let (_smtp, app) = Smtp::with_app().await;
    for account in ["member", "unknown"] {
        for status in [200, 200, 200, 429] {
            forgot(&app, account).await.is(status);
        }
    }
}

#[tokio::test]
async fn with_no_mail_server_an_administrator_passes_the_link_on() {
    let app = TestApp::start().await;
    app.stranger().get("/forgot-password").await.ok().says("Ask an administrator").lacks("<form");
    forgot(&app, "member").await.is(409);
    app.sql("delete from credentials where user_id = '{member}'").await;
    let token = shown_link(&app.sign_in("admin").await).await;
    reset(&app.view_as("member").await, &token).await.is(403);
    let mei = app.stranger();
    reset(&mei, &token).await.ok();
    assert_eq!(mei.me().await["user"]["name"], "Mei Tanaka");
    assert_eq!(app.sql(FLAG).await, "t");
    assert!(!app.sql("select a::text from audit_log a").await.contains(&token));
}

#[tokio::test]
async fn a_link_dies_with_what_it_rested_on() {
    let app = TestApp::start().await;
    let member = app.sign_in("member").await;
    let token = shown_link(&app.sign_in("admin").await).await;
    member
        .post("/api/profile/password", &format!("current_password={PASSWORD}&new_password={PASSWORD}2"))
        .await
        .ok();
    reset(&app.stranger(), &token).await.is(404);

    for (change, undo) in [
        ("update links set expires_at = now()", ""),
        ("update users set email = 'mei@example.com' where id = '{member}'", ""),
        (
            "update memberships set is_active = false where user_id = '{admin}'",
            "update memberships set is_active = true",
        ),
        (
            "update users set is_super_admin = true where id = '{member}'",
            "update users set is_super_admin = false",
        ),
        ("select add_member(id, '{member}', 'viewer') from organizations where id <> '{firm}'", ""),
    ] {
        let token = shown_link(&app.sign_in("admin").await).await;
        app.sql(change).await;
        assert_eq!(reset(&app.stranger(), &token).await.status, 404, "{change}");
        app.sql(undo).await;
    }
}
