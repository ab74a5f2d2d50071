mod clock;
mod corrections;
mod days;
mod lists;
mod scopes;

use crate::support::TestApp;

const CHECK_IN: &str = "/api/attendance/check_in";
const CHECK_OUT: &str = "/api/attendance/check_out";
const REQUEST: &str = "/api/attendance/corrections/request";
const APPROVE: &str = "/api/attendance/corrections/approve";

/// The demo, with no attendance in it.
async fn blank() -> TestApp {
    let app = TestApp::start().await;
    app.sql("delete from attendance").await;
    app
}

/// A stretch as the clock would have recorded it. The times are SQL. Returns its id.
async fn stretch(app: &TestApp, account: &str, start: &str, end: &str) -> String {
    app.sql(&format!(
        "insert into attendance (org_id, user_id, started_at, ended_at, checked_in_at, checked_out_at)
         values ('{{firm}}', '{{{account}}}', {start}, {end}, {start}, {end}) returning id"
    ))
    .await
}

async fn latest_correction(app: &TestApp) -> String {
    app.sql("select id from attendance_corrections order by id desc limit 1").await
}
