use axum::Json;

use super::{
    actions,
    model::{AllowedDecisions, DECISION, REASON, decides},
};
use crate::{
    access::{Permission, See},
    api::Operation,
    error::Result,
    http::{Post, Visit},
    review::scripts::{
        api::{ScriptDetails, in_full},
        guard::guard_script,
        model::{NUMBER, Script},
    },
};

pub fn describe_can() -> Operation {
    Operation::new("canDecide", "Scripts", "Whether a decision would be accepted")
        .answering::<AllowedDecisions>(200)
}

pub fn describe_decide() -> Operation {
    Operation::new("decide", "Scripts", "Decide a script: approve, reject, request_changes or reopen")
        .taking(
            &[DECISION, REASON, NUMBER],
            r#"{"decision": "reject", "reason": "Cut scene two.", "version": 2}"#,
        )
        .answering::<ScriptDetails>(200)
}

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
