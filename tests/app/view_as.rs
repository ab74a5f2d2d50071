use serde_json::json;

use crate::support::{PASSWORD, TestApp};

const COOKIE: &str = "view_as_user_id";

/// Without the past view that the demo has.
async fn start() -> TestApp {
    let app = TestApp::start().await;
    app.sql("delete from view_pages; delete from views; delete from audit_log where view_id is not null")
        .await;
    app
}

#[tokio::test]
async fn a_view_shows_exactly_what_the_person_sees() {
    let app = start().await;
    for account in ["adi", "member", "finance"] {
        let (own, viewed) = (app.sign_in(account).await, app.view_as(account).await);
        for path in ["/", "/entries", "/entries/{mei_entry}", "/import", "/team", "/transfer", "/nowhere"] {
            let (own, viewed) = (own.get(path).await, viewed.get(path).await);
            assert_eq!((viewed.status, viewed.main()), (own.status, own.main()), "{account} at {path}");
            assert!(
                viewed.body.contains("Exit view") && !viewed.body.contains("View as ▾"),
                "{account} at {path}"
            );
        }
    }
}

#[tokio::test]
async fn entering_sets_the_cookie_and_me_reports_both_people() {
    let app = start().await;
    let rian = app.sign_in("rian").await;
    let entered = rian.submit(&rian.get("/").await, "/api/view_as/enter", "user_id={adi}").await.is(303);
    assert_eq!(entered.header("location"), "/");
    let cookie = app.fill("view_as_user_id={adi}; HttpOnly; SameSite=Lax; Path=/; Max-Age=28800");
    assert!(entered.header("set-cookie").lines().any(|line| line == cookie));
    let me = rian.me().await;
    assert_eq!([&me["user"]["email"], &me["real_user"]["email"]], ["adi@example.com", "rian@example.com"]);
    assert_eq!([&me["role_label"], &me["view_as_label"]], ["manager", "Adi Santoso (manager)"]);
    assert_eq!([&me["is_super_admin"], &me["is_viewing_as"]], [false, true]);
    rian.post("/api/view_as/enter", "user_id={owner}").await.is(403).says("not from within a view");
}

#[tokio::test]
async fn a_write_in_a_view_is_the_targets_and_the_log_names_both() {
    let app = start().await;
    let rian = app.sign_in("rian").await;
    rian.post("/api/view_as/enter", "user_id={adi}&reason=Ticket 7").await.ok();
    rian.post("/api/comments/create", "entry_id={mei_entry}&body=From a view").await.ok();
    rian.post("/api/comments/resolve", "id={mei_comment}").await.ok();
    rian.post("/api/view_as/exit", "").await.ok();

    assert_eq!(
        app.sql("select author_id = '{adi}' from entry_comments where body = 'From a view'").await,
        "t"
    );
    assert_eq!(
        app.sql("select resolved_by = '{adi}' from entry_comments where id = '{mei_comment}'").await,
        "t"
    );
    let log = app
        .sql("select action from audit_log where (real_user_id, user_id) = ('{rian}', '{adi}') order by id")
        .await;
    assert_eq!(log, "view_started\ninsert\nupdate\nview_ended");
    app.sign_in("adi")
        .await
        .get("/profile")
        .await
        .says("Rian Wibowo")
        .says("Ticket 7")
        .says("Added 1 comment");
    app.sign_in("member").await.get("/profile").await.says("Nobody has viewed as you");
}

#[tokio::test]
async fn the_cookie_is_ignored_and_cleared_unless_it_counts() {
    let app = start().await;
    app.sql("update users set is_active = false where id = '{viewer}'").await;
    for (account, value) in
        [("owner", "{adi}"), ("rian", "{nothing}"), ("rian", "{viewer}"), ("rian", "junk")]
    {
        let client = app.sign_in(account).await;
        client.set_cookie(COOKIE, value);
        assert_eq!(client.me().await["user"]["id"], app.fill(&format!("{{{account}}}")));
        assert_eq!(client.cookie(COOKIE), None, "{account} with {value}");
    }
    assert_eq!(app.sql("select count(*) from views").await, "0");
}

#[tokio::test]
async fn a_cookie_set_by_hand_is_logged_once_and_cannot_revive_an_ended_view() {
    let app = start().await;
    let rian = app.sign_in("rian").await;
    rian.set_cookie(COOKIE, "{adi}");
    for me in futures_util::future::join_all((0..6).map(|_| rian.me())).await {
        assert_eq!(me["is_viewing_as"], true);
    }
    assert_eq!(app.sql("select count(*) from audit_log where action = 'view_started'").await, "1");
    rian.post("/api/view_as/exit", "").await.ok();
    rian.set_cookie(COOKIE, "{adi}");
    assert_eq!(rian.me().await["is_viewing_as"], false);
    rian.post("/api/view_as/enter", "user_id={adi}").await.ok();
    assert_eq!(rian.me().await["is_viewing_as"], true);
}

