//! The real binary, from first start to a crash.

use std::{
    io::{Read, Write},
    net::TcpStream,
    path::Path,
};

use nix::sys::signal::Signal;

use crate::support::{
    Node, PASSWORD,
    node::{fails_with, printed, vantage},
};

#[tokio::test]
async fn a_first_start_prints_a_link_that_works_once() {
    let dir = tempfile::tempdir().unwrap();
    let dir = dir.path();
    let mut server = Node::start(dir, &[]);
    let link = server.line_with("/setup?token=");
    server.line_with("super-admin grant EMAIL");
    let fields = |token| {
        [
            ("token", token),
            ("organization", "Acme"),
            ("name", "Ann"),
            ("email", "Ann@example.com"),
            ("password", PASSWORD),
            ("area", "time"),
        ]
    };
    let token = link.rsplit('=').next().unwrap();
    server.post("/api/setup", &fields("guess")).await.is(403);
    server.post("/api/setup", &fields(token)).await.ok();
    server.post("/api/setup", &fields(token)).await.is(403);

    let ask = || {
        printed(&mut vantage(
            dir,
            &[
                "sql",
                "--as",
                "ann@example.com",
                "select name, is_super_admin(), holds('transfers.mark') and not holds('calls.view') from organizations",
            ],
        ))
    };
    assert_eq!(ask(), "Acme\tf\tt\n");
    printed(&mut vantage(dir, &["super-admin", "grant", "ANN@example.com"]));
    fails_with(&mut vantage(dir, &["super-admin", "grant", "bob@example.com"]), "no user");
    fails_with(&mut vantage(dir, &["sample", "--people", "20", "--entries", "100"]), "not a demo");
    drop(server);
    assert_eq!(ask(), "Acme\tt\tt\n");
    fails_with(&mut vantage(dir, &["serve", "--demo", "--listen", "127.0.0.1:0"]), "real firm");
    assert!(!dir.join("postgres/cluster/postmaster.pid").exists());
}

#[test]
fn commands_work_beside_the_server_and_a_start_after_a_kill_recovers() {
    let dir = tempfile::tempdir().unwrap();
    let dir = dir.path();
    let mut server = Node::start(dir, &["--demo"]);
    let sql = |query| vantage(dir, &["sql", "--as", "owner@example.com", query]);
    printed(&mut vantage(dir, &["migrate"]));
    assert_eq!(
        printed(&mut vantage(dir, &["sample", "--people", "40", "--entries", "5000"])),
        "The demo has 40 people and 5000 entries.\n"
    );
    printed(&mut sql("delete from entries where transfer_id is null"));
    fails_with(&mut sql("delete from entries; commit"), "multiple commands");
    fails_with(
        &mut vantage(dir, &["serve", "--demo", "--listen", "127.0.0.1:0"]),
        "in use by another Vantage",
    );

    server.signal(Signal::SIGKILL);
    server.process.wait().unwrap();
    let _server = Node::start(dir, &["--demo"]);
    assert_eq!(printed(&mut sql("select count(*), null, E'a\\tb' from entries")), "5000\t\ta\\tb\n");
}

#[test]
fn ctrl_c_finishes_a_request_in_flight_and_stops_postgresql() {
    let dir = tempfile::tempdir().unwrap();
    let mut server = Node::start(dir.path(), &["--demo"]);
    let body = format!("email=adi@example.com&password={PASSWORD}");
    let mut stream = TcpStream::connect(server.address()).unwrap();
    write!(
        stream,
        "POST /api/sign_in HTTP/1.1\r\nHost: x\r\nExpect: 100-continue\r\nContent-Length: {}\r\n\r\n",
        body.len()
    )
    .unwrap();
    stream.read_exact(&mut [0; "HTTP/1.1 100 Continue\r\n\r\n".len()]).unwrap();

    server.signal(Signal::SIGINT);
    stream.write_all(body.as_bytes()).unwrap();
    let mut response = String::new();
    stream.read_to_string(&mut response).unwrap();
    assert!(response.starts_with("HTTP/1.1 200"), "{response}");
    assert!(server.process.wait().unwrap().success());
    assert!(!dir.path().join("postgres/cluster/postmaster.pid").exists());
}

#[test]
fn each_failure_to_start_is_one_clear_line() {
    let dir = tempfile::tempdir().unwrap();
    let serve = |dir: &Path| vantage(dir, &["serve", "--listen", "127.0.0.1:0"]);
    let taken = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let address = taken.local_addr().unwrap().to_string();
    fails_with(&mut vantage(dir.path(), &["serve", "--listen", &address]), "already in use");

    std::fs::write(dir.path().join("file"), "").unwrap();
    fails_with(&mut serve(&dir.path().join("file/data")), "can't use the data directory");
    fails_with(serve(dir.path()).env("DATABASE_URL", "mysql://x"), "not a PostgreSQL address");
    let nowhere = format!("postgres:///vantage?host={}", dir.path().display());
    fails_with(serve(dir.path()).env("DATABASE_URL", nowhere), "can't connect to the database");
    fails_with(
        &mut vantage(dir.path(), &["sql", "--as", "a@example.com", "select 1"]),
        "no Vantage database",
    );
}
