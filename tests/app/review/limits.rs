//! No pattern holds the server for long.

use std::time::Duration;

use crate::support::{Answer, Client, Dice, Node, TestApp};

/// Left alone, this term takes minutes on this text. Returns the script's id.
async fn stage_slow_analysis(app: &TestApp, admin: &Client<'_>) -> String {
    app.sql(
        r"insert into glossary_terms (org_id, kind, text, category, severity)
          values ('{firm}', 'regex', '(?s)[a-m][a-z .\n]{5000}\d', 'C', 'low')",
    )
    .await;
    let mut dice = Dice(1);
    let prose: String = (0..180_000).map(|_| *dice.pick(&["some ", "long ", "day.\n", "went "])).collect();
    let script = admin.upload("/api/scripts/upload", "", "Prose.txt", prose.into_bytes()).await.ok();
    script.location().rsplit('/').next().unwrap().to_owned()
}

#[tokio::test]
async fn a_slow_expression_is_stopped_and_named_and_a_bulky_one_runs_under_a_memory_cap() {
    let app = TestApp::start().await;
    let admin = app.sign_in("admin").await;
    let script = stage_slow_analysis(&app, &admin).await;
    let node = Node::start_capped(&app.database_url, 150 << 20);
    let admin = admin.at(&node.url);
    admin.post("/api/scripts/analyze", &format!("id={script}")).await.is(422).says("too long").says("[a-m]");
    let many_groups = format!(r"{}\b[ab]{{30000}}|x", "()".repeat(90));
    let fields = format!("kind=regex&text={many_groups}&sample={}x", "é ".repeat(500));
    admin.post("/api/glossary/try", &fields).await.ok().says("1 match");
}

#[cfg(target_os = "linux")]
#[tokio::test]
async fn an_analysis_that_nobody_waits_for_is_ended() {
    let app = TestApp::start().await;
    let admin = app.sign_in("admin").await;
    let script = stage_slow_analysis(&app, &admin).await;
    let node = Node::start_capped(&app.database_url, 150 << 20);
    let is_searching = || {
        let parent = format!(") R {} ", node.process.id());
        let states = std::fs::read_dir("/proc").unwrap().flatten().map(|entry| entry.path().join("stat"));
        states.flat_map(std::fs::read_to_string).any(|state| state.contains(&parent))
    };
    let until = async |wanted: bool| {
        // It sleeps now and then while it reads the text, so one look does not settle it.
        let mut looks = 0;
        while looks < 10 {
            looks = if is_searching() == wanted { looks + 1 } else { 0 };
            tokio::time::sleep(Duration::from_millis(50)).await;
        }
    };
    let admin = admin.at(&node.url);
    tokio::select! {
        _ = Answer::of(admin.form("/api/scripts/analyze", &format!("id={script}"))) => panic!("it has ended"),
        () = until(true) => {}
    }
    tokio::time::timeout(Duration::from_secs(30), until(false)).await.expect("the search carries on");
}
