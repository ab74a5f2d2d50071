//! What a browser and a script each get for a success and for a failure.

use std::sync::Arc;

use axum::{
    Json,
    http::{HeaderValue, header},
    response::{IntoResponse, Redirect, Response},
};
use serde_json::{Map, Value, json};
use uuid::Uuid;

use super::{Visit, cookies, render};
use crate::{
    access::audit,
    error::AppError,
    faults::Fault,
    input::Fields,
    ui::{ORIGIN_PAGE, PROVE_PATH, Page, Redraw, THEN, proof_page},
};

/// What an action can show only in its own answer, because it is stored nowhere.
pub trait Shown: Send + Sync {
    /// `back` is where the action would otherwise have led.
    fn page(&self, back: String) -> Page;
    /// One more member of a script's answer.
    fn json(&self) -> (&'static str, Value);
}

/// A successful action: where to go next, and what to say there.
#[derive(Clone)]
pub struct Done {
    location: String,
    prefers_origin: bool,
    /// A field to take out of the address.
    dropped: Option<&'static str>,
    focus: Option<Uuid>,
    message: Option<String>,
    warnings: Vec<String>,
    shown: Option<Arc<dyn Shown>>,
    /// More members of a script's answer.
    members: Map<String, Value>,
    made: Option<Uuid>,
    posts_again: bool,
}

impl Done {
    pub fn at(location: impl Into<String>) -> Self {
        Self {
            location: location.into(),
            prefers_origin: false,
            dropped: None,
            focus: None,
            message: None,
            warnings: Vec::new(),
            shown: None,
            members: Map::new(),
            made: None,
            posts_again: false,
        }
    }

    /// The page that the form was on, filters and all.
    pub fn back_or(location: impl Into<String>) -> Self {
        Self { prefers_origin: true, ..Self::at(location) }
    }

    /// The browser sends the same form on to `action`.
    pub fn posting_again_to(action: &str) -> Self {
        Self { posts_again: true, ..Self::at(action) }
    }

    /// For a new row whose id does not end the location. A script gets it there all the same.
    pub fn having_made(self, row: Uuid) -> Self {
        Self { made: Some(row), ..self }
    }

    /// For a new row whose action has always answered with another row's address, which scripts rely on.
    pub fn naming(self, row: Uuid) -> Self {
        self.telling_scripts("id", row.to_string())
    }

    /// The row that the action made.
    pub(crate) fn new_row(&self) -> Option<Uuid> {
        let named = self.members.get("id").and_then(Value::as_str);
        self.made.or_else(|| named.or(self.location.rsplit('/').next())?.parse().ok())
    }

    pub(crate) fn into_warnings(self) -> Vec<String> {
        self.warnings
    }

    pub fn telling_scripts(mut self, name: &str, value: impl Into<Value>) -> Self {
        self.members.insert(name.to_owned(), value.into());
        self
    }

    /// The keyboard carries on from the element that has this row's id.
    pub fn focusing(self, row: Uuid) -> Self {
        Self { focus: Some(row), ..self }
    }

    /// Leaves the page of a list that the form was on, for the first one.
    pub fn without(self, paging_field: &'static str) -> Self {
        Self { dropped: Some(paging_field), ..self }
    }

    pub fn saying(self, message: impl Into<String>) -> Self {
        Self { message: Some(message.into()), ..self }
    }

    /// Something that went through but deserves a look, such as what a page would have asked about. It
    /// follows the message, and a script also gets it in `warnings`.
    pub fn warning(mut self, text: impl Into<String>) -> Self {
        self.warnings.push(text.into());
        self
    }

    pub fn warnings(self, texts: impl IntoIterator<Item = String>) -> Self {
        texts.into_iter().fold(self, Self::warning)
    }

    fn full_message(&self) -> Option<String> {
        let parts: Vec<&str> = self.message.iter().chain(&self.warnings).map(String::as_str).collect();
        (!parts.is_empty()).then(|| parts.join(" "))
    }

    pub fn showing(self, shown: impl Shown + 'static) -> Self {
        Self { shown: Some(Arc::new(shown)), ..self }
    }

    /// Even an empty one tells the next page that its form was saved.
    pub(super) fn leave_notice(&self, visit: &Visit) {
        cookies::leave_notice(visit, &self.full_message().unwrap_or_default());
    }

