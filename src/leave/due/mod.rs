//! What other features ask about a person's days: how many hours are due, and why fewer than usual.

use chrono::NaiveDate;
use leptos::prelude::*;
use rust_decimal::Decimal;
use uuid::Uuid;

use crate::{access::Acting, error::Result};

#[derive(Clone, sqlx::FromRow)]
pub struct DueDay {
    pub user_id: Uuid,
    pub day: NaiveDate,
    /// In seconds, before leave and holidays.
    pub usual: i32,
    pub holiday: Option<String>,
    /// The share of the day that approved leave takes.
    pub away: Decimal,
    /// In seconds.
    pub due: i32,
}

impl DueDay {
    /// It never names the kind of leave, which colleagues may not know.
    pub fn absence(&self) -> Option<String> {
        let leave = if self.away < Decimal::ONE { "Half day away" } else { "Away" };
        self.holiday.clone().or((!self.away.is_zero()).then(|| leave.to_owned()))
    }

    pub fn mark(&self) -> Option<AnyView> {
        let text = self.absence()?;
        Some(view! { <span class="absence" title=text.clone() dir="auto">{text.clone()}</span> }.into_any())
    }
}

/// By person and day. It leaves out anyone whose absence the effective user may not know of.
pub async fn days(
    tx: &mut Acting,
    people: &[Uuid],
    first: NaiveDate,
    last: NaiveDate,
) -> Result<Vec<DueDay>> {
    let query = sqlx::query_as("select * from days_due($1, $2, $3) order by user_id, day");
    Ok(query.bind(people).bind(first).bind(last).fetch_all(tx.conn()).await?)
}
