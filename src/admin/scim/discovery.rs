//! What a provider can ask about this service (RFC 7643, sections 5 to 7).

use serde_json::{Value, json};

use super::{
    document::{ENTERPRISE, GROUP, USER},
    protocol::MOST_RESULTS,
};

const CORE: &str = "urn:ietf:params:scim:schemas:core:2.0";

pub fn configuration(base_url: &str) -> Value {
    json!({
        "schemas": [format!("{CORE}:ServiceProviderConfig")],
        "patch": { "supported": true },
        "filter": { "supported": true, "maxResults": MOST_RESULTS },
        "bulk": { "supported": false, "maxOperations": 0, "maxPayloadSize": 0 },
        "changePassword": { "supported": false },
        "sort": { "supported": false },
        "etag": { "supported": false },
        "authenticationSchemes": [{
            "type": "oauthbearertoken",
            "name": "Personal token",
            "description": "A token of someone who may manage people.",
        }],
        "meta": { "resourceType": "ServiceProviderConfig", "location": format!("{base_url}/scim/v2/ServiceProviderConfig") },
    })
}

fn described(base_url: &str, kind: &str, id: &str, mut members: Value) -> Value {
    members["schemas"] = json!([format!("{CORE}:{kind}")]);
    members["id"] = id.into();
    members["meta"] = json!({ "resourceType": kind, "location": format!("{base_url}/scim/v2/{kind}s/{id}") });
    members
}

pub fn resource_types(base_url: &str) -> Vec<Value> {
    let extensions = json!([{ "schema": ENTERPRISE, "required": false }]);
    let user =
        json!({ "name": "User", "endpoint": "/Users", "schema": USER, "schemaExtensions": extensions });
    let group = json!({ "name": "Group", "endpoint": "/Groups", "schema": GROUP });
    vec![
        described(base_url, "ResourceType", "User", user),
        described(base_url, "ResourceType", "Group", group),
    ]
}

/// `more` has what differs from an optional text that can be written.
fn attribute(name: &str, more: Value) -> Value {
    let mut attribute = json!({
        "name": name, "type": "string", "multiValued": false, "required": false, "caseExact": false,
        "mutability": "readWrite", "returned": "default", "uniqueness": "none",
    });
    for (key, value) in more.as_object().into_iter().flatten() {
        attribute[key] = value.clone();
    }
    if attribute.get("subAttributes").is_some() {
        attribute["type"] = "complex".into();
    }
    attribute
}

pub fn schemas(base_url: &str) -> Vec<Value> {
    let text = |name: &str| attribute(name, Value::Null);
    let read_only = |name: &str| attribute(name, json!({ "mutability": "readOnly" }));
    let email = [
        attribute("value", json!({ "required": true })),
        attribute("type", json!({ "canonicalValues": ["work", "home", "other"] })),
        attribute("primary", json!({ "type": "boolean" })),
    ];
    let groups = json!({ "multiValued": true, "mutability": "readOnly", "subAttributes": [read_only("value"), read_only("display")] });
    let user = vec![
        attribute("userName", json!({ "required": true, "uniqueness": "server" })),
        attribute(
            "name",
            json!({ "subAttributes": [text("formatted"), text("givenName"), text("familyName")] }),
        ),
        text("displayName"),
        attribute("active", json!({ "type": "boolean" })),
        attribute("emails", json!({ "multiValued": true, "required": true, "subAttributes": email })),
        attribute("groups", groups),
    ];
    let user_id =
        [text("value"), attribute("$ref", json!({ "type": "reference", "referenceTypes": ["User"] }))];
    let group = vec![
        attribute("displayName", json!({ "required": true, "uniqueness": "server" })),
        attribute("members", json!({ "multiValued": true, "subAttributes": user_id })),
    ];
    let enterprise = vec![attribute("manager", json!({ "subAttributes": user_id }))];
    [(USER, "User", user), (GROUP, "Group", group), (ENTERPRISE, "EnterpriseUser", enterprise)]
        .map(|(id, name, attributes)| {
            described(base_url, "Schema", id, json!({ "name": name, "attributes": attributes }))
        })
        .into()
}