#[tokio::test]
async fn a_view_ends_with_its_deadline_its_sign_in_or_the_flag() {
    let app = start().await;
    let rian = app.view_as("adi").await;
    app.sql("update views set expires_at = now()").await;
    assert_eq!(rian.me().await["is_viewing_as"], false);

    for (path, fields) in [
        ("/api/sign_out", String::new()),
        ("/api/sign_in", format!("email=rian@example.com&password={PASSWORD}")),
    ] {
        let rian = app.view_as("adi").await;
        rian.post(path, &fields).await.ok();
        assert_eq!(rian.cookie(COOKIE), None, "{path}");
    }

    let rian = app.view_as("adi").await;
    app.sql("select set_super_admin('{rian}', false)").await;
    assert_eq!(rian.me().await["role_label"], "owner");
    assert_eq!(app.sql("select count(*), count(ended_at) from views").await, "4|4");
}

#[tokio::test]
async fn only_the_targets_roles_in_this_organization_count() {
    let app = start().await;
    app.sql("select set_super_admin('{member}', true)").await;
    let viewed = app.view_as("member").await;
    assert_eq!(viewed.me().await["role_label"], "member");
    viewed.get("/entries/{field_entry}").await.is(404);

    let me = app.view_as("outsider").await.me().await;
    assert_eq!(me["sections"], json!([]));
    assert_eq!((&me["permissions"], &me["organization"]["name"]), (&json!({}), &json!("Meridian Works")));
}

#[tokio::test]
async fn look_only_refuses_every_write_and_can_still_be_left() {
    let app = start().await;
    let rian = app.sign_in("rian").await;
    rian.post("/api/view_as/enter", "user_id={owner}&look_only=true").await.ok();
    let before = app.changes().await;
    rian.post("/api/comments/create", "entry_id={mei_entry}&body=B").await.is(403).says("look only");
    rian.post("/api/profile/name", "name=N").await.is(403);
    rian.get("/transfer/download").await.ok();
    assert_eq!(app.changes().await, before);
    let log = app.sql("select action from audit_log where view_id is not null order by id").await;
    assert_eq!(log, "view_started\nrefused\nrefused\nexport");
    rian.post("/api/view_as/exit", "").await.ok();
    assert_eq!(rian.me().await["is_super_admin"], true);
}

#[tokio::test]
async fn a_password_cannot_be_changed_from_a_view() {
    let app = start().await;
    let viewed = app.view_as("adi").await;
    viewed.get("/profile").await.ok().lacks("/api/profile/password");
    viewed
        .post("/api/profile/password", &format!("current_password={PASSWORD}&new_password=a much better one"))
        .await
        .is(403);
    let in_view =
        "select act_as('{adi}', '{firm}', '{rian}', '{nothing}'); select change_my_password('x', null)";
    assert!(app.sql_as("adi", in_view).await.unwrap_err().to_string().contains("from a view"));
}

#[tokio::test]
async fn a_stale_tab_writes_nothing_and_keeps_the_text() {
    let app = start().await;
    let rian = app.sign_in("rian").await;
    let (visible, hidden) =
        (rian.get("/entries/{mei_entry}").await, rian.get("/entries/{field_entry}").await);
    rian.post("/api/view_as/enter", "user_id={adi}").await.ok();
    let before = app.changes().await;
    for page in [visible, hidden] {
        let refused = rian.submit(&page, "/api/comments/create", "body=Typed <b>with care</b>").await.is(409);
        refused.says("now working as Adi Santoso").says("Typed <b>with care</b>").lacks("<b>with");
    }
    assert_eq!(app.changes().await, before);
}

#[tokio::test]
async fn the_switcher_searches_names_addresses_and_roles() {
    let app = start().await;
    let rian = app.sign_in("rian").await;
    rian.get("/view-as?q=MANAGER").await.says("Adi Santoso").says("Marta Kowalska");
    assert!(!rian.get("/view-as?q=tanaka").await.says("Mei Tanaka").text().contains("Adi"));
    rian.get("/view-as?q=%25").await.says("Nobody matches").lacks("Oscar");
}

#[tokio::test]
async fn a_past_view_links_to_the_rows_that_the_person_can_still_open() {
    let app = start().await;
    let rian = app.view_as("adi").await;
    let task = rian.post("/api/tasks/create", "title=Order chairs&assignee_id={adi}").await.ok().location();
    let adi = app.sign_in("adi").await;
    assert!(adi.get("/profile").await.says("The task Order chairs").attributes("href").contains(&task));
    app.set_override("adi", "tasks.view", "none").await;
    app.disable_row_security().await;
    adi.get("/profile").await.says("Added 1 task").lacks("Order chairs");
}
