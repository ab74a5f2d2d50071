use crate::support::TestApp;

#[tokio::test]
async fn a_regulator_sees_what_they_uploaded_or_were_assigned_with_either_wall() {
    let app = TestApp::start().await;
    assert_eq!(app.sql_as("regulator", "select count(*) from scripts").await.unwrap(), "5");
    app.disable_row_security().await;
    let regulator = app.sign_in("regulator").await;
    assert_eq!(regulator.get("/api/v1/scripts").await.json()["items"].as_array().unwrap().len(), 5);
    regulator
        .get("/scripts")
        .await
        .says("Safety at the docks")
        .says("Night Ferry")
        .lacks("Lucky Star")
        .lacks("Library opening");
    regulator.get("/reports").await.says("Lighthouse").lacks("Lucky Star").lacks("Ridge");
    regulator.get("/").await.says("Scripts to review").says("Night Ferry").lacks("Safety at the docks");
}

#[tokio::test]
async fn the_original_is_kept_and_a_new_version_reopens_the_review() {
    let app = TestApp::start().await;
    let regulator = app.view_as("regulator").await;
    let original = b"Caf\xe9 <script>\r\nd\xe9j\xe0 vu, \xe0 la fen\xeatre\r\n".to_vec();
    regulator
        .upload("/api/scripts/add_version", "id={approved_script}", "Zweite Fassung ü.txt", original.clone())
        .await
        .ok();
    regulator
        .get("/scripts/{approved_script}")
        .await
        .says("Café <script>")
        .says("In review")
        .says("has not been analyzed");
    regulator
        .get("/scripts/{approved_script}?version=1")
        .await
        .says("LIGHTHOUSE")
        .says("Only the latest can be decided")
        .lacks("scripts/decide");
    regulator.get("/scripts/{approved_script}?version=3").await.is(404);
    assert_eq!(regulator.get("/scripts/{approved_script}/original").await.bytes, original);
    assert_eq!(
        app.sql("select uploaded_by = '{regulator}' from script_versions where file_name like 'Zweite%'")
            .await,
        "t"
    );
    let called = "select name from audit_names('{{approved_script}}')";
    assert_eq!(app.sql_as("admin", called).await.unwrap(), "The Lighthouse Keeper");
    assert_eq!(app.sql("select status from tasks where id = '{approved_review_task}'").await, "todo");
}

#[tokio::test]
async fn a_file_with_no_text_is_refused_and_stores_nothing() {
    let app = TestApp::start().await;
    let (admin, before) = (app.sign_in("admin").await, app.changes().await);
    for bytes in [&b"%PDF-1.7 and nothing more"[..], b"PK\x03\x04 cut off", b" \n "] {
        admin.upload("/api/scripts/upload", "title=T", "script.pdf", bytes.to_vec()).await.is(422);
    }
    assert_eq!(app.changes().await, before);
}

#[tokio::test]
async fn the_task_follows_the_assignee_and_closes_with_the_decision() {
    let app = TestApp::start().await;
    let (admin, regulator) = (app.sign_in("admin").await, app.sign_in("regulator").await);
    let task = async || {
        app.sql("select split_part(email, '@', 1), status, deleted_at is null from tasks join users u on u.id = assignee_id where script_id = '{draft_script}'").await
    };
    let assign = async |person: &str| {
        admin.post("/api/scripts/assign", &format!("id={{draft_script}}&assignee_id={person}")).await.ok()
    };
    assign("{owner}").await;
    assert_eq!(task().await, "owner|todo|t");
    assign("").await;
    assert_eq!(task().await, "owner|todo|f");
    admin.get("/scripts/{draft_script}").await.says("Draft");
    assign("{regulator}").await;
    assert_eq!(task().await, "regulator|todo|t");
    regulator.get("/tasks").await.says("Review a script: Library opening trailer");
    regulator.post("/api/v1/scripts/{draft_script}/decision", "decision=approve").await.ok();
    assert_eq!(task().await, "regulator|done|t");
    admin.post("/api/scripts/assign", "id={draft_script}&_revision=1&assignee_id={owner}").await.is(409);
}

