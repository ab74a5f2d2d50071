use std::sync::Arc;

use axum::{
    Router,
    extract::State,
    http::{Method, StatusCode},
    middleware::{from_fn, from_fn_with_state},
    response::{IntoResponse, Response},
    routing::{MethodRouter, get, post},
};
use futures_util::future::BoxFuture;
use leptos::{
    prelude::{AnyView, Children},
    server_fn::axum::server_fn_paths,
};
use tower_http::{
    CompressionLevel,
    catch_panic::CatchPanicLayer,
    compression::{
        CompressionLayer, Predicate,
        predicate::{DefaultPredicate, NotForContentType},
    },
};
use tower_sessions::{
    Expiry, SessionManagerLayer, SessionStore,
    cookie::{SameSite, time::Duration},
};

use super::{
    Visit, bearer::TokenGate, cookies, early_answer, idempotency, identity, observe, protocol, render,
    security,
};
use crate::{
    access::{EffectiveUser, areas::Area},
    assets,
    db::Db,
    error::AppError,
    faults,
    settings::Settings,
};

/// What every request of one server shares.
pub struct Site {
    pub db: Db,
    pub settings: Settings,
    /// What links in mail and redirects start with: the public address, or else the one listened on.
    pub base_url: String,
    pub areas: &'static [Area],
    pub sample_accounts: Option<&'static Samples>,
    /// The Leptos router.
    pub pages: fn() -> AnyView,
    /// What opens under the name of the organization.
    pub organization_menu: fn(Arc<EffectiveUser>) -> Option<Children>,
    /// The timer in the top bar.
    pub timer: fn(Arc<EffectiveUser>) -> Option<Children>,
    /// What opens under "View as ▾".
    pub view_as_switcher: for<'a> fn(&'a Db, Arc<EffectiveUser>) -> BoxFuture<'a, Option<Children>>,
}

/// The demo's accounts, for its sign-in page to list.
pub struct Samples {
    pub password: &'static str,
    /// An address, and who that is.
    pub accounts: &'static [(&'static str, &'static str)],
}

impl Site {
    pub fn is_https(&self) -> bool {
        self.settings.public_url.as_deref().is_some_and(|url| url.starts_with("https://"))
    }
}

/// Puts the pages, every server function and `routes` behind the same layers.
pub fn router(
    site: Site,
    sessions: impl SessionStore + Clone,
    routes: Vec<(&'static str, MethodRouter)>,
) -> Router {
    // Fails only if it is set already.
    _ = any_spawner::Executor::init_tokio();
    let tokens = Arc::new(TokenGate::new(site.settings.token_rate));
    let site = Arc::new(site);
    let sessions = SessionManagerLayer::new(sessions)
        .with_name(cookies::own_name(&site, "vantage_session"))
        .with_same_site(SameSite::Lax)
        .with_secure(site.is_https())
        .with_expiry(Expiry::OnInactivity(Duration::days(14)));
    let compression = CompressionLayer::new()
        .quality(CompressionLevel::Fastest)
        .compress_when(DefaultPredicate::new().and(NotForContentType::const_new("application/")));

    let actions = server_fn_paths().map(|(path, _)| (path, post(protocol::run_action)));
    let router = routes
        .into_iter()
        .chain(actions)
        .fold(Router::new(), |router, (path, route)| router.route(path, route));
    router
        .route_layer(from_fn(early_answer::allow))
        .fallback(fallback)
        .layer(CatchPanicLayer::custom(|_| AppError::Internal.into_response()))
        .layer(from_fn(idempotency::remember))
        .layer(from_fn_with_state((site.clone(), tokens), identity::identify))
        .layer(sessions)
        .layer(compression)
        .layer(from_fn(observe::observe))
        .route("/assets/{version}/{name}", get(assets::serve))
        .route("/healthz", get(health).with_state(site.clone()))
        .layer(from_fn_with_state(site, security::protect))
}

async fn fallback(method: Method, visit: Visit) -> Response {
    if visit.is_for_programs() {
        AppError::NotFound.into_response()
    } else if method == Method::GET || method == Method::HEAD {
        render::route(visit).await
    } else {
        StatusCode::METHOD_NOT_ALLOWED.into_response()
    }
}

async fn health(State(site): State<Arc<Site>>) -> (StatusCode, &'static str) {
    if faults::is_data_disk_full() {
        return (StatusCode::SERVICE_UNAVAILABLE, "the database's disk is full\n");
    }
    match site.db.unless_frozen(site.db.call("require_no_identity").run()).await.flatten() {
        Ok(()) => (StatusCode::OK, "ok\n"),
        Err(_) => (StatusCode::SERVICE_UNAVAILABLE, "the database does not answer\n"),
    }
}
