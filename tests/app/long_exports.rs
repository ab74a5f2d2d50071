//! A long CSV file is sent while it is being written.

use reqwest::Method;
use tokio::io::{AsyncReadExt, AsyncWriteExt};

use crate::support::TestApp;

const ROWS: usize = 3000;
const EXPORT: &str = "/entries/export?from=2020-01-01&to=2020-12-31";
const RECORDS: &str = "select (after - 'path')::text from audit_log where action = 'export' order by id";

/// About 3 MB of entries. The last one is Priya's, and looking up her name runs `at_the_last_row`.
async fn start(at_the_last_row: &str) -> TestApp {
    let app = TestApp::start().await;
    app.sql(&format!(
        "delete from audit_log where action = 'export';
         insert into entries (org_id, team_id, member_id, created_by, date, seconds, description)
         select '{{firm}}', '{{studio_team}}', case n when {ROWS} then '{{priya_line}}' else '{{mei_line}}' end::uuid,
                '{{adi}}', date '2020-01-01' + n / 10, n, repeat('x', 1000)
         from generate_series(1, {ROWS}) n;
         create or replace function member_name(member uuid) returns text language plpgsql as $$
         begin
             if member = '{{priya_line}}' then perform {at_the_last_row}; end if;
             return 'Someone';
         end $$"
    ))
    .await;
    app
}

#[tokio::test]
async fn its_first_rows_arrive_before_the_last_is_read_and_are_on_record_by_then() {
    let app = start("pg_advisory_xact_lock(1)").await;
    let mut holder = app.owner().await;
    sqlx::query("select pg_advisory_lock(1)").execute(holder.connection()).await.unwrap();

    let mut response = app.sign_in("adi").await.request(Method::GET, EXPORT).send().await.unwrap();
    assert_eq!(
        response.headers()["content-disposition"],
        "attachment; filename=\"entries-2020-01-01-to-2020-12-31.csv\""
    );
    let mut file = response.chunk().await.unwrap().unwrap().to_vec();
    assert_eq!(app.sql(RECORDS).await, r#"{"is_under_way": true}"#);

    holder.close().await;
    file.extend(response.bytes().await.unwrap());
    let file = String::from_utf8(file).unwrap();
    assert!(file.starts_with("\u{feff}Date,Start") && file.ends_with("\r\n"));
    assert_eq!(file.lines().count(), 1 + ROWS);
    assert_eq!(app.sql(RECORDS).await, format!("{{\"is_under_way\": true}}\n{{\"rows\": {ROWS}}}"));
    app.sign_in("owner").await.get("/audit").await.says("Began to export entries").lacks("Under way");
}

#[tokio::test]
async fn one_that_fails_half_way_is_a_broken_transfer_and_not_a_short_file() {
    let app = start("pg_advisory_xact_lock(1), refuse(409, 'Broken.')").await;
    let adi = app.sign_in("adi").await;
    for encoding in ["identity", "gzip"] {
        let mut holder = app.owner().await;
        sqlx::query("select pg_advisory_lock(1)").execute(holder.connection()).await.unwrap();
        let request = adi.request(Method::GET, EXPORT).header("accept-encoding", encoding);
        let response = request.send().await.unwrap();
        assert_eq!(response.status(), 200);
        holder.close().await;
        assert!(response.bytes().await.is_err(), "with {encoding}");
    }
}

/// That version can't tell a broken transfer from a whole one. nginx speaks it to its upstream unless told otherwise.
#[tokio::test]
async fn over_http_1_0_it_is_finished_first_so_that_a_failure_has_a_status() {
    let app = start("refuse(409, 'Broken.')").await;
    let session = app.sign_in("adi").await.cookie("vantage_session").unwrap();
    let mut socket = tokio::net::TcpStream::connect(app.url.trim_start_matches("http://")).await.unwrap();
    let request = format!("GET {EXPORT} HTTP/1.0\r\nCookie: vantage_session={session}\r\n\r\n");
    socket.write_all(request.as_bytes()).await.unwrap();
    let mut answer = String::new();
    socket.read_to_string(&mut answer).await.unwrap();
    assert_eq!(answer.lines().next(), Some("HTTP/1.0 409 Conflict"));
}

#[tokio::test]
async fn hanging_up_ends_its_query() {
    let app = start("pg_sleep(600)").await;
    let response = app.sign_in("adi").await.request(Method::GET, EXPORT).send().await.unwrap();
    let sleeping =
        "select count(*) from pg_stat_activity where datname = current_database() and wait_event = 'PgSleep'";
    app.until(sleeping, "1").await;
    drop(response);
    app.until(sleeping, "0").await;
}
