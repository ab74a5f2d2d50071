use std::collections::BTreeSet;

use serde_json::{Value, json};

use super::{all, id};
use crate::support::{Client, TestApp};

async fn now(app: &TestApp) -> String {
    // Ids hold their time to the millisecond.
    let query = "select pg_sleep(0.002), to_char(clock_timestamp() at time zone 'UTC', 'YYYY-MM-DD\"T\"HH24:MI:SS.MSZ')";
    app.sql(query).await[1..].to_owned()
}

async fn since(client: &Client<'_>, list: &str, moment: &str) -> (BTreeSet<String>, Value) {
    let page = client.get(&format!("/api/v1/{list}?updated_since={moment}")).await.ok().json();
    assert!(page["next_updated_since"].is_string());
    (
        page["items"].as_array().unwrap().iter().map(|row| id(row).to_owned()).collect(),
        page["deleted"].clone(),
    )
}

#[tokio::test]
async fn paging_gives_every_row_that_the_person_may_see_once() {
    let app = TestApp::start().await;
    for account in ["owner", "adi", "member"] {
        let program = app.sign_in(account).await.new_token("read_only=true").await;
        let mut listed: Vec<String> =
            all(&program, "entries?limit=37").await.iter().map(|row| id(row).into()).collect();
        listed.sort();
        assert_eq!(
            listed.join("\n"),
            app.sql_as(account, "select id from entries order by id").await.unwrap()
        );
    }
    app.sign_in("adi").await.get("/api/v1/entries?limit=501").await.is(422).says("1 to 500 rows");
}

#[tokio::test]
async fn updated_since_gives_what_is_new_changed_and_gone() {
    let app = TestApp::start().await;
    let (adi, other) = (app.sign_in("adi").await, app.sign_in("manager").await);
    let moment = now(&app).await;
    assert_eq!(since(&adi, "entries", &moment).await, (BTreeSet::new(), json!([])));

    let entry = json!({ "member_id": "{mei_line}", "date": "2021-03-02", "duration": "1:00" });
    let new = adi.send_json("POST", "/api/v1/entries", entry).await.is(201).json();
    adi.send_json("PATCH", "/api/v1/entries/{mei_entry}", json!({ "task": "T" })).await.ok();
    adi.send("DELETE /api/v1/entries/{studio_entry}").await.is(204);
    let changed = BTreeSet::from([id(&new).to_owned(), app.fill("{mei_entry}")]);
    assert_eq!(since(&adi, "entries", &moment).await, (changed, json!([app.fill("{studio_entry}")])));
    // Someone who never saw them learns nothing, not even an id.
    assert_eq!(since(&other, "entries", &moment).await, (BTreeSet::new(), json!([])));
}

#[tokio::test]
async fn a_row_that_is_handed_away_leaves_the_copy_and_a_payment_changes_its_invoice() {
    let app = TestApp::start().await;
    let (owner, member) = (app.sign_in("owner").await, app.sign_in("member").await);
    let moment = now(&app).await;
    owner.post("/api/tasks/assign", "id={member_task}&assignee_id={ops}").await.ok();
    assert_eq!(since(&member, "tasks", &moment).await, (BTreeSet::new(), json!([app.fill("{member_task}")])));

    owner.post("/api/v1/payments", "invoice_id={marker_invoice}&amount=1").await.is(201);
    assert_eq!(since(&owner, "invoices", &moment).await.0, BTreeSet::from([app.fill("{marker_invoice}")]));
}

#[tokio::test]
async fn an_export_ends_with_the_id_that_the_api_knows() {
    let app = TestApp::start().await;
    let program = app.sign_in("owner").await.new_token("read_only=true").await;
    for (page, list) in
        [("entries", "entries"), ("tasks", "tasks"), ("customers", "customers"), ("invoices", "invoices")]
    {
        let export = program.get(&format!("/{page}/export?format=csv")).await.ok();
        let mut file = csv::Reader::from_reader(&export.bytes[..]);
        assert_eq!(file.headers().unwrap().iter().next_back(), Some("Id"), "{page}");
        let row = file.records().next().unwrap().unwrap();
        program.get(&format!("/api/v1/{list}/{}", &row[row.len() - 1])).await.ok();
    }
}
