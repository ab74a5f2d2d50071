use chrono::NaiveDate;
use uuid::Uuid;

use crate::{
    access::{Action, EffectiveUser},
    input::{Field, Options, Reader, parse},
    jobs::invoices::model::{Invoice, Pay, unless_managing},
    money::{Currency, Decimal},
};

pub const AMOUNT: Field = Field::new("amount", "Amount").up_to(40);
pub const PAID_ON: Field = Field::new("paid_on", "Paid on");
pub const REFERENCE: Field = Field::new("reference", "Reference");
pub const WRITE_OFF_REASON: Field = Field::new("reason", "Reason");
pub const INVOICES: Field = Field::new("invoice_id", "Invoices that it pays");
pub const MAX_INVOICES: usize = 200;

// Refusals that the SQL rules give too.
pub const PAID_IN_THE_FUTURE: &str = "A payment can't be dated in the future.";
pub const ALREADY_REVERSED: &str = "This payment has already been reversed.";
pub const ONE_CUSTOMER_AND_CURRENCY: &str = "One payment settles invoices of one customer, in one currency.";

#[derive(Clone, Copy, PartialEq, sqlx::Type)]
#[sqlx(type_name = "payment_kind", rename_all = "snake_case")]
pub enum Kind {
    Payment,
    Refund,
    WriteOff,
}

impl Options for Kind {
    const ALL: &[(Self, &str, &str)] = &[
        (Self::Payment, "payment", "Payment"),
        (Self::Refund, "refund", "Refund"),
        (Self::WriteOff, "write_off", "Write-off"),
    ];
}

#[derive(Clone, sqlx::FromRow)]
pub struct Payment {
    pub id: Uuid,
    pub kind: Kind,
    pub invoice_id: Uuid,
    /// Its invoice's.
    pub number: String,
    pub customer: String,
    #[sqlx(flatten)]
    pub currency: Currency,
    pub amount: Decimal,
    pub paid_on: NaiveDate,
    /// Of a write-off, its reason.
    pub reference: Option<String>,
    /// Set if it is part of a payment that settled several invoices.
    pub receipt_id: Option<Uuid>,
    pub recorder: Option<String>,
    pub reverser: Option<String>,
    pub reversal_reason: Option<String>,
}

/// What a payment's form holds.
pub struct NewPayment {
    pub amount: Decimal,
    pub paid_on: NaiveDate,
    pub reference: Option<String>,
}

impl NewPayment {
    pub fn read(f: &mut Reader, currency: Currency, owed: Decimal, today: NaiveDate) -> Self {
        let amount = f.required(AMOUNT, amount_up_to(currency, owed));
        let paid_on = f.optional(PAID_ON, parse::date).unwrap_or(today);
        if paid_on > today {
            f.reject(PAID_ON, PAID_IN_THE_FUTURE);
        }
        Self { amount, paid_on, reference: f.optional(REFERENCE, parse::line) }
    }

    /// With no amount, all that is owed.
    pub fn read_write_off(f: &mut Reader, invoice: &Invoice, today: NaiveDate) -> Self {
        let amount =
            f.optional(AMOUNT, amount_up_to(invoice.currency, invoice.balance)).unwrap_or(invoice.balance);
        Self { amount, paid_on: today, reference: Some(f.required(WRITE_OFF_REASON, parse::line)) }
    }

    /// How much of it goes to each of these invoices, in their order. Those that it does not reach get none.
    pub fn shares(&self, invoices: &[Invoice]) -> Vec<Decimal> {
        let mut left = self.amount;
        let share = |invoice: &Invoice| {
            let share = left.min(invoice.balance);
            left -= share;
            share
        };
        invoices.iter().map(share).take_while(|share| !share.is_zero()).collect()
    }
}

fn amount_up_to(currency: Currency, owed: Decimal) -> impl Fn(&str) -> parse::Parsed<Decimal> {
    move |typed| match currency.parse()(typed)? {
        amount if amount.is_zero() => Err("The amount must be above 0.".to_owned()),
        amount if amount > owed => {
            Err(format!("This is more than the {} that is owed.", currency.money(owed)))
        }
        amount => Ok(amount),
    }
}

pub struct Reverse;
pub struct Refund;
pub struct WriteOff;

impl Action for Reverse {
    type Row = Payment;

    fn refusal(user: &EffectiveUser, payment: &Payment) -> Option<&'static str> {
        unless_managing(user).or(payment.reversal_reason.as_ref().map(|_| ALREADY_REVERSED))
    }
}

impl Action for Refund {
    type Row = Invoice;

    fn refusal(user: &EffectiveUser, invoice: &Invoice) -> Option<&'static str> {
        unless_managing(user)
            .or((invoice.balance >= Decimal::ZERO).then_some("No refund is due on this invoice."))
    }
}

impl Action for WriteOff {
    type Row = Invoice;

    fn refusal(user: &EffectiveUser, invoice: &Invoice) -> Option<&'static str> {
        unless_managing(user).or(Pay::refusal(user, invoice).map(|_| "Nothing is owed on this invoice."))
    }
}
