//! The real binary on a data directory of its own, and what can befall it.

use std::{
    cell::RefCell,
    fs::{self, File},
    io::{BufRead, BufReader},
    process::{Child, ChildStdout, Command, Stdio},
    time::{Duration, Instant},
};

use nix::{
    sys::signal::{Signal, kill},
    unistd::Pid,
};
use sqlx::{AssertSqlSafe, Row};
use tempfile::TempDir;
use vantage::db::{Embedded, Location};

use crate::{
    durability::{PATIENCE, until},
    support::binary,
};

#[derive(Clone, Copy, Debug)]
pub enum Fault {
    KillServer,
    KillPostmaster,
    CutConnections,
    KillBackend,
    KillAllOfPostgres,
    KillEverything,
}

const APP_BACKENDS: &str = "from pg_stat_activity where usename = 'vantage_app'";

pub struct Server {
    /// With its output, which must stay open.
    process: RefCell<Option<(Child, Option<BufReader<ChildStdout>>)>>,
    /// `None` while it is down: its port may be someone else's by then.
    url: RefCell<Option<String>>,
    location: Option<Location>,
    dir: TempDir,
}

impl Server {
    pub async fn start() -> Self {
        let dir = tempfile::tempdir().unwrap();
        let mut server = Self { process: RefCell::default(), url: RefCell::default(), location: None, dir };
        server.spawn().await;
        server.location = Some(Embedded::running_in(server.dir.path()).await.unwrap());
        server
    }

    pub fn url(&self) -> Option<String> {
        self.url.borrow().clone()
    }

    fn command(&self, arguments: &[&str]) -> Command {
        let log = File::options().create(true).append(true).open(self.dir.path().join("log")).unwrap();
        let mut command = binary();
        command.args(arguments).arg("--data-dir").arg(self.dir.path()).stderr(log);
        command
    }

    async fn spawn(&self) {
        let mut serve = self.command(&["serve", "--demo", "--listen", "127.0.0.1:0"]);
        self.process.replace(Some((serve.stdout(Stdio::piped()).spawn().unwrap(), None)));
        let output = self.process.borrow_mut().as_mut().unwrap().0.stdout.take().unwrap();
        let reading = tokio::task::spawn_blocking(|| {
            let (mut output, mut line) = (BufReader::new(output), String::new());
            output.read_line(&mut line).unwrap();
            (output, line)
        });
        let (output, line) = tokio::time::timeout(PATIENCE, reading).await.unwrap().unwrap();
        self.process.borrow_mut().as_mut().unwrap().1 = Some(output);
        self.url.replace(Some(line.split_whitespace().last().expect("the server did not start").to_owned()));
    }

    /// The first column of each row, as the tables' owner. It waits for a database that is away.
    pub async fn sql(&self, query: &str) -> Vec<String> {
        let mut values = Vec::new();
        until("the database is back", async || {
            let Ok(mut owner) = self.location.as_ref().unwrap().owner().await else { return false };
            match sqlx::raw_sql(AssertSqlSafe(query)).fetch_all(owner.connection()).await {
                Ok(rows) => values = rows.iter().map(|row| row.get_unchecked(0)).collect(),
                Err(sqlx::Error::Io(_)) => return false,
                Err(sqlx::Error::Database(error)) if error.code().unwrap().starts_with("57") => return false,
                Err(error) => panic!("{error}: {query}"),
            }
            true
        })
        .await;
        values
    }

    /// Only a killed server is started again from here. PostgreSQL is the server's to bring back.
    pub async fn suffer(&self, fault: Fault) {
        let pids = match fault {
            Fault::KillServer => Vec::new(),
            Fault::KillPostmaster => vec![self.postmaster()],
            Fault::CutConnections => {
                self.sql(&format!("select pg_terminate_backend(pid) {APP_BACKENDS}")).await;
                Vec::new()
            }
            Fault::KillBackend => {
                self.sql(&format!("select pid {APP_BACKENDS} order by xact_start limit 1")).await
            }
            Fault::KillAllOfPostgres | Fault::KillEverything => {
                let children = "select pid from pg_stat_activity where pid <> pg_backend_pid()";
                [vec![self.postmaster()], self.sql(children).await].concat()
            }
        };
        for pid in pids {
            // A backend may have ended by itself just now.
            _ = kill(Pid::from_raw(pid.parse().unwrap()), Signal::SIGKILL);
        }
        if matches!(fault, Fault::KillServer | Fault::KillEverything) {
            self.url.take();
            let (mut process, _) = self.process.take().unwrap();
            process.kill().unwrap();
            process.wait().unwrap();
            self.spawn().await;
        }
    }

    fn postmaster(&self) -> String {
        let file = fs::read_to_string(self.dir.path().join("postgres/cluster/postmaster.pid")).unwrap();
        file.lines().next().unwrap().to_owned()
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        if let Some((mut process, _output)) = self.process.take() {
            // The second signal stops it without waiting for requests.
            let started = Instant::now();
            while matches!(process.try_wait(), Ok(None)) && started.elapsed() < PATIENCE {
                _ = kill(Pid::from_raw(process.id() as i32), Signal::SIGINT);
                std::thread::sleep(Duration::from_millis(200));
            }
            _ = process.kill();
            _ = process.wait();
        }
        if self.dir.path().join("postgres/cluster/postmaster.pid").exists() {
            // A command takes over a PostgreSQL that was left running, and stops it.
            _ = self.command(&["migrate"]).stdout(Stdio::null()).status();
        }
        if std::thread::panicking() {
            let log = fs::read_to_string(self.dir.path().join("log")).unwrap_or_default();
            log.lines().filter(|line| !line.contains("WARN")).for_each(|line| println!("{line}"));
        }
    }
}
