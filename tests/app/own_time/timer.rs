use super::by_day;
use crate::support::TestApp;

const RUNNING: &str = "select count(*) from timers where user_id = '{admin}'";

#[tokio::test]
async fn one_runs_at_most_shows_on_every_page_and_stops_once() {
    let app = TestApp::start().await;
    let (admin, phone) = (app.sign_in("admin").await, app.sign_in("admin").await);
    let start = "project_id={annex_project}&description=Plans";
    let (one, other) =
        tokio::join!(admin.post("/api/timer/start", start), phone.post("/api/timer/start", start));
    assert_eq!((one.status, other.status, app.sql(RUNNING).await.as_str()), (200, 200, "1"));
    assert!(phone.get("/tasks").await.body.contains("data-seconds"));

    app.sql("update timers set started_at = started_at - interval '5 s'").await;
    admin.post("/api/timer/start", "project_id={member_task}").await.ok().says("The one before has stopped");
    let (one, other) = tokio::join!(admin.post("/api/timer/stop", ""), phone.post("/api/timer/stop", ""));
    assert_eq!(one.status + other.status, 200 + 409);
    let logs = "select distinct description, task_title, billable from time_logs where user_id = '{admin}' order by 1";
    assert_eq!(app.sql(logs).await, "Plans||t\n|Draw the archive shelving|t");
    app.refuses_sql(&[("admin", "insert into timers (started_at) values ('2020-01-01') returning id")]).await;
}

#[tokio::test]
async fn one_left_overnight_is_asked_about_and_split_at_the_organizations_midnight() {
    let app = TestApp::start().await;
    app.sql("update organizations set time_zone = 'Europe/Berlin'").await;
    let admin = app.sign_in("admin").await;
    admin.post("/api/timer/start", "").await.ok();
    let stale = admin.get("/tasks").await;
    app.sql("update timers set started_at = '2021-10-30 22:00+02' where user_id = '{admin}'").await;

    let page = admin.proceed(&stale, "/api/timer/stop", "").await.says("Was it left on?");
    admin.submit(&page, "/api/timer/stop", "duration=").await.is(422).says("Type how long you worked");
    admin.post("/api/timer/start", "description=Next").await.is(409);
    assert_eq!(app.sql(RUNNING).await, "1");

    // The clocks went back that night, so its day has 25 hours.
    let whole = "select act_as('{admin}', '{firm}'); select l.seconds from timers t, log_timer(t, 28 * 3600) l where user_id = '{admin}'";
    assert_eq!(app.sql(&format!("begin; {whole}; rollback")).await.trim(), "7200\n90000\n3600");
    admin.proceed(&page, "/api/timer/stop", "duration=3:30").await.says("3:30 logged");
    assert_eq!(by_day(&app, "time_logs", "user_id = '{admin}'").await, "10-30=7200 10-31=5400");
}

#[tokio::test]
async fn a_script_that_stops_a_forgotten_one_is_warned() {
    let app = TestApp::start().await;
    let admin = app.sign_in("admin").await;
    admin.post("/api/timer/start", "").await.ok();
    admin.post("/api/timer/stop", "duration=2").await.is(422).says("has not run for that long");
    app.sql("update timers set started_at = started_at - interval '13 hours' where user_id = '{admin}'")
        .await;
    assert!(admin.post("/api/timer/stop", "").await.ok().json()["warnings"][0].is_string());
}

#[tokio::test]
async fn a_week_is_not_submitted_from_under_its_timer_and_a_submitted_one_starts_none() {
    let app = TestApp::start().await;
    let (admin, week) =
        (app.sign_in("admin").await, format!("week={}", app.sql("select current_date").await));
    admin.post("/api/timer/start", "").await.ok();
    admin.post("/api/timesheets/submit", &week).await.is(409).says("timer is running");
    admin.post("/api/timer/discard", "").await.ok();
    admin.post("/api/timesheets/submit", &week).await.ok();
    admin.post("/api/timer/start", "").await.is(409).says("withdrawn or reopened");
}
