//! The layer that gives each request an id, a line in the log and a count in the metrics.

use std::time::Instant;

use axum::{
    extract::{MatchedPath, Request},
    http::HeaderValue,
    middleware::Next,
    response::Response,
};
use tracing::Instrument;
use uuid::Uuid;

use super::metrics;
use crate::access::sections;

#[derive(Clone, Copy)]
pub struct RequestId(pub Uuid);

pub(super) async fn observe(mut request: Request, next: Next) -> Response {
    let id = Uuid::now_v7();
    let started = Instant::now();
    let method = request.method().clone();
    // Never the query, which may hold a token or a search.
    let path: String = request.uri().path().chars().take(200).collect();
    let route = match request.extensions().get::<MatchedPath>() {
        Some(route) => route.as_str(),
        None => sections::at(&path).map_or("other", |section| section.path),
    };
    let route = route.to_owned();
    request.extensions_mut().insert(RequestId(id));
    let span = tracing::error_span!("request", %id);
    let mut response = next.run(request).instrument(span.clone()).await;

    let status = response.status().as_u16();
    let seconds = started.elapsed().as_secs_f64();
    tracing::info!(parent: &span, %method, path, status, ms = (seconds * 1e4).round() / 10.0, "answered");
    metrics::count(route, status, seconds);
    if let Ok(id) = HeaderValue::try_from(id.to_string()) {
        response.headers_mut().insert("x-request-id", id);
    }
    response
}
