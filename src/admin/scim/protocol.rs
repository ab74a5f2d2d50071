//! How SCIM requests are admitted, and what its answers and errors look like.

use axum::{
    body::Body,
    http::{HeaderValue, StatusCode, header},
    response::{IntoResponse, Response},
};
use serde_json::{Value, json};

use super::document;
use crate::{
    access::{Acting, Permission},
    db::Mode,
    error::AppError,
    http::{Visit, whole_body},
    input::Fields,
};

const MEDIA_TYPE: &str = "application/scim+json";
pub const MOST_RESULTS: i64 = 200;

pub type Result<T> = std::result::Result<T, Refusal>;

pub struct Refusal {
    error: AppError,
    /// Its `scimType`.
    kind: Option<&'static str>,
}

impl Refusal {
    pub fn invalid(kind: &'static str, detail: impl Into<String>) -> Self {
        Self { error: AppError::invalid("", detail), kind: Some(kind) }
    }

    pub fn taken(detail: &str) -> Self {
        Self { error: AppError::conflict(detail), kind: Some("uniqueness") }
    }
}

impl From<AppError> for Refusal {
    fn from(error: AppError) -> Self {
        Self { kind: matches!(error, AppError::Invalid(_)).then_some("invalidValue"), error }
    }
}

impl From<sqlx::Error> for Refusal {
    fn from(error: sqlx::Error) -> Self {
        AppError::from(error).into()
    }
}

impl IntoResponse for Refusal {
    fn into_response(self) -> Response {
        let Self { error, kind } = self;
        let status =
            if matches!(error, AppError::Invalid(_)) { StatusCode::BAD_REQUEST } else { error.status() };
        let body = document::without_nulls(json!({
            "schemas": ["urn:ietf:params:scim:api:messages:2.0:Error"],
            "status": status.as_str(),
            "scimType": kind,
            "detail": error.to_string(),
        }));
        let mut response = answer(status, &body);
        // So that a refusal is audited like any other.
        response.extensions_mut().insert(error);
        response
    }
}

pub fn answer(status: StatusCode, body: &Value) -> Response {
    let mut response = (status, [(header::CONTENT_TYPE, MEDIA_TYPE)], body.to_string()).into_response();
    let location = body["meta"]["location"].as_str().filter(|_| status == StatusCode::CREATED);
    response
        .headers_mut()
        .extend(location.and_then(|url| Some((header::LOCATION, HeaderValue::from_str(url).ok()?))));
    response
}

pub fn admit(visit: &Visit) -> Result<()> {
    let user = visit.user()?;
    user.token.ok_or_else(|| AppError::forbidden("SCIM takes a token, as “Authorization: Bearer …”."))?;
    user.require_permission(Permission::PeopleManage)?;
    Ok(())
}

pub async fn begin_reading(visit: &Visit) -> Result<Acting> {
    admit(visit)?;
    Ok(visit.begin().await?)
}

/// It holds the organization's access lock, so that what is read stays true until the change is made.
pub async fn begin_writing(visit: &Visit) -> Result<Acting> {
    admit(visit)?;
    let user = visit.user()?;
    user.why_read_only().map_or(Ok(()), Err)?;
    let mut tx = Acting::begin(visit.db(), user, Mode::ReadWrite).await?;
    sqlx::query!("select lock_access('people.manage')").execute(tx.conn()).await?;
    Ok(tx)
}

pub async fn read_body(visit: &Visit, body: Body) -> Result<Value> {
    admit(visit)?;
    let sent = serde_json::from_slice(&whole_body(body).await?).ok().filter(Value::is_object);
    let sent = sent.ok_or_else(|| Refusal::invalid("invalidSyntax", "The body is not a JSON object."))?;
    if sent.to_string().contains("\\u0000") {
        return Err(Refusal::invalid(
            "invalidValue",
            "The body holds a NUL character, which can't be stored.",
        ));
    }
    Ok(document::canonical(sent))
}

/// What a request says about which resources, and how much of each, it wants.
#[derive(Clone)]
pub struct Wanted {
    pub filter: String,
    /// From 1.
    pub start: i64,
    pub count: i64,
    pub attributes: Vec<String>,
    pub excluded: Vec<String>,
}

impl Wanted {
    pub fn of(fields: &Fields) -> Self {
        let number = |name: &str| fields.get(name).and_then(|typed| typed.parse::<i64>().ok());
        let names = |name: &str| {
            fields.all(name).flat_map(|list| list.split(',')).map(|name| name.trim().to_owned()).collect()
        };
        Self {
            filter: fields.get("filter").unwrap_or_default().to_owned(),
            start: number("startIndex").unwrap_or(1).max(1),
            count: number("count").unwrap_or(MOST_RESULTS).clamp(0, MOST_RESULTS),
            attributes: names("attributes"),
            excluded: names("excludedAttributes"),
        }
    }

    pub fn trim(&self, resource: Value) -> Value {
        document::trimmed(resource, &self.attributes, &self.excluded)
    }

    pub fn list(&self, total: i64, resources: Vec<Value>) -> Response {
        let resources: Vec<Value> = resources.into_iter().map(|resource| self.trim(resource)).collect();
        let body = json!({
            "schemas": ["urn:ietf:params:scim:api:messages:2.0:ListResponse"],
            "totalResults": total,
            "startIndex": self.start,
            "itemsPerPage": resources.len(),
            "Resources": resources,
        });
        answer(StatusCode::OK, &body)
    }
}
