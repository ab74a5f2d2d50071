//! A node keeps no state, so each step of anything may reach another.

use crate::support::{
    Node, TestApp, fixture,
    node::{SERVE, vantage_on},
};

#[tokio::test]
async fn sign_ins_views_uploads_and_throttling_pass_between_nodes() {
    let app = TestApp::start().await;
    // As behind a pooler that can't keep prepared statements.
    let other =
        Node::spawn(&mut vantage_on(&format!("{}&statement-cache-capacity=0", app.database_url), &SERVE));
    let here = app.view_as("adi").await;
    let there = here.at(&other.url);
    assert_eq!(there.me().await["user"]["name"], "Adi Santoso");

    there.post("/api/v1/tasks", "title=A&priority=high").await.is(201);
    for section in there.me().await["sections"].as_array().unwrap() {
        there.get(section.as_str().unwrap()).await.ok();
    }

    let preview = here.preview("studio", fixture("imports/basic-toggl.csv")).await;
    there.confirm(&preview, "").await.ok();
    here.get("/import").await.ok().says("hours.csv");

    there.post("/api/sign_out", "").await.ok();
    here.get("/api/v1/me").await.is(401);

    let guess = "email=member@example.com&password=wrong";
    for client in [&here, &there, &here, &there, &here] {
        client.post("/api/sign_in", guess).await.is(401);
    }
    there.post("/api/sign_in", guess).await.is(429);
}

#[tokio::test]
async fn a_node_clears_away_what_has_expired() {
    let app = TestApp::start().await;
    app.view_as("adi").await;
    app.sign_in("owner").await.post("/api/password/send_link", "id={member}").await.ok();
    let left = "select (select count(*) from sessions), (select count(*) from views where ended_at is null),
                       (select count(*) > 0 from links), (select count(*) from uploads)";
    assert_eq!(app.sql(left).await, "2|1|t|1");
    app.sql(
        "update sessions set expires_at = now(); update links set expires_at = now();
         update uploads set uploaded_at = now() - interval '25 hours'",
    )
    .await;
    let _node = Node::spawn(&mut vantage_on(&app.database_url, &SERVE));
    for _ in 0..1000 {
        if app.sql(left).await == "0|0|f|0" {
            return;
        }
        tokio::time::sleep(std::time::Duration::from_millis(50)).await;
    }
    panic!("this is left: {}", app.sql(left).await);
}
