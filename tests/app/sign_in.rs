use reqwest::Method;

use crate::support::{Answer, Client, PASSWORD, TestApp};

async fn attempt(client: &Client<'_>, email: &str, password: &str) -> Answer {
    client.post("/api/sign_in", &format!("email={email}&password={password}")).await
}

#[tokio::test]
async fn an_address_ignores_case_and_surrounding_spaces() {
    let app = TestApp::start().await;
    let client = app.stranger();
    attempt(&client, "  Adi@Example.COM ", PASSWORD).await.ok();
    assert_eq!(client.me().await["user"]["email"], "adi@example.com");
    assert_eq!(app.sql("select bool_and(password_hash like '$argon2id$%') from credentials").await, "t");
}

#[tokio::test]
async fn an_unknown_user_and_a_wrong_password_look_the_same() {
    let app = TestApp::start().await;
    let wrong = attempt(&app.stranger(), "adi@example.com", "guess").await.is(401);
    assert_eq!(attempt(&app.stranger(), "nobody@example.com", "guess").await.is(401).body, wrong.body);
}

#[tokio::test]
async fn the_session_id_changes_at_sign_in_and_the_old_one_is_dead() {
    let app = TestApp::start().await;
    let client = app.sign_in("member").await;
    let old = client.cookie("vantage_session").unwrap();
    attempt(&client, "adi@example.com", PASSWORD).await.ok();
    assert_ne!(client.cookie("vantage_session").unwrap(), old);
    client.set_cookie("vantage_session", &old);
    client.get("/api/v1/me").await.is(401);
}

#[tokio::test]
async fn sign_out_is_final_whatever_is_in_flight() {
    let app = TestApp::start().await;
    let client = app.sign_in("adi").await;
    let cookie = client.cookie("vantage_session").unwrap();
    let in_flight = futures_util::future::join_all((0..8).map(|_| client.get("/entries")));
    tokio::join!(in_flight, client.post("/api/sign_out", ""));
    client.set_cookie("vantage_session", &cookie);
    client.get("/api/v1/me").await.is(401);
    assert_eq!(app.sql("select count(*) from sessions").await, "0");
}

#[tokio::test]
async fn guessing_is_throttled_and_locks_nobody_else_out() {
    let app = TestApp::start().await;
    let usual_browser = app.sign_in("adi").await;
    let guesser = app.stranger();
    for email in ["adi@example.com", "nobody@example.com"] {
        let guesses =
            futures_util::future::join_all((0..12).map(|_| attempt(&guesser, email, "guess"))).await;
        let count = |status| guesses.iter().filter(|guess| guess.status == status).count();
        assert_eq!((count(401), count(429)), (5, 7), "{email}");
    }
    app.sql("update attempts set last_at = now()").await;
    assert!(!attempt(&guesser, "adi@example.com", PASSWORD).await.is(429).header("retry-after").is_empty());

    attempt(&usual_browser, "adi@example.com", PASSWORD).await.ok();
    attempt(&Client::new(&app, "127.0.0.2"), "adi@example.com", PASSWORD).await.ok();
    app.sql("update attempts set last_at = now() - interval '20 seconds'").await;
    attempt(&guesser, "adi@example.com", PASSWORD).await.ok();
}

#[tokio::test]
async fn sign_in_returns_to_the_page_and_never_to_another_site() {
    let app = TestApp::start().await;
    let client = app.stranger();
    let page =
        client.get(&client.get("/entries?q=wall&status=waiting").await.is(303).header("location")).await.ok();
    let fields = format!("email=adi@example.com&password={PASSWORD}");
    assert_eq!(
        client.submit(&page, "/api/sign_in", &fields).await.is(303).header("location"),
        "/entries?q=wall&status=waiting"
    );
    for next in ["//example.org", "/\\example.org", "https://example.org"] {
        assert_eq!(client.post("/api/sign_in", &format!("{fields}&next={next}")).await.ok().location(), "/");
    }
}

#[tokio::test]
async fn a_refused_sign_in_keeps_the_address_and_not_the_password() {
    let app = TestApp::start().await;
    let client = app.stranger();
    let refused = client
        .submit(&client.get("/sign-in").await, "/api/sign_in", "email=adi@example.com&password=hunter2")
        .await;
    assert!(refused.is(401).says("is wrong").lacks("hunter2").body.contains("value=\"adi@example.com\""));
}

