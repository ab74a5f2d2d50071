use chrono::NaiveDate;
use uuid::Uuid;

use crate::{
    access::{Action, EffectiveUser, Permission},
    input::{Field, Options, Reader, parse},
    jobs::{
        lines::{LineFields, LineItem},
        summary::JobSummary,
    },
    list::Picked,
    money::{Currency, Decimal},
};

pub const DESCRIPTION: Field = Field::new("description", "What the job is").up_to(2000);
pub const START: Field = Field::new("start_date", "Starts");
pub const END: Field = Field::new("end_date", "Ends");
pub const STATUS: Field = Field::new("status", "Status");
pub const REASON: Field = Field::new("reason", "Reason").up_to(2000);
pub const CHANGED_JOB: Field = Field::new("job_id", "Job order");
pub const REVENUE: LineFields = LineFields::new("revenue_description", "revenue_quantity", "revenue_price");
pub const COSTS: LineFields = LineFields::new("cost_description", "cost_quantity", "cost_price");

#[derive(Clone, Copy, PartialEq, sqlx::Type)]
#[sqlx(type_name = "proforma_status", rename_all = "snake_case")]
pub enum Status {
    Draft,
    Pending,
    Approved,
    Rejected,
}

impl Options for Status {
    const ALL: &[(Self, &str, &str)] = &[
        (Self::Draft, "draft", "Draft"),
        (Self::Pending, "pending", "Pending"),
        (Self::Approved, "approved", "Approved"),
        (Self::Rejected, "rejected", "Rejected"),
    ];
}

#[derive(Clone, sqlx::FromRow)]
pub struct Proforma {
    pub id: Uuid,
    #[sqlx(flatten)]
    pub brief: JobSummary,
    pub status: Status,
    pub cost: Decimal,
    pub version: i32,
    /// The job that it adds to, if it is a change order.
    pub changed_job_id: Option<Uuid>,
}

/// What a proforma's form holds. Lines that are `None` stay as they are.
pub struct Draft {
    pub customer_id: Uuid,
    pub project_id: Option<Uuid>,
    pub description: String,
    pub start_date: Option<NaiveDate>,
    pub end_date: Option<NaiveDate>,
    pub revenue: Option<Vec<LineItem>>,
    pub costs: Option<Vec<LineItem>>,
}

impl Draft {
    pub fn read(f: &mut Reader, customer: Picked, project: Picked, currency: Currency) -> Self {
        let (customer_id, project_id) = (customer.required(f), project.optional(f));
        Self::read_for(f, customer_id, project_id, currency)
    }

    /// For a change order, whose customer and project are its job's.
    pub fn read_for(f: &mut Reader, customer_id: Uuid, project_id: Option<Uuid>, currency: Currency) -> Self {
        let draft = Self {
            customer_id,
            project_id,
            description: f.required(DESCRIPTION, parse::text),
            start_date: f.optional(START, parse::date),
            end_date: f.optional(END, parse::date),
            revenue: REVENUE.read(f, currency),
            costs: COSTS.read(f, currency),
        };
        if draft.start_date.zip(draft.end_date).is_some_and(|(start, end)| end < start) {
            f.reject(END, "The end is before the start.");
        }
        draft
    }
}

pub fn proforma_url(id: Uuid) -> String {
    format!("/proforma-jo/{id}")
}

pub fn proforma_name(number: i32) -> String {
    format!("PJO-{number}")
}

/// Offered by an earlier release. Pages ask the same through gates.
#[doc(hidden)]
pub fn can_draft(user: &EffectiveUser) -> bool {
    user.has_permission(Permission::ProformasCreate) && user.has_permission(Permission::CustomersView)
}

/// Editing, submitting or deleting a proforma.
pub struct Edit;
pub struct Withdraw;
pub struct Decide;

/// The SQL rules refuse with it too.
pub const NEEDS_A_SECOND_PERSON: &str =
    "You had a hand in this proforma, and here it takes a second person to approve it.";
pub const AWAITING_APPROVAL: &str = "This proforma is waiting for approval. Withdraw it before changing it.";
const NOT_PENDING: &str = "This proforma is not waiting for approval.";

impl Action for Edit {
    type Row = Proforma;

    fn refusal(user: &EffectiveUser, proforma: &Proforma) -> Option<&'static str> {
        match proforma.status {
            _ if !user.has_permission(Permission::ProformasCreate) => {
                Some("You may see this proforma, but not change it.")
            }
            Status::Draft | Status::Rejected => None,
            Status::Pending => Some(AWAITING_APPROVAL),
            Status::Approved => Some("An approved proforma never changes."),
        }
    }
}

impl Action for Withdraw {
    type Row = Proforma;

    fn refusal(user: &EffectiveUser, proforma: &Proforma) -> Option<&'static str> {
        (!user.has_permission(Permission::ProformasCreate))
            .then_some("You may see this proforma, but not withdraw it.")
            .or((proforma.status != Status::Pending).then_some(NOT_PENDING))
    }
}

impl Action for Decide {
    type Row = Proforma;

    fn refusal(user: &EffectiveUser, proforma: &Proforma) -> Option<&'static str> {
        (!user.has_permission(Permission::ProformasApprove))
            .then_some("You may see this proforma, but not approve or reject it.")
            .or((proforma.status != Status::Pending).then_some(NOT_PENDING))
    }
}
