//! Billing on the dashboard, and what a project or a customer has earned on its page.

use leptos::prelude::*;
use uuid::Uuid;

use super::{
    HourValues,
    hours::backlog,
    labour::unrated_note,
    rates::{self, model::Terms},
};
use crate::{
    access::{Acting, Permission},
    customers::guard::customer_currency,
    error::Result,
    format,
    input::Options,
    jobs::results::{self, ReportFilter},
    list::Dates,
    money,
    ui::{Card, LinkFact, ShortList},
};

const SHOWN: usize = 6;

/// A label, its text, and where the rows behind it are.
type Figure = (&'static str, String, Option<String>);

/// Nothing while no hours are ready, so that a firm which bills only jobs sees no trace of it.
pub async fn to_bill(tx: &mut Acting) -> Result<Vec<Children>> {
    if !tx.user.has_permission(Permission::InvoicesManage) {
        return Ok(Vec::new());
    }
    let ready = backlog(tx, Dates::default(), None).await?.ready;
    let more = i64::try_from(ready.len().saturating_sub(SHOWN)).unwrap_or(i64::MAX);
    let items: Vec<_> = (ready.into_iter().take(SHOWN))
        .map(|hours| {
            let note =
                format!("{} hours · {}", format::hours(hours.seconds), hours.currency.money(hours.value));
            ("/billing".to_owned(), hours.customer, note)
        })
        .collect();
    let card = (!items.is_empty())
        .then(|| ShortList::Queue.card(("Hours to bill", ""), "/billing".to_owned(), items, more));
    Ok(card.into_iter().collect())
}

pub async fn of_customer(tx: &mut Acting, id: Uuid) -> Result<Vec<Children>> {
    if !tx.user.has_permission(Permission::RevenueView) {
        return Ok(Vec::new());
    }
    let filter = ReportFilter { customer: Some(id), ..ReportFilter::all_time(&tx.user) };
    let values = HourValues::load(tx, filter).await?;
    let earnings = Earnings::load(tx, filter, &values).await?;
    if earnings.groups.is_empty() {
        return Ok(Vec::new());
    }
    Ok(vec![Box::new(move || view! { <Card title="Earnings">{earnings.draw()}</Card> }.into_any())])
}

pub async fn of_project(tx: &mut Acting, id: Uuid) -> Result<Vec<Children>> {
    if !tx.user.has_permission(Permission::RevenueView) {
        return Ok(Vec::new());
    }
    let filter = ReportFilter { project: Some(id), ..ReportFilter::all_time(&tx.user) };
    let customer = sqlx::query_scalar!("select customer_id from projects_here where id = $1", id);
    let customer = customer.fetch_one(tx.conn()).await?;
    let usual = customer_currency(tx, customer).await?;
    let terms = rates::terms_of_project(tx, id, usual).await?;
    let values = HourValues::load(tx, filter).await?;
    let mut earnings = Earnings::load(tx, filter, &values).await?;
    earnings.groups.insert(0, terms_figures(terms, &values));
    let can_set = tx.user.has_permission(Permission::RatesManage);
    Ok(vec![Box::new(move || {
        let aside = move || can_set.then(|| rates::terms::dialog(id, terms));
        view! { <Card title="Earnings" aside>{earnings.draw()}</Card> }.into_any()
    })])
}

fn terms_figures(Terms { method, budget, currency, .. }: Terms, values: &HourValues) -> Vec<Figure> {
    let mut figures: Vec<Figure> = vec![("Billed", method.label().to_owned(), None)];
    if let Some(budget) = budget {
        let used = values.worked(currency);
        figures.push(("Budget", currency.money(budget), None));
        figures.push((
            "Used",
            format!("{} ({})", currency.money(used), money::percent_text(used, budget)),
            None,
        ));
    }
    figures
}

struct Earnings {
    /// The results in each currency, and then the work that is not yet billed.
    groups: Vec<Vec<Figure>>,
    /// Its text and its address.
    note: Option<(String, String)>,
}

impl Earnings {
    async fn load(tx: &mut Acting, filter: ReportFilter, values: &HourValues) -> Result<Self> {
        let mut groups: Vec<Vec<Figure>> = Vec::new();
        if tx.user.has_permission(Permission::ProfitView) {
            for (currency, total) in results::totals(tx, filter).await? {
                groups.push(total.figures(ReportFilter { currency, ..filter }));
            }
        }
        groups.push(values.unbilled(&tx.user));
        groups.retain(|figures| !figures.is_empty());
        Ok(Self { groups, note: unrated_note(tx, filter).await? })
    }

    fn draw(self) -> AnyView {
        let fact = |(label, value, href): Figure| view! { <LinkFact label value href /> };
        let group = |figures: Vec<Figure>| view! { <dl class="facts earnings">{figures.into_iter().map(fact).collect_view()}</dl> };
        view! {
            {self.groups.into_iter().map(group).collect_view()}
            {self.note.map(|(text, href)| view! { <p class="hint"><a href=href>{text}</a></p> })}
        }
        .into_any()
    }
}
