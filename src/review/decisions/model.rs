use chrono::{DateTime, Utc};
use serde::Serialize;
use uuid::Uuid;

use crate::{
    access::{EffectiveUser, Permission, Scope},
    error::{AppError, Result},
    input::{Field, Options},
    review::scripts::model::{IS_ARCHIVED, Script, Status},
};

pub const DECISION: Field = Field::new("decision", "Decision");
pub const REASON: Field = Field::new("reason", "Reason").up_to(2000);
pub const UNCHECKED: &str = "This version has not been checked against the glossary.";
pub const OUTDATED: &str = "The findings have been changed since this decision, so it is outdated.";

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Verdict {
    #[default]
    Approve,
    Reject,
    RequestChanges,
    Reopen,
}

impl Options for Verdict {
    const ALL: &[(Self, &str, &str)] = &[
        (Self::Approve, "approve", "Approve"),
        (Self::Reject, "reject", "Reject"),
        (Self::RequestChanges, "request_changes", "Request changes"),
        (Self::Reopen, "reopen", "Reopen"),
    ];
}

impl Verdict {
    pub fn status(self) -> Status {
        match self {
            Self::Approve => Status::Approved,
            Self::Reject => Status::Rejected,
            Self::RequestChanges => Status::ChangesRequested,
            Self::Reopen => Status::InReview,
        }
    }

    pub fn needs_reason(self) -> bool {
        matches!(self, Self::Reject | Self::RequestChanges)
    }

    /// Whether this person may give this verdict on a script that they can see. The decision bar and the
    /// routes `decision/can` and `decision` all ask here, so they always agree.
    pub fn check(self, user: &EffectiveUser, script: &Script) -> Result<()> {
        let permission = match self {
            Self::Approve => Permission::ScriptsApprove,
            Self::Reject | Self::RequestChanges => Permission::ScriptsReject,
            Self::Reopen => Permission::ScriptsSetStatus,
        };
        let distance = script.assignee_id.map_or(Scope::All, |assignee| user.distance_to(assignee));
        match user.granted_scope(permission).max(user.granted_scope(Permission::ScriptsSetStatus)) {
            None => Err(AppError::forbidden(format!(
                "This takes the permission to {}, which you don't have.",
                permission.allows()
            ))),
            Some(scope) if scope < distance => {
                Err(AppError::forbidden("You decide only the scripts that are assigned to you."))
            }
            _ if script.is_archived => Err(AppError::conflict(IS_ARCHIVED)),
            _ if script.status.is_decided() == (self == Self::Reopen) => Ok(()),
            _ => Err(AppError::conflict(match script.status {
                Status::Approved => "This version has already been approved.",
                Status::Rejected => "This version has already been rejected.",
                Status::ChangesRequested => "Changes have been requested, so it waits for a new version.",
                Status::Draft | Status::InReview => "This script's review is already open.",
            })),
        }
    }
}

/// For `Post::require`: passes anyone who holds one of the three permissions to decide.
pub fn decides(user: &EffectiveUser) -> Result<()> {
    if user.has_permission(Permission::ScriptsReject) || user.has_permission(Permission::ScriptsSetStatus) {
        return Ok(());
    }
    user.require_permission(Permission::ScriptsApprove).map(drop)
}

/// The answer of `decision/can`.
#[derive(Serialize, schemars::JsonSchema)]
pub struct AllowedDecisions {
    script_id: Uuid,
    pub can_approve: bool,
    pub can_reject: bool,
    /// Why, if either is false.
    pub reason: Option<String>,
}

impl AllowedDecisions {
    pub fn of(user: &EffectiveUser, script: &Script) -> Self {
        let [approve, reject] =
            [Verdict::Approve, Verdict::Reject].map(|verdict| verdict.check(user, script).err());
        let can_approve = approve.is_none();
        let can_reject = reject.is_none();
        // Someone who may only reject is told what stops that, and not that they may not approve.
        let refusal = if user.has_permission(Permission::ScriptsReject) {
            reject.or(approve)
        } else {
            approve.or(reject)
        };
        Self { script_id: script.id, can_approve, can_reject, reason: refusal.map(|error| error.to_string()) }
    }
}

#[derive(Serialize, sqlx::FromRow, schemars::JsonSchema)]
pub struct Decision {
    pub version: i32,
    pub status: Status,
    pub reason: Option<String>,
    pub decider: String,
    pub decided_at: DateTime<Utc>,
    /// Whether its version's findings were changed while it stood.
    pub is_outdated: bool,
}

// Paths that an earlier release offered.
#[doc(hidden)]
pub use AllowedDecisions as Can;
