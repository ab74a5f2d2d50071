use axum::{
    http::header,
    response::{IntoResponse, Response},
};

use super::store;
use crate::{error::Result, http::Visit};

pub async fn picture(visit: Visit) -> Result<Response> {
    let jpeg = store::picture(&mut visit.begin().await?, visit.id()?).await?;
    Ok(([(header::CONTENT_TYPE, "image/jpeg")], jpeg).into_response())
}
