//! Entries that several files have: deleting one of the batches, and correcting the entry.

use super::{A, B, C, STORED, batch_of, file, hours, import, sample};
use crate::support::{Client, TestApp};

const DELETE: &str = "/api/imports/delete";

/// Imports both files of a pair, replacing what was edited. Returns their batches.
async fn import_pair(client: &Client<'_>, pair: &str) -> (String, String) {
    let mut batches = Vec::new();
    for part in [1, 2] {
        let preview = client.preview("studio", sample(&format!("{pair}-{part}"))).await;
        batches.push(batch_of(&client.confirm(&preview, "other_copies=replace").await.ok()));
    }
    (batches.remove(0), batches.remove(0))
}

async fn newest_batch(app: &TestApp) -> String {
    app.sql("select id from imports where file_name = 'hours.csv' order by id desc limit 1").await
}

#[tokio::test]
async fn deleting_a_batch_tells_and_takes_only_what_no_other_file_has() {
    let app = TestApp::start().await;
    let adi = app.sign_in("adi").await;
    let (first, second) = import_pair(&adi, "shared-rows").await;
    let entry = app.sql("select id from entries where description = 'Day 2'").await;
    adi.get(&format!("/entries/{entry}")).await.says("It is in hours.csv, hours.csv.");
    let page = adi.get("/import").await.says("3 more entries were here before").lacks("A later file may");
    page.says("1 entry (1.00 hours) will be gone for good, with any comments and edits. 3 entries stay");
    adi.post(DELETE, &format!("id={first}&_loss=4:14400")).await.is(409);
    adi.post(DELETE, &format!("id={first}&_loss=1:3600")).await.ok().says("with 1 entry (1.00 hours)");
    assert_eq!(hours(&app).await, "Fay 9");
    adi.get(&format!("/entries/{entry}")).await.lacks("Last changed");

    adi.get("/import").await.says("5 entries (9.00 hours) will be gone");
    adi.post(DELETE, &format!("id={second}")).await.ok();
    assert_eq!(hours(&app).await, "");
}

#[tokio::test]
async fn after_a_wrong_file_is_deleted_the_right_one_can_undo_what_it_replaced() {
    let app = TestApp::start().await;
    let adi = app.sign_in("adi").await;
    let (_, wrong) = import_pair(&adi, "replaced-row").await;
    let replaced = hours(&app).await;
    adi.preview("studio", sample("replaced-row-1")).await.says("nothing to import");
    adi.get("/import").await.says("This file overwrote 1 entry, and that is not undone");
    adi.post(DELETE, &format!("id={wrong}")).await.ok().says("Its entries stay");

    let right = adi.preview("studio", sample("replaced-row-1")).await.says("1 row looks like an edited copy");
    adi.confirm(&right, "copy_1=replace").await.ok().says("Replaced 1 entry.");
    assert_eq!([replaced, hours(&app).await], ["Eve 3", "Eve 2"]);
    adi.preview("studio", sample("replaced-row-1")).await.says("nothing to import");
}

#[tokio::test]
async fn a_batch_of_the_release_tells_its_loss_as_it_is_today_and_that_it_may_be_shared() {
    let app = TestApp::start().await;
    let adi = app.sign_in("adi").await;
    import_pair(&adi, "shared-rows").await;
    app.sql("delete from entry_sources; delete from entry_variants").await;
    adi.get("/import")
        .await
        .says("4 entries (8.00 hours) will be gone")
        .says("A later file may have had some");

    let replaced = app.sql("select id from entries where description = 'Day 4'").await;
    adi.post("/api/entries/bulk_update", &format!("id={replaced}&date=2026-09-20")).await.ok();
    adi.preview("studio", sample("shared-rows-2")).await.says("nothing to import");
}

