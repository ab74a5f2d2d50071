//! Authenticator apps, recovery codes and proofs. The browser tests cover passkeys.

use vantage::http::Settings;

use crate::support::{
    Answer, Authenticator, PASSWORD, Smtp, TestApp,
    node::{printed, vantage_on},
};

async fn sign_in_with(app: &TestApp, account: &str, code: &str) -> Answer {
    let fields = format!("email={account}@example.com&password={PASSWORD}&code={code}");
    app.stranger().post("/api/sign_in", &fields).await
}

async fn let_proofs_lapse(app: &TestApp) {
    app.sql("update sessions set proved_at = now() - interval '16 minutes'").await;
}

#[tokio::test]
async fn once_added_a_password_is_not_enough_and_each_code_is_good_once() {
    let (smtp, app) = Smtp::with_app().await;
    let (adi, other_browser) = (app.sign_in("adi").await, app.sign_in("adi").await);
    adi.post("/api/profile/totp/start", "current_password=wrong").await.is(422);
    let device = Authenticator::add(&adi).await;
    assert!(smtp.deliver(&app).await.concat().contains("A second factor was added"));
    other_browser.get("/api/v1/me").await.is(401);

    sign_in_with(&app, "adi", "").await.is(401).says("has a second factor");
    sign_in_with(&app, "adi", &device.code(3)).await.is(401);
    let (early, recovery) = (device.code(1), device.recovery_codes[0].to_uppercase());
    for code in [early, recovery] {
        let (one, other) = tokio::join!(sign_in_with(&app, "adi", &code), sign_in_with(&app, "adi", &code));
        assert_eq!(one.status + other.status, 200 + 401);
    }
    adi.get("/profile/security").await.says("9 recovery codes left");
    assert!(smtp.deliver(&app).await.concat().contains("recovery codes for Vantage was used"));
}

#[tokio::test]
async fn guessing_codes_is_throttled() {
    let app = TestApp::start().await;
    let device = Authenticator::add(&app.sign_in("adi").await).await;
    for _ in 0..5 {
        sign_in_with(&app, "adi", "wrong").await.is(401);
    }
    let refused = sign_in_with(&app, "adi", &device.code(1)).await.is(429);
    assert!(!refused.header("retry-after").is_empty());
}

#[tokio::test]
async fn a_reset_link_keeps_the_factor_and_asks_for_it() {
    let (smtp, app) = Smtp::with_app().await;
    let device = Authenticator::add(&app.sign_in("adi").await).await;
    smtp.deliver(&app).await;
    let browser = app.stranger();
    browser.post("/api/password/forgot", "email=adi@example.com").await.ok();
    let fields = format!("token={}&new_password=walrus lantern quietly", smtp.token(&app).await);
    assert!(browser.post("/api/password/reset", &fields).await.ok().location().starts_with("/sign-in/code"));
    browser.get("/api/v1/me").await.is(401);
    browser.post("/api/sign_in/code", &format!("code={}", device.code(1))).await.ok();
    assert_eq!(browser.me().await["user"]["email"], "adi@example.com");
    app.stranger().post("/api/sign_in/code", &format!("code={}", device.recovery_codes[0])).await.is(401);
}

#[tokio::test]
async fn the_database_starts_no_session_that_has_not_passed_the_factor() {
    let app = TestApp::start().await;
    Authenticator::add(&app.sign_in("adi").await).await;
    let start =
        app.db.call("start_session").bind(vec![1_u8]).bind(app.fill("{adi}").parse::<uuid::Uuid>().unwrap());
    assert_eq!(start.bind(chrono::Utc::now()).run().await.unwrap_err().status(), 403);
}

