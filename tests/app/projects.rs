use crate::support::TestApp;

const ACTIONS: [&str; 7] = [
    "GET /projects/PROJECT",
    "POST /api/projects/update id=PROJECT&name=Changed",
    "POST /api/projects/archive id=PROJECT",
    "POST /api/projects/restore id=PROJECT",
    "POST /api/project_members/add project_id=PROJECT&user_id={executive}",
    "POST /api/project_members/remove project_id=PROJECT&user_id={executive}",
    "POST /api/projects/delete id=PROJECT",
];

/// A new project that `owner` owns and Fatima runs, on which `account` tries each action.
async fn statuses(app: &TestApp, account: &str, owner: &str, role: Option<&str>) -> Vec<u16> {
    let made = format!(
        "insert into projects (org_id, name, owner_id, created_by) values ('{{firm}}', 'P', '{{{owner}}}', '{{finance}}') returning id"
    );
    let project = app.sql(&made).await;
    if let Some(role) = role {
        app.sql(&format!("insert into project_members (org_id, project_id, user_id, role) values ('{{firm}}', '{project}', '{{{account}}}', '{role}')")).await;
    }
    let (client, mut got) = (app.sign_in(account).await, Vec::new());
    for action in ACTIONS {
        let other = if account == "executive" { "{member}" } else { "{executive}" };
        got.push(
            client.send(&action.replace("PROJECT", &project).replace("{executive}", other)).await.status,
        );
    }
    got
}

#[tokio::test]
async fn each_role_and_project_role_may_do_what_it_says() {
    // Who, the project's owner, their project role, and the status of each action.
    let table = [
        ("executive", "executive", None, [200, 200, 200, 200, 403, 403, 403]),
        ("executive", "regulator", None, [404; 7]),
        ("executive", "ops", None, [404; 7]),
        ("adi", "adi", None, [200, 200, 200, 200, 200, 200, 403]),
        ("adi", "member", None, [200, 200, 200, 200, 200, 200, 403]),
        ("adi", "ops", None, [404; 7]),
        ("rian", "rian", None, [200; 7]),
        ("rian", "member", None, [200; 7]),
        ("rian", "ops", None, [200; 7]),
        ("ops", "member", None, [200, 403, 403, 403, 403, 403, 403]),
        // A regulator's own role has nothing of projects.
        ("regulator", "ops", None, [403; 7]),
        ("regulator", "ops", Some("viewer"), [200, 403, 403, 403, 403, 403, 403]),
        ("regulator", "ops", Some("editor"), [200, 403, 403, 403, 403, 403, 403]),
        ("regulator", "ops", Some("admin"), [200; 7]),
        ("regulator", "ops", None, [404; 7]),
    ];
    for both_walls in [true, false] {
        let app = TestApp::start().await;
        app.sql("update memberships set reports_to = '{executive}' where user_id = '{regulator}'").await;
        if !both_walls {
            app.disable_row_security().await;
        }
        for (account, owner, role, expected) in table {
            assert_eq!(
                statuses(&app, account, owner, role).await,
                expected,
                "{account} as {role:?} on a project of {owner}"
            );
        }
    }
}

#[tokio::test]
async fn the_database_refuses_what_the_guards_would() {
    let app = TestApp::start().await;
    let add = |project: &str, person: &str, role: &str| {
        format!(
            "insert into project_members (project_id, user_id, role) values ('{{{project}_project}}', '{{{person}}}', '{role}'); select 1"
        )
    };
    app.sql("insert into project_members (org_id, project_id, user_id, role) values ('{firm}', '{annex_project}', '{owner}', 'viewer')").await;
    app.sql("insert into project_members (org_id, project_id, user_id, role) values ('{firm}', '{standards_project}', '{finance}', 'admin')").await;
    app.refuses_sql(&[
        ("adi", "update project_members set role = 'viewer' where (project_id, user_id) = ('{standards_project}', '{member}') returning 1"),
        ("adi", "delete from project_members where (project_id, user_id) = ('{standards_project}', '{member}') returning 1"),
        ("regulator", "select 1 from projects union all select 1 from project_members"),
        ("adi", "select 1 from projects where id = '{refit_project}'"),
        ("rian", "select 1 from projects where id = '{foreign_project}'"),
        ("member", "select 1 from project_members where project_id = '{annex_project}' and user_id <> '{member}'"),
        ("finance", "select 1 from project_members where project_id = '{annex_project}'"),
        ("ops", "select 1 from project_candidates('{annex_project}')"),
        ("adi", "select 1 from project_history('{refit_project}', 9)"),
        ("executive", "insert into projects (name) values ('P'); select 1"),
        ("member", "insert into projects (name, owner_id) values ('P', '{adi}'); select 1"),
        ("member", "insert into projects (name, created_by) values ('P', '{adi}'); select 1"),
        ("member", "update projects set name = 'P' where id = '{annex_project}' returning 1"),
        ("adi", "update projects set owner_id = '{ops}' where id = '{annex_project}' returning 1"),
        ("adi", "delete from projects where id = '{standards_project}' returning 1"),
        ("ops", &add("annex", "finance", "viewer")),
        ("rian", &add("annex", "rian", "viewer")),
        ("adi", &add("annex", "outsider", "viewer")),
        ("adi", &add("standards", "ops", "viewer")),
        ("adi", &add("standards", "executive", "admin")),
        ("outsider", &add("annex", "ops", "viewer")),
        ("member", "update project_members set role = 'admin' where project_id = '{annex_project}' returning 1"),
        ("owner", "update project_members set role = 'admin' where user_id = '{owner}' and role = 'viewer' returning 1"),
        ("adi", "delete from project_members where project_id = '{standards_project}' returning 1"),
        ("member", "delete from project_members where project_id = '{annex_project}' and user_id = '{viewer}' returning 1"),
        ("rian", "update project_members set role = 'viewer' where project_id = '{move_project}' returning 1"),
        ("rian", "delete from project_members where project_id = '{move_project}' returning 1"),
    ])
    .await;
}

