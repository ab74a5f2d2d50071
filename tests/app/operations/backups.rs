use std::{
    fs::{self, File},
    io::{Read, Write},
    os::unix::fs::PermissionsExt,
    path::Path,
};

use futures_util::TryStreamExt;
use sqlx::{Connection, PgConnection};
use vantage::db::backup::Backup;
use zip::{ZipArchive, ZipWriter, write::SimpleFileOptions};

use super::{ask, contents, url_of};
use crate::support::{
    Node, PASSWORD, TestApp,
    node::{fails_with, printed, vantage, vantage_on},
};

const FIXTURE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/backups/format-1.zip");

const RULES: &str = "
    select concat_ws(' ', tablename, policyname, cmd, qual, with_check) from pg_policies
    union all select concat_ws(' ', relname, relrowsecurity) from pg_class where relnamespace = 'public'::regnamespace
    union all select concat_ws(' ', conname, pg_get_constraintdef(oid), convalidated) from pg_constraint
    union all select concat_ws(' ', tgrelid::regclass, tgname, tgenabled) from pg_trigger where not tgisinternal
    union all select concat_ws(' ', sequencename, last_value) from pg_sequences order by 1";

fn text(path: &Path) -> &str {
    path.to_str().unwrap()
}

#[tokio::test]
async fn a_restore_into_a_fresh_cluster_has_every_row_rule_and_sign_in() {
    let (app, folder, dir) =
        (TestApp::start().await, tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    let (file, adi) = (folder.path().join("backup"), app.sign_in("adi").await);
    let bytes: Vec<u8> = (0..2_500_000_u32).map(|at| (at % 251) as u8).collect();
    adi.upload("/api/documents/upload", "project_id={annex_project}", "a\\N.bin", bytes.clone()).await.ok();
    let document = app.sql("select id from documents order by id desc limit 1").await;
    printed(&mut vantage_on(&app.database_url, &["backup", text(&file)]));
    assert_eq!(fs::metadata(&file).unwrap().permissions().mode() & 0o077, 0);
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);

    // Into a server that is running, and waits to be set up.
    let node = Node::start(dir.path(), &[]);
    printed(&mut vantage(dir.path(), &["restore", text(&file)]));
    let restored = url_of(dir.path());
    assert_eq!(contents(&restored).await, contents(&app.database_url).await);
    assert_eq!(ask(&restored, RULES).await.unwrap(), ask(&app.database_url, RULES).await.unwrap());

    let adi = adi.at(&node.url);
    assert!(adi.get(&format!("/projects/documents/{document}/download")).await.ok().bytes == bytes);
    adi.get("/entries/{field_entry}").await.is(404);
    adi.post("/api/tasks/create", "title=After").await.ok();
    node.post("/api/sign_in", &[("email", "member@example.com"), ("password", PASSWORD)]).await.ok();

    let before = contents(&restored).await;
    fails_with(&mut vantage(dir.path(), &["restore", text(&file)]), "holds data");
    assert_eq!(contents(&restored).await, before);
}

#[tokio::test]
async fn a_backup_is_one_moment_and_takes_its_name_only_when_it_is_whole() {
    let (app, folder) = (TestApp::start().await, tempfile::tempdir().unwrap());
    let file = folder.path().join("backup");
    fs::write(&file, "last night's").unwrap();
    let start = || {
        vantage_on(&app.database_url, &["backup", text(&file)])
            .stdout(std::process::Stdio::null())
            .spawn()
            .unwrap()
    };
    let mut holder = PgConnection::connect(&app.database_url).await.unwrap();
    sqlx::raw_sql("begin; lock table tasks").execute(&mut holder).await.unwrap();

    let mut cut_off = start();
    app.until_blocked().await;
    app.sql("select pg_terminate_backend(pid, 9000) from pg_stat_activity where datname = current_database() and wait_event_type = 'Lock'").await;
    assert!(!cut_off.wait().unwrap().success());
    assert_eq!(fs::read_to_string(&file).unwrap(), "last night's");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);

    let mut overtaken = start();
    app.until_blocked().await;
    sqlx::raw_sql("update users set name = 'Later'; commit").execute(&mut holder).await.unwrap();
    assert!(overtaken.wait().unwrap().success());
    let users = entry(&file, "tables/users.copy");
    assert!(users.contains("Adi Santoso") && !users.contains("Later"), "{users}");
}

