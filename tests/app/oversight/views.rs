use super::scope;
use crate::support::{
    Client, TestApp,
    node::{printed, vantage_on},
};

const ENTER: &str = "POST /api/view_as/enter user_id={member}";

async fn set_policy(app: &TestApp, policy: &str) {
    app.sign_in("owner").await.post("/api/organizations/view_policy", &format!("policy={policy}")).await.ok();
}

async fn is_viewing(client: &Client<'_>) -> bool {
    client.me().await["is_viewing_as"] == true
}

async fn with_bare_cookie(app: &TestApp) -> Client<'_> {
    let rian = app.sign_in("rian").await;
    rian.set_cookie("view_as_user_id", "{member}");
    rian
}

#[tokio::test]
async fn each_policy_holds_on_every_way_in_and_ends_the_views_that_it_forbids() {
    let app = TestApp::start().await;
    let without_reason = app.view_as("member").await;
    let rian = app.sign_in("rian").await;
    rian.send(&format!("{ENTER}&reason=Asked")).await.ok();
    set_policy(&app, "reason").await;
    assert!(!is_viewing(&without_reason).await && is_viewing(&rian).await);
    without_reason.send(ENTER).await.is(422).says("wants a reason");
    assert!(!is_viewing(&with_bare_cookie(&app).await).await);

    set_policy(&app, "look_only").await;
    assert!(!is_viewing(&rian).await);
    rian.send(ENTER).await.ok();
    for view in [&rian, &with_bare_cookie(&app).await] {
        assert_eq!(view.me().await["view_is_look_only"], true);
    }

    set_policy(&app, "consent").await;
    assert!(!is_viewing(&rian).await && !is_viewing(&with_bare_cookie(&app).await).await);
    rian.send(ENTER).await.is(403).says("consent");
    let enter = "select enter_view((select id from my_sign_ins() limit 1), '{member}', 'R', true); select 1";
    assert!(app.sql_as("rian", enter).await.unwrap_err().to_string().contains("consent"));
}

#[tokio::test]
async fn a_super_admin_asks_and_gets_no_more_than_was_allowed() {
    let app = TestApp::start().await;
    set_policy(&app, "consent").await;
    let (rian, mei) = (app.sign_in("rian").await, app.sign_in("member").await);
    rian.submit(&rian.get("/").await, "/api/view_as/enter", "user_id={member}&reason=Missing hours")
        .await
        .is(303);
    assert!(!is_viewing(&rian).await);
    mei.get("/inbox").await.says("asks to view as you").says("Missing hours");
    mei.proceed(&mei.get("/help").await, "/api/view_as/allow", "hours=1&look_only=true")
        .await
        .says("You have allowed Rian");
    rian.get("/").await.says("Waiting for my help");

    rian.send(ENTER).await.ok();
    let me = rian.me().await;
    assert!(me["view_is_look_only"] == true && me["view_seconds_left"].as_i64() <= Some(3600));
    assert!(mei.get("/tasks").await.body.contains("is viewing as you"));
    mei.get("/inbox").await.says("started a view as you");
    app.sign_in("admin").await.get("/audit/evidence").await.says("Missing hours Mei Tanaka, on");

    mei.post("/api/view_as/disallow", "").await.ok();
    assert!(!is_viewing(&rian).await);
    rian.send(ENTER).await.is(403);
    mei.get("/tasks").await.lacks("is viewing as you");
}

#[tokio::test]
async fn get_help_opens_the_view_on_that_page_and_neither_a_view_nor_a_token_consents() {
    let app = TestApp::start().await;
    set_policy(&app, "consent").await;
    let (rian, mei) = (app.sign_in("rian").await, app.sign_in("member").await);
    mei.new_token("").await.post("/api/view_as/allow", "hours=1").await.is(403);
    assert!(mei.get("/leave").await.body.contains("/help?page=%2Fleave"));
    mei.proceed(&mei.get("/help?page=/leave").await, "/api/view_as/allow", "hours=1").await;
    assert_eq!(rian.send(ENTER).await.ok().location(), "/leave");
    rian.post("/api/view_as/allow", "hours=168").await.is(403);

    // A narrower consent ends the view that the wider one had let in.
    mei.post("/api/view_as/allow", "hours=1&look_only=true").await.ok();
    assert!(!is_viewing(&rian).await);
}

