//! A server as a hosting firm runs it: TLS only, and no superuser for its customers.

use std::{
    fs,
    os::unix::{fs::MetadataExt, process::CommandExt},
    path::PathBuf,
    process::Command,
};

use tempfile::TempDir;

use super::{ask, contents, url_of};
use crate::support::{
    Node, PASSWORD, TestApp,
    node::{SERVE, fails_with, printed, vantage, vantage_on},
};

struct Hosted {
    dir: TempDir,
    port: u16,
}

impl Hosted {
    /// Vantage makes the cluster, and it is then started by hand.
    fn start() -> Self {
        let port = std::net::TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port();
        let hosted = Self { dir: tempfile::tempdir().unwrap(), port };
        printed(&mut vantage(hosted.dir.path(), &["migrate"]));
        let certificate = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test -keyout server.key \
                           -out server.crt -addext subjectAltName=IP:127.0.0.1 -addext basicConstraints=critical,CA:FALSE";
        printed(hosted.command("openssl".into()).args(certificate.split_whitespace()));
        fs::write(
            hosted.cluster().join("pg_hba.conf"),
            "local all all trust\nhostssl all all 127.0.0.1/32 scram-sha-256\n",
        )
        .unwrap();
        let options =
            format!("-p {port} -h 127.0.0.1 -k {} -c ssl=on -c fsync=off", hosted.cluster().display());
        printed(hosted.pg_ctl().args(["start", "-l", "log", "-o", &options]));
        hosted
    }

    fn cluster(&self) -> PathBuf {
        self.dir.path().join("postgres/cluster")
    }

    fn command(&self, program: PathBuf) -> Command {
        let (mut command, owner) = (Command::new(program), fs::metadata(self.cluster()).unwrap());
        command.current_dir(self.cluster()).uid(owner.uid()).gid(owner.gid());
        command
    }

    fn pg_ctl(&self) -> Command {
        let last_start = fs::read_to_string(self.cluster().join("postmaster.opts")).unwrap();
        let mut command =
            self.command(PathBuf::from(last_start.split(' ').next().unwrap()).with_file_name("pg_ctl"));
        command.args(["-D", "."]);
        command
    }

    fn url(&self, user: &str, database: &str) -> String {
        let certificate = self.cluster().join("server.crt");
        format!(
            "postgres://{user}:secret@127.0.0.1:{}/{database}?sslmode=verify-full&sslrootcert={}",
            self.port,
            certificate.display()
        )
    }

    async fn administer(&self, statements: &[&str]) {
        let url =
            url_of(self.dir.path()).replace("/socket", &format!("/postgres/cluster&port={}", self.port));
        for statement in statements {
            ask(&url, statement).await.unwrap();
        }
    }

    async fn customer(&self, name: &str, rights: &str) -> String {
        let role = format!("create role {name} login password 'secret' {rights}");
        self.administer(&[&role, &format!("create database {name} owner {name}")]).await;
        self.url(name, name)
    }
}

impl Drop for Hosted {
    fn drop(&mut self) {
        _ = self.pg_ctl().args(["stop", "--mode=immediate"]).output();
    }
}

#[tokio::test]
async fn two_firms_share_a_server_over_tls_with_no_superuser() {
    let (app, hosted) = (TestApp::start().await, Hosted::start());
    let (first, second) = (hosted.customer("first", "createrole").await, hosted.customer("second", "").await);
    let sign_in = [("email", "adi@example.com"), ("password", PASSWORD)];

    // The first moves here from an embedded database.
    let file = hosted.dir.path().join("backup").to_str().unwrap().to_owned();
    printed(&mut vantage_on(&app.database_url, &["backup", &file]));
    printed(&mut vantage_on(&first, &["restore", &file]));
    assert_eq!(contents(&first).await, contents(&app.database_url).await);
    printed(&mut vantage_on(&first, &["backup", &file]));
    Node::spawn(&mut vantage_on(&first, &SERVE)).post("/api/sign_in", &sign_in).await.ok();

    // Such a database would count a name's length in bytes, or not store it at all.
    hosted
        .administer(&["create database old owner first encoding 'LATIN1' locale 'C' template template0"])
        .await;
    fails_with(&mut vantage_on(&hosted.url("first", "old"), &["migrate"]), "this one is in LATIN1");

    // The second may not make roles, and is told what to ask for. Two of its nodes then start at once.
    fails_with(&mut vantage_on(&second, &["migrate"]), "create role second_app; grant second_app to second;");
    hosted.administer(&["create role second_app", "grant second_app to second"]).await;
    let start = || Node::spawn(vantage_on(&second, &SERVE).arg("--demo"));
    let nodes =
        std::thread::scope(|scope| [scope.spawn(start), scope.spawn(start)].map(|node| node.join().unwrap()));
    for node in &nodes {
        node.post("/api/sign_in", &sign_in).await.ok();
    }
    let mine = ["sql", "--as", "adi@example.com", "select current_user, count(*) from teams"];
    assert_eq!(printed(&mut vantage_on(&second, &mine)), "second_app\t1\n");

    for attempt in [
        "set role first_app",
        "set role second_app; select from public.users",
        "select public.resolve_session('', null)",
    ] {
        let error = ask(&hosted.url("second", "first"), attempt).await.unwrap_err();
        assert!(error.to_string().contains("permission denied"), "{attempt}: {error}");
    }
}

#[tokio::test]
async fn a_newer_database_is_refused() {
    let app = TestApp::start().await;
    app.sql("insert into _sqlx_migrations values (9999, 'later', now(), true, '', 0)").await;
    fails_with(&mut vantage_on(&app.database_url, &SERVE), "made by a newer Vantage");
}

#[test]
fn a_data_directory_of_another_postgresql_is_left_untouched() {
    let dir = tempfile::tempdir().unwrap();
    fs::create_dir_all(dir.path().join("postgres/cluster")).unwrap();
    fs::write(dir.path().join("postgres/cluster/PG_VERSION"), "99\n").unwrap();
    let listing = || printed(Command::new("ls").arg("-lAR").arg(dir.path()));
    let before = listing();
    fails_with(&mut vantage(dir.path(), &SERVE), "apt-get install postgresql-99");
    assert_eq!(listing(), before);
}
