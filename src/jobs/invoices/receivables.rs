//! What customers owe, by how long it is overdue.

use std::ops::RangeInclusive;

use uuid::Uuid;

use crate::{
    access::{Acting, Permission},
    error::Result,
    input::{Field, Options},
    money::{Currency, Decimal},
};

pub const AGE: Field = Field::new("age", "Overdue by");

#[derive(Clone, Copy, PartialEq)]
pub enum Age {
    NotDue,
    UpTo30,
    UpTo60,
    UpTo90,
    Over90,
}

impl Options for Age {
    const ALL: &[(Self, &str, &str)] = &[
        (Self::NotDue, "not_due", "Not overdue"),
        (Self::UpTo30, "1-30", "1–30 days"),
        (Self::UpTo60, "31-60", "31–60 days"),
        (Self::UpTo90, "61-90", "61–90 days"),
        (Self::Over90, "over_90", "Over 90 days"),
    ];
}

impl Age {
    /// The days past the due date that this band covers.
    pub fn days(self) -> RangeInclusive<i32> {
        match self {
            Self::NotDue => 0..=0,
            Self::UpTo30 => 1..=30,
            Self::UpTo60 => 31..=60,
            Self::UpTo90 => 61..=90,
            Self::Over90 => 91..=i32::MAX,
        }
    }

    pub fn url(self) -> String {
        format!("/invoices?view=unpaid&{}={}", AGE.name, self.key())
    }
}

/// The balances of one customer that fell due on one day.
#[derive(Clone)]
pub struct Debt {
    pub currency: Currency,
    pub customer_id: Uuid,
    pub customer: String,
    days_overdue: i32,
    pub balance: Decimal,
}

/// The debts of each currency, by customer. Currencies are never added up.
pub async fn by_currency(tx: &mut Acting) -> Result<Vec<(Currency, Vec<Debt>)>> {
    tx.user.require_permission(Permission::InvoicesView)?;
    let query = sqlx::query!(
        r#"select currency as "currency!", decimals as "decimals!",
                  customer_id as "customer_id!", customer_name(customer_id) as "customer!",
                  days_overdue as "days_overdue!", sum(balance) as "balance!"
           from invoices_here
           where status = 'sent' or is_overpaid
           group by currency, decimals, customer_id, days_overdue
           order by currency, decimals, lower(customer_name(customer_id)), customer_id"#,
    );
    let query = query.map(|row| Debt {
        currency: Currency::stored(&row.currency, row.decimals),
        customer_id: row.customer_id,
        customer: row.customer,
        days_overdue: row.days_overdue,
        balance: row.balance,
    });
    let debts = query.fetch_all(tx.conn()).await?;
    let groups = debts.chunk_by(|a, b| a.currency == b.currency);
    Ok(groups.filter_map(|debts| Some((debts.first()?.currency, debts.to_vec()))).collect())
}

/// For debts in one currency.
pub fn by_age(debts: &[Debt]) -> Vec<(Age, Decimal)> {
    let sum = |age: Age| {
        debts.iter().filter(|debt| age.days().contains(&debt.days_overdue)).map(|debt| debt.balance).sum()
    };
    Age::ALL.iter().map(|(age, ..)| (*age, sum(*age))).collect()
}

pub fn total(debts: &[Debt]) -> Decimal {
    debts.iter().map(|debt| debt.balance).sum()
}
