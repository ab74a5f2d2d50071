//! The OpenAPI description, held against the routes and their real answers.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::support::{Answer, TestApp};

fn operations(description: &Value) -> BTreeSet<String> {
    let paths = description["paths"].as_object().unwrap().iter();
    paths
        .flat_map(|(path, item)| {
            item.as_object().unwrap().keys().map(move |method| format!("{} {path}", method.to_uppercase()))
        })
        .collect()
}

#[tokio::test]
async fn it_describes_every_route_and_every_answer_fits_it() {
    let app = TestApp::start().await;
    let (owner, viewer, stranger) = (app.sign_in("rian").await, app.sign_in("viewer").await, app.stranger());
    let description = owner.get("/api/v1/openapi.json").await.ok().json();
    let routes = vantage::app::endpoints().into_iter().filter(|(_, path)| path.starts_with("/api/v1/"));
    assert_eq!(operations(&description), routes.map(|(method, path)| format!("{method} {path}")).collect());

    let mut compiler = boon::Compiler::new();
    compiler.enable_format_assertions();
    compiler.add_resource("urn:openapi", description.clone()).unwrap();
    let mut schemas = boon::Schemas::new();
    let mut assert_fits = |pointer: String, value: &Value| {
        let schema = compiler
            .compile(&format!("urn:openapi#{pointer}/content/application~1json/schema"), &mut schemas)
            .unwrap();
        schemas.validate(value, schema).unwrap_or_else(|error| panic!("{pointer}: {error:#}\n{value}"));
    };
    let mut statuses = BTreeSet::new();
    // Rows are made before they are changed and deleted.
    let mut in_order = Vec::from_iter(operations(&description));
    in_order.sort_by_key(|operation| ["POST", "GET", "PATCH"].map(|method| !operation.starts_with(method)));
    let mut rows =
        std::collections::HashMap::from([("/api/v1/scripts".to_owned(), app.fill("{ferry_script}"))]);
    for operation in in_order {
        let (method, path) = operation.split_once(' ').unwrap();
        let list = path.split("/{id}").next().unwrap();
        let described = &description["paths"][path][method.to_lowercase()];
        let escaped = path.replace('/', "~1").replace('{', "%7B").replace('}', "%7D");
        let pointer = format!("/paths/{escaped}/{}", method.to_lowercase());
        let mut example = described["requestBody"]["content"]["application/json"]["example"].clone();
        if !example.is_null() {
            assert_fits(format!("{pointer}/requestBody"), &example);
        }
        if let Some(invoice) = example.get_mut("invoice_id") {
            *invoice = "{marker_invoice}".into();
        }
        let row = rows.get(list).cloned().unwrap_or_default();
        assert!(list == path || !row.is_empty(), "the demo has no row for {operation}");
        let attempts = [
            (&owner, &*row, &example),
            (&owner, &row, &example),
            (&owner, "{draft_script}", &json!({})),
            (&owner, "{nothing}", &example),
            (&viewer, &row, &example),
            (&stranger, &row, &example),
        ];
        for (attempt, (client, id, body)) in attempts.into_iter().enumerate() {
            let required =
                described["parameters"].as_array().unwrap().iter().find(|one| one["example"].is_string());
            let query = required.map(|one| format!("?{}={}", one["name"], one["example"]).replace('"', ""));
            let address = path.replace("{id}", id) + &query.unwrap_or_default();
            let is_tracked = described["parameters"].to_string().contains("updated_since");
            let address = if is_tracked && attempt == 1 {
                address + "?updated_since=2001-01-01T00:00:00Z"
            } else {
                address
            };
            let answer = match method {
                "GET" => client.get(&address).await,
                _ => Answer::of(client.json_request(method, &address, body)).await,
            };
            assert!(attempt > 0 || answer.status < 300, "the example of {operation} fails: {}", answer.body);
            let response = &described["responses"][answer.status.to_string()];
            assert!(!response.is_null(), "{operation} answers {}", answer.status);
            statuses.insert(answer.status);
            if answer.status == 204 {
                continue;
            }
            let (shared, json) = (response["$ref"].as_str().map(|to| to[1..].to_owned()), answer.json());
            assert_fits(shared.unwrap_or(format!("{pointer}/responses/{}", answer.status)), &json);
            if let Some(first) = json["id"].as_str().or(json["items"][0]["id"].as_str()) {
                rows.entry(list.to_owned()).or_insert(first.to_owned());
            }
        }
    }
    assert_eq!(Vec::from_iter(statuses), [200, 201, 204, 401, 403, 404, 409, 422]);
}

#[tokio::test]
async fn the_reference_names_every_route() {
    let app = TestApp::start().await;
    let viewer = app.sign_in("viewer").await;
    let reference = viewer.get("/api-reference").await.ok().text();
    for operation in operations(&viewer.get("/api/v1/openapi.json").await.json()) {
        assert!(reference.contains(&operation), "{operation}");
    }
}
