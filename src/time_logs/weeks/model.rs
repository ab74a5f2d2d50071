use chrono::NaiveDate;
use uuid::Uuid;

use crate::{
    access::{Action, EffectiveUser, Permission, Scope},
    approval::{self, Decision},
    format,
    input::Field,
};

pub const APPROVES_WEEKS: Field = Field::new("approves_weeks", "A submitted week needs approval");

pub const NOT_YOURS: &str = "Only whoever submitted a week can withdraw it.";

#[derive(Clone, sqlx::FromRow)]
pub struct Timesheet {
    pub id: Uuid,
    pub user_id: Uuid,
    pub person: String,
    pub first_day: NaiveDate,
    pub last_day: NaiveDate,
    /// As submitted.
    pub seconds: i32,
    pub seconds_due: i64,
    #[sqlx(flatten)]
    pub decision: Decision,
    /// Whether billing has any of its entries.
    pub is_transferred: bool,
    distance: Scope,
}

impl Timesheet {
    pub fn dates(&self) -> String {
        format::date_range(self.first_day, self.last_day)
    }

    pub fn covers(&self, day: NaiveDate) -> bool {
        (self.first_day..=self.last_day).contains(&day)
    }
}

pub fn timesheet_url(id: Uuid) -> String {
    format!("/timesheet/weeks/{id}")
}

/// No action checks the timesheet's status. The write does, since it holds the lock.
pub struct Decide;
pub struct Withdraw;
pub struct Reopen;

impl Action for Decide {
    type Row = Timesheet;

    fn refusal(user: &EffectiveUser, week: &Timesheet) -> Option<&'static str> {
        if approval::is_own(user, week.user_id) {
            return Some(approval::NOT_YOUR_OWN);
        }
        (!user.reaches(Permission::TimeApprove, week.distance)).then_some(approval::MAY_NOT_DECIDE)
    }
}

impl Action for Withdraw {
    type Row = Timesheet;

    fn refusal(user: &EffectiveUser, week: &Timesheet) -> Option<&'static str> {
        (week.user_id != user.id() || !user.has_permission(Permission::TimeRecord)).then_some(NOT_YOURS)
    }
}

impl Action for Reopen {
    type Row = Timesheet;

    /// What nobody had to approve, its own person may take back.
    fn refusal(user: &EffectiveUser, week: &Timesheet) -> Option<&'static str> {
        Decide::refusal(user, week).filter(|_| !(week.decision.is_unreviewed && Withdraw::allows(user, week)))
    }
}
