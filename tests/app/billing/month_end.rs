use super::{Firm, MARCH};
use crate::support::TestApp;

const PAGE: &str = "/month-end?month=2021-03";

#[tokio::test]
async fn the_page_shows_gaps_and_what_is_open_to_whoever_may_act() {
    let app = TestApp::start().await;
    let firm = Firm::of(&app).await;
    let member = app.sign_in("member").await;
    firm.owner
        .post("/api/working_hours/set", "user_id={member}&from=2021-03-29&monday=8&tuesday=8&wednesday=8")
        .await
        .ok();
    app.sql(
        "insert into working_hours (org_id, user_id, start_date, seconds)
             values ('{firm}', '{member}', '2021-04-01', '{0,0,0,0,0,0,0}');
             insert into attendance (org_id, user_id, started_at, ended_at)
             values ('{firm}', '{member}', '2021-03-29 10:00Z', '2021-03-29 17:00Z')",
    )
    .await;
    firm.entry(29, "5", "", "").await;
    member.post("/api/time/log", "date=2021-03-30&duration=1").await.ok();
    member.post("/api/timesheets/submit", "week=2021-03-30").await.ok();
    member.post("/api/leave/request", "from=2021-03-31&to=2021-03-31").await.ok();

    let page = firm.owner.get(PAGE).await.ok();
    let page = page.says("Mei Tanaka 24:00 – 7:00 5:00 + 1:00 waiting 18:00 short 1:00 attended, not logged");
    let page = page.says("1 week waits for approval").says("1 request for leave waits");
    page.says("1 billable entry has no project").says("5.00 hours are waiting").says("Lock month");
    firm.owner.get(&format!("/entries?status=unlinked&{MARCH}")).await.says("Mei Tanaka");
    app.sign_in("adi")
        .await
        .get(PAGE)
        .await
        .says("Mei Tanaka")
        .says("1 week waits")
        .lacks("Lock month")
        .lacks("Draft the");
    app.sign_in("manager").await.get(PAGE).await.ok().lacks("Mei Tanaka").lacks("waits");
    firm.finance.get(PAGE).await.says("Draft the invoices").lacks("Mei Tanaka").lacks("payroll");
}

#[tokio::test]
async fn nothing_in_a_locked_month_changes_by_any_route_until_an_owner_reopens_it() {
    let app = TestApp::start().await;
    let firm = Firm::of(&app).await;
    let (member, adi, admin) =
        (app.sign_in("member").await, app.sign_in("adi").await, app.sign_in("admin").await);
    let entry = firm.entry(1, "2", &firm.bridge, "").await;
    for day in ["03-08", "03-31", "04-01"] {
        member.post("/api/time/log", &format!("date=2021-{day}&duration=1")).await.ok();
    }
    member.post("/api/timesheets/submit", "week=2021-03-08").await.ok();
    let leave = super::id_of(member.post("/api/leave/request", "from=2021-03-15&to=2021-03-15").await);
    let times = |day: &str| format!("started_at=2021-{day}T09:00&ended_at=2021-{day}T10:00");
    admin.post("/api/attendance/create", &format!("user_id={{member}}&{}", times("03-02"))).await.ok();
    let stretch = app.sql("select id from attendance where started_at < '2022-01-01'").await;
    let log = app.sql("select id from time_logs where date = '2021-03-31'").await;
    let file = "User,Email,Client,Project,Description,Start date,Start time,Duration\n\
                Mei Tanaka,member@example.com,Acme,Roof,Late,2021-03-03,09:00,1:00:00";
    firm.owner.post("/api/months/lock", "month=2021-03").await.ok();
    firm.owner.post("/api/months/lock", "month=2021-03").await.is(409);
    firm.owner.post("/api/months/lock", "month=2100-01").await.is(422);

    let before = app.changes().await;
    for (client, request) in [
        (&firm.owner, "entries/create member_id={mei_line}&date=2021-03-31&duration=1".to_owned()),
        (&firm.owner, "entries/update id={mei_entry}&date=2021-03-31&duration=1".to_owned()),
        (&firm.owner, format!("entries/update id={entry}&date=2021-04-01&duration=1")),
        (&firm.owner, format!("entries/delete id={entry}")),
        (&member, "time/log date=2021-03-01&duration=1".to_owned()),
        (&member, format!("time/update id={log}&duration=2")),
        (&member, format!("time/delete id={log}")),
        (&member, "timesheets/submit week=2021-03-01".to_owned()),
        (&adi, "timesheets/approve week=2021-03-08&user_id={member}".to_owned()),
        (&member, "leave/request from=2021-02-26&to=2021-03-01".to_owned()),
        (&adi, format!("leave/approve id={leave}")),
        (&admin, format!("attendance/create user_id={{member}}&{}", times("03-03"))),
        (&admin, format!("attendance/update id={stretch}&{}", times("04-02"))),
        (&admin, format!("attendance/delete id={stretch}")),
        (&member, format!("attendance/corrections/request reason=R&{}", times("03-04"))),
    ] {
        let answer = client.send(&format!("POST /api/{request}")).await;
        assert!(answer.status == 403 && answer.body.contains("is locked"), "{request}: {}", answer.body);
    }
    assert_eq!(app.changes().await, before);
    app.refuses_sql(&[(
        "owner",
        &format!("update entries set seconds = 1 where id = '{entry}' returning id"),
    )])
    .await;
    let preview = adi.preview("studio", file).await;
    adi.confirm(&preview, "").await.is(403).says("March 2021 is locked");

    // The rest of a week that runs into April goes through, and the locked hours can still be billed.
    member.get("/timesheet?week=2021-04-01").await.says("March 2021 is locked");
    member.post("/api/timesheets/submit", "week=2021-04-01").await.ok();
    adi.post("/api/timesheets/approve", "week=2021-04-01&user_id={member}").await.ok();
    adi.post("/api/leave/reject", &format!("id={leave}")).await.ok();
    firm.transfer().await;

    for permission in ["transfers.view", "transfers.mark"] {
        app.set_override("admin", permission, "all").await;
    }
    admin.post("/api/months/reopen", "month=2021-03&reason=R").await.is(403).says("Only an owner");
    app.refuses_sql(&[("admin", "select reopen_month('2021-03-01', 'R')")]).await;
    firm.owner.post("/api/months/reopen", "month=2021-03").await.is(422);
    firm.owner.post("/api/months/reopen", "month=2021-03&reason=A late week").await.ok();
    firm.owner.get(PAGE).await.says("Reopened by Olivia Brandt").says("A late week");
    adi.post("/api/timesheets/approve", "week=2021-03-08&user_id={member}").await.ok();
}

#[tokio::test]
async fn a_change_that_meets_a_lock_being_taken_waits_and_is_refused() {
    let app = TestApp::start().await;
    let member = app.sign_in("member").await;
    let mut locking = app.begin_as("owner").await;
    sqlx::query("select lock_month('2021-03-01')").execute(&mut *locking).await.unwrap();
    let commit = async {
        app.until_blocked().await;
        locking.commit().await.unwrap();
    };
    tokio::join!(member.post("/api/time/log", "date=2021-03-01&duration=1"), commit).0.is(403);
}