fn entry(file: &Path, name: &str) -> String {
    let mut text = String::new();
    ZipArchive::new(File::open(file).unwrap())
        .unwrap()
        .by_name(name)
        .unwrap()
        .read_to_string(&mut text)
        .unwrap();
    text
}

#[test]
fn a_damaged_or_newer_file_is_refused_before_anything_is_made() {
    let folder = tempfile::tempdir().unwrap();
    let (file, dir) = (folder.path().join("backup"), folder.path().join("data"));
    let refused = |bytes: &[u8], words| {
        fs::write(&file, bytes).unwrap();
        fails_with(&mut vantage(&dir, &["restore", text(&file)]), words);
        assert!(!dir.exists());
    };
    let whole = fs::read(FIXTURE).unwrap();
    let mut flipped = whole.clone();
    let mut archive = ZipArchive::new(File::open(FIXTURE).unwrap()).unwrap();
    flipped[archive.by_name("tables/entries.copy").unwrap().data_start().unwrap() as usize + 500] ^= 1;
    for damaged in [&b""[..], b"create table users ();", &whole[..whole.len() - 100], &flipped] {
        refused(damaged, "is damaged");
    }
    let manifest = entry(FIXTURE.as_ref(), "manifest.json");
    let edits = [
        ("\"vantage_backup\": 1", "\"vantage_backup\": 2"),
        ("\"migrations\": [", "\"migrations\": [[9999, \"\"],"),
    ];
    for (was, is) in edits {
        let mut newer = ZipWriter::new(std::io::Cursor::new(Vec::new()));
        newer.start_file("manifest.json", SimpleFileOptions::default()).unwrap();
        newer.write_all(manifest.replace(was, is).as_bytes()).unwrap();
        refused(newer.finish().unwrap().get_ref(), "newer Vantage");
    }
}

#[tokio::test]
async fn the_kept_backup_of_each_format_is_migrated_and_read_whole() {
    let (app, dir) = (TestApp::start().await, tempfile::tempdir().unwrap());
    printed(&mut vantage(dir.path(), &["restore", FIXTURE]));
    let node = Node::start(dir.path(), &[]);
    let mut database = PgConnection::connect(&url_of(dir.path())).await.unwrap();
    sqlx::raw_sql("set timezone = 'UTC'").execute(&mut database).await.unwrap();
    // A running server clears away what has expired in these.
    let is_swept = |name: &str| ["upload", "links", "outbox"].iter().any(|start| name.starts_with(start));
    for table in
        Backup::open(FIXTURE.as_ref()).unwrap().manifest.tables.iter().filter(|table| !is_swept(&table.name))
    {
        // This column has become a table of its own.
        let reason = "(select reason from proforma_rejections where proforma_id = proformas.id)";
        let columns = table.columns.replace("rejection_reason", reason);
        // A role that an upgrade gives a permission counts as changed.
        let unchanged_version = "version - exists (select from role_grants g where g.role_id = roles.id
                                                   and permission ~ '^(time|leave|rates|labour)[.]')::integer";
        let columns =
            if table.name == "roles" { columns.replace("version", unchanged_version) } else { columns };
        let copy = database
            .copy_out_raw(&format!("copy (select {columns} from {}) to stdout", table.name))
            .await
            .unwrap();
        let now = String::from_utf8(copy.try_collect::<Vec<_>>().await.unwrap().concat()).unwrap();
        // A permission's second column is its place in the list, which a new one before it moves.
        let stored = |row: &str| match row.splitn(3, '\t').collect::<Vec<_>>()[..] {
            [key, _, rest] if table.name == "permissions" => format!("{key}\t{rest}"),
            _ => row.to_owned(),
        };
        let now: std::collections::HashSet<String> = now.lines().map(stored).collect();
        let kept = entry(FIXTURE.as_ref(), &table.entry());
        assert_eq!(kept.lines().find(|row| !now.contains(&stored(row))), None, "in {}", table.name);
    }
    let owner = app.stranger().at(&node.url);
    owner.post("/api/sign_in", &format!("email=owner@example.com&password={PASSWORD}")).await.ok();
    for section in owner.me().await["sections"].as_array().unwrap() {
        owner.get(section.as_str().unwrap()).await.ok();
    }
}
