//! The timer, the week, leave, and entries' projects. Fixed dates lie in 2021, where the demo has nothing.
//! 1 March 2021 was a Monday.

mod leave;
mod projects;
mod timer;
mod weeks;

use crate::support::{Client, TestApp};

async fn log(client: &Client<'_>, date: &str, duration: &str) {
    client
        .post("/api/time/log", &format!("date={date}&duration={duration}&project_id={{annex_project}}"))
        .await
        .ok();
}

/// Each day's seconds, such as `03-01=3600 03-02=60`.
async fn by_day(app: &TestApp, table: &str, condition: &str) -> String {
    let days = format!(
        "select to_char(date, 'MM-DD=') || sum(seconds) from {table} where {condition} group by date order by date"
    );
    app.sql(&days).await.replace('\n', " ")
}

async fn entries_of_2021(app: &TestApp) -> String {
    by_day(app, "entries", "date < '2022-01-01'").await
}
