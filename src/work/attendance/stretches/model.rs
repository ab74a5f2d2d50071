use chrono::{DateTime, Utc};
use uuid::Uuid;

use crate::{
    access::{Action, EffectiveUser, Permission, Scope},
    export::{Cell, Exportable},
    input::Options,
    work::attendance::times::Times,
};

#[derive(Clone, Copy, PartialEq, sqlx::Type)]
#[sqlx(type_name = "stretch_state", rename_all = "snake_case")]
pub enum State {
    Open,
    Closed,
    Forgotten,
}

impl Options for State {
    const ALL: &[(Self, &str, &str)] = &[
        (Self::Open, "open", "Checked in"),
        (Self::Closed, "closed", "Counted"),
        (Self::Forgotten, "forgotten", "No check-out"),
    ];
}

#[derive(Clone, sqlx::FromRow)]
pub struct Stretch {
    pub id: Uuid,
    pub user_id: Uuid,
    pub person: String,
    #[sqlx(flatten)]
    pub times: Times,
    checked_in_at: Option<DateTime<Utc>>,
    checked_out_at: Option<DateTime<Utc>>,
    pub state: State,
    pub is_corrected: bool,
    pub version: i32,
    pub distance: Scope,
}

impl Stretch {
    pub const HEADINGS: &[&str] = &[
        "Person",
        "Start date",
        "Start time",
        "End date",
        "End time",
        "Duration",
        "Hours",
        "Status",
        "Corrected",
        "Check-in date",
        "Check-in time",
        "Check-out date",
        "Check-out time",
        "Person id",
    ];

    /// What the clock recorded, unless the stretch was added afterwards.
    pub fn original(&self) -> Option<Times> {
        self.checked_in_at.map(|started_at| Times { started_at, ended_at: self.checked_out_at })
    }
}

impl Exportable for Stretch {
    const SUBJECT: &'static str = "attendance";
    const ID: Option<fn(&Self) -> Uuid> = Some(|row| row.id);

    fn into_cells(self, user: &EffectiveUser) -> Vec<Cell> {
        let zone = user.time_zone();
        let seconds = self.times.seconds();
        let original = self.original();
        let mut cells = vec![self.person.into()];
        cells.extend(Times::cells(Some(self.times), zone));
        cells.extend([seconds.map(Cell::Duration).into(), seconds.map(Cell::Hours).into()]);
        cells.extend([self.state.label().to_owned().into(), self.is_corrected.into()]);
        cells.extend(Times::cells(original, zone));
        cells.push(self.user_id.into());
        cells
    }
}

pub fn stretch_url(id: Uuid) -> String {
    format!("/attendance/stretches/{id}")
}

/// Changing or deleting it with no approval.
pub struct Edit;
pub struct Correct;

impl Action for Edit {
    type Row = Stretch;

    fn refusal(user: &EffectiveUser, stretch: &Stretch) -> Option<&'static str> {
        (!user.reaches_effectively(Permission::AttendanceEdit, stretch.distance))
            .then_some("You may see this stretch, but not edit it.")
    }
}

impl Action for Correct {
    type Row = Stretch;

    fn refusal(user: &EffectiveUser, stretch: &Stretch) -> Option<&'static str> {
        if stretch.user_id != user.id() || !user.has_permission(Permission::AttendanceRecord) {
            return Some("People request corrections of their own attendance only.");
        }
        (stretch.state == State::Open).then_some("Check out first, and then request the correction.")
    }
}
