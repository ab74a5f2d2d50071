use std::collections::HashSet;

use std::{
    io::{BufRead, BufReader},
    process::Stdio,
    time::Duration,
};

use nix::{
    sys::signal::{Signal, kill},
    unistd::Pid,
};
use serde_json::json;

use crate::support::{Answer, Client, PASSWORD, Smtp, TestApp, binary, token_in};

/// The token of a link that is shown, since no mail server is set.
async fn invite(sender: &Client<'_>, fields: &str) -> String {
    token_in(&sender.post("/api/v1/invites", fields).await.is(201).body)
}

async fn accept(client: &Client<'_>, token: &str) -> Answer {
    client.post("/api/invitations/accept", &format!("token={token}&name=Nia&password={PASSWORD}")).await
}

#[tokio::test]
async fn a_mailed_invitation_works_once_and_leaves_no_token_behind() {
    let (smtp, app) = Smtp::with_app().await;
    let request = app.sign_in("admin").await.request(reqwest::Method::POST, "/api/v1/invites");
    let body = json!({ "email": "Nia@example.com", "roles": ["member"] });
    let created = Answer::of(request.json(&body)).await.is(201).lacks("token").json();
    assert!(created["id"].is_string());
    let mail = smtp.deliver(&app).await.remove(0);
    assert!(
        mail.contains("To: nia@example.com") && mail.contains(&format!("{}/invitation?", app.url)),
        "{mail}"
    );
    let token = token_in(&mail);
    let stored = "select a::text from audit_log a union all select o::text from outbox o union all select l::text from links l";
    assert!(!app.sql(stored).await.contains(&token));

    let (nia, link) = (app.stranger(), format!("/invitation?token={token}"));
    app.stranger().get(&link).await.ok();
    let page = nia.get(&link).await.ok().says("Join Meridian Works");
    nia.submit(&page, "/api/invitations/accept", "name=Nia&password=short").await.is(422).says("at least 12");
    nia.proceed(&page, "/api/invitations/accept", &format!("name=Nia&password={PASSWORD}"))
        .await
        .says("Welcome");
    assert_eq!(nia.me().await["roles"], json!(["member"]));
    assert_eq!(app.sql("select admin_could_know_password from users where name = 'Nia'").await, "f");
    accept(&app.stranger(), &token).await.is(404);
    app.stranger().get(&link).await.is(404).says("no longer works");
}

#[tokio::test]
async fn serve_sends_the_outbox_with_links_to_the_public_address() {
    let (smtp, dir) = (Smtp::start().await, tempfile::tempdir().unwrap());
    let mut server = binary()
        .args(["serve", "--demo", "--listen", "127.0.0.1:0", "--public-url", "https://vantage.example.com"])
        .args(["--mail-from", "vantage@example.com", "--data-dir"])
        .arg(dir.path())
        .env("VANTAGE_SMTP_URL", &smtp.url)
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let mut lines = BufReader::new(server.stdout.take().unwrap()).lines();
    let url = lines.next().unwrap().unwrap().replace("Vantage is listening on ", "");
    let http = reqwest::Client::builder().no_proxy().build().unwrap();
    let asked =
        http.post(format!("{url}/api/password/forgot")).form(&[("email", "adi@example.com")]).send().await;
    let mut mails = Vec::new();
    for _ in 0..200 {
        mails = smtp.take();
        if !mails.is_empty() {
            break;
        }
        tokio::time::sleep(Duration::from_millis(100)).await;
    }
    kill(Pid::from_raw(server.id() as i32), Signal::SIGINT).unwrap();
    server.wait().unwrap();
    assert_eq!(asked.unwrap().status(), 200);
    assert!(mails.concat().contains("https://vantage.example.com/reset-password?token="), "{mails:?}");
}

