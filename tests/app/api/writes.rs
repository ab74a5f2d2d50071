use serde_json::json;

use super::id;
use crate::support::{Answer, Client, TestApp};

#[tokio::test]
async fn a_change_keeps_what_it_leaves_out_and_null_empties_a_field() {
    let app = TestApp::start().await;
    let program = app.sign_in("owner").await.new_token("").await;
    let cases = [
        (
            "entries",
            json!({ "member_id": "{mei_line}", "date": "2021-03-02", "seconds": 5401, "task": "T" }),
            "description",
        ),
        ("time_logs", json!({ "date": "2021-03-02", "duration": "1:30", "billable": false }), "description"),
        (
            "projects",
            json!({ "name": "Pier", "start_date": "2021-03-02", "status": "on_hold" }),
            "description",
        ),
        ("tasks", json!({ "title": "Print", "priority": "high", "due_date": "2030-01-31" }), "description"),
        ("customers", json!({ "name": "Northlight", "country": "IE", "payment_terms_days": 14 }), "address"),
    ];
    for (list, body, field) in cases {
        let mut row = program.send_json("POST", &format!("/api/v1/{list}"), body).await.is(201).json();
        let path = format!("/api/v1/{list}/{}", id(&row));
        let changed = program.send_json("PATCH", &path, json!({ field: "Later" })).await.ok().json();
        let stale = json!({ field: "Stale", "version": row["version"] });
        for name in ["version", "updated_at"].into_iter().filter(|name| changed.get(name).is_some()) {
            row[name] = changed[name].clone();
        }
        row[field] = "Later".into();
        assert_eq!(changed, row, "{list}");
        assert_eq!(program.get(&path).await.json(), row, "{list}");
        program.send_json("PATCH", &path, json!({ "titel": "T" })).await.is(422).says("no “titel”");
        program.send_json("PATCH", &path, stale).await.is(409);
        program.send_json("PATCH", &path, json!({ field: null })).await.ok().lacks("Later");
        if list != "customers" {
            program.send(&format!("DELETE {path}")).await.is(204);
            program.get(&path).await.is(404);
        }
    }
}

#[tokio::test]
async fn a_payment_lowers_its_invoices_balance() {
    let app = TestApp::start().await;
    let program = app.sign_in("finance").await.new_token("permission=invoices.manage").await;
    let balance = async || -> vantage::money::Decimal {
        program.get("/api/v1/invoices/{marker_invoice}").await.json()["balance"]
            .as_str()
            .unwrap()
            .parse()
            .unwrap()
    };
    let before = balance().await;
    let payment = json!({ "invoice_id": "{marker_invoice}", "amount": "250.10" });
    let made = program.send_json("POST", "/api/v1/payments", payment).await.is(201).json();
    assert_eq!(made["amount"], "250.10");
    assert_eq!((before - balance().await).to_string(), "250.10");
}

async fn post_with_key(client: &Client<'_>, key: &str, title: &str) -> Answer {
    let request = client.json_request("POST", "/api/v1/tasks", &json!({ "title": title }));
    Answer::of(request.header("idempotency-key", key)).await
}

#[tokio::test]
async fn a_post_with_the_same_key_is_done_once() {
    let app = TestApp::start().await;
    let program = app.sign_in("adi").await.new_token("").await;
    let count = async |title| app.sql(&format!("select count(*) from tasks where title = '{title}'")).await;
    let first = post_with_key(&program, "a", "Once").await.is(201);
    let second = post_with_key(&program, "a", "Once").await.is(201);
    assert_eq!((first.json(), second.header("idempotent-replayed")), (second.json(), "true".into()));
    post_with_key(&program, "a", "Other").await.is(422).says("used for another request");
    assert_eq!(count("Once").await, "1");

    let racing = futures_util::future::join_all((0..6).map(|_| post_with_key(&program, "b", "Raced"))).await;
    assert!(racing.iter().all(|answer| [201, 409].contains(&answer.status)));
    assert_eq!(count("Raced").await, "1");

    // A refusal frees its key, and nobody gets another's answer.
    post_with_key(&program, "c", "").await.is(422);
    post_with_key(&program, "c", "Corrected").await.is(201);
    let others = post_with_key(&app.sign_in("manager").await, "a", "Once").await.is(201);
    assert_ne!(others.json()["id"], first.json()["id"]);
}

#[tokio::test]
async fn a_remembered_answer_holds_no_secret() {
    let app = TestApp::start().await;
    let request =
        app.sign_in("adi").await.form("/api/tokens/create", "name=N").header("idempotency-key", "a");
    Answer::of(request).await.ok().says("vnt_");
    assert_eq!(
        app.sql("select count(*), bool_or(body::text like '%vnt\\_%') from remembered_answers").await,
        "1|f"
    );
}
