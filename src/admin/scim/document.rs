//! A resource as JSON. SCIM's names ignore case, so each is given one spelling as it comes in.

use serde_json::{Map, Value, json};
use uuid::Uuid;

pub const USER: &str = "urn:ietf:params:scim:schemas:core:2.0:User";
pub const GROUP: &str = "urn:ietf:params:scim:schemas:core:2.0:Group";
pub const ENTERPRISE: &str = "urn:ietf:params:scim:schemas:extension:enterprise:2.0:User";

const NAMES: &[&str] = &[
    ENTERPRISE,
    "userName",
    "externalId",
    "displayName",
    "givenName",
    "familyName",
    "startIndex",
    "excludedAttributes",
    "resourceType",
    "Operations",
];

pub fn spelling(name: &str) -> String {
    NAMES
        .iter()
        .find(|known| known.eq_ignore_ascii_case(name))
        .map_or_else(|| name.to_lowercase(), |known| (*known).to_owned())
}

/// A key that is itself a path is left alone, since the value in its filter keeps its case.
pub fn canonical(value: Value) -> Value {
    let key = |name: String| if name.contains('[') { name } else { spelling(&name) };
    match value {
        Value::Object(members) => {
            members.into_iter().map(|(name, value)| (key(name), canonical(value))).collect()
        }
        Value::Array(items) => items.into_iter().map(canonical).collect(),
        other => other,
    }
}

/// In SCIM, null, an empty list and no member at all mean the same.
pub fn without_nulls(value: Value) -> Value {
    let Value::Object(members) = value else { return value };
    let is_empty = |value: &Value| value.is_null() || *value == json!([]) || *value == json!({});
    members
        .into_iter()
        .map(|(name, value)| (name, without_nulls(value)))
        .filter(|(_, value)| !is_empty(value))
        .collect()
}

/// The names from a resource down to an attribute, such as those of `name.givenName`.
pub fn steps(path: &str) -> Vec<String> {
    let after = |urn: &str| {
        path.get(..urn.len()).filter(|start| start.eq_ignore_ascii_case(urn)).and(path.get(urn.len()..))
    };
    let extension = after(ENTERPRISE).map(|_| ENTERPRISE.to_owned());
    let rest = after(ENTERPRISE).or(after(USER)).or(after(GROUP)).unwrap_or(path);
    let names = rest.trim_start_matches(':').split('.').filter(|name| !name.is_empty()).map(spelling);
    extension.into_iter().chain(names).collect()
}

pub fn reference_to_user(base_url: &str, id: Uuid) -> Value {
    json!({ "value": id, "$ref": format!("{base_url}/scim/v2/Users/{id}") })
}

pub fn meta(base_url: &str, kind: &str, id: Uuid) -> Value {
    json!({ "resourceType": kind, "location": format!("{base_url}/scim/v2/{kind}s/{id}") })
}

/// Entra ID sends a boolean as "True" or "False".
pub fn boolean(value: &Value) -> Option<bool> {
    value.as_bool().or_else(|| value.as_str()?.to_lowercase().parse().ok())
}

/// With only the `attributes` that were asked for, if any were, and none of the `excluded`.
pub fn trimmed(resource: Value, attributes: &[String], excluded: &[String]) -> Value {
    let paths = |names: &[String]| {
        names.iter().map(|name| steps(name)).filter(|path| !path.is_empty()).collect::<Vec<_>>()
    };
    let (kept, excluded) = (paths(attributes), paths(excluded));
    let mut result = if kept.is_empty() { resource.clone() } else { select(&resource, &kept, true) };
    result = select(&result, &excluded, false);
    for always in ["id", "schemas"] {
        result[always] = resource[always].clone();
    }
    without_nulls(result)
}

/// Keeps what `paths` name, or else all but that.
fn select(value: &Value, paths: &[Vec<String>], keeps_named: bool) -> Value {
    let member = |(name, value): (&String, &Value)| {
        let below: Vec<Vec<String>> = paths
            .iter()
            .filter_map(|path| Some(path.strip_prefix(std::slice::from_ref(name))?.to_vec()))
            .collect();
        let is_named = below.iter().any(Vec::is_empty);
        match is_named || below.is_empty() {
            true => (is_named == keeps_named).then(|| (name.clone(), value.clone())),
            false => Some((name.clone(), select(value, &below, keeps_named))),
        }
    };
    match value {
        Value::Object(members) => members.iter().filter_map(member).collect::<Map<_, _>>().into(),
        Value::Array(items) => items.iter().map(|item| select(item, paths, keeps_named)).collect(),
        other => other.clone(),
    }
}
