use crate::support::{Client, TestApp};

const ROLES: [&str; 9] =
    ["owner", "admin", "manager", "member", "executive", "ops", "finance", "viewer", "regulator"];
const SET: &str = "/api/users/dashboard";
const OPS_FIRST: &str = "Attendance, Corrections waiting for me, Timesheets waiting for me, Leave waiting for me, \
                         Costs to fill in, Jobs at risk, My tasks";

/// The cards' titles, in order.
async fn titles(client: &Client<'_>) -> String {
    let page = client.get("/").await.ok();
    let title =
        |card: &str| card.split_once("<bdi>").unwrap().1.split('<').next().unwrap().replace("&#x27;", "'");
    let headings = page.main().replace("<h3>", "<h2>");
    headings
        .split("<h2>")
        .skip(1)
        .map(title)
        .filter(|title| title != "Needs you now")
        .collect::<Vec<_>>()
        .join(", ")
}

#[tokio::test]
async fn each_built_in_role_has_this_nav_and_these_cards() {
    let app = TestApp::start().await;
    assert_eq!(
        app.sql("select string_agg(key, ' ' order by position) from built_in_roles").await,
        ROLES.join(" ")
    );
    let (mut navs, mut cards) = (Vec::new(), Vec::new());
    for role in ROLES {
        let client = app.sign_in(role).await;
        let body = client.get("/").await.body;
        let nav = body.split_once("<nav").unwrap().1.split_once("</nav>").unwrap().0;
        let paths: Vec<&str> =
            nav.split(" href=\"").skip(1).map(|rest| rest.split('"').next().unwrap()).collect();
        navs.push(format!("{role}: {}", paths.join(" ")));
        cards.push(format!("{role}: {}", titles(&client).await));
    }
    insta::assert_snapshot!("navs", navs.join("\n"));
    insta::assert_snapshot!("cards", cards.join("\n"));
}

#[tokio::test]
async fn the_default_goes_by_the_first_built_in_role() {
    let app = TestApp::start().await;
    let owner = app.sign_in("owner").await;
    assert_eq!(titles(&app.sign_in("rian").await).await, titles(&owner).await);
    let role = "select id from roles where name = 'Auditor'";
    owner.post("/api/roles/create", "name=Auditor&copy_of={manager_role}").await.ok();
    let (auditor, viewer) = (app.sql(role).await, app.sign_in("viewer").await);
    let give = |roles: String| {
        format!(
            "delete from membership_roles where user_id = '{{viewer}}';
             insert into membership_roles select '{{firm}}', '{{viewer}}', unnest(array[{roles}]::uuid[])"
        )
    };
    app.sql(&give(format!("'{auditor}', '{{finance_role}}', '{{ops_role}}'"))).await;
    let of_ops =
        "Attendance, Corrections waiting for me, Costs to fill in, Jobs at risk, Hours to bill, My tasks";
    assert!(titles(&viewer).await.starts_with(of_ops));
    app.sql(&give(format!("'{auditor}'"))).await;
    assert!(titles(&viewer).await.contains("Approvals waiting, Jobs over budget, Costs"));
}

#[tokio::test]
async fn a_custom_dashboard_is_audited_and_follows_the_target_of_a_view() {
    let app = TestApp::start().await;
    let (admin, adi) = (app.sign_in("admin").await, app.sign_in("adi").await);
    let page = admin.get("/settings/users/{adi}").await.ok();
    admin.proceed(&page, SET, "custom_dashboard=ops").await.says("Dashboard saved");
    admin.submit(&page, SET, "custom_dashboard=viewer").await.is(409);
    assert!(titles(&adi).await.starts_with(OPS_FIRST));
    assert_eq!(titles(&app.view_as("adi").await).await, titles(&adi).await);
    admin.get("/audit?row={adi}").await.says("Custom dashboard default → ops");
    admin.post(SET, "id={adi}&custom_dashboard=default").await.ok();
    assert!(titles(&adi).await.contains("Leave waiting for me, Approvals waiting"));
    app.refuses_sql(&[
        ("adi", "select set_dashboard('{adi}', 'admin')"),
        ("admin", "select set_dashboard('{owner}', 'viewer')"),
        ("admin", "select set_dashboard('{outsider}', 'viewer')"),
        ("owner", "update memberships set custom_dashboard = 'ops' returning 1"),
    ])
    .await;
}

#[tokio::test]
async fn no_layout_grants_anything_or_leaves_the_page_empty() {
    let app = TestApp::start().await;
    app.disable_row_security().await;
    let (viewer, ops) = (app.sign_in("viewer").await, app.sign_in("ops").await);
    for layout in ["admin", "manager", "ops", "finance", "viewer"] {
        app.sql(&format!("update memberships set custom_dashboard = '{layout}'")).await;
        assert_eq!(titles(&viewer).await, "My projects, Need more access?", "{layout}");
        let page = ops.get("/").await.ok().lacks("Margin").lacks("Approvals").lacks("987,654");
        page.lacks("/invoices").lacks("/audit").lacks("/settings");
    }
    app.sql("delete from membership_roles where user_id = '{regulator}'").await;
    let regulator = app.sign_in("regulator").await;
    assert_eq!(titles(&regulator).await, "Need more access?");
    app.set_override("regulator", "people.manage", "all").await;
    assert_eq!(titles(&regulator).await, "Access requests");
    app.sql("delete from access_requests").await;
    assert_eq!(titles(&regulator).await, "People");
}