#[tokio::test]
async fn a_view_can_stay_on_its_page_for_a_shorter_time_and_leaves_a_trail() {
    let app = TestApp::start().await;
    let rian = app.sign_in("rian").await;
    let tasks = rian.get("/tasks?status=blocked").await;
    let entered = rian.submit(&tasks, "/api/view_as/enter", "user_id={adi}&stay=true&minutes=15").await;
    assert_eq!(entered.header("location"), "/tasks?status=blocked");
    assert!(rian.me().await["view_seconds_left"].as_i64() <= Some(900));
    for path in ["/calls?view=all", "/calls?view=all", "/entries/export", "/transfer"] {
        rian.get(path).await;
    }
    assert_eq!(rian.post("/api/view_as/exit", "").await.location(), "/tasks?status=blocked");
    app.sign_in("adi").await.get("/profile").await.says("Downloaded entries").says("1 page /calls?view=all");
}

#[tokio::test]
async fn a_super_admin_who_is_no_owner_gets_round_a_policy_only_by_the_command_line() {
    let app = TestApp::start().await;
    let owner = app.sign_in("owner").await;
    app.sql("update membership_roles set role_id = '{viewer_role}' where user_id = '{rian}'").await;
    set_policy(&app, "reason").await;
    let (rian, as_owner) = (app.sign_in("rian").await, app.sign_in("rian").await);
    as_owner.post("/api/view_as/enter", "user_id={owner}&reason=R").await.ok();
    for client in [&rian, &as_owner] {
        for request in [
            "POST /api/organizations/view_policy policy=open",
            "POST /api/users/roles id={member}&roles=owner",
            "POST /api/invitations/create emails=n@example.com&roles=owner",
            "POST /api/password/send_link id={member}",
            "POST /api/users/account id={member}&name=N&email=n@example.com",
        ] {
            assert_eq!(client.send(request).await.status, 403, "{request}");
        }
    }
    printed(&mut vantage_on(&app.database_url, &["make-owner", "member@example.com", "Meridian Works"]));
    let link = printed(&mut vantage_on(&app.database_url, &["reset-password", "ops@example.com"]));
    app.stranger().get(link.lines().last().unwrap()).await.ok().says("ops@example.com");
    owner
        .get("/inbox")
        .await
        .says("made an owner from the command line")
        .says("account reset from the command line");
    assert_eq!(app.sign_in("member").await.me().await["role_label"], "owner");
}

#[tokio::test]
async fn a_preview_has_that_role_alone_cut_to_what_one_holds_and_saves_nothing() {
    let app = TestApp::start().await;
    app.set_override("admin", "calls.view", "own").await;
    app.sql("insert into project_members (org_id, project_id, user_id, role) values ('{firm}', '{annex_project}', '{admin}', 'admin')
             on conflict do nothing").await;
    let admin = app.sign_in("admin").await;
    let preview = async |role: &str| {
        let editor = app.fill(&format!("/settings/access/roles/{{{role}_role}}"));
        admin.submit(&admin.get(&editor).await, "/api/roles/preview", "").await.is(303);
        editor
    };
    let editor = preview("manager").await;
    assert_eq!([scope(&admin, "calls.view").await, scope(&admin, "tasks.view").await], ["own", "team"]);
    admin.get("/settings/users").await.is(403);
    admin.post("/api/tasks/create", "title=T").await.is(403);
    assert_eq!(admin.post("/api/view_as/exit", "").await.location(), editor);

    preview("regulator").await;
    app.deceive_guards().await;
    for list in ["projects", "calls", "entries"] {
        assert_eq!(
            admin.get(&format!("/api/v1/{list}")).await.ok().json()["items"],
            serde_json::json!([]),
            "{list}"
        );
    }
    app.set_override("admin", "access.manage", "none").await;
    assert!(!is_viewing(&admin).await);
}
