use crate::support::{
    Database, Smtp, TestApp,
    node::{fails_with, printed, vantage_on},
};

fn verify(url: &str, seal: Option<&str>) -> std::process::Command {
    let mut command = vantage_on(url, &["audit", "verify"]);
    command.args(seal.iter().flat_map(|seal| ["--seal", seal]));
    command
}

#[track_caller]
fn seal_of(url: &str) -> String {
    printed(&mut verify(url, None)).split_whitespace().last().unwrap().to_owned()
}

#[tokio::test]
async fn verify_names_the_first_record_that_was_changed_removed_or_slipped_in() {
    let slip = "insert into audit_log (id, at, action, subject) overriding system value";
    let tamperings = [
        (
            "update audit_log set user_id = '{ops}' where id in (70, 90)".to_owned(),
            "Record 70 has been changed",
        ),
        (
            "update audit_log set at = at + interval '1 microsecond' where id = 70".into(),
            "Record 70 has been changed",
        ),
        ("delete from audit_log where id in (70, 90)".into(), "Record 70 has been removed"),
        (
            "delete from audit_log where id = 70; delete from audit_seals where record_id = 70".into(),
            "before record 71",
        ),
        (format!("{slip} values (50, now(), 'a', 's')"), "Record 50 has been slipped in"),
        (format!("{slip} values (999999, now(), 'a', 's')"), "Record 999999 has been slipped in"),
        (format!("{slip} values (default, now() - interval '1 day', 'a', 's')"), "has been slipped in"),
        (
            "update audit_log set action = 'a' where id = 70; delete from audit_seals".into(),
            "does not lead to that seal",
        ),
    ];
    let app = TestApp::start().await;
    // A rolled-back write leaves a gap like this one.
    app.sql("delete from audit_log where id = 50").await;
    let seal = seal_of(&app.database_url);
    app.sql("create table log as table audit_log; create table seals as table audit_seals").await;
    for (tampering, verdict) in tamperings {
        app.sql(&tampering).await;
        fails_with(&mut verify(&app.database_url, Some(&seal)), verdict);
        let columns = "org_id, id, at, real_user_id, user_id, view_id, action, subject, row_id, needs, before, after, token_id";
        app.sql(&format!(
            "set session_replication_role = replica; truncate audit_log, audit_seals; insert into audit_seals table seals;
             insert into audit_log ({columns}) overriding system value select {columns} from log"
        ))
        .await;
        printed(&mut verify(&app.database_url, Some(&seal)));
    }
    app.sql("delete from audit_log where id = 70").await;
    app.sign_in("admin").await.get("/audit/evidence?check=true").await.says("Record 70 has been removed");
}

#[tokio::test]
async fn a_slow_writer_holds_up_no_seal_and_is_not_taken_for_a_forger() {
    let app = TestApp::start().await;
    let mut slow = app.begin_as("adi").await;
    sqlx::raw_sql("select record_event('export', 'entries', null)").execute(&mut *slow).await.unwrap();
    let mut seals = Vec::new();
    for _ in 0..3 {
        app.sign_in("member").await;
        seals.push(seal_of(&app.database_url));
        assert_eq!(app.sql("select (select count(*) from audit_log) - count(*) from audit_seals").await, "0");
    }
    slow.commit().await.unwrap();
    for seal in &seals {
        printed(&mut verify(&app.database_url, Some(seal)));
    }
    assert_eq!(
        app.sql(
            "select action from audit_seals join audit_log on id = record_id order by position desc limit 1"
        )
        .await,
        "export"
    );
}

#[tokio::test]
async fn seals_survive_a_backup_and_come_by_mail_once_a_day() {
    let (smtp, app) = Smtp::with_app().await;
    app.sign_in("owner").await.post("/api/audit/mail_seal", "mail=yes").await.ok();
    let seal = seal_of(&app.database_url);
    app.sql("select sweep_seal_mail(); select sweep_seal_mail()").await;
    let mails = smtp.deliver(&app).await;
    assert!(mails.len() == 1 && mails[0].contains(&seal), "{mails:?}");

    let (folder, restored) = (tempfile::tempdir().unwrap(), Database::empty().await);
    let file = folder.path().join("backup").display().to_string();
    printed(&mut vantage_on(&app.database_url, &["backup", &file]));
    printed(&mut vantage_on(&restored.url, &["restore", &file]));
    assert!(printed(&mut verify(&restored.url, Some(&seal))).contains(&seal));
}

#[tokio::test]
async fn a_statement_on_many_rows_keeps_what_it_overwrote() {
    let app = TestApp::start().await;
    let before = app.sql("select description from entries where id = '{mei_entry}'").await;
    let count = app.sql("with changed as (update entries set description = 'X' where description is not null and transfer_id is null returning 1) select count(*) from changed").await;
    assert!(count.parse::<i32>().unwrap() > 200);
    let records =
        "select count(*) from audit_log where after ->> 'description' = 'X' and before ? 'description'";
    assert_eq!(app.sql(records).await, count);
    app.sign_in("owner").await.get("/audit?row={mei_entry}").await.says(&before);
}
