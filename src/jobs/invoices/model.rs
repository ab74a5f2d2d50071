use chrono::NaiveDate;
use uuid::Uuid;

use crate::{
    access::{Action, EffectiveUser, Permission},
    input::{Field, Options, Reader, parse},
    jobs::lines::{LineFields, LineItem},
    money::{self, Currency, Decimal},
};

pub const TAX_RATE: Field = Field::new("tax_rate", "Tax rate in %").up_to(20);
pub const DUE: Field = Field::new("due_date", "Due date");
pub const NOTE: Field = Field::new("note", "Note to the customer").up_to(2000);
pub const REASON: Field = Field::new("reason", "Reason").up_to(500);
pub const LINES: LineFields = LineFields::new("line_description", "line_quantity", "line_price");

// Refusals that the SQL rules give too.
pub const ALREADY_ISSUED: &str = "An issued invoice never changes.";
pub const HAS_PAYMENTS: &str = "This invoice has payments. Reverse them before voiding it.";

#[derive(Clone, Copy, PartialEq, sqlx::Type)]
#[sqlx(type_name = "invoice_status", rename_all = "snake_case")]
pub enum Status {
    Draft,
    Sent,
    Paid,
    Void,
}

impl Options for Status {
    const ALL: &[(Self, &str, &str)] = &[
        (Self::Draft, "draft", "Draft"),
        (Self::Sent, "sent", "Sent"),
        (Self::Paid, "paid", "Paid"),
        (Self::Void, "void", "Void"),
    ];
}

#[derive(Clone, sqlx::FromRow)]
pub struct Invoice {
    pub id: Uuid,
    pub number: Option<String>,
    pub status: Status,
    pub job_id: Uuid,
    pub job_number: i32,
    pub customer_id: Uuid,
    /// Once it is issued, the name that they had then.
    pub customer: String,
    #[sqlx(flatten)]
    pub currency: Currency,
    pub issued_on: Option<NaiveDate>,
    pub due_on: Option<NaiveDate>,
    pub days_overdue: i32,
    pub note: Option<String>,
    pub void_reason: Option<String>,
    pub tax_rate: Decimal,
    pub subtotal: Decimal,
    pub tax: Decimal,
    pub total: Decimal,
    pub paid: Decimal,
    pub balance: Decimal,
    pub version: i32,
}

impl Invoice {
    pub fn title(&self) -> String {
        self.number.as_ref().map_or("Draft invoice".to_owned(), |number| format!("Invoice {number}"))
    }

    /// Its status, with "Overdue" or "Partly paid" in place of "Sent" where one applies.
    pub fn status_label(&self) -> &'static str {
        match self.status {
            Status::Sent if self.days_overdue > 0 => "Overdue",
            Status::Sent if !self.paid.is_zero() => "Partly paid",
            status => status.label(),
        }
    }
}

pub fn invoice_url(id: Uuid) -> String {
    format!("/invoices/{id}")
}

/// The subtotal, the tax and the total, each as a key, a label and its text.
pub fn figures(
    currency: Currency,
    subtotal: Decimal,
    rate: Decimal,
) -> [(&'static str, &'static str, String); 3] {
    let tax = currency.round(subtotal * rate / Decimal::ONE_HUNDRED);
    [("subtotal", "Subtotal", subtotal), ("tax", "Tax", tax), ("total", "Total", subtotal + tax)]
        .map(|(key, label, amount)| (key, label, currency.money(amount)))
}

/// A job, as far as invoicing needs it.
#[derive(Clone, sqlx::FromRow)]
pub struct BillableJob {
    pub id: Uuid,
    pub number: i32,
    pub customer: String,
    /// For someone who may see jobs.
    pub description: Option<String>,
    #[sqlx(flatten)]
    pub currency: Currency,
    pub completed_on: Option<NaiveDate>,
    pub is_completed: bool,
    /// Its revenue, less its draft and issued invoices before tax.
    pub remainder: Decimal,
}

/// What a draft's form holds. What was not sent stays as it is.
pub struct Draft {
    pub tax_rate: Decimal,
    pub due_on: Option<NaiveDate>,
    pub note: Option<String>,
    pub lines: Vec<LineItem>,
}

impl Draft {
    pub fn read(f: &mut Reader, saved: &Invoice, lines: Vec<LineItem>, today: NaiveDate) -> Self {
        let due = |typed: &str| match parse::date(typed)? {
            day if day < today => Err("This day has passed. Choose a later one, or none.".to_owned()),
            day => Ok(day),
        };
        Self {
            tax_rate: f.or_saved(TAX_RATE, saved.tax_rate, |f, field| {
                f.optional(field, money::parse_percent).unwrap_or_default()
            }),
            due_on: f.or_saved(DUE, saved.due_on, |f, field| f.optional(field, due)),
            note: f.or_saved(NOTE, saved.note.clone(), |f, field| f.optional(field, parse::text)),
            lines: LINES.read(f, saved.currency).unwrap_or(lines),
        }
    }
}

/// Drafting an invoice for a job.
pub struct Bill;
/// Editing, issuing or deleting a draft.
pub struct Edit;
pub struct Void;
pub struct Pay;

pub(super) fn unless_managing(user: &EffectiveUser) -> Option<&'static str> {
    (!user.has_permission(Permission::InvoicesManage)).then_some("You may see invoices, but not change them.")
}

impl Action for Bill {
    type Row = BillableJob;

    fn refusal(user: &EffectiveUser, job: &BillableJob) -> Option<&'static str> {
        unless_managing(user)
            .or(job.remainder.is_zero().then_some("Nothing is left to invoice on this job."))
            .or((!job.is_completed).then_some("Only a completed job can be invoiced."))
    }
}

impl Action for Edit {
    type Row = Invoice;

    fn refusal(user: &EffectiveUser, invoice: &Invoice) -> Option<&'static str> {
        unless_managing(user).or((invoice.status != Status::Draft).then_some(ALREADY_ISSUED))
    }
}

impl Action for Void {
    type Row = Invoice;

    fn refusal(user: &EffectiveUser, invoice: &Invoice) -> Option<&'static str> {
        unless_managing(user).or(match invoice.status {
            Status::Draft => Some("A draft is deleted, not voided."),
            Status::Void => Some("This invoice is already void."),
            Status::Sent if invoice.paid.is_zero() => None,
            Status::Sent | Status::Paid => Some(HAS_PAYMENTS),
        })
    }
}

impl Action for Pay {
    type Row = Invoice;

    fn refusal(user: &EffectiveUser, invoice: &Invoice) -> Option<&'static str> {
        unless_managing(user).or(match invoice.status {
            Status::Sent => None,
            Status::Draft => Some("Issue this invoice before recording a payment."),
            Status::Paid => Some("This invoice is paid in full."),
            Status::Void => Some("A void invoice takes no payment."),
        })
    }
}
