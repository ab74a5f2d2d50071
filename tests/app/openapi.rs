//! The OpenAPI description, held against the routes and their real answers.

use std::collections::BTreeSet;

use reqwest::Method;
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
    let (admin, viewer, stranger) = (app.sign_in("admin").await, app.sign_in("viewer").await, app.stranger());
    let description = admin.get("/api/v1/openapi.json").await.ok().json();
    let routes = vantage::app::endpoints().into_iter().filter(|(_, path)| path.starts_with("/api/v1/"));
    assert_eq!(operations(&description), routes.map(|(method, path)| format!("{method} {path}")).collect());

    let mut compiler = boon::Compiler::new();
    compiler.enable_format_assertions();
    compiler.add_resource("urn:openapi", description.clone()).unwrap();
    let mut assert_fits = |pointer: String, value: &Value| {
        let mut schemas = boon::Schemas::new();
        let schema = compiler
            .compile(&format!("urn:openapi#{pointer}/content/application~1json/schema"), &mut schemas)
            .unwrap();
        schemas.validate(value, schema).unwrap_or_else(|error| panic!("{pointer}: {error:#}\n{value}"));
    };
    let mut statuses = BTreeSet::new();
    for operation in operations(&description) {
        let (method, path) = operation.split_once(' ').unwrap();
        let described = &description["paths"][path][method.to_lowercase()];
        let pointer = format!(
            "/paths/{}/{}",
            path.replace('/', "~1").replace('{', "%7B").replace('}', "%7D"),
            method.to_lowercase()
        );
        let example = &described["requestBody"]["content"]["application/json"]["example"];
        if !example.is_null() {
            assert_fits(format!("{pointer}/requestBody"), example);
        }
        let attempts = [
            (&admin, "{ferry_script}", example),
            (&admin, "{ferry_script}", example),
            (&admin, "{draft_script}", &json!({})),
            (&admin, "{nothing}", example),
            (&viewer, "{ferry_script}", example),
            (&stranger, "{ferry_script}", example),
        ];
        for (attempt, (client, id, body)) in attempts.into_iter().enumerate() {
            let is_of_invoices = path.starts_with("/api/v1/invoices") && id != "{nothing}";
            let id = if is_of_invoices { "{marker_invoice}" } else { id };
            let request = client.request(method.parse().unwrap(), &path.replace("{id}", id));
            let answer = Answer::of(if method == Method::POST { request.json(body) } else { request }).await;
            assert!(attempt > 0 || answer.status < 300, "the example of {operation} fails: {}", answer.body);
            let response = &described["responses"][answer.status.to_string()];
            assert!(!response.is_null(), "{operation} answers {}", answer.status);
            let shared = response["$ref"].as_str().map(|to| to.trim_start_matches('#').to_owned());
            assert_fits(shared.unwrap_or(format!("{pointer}/responses/{}", answer.status)), &answer.json());
            statuses.insert(answer.status);
        }
    }
    assert_eq!(Vec::from_iter(statuses), [200, 201, 401, 403, 404, 409, 422]);
}
