use std::{
    net::IpAddr,
    sync::{Arc, Mutex, PoisonError},
};

use axum::{
    extract::{FromRequestParts, Path},
    http::request::Parts,
    response::Response,
};
use tokio::sync::oneshot;
use tower_cookies::Cookies;
use tower_sessions::Session;
use uuid::Uuid;

use super::{Site, early_answer::EarlyAnswer};
use crate::{
    access::{Acting, EffectiveUser, sections},
    db::{Db, Mode},
    error::{AppError, Result},
    format::Formats,
    input::{Field, Fields, parse},
};

/// One request, once its effective user is known. Pages, downloads and JSON routes start from it.
#[derive(Clone)]
pub struct Visit {
    pub site: Arc<Site>,
    pub request_id: Uuid,
    /// The site's pool, working for this request.
    pub(super) db: Db,
    pub path: String,
    pub query: Fields,
    pub client: IpAddr,
    pub user_agent: String,
    pub session: Session,
    pub(super) cookies: Cookies,
    pub(super) user: Option<Arc<EffectiveUser>>,
    /// For a page: the transaction that found out who is asking, until the page takes it.
    pub(super) opened: Arc<Mutex<Option<Acting>>>,
    pub(super) early_answer: EarlyAnswer,
    /// Whether it asked for HTML, and so gets redirects and pages rather than JSON.
    pub is_browser: bool,
    /// The `:id` of the matched route.
    pub(super) route_id: Option<String>,
}

impl Visit {
    /// No request holds one connection while it waits for another, so this gives up the open one.
    pub fn db(&self) -> &Db {
        self.take_opened();
        &self.db
    }

    pub(super) fn take_opened(&self) -> Option<Acting> {
        self.opened.lock().unwrap_or_else(PoisonError::into_inner).take()
    }

    pub fn user(&self) -> Result<Arc<EffectiveUser>> {
        self.user.clone().ok_or(AppError::SignedOut)
    }

    /// The effective user, if the section that this address belongs to is open to them.
    pub fn admitted_user(&self) -> Result<Arc<EffectiveUser>> {
        let user = self.user()?;
        sections::guard_route(&user, &self.path)?;
        Ok(user)
    }

    /// A read-only transaction as the effective user: looking changes nothing.
    pub async fn begin(&self) -> Result<Acting> {
        let user = self.admitted_user()?;
        match self.take_opened() {
            Some(tx) => Ok(tx),
            None => Acting::begin(self.db(), user, Mode::ReadOnly).await,
        }
    }

    /// For a download to send its answer through while it goes on working. What its handler then returns only
    /// says whether that body is whole. `None` if the client could not be told of a failure.
    pub(crate) fn take_early_answer(&self) -> Option<oneshot::Sender<Response>> {
        self.early_answer.take()
    }

    pub(super) fn is_for_programs(&self) -> bool {
        self.path.starts_with("/api/") || self.path.starts_with("/scim/")
    }

    pub(super) fn formats(&self) -> Formats {
        self.user.as_ref().map(|user| user.formats).unwrap_or_default()
    }

    /// The `:id` in the page's address.
    pub fn id(&self) -> Result<Uuid> {
        self.route_id.as_deref().and_then(|id| id.parse().ok()).ok_or(AppError::NotFound)
    }

    /// Where a list that is paged by id continues.
    pub fn after(&self) -> Result<Option<Uuid>> {
        self.after_in("after")
    }

    /// The same, for a list whose place in the address has another name.
    pub fn after_in(&self, field: &'static str) -> Result<Option<Uuid>> {
        self.query.read(|f| f.optional(Field::new(field, "Page"), parse::id))
    }

    pub fn url(&self) -> String {
        self.query.url(&self.path)
    }

    /// The same visitor at another address of this site.
    pub(super) fn at(&self, url: &str) -> Self {
        let (path, query) = url.split_once('?').unwrap_or((url, ""));
        Self { path: path.to_owned(), query: Fields::decode(query.as_bytes()), ..self.clone() }
    }
}

impl<S: Send + Sync> FromRequestParts<S> for Visit {
    type Rejection = AppError;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self> {
        let visit: Self = parts
            .extensions
            .get()
            .cloned()
            .ok_or_else(|| AppError::internal("a route is outside the identity layer"))?;
        let route_id = Path::<String>::from_request_parts(parts, state).await.ok().map(|Path(id)| id);
        Ok(Self { route_id, ..visit })
    }
}
