use axum::Json;

use super::{
    actions,
    model::{Can, decides},
};
use crate::{
    access::{Permission, See},
    error::Result,
    http::{Post, Visit},
    review::scripts::{
        api::{InFull, in_full},
        guard::guard_script,
        model::Script,
    },
};

pub async fn can(visit: Visit) -> Result<Json<Can>> {
    visit.user()?.require_permission(Permission::ScriptsView)?;
    let mut tx = visit.begin().await?;
    let script = guard_script::<See<Script>>(&mut tx, visit.id()?).await?;
    Ok(Json(Can::of(&tx.user, &script)))
}

pub async fn decide(visit: Visit, post: Post) -> Result<Json<InFull>> {
    let (form, id) = (post.require(decides)?, visit.id()?);
    actions::decide(&form, id).await?;
    in_full(&visit, id).await
}
