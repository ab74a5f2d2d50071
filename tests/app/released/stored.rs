use std::{
    io::{Read, Write},
    process::{Command, Stdio},
};

use vantage::db::backup::{self, Backup};

use super::{released, released_json, texts};
use crate::support::{Database, TestApp, schema, source};

/// The release's database, with its own functions and policies, as `pg_dump` wrote it.
async fn load_dump(database: &Database) {
    let mut dump = String::new();
    flate2::read::GzDecoder::new(&released("dump.sql.gz")[..]).read_to_string(&mut dump).unwrap();
    // Only the latest psql of each version knows these two commands.
    let is_portable = |line: &&str| !line.starts_with("\\restrict") && !line.starts_with("\\unrestrict");
    let dump: String = dump.split_inclusive('\n').filter(is_portable).collect();
    let mut psql = Command::new("psql")
        .args([&database.url, "--no-psqlrc", "--single-transaction", "--set", "ON_ERROR_STOP=1"])
        .stdin(Stdio::piped())
        .stdout(Stdio::null())
        .spawn()
        .unwrap();
    psql.stdin.take().unwrap().write_all(dump.as_bytes()).unwrap();
    assert!(psql.wait().unwrap().success());
}

async fn restore_backup(database: &Database) {
    let mut file = Backup::open(&source::path("tests/fixtures/released/format-1/backup.zip")).unwrap();
    backup::restore(&mut database.owner().await, &mut file).await.unwrap();
}

async fn is_whole_and_like_a_fresh_one(database: Database) {
    let fresh = Database::empty().await;
    fresh.owner().await.migrate().await.unwrap();
    schema::assert_same(&database.url, &fresh.url).await;

    let app = TestApp::start_on(database).await;
    let stored = released_json("stored.json");
    // The reason has moved to a table that only some may read. It must be there, whoever asks.
    app.sql(
        "create function stored_rejection(proforma uuid) returns text language sql security definer
         return (select reason from proforma_rejections where proforma_id = proforma);
         -- A role that an upgrade gives a permission counts as changed.
         create function upgrades_of(role uuid) returns integer language sql security definer
         return exists (select from role_grants where role_id = role and permission ~ '^(time|leave|rates|labour)[.]')::integer",
    )
    .await;
    for (account, tables) in stored["rows"].as_object().unwrap() {
        let digest_of = |table: &String| {
            let mut columns = texts(&stored["columns"][table]).join(", ");
            if table == "proformas" {
                columns = columns.replace("rejection_reason", "stored_rejection(id)");
            } else if table == "roles" {
                columns = columns.replace("version", "version - upgrades_of(id)");
            }
            format!(
                "select '{table}', count(*) || ' ' || left(md5(coalesce(string_agg(row, ',' order by row), '')), 12)
                 from (select md5(row({columns})::text) collate \"C\" as row from {table}) rows;"
            )
        };
        let tables = tables.as_object().unwrap();
        let digests: String = tables.keys().map(digest_of).collect();
        let seen = app.sql_as(account, &format!("set local timezone = 'UTC'; {digests}")).await.unwrap();
        let then = tables.iter().map(|(table, digest)| format!("{table}|{}", digest.as_str().unwrap()));
        assert_eq!(seen.lines().collect::<Vec<_>>(), then.collect::<Vec<_>>(), "as {account}");

        let me = app.sign_in(account).await.me().await;
        for key in released_permissions(&stored) {
            assert_eq!(me["permissions"][key], stored["permissions"][account][key], "{account}'s {key}");
        }
    }

    let finance = app.sign_in("finance").await;
    for (id, amounts) in stored["invoice_amounts"].as_object().unwrap() {
        let page = finance.get(&format!("/invoices/{id}")).await.ok();
        texts(amounts).into_iter().fold(page, |page, amount| page.says(amount));
    }
    app.sign_in("adi").await.post("/api/tasks/create", "title=After the upgrade").await.ok();
}

/// The owner held them all.
fn released_permissions(stored: &serde_json::Value) -> impl Iterator<Item = &String> {
    stored["permissions"]["owner"].as_object().unwrap().keys()
}

#[tokio::test]
async fn the_released_database_is_upgraded_whole() {
    let database = Database::empty().await;
    load_dump(&database).await;
    database.owner().await.migrate().await.unwrap();
    is_whole_and_like_a_fresh_one(database).await;
}

#[tokio::test]
async fn the_released_backup_is_restored_whole() {
    let database = Database::empty().await;
    restore_backup(&database).await;
    is_whole_and_like_a_fresh_one(database).await;
}

#[tokio::test]
async fn the_released_backup_is_restored_where_this_release_has_already_started() {
    let database = Database::empty().await;
    database.owner().await.migrate().await.unwrap();
    let types = "select string_agg(oid::text, ',' order by oid) from pg_type where typtype = 'e'";
    let before = database.sql(types).await;
    restore_backup(&database).await;
    assert_eq!(database.sql(types).await, before, "a running server's connections know the types by id");
    is_whole_and_like_a_fresh_one(database).await;
}
