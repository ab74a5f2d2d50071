//! The layer that resolves each request's effective user, once.

use std::{
    net::SocketAddr,
    sync::{Arc, Mutex},
};

use axum::{
    Extension,
    extract::{ConnectInfo, MatchedPath, Request, State},
    http::{Method, header},
    middleware::Next,
    response::{IntoResponse, Redirect, Response},
};
use sha2::{Digest, Sha256};
use tower_cookies::Cookies;
use tower_sessions::{Session, session::Id};

use super::{
    Post, SECURITY_PATH, Site, Visit, answer,
    bearer::{self, TokenGate},
    cookies::VIEW_AS,
    demands,
    early_answer::EarlyAnswer,
    observe::RequestId,
    protocol, view_trail,
};
use crate::{
    access::{Acting, EffectiveUser, Opened, effective_user},
    db::Db,
    error::{AppError, Result},
    input::Fields,
};

/// The database holds only this, so a copy of it opens no session.
pub fn session_hash(id: &Id) -> Vec<u8> {
    Sha256::digest(id.0.to_le_bytes()).to_vec()
}

pub(super) async fn identify(
    State((site, tokens)): State<(Arc<Site>, Arc<TokenGate>)>,
    ConnectInfo(peer): ConnectInfo<SocketAddr>,
    Extension(RequestId(request_id)): Extension<RequestId>,
    cookies: Cookies,
    session: Session,
    mut request: Request,
    next: Next,
) -> Response {
    let accept = request.headers().get(header::ACCEPT).and_then(|value| value.to_str().ok());
    let user_agent = request.headers().get(header::USER_AGENT).and_then(|value| value.to_str().ok());
    let forwarded_for =
        request.headers().get_all("x-forwarded-for").iter().map(|value| value.to_str().unwrap_or_default());
    let client = site.settings.client(peer.ip(), forwarded_for);
    let db = site.db.for_request(request_id);
    let unanswered = Unanswered::new(db.clone());
    let mut visit = Visit {
        site,
        db: db.clone(),
        request_id,
        path: request.uri().path().to_owned(),
        query: Fields::decode(request.uri().query().unwrap_or_default().as_bytes()),
        client,
        user_agent: user_agent.unwrap_or_default().to_owned(),
        session,
        cookies,
        user: None,
        opened: Arc::default(),
        early_answer: EarlyAnswer::default(),
        is_browser: accept.is_some_and(|accept| accept.contains("text/html")),
        route_id: None,
    };
    // Pages are what the router's own table does not match.
    let is_get = request.method() == Method::GET;
    let is_page = is_get && request.extensions().get::<MatchedPath>().is_none();
    let token = bearer::token_in(request.headers()).filter(|_| !is_page || visit.is_for_programs());
    visit.is_browser &= token.is_none();
    let resolving = async {
        match &token {
            Some(token) => visit.user = Some(Arc::new(tokens.admit(&db, token).await?)),
            None => resolve(&mut visit, is_page).await?,
        }
        hold_super_admin(&mut visit).await?;
        demands::check(&visit)
    };
    let response = match db.unless_frozen(resolving).await.flatten() {
        Err(AppError::Forbidden(_)) if is_page && !visit.is_for_programs() => {
            Redirect::to(SECURITY_PATH).into_response()
        }
        Ok(()) => {
            request.extensions_mut().insert(visit.clone());
            // An action watches for a frozen database itself, so that it can hand back what was typed.
            if request
                .extensions()
                .get::<MatchedPath>()
                .is_some_and(|route| protocol::is_action(route.as_str()))
            {
                next.run(request).await
            } else if request.method().is_safe() {
                db.unless_frozen(next.run(request)).await.into_response()
            } else {
                db.unless_frozen(next.run(request)).await.map_err(|_| AppError::MaybeSaved).into_response()
            }
        }
        // With the database away, what was typed is still handed back.
        Err(error) if request.method() == Method::POST => {
            let typed = Post::receive(visit.clone(), request).await.fields().clone();
            (Extension(typed), error).into_response()
        }
        Err(error) => error.into_response(),
    };
    visit.take_opened();
    let response = if is_get { view_trail::noted(&visit, response).await } else { response };
    let response = answer::explain_failure(visit, response).await;
    unanswered.defuse();
    response
}

/// Cancels a request's statements if its client hangs up, which drops it unanswered.
pub(super) struct Unanswered(Option<Db>);

impl Unanswered {
    pub(super) fn new(db: Db) -> Self {
        Self(Some(db))
    }

    pub(super) fn defuse(mut self) {
        self.0 = None;
    }
}

impl Drop for Unanswered {
    fn drop(&mut self) {
        self.0.iter().for_each(Db::cancel_request);
    }
}

async fn resolve(visit: &mut Visit, is_page: bool) -> Result<()> {
    let cookie = VIEW_AS.get(visit);
    let target = cookie.as_deref().and_then(|id| id.parse().ok());
    if let Some(hash) = visit.session.id().as_ref().map(session_hash) {
        let opened =
            if is_page { Acting::of_session(visit.db(), &hash, target).await? } else { Opened::NeedsToWrite };
        match opened {
            Opened::As(tx) => {
                visit.user = Some(tx.user.clone());
                visit.opened = Arc::new(Mutex::new(Some(tx)));
            }
            Opened::Nobody => {}
            Opened::NeedsToWrite => {
                visit.user = effective_user(visit.db(), &hash, target).await?.map(Arc::new)
            }
        }
    }
    if cookie.is_some() && !visit.user.as_ref().is_some_and(|user| user.is_viewing_as()) {
        VIEW_AS.clear(visit);
    }
    Ok(())
}

/// The operator's demand is a flag of this server, so the database knows nothing of it.
async fn hold_super_admin(visit: &mut Visit) -> Result<()> {
    let lacks_a_factor = |user: &Arc<EffectiveUser>| {
        user.sign_in.has_super_admin_flag && !user.sign_in.has_factor && user.token.is_none()
    };
    if visit.site.settings.super_admins_need_a_factor
        && visit.user.as_ref().is_some_and(lacks_a_factor)
        && let Some(hash) = visit.session.id().as_ref().map(session_hash)
    {
        let themselves = effective_user(visit.db(), &hash, None).await?;
        visit.user = themselves.map(|user| Arc::new(user.held_for_a_factor()));
    }
    Ok(())
}
