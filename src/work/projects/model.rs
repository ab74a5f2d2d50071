use chrono::NaiveDate;
use uuid::Uuid;

use crate::{
    access::{Action, EffectiveUser, Permission, Scope},
    input::{Field, Options, Reader, parse},
};

pub const NAME: Field = Field::new("name", "Name");
pub const DESCRIPTION: Field = Field::new("description", "Description").up_to(5000);
pub const OWNER: Field = Field::new("owner_id", "Owner");
pub const STATUS: Field = Field::new("status", "Status");
pub const START: Field = Field::new("start_date", "Starts");
pub const END: Field = Field::new("end_date", "Ends");

pub const NEEDS_CUSTOMERS_VIEW: &str = "Choosing a project's customer takes the permission to see customers.";

#[derive(Clone, Copy, Default, PartialEq, sqlx::Type)]
#[sqlx(type_name = "project_status", rename_all = "snake_case")]
pub enum Status {
    Planned,
    #[default]
    Active,
    OnHold,
    Done,
}

impl Options for Status {
    const ALL: &[(Self, &str, &str)] = &[
        (Self::Planned, "planned", "Planned"),
        (Self::Active, "active", "Active"),
        (Self::OnHold, "on_hold", "On hold"),
        (Self::Done, "done", "Done"),
    ];
}

/// Each includes what those before it give.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd, sqlx::Type)]
#[sqlx(type_name = "project_role", rename_all = "snake_case")]
pub enum Role {
    #[default]
    Viewer,
    Editor,
    Admin,
}

impl Options for Role {
    const ALL: &[(Self, &str, &str)] = &[
        (Self::Viewer, "viewer", "Viewer"),
        (Self::Editor, "editor", "Editor"),
        (Self::Admin, "admin", "Admin"),
    ];
}

/// What a project's form holds.
#[derive(Clone, Default, sqlx::FromRow)]
pub struct Details {
    pub name: String,
    pub description: Option<String>,
    pub status: Status,
    pub start_date: Option<NaiveDate>,
    pub end_date: Option<NaiveDate>,
}

impl Details {
    pub fn read(f: &mut Reader) -> Self {
        let details = Self {
            name: f.required(NAME, parse::line),
            description: f.optional(DESCRIPTION, parse::text),
            status: f.optional(STATUS, Status::parse).unwrap_or_default(),
            start_date: f.optional(START, parse::date),
            end_date: f.optional(END, parse::date),
        };
        if details.start_date.zip(details.end_date).is_some_and(|(start, end)| end < start) {
            f.reject(END, "The end is before the start.");
        }
        details
    }
}

#[derive(Clone, sqlx::FromRow)]
pub struct Project {
    pub id: Uuid,
    #[sqlx(flatten)]
    pub details: Details,
    pub owner_id: Uuid,
    pub owner: String,
    pub customer_id: Option<Uuid>,
    /// By name, which shows without `customers.view`.
    pub customer: Option<String>,
    pub is_archived: bool,
    pub version: i32,
    pub distance: Scope,
    /// As a member. See [`effective_project_role`].
    pub my_role: Option<Role>,
}

pub fn project_url(id: Uuid) -> String {
    format!("/projects/{id}")
}

/// A super admin, or whoever administers every project, is an admin without being a member.
pub fn effective_project_role(user: &EffectiveUser, project: &Project) -> Option<Role> {
    if user.has_permission(Permission::ProjectsAdminister) { Some(Role::Admin) } else { project.my_role }
}

pub fn is_admin(user: &EffectiveUser, project: &Project) -> bool {
    effective_project_role(user, project) == Some(Role::Admin)
}

pub fn can_see(user: &EffectiveUser, project: &Project) -> bool {
    user.reaches(Permission::ProjectsView, project.distance)
        || effective_project_role(user, project).is_some()
}

pub struct Edit;
pub struct Delete;
pub struct ManageMembers;

impl Action for Edit {
    type Row = Project;

    fn refusal(user: &EffectiveUser, project: &Project) -> Option<&'static str> {
        let is_granted = user.reaches_effectively(Permission::ProjectsEdit, project.distance);
        (!is_granted && !is_admin(user, project)).then_some("You may see this project, but not change it.")
    }
}

impl Action for Delete {
    type Row = Project;

    fn refusal(user: &EffectiveUser, project: &Project) -> Option<&'static str> {
        (!is_admin(user, project)).then_some("Only an admin of this project can delete it.")
    }
}

impl Action for ManageMembers {
    type Row = Project;

    fn refusal(user: &EffectiveUser, project: &Project) -> Option<&'static str> {
        let is_granted = user.reaches_effectively(Permission::ProjectsAssign, project.distance);
        (!is_granted && !is_admin(user, project))
            .then_some("You may see this project, but not manage its members.")
    }
}
