use super::{by_day, entries_of_2021, log};
use crate::support::{Answer, Client, TestApp};

const WEEK: &str = "week=2021-03-03";
const OF_MEI: &str = "week=2021-03-03&user_id={member}";
const GRID: &str = "/timesheet?week=2021-03-01";
const SAVE: &str = "/api/timesheets/save";

async fn submitted(app: &TestApp) -> Client<'_> {
    let mei = app.sign_in("member").await;
    log(&mei, "2021-03-01", "1:30").await;
    log(&mei, "2021-03-07", "45m").await;
    mei.post("/api/timesheets/submit", WEEK).await.ok().says("2:15");
    mei
}

async fn logs(app: &TestApp) -> String {
    by_day(app, "time_logs", "date < '2022-01-01'").await
}

/// The name of the input in the first row for this day of the week.
fn cell(page: &Answer, day: usize) -> String {
    page.attributes("name").into_iter().filter(|name| name.starts_with("hours_")).nth(day).unwrap()
}

#[tokio::test]
async fn approval_makes_entries_once_under_a_race_and_reopening_lasts_until_a_transfer() {
    let app = TestApp::start().await;
    let mei = submitted(&app).await;
    mei.post("/api/time/log", "date=2021-03-02&duration=1").await.is(409);
    app.refuses_sql(&[(
        "member",
        "insert into time_logs (date, seconds) values ('2021-03-02', 1) returning id",
    )])
    .await;
    let (adi, owner) = (app.sign_in("adi").await, app.sign_in("owner").await);
    let approve = "/api/timesheets/approve";
    let answers =
        tokio::join!(adi.post(approve, OF_MEI), adi.post(approve, OF_MEI), owner.post(approve, OF_MEI));
    assert_eq!(answers.0.status + answers.1.status + answers.2.status, 200 + 2 * 409);
    assert_eq!(entries_of_2021(&app).await, "03-01=5400 03-07=2700");
    let made =
        "select distinct team_id = '{studio_team}', project_id = '{annex_project}', client, project, billable
                from entries where date < '2022-01-01'";
    assert_eq!(app.sql(made).await, "t|t|Tidewater Council|Library annex|t");
    mei.post("/api/timesheets/withdraw", WEEK).await.is(409);

    adi.post("/api/timesheets/reopen", OF_MEI).await.ok();
    assert_eq!(entries_of_2021(&app).await, "");
    log(&mei, "2021-03-02", "1").await;
    mei.post("/api/timesheets/submit", WEEK).await.ok();
    adi.post(approve, OF_MEI).await.ok();
    let mark = "select act_as('{owner}', '{firm}');
                select mark_transferred(array[id], array[version], date, date) from entries where date = '2021-03-02'";
    app.sql(mark).await;
    adi.post("/api/timesheets/reopen", OF_MEI).await.is(409).says("transferred to billing");
    assert_eq!(entries_of_2021(&app).await, "03-01=5400 03-02=3600 03-07=2700");
}

#[tokio::test]
async fn an_approver_sees_only_what_is_submitted_and_a_stale_form_decides_nothing() {
    let app = TestApp::start().await;
    let (mei, adi) = (submitted(&app).await, app.sign_in("adi").await);
    let seen = "select count(*) from time_logs where date < '2022-01-01'";
    assert_eq!(app.sql_as("adi", seen).await.unwrap(), "2");
    let first = app.sql("select id from timesheets where first_day = '2021-03-01'").await;
    mei.post("/api/timesheets/withdraw", WEEK).await.ok();
    assert_eq!(app.sql_as("adi", seen).await.unwrap(), "0");
    mei.post("/api/timesheets/submit", WEEK).await.ok();
    adi.post("/api/timesheets/approve", &format!("id={first}&id={{member_week}}"))
        .await
        .is(409)
        .says("withdrawn");
    assert_eq!(app.sql("select count(*) from timesheets where status = 'approved'").await, "0");

    adi.post("/api/timesheets/reject", &format!("{OF_MEI}&note=Friday is missing")).await.ok();
    mei.get(GRID).await.says("Rejected by Adi Santoso").says("Friday is missing");
    mei.get("/inbox").await.says("rejected a timesheet");
    adi.post("/api/timesheets/approve", "id={member_week}&id={executive_week}")
        .await
        .ok()
        .says("2 weeks approved");
}

