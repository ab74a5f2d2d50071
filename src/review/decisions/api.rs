use axum::Json;

use super::{
    actions,
    model::{AllowedDecisions, decides},
};
use crate::{
    access::{Permission, See},
    error::Result,
    http::{Post, Visit},
    review::scripts::{
        api::{ScriptDetails, in_full},
        guard::guard_script,
        model::Script,
    },
};

pub async fn can(visit: Visit) -> Result<Json<AllowedDecisions>> {
    visit.user()?.require_permission(Permission::ScriptsView)?;
    let mut tx = visit.begin().await?;
    let script = guard_script::<See<Script>>(&mut tx, visit.id()?).await?;
    Ok(Json(AllowedDecisions::of(&tx.user, &script)))
}

pub async fn decide(visit: Visit, post: Post) -> Result<Json<ScriptDetails>> {
    let form = post.require(decides)?;
    let id = visit.id()?;
    actions::decide(&form, id).await?;
    in_full(&visit, id).await
}