#[tokio::test]
async fn mail_is_retried_and_then_abandoned() {
    let (smtp, app) = Smtp::with_app().await;
    let admin = app.sign_in("admin").await;
    let outbox = "select state, attempts, body is null, due_at > now() from outbox";
    admin.post("/api/invitations/create", "emails=nia@example.com").await.ok();
    smtp.refuse(Some("451 try later"));
    assert!(smtp.deliver(&app).await.is_empty());
    assert_eq!(app.sql(outbox).await, "waiting|1|f|t");
    smtp.refuse(None);
    app.sql("update outbox set due_at = now()").await;
    let (here, there) = tokio::join!(smtp.deliver(&app), smtp.deliver(&app));
    assert_eq!(here.len() + there.len(), 1);
    assert_eq!(app.sql(outbox).await, "sent|2|t|t");

    for (reply, attempts) in [("550 no such mailbox", 0), ("451 try later", 15)] {
        admin.post("/api/invitations/create", "emails=nia@example.com").await.ok();
        app.sql(&format!("update outbox set attempts = {attempts}")).await;
        smtp.refuse(Some(reply));
        smtp.deliver(&app).await;
        assert_eq!(app.sql("select state, body is null from outbox").await, "abandoned|t");
        admin.get("/settings/users/invitations").await.ok().says("Mail failed");
    }
}

#[tokio::test]
async fn a_pasted_list_is_invited_whole_or_not_at_all() {
    let app = TestApp::start().await;
    let admin = app.sign_in("admin").await;
    let page = admin.get("/settings/users/invitations").await.ok().says("Expired").lacks("ines.moreau");
    let many = |count| (0..count).map(|n| format!("P {n} <p{n}@example.com>\n")).collect::<String>();
    for (list, says) in [
        ("a@example.com, nobody; <b>".to_owned(), "“nobody”, “<b>”"),
        ("a@example.com, Member@example.com".to_owned(), "“member@example.com”"),
        (many(101), "this has 101"),
    ] {
        admin
            .submit(&page, "/api/invitations/create", &format!("emails={list}"))
            .await
            .is(422)
            .says(says)
            .says(&list[..3]);
    }
    assert_eq!(app.sql("select count(*) from invitations").await, "3");
    let shown = admin.submit(&page, "/api/invitations/create", &format!("emails={}", many(100))).await.ok();
    let tokens: HashSet<_> =
        shown.main().split("/invitation?token=").skip(1).map(|rest| &rest[..64]).collect();
    assert_eq!(tokens.len(), 100);
    admin.get("/settings/users/invitations").await.ok().lacks("token=").says("Next page");
    accept(&app.stranger(), &token_in(shown.main())).await.ok();
    assert_eq!(app.sql("select admin_could_know_password from users where name = 'Nia'").await, "t");
}

#[tokio::test]
async fn resending_withdrawing_and_time_end_a_link() {
    let app = TestApp::start().await;
    let (owner, nia) = (app.sign_in("owner").await, app.stranger());
    let resend =
        async || token_in(&owner.post("/api/invitations/resend", "id={jonas_invitation}").await.ok().body);
    let (first, second) = (resend().await, resend().await);
    accept(&nia, &first).await.is(404);
    nia.get(&format!("/invitation?token={second}")).await.ok().says("Olivia Brandt");
    app.sql("update invitations set expires_at = now()").await;
    accept(&nia, &second).await.is(404);
    let third = resend().await;
    owner.post("/api/invitations/withdraw", "id={jonas_invitation}").await.ok();
    accept(&nia, &third).await.is(404);
}

#[tokio::test]
async fn it_gives_no_more_than_its_sender_still_holds() {
    let app = TestApp::start().await;
    let (owner, nia) = (app.sign_in("owner").await, app.stranger());
    let reduced = invite(&owner, "email=nia@example.com&roles=owner&roles=member").await;
    let void = invite(&owner, "email=noor@example.com&roles=owner").await;
    let id = app.sql("select id from invitations where email = 'noor@example.com'").await;
    app.sign_in("admin").await.post("/api/invitations/resend", &format!("id={id}")).await.is(403);
    app.sql(
        "update membership_roles set role_id = (select id from roles where org_id = '{firm}' and built_in = 'admin')
         where user_id = '{owner}'",
    )
    .await;
    accept(&nia, &reduced).await.ok();
    assert_eq!(nia.me().await["roles"], json!(["member"]));

    app.sql("update memberships set is_active = false where user_id = '{owner}'").await;
    accept(&app.stranger(), &void).await.is(404);
    app.sql("update memberships set is_active = true").await;
    app.set_override("owner", "people.manage", "none").await;
    app.set_override("owner", "access.manage", "none").await;
    accept(&app.stranger(), &void).await.is(404);
}

