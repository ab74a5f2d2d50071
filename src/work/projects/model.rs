use chrono::NaiveDate;
use uuid::Uuid;

use crate::{
    access::{Action, EffectiveUser, Permission, Scope},
    input::{Field, Options, Reader, ascii_digits, parse},
};

pub const NAME: Field = Field::new("name", "Name");
pub const DESCRIPTION: Field = Field::new("description", "Description").up_to(5000);
pub const OWNER: Field = Field::new("owner_id", "Owner");
pub const STATUS: Field = Field::new("status", "Status");
pub const START: Field = Field::new("start_date", "Starts");
pub const END: Field = Field::new("end_date", "Ends");

pub const BUDGET: Field = Field::new("budget_hours", "Budget in hours").up_to(20);
pub const WHO_LOGS: Field = Field::new("time_from", "Who may log time");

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

/// What a project says about the time that is logged to it.
#[derive(Clone, Copy, Default, sqlx::FromRow)]
pub struct TimeBudget {
    #[sqlx(rename = "budget_seconds")]
    pub seconds: Option<i32>,
    pub is_open_to_all: bool,
}

impl TimeBudget {
    const MAX_HOURS: f64 = 500_000.0;

    /// A field that is not sent keeps its value.
    pub fn read(self, f: &mut Reader) -> Self {
        let who = f.optional(WHO_LOGS, parse::one_of(&[("members", false), ("everyone", true)]));
        Self {
            seconds: f.or_saved(BUDGET, self.seconds, |f, field| f.optional(field, Self::parse_hours)),
            is_open_to_all: who.unwrap_or(self.is_open_to_all),
        }
    }

    /// At most two decimals, so that the 1,200 of one country is not taken for the 1.2 of another.
    fn parse_hours(typed: &str) -> Result<i32, String> {
        let text = ascii_digits(typed).replace(',', ".");
        let is_plain = text.chars().all(|c| c.is_ascii_digit() || c == '.')
            && text.split_once('.').is_none_or(|(_, decimals)| decimals.len() <= 2);
        let hours = text.parse().ok().filter(|hours| is_plain && (0.01..=Self::MAX_HOURS).contains(hours));
        let seconds = hours.map(|hours: f64| (hours * 3600.0).round() as i32);
        seconds.ok_or_else(|| "Type the hours as a number up to 500000, like 1200 or 37.5.".to_owned())
    }

    /// The value of its input.
    pub fn hours(self) -> String {
        self.seconds
            .map(|seconds| ((f64::from(seconds) / 36.0).round() / 100.0).to_string())
            .unwrap_or_default()
    }
}

#[derive(Clone, sqlx::FromRow)]
pub struct Project {
    pub id: Uuid,
    #[sqlx(flatten)]
    pub details: Details,
    #[sqlx(flatten)]
    pub budget: TimeBudget,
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
