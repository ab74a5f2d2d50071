use crate::support::{Client, Smtp, TestApp};

async fn with_empty_inboxes(app: TestApp) -> TestApp {
    app.sql("delete from notices").await;
    app
}

async fn start() -> TestApp {
    with_empty_inboxes(TestApp::start().await).await
}

/// Who has something waiting, and what. It empties the inboxes.
async fn told(app: &TestApp) -> String {
    app.sql(
        "with told as (delete from notices returning *)
         select string_agg(split_part(email, '@', 1), ' ' order by email) || ': ' || deed
         from told join users u on u.id = user_id, notice_wording(subject, event, row_id)
         where is_waiting group by deed order by deed",
    )
    .await
}

/// The figure in the nav.
async fn count(client: &Client<'_>) -> String {
    let page = client.get("/profile").await.ok().body;
    let figure = page.split_once("class=\"count\">").map_or("", |(_, rest)| rest);
    figure.split('<').next().unwrap().to_owned()
}

#[tokio::test]
async fn each_event_tells_those_it_concerns_and_never_its_author() {
    let app = start().await;
    for (account, request, expected) in [
        ("adi", "tasks/create title=T&assignee_id={member}", "member: assigned you a task"),
        ("adi", "tasks/create title=T", ""),
        ("admin", "tasks/assign id={member_task}&assignee_id={ops}", "ops: assigned you a task"),
        ("admin", "tasks/comment id={executive_task}&body=B", "adi executive: commented on a task"),
        ("executive", "tasks/comment id={executive_task}&body=B", "adi admin: commented on a task"),
        ("admin", "comments/create entry_id={mei_entry}&body=B", "adi member: commented on a time entry"),
        (
            "adi",
            "calls/create contact=C&phone=0201234567&scheduled_at=2089-01-01T10:00&assignee_id={executive}",
            "executive: assigned you a call",
        ),
        (
            "adi",
            "project_members/add project_id={annex_project}&user_id={ops}&role=viewer",
            "ops: added you to a project",
        ),
        ("adi", "projects/create name=P&owner_id={member}", "member: made you the owner of a project"),
        ("adi", "projects/create name=Q", ""),
        (
            "admin",
            "projects/hand_over id={annex_project}&owner_id={ops}",
            "ops: made you the owner of a project",
        ),
        (
            "finance",
            "proformas/submit id={draft_proforma}",
            "adi admin manager owner rian: asked you to approve a proforma",
        ),
        ("adi", "proformas/reject id={draft_proforma}&reason=R&version=2", "finance: rejected a proforma"),
        (
            "ops",
            "attendance/corrections/request started_at=2020-01-06T09:00&ended_at=2020-01-06T10:00&reason=R",
            "manager: asked you to approve an attendance correction",
        ),
        (
            "adi",
            "attendance/corrections/request started_at=2020-01-06T09:00&ended_at=2020-01-06T10:00&reason=R",
            "admin owner rian: asked you to approve an attendance correction",
        ),
        (
            "manager",
            "attendance/corrections/approve id={ops_correction}",
            "ops: approved an attendance correction",
        ),
        (
            "admin",
            "scripts/assign id={draft_script}&assignee_id={regulator}",
            "regulator: assigned you a script",
        ),
        (
            "regulator",
            "v1/scripts/{draft_script}/decision decision=reject&reason=R",
            "admin: rejected a script",
        ),
    ] {
        app.sign_in(account).await.send(&format!("POST /api/{request}")).await.ok();
        assert_eq!(told(&app).await, expected, "{account}: {request}");
    }
}

#[tokio::test]
async fn what_is_decided_done_or_handed_on_waits_no_longer() {
    let app = start().await;
    let (adi, finance) = (app.sign_in("adi").await, app.sign_in("finance").await);
    finance.post("/api/proformas/submit", "id={draft_proforma}").await.ok();
    assert_eq!(count(&adi).await, "1");
    finance.post("/api/proformas/withdraw", "id={draft_proforma}").await.ok();
    assert_eq!(count(&adi).await, "");
    adi.get("/inbox?view=all").await.says("asked you to approve").says("Closed");

    adi.post("/api/tasks/assign", "id={adi_task}&assignee_id={member}").await.ok();
    adi.post("/api/tasks/assign", "id={adi_task}&assignee_id={executive}").await.ok();
    adi.post("/api/tasks/assign", "id={executive_task}&assignee_id={member}").await.ok();
    adi.post("/api/tasks/move", "id={executive_task}&status=done").await.ok();
    assert_eq!(told(&app).await, "executive: assigned you a task");
}