#[tokio::test]
async fn a_replaced_entry_is_recognized_after_a_correction_and_outlives_its_first_batch() {
    let app = TestApp::start().await;
    let adi = app.sign_in("adi").await;
    let (first, _) = import_pair(&adi, "replaced-row").await;
    let entry = app.sql("select id from entries where description = 'Audit'").await;
    adi.post("/api/entries/bulk_update", &format!("id={entry}&date=2026-08-04")).await.ok();
    for part in ["replaced-row-1", "replaced-row-2"] {
        adi.preview("studio", sample(part)).await.says("Already here 1 row").says("nothing to import");
    }
    adi.get("/import").await.says("No hours will go with it. 1 entry stays as it is");
    adi.post(DELETE, &format!("id={first}")).await.ok();
    assert_eq!(hours(&app).await, "Eve 3");
}

#[tokio::test]
async fn one_entry_does_not_stand_for_two_rows_unasked() {
    let app = TestApp::start().await;
    let adi = app.sign_in("adi").await;
    import(&adi, "studio", &[A]).await;
    app.sql("update entries set date = '2020-01-07' where description = 'a'").await;
    let both = adi.preview("studio", file(&[A, ("a", 7, "09:00", 60)])).await;
    adi.confirm(&both.says("1 row looks like an edited copy"), "copy_2=add").await.ok();
    assert_eq!(app.sql(STORED).await, "a 60, a 60");
}

#[tokio::test]
async fn an_entry_that_another_teams_file_has_too_stays_and_does_not_come_into_its_reach() {
    let app = TestApp::start().await;
    let marta = app.sign_in("manager").await;
    let adi = app.sign_in("adi").await;
    import(&marta, "field", &[A, B]).await;
    let hers = newest_batch(&app).await;
    import(&adi, "studio", &[B, C]).await;
    let his = newest_batch(&app).await;
    marta.post(DELETE, &format!("id={hers}")).await.ok();
    assert_eq!(app.sql(STORED).await, "b 30, c 45");

    let shared = app.sql("select id from entries where description = 'b'").await;
    adi.get(&format!("/entries/{shared}")).await.is(404);
    marta.get(&format!("/entries/{shared}")).await.ok().lacks("hours.csv");
    adi.post(DELETE, &format!("id={his}")).await.ok().says("with 1 entry (0.75 hours)");
    assert_eq!(app.sql(STORED).await, "b 30");
}

#[tokio::test]
async fn a_transferred_entry_locks_the_last_batch_that_has_it() {
    let app = TestApp::start().await;
    let adi = app.sign_in("adi").await;
    import(&adi, "studio", &[A, B]).await;
    let first = newest_batch(&app).await;
    import(&adi, "studio", &[B, C]).await;
    let second = newest_batch(&app).await;
    app.sql("update entries set transfer_id = '{transfer}' where description = 'b'").await;
    adi.post(DELETE, &format!("id={first}")).await.ok();
    adi.post(DELETE, &format!("id={second}")).await.is(403);
    app.refuses_sql(&[("adi", &format!("delete from imports where id = '{second}' returning 1"))]).await;
    assert_eq!(app.sql(STORED).await, "b 30, c 45");
}

#[tokio::test]
async fn the_database_keeps_what_imports_remember_from_others() {
    let app = TestApp::start().await;
    let matching = "insert into person_matches (team_id, person_key, member_id) values";
    app.refuses_sql(&[
        ("manager", "select 1 from person_matches"),
        ("adi", &format!("{matching} ('{{field_team}}', 'k', '{{omar_line}}'); select 1")),
        ("adi", &format!("{matching} ('{{studio_team}}', 'k', '{{omar_line}}'); select 1")),
        ("adi", "select count(*) from entry_variants"),
        ("adi", "insert into entry_sources values ('{firm}', '{field_entry}', '{studio_batch}'); select 1"),
        ("adi", "select record_sources('{adi_upload}', '{}', '{}', '{}', '{}', '{}'); select 1"),
        ("adi", "select count(*) from find_overlaps('{adi_upload}', '{}', '{}', '{}', '{}')"),
        ("manager", "select count(*) from compare_upload('{adi_upload}', '{}', '{}', '{}', '{}')"),
        ("adi", "select 1 from import_loss('{field_batch}')"),
        ("member", "select 1 from unnest(entry_files('{mei_entry}'))"),
    ])
    .await;
}
