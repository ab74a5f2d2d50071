//! `/api/v1`: its description, its writes, and keeping a copy in step.

mod copies;
mod openapi;
mod writes;

use serde_json::Value;

use crate::support::Client;

/// Every row of a list, page by page.
async fn all(client: &Client<'_>, list: &str) -> Vec<Value> {
    let (mut rows, mut after) = (Vec::new(), String::new());
    loop {
        let page = client.get(&format!("/api/v1/{list}{after}")).await.ok().json();
        rows.extend(page["items"].as_array().unwrap().clone());
        let Some(next) = page["next"].as_str() else { return rows };
        after = format!("&after={}", form_urlencoded::byte_serialize(next.as_bytes()).collect::<String>());
    }
}

fn id(row: &Value) -> &str {
    row["id"].as_str().unwrap()
}
