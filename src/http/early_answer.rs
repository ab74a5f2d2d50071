//! Lets a download answer before its handler has finished.
//!
//! The status has been sent by then. So if the handler goes on to fail, the body ends with an error: the
//! connection closes without the last chunk, which a client reports as a failed transfer.

use std::{
    io,
    sync::{Arc, Mutex, PoisonError},
};

use axum::{
    body::Body,
    extract::Request,
    http::{Method, Version},
    middleware::Next,
    response::{IntoResponse, Response},
};
use futures_util::{StreamExt, stream};
use tokio::{sync::oneshot, task::JoinSet};
use tracing::Instrument;

use super::{Visit, identity::Unanswered};

/// Holds the way to answer early, if this request has one and it has not been taken.
#[derive(Clone, Default)]
pub(super) struct EarlyAnswer(Arc<Mutex<Option<oneshot::Sender<Response>>>>);

impl EarlyAnswer {
    pub(super) fn take(&self) -> Option<oneshot::Sender<Response>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).take()
    }
}

pub(super) async fn allow(request: Request, next: Next) -> Response {
    // HTTP/1.0 has no chunks, so there a body that failed would look like a whole one.
    let can_report_failure = request.method() == Method::GET && request.version() >= Version::HTTP_11;
    let Some(visit) = request.extensions().get::<Visit>().filter(|_| can_report_failure) else {
        return next.run(request).await;
    };
    let (sender, receiver) = oneshot::channel();
    *visit.early_answer.0.lock().unwrap_or_else(PoisonError::into_inner) = Some(sender);
    let db = visit.db.clone();
    let mut handler = Box::pin(next.run(request));
    let early = tokio::select! {
        biased;
        Ok(early) = receiver => early,
        response = &mut handler => return response,
    };

    // In a task of its own, the handler doesn't wait for a slow client. Dropping the set ends it.
    let mut rest = JoinSet::new();
    let unanswered = Unanswered::new(db.clone());
    let finishing = async move {
        let status = db.unless_frozen(handler).await.into_response().status();
        unanswered.defuse();
        status
    };
    rest.spawn(finishing.in_current_span());
    let outcome = stream::once(async move { rest.join_next().await }).filter_map(async |outcome| {
        let has_succeeded = matches!(outcome, Some(Ok(status)) if status.is_success());
        (!has_succeeded).then(|| {
            tracing::warn!("a download failed after it had begun");
            Err(axum::Error::new(io::Error::other("the download failed")))
        })
    });
    early.map(|body| Body::from_stream(body.into_data_stream().chain(outcome).fuse()))
}
