//! What has been paid on an invoice.

use chrono::NaiveDate;
use uuid::Uuid;

use super::model::{Invoice, Pay, unless_managing};
use crate::{
    access::{Acting, Action, Allowed, EffectiveUser, Permission, See},
    db::expect_rows,
    error::Result,
    input::{Field, Reader, parse},
    money::Decimal,
};

pub const AMOUNT: Field = Field::new("amount", "Amount").up_to(40);
pub const PAID_ON: Field = Field::new("paid_on", "Paid on");
pub const REFERENCE: Field = Field::new("reference", "Reference");

// Refusals that the SQL rules give too.
pub const PAID_IN_THE_FUTURE: &str = "A payment can't be dated in the future.";
pub const ALREADY_REVERSED: &str = "This payment has already been reversed.";

#[derive(Clone)]
pub struct Payment {
    pub id: Uuid,
    pub invoice_id: Uuid,
    pub amount: Decimal,
    pub paid_on: NaiveDate,
    pub reference: Option<String>,
    pub recorder: Option<String>,
    pub reverser: Option<String>,
    pub reversal_reason: Option<String>,
}

/// What a payment's form holds.
pub struct NewPayment {
    amount: Decimal,
    paid_on: NaiveDate,
    reference: Option<String>,
}

impl NewPayment {
    pub fn read(f: &mut Reader, invoice: &Invoice, today: NaiveDate) -> Self {
        let amount = f.required(AMOUNT, |typed| match invoice.currency.parse()(typed)? {
            amount if amount.is_zero() => Err("A payment must be above 0.".to_owned()),
            amount if amount > invoice.balance => Err(format!(
                "This is more than the {} that is owed.",
                invoice.currency.money(invoice.balance)
            )),
            amount => Ok(amount),
        });
        let paid_on = f.optional(PAID_ON, parse::date).unwrap_or(today);
        if paid_on > today {
            f.reject(PAID_ON, PAID_IN_THE_FUTURE);
        }
        Self { amount, paid_on, reference: f.optional(REFERENCE, parse::line) }
    }
}

pub struct Reverse;

impl Action for Reverse {
    type Row = Payment;

    fn refusal(user: &EffectiveUser, payment: &Payment) -> Option<&'static str> {
        unless_managing(user).or(payment.reversal_reason.as_ref().map(|_| ALREADY_REVERSED))
    }
}

pub async fn guard_payment(tx: &mut Acting, id: Uuid) -> Result<Allowed<Reverse>> {
    tx.user.require_permission(Permission::InvoicesView)?;
    let query = sqlx::query_as!(
        Payment,
        "select id, invoice_id, amount, paid_on, reference, reversal_reason,
                display_name(created_by) as recorder, display_name(reversed_by) as reverser
         from payments
         where org_id = current_org_id() and id = $1",
        id,
    );
    let payment = query.fetch_one(tx.conn()).await?;
    Allowed::check(&tx.user, payment)
}

pub async fn of_invoice(tx: &mut Acting, invoice: &Allowed<See<Invoice>>) -> Result<Vec<Payment>> {
    let query = sqlx::query_as!(
        Payment,
        "select id, invoice_id, amount, paid_on, reference, reversal_reason,
                display_name(created_by) as recorder, display_name(reversed_by) as reverser
         from payments
         where org_id = current_org_id() and invoice_id = $1
         order by paid_on, id",
        invoice.id,
    );
    Ok(query.fetch_all(tx.conn()).await?)
}

/// With no `version`, it is added to whatever else has been paid meanwhile, if it still fits.
pub async fn record(
    tx: &mut Acting,
    invoice: &Allowed<Pay>,
    version: Option<i32>,
    payment: NewPayment,
) -> Result<()> {
    let record = sqlx::query!(
        "select record_payment($1, $2, $3, $4, $5)",
        invoice.id,
        version,
        payment.amount,
        payment.paid_on,
        payment.reference
    );
    expect_rows(record.execute(tx.conn()).await?, 1)
}

pub async fn reverse(tx: &mut Acting, payment: &Allowed<Reverse>, reason: String) -> Result<()> {
    let reverse = sqlx::query!("select reverse_payment($1, $2)", payment.id, reason);
    expect_rows(reverse.execute(tx.conn()).await?, 1)
}