#[tokio::test]
async fn a_task_leads_to_its_script_only_for_those_who_may_see_it() {
    let app = TestApp::start().await;
    app.sql("update memberships set reports_to = '{adi}' where user_id = '{regulator}'").await;
    let page = app.sign_in("regulator").await.get("/tasks/{ferry_review_task}").await.ok();
    assert!(page.attributes("href").contains(&app.fill("/scripts/{ferry_script}")));
    let adi = app.sign_in("adi").await;
    for path in ["/tasks/{ferry_review_task}", "/tasks", "/tasks/export", "/api/v1/tasks"] {
        adi.get(path)
            .await
            .says("Review a script")
            .lacks("Night Ferry")
            .lacks("href=\"/scripts")
            .lacks("Reassign");
    }
}

#[tokio::test]
async fn a_leavers_reviews_go_to_a_successor_who_may_see_scripts_and_else_to_nobody() {
    for (successor, expected) in [("owner", "t|in_review"), ("ops", "|draft")] {
        let app = TestApp::start().await;
        app.sign_in("admin")
            .await
            .post("/api/users/deactivate", &format!("id={{regulator}}&successor={successor}@example.com"))
            .await
            .ok();
        assert_eq!(
            app.sql("select assignee_id = '{owner}', status from scripts where id = '{ferry_script}'").await,
            expected
        );
    }
}

#[tokio::test]
async fn the_database_refuses_what_the_guards_would() {
    let app = TestApp::start().await;
    app.set_override("ops", "scripts.view", "all").await;
    let tables = [
        "script_versions",
        "script_decisions",
        "analyses",
        "findings",
        "finding_overrides",
        "review_reports",
    ];
    let out_of_reach = tables
        .map(|table| {
            format!("select 1 from {table} where script_id in ('{{rejected_script}}', '{{foreign_script}}')")
        })
        .join(" union all ");
    app.refuses_sql(&[
        ("regulator", &out_of_reach),
        ("regulator", "select 1 from script_sections where body like '%Lucky Star%' union all select 1 from script_parts where bytes like '%Lucky Star%'"),
        ("regulator", "select 1 from review_report_findings where report_id = '{rejected_report}'"),
        ("manager", "select 1 from scripts union all select 1 from script_assignees()"),
        ("ops", "select 1 from findings union all select 1 from analyses union all select 1 from finding_overrides union all select 1 from review_reports"),
        ("ops", "insert into scripts (title) values ('T'); select 1"),
        ("ops", "update scripts set title = 'T' returning 1"),
        ("ops", "insert into script_versions (script_id, file_name, size, format) values ('{ferry_script}', 'f', 1, 'f'); select 1"),
        ("regulator", "insert into scripts (title, assignee_id) values ('T', '{regulator}'); select 1"),
        ("regulator", "update scripts set assignee_id = '{regulator}' where id = '{uploaded_script}' returning 1"),
        ("regulator", "update scripts set assignee_id = null where id = '{ferry_script}'; select 1"),
        ("admin", "update scripts set assignee_id = '{member}' returning 1"),
        ("admin", "update scripts set status = 'approved' returning 1"),
        ("admin", "update tasks set assignee_id = '{owner}' where id = '{ferry_review_task}' returning 1"),
        ("admin", "insert into script_sections (version_id, number, start, first_line, body) select id, 9, 9, 9, 'x' from script_versions; select 1"),
        ("admin", "insert into script_parts (version_id, number, bytes) select id, 9, 'x' from script_versions; select 1"),
        ("admin", "update tasks set deleted_at = now() where id = '{ferry_review_task}' returning 1"),
        ("regulator", "select decide_script('{uploaded_script}', 1, 'approved', null)"),
        ("regulator", "select decide_script('{draft_script}', 1, 'approved', null)"),
        ("regulator", "select decide_script('{approved_script}', 1, 'in_review', null)"),
        ("regulator", "select decide_script('{ferry_script}', 2, 'rejected', null)"),
        ("ops", "select decide_script('{ferry_script}', 2, 'approved', null)"),
        ("regulator", "select 1 from glossary_for_analysis('{ferry_script}')"),
        ("regulator", "select store_analysis('{ferry_script}', 2, 0, '{}', '{}', '{}', '{}', '{}', '{}', '{}', '{}', '{}')"),
        ("regulator", "select override_finding('{ferry_damn_finding}', 0, 'dismissed', null, 'R')"),
        ("regulator", "select add_finding('{ferry_script}', 2, '{0,1,1}', 'I', 'C', 'low', 'R')"),
        ("regulator", "select generate_report('{ferry_script}', 2)"),
        ("owner", "update finding_overrides set reason = 'R' returning 1"),
        ("owner", "delete from finding_overrides returning 1"),
        ("owner", "update review_reports set title = 'T' returning 1"),
    ])
    .await;
}