#[tokio::test]
async fn the_creator_becomes_admin_and_may_hand_it_to_any_member() {
    let app = TestApp::start().await;
    let member = app.view_as("member").await;
    member
        .post("/api/projects/create", "name=N&start_date=2026-02-02&end_date=2026-02-01")
        .await
        .is(422)
        .says("before the start");
    let page = member.post("/api/projects/create", "name=Côté <jardin>").await.ok().location();
    let id = page.rsplit('/').next().unwrap();
    assert_eq!(
        app.sql(&format!(
            "select user_id = '{{member}}', role from project_members where project_id = '{id}'"
        ))
        .await,
        "t|admin"
    );

    member.post("/api/projects/hand_over", &format!("id={id}&owner_id={{ops}}")).await.is(403);
    member
        .post("/api/project_members/add", &format!("project_id={id}&user_id={{ops}}&role=editor"))
        .await
        .ok();
    member
        .post("/api/project_members/add", &format!("project_id={id}&user_id={{ops}}"))
        .await
        .is(422)
        .says("already a member");
    member.post("/api/projects/hand_over", &format!("id={id}&owner_id={{ops}}")).await.ok();
    member.post("/api/projects/update", &format!("id={id}&version=1&name=Stale")).await.is(409);
    member
        .get(&page)
        .await
        .says("Côté <jardin>")
        .says("Mei Tanaka handed it to Omar Haddad")
        .says("added Omar Haddad as editor");
}

#[tokio::test]
async fn the_page_shows_members_and_history_only_as_far_as_they_may_be_seen() {
    let app = TestApp::start().await;
    let page = async |account: &str| app.sign_in(account).await.get("/projects/{annex_project}").await.ok();
    page("adi").await.says("Members").says("added Victor Lindqvist").says("Draw the archive");
    page("viewer")
        .await
        .says("Your membership")
        .says("added Victor Lindqvist")
        .lacks("Ethan Clarke")
        .lacks("added Mei")
        .lacks("Open tasks");
    page("ops")
        .await
        .says("created the project")
        .lacks("Victor")
        .lacks("Draw the archive")
        .lacks("Documents")
        .lacks("uploaded");
}

#[tokio::test]
async fn two_admins_leaving_at_once_leave_one() {
    let app = TestApp::start().await;
    let leave = |account: &str| {
        format!(
            "delete from project_members where (project_id, user_id) = ('{{move_project}}', '{{{account}}}')"
        )
    };
    let mut first = app.begin_as("owner").await;
    sqlx::raw_sql(sqlx::AssertSqlSafe(app.fill(&leave("owner")))).execute(&mut *first).await.unwrap();
    let admin = app.sign_in("admin").await;
    let (second, ()) = tokio::join!(
        admin.post("/api/project_members/remove", "project_id={move_project}&user_id={admin}"),
        async {
            app.until_blocked().await;
            first.commit().await.unwrap();
        }
    );
    second.is(403).says("at least one admin");
    assert_eq!(
        app.sql(
            "select count(*) from project_members where project_id = '{move_project}' and role = 'admin'"
        )
        .await,
        "1"
    );
}

