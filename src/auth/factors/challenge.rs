//! What waits in the database between two steps, so that any node can take the second.

use serde::{Deserialize, Serialize, de::DeserializeOwned};
use sqlx::types::Json;
use uuid::Uuid;

use crate::{
    auth::{sessions::Entrance, token},
    error::Result,
    http::{
        Visit,
        cookies::{Kind, SECOND_STEP},
    },
};

#[derive(Deserialize)]
pub struct Challenge<State> {
    pub user_id: Option<Uuid>,
    pub state: State,
}

pub trait State: Serialize + DeserializeOwned + Send + Sync + Unpin + 'static {}

impl<T: Serialize + DeserializeOwned + Send + Sync + Unpin + 'static> State for T {}

pub async fn keep(visit: &Visit, key: &str, user_id: Option<Uuid>, state: &impl State) -> Result<()> {
    visit.db().call("begin_challenge").bind(token::hash(key)).bind(user_id).bind(Json(state)).run().await
}

pub async fn read<T: State>(visit: &Visit, key: &str, is_spent: bool) -> Result<Option<Challenge<T>>> {
    visit.db().call("read_challenge").bind(token::hash(key)).bind(is_spent).fetch_json().await
}

/// The cookie's name is part of the key, so that no cookie can name a challenge of another kind.
fn key_of(cookie: &Kind, value: &str) -> String {
    format!("{} {value}", cookie.plain_name())
}

/// For a browser that may not be signed in: `cookie` names the challenge.
pub async fn begin(visit: &Visit, cookie: &Kind, user_id: Option<Uuid>, state: &impl State) -> Result<()> {
    let value = token::generate();
    keep(visit, &key_of(cookie, &value), user_id, state).await?;
    cookie.set(visit, value);
    Ok(())
}

pub async fn take<T: State>(visit: &Visit, cookie: &Kind) -> Result<Option<Challenge<T>>> {
    let Some(value) = cookie.get(visit) else { return Ok(None) };
    cookie.clear(visit);
    read(visit, &key_of(cookie, &value), true).await
}

/// Who has taken the first step of a sign-in in this browser, and how.
pub async fn second_step(visit: &Visit) -> Result<Option<(Uuid, Entrance)>> {
    let Some(value) = SECOND_STEP.get(visit) else { return Ok(None) };
    let waiting = read(visit, &key_of(&SECOND_STEP, &value), false).await?;
    Ok(waiting.and_then(|Challenge { user_id, state }| Some((user_id?, state))))
}
