//! The OpenAPI description as a page.

use std::collections::BTreeMap;

use leptos::prelude::*;
use serde_json::Value;

use super::router::api_description;
use crate::{
    error::Result,
    http::Visit,
    ui::{Badge, Card, Page, PageHeader, Tone},
};

const TITLE: &str = "API reference";

fn members(object: &Value) -> impl Iterator<Item = (&String, &Value)> {
    object.as_object().into_iter().flatten()
}

fn text(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), str::to_owned)
}

pub async fn page(_: Visit) -> Result<Page> {
    Ok(Page::new(TITLE, || {
        let description = api_description();
        let mut groups = BTreeMap::<String, Vec<AnyView>>::new();
        for (path, methods) in members(&description["paths"]) {
            for (method, described) in members(methods) {
                groups
                    .entry(text(&described["tags"][0]))
                    .or_default()
                    .push(operation(method, path, described));
            }
        }
        let cards = groups.into_iter().map(|(title, operations)| view! { <Card title>{operations}</Card> });
        let refusals = members(&description["components"]["responses"]);
        let refusals =
            terms(refusals.map(|(status, refusal)| (status.clone(), text(&refusal["description"]))));
        let lead = "Send a token as “Authorization: Bearer …”. It gets what its person would, and no more.";
        view! {
            <PageHeader title=TITLE lead>
                <a class="button" href="/profile/tokens">"Your tokens"</a>
                <a class="button" href="/api/v1/openapi.json">"OpenAPI"</a>
            </PageHeader>
            {cards.collect_view()}
            <Card title="Refusals"><div class="operation">{refusals}</div></Card>
        }
    }))
}

fn operation(method: &str, path: &str, described: &Value) -> AnyView {
    let parameters =
        described["parameters"].as_array().into_iter().flatten().filter(|one| one["in"] == "query");
    let parameters = terms(parameters.map(|one| (text(&one["name"]), text(&one["description"]))));
    let body = &described["requestBody"]["content"]["application/json"];
    let fields = terms(
        members(&body["schema"]["properties"])
            .map(|(name, field)| (name.clone(), text(&field["description"]))),
    );
    let example =
        members(&body["example"]).next().map(|_| view! { <p><code>{body["example"].to_string()}</code></p> });
    let success = members(&described["responses"]).find(|(status, _)| status.starts_with('2'));
    let schema = success.map_or(&Value::Null, |(_, answer)| &answer["content"]["application/json"]["schema"]);
    let item = schema.pointer("/properties/items/items");
    let answer = terms(
        members(&item.unwrap_or(schema)["properties"]).map(|(name, member)| (name.clone(), kind_of(member))),
    );
    let part = |heading: &'static str, terms: Option<AnyView>| {
        terms.map(|terms| view! { <h3>{heading}</h3> {terms} })
    };
    let tone = if method == "get" { Tone::Plain } else { Tone::Accent };
    view! {
        <details class="operation">
            <summary>
                <Badge text=method.to_uppercase() tone /> " " <code>{path.to_owned()}</code> " "
                <span class="muted">{text(&described["summary"])}</span>
            </summary>
            {part("In the address", parameters)}
            {part("In the body", fields)}
            {example}
            {part(if item.is_some() { "Each of the answer's items" } else { "The answer" }, answer)}
        </details>
    }
    .into_any()
}

fn kind_of(schema: &Value) -> String {
    let either = |values: &Vec<Value>| values.iter().map(text).collect::<Vec<_>>().join(" or ");
    let kind = match schema.get("enum").unwrap_or(&schema["type"]) {
        Value::Array(values) => either(values),
        Value::Null => "one of several kinds".to_owned(),
        one => text(one),
    };
    let form = schema["format"].as_str().or(schema.get("pattern").map(|_| "decimal"));
    form.map_or(kind.clone(), |form| format!("{kind} ({form})"))
}

/// `None` if there are none.
fn terms(pairs: impl Iterator<Item = (String, String)>) -> Option<AnyView> {
    let term = |(name, meaning): (String, String)| {
        view! { <dt><code>{name}</code></dt> <dd>{meaning}</dd> }.into_any()
    };
    let terms: Vec<AnyView> = pairs.map(term).collect();
    (!terms.is_empty()).then(|| view! { <dl>{terms}</dl> }.into_any())
}
