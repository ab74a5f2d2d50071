use chrono::{DateTime, NaiveDate, Utc};
use serde::Serialize;
use uuid::Uuid;

use crate::{
    access::{Action, EffectiveUser, Permission, Scope},
    input::{Field, Options, Reader, parse},
    list::Picked,
};

pub const TITLE: Field = Field::new("title", "Title");
pub const DESCRIPTION: Field = Field::new("description", "Description").up_to(5000);
pub const PROJECT: Field = Field::new("project_id", "Project");
pub const ASSIGNEE: Field = Field::new("assignee_id", "Assignee");
pub const PRIORITY: Field = Field::new("priority", "Priority");
pub const STATUS: Field = Field::new("status", "Status");
pub const DUE: Field = Field::new("due_date", "Due");
pub const BODY: Field = Field::new("body", "Comment").up_to(5000);

#[derive(Clone, Copy, Default, PartialEq, Serialize, sqlx::Type, schemars::JsonSchema)]
#[serde(rename_all = "snake_case")]
#[sqlx(type_name = "task_status", rename_all = "snake_case")]
pub enum Status {
    #[default]
    Todo,
    InProgress,
    Blocked,
    Done,
}

impl Options for Status {
    const ALL: &[(Self, &str, &str)] = &[
        (Self::Todo, "todo", "To do"),
        (Self::InProgress, "in_progress", "In progress"),
        (Self::Blocked, "blocked", "Blocked"),
        (Self::Done, "done", "Done"),
    ];
}

#[derive(Clone, Copy, Default, PartialEq, Serialize, sqlx::Type, schemars::JsonSchema)]
#[serde(rename_all = "snake_case")]
#[sqlx(type_name = "task_priority", rename_all = "snake_case")]
pub enum Priority {
    Low,
    #[default]
    Normal,
    High,
    Urgent,
}

impl Options for Priority {
    const ALL: &[(Self, &str, &str)] = &[
        (Self::Low, "low", "Low"),
        (Self::Normal, "normal", "Normal"),
        (Self::High, "high", "High"),
        (Self::Urgent, "urgent", "Urgent"),
    ];
}

/// What `tasks.edit` changes.
#[derive(Clone, Default, PartialEq, Serialize, sqlx::FromRow, schemars::JsonSchema)]
pub struct Details {
    pub title: String,
    pub description: Option<String>,
    pub project_id: Option<Uuid>,
    pub priority: Priority,
    pub status: Status,
    pub due_date: Option<NaiveDate>,
}

impl Details {
    /// What is not sent stays as in `saved`.
    pub fn read(f: &mut Reader, project: Picked, saved: Self) -> Self {
        let details = Self {
            title: f.or_saved(TITLE, saved.title, |f, field| f.required(field, parse::line)),
            description: f
                .or_saved(DESCRIPTION, saved.description, |f, field| f.optional(field, parse::text)),
            project_id: project.or_saved(f, saved.project_id),
            priority: f.optional(PRIORITY, Priority::parse).unwrap_or(saved.priority),
            status: f.optional(STATUS, Status::parse).unwrap_or(saved.status),
            due_date: f.or_saved(DUE, saved.due_date, |f, field| f.optional(field, parse::date)),
        };
        if details.title.is_empty() {
            f.reject(TITLE, "Title is required.");
        }
        details
    }
}

/// Also an item of `/api/v1/tasks`.
#[derive(Clone, Serialize, sqlx::FromRow, schemars::JsonSchema)]
pub struct Task {
    pub id: Uuid,
    #[serde(flatten)]
    #[sqlx(flatten)]
    pub details: Details,
    pub project: Option<String>,
    pub assignee_id: Uuid,
    pub assignee: String,
    /// What tells them from a namesake.
    #[serde(skip)]
    pub assignee_tag: String,
    /// The script that it is the review of, and its title for someone who may see it.
    pub script_id: Option<Uuid>,
    pub script: Option<String>,
    pub created_at: DateTime<Utc>,
    pub version: i32,
    #[serde(skip)]
    pub is_deleted: bool,
    #[serde(skip)]
    pub distance: Scope,
}

impl Task {
    pub fn name(&self) -> String {
        let title = &self.details.title;
        self.script.as_ref().map_or_else(|| title.clone(), |script| format!("{title}: {script}"))
    }

    pub fn is_overdue(&self, today: NaiveDate) -> bool {
        self.details.status != Status::Done && self.details.due_date.is_some_and(|due| due < today)
    }
}

#[derive(sqlx::FromRow)]
pub struct TaskComment {
    pub id: Uuid,
    pub body: String,
    pub author: String,
    pub created_at: DateTime<Utc>,
}

pub fn task_url(id: Uuid) -> String {
    format!("/tasks/{id}")
}

pub fn reaches(user: &EffectiveUser, permission: Permission, distance: Scope) -> bool {
    user.reaches_effectively(permission, distance)
}

/// A deleted task is there only for those who may restore it.
pub fn can_see(user: &EffectiveUser, task: &Task) -> bool {
    reaches(
        user,
        if task.is_deleted { Permission::TasksDelete } else { Permission::TasksView },
        task.distance,
    )
}

/// Also commenting, and moving on the board.
pub struct Edit;
pub struct Assign;
/// Also restoring.
pub struct Delete;

const FOLLOWS_SCRIPT: &str = "This task goes with its script. Reassign the script instead.";
pub const RESTORE_FIRST: &str = "Restore this task before changing it.";
pub const MAY_NOT_DELETE: &str = "You may not delete or restore this task.";

impl Action for Edit {
    type Row = Task;

    fn refusal(user: &EffectiveUser, task: &Task) -> Option<&'static str> {
        (!reaches(user, Permission::TasksEdit, task.distance))
            .then_some("You may see this task, but not change it.")
            .or(task.is_deleted.then_some(RESTORE_FIRST))
    }
}

impl Action for Assign {
    type Row = Task;

    fn refusal(user: &EffectiveUser, task: &Task) -> Option<&'static str> {
        (!reaches(user, Permission::TasksAssign, task.distance))
            .then_some("You may not change who this task is assigned to.")
            .or(task.script_id.and(Some(FOLLOWS_SCRIPT)))
            .or(task.is_deleted.then_some(RESTORE_FIRST))
    }
}

impl Action for Delete {
    type Row = Task;

    fn refusal(user: &EffectiveUser, task: &Task) -> Option<&'static str> {
        (!reaches(user, Permission::TasksDelete, task.distance))
            .then_some(MAY_NOT_DELETE)
            .or(task.script_id.and(Some(FOLLOWS_SCRIPT)))
    }
}

pub const NO_REPORTS: &str = "You can also assign tasks to those who report to you, and nobody does yet. \
                              Whoever manages people sets that under Users.";
