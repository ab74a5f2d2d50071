//! One PostgreSQL for all the tests of this process.

use std::{
    io::{BufRead, BufReader},
    path::Path,
    process::{Child, Command, Stdio},
    sync::Mutex,
};

use sqlx::{AssertSqlSafe, Row, postgres::PgRow};
use tokio::sync::OnceCell;
use vantage::db::{Embedded, Location, Owner};

/// Statics are never dropped, so a shell stops the server when this process ends and its input closes.
const KEEPER: &str =
    r#""$0" serve --listen 127.0.0.1:0 --data-dir "$1" & read -r _; kill $!; wait; rm -rf "$1""#;

static CLUSTER: OnceCell<(Location, Option<Child>)> = OnceCell::const_new();

static FINISHED: Mutex<Vec<String>> = Mutex::new(Vec::new());

/// A test's database. The next test to start drops it, since `Drop` can't wait.
pub struct Database {
    name: String,
    pub location: Location,
    /// For the tables' owner.
    pub url: String,
}

impl Database {
    pub async fn empty() -> Self {
        Self::copy_of("template1").await
    }

    pub async fn demo() -> Self {
        let copy = Self::copy_of("demo").await;
        // How `scripts/prove` opens a policy.
        if let Ok(mutation) = std::env::var("PROVE_SQL") {
            run(&copy.location, mutation).await;
        }
        copy
    }

    async fn copy_of(template: &str) -> Self {
        let (server, _) = CLUSTER.get_or_init(start).await;
        let finished = std::mem::take(&mut *FINISHED.lock().unwrap());
        for name in finished {
            run(server, format!("drop database {name} with (force)")).await;
        }
        let name = format!("test_{}", uuid::Uuid::new_v4().simple());
        let location = create(server, &name, template).await;
        let socket = run(server, "show unix_socket_directories".to_owned()).await;
        let url = format!("postgres://vantage@localhost/{name}?host={}", socket.trim_matches('"'));
        Self { name, location, url }
    }

    pub async fn owner(&self) -> Owner {
        self.location.owner().await.unwrap()
    }

    /// Runs SQL as the tables' owner. Columns are joined by `|`, and rows by line breaks.
    pub async fn sql(&self, query: &str) -> String {
        run(&self.location, query.to_owned()).await
    }
}

impl Drop for Database {
    fn drop(&mut self) {
        FINISHED.lock().unwrap().push(std::mem::take(&mut self.name));
    }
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

async fn run(database: &Location, statement: String) -> String {
    let mut owner = database.owner().await.unwrap();
    text(sqlx::raw_sql(AssertSqlSafe(statement)).fetch_all(owner.connection()).await.unwrap())
}

pub(super) fn text(rows: Vec<PgRow>) -> String {
    let line = |row: &PgRow| {
        let cell = |index| row.try_get_unchecked::<Option<&str>, _>(index).unwrap().unwrap_or_default();
        (0..row.len()).map(cell).collect::<Vec<_>>().join("|")
    };
    rows.iter().map(line).collect::<Vec<_>>().join("\n")
}