#[tokio::test]
async fn a_member_who_leaves_their_only_project_lands_on_the_dashboard() {
    let app = TestApp::start().await;
    app.sign_in("adi")
        .await
        .post("/api/project_members/add", "project_id={annex_project}&user_id={regulator}")
        .await
        .ok();
    let regulator = app.sign_in("regulator").await;
    regulator.get("/projects").await.ok().says("Library annex").lacks("Warehouse");
    let left = regulator
        .post("/api/project_members/remove", "project_id={annex_project}&user_id={regulator}")
        .await
        .ok();
    assert_eq!(left.location(), "/");
    regulator.get("/projects").await.is(403);
}

#[tokio::test]
async fn deleting_names_what_goes_and_keeps_tasks_and_entries() {
    let app = TestApp::start().await;
    let adi = app.sign_in("adi").await;
    let kept = "select (select count(*) from entries), (select count(*) from tasks)";
    let before = app.sql(kept).await;
    let page =
        adi.get("/projects/{annex_project}").await.says("its list of 4 members").says("Its tasks stay");
    adi.upload("/api/documents/upload", "project_id={annex_project}", "late.txt", b"late".to_vec())
        .await
        .ok();
    let page = adi.submit(&page, "/api/projects/delete", "").await.is(409).says("5 documents");
    adi.proceed(&page, "/api/projects/delete", "").await.says("Project deleted").lacks("Library annex");
    assert_eq!(app.sql(kept).await, before);
    assert_eq!(app.sql("select project_id is null from tasks where id = '{member_task}'").await, "t");
}

#[tokio::test]
async fn deactivating_the_last_admin_works_and_offers_to_hand_the_project_over() {
    let app = TestApp::start().await;
    let admin = app.sign_in("admin").await;
    admin.get("/settings/users/{member}").await.says("1 project with no other admin").says("3 open tasks");
    admin.post("/api/users/deactivate", "id={member}&successor=ops@example.com").await.ok();
    let run_by =
        "select p.owner_id = '{ops}', m.role from projects p join project_members m on m.project_id = p.id
                  where p.id = '{standards_project}' and m.user_id = '{ops}'";
    assert_eq!(app.sql(run_by).await, "t|admin");
    admin.post("/api/users/deactivate", "id={executive}").await.ok();
}

#[tokio::test]
async fn why_explains_a_project_that_is_seen_through_its_role() {
    let app = TestApp::start().await;
    let owner = app.sign_in("owner").await;
    let why = async |person: &str, row: &str| {
        owner.get(&format!("/settings/access/why?person={person}@example.com&row={{{row}}}")).await.ok()
    };
    why("viewer", "annex_project").await.says("Allowed").says("They are a member of it");
    why("manager", "annex_project").await.says("Not allowed");
    let document = app.sql("select id from documents where project_id = '{annex_project}' limit 1").await;
    owner
        .get(&format!("/settings/access/who?row={document}"))
        .await
        .says("viewer@example.com")
        .lacks("ops@example.com");
    why("adi", "annex_task").await.says("Allowed").says("own its project");
}

#[tokio::test]
async fn what_is_out_of_sight_is_not_offered_for_handing_over() {
    let app = TestApp::start().await;
    app.set_override("admin", "tasks.view", "own").await;
    app.sign_in("admin")
        .await
        .get("/settings/users/{member}")
        .await
        .says("3 open tasks (not yours to hand over)");
}

#[tokio::test]
async fn creating_or_administering_opens_the_section_without_a_project() {
    let app = TestApp::start().await;
    let regulator = app.sign_in("regulator").await;
    for permission in ["projects.create", "projects.administer"] {
        regulator.get("/projects").await.is(403);
        app.set_override("regulator", permission, "all").await;
        regulator.get("/projects").await.ok();
        app.set_override("regulator", permission, "none").await;
    }
}

#[tokio::test]
async fn assigning_reaches_only_others_in_scope_who_are_no_admins() {
    let app = TestApp::start().await;
    app.disable_row_security().await;
    app.sql(
        "insert into project_members (org_id, project_id, user_id, role)
         values ('{firm}', '{standards_project}', '{ops}', 'viewer'), ('{firm}', '{standards_project}', '{adi}', 'viewer')",
    )
    .await;
    let adi = app.sign_in("adi").await;
    let send = async |action: &str, person: &str, role: &str| {
        let fields = format!("project_id={{standards_project}}&user_id={{{person}}}&role={role}");
        adi.post(&format!("/api/project_members/{action}"), &fields).await
    };
    send("add", "executive", "editor").await.ok();
    send("set_role", "executive", "viewer").await.ok();
    for (action, person) in
        [("set_role", "ops"), ("remove", "ops"), ("set_role", "adi"), ("remove", "member")]
    {
        send(action, person, "viewer").await.is(403).says("Only an admin of this project");
    }
    send("remove", "executive", "").await.ok();
}
