//! Work that is given up half-way leaves nothing on a pooled connection for the next person.

use std::{future::poll_fn, pin::pin, task::Poll};

use futures_util::future::join_all;
use tokio::{io::AsyncWriteExt, net::TcpStream};
use vantage::db::{Db, Identity, Mode};

use super::{Dice, until};
use crate::support::{
    Client, TestApp,
    effort::{rounds, seed},
};

const PEOPLE: [&str; 4] = ["adi", "manager", "admin", "owner"];
const POOL_SIZE: usize = 16;

fn identity_of(app: &TestApp, account: &str) -> Identity {
    let id = |name: &str| app.fill(&format!("{{{name}}}")).parse().unwrap();
    Identity { user_id: id(account), real_user_id: id(account), org_id: Some(id("firm")), view_id: None }
}

async fn assert_pool_is_clean(app: &TestApp) {
    let busy = "select count(*) from pg_stat_activity
                where datname = current_database() and usename = 'vantage_app' and state <> 'idle'";
    until("no pooled connection is in a transaction", async || app.sql(busy).await == "0").await;
    // Holding them all at once reaches each one. Past the rollback, only what the session keeps is left.
    let mut held = Vec::new();
    for _ in 0..POOL_SIZE {
        held.push(app.db.begin(identity_of(app, "viewer"), Mode::ReadOnly).await.unwrap());
    }
    for tx in &mut held {
        let kept = "rollback; select concat(current_user_id(), current_real_user_id(), current_org_id(),
                                            current_view_id(), nullif(current_setting('role'), 'none'))";
        let row = sqlx::raw_sql(kept).fetch_one(&mut **tx).await.unwrap();
        assert_eq!(sqlx::Row::get::<&str, _>(&row, 0), "");
    }
}

/// Drops `work` when it has had to wait `waits` times. Says whether it was still unfinished.
async fn drop_after(mut waits: usize, work: impl Future<Output = ()>) -> bool {
    let mut work = pin!(work);
    poll_fn(|context| match work.as_mut().poll(context) {
        Poll::Ready(()) => Poll::Ready(false),
        Poll::Pending if waits == 0 => Poll::Ready(true),
        Poll::Pending => {
            waits -= 1;
            Poll::Pending
        }
    })
    .await
}

/// Fails if it finds itself inside someone's transaction.
async fn call_as_nobody(db: &Db) {
    db.call("require_no_identity").run().await.unwrap();
}

async fn write_without_commit(db: &Db, identity: Identity) {
    let mut tx = db.begin(identity, Mode::ReadWrite).await.unwrap();
    let rename = "update users set name = 'Abandoned' where id = current_user_id() returning id";
    let renamed: uuid::Uuid = sqlx::query_scalar(rename).fetch_one(&mut *tx).await.unwrap();
    assert_eq!(renamed, identity.user_id);
    // A statement that fails after it was dropped leaves its error unread.
    sqlx::query("select refuse(409, pg_sleep(0.002)::text)").execute(&mut *tx).await.unwrap_err();
}

#[tokio::test]
async fn futures_dropped_in_a_begin_a_statement_or_a_call_leave_nothing_behind() {
    let (app, seed) = (&TestApp::start().await, seed());
    let dropped = join_all(PEOPLE.iter().enumerate().map(async |(stream, account)| {
        let (identity, mut dice) = (identity_of(app, account), Dice::new(seed, stream));
        let mut dropped = 0;
        for _ in 0..rounds(40, 2000) {
            dropped += usize::from(drop_after(dice.below(7), write_without_commit(&app.db, identity)).await);
            dropped += usize::from(drop_after(dice.below(3), call_as_nobody(&app.db)).await);
            call_as_nobody(&app.db).await;
            // A commit would also save what an earlier borrower left open.
            app.db.begin(identity, Mode::ReadWrite).await.unwrap().commit().await.unwrap();
        }
        dropped
    }))
    .await;
    println!("futures dropped: {dropped:?}");
    assert!(dropped.iter().all(|count| *count > 0));
    assert_pool_is_clean(app).await;
    assert_eq!(app.sql("select count(*) from users where name = 'Abandoned'").await, "0");
}

/// Sends a request, or only some of it, and hangs up a moment later.
async fn hang_up(app: &TestApp, client: &Client<'_>, title: &str, dice: &mut Dice) {
    let (line, body) = match dice.below(3) {
        0 => ("GET /tasks", String::new()),
        _ => ("POST /api/tasks/create", format!("title={title}")),
    };
    let cookie = |name| client.cookie(name).map(|value| format!("{name}={value}; ")).unwrap_or_default();
    let cookies = cookie("vantage_session") + &cookie("view_as_user_id");
    let request = format!(
        "{line} HTTP/1.1\r\nHost: x\r\nCookie: {cookies}\r\nContent-Length: {}\r\n\r\n{body}",
        body.len()
    );
    let unsent = if dice.below(5) == 0 { dice.below(20) } else { 0 };
    let mut stream = TcpStream::connect(app.url.trim_start_matches("http://")).await.unwrap();
    stream.write_all(&request.as_bytes()[..request.len() - unsent]).await.unwrap();
    let most = [5, 20, 100][dice.below(3)];
    dice.pause(most).await;
}

#[tokio::test]
async fn after_clients_hang_up_everyone_is_still_answered_as_themselves() {
    let (app, seed) = (&TestApp::start().await, seed());
    join_all(PEOPLE.iter().enumerate().map(async |(stream, account)| {
        let client = if *account == "adi" { app.view_as(account).await } else { app.sign_in(account).await };
        let (me, mut dice) = (client.me().await["user"].clone(), Dice::new(seed, stream));
        assert_eq!(me["email"], format!("{account}@example.com"));
        for _ in 0..rounds(10, 300) {
            for _ in 0..3 {
                hang_up(app, &client, &format!("By-{account}"), &mut dice).await;
            }
            assert_eq!(client.me().await["user"], me);
            client.post("/api/tasks/create", &format!("title=By-{account}")).await.ok();
            // It answers 503 from inside anyone's transaction.
            client.get("/healthz").await.ok();
        }
    }))
    .await;
    assert_pool_is_clean(app).await;
    let authors = "
        select distinct title, split_part(author.email, '@', 1), split_part(typist.email, '@', 1)
        from tasks t join users author on author.id = t.created_by
        left join audit_log a on (a.row_id, a.user_id) = (t.id, t.created_by)
        left join users typist on typist.id = a.real_user_id where title like 'By%' order by 1";
    assert_eq!(
        app.sql(authors).await,
        "By-adi|adi|rian\nBy-admin|admin|admin\nBy-manager|manager|manager\nBy-owner|owner|owner"
    );
}
