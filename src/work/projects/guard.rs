//! What the project's own features, and other areas, ask before they touch a project.

use uuid::Uuid;

use super::model::{Project, can_see};
use crate::{
    access::{Acting, Action, Allowed, EffectiveUser, sections},
    db::sql,
    error::{AppError, Result},
};

/// The columns of a [`Project`], from `projects_here`.
pub(super) const COLUMNS: &str = "id, name, description, status, start_date, end_date, owner_id,
    coalesce(display_name(owner_id), '') as owner, is_archived, version, distance, my_role";

/// For `Post::require`: no one permission opens projects, since a project role does too.
pub fn has_projects(user: &EffectiveUser) -> Result<()> {
    sections::guard_route(user, "/projects")
}

pub async fn guard_project<A: Action<Row = Project>>(tx: &mut Acting, id: Uuid) -> Result<Allowed<A>> {
    let query = sql(["select", COLUMNS, "from projects_here where id = $1"]);
    let project: Project = sqlx::query_as(query).bind(id).fetch_one(tx.conn()).await?;
    if !tx.user.is_member || !can_see(&tx.user, &project) {
        return Err(AppError::NotFound);
    }
    Allowed::check(&tx.user, project)
}