#[tokio::test]
async fn nobody_approves_their_own_through_a_view_and_a_lone_owners_passes_unreviewed() {
    let app = TestApp::start().await;
    app.sign_in("rian").await.post("/api/timesheets/submit", WEEK).await.ok().says("waits for approval");
    let view = app.view_as("owner").await;
    view.post("/api/timesheets/approve", "week=2021-03-03&user_id={rian}").await.is(403).says("their own");

    let oscar = app.sign_in("outsider").await;
    oscar.post("/api/time/log", "date=2021-03-01&duration=2").await.ok();
    oscar.post("/api/timesheets/submit", WEEK).await.ok().says("needed no approval");
    oscar.get(GRID).await.says("Approved without review");
    assert_eq!(entries_of_2021(&app).await, "03-01=7200");
    let logged =
        "select count(*) from audit_log where subject = 'timesheets' and after ->> 'is_unreviewed' = 'true'";
    assert_eq!(app.sql(logged).await, "1");
}

#[tokio::test]
async fn without_approval_a_week_becomes_entries_on_a_roster_line_that_is_made_for_it() {
    let app = TestApp::start().await;
    app.sign_in("admin").await.post("/api/timesheets/settings", "").await.ok();
    let fatima = app.sign_in("finance").await;
    for day in ["2021-03-01", "2021-03-08"] {
        log(&fatima, day, "1").await;
        fatima.post("/api/timesheets/submit", &format!("week={day}")).await.ok();
    }
    let lines = "select team_name(team_id), name from team_members where user_id = '{finance}'";
    assert_eq!(app.sql_as("owner", lines).await.unwrap(), "Timesheets|Fatima Noor");
    fatima.post("/api/timesheets/reopen", WEEK).await.ok();
    assert_eq!(entries_of_2021(&app).await, "03-08=3600");
}

#[tokio::test]
async fn a_new_first_weekday_and_time_zone_lose_and_double_nothing() {
    let app = TestApp::start().await;
    let (mei, adi) = (submitted(&app).await, app.sign_in("adi").await);
    app.sql("update organizations set first_weekday = 7, time_zone = 'Pacific/Auckland'").await;
    log(&mei, "2021-02-28", "2").await;
    log(&mei, "2021-03-08", "3").await;
    for day in ["2021-03-02", "2021-03-07"] {
        mei.post("/api/timesheets/submit", &format!("week={day}")).await.ok();
    }
    let weeks =
        "select first_day || '/' || last_day from timesheets where first_day < '2022-01-01' order by 1";
    assert_eq!(app.sql(weeks).await, "2021-02-28/2021-02-28\n2021-03-01/2021-03-07\n2021-03-08/2021-03-13");
    for day in ["2021-03-02", "2021-03-07"] {
        adi.post("/api/timesheets/approve", &format!("week={day}&user_id={{member}}")).await.ok();
    }
    assert_eq!(entries_of_2021(&app).await, "02-28=7200 03-01=5400 03-07=2700 03-08=10800");
}

