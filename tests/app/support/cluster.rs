//! One PostgreSQL for all the tests of this process.

use std::{
    io::{BufRead, BufReader},
    path::Path,
    process::{Child, Command, Stdio},
    sync::Mutex,
};

use sqlx::AssertSqlSafe;
use tokio::sync::OnceCell;
use vantage::db::{Embedded, Location};

/// Statics are never dropped, so a shell stops the server when this process ends and its input closes.
const KEEPER: &str =
    r#""$0" serve --listen 127.0.0.1:0 --data-dir "$1" & read -r _; kill $!; wait; rm -rf "$1""#;

static CLUSTER: OnceCell<(Location, Option<Child>)> = OnceCell::const_new();

static FINISHED: Mutex<Vec<String>> = Mutex::new(Vec::new());

/// A test's database. The next test to start drops it, since `Drop` can't wait.
pub struct Lease(String);

impl Lease {
    pub async fn url(&self) -> String {
        let mut owner = CLUSTER.get().unwrap().0.owner().await.unwrap();
        let socket: String =
            sqlx::query_scalar("show unix_socket_directories").fetch_one(owner.connection()).await.unwrap();
        format!("postgres://vantage@localhost/{}?host={}", self.0, socket.trim_matches('"'))
    }
}

impl Drop for Lease {
    fn drop(&mut self) {
        FINISHED.lock().unwrap().push(std::mem::take(&mut self.0));
    }
}

pub async fn copy_of_demo() -> (Location, Lease) {
    let (server, _) = CLUSTER.get_or_init(start).await;
    let finished = std::mem::take(&mut *FINISHED.lock().unwrap());
    for name in finished {
        run(server, format!("drop database {name} with (force)")).await;
    }
    let name = format!("test_{}", uuid::Uuid::new_v4().simple());
    let copy = create(server, &name, "demo").await;
    // How `scripts/prove` opens a policy.
    if let Ok(mutation) = std::env::var("PROVE_SQL") {
        run(&copy, mutation).await;
    }
    (copy, Lease(name))
}

/// `scripts/prove` runs the tests hundreds of times, and keeps one server for them all.
async fn start() -> (Location, Option<Child>) {
    let (dir, keeper) = match std::env::var_os("PROVE_CLUSTER") {
        Some(dir) => (dir.into(), None),
        None => {
            let dir = tempfile::tempdir().unwrap().keep();
            (dir.clone(), Some(keep_server_in(&dir)))
        }
    };
    let server = Embedded::running_in(&dir).await.unwrap();
    let names = sqlx::query_scalar("select datname::text from pg_database");
    let names: Vec<String> = names.fetch_all(server.owner().await.unwrap().connection()).await.unwrap();
    FINISHED.lock().unwrap().extend(names.iter().filter(|name| name.starts_with("test_")).cloned());
    if !names.iter().any(|name| name == "demo") {
        make_demo(&server).await;
    }
    (server, keeper)
}

fn keep_server_in(dir: &Path) -> Child {
    let mut keeper = super::without_settings(Command::new("sh"))
        .args(["-c", KEEPER, env!("CARGO_BIN_EXE_vantage")])
        .arg(dir)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    BufReader::new(keeper.stdout.as_mut().unwrap()).read_line(&mut String::new()).unwrap();
    keeper
}

async fn make_demo(server: &Location) {
    // No test on this server crashes it. Waiting for the disk, and planning each statement for its first five
    // sets of values, would be most of their time.
    for statement in [
        "alter system set fsync = off",
        "alter system set full_page_writes = off",
        "alter system set plan_cache_mode = force_generic_plan",
        "select pg_reload_conf()",
    ] {
        run(server, statement.to_owned()).await;
    }
    let mut owner = create(server, "demo", "template1").await.owner().await.unwrap();
    owner.migrate().await.unwrap();
    vantage::demo::fill(&mut owner).await.unwrap();
    owner.close().await;
}

async fn create(server: &Location, name: &str, template: &str) -> Location {
    run(server, format!("create database {name} template {template} strategy file_copy")).await;
    server.database(name)
}

async fn run(server: &Location, statement: String) {
    sqlx::raw_sql(AssertSqlSafe(statement))
        .execute(server.owner().await.unwrap().connection())
        .await
        .unwrap();
}
