//! The value of work that is not yet billed.

use std::collections::BTreeMap;

use super::hours::model::{Filter, View};
use crate::{
    access::{Acting, EffectiveUser, Permission},
    error::Result,
    format,
    jobs::results::ReportFilter,
    list::Dates,
    money::{Currency, Decimal},
};

struct Part {
    stage: String,
    /// `None` for work with no rate.
    value: Option<(Currency, Decimal)>,
    seconds: i64,
}

pub struct HourValues {
    filter: ReportFilter,
    parts: Vec<Part>,
}

impl HourValues {
    pub async fn load(tx: &mut Acting, filter: ReportFilter) -> Result<Self> {
        tx.user.require_permission(Permission::RevenueView)?;
        let query = sqlx::query!(
            r#"select stage as "stage!", currency, decimals, seconds as "seconds!", value
               from value_of_hours($1, $2, $3, $4)"#,
            filter.from,
            filter.to,
            filter.customer,
            filter.project
        );
        let parts = query.map(|row| Part {
            stage: row.stage,
            value: row
                .currency
                .zip(row.decimals)
                .map(|(code, places)| Currency::stored(&code, places))
                .zip(row.value),
            seconds: row.seconds,
        });
        Ok(Self { filter, parts: parts.fetch_all(tx.conn()).await? })
    }

    /// All of one project's billable work in a currency, billed or not.
    pub(super) fn worked(&self, currency: Currency) -> Decimal {
        let values = self.parts.iter().filter_map(|part| part.value);
        values
            .filter(|(other, _)| other.code() == currency.code())
            .map(|(_, value)| currency.round(value))
            .sum()
    }

    /// Each stage that has work: its label, its value, and where its rows are for this person.
    pub fn unbilled(&self, user: &EffectiveUser) -> Vec<(&'static str, String, Option<String>)> {
        let ReportFilter { customer, project, .. } = self.filter;
        let dates = self.filter.dates();
        let in_billing = |view: View| {
            let hours = Filter { view, dates, customer, project, invoice: None };
            user.has_permission(Permission::InvoicesView).then(|| hours.url())
        };
        let drafts = format!(
            "/invoices?view=draft{}",
            customer.map(|id| format!("&customer_id={id}")).unwrap_or_default()
        );
        let stages = [
            (
                "waiting",
                "Waiting for transfer",
                user.has_permission(Permission::EntriesView).then(|| self.entries_url(dates)),
            ),
            ("unbilled", "Ready to bill", in_billing(View::Unbilled)),
            ("drafted", "On drafts", user.has_permission(Permission::InvoicesView).then_some(drafts)),
        ];
        let figure = |(stage, label, href): (&str, &'static str, Option<String>)| {
            let value = by_currency(
                self.parts.iter().filter(|part| part.stage == stage).filter_map(|part| part.value),
            );
            (!value.is_empty()).then_some((label, value, href))
        };
        let unrated = self.parts.iter().filter(|part| part.value.is_none() && part.stage != "not_hourly");
        let unrated: i64 = unrated.map(|part| part.seconds).sum();
        let unrated = (unrated > 0).then(|| {
            let rates = user.has_permission(Permission::RatesManage).then(|| "/billing/rates".to_owned());
            ("With no rate", format!("{} hours", format::hours(unrated)), rates)
        });
        stages.into_iter().filter_map(figure).chain(unrated).collect()
    }

    fn entries_url(&self, dates: Dates) -> String {
        let [from, to] = [dates.from, dates.to].map(format::date_input);
        let project = self.filter.project.map(|id| format!("&project_id={id}")).unwrap_or_default();
        format!("/entries?status=waiting&from={from}&to={to}{project}")
    }
}

/// Such as `EUR 80.00 + USD 1,200.00`, since currencies are never added up.
pub(super) fn by_currency(amounts: impl Iterator<Item = (Currency, Decimal)>) -> String {
    let mut sums: BTreeMap<String, (Currency, Decimal)> = BTreeMap::new();
    for (currency, amount) in amounts {
        sums.entry(currency.code().to_owned()).or_insert((currency, Decimal::ZERO)).1 += amount;
    }
    sums.into_values().map(|(currency, sum)| currency.money(sum)).collect::<Vec<_>>().join(" + ")
}