#[tokio::test]
async fn text_typed_before_a_sign_in_ended_is_handed_back() {
    let app = TestApp::start().await;
    let adi = app.sign_in("adi").await;
    let page = adi.get("/entries/{mei_entry}").await;
    app.sql("update sessions set expires_at = now()").await;
    adi.submit(&page, "/api/comments/create", "body=A long thought")
        .await
        .is(401)
        .says("Sign in")
        .says("A long thought");
}

#[tokio::test]
async fn posts_from_other_sites_are_refused() {
    let app = TestApp::start().await;
    let adi = app.sign_in("adi").await;
    let rename =
        |header: &str, value: &str| Answer::of(adi.form("/api/profile/name", "name=N").header(header, value));
    for (header, value) in [
        ("sec-fetch-site", "cross-site"),
        ("sec-fetch-site", "same-site"),
        ("origin", "http://example.org"),
        ("origin", "null"),
    ] {
        rename(header, value).await.is(403);
    }
    assert_eq!(adi.me().await["user"]["name"], "Adi Santoso");
    rename("origin", &app.url).await.ok();
    rename("sec-fetch-site", "same-origin").await.ok();
}

#[tokio::test]
async fn pages_are_never_stored_and_run_no_inline_script() {
    let app = TestApp::start().await;
    let adi = app.sign_in("adi").await;
    for path in ["/entries", "/transfer", "/nowhere"] {
        let page = Answer::of(adi.request(Method::GET, path)).await;
        assert_eq!(page.header("cache-control"), "no-store");
        let policy = page.header("content-security-policy");
        assert!(policy.starts_with("default-src 'none'") && !policy.contains("unsafe-inline"), "{policy}");
        assert!(page.body.starts_with("<!DOCTYPE html>") && page.body.matches("<script").count() == 1);
    }
}

#[tokio::test]
async fn cookies_are_secure_behind_https() {
    let app = TestApp::start_with(vantage::http::Settings {
        public_url: Some("https://vantage.example.com".into()),
        ..Default::default()
    })
    .await;
    let cookies = attempt(&app.stranger(), "adi@example.com", PASSWORD).await.header("set-cookie");
    let is_guarded =
        |cookie: &str| ["Secure", "HttpOnly", "SameSite=Lax"].iter().all(|part| cookie.contains(part));
    assert!(cookies.contains("__Host-vantage_session=") && cookies.lines().all(is_guarded), "{cookies}");
}

#[tokio::test]
async fn a_new_password_takes_the_old_one_and_ends_other_sign_ins() {
    let app = TestApp::start().await;
    let (here, elsewhere) = (app.sign_in("adi").await, app.sign_in("adi").await);
    let change = |fields: String| async { here.post("/api/profile/password", &{ fields }).await };
    change("current_password=wrong&new_password=a much better one".into())
        .await
        .is(422)
        .says("not your current");
    change(format!("current_password={PASSWORD}&new_password=short")).await.is(422).says("at least 12");
    change(format!("current_password={PASSWORD}&new_password=a much better one")).await.ok();
    here.me().await;
    elsewhere.get("/api/v1/me").await.is(401);
    attempt(&elsewhere, "adi@example.com", PASSWORD).await.is(401);
    attempt(&elsewhere, "adi@example.com", "a much better one").await.ok();
    assert_eq!(app.sql("select count(*) from audit_log a where a::text like '%argon2%'").await, "0");
}

#[tokio::test]
async fn a_common_password_is_refused_and_a_new_one_ends_a_copy_of_the_cookie() {
    let app = TestApp::start().await;
    let (rian, copy) = (app.sign_in("rian").await, app.stranger());
    let elsewhere = app.sql("select id from organizations where id <> '{firm}'").await;
    rian.post("/api/organizations/switch", &format!("id={elsewhere}")).await.ok();
    copy.set_cookie("vantage_session", &rian.cookie("vantage_session").unwrap());
    let change = async |to: &str| {
        rian.post("/api/profile/password", &format!("current_password={PASSWORD}&new_password={to}")).await
    };
    for common in ["password1234", "qwertyuiop123", "aaaaaaaaaaaaaaaa", "vantage12345"] {
        change(common).await.is(422).says("anyone would guess");
    }
    copy.get("/api/v1/me").await.ok();
    change(PASSWORD).await.ok();
    copy.get("/api/v1/me").await.is(401);
    assert_eq!(rian.me().await["organization"]["id"], elsewhere);
}

#[tokio::test]
async fn set_up_is_closed_once_there_is_an_account() {
    let app = TestApp::start().await;
    app.stranger().get("/setup?token=guess").await.is(403).says("has been used");
    app.stranger().post("/api/setup", "token=guess").await.is(403).says("has been used");
}