    pub(super) async fn answer(self, visit: &Visit, typed: &Fields) -> Response {
        let origin = typed.get(ORIGIN_PAGE).and_then(local_path).filter(|_| self.prefers_origin);
        let location = origin.unwrap_or(&self.location);
        let location = &match (self.dropped, location.split_once('?')) {
            (Some(field), Some((path, query))) => Fields::decode(query.as_bytes()).without(field).url(path),
            _ => location.to_owned(),
        };
        let message = self.full_message();
        if !visit.is_browser {
            let mut body = Value::Object(self.members);
            body["message"] = message.as_deref().unwrap_or("Done.").into();
            body["location"] =
                self.made.map_or_else(|| location.clone(), |row| format!("{location}#{row}")).into();
            if !self.warnings.is_empty() {
                body["warnings"] = json!(self.warnings);
            }
            if let Some((name, value)) = self.shown.as_ref().map(|shown| shown.json()) {
                body[name] = value;
            }
            return Json(body).into_response();
        }
        if self.posts_again {
            return Redirect::temporary(location).into_response();
        }
        if let Some(shown) = &self.shown {
            return render::in_answer(visit.at(location), shown.page(location.to_owned())).await;
        }
        self.leave_notice(visit);
        let fragment = self.focus.map(|row| format!("#{row}")).unwrap_or_default();
        Redirect::to(&format!("{location}{fragment}")).into_response()
    }
}

/// `address` if it is a page of this site. Browsers read `//host` and `/\host` as other sites, and skip
/// tabs and line breaks while they do.
pub fn local_path(address: &str) -> Option<&str> {
    let is_plain =
        address.len() <= 8_000 && address.bytes().all(|byte| byte.is_ascii_graphic() && byte != b'\\');
    let is_page = address.starts_with('/') && !address.starts_with("//") && !address.starts_with("/api/");
    (is_plain && is_page && address.parse::<axum::http::Uri>().is_ok()).then_some(address)
}

/// The answer for a script. [`explain_failure`] replaces it with a page for a browser.
impl IntoResponse for AppError {
    fn into_response(self) -> Response {
        let fields: Map<String, Value> = self
            .field_errors()
            .iter()
            .map(|error| (error.field.clone(), error.message.clone().into()))
            .collect();
        let mut response =
            (self.status(), Json(json!({ "message": self.to_string(), "fields": fields }))).into_response();
        let wait = match self {
            Self::Throttled { seconds } | Self::TokenTooFast { seconds, .. } => Some(seconds),
            Self::Busy | Self::Unavailable | Self::Fault(Fault::Locked) => Some(2),
            _ => None,
        };
        response.headers_mut().extend(wait.map(|seconds| (header::RETRY_AFTER, HeaderValue::from(seconds))));
        response.extensions_mut().insert(self);
        response
    }
}

/// Every failure outside a page passes here, to be audited and, for a browser, drawn.
pub(super) async fn explain_failure(visit: Visit, mut response: Response) -> Response {
    let Some(error) = response.extensions_mut().remove::<AppError>() else { return response };
    let typed = response.extensions_mut().remove::<Fields>();
    // A write that is out of reach or from a stale tab is a refusal too; a dead link is not.
    if matches!(error, AppError::Forbidden(_))
        || (typed.is_some() && matches!(error, AppError::NotFound | AppError::Conflict(_)))
    {
        record_refusal(&visit, &error).await;
    }
    match typed {
        _ if !visit.is_browser || visit.path.starts_with("/api/v1/") || visit.path.starts_with("/scim/") => {
            response
        }
        Some(typed) if matches!(error, AppError::NeedsProof(_)) => ask_for_proof(visit, typed, &error).await,
        Some(typed) => render::redraw(&visit, Redraw::new(typed, error)).await,
        None if error == AppError::SignedOut => Redirect::to(&sign_in_url(&visit.url())).into_response(),
        None => render::failure(visit, error, None).await,
    }
}

/// The page keeps the post, and sends it on once the proof is given.
async fn ask_for_proof(visit: Visit, typed: Fields, error: &AppError) -> Response {
    let is_retry = visit.path == PROVE_PATH;
    let action = if is_retry { typed.get(THEN).unwrap_or_default() } else { &visit.path }.to_owned();
    let origin = typed.get(ORIGIN_PAGE).and_then(local_path).unwrap_or("/").to_owned();
    let has_factor = visit.user.as_ref().is_some_and(|user| user.sign_in.has_factor);
    let page =
        proof_page(typed.with(THEN, action), origin.clone(), has_factor, is_retry.then(|| error.to_string()));
    render::in_answer(visit.at(&origin), page).await
}

pub(super) async fn record_refusal(visit: &Visit, error: &AppError) {
    if let Some(user) = &visit.user {
        _ = visit.db.unless_frozen(audit::record_refusal(visit.db(), user, &visit.path, error)).await;
    }
}

pub(super) fn sign_in_url(next: &str) -> String {
    if next == "/" { "/sign-in".to_owned() } else { Fields::default().with("next", next).url("/sign-in") }
}

#[cfg(test)]
mod tests {
    use super::local_path;

    #[test]
    fn only_pages_of_this_site_are_returned_to() {
        assert_eq!(local_path("/entries?q=a%20b"), Some("/entries?q=a%20b"));
        for address in [
            "",
            "entries",
            "//example.org",
            "/\\example.org",
            "/\t/example.org",
            "https://example.org",
            "/api/sign_out",
        ] {
            assert_eq!(local_path(address), None, "{address:?}");
        }
    }
}
