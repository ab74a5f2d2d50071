//! Sessions in PostgreSQL. One is written once, at sign-in, and never saved again, so a request in
//! flight can't bring back a session that has been signed out.

use chrono::{DateTime, Utc};
use serde::Deserialize;
use tower_sessions::{
    SessionStore,
    cookie::time::OffsetDateTime,
    session::{self, Id, Record},
    session_store::{self, Error::Backend},
};
use uuid::Uuid;

use super::{profile::browser, throttle};
use crate::{
    db::Db,
    error::{AppError, Result},
    http::{Visit, cookies::VIEW_AS, session_hash},
};

const USER_ID: &str = "user_id";
const BROWSER: &str = "browser";

/// Signs `user_id` in under a new session id, ending the session and the view that this browser had.
pub async fn start(visit: &Visit, user_id: Uuid) -> Result<()> {
    visit.session.cycle_id().await?;
    visit.session.insert(USER_ID, user_id).await?;
    visit.session.insert(BROWSER, browser::describe(&visit.user_agent)).await?;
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
        match error {
            // The store can pass its errors on only as text.
            session::Error::Store(Backend(text)) if text == Self::Unavailable.to_string() => {
                Self::Unavailable
            }
            _ => Self::internal(error),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Store(pub Db);

#[derive(Deserialize)]
struct Stored {
    user_id: String,
    expires_at: DateTime<Utc>,
}

fn failed(error: impl ToString) -> session_store::Error {
    Backend(error.to_string())
}

#[async_trait::async_trait]
impl SessionStore for Store {
    async fn create(&self, record: &mut Record) -> session_store::Result<()> {
        let user_id: Uuid =
            serde_json::from_value(record.data.get(USER_ID).cloned().unwrap_or_default()).map_err(failed)?;
        let until = DateTime::from_timestamp(record.expiry_date.unix_timestamp(), 0);
        self.0
            .call("start_session")
            .bind(session_hash(&record.id))
            .bind(user_id)
            .bind(until)
            .bind(record.data.get(BROWSER).and_then(|name| name.as_str()))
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
        let expiry_date = OffsetDateTime::from_unix_timestamp(expires_at.timestamp()).map_err(failed)?;
        Ok(Some(Record { id: *id, data: [(USER_ID.to_owned(), user_id.into())].into(), expiry_date }))
    }

    async fn delete(&self, id: &Id) -> session_store::Result<()> {
        self.0.call("end_session").bind(session_hash(id)).run().await.map_err(failed)
    }
}
