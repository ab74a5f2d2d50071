use chrono::NaiveDate;
use uuid::Uuid;

use crate::{
    access::{Action, EffectiveUser, Permission},
    input::{Field, Options},
    jobs::summary::JobSummary,
    money::Decimal,
};

pub const STATUS: Field = Field::new("status", "Status");
pub const REASON: Field = Field::new("reason", "Reason").up_to(2000);
pub const COMPLETED_ON: Field = Field::new("completed_on", "Completed on");

#[derive(Clone, Copy, PartialEq, sqlx::Type)]
#[sqlx(type_name = "job_status", rename_all = "snake_case")]
pub enum Status {
    Active,
    Completed,
    Invoiced,
    Closed,
    Cancelled,
}

impl Options for Status {
    const ALL: &[(Self, &str, &str)] = &[
        (Self::Active, "active", "Active"),
        (Self::Completed, "completed", "Completed"),
        (Self::Invoiced, "invoiced", "Invoiced"),
        (Self::Closed, "closed", "Closed"),
        (Self::Cancelled, "cancelled", "Cancelled"),
    ];
}

#[derive(Clone, sqlx::FromRow)]
pub struct Job {
    pub id: Uuid,
    #[sqlx(flatten)]
    pub brief: JobSummary,
    pub status: Status,
    pub completed_on: Option<NaiveDate>,
    pub estimate: Decimal,
    pub actual: Decimal,
    /// The actual costs and, unless it is cancelled, the estimates of the lines that have none yet.
    pub expected_cost: Decimal,
    pub unfilled_lines: i64,
    pub risky_lines: i64,
    pub version: i32,
    /// Only `guard_job` loads these two. In a list they are always false.
    #[sqlx(default)]
    pub has_invoices: bool,
    #[sqlx(default)]
    pub is_closable: bool,
}

impl Job {
    /// Whether a change order can still add to it.
    pub fn is_open(&self) -> bool {
        !matches!(self.status, Status::Closed | Status::Cancelled)
    }
}

pub fn job_url(id: Uuid) -> String {
    format!("/job-orders/{id}")
}

pub fn job_name(number: i32) -> String {
    format!("JO-{number}")
}

/// A change of status that a person makes. The others follow from issuing and voiding invoices.
pub trait Step {
    const PERMISSION: Permission;
    const TO: Status;

    /// Why the job is not ready for this step, if it is not.
    fn obstacle(job: &Job) -> Option<&'static str>;
}

pub struct FillCosts;
pub struct Complete;
pub struct Reopen;
pub struct Close;
/// Taking back a closing.
pub struct Resume;
pub struct Cancel;
/// Correcting the day of its completion.
pub struct Redate;
/// Drafting a change order.
pub struct Change;

const NOT_ACTIVE: &str = "This job is no longer active.";

// Refusals that the SQL rules give too.
pub const HAS_INVOICES: &str = "This job has invoices. They must be voided or deleted first.";
pub const NOT_FULLY_INVOICED: &str =
    "A job can be closed once it is completed and has an issued invoice, and no draft is left.";
pub const COMPLETED_IN_THE_FUTURE: &str = "A job can't be completed in the future.";
pub const COSTS_MISSING: &str = "Fill in every actual cost first. Enter 0 for one that did not arise.";

impl Action for FillCosts {
    type Row = Job;

    fn refusal(user: &EffectiveUser, _: &Job) -> Option<&'static str> {
        (!user.has_permission(Permission::CostsFill))
            .then_some("You may see this job, but not fill in its costs.")
    }
}

impl Action for Redate {
    type Row = Job;

    fn refusal(user: &EffectiveUser, job: &Job) -> Option<&'static str> {
        FillCosts::refusal(user, job).or(job.completed_on.is_none().then_some("This job is not completed."))
    }
}

impl Action for Change {
    type Row = Job;

    fn refusal(user: &EffectiveUser, job: &Job) -> Option<&'static str> {
        (!user.has_permission(Permission::ProformasCreate))
            .then_some("You may see this job, but not draft a change order.")
            .or((!job.is_open()).then_some("Nothing can be added to a closed or cancelled job."))
    }
}

/// The action of taking a step.
pub struct Take<S>(S);

impl<S: Step> Action for Take<S> {
    type Row = Job;

    fn refusal(user: &EffectiveUser, job: &Job) -> Option<&'static str> {
        (!user.has_permission(S::PERMISSION))
            .then_some("You may see this job, but not take this step.")
            .or(S::obstacle(job))
    }
}

impl Step for Complete {
    const PERMISSION: Permission = Permission::CostsFill;
    const TO: Status = Status::Completed;

    fn obstacle(job: &Job) -> Option<&'static str> {
        (job.status != Status::Active)
            .then_some(NOT_ACTIVE)
            .or((job.unfilled_lines > 0).then_some(COSTS_MISSING))
    }
}

impl Step for Reopen {
    const PERMISSION: Permission = Permission::CostsFill;
    const TO: Status = Status::Active;

    fn obstacle(job: &Job) -> Option<&'static str> {
        (job.status != Status::Completed)
            .then_some("Only a completed job can be reopened.")
            .or(job.has_invoices.then_some(HAS_INVOICES))
    }
}

impl Step for Close {
    const PERMISSION: Permission = Permission::InvoicesManage;
    const TO: Status = Status::Closed;

    fn obstacle(job: &Job) -> Option<&'static str> {
        (!job.is_closable).then_some(NOT_FULLY_INVOICED)
    }
}

impl Step for Resume {
    const PERMISSION: Permission = Permission::InvoicesManage;
    const TO: Status = Status::Completed;

    fn obstacle(job: &Job) -> Option<&'static str> {
        (job.status != Status::Closed).then_some("This job is not closed.")
    }
}

impl Step for Cancel {
    const PERMISSION: Permission = Permission::ProformasApprove;
    const TO: Status = Status::Cancelled;

    fn obstacle(job: &Job) -> Option<&'static str> {
        (!matches!(job.status, Status::Active | Status::Completed))
            .then_some("Only an active or completed job can be cancelled.")
            .or(job.has_invoices.then_some(HAS_INVOICES))
    }
}
