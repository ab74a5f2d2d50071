use crate::support::TestApp;

#[tokio::test]
async fn can_agrees_with_the_bar_and_with_the_decision_for_every_role_script_and_status() {
    let app = TestApp::start().await;
    // Beyond the built-in roles: one who may only reject, and one who may only set a status.
    for (account, permission) in [("ops", "scripts.reject"), ("finance", "scripts.set_status")] {
        app.set_override(account, "scripts.view", "all").await;
        app.set_override(account, permission, "own").await;
    }
    let mut granted = Vec::new();
    for account in
        ["rian", "owner", "admin", "manager", "member", "executive", "ops", "finance", "viewer", "regulator"]
    {
        let client = app.sign_in(account).await;
        for (tie, uploader, assignee) in
            [("assigned", "adi", account), ("uploaded", account, "adi"), ("neither", "adi", "adi")]
        {
            for status in ["draft", "in_review", "changes_requested", "approved", "rejected"] {
                let reset = format!(
                    "set session_replication_role = replica;
                     update scripts set created_by = '{{{uploader}}}', assignee_id = '{{{assignee}}}', status = '{status}' where id = '{{draft_script}}'"
                );
                app.sql(&reset).await;
                let case = format!("{account} {tie} {status}");
                let can = client.get("/api/v1/scripts/{draft_script}/decision/can").await;
                let (answer, page) = (can.json(), client.get("/scripts/{draft_script}").await);
                for decision in ["approve", "reject"] {
                    let is_allowed = answer[format!("can_{decision}")] == true;
                    assert_eq!(
                        page.body.contains(&format!("name=\"decision\" value=\"{decision}\"")),
                        is_allowed,
                        "{case}"
                    );
                    let decided = client
                        .post(
                            "/api/v1/scripts/{draft_script}/decision",
                            &format!("decision={decision}&reason=R"),
                        )
                        .await;
                    assert_eq!(decided.status == 200, is_allowed, "{case} {decision}: {}", decided.body);
                    assert!(
                        if can.status == 200 {
                            [200, 403, 409].contains(&decided.status)
                        } else {
                            decided.status == can.status
                        },
                        "{case}"
                    );
                    if is_allowed {
                        granted.push(format!("{case} {decision}"));
                        app.sql(&reset).await;
                    }
                }
                if can.status == 200 && answer["can_approve"] == false && answer["can_reject"] == false {
                    page.says(answer["reason"].as_str().unwrap());
                }
            }
        }
    }
    // Three who decide any open script both ways, two who decide their own, and one who only rejects.
    assert_eq!(granted.len(), 3 * 3 * 2 * 2 + 2 * 2 * 2 + 2, "{granted:#?}");
    assert!(granted.contains(&"regulator assigned in_review approve".to_owned()));
}

#[tokio::test]
async fn of_two_decisions_at_once_one_wins() {
    let app = TestApp::start().await;
    let mut first = app.begin_as("admin").await;
    let approve = app.fill("select decide_script('{ferry_script}', 2, 'approved', null)");
    sqlx::raw_sql(sqlx::AssertSqlSafe(approve)).execute(&mut *first).await.unwrap();
    let regulator = app.sign_in("regulator").await;
    let (second, ()) = tokio::join!(
        regulator.post("/api/v1/scripts/{ferry_script}/decision", "decision=reject&reason=R"),
        async {
            app.until_blocked().await;
            first.commit().await.unwrap();
        }
    );
    second.is(409);
    assert_eq!(
        app.sql("select status from script_decisions where script_id = '{ferry_script}'").await,
        "approved"
    );
}

#[tokio::test]
async fn a_decision_names_the_version_that_was_read_and_a_rejection_a_reason() {
    let app = TestApp::start().await;
    let (regulator, admin) = (app.sign_in("regulator").await, app.sign_in("admin").await);
    let path = "/api/v1/scripts/{ferry_script}/decision";
    regulator.post(path, "decision=reject").await.is(422).says("Reason is required");
    regulator.post(path, "decision=maybe").await.is(422);
    let page = regulator.get("/scripts/{ferry_script}").await;
    admin.post("/api/scripts/add_version", "id={ferry_script}&text=A third draft").await.ok();
    regulator
        .submit(&page, "/api/scripts/decide", "reason=Cut scene two")
        .await
        .is(409)
        .says("A new version")
        .says("Cut scene two");

    assert_eq!(regulator.post(path, "decision=approve&version=3").await.ok().json()["status"], "approved");
    let stale = admin.get("/scripts/{ferry_script}").await;
    admin.post(path, "decision=reopen").await.ok();
    regulator.post(path, "decision=reject&reason=R").await.ok();
    admin.submit(&stale, "/api/scripts/decide", "").await.is(409);
    assert_eq!(admin.post(path, "decision=reopen").await.ok().json()["status"], "in_review");
}
