//! What an organization and the operator can demand of sign-ins.

use vantage::http::Settings;

use crate::support::{Authenticator, Client, Database, PASSWORD, TestApp};

async fn set_policy(app: &TestApp, fields: &str) {
    app.sign_in("owner").await.post("/api/organizations/sign_in_policy", fields).await.ok();
}

async fn is_kept_out(client: &Client<'_>) -> bool {
    client.get("/api/v1/tasks").await.status == 403
}

#[tokio::test]
async fn after_the_days_of_grace_chosen_roles_are_kept_out_until_they_add_a_factor() {
    let app = TestApp::start().await;
    let (adi, member) = (app.sign_in("adi").await, app.sign_in("member").await);
    let program = adi.new_token("").await;
    set_policy(&app, "requirement=factor&roles=manager&grace_days=7").await;
    adi.get("/").await.says("Meridian Works requires a second factor. You have until");
    assert!(!is_kept_out(&adi).await);

    app.sql("update sign_in_policies set required_since = now() - interval '8 days'").await;
    app.sql("update memberships set created_at = now() - interval '1 year'").await;
    assert!(is_kept_out(&adi).await && is_kept_out(&program).await && !is_kept_out(&member).await);
    assert_eq!(adi.get("/tasks").await.header("location"), "/profile/security");
    adi.get("/profile/security").await.ok().says("Until then you can't work there");
    Authenticator::add(&adi).await;
    assert!(!is_kept_out(&adi).await && !is_kept_out(&program).await);
}

#[tokio::test]
async fn it_holds_after_switching_to_the_organization_and_one_can_switch_away() {
    let app = TestApp::start().await;
    let rian = app.sign_in("rian").await;
    let outsider = app.sign_in("outsider").await;
    let elsewhere = outsider.me().await["organization"]["id"].as_str().unwrap().to_owned();
    outsider.post("/api/organizations/sign_in_policy", "requirement=factor&grace_days=0").await.ok();
    rian.post("/api/organizations/switch", &format!("id={elsewhere}")).await.ok();
    assert!(is_kept_out(&rian).await);
    rian.post("/api/organizations/switch", "id={firm}").await.ok();
    assert!(!is_kept_out(&rian).await);
}

#[tokio::test]
async fn a_broken_provider_does_not_lock_out_an_owner() {
    let app = TestApp::start().await;
    let (owner, adi) = (app.sign_in("owner").await, app.sign_in("adi").await);
    owner.post("/api/organizations/sign_in_policy", "requirement=sign_on").await.is(422).says("not set up");
    set_policy(&app, "grace_days=0").await;
    app.sql("update sign_in_policies set requirement = 'sign_on'").await;
    for client in [&owner, &adi] {
        assert!(is_kept_out(client).await);
        Authenticator::add(client).await;
    }
    assert!(is_kept_out(&adi).await);
    app.sql("update sessions set by_sign_on = true where user_id = '{adi}'").await;
    assert!(!is_kept_out(&adi).await);
    owner.post("/api/organizations/sign_in_policy", "requirement=").await.ok();
}

#[tokio::test]
async fn an_idle_sign_in_ends_and_a_busy_one_goes_on() {
    let app = TestApp::start().await;
    let (idle, busy, elsewhere) =
        (app.sign_in("adi").await, app.sign_in("ops").await, app.sign_in("outsider").await);
    set_policy(&app, "idle_minutes=30").await;
    let wait = "update sessions set last_seen_at = last_seen_at - interval '20 minutes';
                update sign_in_policies set idle_since = idle_since - interval '20 minutes'";
    for _ in 0..2 {
        app.sql(wait).await;
        busy.get("/tasks").await.ok();
    }
    idle.get("/api/v1/me").await.is(401);
    elsewhere.me().await;
}

#[tokio::test]
async fn sensitive_acts_ask_again_only_where_that_is_switched_on() {
    let app = TestApp::start().await;
    let admin = app.sign_in("admin").await;
    let acts = [
        "POST /api/password/send_link id={member}",
        "POST /api/users/account id={member}&name=N&email=new@example.com",
        "POST /api/users/end_sign_ins id={member}",
        "POST /api/tokens/create name=N",
    ];
    app.sql("update sessions set proved_at = null").await;
    admin.send(acts[0]).await.ok();
    set_policy(&app, "asks_again=yes").await;
    for act in acts {
        admin.send(act).await.is(403);
    }
    admin.post("/api/prove", &format!("current_password={PASSWORD}")).await.ok();
    for act in acts {
        admin.send(act).await.ok();
    }
}

#[tokio::test]
async fn a_listed_password_is_refused_only_where_the_operator_says_so() {
    let change = format!("current_password={PASSWORD}&new_password=011151zangetsu");
    for (refuse_common_passwords, status) in [(false, 200), (true, 422)] {
        let app = TestApp::start_with(Settings { refuse_common_passwords, ..Settings::default() }).await;
        app.sign_in("adi").await.post("/api/profile/password", &change).await.is(status);
    }
}

#[tokio::test]
async fn the_set_up_link_ends_after_a_day() {
    let database = Database::empty().await;
    database.owner().await.migrate().await.unwrap();
    let app = TestApp::start_on(database).await;
    let link = vantage::auth::setup::issue_link(&mut app.owner().await).await.unwrap().unwrap();
    app.stranger().get(&link).await.ok();
    app.sql("update installation set setup_expires_at = setup_expires_at - interval '24 hours'").await;
    app.stranger().get(&link).await.is(403).says("over a day old");
}
