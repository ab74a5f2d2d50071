use chrono::NaiveDate;
use uuid::Uuid;

use super::line::{InvoiceLine, LineReader, Tax};
use crate::{
    access::{Action, EffectiveUser, Permission},
    input::{Field, Options, Reader, parse},
    money::{self, Currency, Decimal},
};

pub const TAX_RATE: Field = Field::new("tax_rate", "Tax rate in %").up_to(20);
pub const DUE: Field = Field::new("due_date", "Due date");
pub const NOTE: Field = Field::new("note", "Note to the customer").up_to(2000);
pub const REASON: Field = Field::new("reason", "Reason").up_to(500);
pub const SUBJECT: Field = Field::new("subject", "What it is for").up_to(2000);
pub const WORK_FROM: Field = Field::new("work_from", "Work began");
pub const WORK_TO: Field = Field::new("work_to", "Work ended");
pub const ORDER_NUMBER: Field = Field::new("order_number", "Customer's order number").up_to(100);
pub const DEPOSIT: Field = Field::new("deposit_percent", "Deposit in %").up_to(20);
pub const CURRENCY: Field = Field::new("currency", "Currency").up_to(3);

// Refusals that the SQL rules give too.
pub const ALREADY_ISSUED: &str = "An issued invoice never changes.";
pub const HAS_PAYMENTS: &str =
    "This invoice has payments, credit notes or a write-off. Take them back before voiding it, or credit it.";
pub const NEEDS_AN_AMOUNT: &str = "There must be at least one line with an amount, and a total above 0.";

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
    pub job_id: Option<Uuid>,
    pub job_number: Option<i32>,
    /// The invoice that it credits, if it is a credit note.
    pub credited_id: Option<Uuid>,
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
    pub subject: Option<String>,
    pub work_from: Option<NaiveDate>,
    pub work_to: Option<NaiveDate>,
    pub order_number: Option<String>,
    /// For the lines that have no tax of their own.
    pub tax_rate: Decimal,
    /// `None` if its lines have several.
    pub only_tax_rate: Option<Decimal>,
    pub subtotal: Decimal,
    pub tax: Decimal,
    pub total: Decimal,
    /// After refunds.
    pub paid: Decimal,
    pub credited: Decimal,
    pub written_off: Decimal,
    /// Negative while a refund is due.
    pub balance: Decimal,
    pub is_deposit: Option<bool>,
    pub was_mailed: bool,
    pub version: i32,
}

impl Invoice {
    pub fn is_credit_note(&self) -> bool {
        self.credited_id.is_some()
    }

    /// Issued, and not void.
    pub fn is_in_force(&self) -> bool {
        matches!(self.status, Status::Sent | Status::Paid)
    }

    pub fn noun(&self) -> &'static str {
        if self.is_credit_note() { "Credit note" } else { "Invoice" }
    }

    pub fn title(&self) -> String {
        self.number.as_ref().map_or("Draft invoice".to_owned(), |number| format!("{} {number}", self.noun()))
    }

    /// Where it stands, in more detail than its status.
    pub fn state(&self) -> &'static str {
        match self.status {
            Status::Draft | Status::Void => self.status.label(),
            Status::Sent if self.days_overdue > 0 && !self.paid.is_zero() => "Partly paid, overdue",
            Status::Sent if self.days_overdue > 0 => "Overdue",
            Status::Sent if !self.paid.is_zero() => "Partly paid",
            _ if self.status == Status::Sent || self.is_credit_note() => {
                if self.was_mailed {
                    "Sent"
                } else {
                    "Issued"
                }
            }
            _ if self.balance < Decimal::ZERO => "Refund due",
            _ if self.credited == self.total => "Credited",
            _ if !self.written_off.is_zero() && self.paid.is_zero() => "Written off",
            _ if !self.written_off.is_zero() => "Paid, rest written off",
            _ => "Paid",
        }
    }
}

pub fn invoice_url(id: Uuid) -> String {
    format!("/invoices/{id}")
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
    pub is_active: bool,
    /// Its agreed revenue, less its draft and issued invoices before tax and discounts.
    pub remainder: Decimal,
}

/// What a draft's form holds. What was not sent stays as it is.
pub struct Draft {
    pub tax_rate: Decimal,
    pub due_on: Option<NaiveDate>,
    pub note: Option<String>,
    pub subject: Option<String>,
    pub work_from: Option<NaiveDate>,
    pub work_to: Option<NaiveDate>,
    pub order_number: Option<String>,
    pub lines: Vec<InvoiceLine>,
}

impl Draft {
    pub fn read(
        f: &mut Reader,
        saved: &Invoice,
        mut lines: Vec<InvoiceLine>,
        rates: &[Tax],
        today: NaiveDate,
    ) -> Self {
        let due = |typed: &str| match parse::date(typed)? {
            day if day < today => Err("This day has passed. Choose a later one, or none.".to_owned()),
            day => Ok(day),
        };
        let known: Vec<Tax> = rates.iter().chain(lines.iter().map(|line| &line.tax)).cloned().collect();
        let tax_rate = f.or_saved(TAX_RATE, saved.tax_rate, |f, field| {
            // A rate for the whole invoice applies to each line for which no other is sent.
            lines.iter_mut().for_each(|line| line.tax = Tax::default());
            f.optional(field, money::parse_percent).unwrap_or_default()
        });
        let typed = LineReader { currency: saved.currency, saved: &lines, rates: &known }.read(f);
        let draft = Self {
            tax_rate,
            due_on: f.or_saved(DUE, saved.due_on, |f, field| f.optional(field, due)),
            note: f.or_saved(NOTE, saved.note.clone(), |f, field| f.optional(field, parse::text)),
            subject: f.or_saved(SUBJECT, saved.subject.clone(), |f, field| f.optional(field, parse::text)),
            work_from: f.or_saved(WORK_FROM, saved.work_from, |f, field| f.optional(field, parse::date)),
            work_to: f.or_saved(WORK_TO, saved.work_to, |f, field| f.optional(field, parse::date)),
            order_number: f.or_saved(ORDER_NUMBER, saved.order_number.clone(), |f, field| {
                f.optional(field, parse::line)
            }),
            lines: typed.map_or(lines, |rows| rows.into_iter().map(|(_, line)| line).collect()),
        };
        if draft.work_from.zip(draft.work_to).is_some_and(|(from, to)| to < from) {
            f.reject(WORK_TO, "The end is before the start.");
        }
        draft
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
            .or((!job.is_completed && !job.is_active)
                .then_some("A closed or cancelled job can't be invoiced."))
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
            _ if invoice.is_credit_note() => None,
            Status::Sent if [invoice.paid, invoice.credited, invoice.written_off] == [Decimal::ZERO; 3] => {
                None
            }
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
            Status::Paid => Some("Nothing is owed on this invoice."),
            Status::Void => Some("A void invoice takes no payment."),
        })
    }
}
