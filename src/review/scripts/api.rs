use axum::{Json, http::StatusCode};
use serde::Serialize;
use uuid::Uuid;

use super::{
    actions,
    guard::{guard_script, versions},
    model::{ASSIGNEE, FILE, STATUS, Script, ScriptVersion, TEXT, TITLE},
    store,
};
use crate::{
    access::{Permission, See},
    api::{JsonRow, Members, Operation, Resource, from_fields},
    customers::guard::CUSTOMER,
    db::Paged,
    error::Result,
    http::{Post, Visit},
    list::VIEW,
    review::decisions::{self, model::Decision},
};

/// A script with its versions and decisions.
#[derive(Serialize, schemars::JsonSchema)]
pub struct ScriptDetails {
    #[serde(flatten)]
    script: Script,
    versions: Vec<ScriptVersion>,
    decisions: Vec<Decision>,
}

pub const SCRIPTS: Resource = Resource {
    filters: &[VIEW, STATUS],
    has_row_route: false,
    ..Resource::of::<Script>("scripts", "script", "/scripts", |tx, fields| {
        from_fields(tx, fields, store::list)
    })
};

impl JsonRow for Script {
    fn members(members: Members<'_, Self>) -> Members<'_, Self> {
        members.flatten(|row| row)
    }
}

pub fn describe_one() -> Operation {
    SCRIPTS.describe_row().answering::<ScriptDetails>(200)
}

pub fn describe_create() -> Operation {
    Operation::new("uploadScript", "Scripts", "Upload a script, as text or as a file")
        .taking(&[TITLE, CUSTOMER, ASSIGNEE, TEXT], r#"{"title": "Pilot", "text": "EXT. HARBOUR - DAY"}"#)
        .or_uploading(FILE)
        .answering::<ScriptDetails>(201)
}

/// A handler that an earlier release offered.
#[doc(hidden)]
pub async fn list(visit: Visit) -> Result<Json<Paged<Script>>> {
    let user = visit.user()?;
    user.require_permission(Permission::ScriptsView)?;
    let query = visit.query.read(|f| store::list(&user, f))?;
    Ok(Json(query.page(&mut visit.begin().await?).await?))
}

pub async fn one(visit: Visit) -> Result<Json<ScriptDetails>> {
    visit.user()?.require_permission(Permission::ScriptsView)?;
    in_full(&visit, visit.id()?).await
}

pub async fn create(post: Post) -> Result<(StatusCode, Json<ScriptDetails>)> {
    let mut form = post.require(Permission::ScriptsUpload)?;
    let (id, _) = actions::create(&mut form).await?;
    Ok((StatusCode::CREATED, in_full(&form.visit, id).await?))
}

pub async fn in_full(visit: &Visit, id: Uuid) -> Result<Json<ScriptDetails>> {
    let mut tx = visit.begin().await?;
    let script = guard_script::<See<Script>>(&mut tx, id).await?;
    let versions = versions(&mut tx, &script).await?;
    let decisions = decisions::history(&mut tx, &script).await?;
    Ok(Json(ScriptDetails { script: script.into_row(), versions, decisions }))
}

// Paths that an earlier release offered.
#[doc(hidden)]
pub use ScriptDetails as InFull;