#[tokio::test]
async fn two_tabs_each_save_their_own_cells_and_a_clash_keeps_both_values() {
    let app = TestApp::start().await;
    let mei = app.sign_in("member").await;
    let blank = mei.get(GRID).await;
    let typed = "first_new_line={annex_project}&hours_10=1,5&note_10=Plans&hours_11=90m";
    mei.proceed(&blank, SAVE, typed).await.says("3:00 of 40:00 due");
    // The same form again, as after a dropped connection.
    let tab = mei.proceed(&blank, SAVE, typed).await.says("3:00 of 40:00 due");
    let [monday, tuesday, friday] = [0, 1, 4].map(|day| cell(&tab, day));

    mei.proceed(&tab, SAVE, &format!("{monday}=2&{tuesday}=1:30")).await;
    mei.proceed(&tab, SAVE, &format!("{monday}=1:30&{tuesday}=&{friday}=8")).await;
    assert_eq!(logs(&app).await, "03-01=7200 03-05=28800");
    let clash = mei.submit(&tab, SAVE, &format!("{monday}=3:15")).await.is(409).says("Saved now: 2:00");
    assert!(clash.attributes("value").contains(&"3:15".to_owned()));
    mei.submit(&tab, SAVE, &format!("{friday}=25h")).await.is(422).says("A day has 24 hours");
    assert_eq!(app.sql("select description from time_logs where date = '2021-03-01'").await, "Plans");

    // The latest of a cell's logs takes the difference.
    log(&mei, "2021-03-01", "0:30").await;
    mei.proceed(&mei.get(GRID).await, SAVE, &format!("{monday}=1:45")).await;
    assert_eq!(
        app.sql("select seconds, description from time_logs where date = '2021-03-01'").await,
        "6300|Plans"
    );

    app.sql("insert into holidays (org_id, date, name) values ('{firm}', '2021-03-12', 'Feast')").await;
    let next = mei.get("/timesheet?week=2021-03-08").await.says("Feast");
    mei.proceed(&next, SAVE, "then=copy").await.says("Copied 1 cell").says("1:45 of 32:00 due");
}

#[tokio::test]
async fn whoever_owes_last_week_is_missing_and_is_reminded_once_by_any_number_of_servers() {
    let app = TestApp::start().await;
    app.sql("update memberships set created_at = now() - interval '1 year'").await;
    let (marta, earlier) = (app.sign_in("manager").await, app.sql("select current_date - 14").await);
    marta.post("/api/time/log", &format!("date={earlier}&duration=1")).await.ok();
    let remind = || app.db.call("remind_of_weeks").run();
    let (one, other) = tokio::join!(remind(), remind());
    one.and(other).and(remind().await).unwrap();
    let told = "select count(*) from notices where subject = 'week_reminders' and is_waiting and user_id";
    assert_eq!(app.sql(&format!("{told} = '{{manager}}'")).await, "1");
    // They have submitted, or have never logged time here.
    assert_eq!(app.sql(&format!("{told} in ('{{member}}', '{{admin}}')")).await, "0");
    let missing = "select string_agg(name, ', ') from people_missing_week(week_start(current_date) - 7, 9)";
    assert_eq!(
        app.sql_as("admin", missing).await.unwrap(),
        "Fatima Noor, Marta Kowalska, Olivia Brandt, Rian Wibowo"
    );
    assert_eq!(app.sql_as("adi", missing).await.unwrap(), "");

    marta
        .post("/api/timesheets/submit", &format!("week={}", app.sql("select current_date - 7").await))
        .await
        .ok();
    assert_eq!(app.sql(&format!("{told} = '{{manager}}'")).await, "0");
}

#[tokio::test]
async fn a_leavers_last_hours_are_submitted_for_them_and_can_be_approved() {
    let app = TestApp::start().await;
    log(&app.sign_in("finance").await, "2021-03-01", "4").await;
    let admin = app.sign_in("admin").await;
    admin.post("/api/users/deactivate", "id={finance}").await.ok();
    admin.post("/api/timesheets/approve", "week=2021-03-01&user_id={finance}").await.ok();
    assert_eq!(entries_of_2021(&app).await, "03-01=14400");
    let due = "select seconds_due('{finance}', current_date + 1, current_date + 14)";
    assert_eq!(app.sql_as("admin", due).await.unwrap(), "0");
}
