//! The OpenAPI description of the routes that have an [`Operation`].

use axum::http::Method;
use serde_json::{Map, Value, json};

use super::{Operation, operation::REFUSALS};

pub fn description(routes: impl Iterator<Item = (Method, &'static str, Operation)>) -> Value {
    let mut paths = json!({});
    for (method, path, mut operation) in routes {
        if path.contains("{id}") {
            let schema = json!({ "type": "string", "format": "uuid" });
            operation
                .add_parameter(json!({ "name": "id", "in": "path", "required": true, "schema": schema }));
        }
        if !method.is_safe() {
            operation.add_parameter(json!({ "$ref": "#/components/parameters/IdempotencyKey" }));
        }
        paths[path][method.as_str().to_lowercase()] = operation.0;
    }
    let refusal = |(status, meaning): (u16, &str)| {
        let content = json!({ "application/json": { "schema": { "$ref": "#/components/schemas/Refusal" } } });
        (status.to_string(), json!({ "description": meaning, "content": content }))
    };
    json!({
        "openapi": "3.1.0",
        "info": {
            "title": "Vantage",
            "version": "1",
            "description": "Send a personal token as `Authorization: Bearer …`. Later releases may add members to an answer.",
        },
        "security": [{ "token": [] }, { "session": [] }],
        "paths": paths,
        "components": {
            "securitySchemes": {
                "token": { "type": "http", "scheme": "bearer" },
                "session": {
                    "type": "apiKey", "in": "cookie", "name": "vantage_session",
                    "description": "From POST /api/sign_in. Over HTTPS it is named __Host-vantage_session.",
                },
            },
            "parameters": {
                "IdempotencyKey": {
                    "name": "Idempotency-Key", "in": "header", "schema": { "type": "string", "maxLength": 255 },
                    "description": "For a day, the same request with this key gets the first answer and is not done again.",
                },
            },
            "responses": REFUSALS.into_iter().map(refusal).collect::<Map<_, _>>(),
            "schemas": {
                "Refusal": {
                    "type": "object",
                    "required": ["message", "fields"],
                    "properties": {
                        "message": { "type": "string" },
                        "fields": { "type": "object", "additionalProperties": { "type": "string" } },
                    },
                },
            },
        },
    })
}
