use super::log;
use crate::support::{Client, TestApp};

/// Returns the field that names the new request.
async fn request(client: &Client<'_>, fields: &str) -> String {
    let location = client.post("/api/leave/request", fields).await.ok().location();
    format!("id={}", location.rsplit('/').next().unwrap())
}

async fn vacation(app: &TestApp, year: i32) -> String {
    let query = format!(
        "select carried::float, taken::float, waiting::float, remaining::float
         from leave_balances('{{member}}', {year}) where kind = 'Vacation'"
    );
    app.sql_as("member", &query).await.unwrap()
}

#[tokio::test]
async fn weekends_and_holidays_cost_nothing_new_year_splits_it_and_unused_days_carry_over() {
    let app = TestApp::start().await;
    let (mei, admin) = (app.sign_in("member").await, app.sign_in("admin").await);
    admin.post("/api/leave_allowances/set", "user_id={member}&kind={vacation}&year=2020&days=10").await.ok();
    admin.post("/api/holidays/create", "date=2021-01-01&name=New Year").await.ok();
    // Wednesday afternoon and Thursday, and then Monday and Tuesday.
    let fields = "from=2020-12-30&to=2021-01-05&first_day=afternoon";
    let cost = mei.post("/api/leave/totals", fields).await.ok().json();
    assert_eq!(
        cost["cost"],
        "This takes 1.5 days of 2020, which leaves 8.5 days, and 2 days of 2021, which leaves 28 days."
    );
    let id = request(&mei, fields).await;
    assert_eq!(vacation(&app, 2020).await, "0|0|1.5|8.5");
    app.sign_in("adi").await.post("/api/leave/approve", &id).await.ok();
    assert_eq!(vacation(&app, 2021).await, "5|2|0|28");

    mei.post("/api/leave/request", "from=2021-01-05&to=2021-01-06").await.is(422).says("overlaps");
    mei.post("/api/leave/request", "from=2021-01-09&to=2021-01-10").await.is(422).says("need no leave");
    request(&mei, "from=2020-12-30&last_day=morning&kind=sick leave").await;
    let long = mei.post("/api/leave/request", "from=2020-06-01&to=2020-06-12").await.ok();
    assert_eq!(long.json()["warnings"][0], "This is 1.5 days more than is left of 2020.");
    assert_eq!(vacation(&app, 2021).await, "0|2|0|23");

    mei.get("/timesheet?week=2020-12-28")
        .await
        .says("Half day away")
        .says("New Year")
        .says("0:00 of 20:00 due");
    mei.get("/attendance?month=2021-01").await.says("New Year").says("Away");
    mei.post("/api/leave/cancel", &id).await.is(403).says("has begun");
    admin.post("/api/leave/cancel", &id).await.ok();
    mei.get("/timesheet?week=2020-12-28").await.says("0:00 of 32:00 due");
}

#[tokio::test]
async fn of_two_requests_at_once_for_one_day_one_is_refused_and_so_is_a_second_decision() {
    let app = TestApp::start().await;
    let (mei, adi) = (app.sign_in("member").await, app.sign_in("adi").await);
    let ask = || mei.post("/api/leave/request", "from=2021-03-01&to=2021-03-02");
    let (one, other) = tokio::join!(ask(), ask());
    assert_eq!(one.status + other.status, 200 + 422);
    let id = "id={member_leave}";
    let (one, other) = tokio::join!(adi.post("/api/leave/approve", id), mei.post("/api/leave/withdraw", id));
    assert_eq!(one.status + other.status, 200 + 409);
}

#[tokio::test]
async fn colleagues_see_that_someone_is_away_and_only_approvers_see_why() {
    let app = TestApp::start().await;
    let (mei, adi) = (app.sign_in("member").await, app.sign_in("adi").await);
    adi.get("/leave/requests/{member_leave}").await.says("sister").says("Also away").says("Ethan Clarke");
    let id = request(&mei, "from=2021-03-01&kind=Sick leave&note=Migraine").await;
    adi.post("/api/leave/approve", &id).await.ok();

    let (omar, calendar) = (app.sign_in("ops").await, "/leave/calendar?month=2021-03");
    omar.get(calendar).await.lacks("Mei Tanaka").lacks("on-leave");
    assert_eq!(
        app.sql_as("ops", "select seconds_due('{member}', '2021-03-01', '2021-03-02')").await.unwrap(),
        ""
    );
    app.set_override("ops", "people.view", "all").await;
    assert!(
        omar.get(calendar).await.says("Mei Tanaka").lacks("Sick").lacks("Migraine").body.contains("on-leave")
    );
    app.refuses_sql(&[
        ("ops", "select from leave_requests where user_id = '{member}'"),
        ("ops", "select from leave_balances('{member}', 2021)"),
    ])
    .await;
}

#[tokio::test]
async fn payroll_equals_hand_arithmetic_across_a_change_of_hours() {
    let app = TestApp::start().await;
    app.sql("update memberships set created_at = '2020-01-01'").await;
    let (mei, admin) = (app.sign_in("member").await, app.sign_in("admin").await);
    let part_time = "user_id={member}&from=2021-03-15&monday=6&tuesday=6&wednesday=4:30";
    admin.post("/api/working_hours/set", part_time).await.ok().says("16:30 a week");
    let file = "BEGIN:VCALENDAR\r\nBEGIN:VEVENT\r\nDTSTART;VALUE=DATE:20210308\r\nSUMMARY:Women's Day\r\nEND:VEVENT\r\nEND:VCALENDAR\r\n";
    for new in ["1 were new", "0 were new"] {
        admin.upload("/api/holidays/import", "", "berlin.ics", file.into()).await.ok().says(new);
    }
    let id = request(&mei, "from=2021-03-30&to=2021-04-06").await;
    admin.post("/api/leave/approve", &id).await.ok();
    log(&mei, "2021-03-01", "9:15").await;
    log(&mei, "2021-03-09", "2").await;
    for week in ["2021-03-01", "2021-03-09"] {
        mei.post("/api/timesheets/submit", &format!("week={week}")).await.ok();
    }
    admin.post("/api/timesheets/approve", "week=2021-03-01&user_id={member}").await.ok();

    // Nine days of 8 hours and three weeks of 16:30, less a Tuesday and a Wednesday of leave.
    let export = admin.get("/leave/payroll/export?month=2021-03").await.ok().body;
    assert!(
        export.contains("Hours waiting for approval,Vacation (days),Vacation (hours),Sick leave"),
        "{export}"
    );
    assert!(
        export.contains(&app.fill("Mei Tanaka,{member},111.00,9.25,-101.75,2.00,2,10.50,0,0.00")),
        "{export}"
    );
}
