//! One PostgreSQL for all the tests of this process.

use std::{
    io::{BufRead, BufReader},
    process::{Child, Command, Stdio},
};

use sqlx::AssertSqlSafe;
use tokio::sync::OnceCell;
use vantage::db::{Embedded, Location};

/// Statics are never dropped, so a shell stops the server when this process ends and its input closes.
const KEEPER: &str =
    r#""$0" serve --listen 127.0.0.1:0 --data-dir "$1" & read -r _; kill $!; wait; rm -rf "$1""#;

static CLUSTER: OnceCell<(Location, Child)> = OnceCell::const_new();

pub async fn copy_of_demo() -> Location {
    let (server, _) = CLUSTER.get_or_init(start).await;
    create(server, &format!("test_{}", uuid::Uuid::new_v4().simple()), "demo").await
}

async fn start() -> (Location, Child) {
    let dir = tempfile::tempdir().unwrap().keep();
    let mut keeper = super::without_settings(Command::new("sh"))
        .args(["-c", KEEPER, env!("CARGO_BIN_EXE_vantage")])
        .arg(&dir)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    BufReader::new(keeper.stdout.as_mut().unwrap()).read_line(&mut String::new()).unwrap();

    let server = Embedded::running_in(&dir).await.unwrap();
    let mut owner = create(&server, "demo", "template1").await.owner().await.unwrap();
    owner.migrate().await.unwrap();
    vantage::demo::fill(&mut owner).await.unwrap();
    owner.close().await;
    (server, keeper)
}

async fn create(server: &Location, name: &str, template: &str) -> Location {
    let create = AssertSqlSafe(format!("create database {name} template {template}"));
    sqlx::raw_sql(create).execute(server.owner().await.unwrap().connection()).await.unwrap();
    server.database(name)
}