#[tokio::test]
async fn a_deleted_role_leaves_pending_invitations() {
    let app = TestApp::start().await;
    app.sql("select act_as('{owner}', '{firm}'); select create_role('Intern', null)").await;
    let token = invite(&app.sign_in("owner").await, "email=nia@example.com&roles=Intern").await;
    app.sql("select act_as('{owner}', '{firm}'); select delete_role(id) from roles where name = 'Intern'")
        .await;
    let nia = app.stranger();
    accept(&nia, &token).await.ok();
    assert_eq!(nia.me().await["roles"], json!(["viewer"]));
}

#[tokio::test]
async fn an_existing_account_accepts_only_as_itself() {
    let app = TestApp::start().await;
    let token = invite(&app.sign_in("outsider").await, "email=member@example.com").await;
    app.stranger().get(&format!("/invitation?token={token}")).await.ok().says("Sign in to accept");
    accept(&app.stranger(), &token).await.is(401);
    accept(&app.sign_in("adi").await, &token).await.is(403);
    accept(&app.view_as("member").await, &token).await.is(403);
    assert!(app.sql_as("adi", &format!("select accept_as_myself(sha256('{token}'), null)")).await.is_err());
    let member = app.sign_in("member").await;
    accept(&member, &token).await.ok();
    assert_eq!(member.me().await["organization"]["name"], "Northwind Surveying");
}

#[tokio::test]
async fn it_never_reactivates_a_membership() {
    let app = TestApp::start().await;
    let token = invite(&app.sign_in("owner").await, "email=outsider@example.com").await;
    app.sql("insert into memberships (org_id, user_id, is_active) values ('{firm}', '{outsider}', false)")
        .await;
    accept(&app.sign_in("outsider").await, &token).await.is(404);
}

#[tokio::test]
async fn an_account_that_an_administrator_could_open_needs_mail_or_a_super_admin() {
    let app = TestApp::start().await;
    let (owner, nia) = (app.sign_in("owner").await, app.stranger());
    // Made while the address had no account.
    let early = invite(&owner, "email=nia@example.com").await;
    accept(&nia, &invite(&app.sign_in("outsider").await, "email=nia@example.com").await).await.ok();
    accept(&app.stranger(), &early).await.is(401);
    accept(&nia, &early).await.is(403).says("from a super admin");
    accept(&nia, &invite(&app.view_as("owner").await, "email=nia@example.com").await).await.is(403);
    accept(&nia, &invite(&app.sign_in("rian").await, "email=nia@example.com").await).await.ok();

    let (smtp, app) = Smtp::with_app().await;
    app.sql("update users set admin_could_know_password = true").await;
    app.sign_in("outsider").await.post("/api/v1/invites", "email=member@example.com").await.is(201);
    accept(&app.sign_in("member").await, &smtp.token(&app).await).await.ok();
}

#[tokio::test]
async fn the_database_refuses_what_the_guards_would() {
    let app = TestApp::start().await;
    assert_eq!(app.sql_as("adi", "select 1 from invitations").await.unwrap(), "");
    for (account, statement) in [
        ("adi", "select invite('n@example.com', null, '{}', false)"),
        ("admin", "select invite('n@example.com', null, array(select id from roles), false)"),
        ("adi", "select pending_invitations(null, 1)"),
        ("outsider", "select resend_invitation('{lucia_invitation}', false)"),
        ("outsider", "select withdraw_invitation('{lucia_invitation}')"),
        ("owner", "update invitations set role_ids = '{}'"),
        ("admin", "select send_reset_link('{owner}', false)"),
        ("owner", "select issue_link(false, '', '{}', null, '{rian}', '1 hour')"),
        ("owner", "select request_reset('rian@example.com')"),
        ("rian", "select claim_mail()"),
        ("rian", "select 1 from outbox"),
    ] {
        let error = app.sql_as(account, statement).await.unwrap_err();
        let code = error.as_database_error().unwrap().code().unwrap();
        assert!(code == "42501" || code.starts_with("VT"), "{statement}: {error}");
    }
}