#[tokio::test]
async fn views_tokens_and_changes_of_factor_take_a_recent_proof() {
    let app = TestApp::start().await;
    let rian = app.sign_in("rian").await;
    rian.get("/").await.says("super admin with no second factor");
    let device = Authenticator::add(&rian).await;
    rian.get("/").await.lacks("super admin with no second factor");
    let_proofs_lapse(&app).await;
    rian.set_cookie("view_as_user_id", "{adi}");
    assert_eq!(rian.me().await["is_viewing_as"], false);
    let acts = [
        "POST /api/tokens/create name=N",
        "POST /api/profile/recovery_codes",
        "POST /api/view_as/enter user_id={adi}",
    ];
    for act in acts {
        rian.send(act).await.is(403);
    }
    rian.post("/api/prove", &format!("current_password={PASSWORD}")).await.is(422);
    rian.post("/api/prove", &format!("code={}", device.code(1))).await.ok();
    for act in acts {
        rian.send(act).await.ok();
    }
    rian.post("/api/profile/recovery_codes", "").await.is(403);
    sign_in_with(&app, "rian", &device.recovery_codes[0]).await.is(401);
}

#[tokio::test]
async fn a_browser_is_asked_for_the_proof_and_loses_nothing_that_it_typed() {
    let app = TestApp::start().await;
    let adi = app.sign_in("adi").await;
    let device = Authenticator::add(&adi).await;
    let_proofs_lapse(&app).await;
    let asked =
        adi.submit(&adi.get("/profile/tokens").await, "/api/tokens/create", "name=Kept").await.is(403);
    let again = adi.submit(&asked, "/api/prove", "code=wrong").await.is(403).says("That code is wrong");
    assert!(again.hidden_fields("/api/prove").contains(&("name".into(), "Kept".into())));
    let proven = adi.submit(&again, "/api/prove", &format!("code={}", device.fresh_code(&app).await)).await;
    assert_eq!(proven.is(307).header("location"), "/api/tokens/create");
}

#[tokio::test]
async fn a_lost_device_is_reset_by_whoever_may_reset_the_person_or_from_the_command_line() {
    let (smtp, app) = Smtp::with_app().await;
    let (adi, admin) = (app.sign_in("member").await, app.sign_in("admin").await);
    Authenticator::add(&adi).await;
    Authenticator::add(&app.sign_in("owner").await).await;
    admin.post("/api/users/reset_factors", "id={owner}").await.is(403);
    app.view_as("admin").await.post("/api/users/reset_factors", "id={member}").await.is(403);
    admin.post("/api/users/reset_factors", "id={member}").await.ok();
    adi.get("/api/v1/me").await.is(401);
    assert!(smtp.deliver(&app).await.concat().contains("has reset your second factors"));

    let member = app.sign_in("member").await;
    admin.post("/api/users/end_sign_ins", "id={member}").await.ok();
    member.get("/api/v1/me").await.is(401);

    assert!(
        printed(&mut vantage_on(&app.database_url, &["reset-factors", "Owner@example.com"]))
            .contains("are gone")
    );
    app.sign_in("owner").await;
}

#[tokio::test]
async fn removing_the_last_factor_takes_the_recovery_codes_along() {
    let app = TestApp::start().await;
    let adi = app.sign_in("adi").await;
    Authenticator::add(&adi).await;
    let factor = format!("id={}", app.sql("select id from factors").await);
    app.sign_in("owner").await.post("/api/profile/remove_factor", &factor).await.is(404);
    adi.post("/api/profile/remove_factor", &factor).await.ok();
    assert_eq!(app.sql("select count(*) from recovery_codes").await, "0");
    app.sign_in("adi").await;
}

#[tokio::test]
async fn the_operator_can_require_one_of_super_admins() {
    let app = TestApp::start_with(Settings { super_admins_need_a_factor: true, ..Settings::default() }).await;
    app.sign_in("owner").await.get("/tasks").await.ok();
    let rian = app.sign_in("rian").await;
    rian.post("/api/view_as/enter", "user_id={adi}").await.is(403).says("needs a second factor");
    assert_eq!(rian.get("/tasks").await.header("location"), "/profile/security");
    Authenticator::add(&rian).await;
    rian.post("/api/view_as/enter", "user_id={adi}").await.ok();
}