#[tokio::test]
async fn opening_marks_one_as_read_and_marking_all_spares_what_came_later() {
    let app = start().await;
    let (adi, member) = (app.sign_in("adi").await, app.sign_in("member").await);
    member.get("/inbox").await.says("Nothing waits for you").lacks("Mark all as read");
    for number in 1..=10 {
        adi.post("/api/tasks/create", &format!("title=Chore {number}&assignee_id={{member}}")).await.ok();
    }
    assert_eq!(count(&member).await, "9+");
    let inbox = member.get("/inbox").await.says("Adi Santoso").says("assigned you a task");
    member.proceed(&inbox, "/api/inbox/open", "").await.says("Chore 10").says("Comment");
    assert_eq!(count(&member).await, "9");

    member.post("/api/inbox/read_all", "up_to=-5000-01-01T00:00:00Z").await.is(422);
    adi.post("/api/tasks/create", "title=Later&assignee_id={member}").await.ok();
    member.proceed(&inbox, "/api/inbox/read_all", "").await.says("Later").lacks("Chore");
    member.get("/inbox?view=all").await.says("Later").says("Chore 10");
    assert_eq!(count(&member).await, "1");
    let records = "select after ->> 'rows' from audit_log where (action, user_id) = ('notices_read', '{member}') order by id";
    assert_eq!(app.sql(records).await, "1\n9");
}

#[tokio::test]
async fn a_notice_goes_when_its_reader_may_no_longer_see_its_row_with_either_wall() {
    let app = start().await;
    let (adi, member) = (app.sign_in("adi").await, app.sign_in("member").await);
    adi.post("/api/tasks/create", "title=Secret chore&assignee_id={member}").await.ok();
    let open = format!("id={}", app.sql("select id from notices").await);
    member.get("/inbox").await.says("Secret chore");
    adi.post("/api/inbox/open", &open).await.is(404);

    app.set_override("member", "tasks.view", "none").await;
    app.refuses_sql(&[("member", "select 1 from notices"), ("adi", "select 1 from notices")]).await;
    app.disable_row_security().await;
    member.get("/inbox").await.lacks("Secret chore").lacks("Adi");
    adi.get("/inbox").await.lacks("Secret chore");
    member.post("/api/inbox/open", &open).await.is(404);
    assert_eq!(count(&member).await, "");
}

#[tokio::test]
async fn a_view_opens_a_notice_and_marks_nothing_as_read() {
    let app = start().await;
    app.sign_in("adi").await.post("/api/tasks/create", "title=Chore&assignee_id={member}").await.ok();
    let view = app.view_as("member").await;
    assert_eq!(app.sql("delete from notices where subject = 'views' returning is_waiting").await, "t");
    let inbox = view.get("/inbox").await;
    view.proceed(&inbox, "/api/inbox/open", "").await.says("Chore").says("Comment");
    view.proceed(&inbox, "/api/inbox/read_all", "").await.says("A view marks nothing as read.");
    assert_eq!(told(&app).await, "member: assigned you a task");
}

#[tokio::test]
async fn one_mail_has_what_is_still_unread_and_in_sight_for_those_who_asked() {
    let (smtp, app) = Smtp::with_app().await;
    let app = with_empty_inboxes(app).await;
    let (adi, member) = (app.sign_in("adi").await, app.sign_in("member").await);
    let assign = async |title: &str, to: &str| {
        adi.post("/api/tasks/create", &format!("title={title}&assignee_id={{{to}}}")).await.ok();
    };
    let five_minutes_later = async || {
        app.sql("update notices set at = at - interval '6 min'; update outbox set due_at = now()").await;
        smtp.deliver(&app).await
    };
    member.post("/api/inbox/mail", "mail=on").await.ok();
    for (title, to) in [("First", "member"), ("Second", "member"), ("Hers", "executive"), ("Seen", "member")]
    {
        assign(title, to).await;
    }
    member.submit(&member.get("/inbox").await, "/api/inbox/open", "").await;
    assert_eq!(smtp.deliver(&app).await, [""; 0]);
    let mails = five_minutes_later().await;
    let [mail] = &mails[..] else { panic!("{mails:?}") };
    assert!(
        mail.contains("To: member@example.com") && mail.contains("Subject: 2 things wait for you"),
        "{mail}"
    );
    assert!(mail.contains(&format!("assigned you a task:\nFirst\n{}/tasks/", app.url)), "{mail}");
    assert!(mail.contains("Second") && !mail.contains("Seen"), "{mail}");
    assert_eq!(five_minutes_later().await, [""; 0]);

    assign("Moved", "member").await;
    smtp.refuse(Some("451 later"));
    five_minutes_later().await;
    smtp.refuse(None);
    app.sql("update users set email = 'mei@example.com' where id = '{member}'").await;
    assert!(five_minutes_later().await[0].contains("To: mei@example.com"));

    // It is queued while they may see the task, and sent when they may not.
    assign("Secret", "member").await;
    smtp.refuse(Some("451 later"));
    five_minutes_later().await;
    smtp.refuse(None);
    app.sql("update tasks set deleted_at = now(), deleted_by = '{adi}' where title = 'Secret'").await;
    assert_eq!(five_minutes_later().await, [""; 0]);
    assert_eq!(app.sql("select count(*) from outbox where state = 'waiting'").await, "0");
}

