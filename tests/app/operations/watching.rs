//! Logs and metrics.

use std::{
    io::{BufRead, BufReader},
    process::Stdio,
};

use serde_json::Value;

use crate::support::{
    Answer, Node, PASSWORD, TestApp,
    node::{SERVE, vantage_on},
};

#[tokio::test]
async fn a_fault_is_found_in_the_log_by_the_id_on_its_page_and_is_counted() {
    let app = TestApp::start().await;
    let mut serve = vantage_on(&app.database_url, &SERVE);
    serve.args(["--log-format=json", "--metrics-listen=127.0.0.1:0"]).env_remove("VANTAGE_LOG");
    let mut node = Node::spawn(serve.stderr(Stdio::piped()));
    let mut log = BufReader::new(node.process.stderr.take().unwrap()).lines().map(Result::unwrap);
    let first: Value = serde_json::from_str(&log.next().unwrap()).unwrap();
    let metrics = first["message"].as_str().unwrap().rsplit(' ').next().unwrap();

    let adi = app.stranger().at(&node.url);
    adi.post("/api/sign_in", &format!("email=adi@example.com&password={PASSWORD}")).await.ok();
    adi.get("/reset-password?token=a-secret-token").await;
    adi.get("/metrics").await.is(404);
    app.sql("alter table entry_comments rename to lost").await;
    let page = adi.get("/entries").await.is(500).lacks("entry_comments");
    let id = page.header("x-request-id");
    page.says(&id);

    let counted = Answer::of(reqwest::Client::builder().no_proxy().build().unwrap().get(metrics)).await.ok();
    assert!(
        counted.body.contains("vantage_requests_total{route=\"/entries\",status=\"500\"} 1"),
        "{}",
        counted.body
    );
    assert!(counted.body.contains("vantage_database_waiting 0"));

    drop(node);
    let log: Vec<String> = log.collect();
    for secret in [PASSWORD, "a-secret-token", &adi.cookie("vantage_session").unwrap(), "adi@example.com"] {
        assert!(!log.concat().contains(secret), "{log:#?}");
    }
    let lines = log.iter().map(|line| serde_json::from_str::<Value>(line).unwrap());
    let [cause, answer] = &lines.filter(|line| line["span"]["id"] == id).collect::<Vec<_>>()[..] else {
        panic!("{log:#?}")
    };
    assert!(cause["cause"].as_str().unwrap().contains("entry_comments"));
    assert_eq!((&answer["path"], &answer["status"]), (&"/entries".into(), &500.into()));
}

#[tokio::test]
async fn hsts_is_sent_only_behind_https() {
    for (public_url, expected) in [(Some("https://vantage.example.com"), "max-age=31536000"), (None, "")] {
        let settings =
            vantage::http::Settings { public_url: public_url.map(Into::into), ..Default::default() };
        let app = TestApp::start_with(settings).await;
        assert_eq!(app.stranger().get("/sign-in").await.header("strict-transport-security"), expected);
    }
}
