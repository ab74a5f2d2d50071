//! Connections that break at one chosen moment, which random faults seldom hit.

use tokio::{
    io::{AsyncReadExt, AsyncWriteExt},
    net::TcpStream,
};

use super::{
    person::{Failure, Person},
    server::Server,
};
use crate::{
    durability::until,
    support::{Answer, PASSWORD, TestApp},
};

const CUT: &str = "create function cut() returns trigger language plpgsql security definer as
                       $$ begin perform pg_terminate_backend(pg_backend_pid()), pg_sleep(1); return null; end $$";

/// A commit that waits for a standby is on disk, and not yet answered. That setting is a whole cluster's, so
/// this is the last step on a server of the caller's own.
pub async fn a_saved_write_whose_answer_is_lost_is_not_denied(server: &Server) {
    let adi = Person::signed_in(server, "adi").await;
    server.sql("alter system set synchronous_standby_names = 'nobody'").await;
    server.sql("select pg_reload_conf()").await;
    let cut = "select pg_terminate_backend(pid) from pg_stat_activity
               where wait_event = 'SyncRep' and query = 'COMMIT'";
    // The setting takes a moment to reach every process, and until then a write is simply confirmed.
    let write = async {
        for attempt in 0.. {
            let title = format!("Unanswered {attempt}");
            if let Err(failure) = adi.post("/api/tasks/create", &[("title", &title)]).await {
                assert_eq!(failure, Failure::MaybeSaved);
                return title;
            }
        }
        unreachable!()
    };
    let (title, ()) =
        tokio::join!(write, until("a commit waits", async || !server.sql(cut).await.is_empty()));
    let saved = format!("select id from tasks where title = '{title}'");
    until("the write shows", async || server.sql(&saved).await.len() == 1).await;
}

#[tokio::test]
async fn a_commit_that_is_cut_off_claims_neither_outcome_and_keeps_what_was_typed() {
    let app = TestApp::start().await;
    let adi = app.sign_in("adi").await;
    app.sql(CUT).await;
    app.sql(
        "create constraint trigger cut after insert on entry_comments initially deferred
         for each row execute function cut()",
    )
    .await;
    let page = adi.get("/entries/{mei_entry}").await;
    let in_its_form = adi.submit(&page, "/api/comments/create", "body=A long thought").await;
    let with_no_form = adi.form("/api/comments/create", "entry_id={mei_entry}&body=A long thought");
    let with_no_form = Answer::of(with_no_form.header("accept", "text/html")).await;
    for answer in [in_its_form, with_no_form] {
        answer.is(503).says("may or may not have been saved").says("A long thought").lacks("not saved");
    }
}

#[tokio::test]
async fn signing_in_or_out_as_the_database_goes_away_is_a_503() {
    let app = TestApp::start().await;
    let adi = app.sign_in("adi").await;
    app.sql(CUT).await;
    app.sql(
        "create trigger cut after insert or update or delete on sessions for each row execute function cut()",
    )
    .await;
    app.stranger().post("/api/sign_in", &format!("email=adi@example.com&password={PASSWORD}")).await.is(503);
    adi.post("/api/sign_out", "").await.is(503);

    app.sql("drop trigger cut on sessions").await;
    adi.get("/api/v1/me").await.ok();
}

#[tokio::test]
async fn an_upload_that_is_turned_away_can_be_sent_to_its_end_and_gets_its_answer() {
    let app = TestApp::start().await;
    let session = app.sign_in("adi").await.cookie("vantage_session").unwrap();
    app.db.close().await;
    // More than the sockets hold. Like many clients, this one reads only when it has sent everything.
    let file = "x".repeat(20 << 20);
    let body = format!(
        "--b\r\nContent-Disposition: form-data; name=file; filename=a.txt\r\n\r\n{file}\r\n--b--\r\n"
    );
    let request = format!(
        "POST /api/documents/upload HTTP/1.1\r\nHost: x\r\nCookie: vantage_session={session}\r\n\
         Content-Type: multipart/form-data; boundary=b\r\nContent-Length: {}\r\n\r\n{body}",
        body.len()
    );
    let mut stream = TcpStream::connect(app.url.trim_start_matches("http://")).await.unwrap();
    stream.write_all(request.as_bytes()).await.unwrap();
    let mut status = [0; 12];
    stream.read_exact(&mut status).await.unwrap();
    assert_eq!(&status, b"HTTP/1.1 503");
}