#[tokio::test]
async fn a_script_with_no_reviewer_waits_for_those_who_assign_and_says_that_it_is_unchecked() {
    let app = start().await;
    let (admin, regulator) = (app.sign_in("admin").await, app.sign_in("regulator").await);
    let page =
        regulator.upload("/api/scripts/upload", "", "pilot.txt", b"Hello".to_vec()).await.ok().location();
    regulator.get(&page).await.says("waiting to be assigned");
    admin.get("/inbox").await.says("needs a reviewer for a script");
    let id = page.rsplit('/').next().unwrap();
    admin.post("/api/scripts/assign", &format!("id={id}&assignee_id={{regulator}}")).await.ok();
    assert_eq!(
        told(&app).await,
        "regulator: assigned you a script\nadmin owner rian: needs an analysis of a script"
    );

    regulator.get(&page).await.says("has not been checked against the glossary");
    admin.post("/api/scripts/analyze", &format!("id={id}")).await.ok();
    regulator.get(&page).await.lacks("has not been checked");
}

#[tokio::test]
async fn a_script_that_comes_back_with_no_reviewer_is_announced_again() {
    let app = start().await;
    let (admin, regulator) = (app.sign_in("admin").await, app.sign_in("regulator").await);
    let page = regulator.upload("/api/scripts/upload", "", "a.txt", b"One".to_vec()).await.ok().location();
    let (id, announced) = (page.rsplit('/').next().unwrap(), told(&app).await);
    admin.post("/api/scripts/decide", &format!("id={id}&decision=request_changes&reason=R")).await.ok();
    assert_eq!(told(&app).await, "regulator: asked for changes to a script");
    regulator.upload("/api/scripts/add_version", &format!("id={id}"), "a.txt", b"Two".to_vec()).await.ok();
    let call_for_a_reviewer =
        announced.lines().find(|line| line.ends_with("needs a reviewer for a script")).unwrap();
    assert!(told(&app).await.lines().any(|line| line == call_for_a_reviewer));
}

#[tokio::test]
async fn a_waiting_correction_goes_to_whoever_takes_a_managers_place() {
    let app = start().await;
    let admin = app.sign_in("admin").await;
    let asked = "select string_agg(split_part(email, '@', 1), ' ' order by email) from notices join users u on u.id = user_id
                 where (row_id, actor_id) = ('{ops_correction}', '{ops}')";
    admin.post("/api/users/reports_to", "id={ops}&reports_to={adi}").await.ok();
    assert_eq!(app.sql(asked).await, "adi");
    admin.post("/api/users/deactivate", "id={adi}").await.ok();
    assert_eq!(app.sql(asked).await, "adi admin owner rian");
}

#[tokio::test]
async fn a_notice_behind_fifty_that_are_out_of_sight_can_be_marked_as_read() {
    let app = start().await;
    app.sign_in("adi").await.post("/api/tasks/create", "title=Kept&assignee_id={member}").await.ok();
    app.sql(
        "insert into notices (org_id, user_id, subject, row_id, event, actor_id)
         select org_id, user_id, subject, new_id(), event, actor_id from notices, generate_series(1, 50)",
    )
    .await;
    let member = app.sign_in("member").await;
    member.proceed(&member.get("/inbox").await.says("Kept"), "/api/inbox/read_all", "").await.lacks("Kept");
}

#[tokio::test]
async fn marking_all_also_clears_what_is_out_of_sight_and_does_not_count_it() {
    let app = start().await;
    let adi = app.sign_in("adi").await;
    for title in ["Gone", "Kept"] {
        adi.post("/api/tasks/create", &format!("title={title}&assignee_id={{member}}")).await.ok();
    }
    app.sql("update tasks set deleted_at = now(), deleted_by = '{adi}' where title = 'Gone'").await;
    app.sign_in("member").await.post("/api/inbox/read_all", "").await.ok();
    assert_eq!(told(&app).await, "");
    assert_eq!(app.sql("select after ->> 'rows' from audit_log where action = 'notices_read'").await, "1");
}

#[tokio::test]
async fn someone_who_has_been_deactivated_has_no_inbox() {
    let app = TestApp::start().await;
    let member = app.view_as("member").await;
    app.sql("update memberships set is_active = false where user_id = '{member}'").await;
    member.get("/inbox").await.is(403);
    member.post("/api/inbox/read_all", "").await.is(403);
}
