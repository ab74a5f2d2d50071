//! A write that comes again with the same `Idempotency-Key` gets its first answer, and is not done twice.

use axum::{
    Json,
    body::{Body, to_bytes},
    extract::Request,
    http::{StatusCode, header},
    middleware::Next,
    response::{IntoResponse, Response},
};
use serde::Deserialize;
use serde_json::Value;
use sha2::{Digest, Sha256};

use super::{Visit, body};
use crate::{
    db::Db,
    error::{AppError, Result},
};

const KEY: &str = "idempotency-key";
const REPLAYED: &str = "idempotent-replayed";
const MAX_KEY_BYTES: usize = 255;
/// These are shown once, and stored nowhere.
const SECRETS: [&str; 6] = ["token", "secret", "uri", "recovery_codes", "link", "links"];

#[derive(Deserialize)]
struct Earlier {
    is_same_request: bool,
    status: Option<u16>,
    body: Option<Value>,
}

pub(super) async fn remember(visit: Visit, request: Request, next: Next) -> Result<Response> {
    let is_write = !request.method().is_safe() && !visit.is_browser && visit.path.starts_with("/api/");
    let (Some(key), Some(user)) = (request.headers().get(KEY).filter(|_| is_write), &visit.user) else {
        return Ok(next.run(request).await);
    };
    if key.is_empty() || key.len() > MAX_KEY_BYTES {
        return Err(AppError::invalid(
            "",
            format!("An Idempotency-Key has 1 to {MAX_KEY_BYTES} characters."),
        ));
    }
    let sender = format!("{:?} {:?} ", user.identity(), user.token.map(|token| token.id));
    let key = Sha256::new().chain_update(sender).chain_update(key).finalize().to_vec();
    let (request, request_hash) = with_hash(request).await?;
    let db = visit.site.db.clone();
    // In a task of its own, so that the outcome is noted even if the client has given up waiting.
    tokio::spawn(async move {
        match db.call("claim_answer").bind(&key).bind(request_hash).fetch_json().await? {
            Some(earlier) => replay(earlier),
            None => note(&db, &key, next.run(request).await).await,
        }
    })
    .await?
}

/// An upload's body is left out, since its boundaries differ each time.
async fn with_hash(request: Request) -> Result<(Request, Vec<u8>)> {
    let hash = Sha256::new().chain_update(format!("{} {} ", request.method(), request.uri()));
    let kind = request.headers().get(header::CONTENT_TYPE);
    if kind.is_some_and(|kind| kind.as_bytes().starts_with(b"multipart/")) {
        return Ok((request, hash.finalize().to_vec()));
    }
    let (head, unread) = request.into_parts();
    let bytes = body::whole(unread).await?;
    let hash = hash.chain_update(&bytes).finalize().to_vec();
    Ok((Request::from_parts(head, Body::from(bytes)), hash))
}

fn replay(earlier: Earlier) -> Result<Response> {
    if !earlier.is_same_request {
        return Err(AppError::invalid("", "This Idempotency-Key was used for another request."));
    }
    let status = earlier.status.and_then(|status| StatusCode::from_u16(status).ok()).ok_or_else(|| {
        AppError::conflict(
            "The first request with this Idempotency-Key is under way, or was cut off while saving.",
        )
    })?;
    let body = earlier.body.map_or_else(|| ().into_response(), |body| Json(body).into_response());
    Ok((status, [(REPLAYED, "true")], body).into_response())
}

/// A refusal saved nothing, so it frees the key. Where that is not known, the key stays claimed.
async fn note(db: &Db, key: &[u8], response: Response) -> Result<Response> {
    if let Some(error) = response.extensions().get::<AppError>() {
        if !matches!(error, AppError::MaybeSaved | AppError::Internal) {
            _ = db.call("release_answer").bind(key).run().await;
        }
        return Ok(response);
    }
    let (head, body) = response.into_parts();
    let bytes = to_bytes(body, usize::MAX).await.map_err(AppError::internal)?;
    let mut kept: Option<Value> = serde_json::from_slice(&bytes).ok();
    for secret in SECRETS {
        if let Some(value) = kept.as_mut().and_then(|kept| kept.get_mut(secret)) {
            value.take();
        }
    }
    // The write is done whether or not this is.
    _ = db.call("keep_answer").bind(key).bind(i32::from(head.status.as_u16())).bind(kept).run().await;
    Ok(Response::from_parts(head, Body::from(bytes)))
}
