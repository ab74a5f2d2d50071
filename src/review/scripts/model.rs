use chrono::{DateTime, Utc};
use serde::Serialize;
use uuid::Uuid;

use crate::{
    access::{Action, EffectiveUser, Permission, Scope},
    input::{Field, Options},
    ui::Tone,
};

pub const TITLE: Field = Field::new("title", "Title");
pub const ASSIGNEE: Field = Field::new("assignee_id", "Assignee");
pub const STATUS: Field = Field::new("status", "Status");
pub const FILE: Field = Field::new("file", "Script");
/// For a program that sends JSON and no file.
pub const TEXT: Field = Field::new("text", "Text").up_to(1_000_000);
/// The hidden field that makes a stale form fail. Other forms call it `version`, but here that name is taken
/// by the number of the uploaded text.
pub const REVISION: &str = "_revision";
pub const NUMBER: Field = Field::new("version", "Version");

pub const IS_ARCHIVED: &str = "This script is archived. Restore it first.";

#[derive(Clone, Copy, Debug, PartialEq, Serialize, sqlx::Type, schemars::JsonSchema)]
#[serde(rename_all = "snake_case")]
#[sqlx(type_name = "script_status", rename_all = "snake_case")]
pub enum Status {
    Draft,
    InReview,
    ChangesRequested,
    Approved,
    Rejected,
}

impl Options for Status {
    const ALL: &[(Self, &str, &str)] = &[
        (Self::Draft, "draft", "Draft"),
        (Self::InReview, "in_review", "In review"),
        (Self::ChangesRequested, "changes_requested", "Changes requested"),
        (Self::Approved, "approved", "Approved"),
        (Self::Rejected, "rejected", "Rejected"),
    ];
}

impl Status {
    pub fn is_decided(self) -> bool {
        !matches!(self, Self::Draft | Self::InReview)
    }

    pub fn tone(self) -> Tone {
        match self {
            Self::Draft | Self::ChangesRequested => Tone::Plain,
            Self::InReview => Tone::Accent,
            Self::Approved => Tone::Good,
            Self::Rejected => Tone::Bad,
        }
    }
}

/// Also an item of `/api/v1/scripts`.
#[derive(Clone, Serialize, sqlx::FromRow, schemars::JsonSchema)]
pub struct Script {
    pub id: Uuid,
    pub title: String,
    pub customer_id: Option<Uuid>,
    pub customer: Option<String>,
    pub assignee_id: Option<Uuid>,
    pub assignee: Option<String>,
    pub status: Status,
    pub is_archived: bool,
    /// The number of its latest version.
    #[serde(rename = "version")]
    pub latest: i32,
    pub created_by: Uuid,
    pub created_at: DateTime<Utc>,
    /// Counts the changes of its row.
    #[serde(skip)]
    pub revision: i32,
    #[serde(skip)]
    pub distance: Scope,
    /// Whether its findings have been changed since it was decided.
    #[serde(skip)]
    pub is_outdated: bool,
}

impl Script {
    /// The text and the tone of its status.
    pub fn badge(&self) -> (String, Tone) {
        let label = self.status.label();
        if self.is_outdated {
            (format!("{label} (outdated)"), Tone::Plain)
        } else {
            (label.to_owned(), self.status.tone())
        }
    }
}

#[derive(Clone, Serialize, sqlx::FromRow, schemars::JsonSchema)]
pub struct ScriptVersion {
    #[serde(skip)]
    pub id: Uuid,
    pub number: i32,
    pub file_name: String,
    pub size: i64,
    pub format: String,
    pub warnings: Vec<String>,
    pub uploader: String,
    pub uploaded_at: DateTime<Utc>,
}

pub fn script_url(id: Uuid) -> String {
    format!("/scripts/{id}")
}

pub fn version_url(id: Uuid, number: i32) -> String {
    format!("/scripts/{id}?{}={number}", NUMBER.name)
}

/// Changing a script's title or customer, archiving it, or uploading a new version of it.
pub struct Edit;
pub struct Assign;

impl Action for Edit {
    type Row = Script;

    fn refusal(user: &EffectiveUser, _: &Script) -> Option<&'static str> {
        (!user.has_permission(Permission::ScriptsUpload))
            .then_some("You may see this script, but not change it.")
    }
}

impl Action for Assign {
    type Row = Script;

    fn refusal(user: &EffectiveUser, script: &Script) -> Option<&'static str> {
        let stays_visible = user.reaches(Permission::ScriptsView, user.distance_to(script.created_by));
        (!user.has_permission(Permission::ScriptsAssign))
            .then_some("You may see this script, but not assign it.")
            .or((!stays_visible).then_some("Handing this script on would put it outside your reach."))
    }
}
