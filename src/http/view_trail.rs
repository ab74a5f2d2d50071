//! Notes each page and file that is opened in a view, for the profile of the person who is viewed as.

use std::{
    collections::BTreeSet,
    sync::{Mutex, PoisonError},
};

use axum::{
    http::header,
    response::{IntoResponse, Response},
};
use uuid::Uuid;

use super::Visit;
use crate::error::Result;

/// The app's own scripts ask for these, and they show nothing that a page did not.
const NOT_OPENED: &[&str] = &["/api/v1/me", "/pictures/"];
const MOST_REMEMBERED: usize = 1000;

/// An address is listed once, so opening it again need not ask the database.
static NOTED: Mutex<BTreeSet<(Uuid, String)>> = Mutex::new(BTreeSet::new());

/// An answer that can't be noted is not sent.
pub(super) async fn noted(visit: &Visit, response: Response) -> Response {
    let disposition =
        response.headers().get(header::CONTENT_DISPOSITION).and_then(|value| value.to_str().ok());
    let file_name = disposition.and_then(|text| text.split('"').nth(1)).map(str::to_owned);
    if !response.status().is_success() || NOT_OPENED.iter().any(|path| visit.path.starts_with(path)) {
        return response;
    }
    note(visit, file_name).await.map(|()| response).into_response()
}

async fn note(visit: &Visit, file_name: Option<String>) -> Result<()> {
    let Some(user) = &visit.user else { return Ok(()) };
    let Some(view) = user.view.as_ref().filter(|_| user.id() != user.real_user.id) else { return Ok(()) };
    let opened = (view.id, visit.url().chars().take(500).collect::<String>());
    let noted = || NOTED.lock().unwrap_or_else(PoisonError::into_inner);
    if noted().contains(&opened) {
        return Ok(());
    }
    let call = visit.db().call("note_view_page").bind(user.identity().org_id).bind(view.id).bind(&opened.1);
    call.bind(file_name).run().await?;
    let mut noted = noted();
    if noted.len() >= MOST_REMEMBERED {
        noted.clear();
    }
    noted.insert(opened);
    Ok(())
}
