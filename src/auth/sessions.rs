//! Sessions in PostgreSQL. One is written once, at sign-in, and never saved again, so a request in
//! flight can't bring back a session that has been signed out.

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use tower_sessions::{
    SessionStore,
    cookie::time::OffsetDateTime,
    session::{self, Id, Record},
    session_store::{self, Error::Backend},
};
use uuid::Uuid;

use super::{
    factors::{self, challenge},
    profile::browser,
    throttle,
};
use crate::{
    db::Db,
    error::{AppError, Result},
    http::{
        Visit,
        cookies::{SECOND_STEP, VIEW_AS},
        session_hash,
    },
    input::Fields,
};

const USER_ID: &str = "user_id";
const ORG_ID: &str = "org_id";
const BROWSER: &str = "browser";
const ENTRANCE: &str = "entrance";

/// How someone came by a session.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub struct Entrance {
    pub by_sign_on: bool,
    pub passed_factor: bool,
    /// It only takes the place of a session that they had, so it is no fresh proof of who they are.
    pub is_renewal: bool,
}

/// Signs `user_id` in, or leaves them at the second step if their account has a factor. Returns where to go.
pub async fn start_or_ask(visit: &Visit, user_id: Uuid, entrance: Entrance, next: &str) -> Result<String> {
    if entrance.passed_factor || !factors::has_any(visit, user_id).await? {
        start_in(visit, user_id, None, entrance).await?;
        return Ok(next.to_owned());
    }
    end(visit).await?;
    challenge::begin(visit, &SECOND_STEP, Some(user_id), &entrance).await?;
    Ok(Fields::default().with("next", next).url("/sign-in/code"))
}

/// Signs `user_id` in under a new session id, ending the session and the view that this browser had. The
/// database refuses it for an account that has a second factor.
pub async fn start(visit: &Visit, user_id: Uuid) -> Result<()> {
    start_in(visit, user_id, None, Entrance::default()).await
}

/// The same person in the same organization under a new id, so that a copy of the old cookie is useless.
pub async fn renew(visit: &Visit) -> Result<()> {
    let user = visit.user()?;
    let entrance = Entrance { by_sign_on: user.sign_in.by_sign_on, passed_factor: true, is_renewal: true };
    start_in(visit, user.id(), user.identity().org_id, entrance).await
}

async fn start_in(visit: &Visit, user_id: Uuid, org_id: Option<Uuid>, entrance: Entrance) -> Result<()> {
    visit.session.cycle_id().await?;
    visit.session.insert(ORG_ID, org_id).await?;
    visit.session.insert(USER_ID, user_id).await?;
    visit.session.insert(BROWSER, browser::describe(&visit.user_agent)).await?;
    visit.session.insert(ENTRANCE, entrance).await?;
    visit.session.save().await?;
    VIEW_AS.clear(visit);
    throttle::remember_device(visit, user_id).await
}

pub async fn end(visit: &Visit) -> Result<()> {
    VIEW_AS.clear(visit);
    Ok(visit.session.flush().await?)
}

impl From<session::Error> for AppError {
    fn from(error: session::Error) -> Self {
        let cause = match &error {
            session::Error::Store(Backend(cause)) => serde_json::from_str(cause).ok(),
            _ => None,
        };
        cause.unwrap_or_else(|| Self::internal(error))
    }
}

#[derive(Clone, Debug)]
pub struct Store(pub Db);

#[derive(Deserialize)]
struct Stored {
    user_id: String,
    expires_at: DateTime<Utc>,
}

/// The store's error holds only text, and a database that is away must still give a 503.
fn failed(error: AppError) -> session_store::Error {
    Backend(serde_json::to_string(&error).unwrap_or_default())
}

#[async_trait::async_trait]
impl SessionStore for Store {
    async fn create(&self, record: &mut Record) -> session_store::Result<()> {
        let user_id: Uuid = serde_json::from_value(record.data.get(USER_ID).cloned().unwrap_or_default())
            .map_err(AppError::internal)
            .map_err(failed)?;
        let until = DateTime::from_timestamp(record.expiry_date.unix_timestamp(), 0);
        self.0
            .call("start_session")
            .bind(session_hash(&record.id))
            .bind(user_id)
            .bind(until)
            .bind(record.data.get(BROWSER).and_then(|name| name.as_str()))
            .bind(record.data.get(ORG_ID).and_then(|id| id.as_str()?.parse::<Uuid>().ok()))
            .bind(record.data.get(ENTRANCE))
            .run()
            .await
            .map_err(failed)
    }

    async fn save(&self, _: &Record) -> session_store::Result<()> {
        Ok(())
    }

    async fn load(&self, id: &Id) -> session_store::Result<Option<Record>> {
        let stored: Option<Stored> =
            self.0.call("load_session").bind(session_hash(id)).fetch_json().await.map_err(failed)?;
        let Some(Stored { user_id, expires_at }) = stored else { return Ok(None) };
        let expiry_date = OffsetDateTime::from_unix_timestamp(expires_at.timestamp())
            .map_err(AppError::internal)
            .map_err(failed)?;
        Ok(Some(Record { id: *id, data: [(USER_ID.to_owned(), user_id.into())].into(), expiry_date }))
    }

    async fn delete(&self, id: &Id) -> session_store::Result<()> {
        self.0.call("end_session").bind(session_hash(id)).run().await.map_err(failed)
    }
}