#[tokio::test]
async fn a_viewer_gets_their_projects_and_the_names_of_those_who_manage_people() {
    let app = TestApp::start().await;
    let viewer = app.sign_in("viewer").await;
    let page = viewer.get("/").await.says("Library annex").says("Reading list").lacks("Warehouse refit");
    page.says("Olivia Brandt").says("Amara Okafor").lacks("admin@example.com").lacks("Oscar Duarte");

    app.set_override("finance", "people.manage", "all").await;
    assert_eq!(app.sql_as("viewer", "select count(*) from people_to_ask()").await.unwrap(), "3");
    app.set_override("admin", "people.manage", "none").await;
    app.set_override("ops", "people.manage", "all").await;
    app.sql("update overrides set ends_at = now() where user_id = '{ops}'").await;
    app.sql("update memberships set is_active = false where user_id = '{owner}'").await;
    assert_eq!(app.sql_as("viewer", "select people_to_ask()").await.unwrap(), "Rian Wibowo\nFatima Noor");
    let as_stranger = "select from act_as('{outsider}', '{firm}'); select count(*) from people_to_ask()";
    assert_eq!(app.sql_as("outsider", as_stranger).await.unwrap().trim(), "0");
}

#[tokio::test]
async fn an_admin_gets_the_headcount_and_the_changes_of_access() {
    let app = TestApp::start().await;
    let admin = app.sign_in("admin").await;
    admin.post("/api/users/deactivate", "id={regulator}").await.ok();
    app.set_override("ops", "tasks.edit", "none").await;
    admin.post(SET, "id={ops}&custom_dashboard=viewer").await.ok();
    let page = admin.get("/").await.says("10 Active").says("1 Deactivated");
    page.says("Changed membership: Reem Al-Sayed Active: Yes → No · Amara Okafor")
        .says("Added override: Omar Haddad")
        .says("Scope: Nothing")
        .lacks("Changed membership: Omar");
    app.sign_in("outsider").await.get("/").await.says("1 Active").lacks("Reem");
}

#[tokio::test]
async fn dashboard_leads_to_the_front_page() {
    let app = TestApp::start().await;
    assert_eq!(app.sign_in("viewer").await.get("/dashboard").await.is(303).header("location"), "/");
}

#[tokio::test]
async fn a_new_organization_is_led_through_its_first_steps_until_they_are_done_or_hidden() {
    let app = TestApp::start().await;
    let rian = app.sign_in("rian").await;
    rian.get("/").await.lacks("First steps");
    let steps_left = async || {
        let page = rian.get("/").await.ok();
        page.main().contains("First steps").then(|| 3 - page.main().matches(">Done<").count())
    };
    rian.post("/api/organizations/create", "name=Fresh").await.ok();
    assert_eq!(steps_left().await, Some(3));
    rian.post("/api/inbox/mail", "mail=on").await.ok();
    rian.get("/").await.says("Added role assignment").lacks("Added grant").lacks("Changed membership");
    rian.post("/api/invitations/create", "emails=new@example.com").await.ok();
    rian.post("/api/teams/create", "name=Crew").await.ok();
    assert_eq!(steps_left().await, Some(1));
    let team = app.sql("select 'team_id=' || id from teams where name = 'Crew'").await;
    let hours = crate::support::fixture("imports/basic-clockify.csv");
    let uploaded = rian.upload("/api/imports/upload", &team, "hours.csv", hours).await.ok();
    rian.confirm(&rian.get(&uploaded.location()).await, "").await.ok();
    assert_eq!(steps_left().await, None);

    rian.post("/api/organizations/create", "name=Keeps no hours").await.ok();
    rian.proceed(&rian.get("/").await, "/api/organizations/hide_first_steps", "").await;
    assert_eq!(steps_left().await, None);
}

#[tokio::test]
async fn the_margin_is_that_of_the_last_ninety_days() {
    let app = TestApp::start().await;
    let adi = app.sign_in("adi").await;
    app.sql(
        "set session_replication_role = replica;
         update invoices set issued_on = issued_on - 400;
         set session_replication_role = origin;
         update job_orders set completed_on = completed_on - 400;
         delete from job_revenue_lines where job_id = '{active_job}';
         insert into job_revenue_lines values ('{firm}', '{active_job}', 1, 'All', 1, 987654, 987654)",
    )
    .await;
    for (days_ago, counts) in [(89, true), (90, false)] {
        app.sql(&format!(
            "update job_orders set status = 'closed', completed_on = (now() at time zone time_zone)::date - {days_ago}
             from organizations o where o.id = org_id and job_orders.id = '{{active_job}}'"
        ))
        .await;
        assert_eq!(adi.get("/").await.says("Margin over 90 days").text().contains("987,654"), counts);
    }
}
