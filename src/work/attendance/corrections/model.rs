use chrono::{DateTime, Utc};
use uuid::Uuid;

use crate::{
    access::{Action, EffectiveUser, Permission, Scope},
    approval,
    export::{Cell, Exportable},
    input::{Field, Options},
    work::attendance::times::Times,
};

pub const REASON: Field = Field::new("reason", "Reason").up_to(500);
pub use approval::NOTE;

pub const NOT_YOUR_OWN: &str = "Nobody decides their own correction.";
pub const MAY_NOT_DECIDE: &str = "You may see this correction, but not decide it.";
pub const ONLY_FORGOTTEN: &str = "Only a stretch with no check-out can be discarded.";
pub const NO_LONGER_WAITING: &str = "This correction is no longer waiting.";

#[derive(Clone, Copy, PartialEq, sqlx::Type)]
#[sqlx(type_name = "correction_status", rename_all = "snake_case")]
pub enum Status {
    Pending,
    Approved,
    Rejected,
    Withdrawn,
}

impl Options for Status {
    const ALL: &[(Self, &str, &str)] = &[
        (Self::Pending, "pending", "Waiting"),
        (Self::Approved, "approved", "Approved"),
        (Self::Rejected, "rejected", "Rejected"),
        (Self::Withdrawn, "withdrawn", "Withdrawn"),
    ];
}

#[derive(sqlx::FromRow)]
pub struct Correction {
    pub id: Uuid,
    pub user_id: Uuid,
    pub person: String,
    pub stretch_id: Option<Uuid>,
    #[sqlx(flatten)]
    pub times: Times,
    was_started_at: Option<DateTime<Utc>>,
    was_ended_at: Option<DateTime<Utc>>,
    pub reason: String,
    pub status: Status,
    pub decided_by: Option<Uuid>,
    pub decider: Option<String>,
    pub decision_note: Option<String>,
    /// Whether its stretch has been edited, or another has come to overlap it, since it was requested.
    pub is_outdated: bool,
    distance: Scope,
}

impl Correction {
    pub const HEADINGS: &[&str] = &[
        "Person",
        "Start date",
        "Start time",
        "End date",
        "End time",
        "Previous start date",
        "Previous start time",
        "Previous end date",
        "Previous end time",
        "Reason",
        "Status",
        "Decided by",
        "Note",
        "Person id",
        "Decided by id",
    ];

    /// Whether it asks to discard its stretch, and not for other times.
    pub fn is_to_discard(&self) -> bool {
        self.times.ended_at.is_none()
    }

    /// The stretch when this was requested, unless it was missing.
    pub fn was(&self) -> Option<Times> {
        self.was_started_at.map(|started_at| Times { started_at, ended_at: self.was_ended_at })
    }
}

impl Exportable for Correction {
    const SUBJECT: &'static str = "attendance_corrections";
    const ID: Option<fn(&Self) -> Uuid> = Some(|row| row.id);

    fn into_cells(self, user: &EffectiveUser) -> Vec<Cell> {
        let zone = user.time_zone();
        let was = self.was();
        let mut cells = vec![self.person.into()];
        cells.extend(Times::cells(Some(self.times), zone).chain(Times::cells(was, zone)));
        cells.extend([self.reason.into(), self.status.label().to_owned().into()]);
        cells.extend([self.decider.into(), self.decision_note.into()]);
        cells.extend([self.user_id.into(), self.decided_by.into()]);
        cells
    }
}

/// Neither action checks that the correction is still waiting. The write does, since it holds the lock.
pub struct Decide;
pub struct Withdraw;

impl Action for Decide {
    type Row = Correction;

    fn refusal(user: &EffectiveUser, asked: &Correction) -> Option<&'static str> {
        if approval::is_own(user, asked.user_id) {
            return Some(NOT_YOUR_OWN);
        }
        (!user.reaches_effectively(Permission::AttendanceApprove, asked.distance)).then_some(MAY_NOT_DECIDE)
    }
}

impl Action for Withdraw {
    type Row = Correction;

    fn refusal(user: &EffectiveUser, asked: &Correction) -> Option<&'static str> {
        (asked.user_id != user.id() || !user.has_permission(Permission::AttendanceRecord))
            .then_some("Only whoever requested a correction can withdraw it.")
    }
}
