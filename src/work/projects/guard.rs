//! What the project's own features, and other areas, ask before they touch a project.

use uuid::Uuid;

use super::model::{Project, can_see};
use crate::{
    access::{Acting, Action, Allowed, EffectiveUser, Permission, Scope, See, sections},
    db::sql,
    error::{AppError, Result},
    input::Field,
    list::Picker,
    ui::Choice,
};

/// The columns of a [`Project`], from `projects_here`.
pub(super) const COLUMNS: &str = "id, name, description, status, start_date, end_date, owner_id,
    coalesce(display_name(owner_id), '') as owner, customer_id, customer_name(customer_id) as customer,
    budget_seconds, is_open_to_all, is_archived, version, distance, my_role";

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

/// The condition that limits a query on `projects_here` to what the user may see.
pub fn visible_projects(user: &EffectiveUser) -> &'static str {
    match user.granted_scope(Permission::ProjectsView) {
        _ if user.has_permission(Permission::ProjectsAdminister) => "true",
        Some(Scope::All) => "true",
        Some(Scope::Team) => {
            "(owner_id = any ((select my_report_ids() || current_user_id())::uuid[])
              or id = any ((select my_project_ids('viewer'))::uuid[]))"
        }
        Some(Scope::Own) => {
            "(owner_id = (select current_user_id()) or id = any ((select my_project_ids('viewer'))::uuid[]))"
        }
        None => "id = any ((select my_project_ids('viewer'))::uuid[])",
    }
}

/// The projects that a new task or job may name.
pub fn open_projects(field: Field, user: &EffectiveUser) -> Picker {
    Picker::within(
        field,
        "select id, name from projects_here where not is_archived and",
        visible_projects(user),
    )
    .named("open projects")
}

/// For a filter, which may also name an archived one.
pub fn all_projects(field: Field, user: &EffectiveUser) -> Picker {
    Picker::within(field, "select id, name from projects_here where", visible_projects(user))
}

/// Checks the project that a task or job names, unless it already had that one.
pub async fn guard_chosen_project(
    tx: &mut Acting,
    field: Field,
    chosen: Option<Uuid>,
    saved: Option<Uuid>,
) -> Result<()> {
    let Some(id) = chosen.filter(|_| chosen != saved) else { return Ok(()) };
    if guard_project::<See<Project>>(tx, id).await?.is_archived {
        return Err(AppError::invalid(field.name, "This project has been archived."));
    }
    Ok(())
}

/// Where to go after leaving or deleting a project, which may have been the user's only way into the list.
pub(super) async fn list_or_dashboard(tx: &mut Acting) -> Result<&'static str> {
    let query = sqlx::query_scalar!(
        r#"select has_permission('projects.view')
                  or has_permission('projects.create')
                  or has_permission('projects.administer')
                  or my_project_ids('viewer') <> '{}' as "may_open_list!""#,
    );
    Ok(if query.fetch_one(tx.conn()).await? { "/projects" } else { "/" })
}

/// The project that an address names, archived or not, if the user may see it.
pub async fn project_choice(tx: &mut Acting, id: Option<Uuid>) -> Result<Option<Choice>> {
    let Some(id) = id else { return Ok(None) };
    let query = sql([
        "select id::text as value, name as label from projects_here where id = $1 and",
        visible_projects(&tx.user),
    ]);
    Ok(sqlx::query_as(query).bind(id).fetch_optional(tx.conn()).await?)
}
