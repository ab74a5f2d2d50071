//! What a proforma and its job order both say: for whom, what and when, and what it earns.

use axum::response::Response;
use chrono::NaiveDate;
use leptos::prelude::*;
use sqlx::{FromRow, postgres::PgRow};
use uuid::Uuid;

use crate::{
    access::{Acting, EffectiveUser, Permission},
    api::{JsonRow, Members},
    customers::guard::{CUSTOMER, all_customers, customer_choice, customer_link},
    error::{AppError, Result},
    export::{Cell, Download, Exportable},
    format,
    http::Visit,
    input::{Field, Fields, Reader},
    list::{ListQuery, Listing, Offer, Pick, Sort},
    money::{self, Currency, Decimal},
    ui::{Choice, Fact, LinkFact, Stat},
    work::projects::{guard::project_choice, model::project_url},
};

pub const PROJECT: Field = Field::new("project_id", "Project");

/// What profit is called wherever the cost of people's hours has not been taken off.
pub const BEFORE_LABOUR: &str = "Profit before labour";

/// There is no sort by amount, since the order of the rows would give revenue away.
pub const SORTS: &[Sort] = &[
    Sort::NEWEST,
    Sort::OLDEST,
    Sort::by("end", "End date", "coalesce(end_date, 'infinity')", "date"),
    Sort::by("customer", "Customer", "lower(customer_name(customer_id))", "text"),
];

#[derive(Clone, sqlx::FromRow)]
pub struct JobSummary {
    pub number: i32,
    pub customer_id: Uuid,
    pub customer: String,
    pub project_id: Option<Uuid>,
    pub project: Option<String>,
    pub description: String,
    pub start_date: Option<NaiveDate>,
    pub end_date: Option<NaiveDate>,
    #[sqlx(flatten)]
    pub currency: Currency,
    /// Never selected for someone who may not see it.
    #[sqlx(default)]
    pub revenue: Option<Decimal>,
}

/// Picks the column list that includes revenue only for someone who may see it.
pub fn columns_for(user: &EffectiveUser, [plain, with_revenue]: [&'static str; 2]) -> &'static str {
    if user.has_permission(Permission::RevenueView) { with_revenue } else { plain }
}

/// The profit and the revenue that it was made on, for someone who may see profit.
pub fn profit(user: &EffectiveUser, revenue: Option<Decimal>, cost: Decimal) -> Option<(Decimal, Decimal)> {
    revenue.filter(|_| user.has_permission(Permission::ProfitView)).map(|revenue| (revenue - cost, revenue))
}

/// The figures that this person may see, each as a key, a label and its text.
pub fn figures(
    user: &EffectiveUser,
    currency: Currency,
    revenue: Option<Decimal>,
    (cost_label, cost): (&'static str, Decimal),
) -> Vec<(&'static str, &'static str, String)> {
    let revenue = revenue.filter(|_| user.has_permission(Permission::RevenueView));
    let profit = profit(user, revenue, cost);
    let figures = [
        revenue.map(|revenue| ("revenue", "Revenue", currency.money(revenue))),
        Some(("cost", cost_label, currency.money(cost))),
        profit.map(|(profit, _)| ("profit", BEFORE_LABOUR, currency.money(profit))),
        profit.map(|(profit, revenue)| ("margin", "Margin", money::percent_text(profit, revenue))),
    ];
    figures.into_iter().flatten().collect()
}

pub fn stats(figures: Vec<(&'static str, &'static str, String)>) -> AnyView {
    let stat = |(_, label, value)| view! { <Stat label value note="" /> };
    view! { <div class="stats">{figures.into_iter().map(stat).collect_view()}</div> }.into_any()
}

impl JobSummary {
    /// The last headings of an export, which depend on who asks.
    fn earnings_headings(user: &EffectiveUser) -> &'static [&'static str] {
        match (user.has_permission(Permission::RevenueView), user.has_permission(Permission::ProfitView)) {
            (true, true) => &["Revenue", "Profit", "Margin %"],
            (true, false) => &["Revenue"],
            (false, _) => &[],
        }
    }

    pub fn earnings_cells(&self, user: &EffectiveUser, cost: Decimal) -> Vec<Cell> {
        let amount = |value: Decimal| Cell::from(self.currency.round(value));
        let profit = profit(user, self.revenue, cost)
            .map(|(profit, revenue)| [amount(profit), money::percent(profit, revenue).into()]);
        self.revenue.map(amount).into_iter().chain(profit.into_iter().flatten()).collect()
    }

    /// Under "Customer", "Project", "Description", "Starts", "Ends" and "Currency".
    pub fn cells(&self) -> [Cell; 6] {
        let Self { customer, project, description, start_date, end_date, currency, .. } = self.clone();
        [
            customer.into(),
            project.into(),
            description.into(),
            start_date.into(),
            end_date.into(),
            currency.code().to_owned().into(),
        ]
    }

    /// A list's last cells, which depend on who reads it.
    pub fn earnings_columns(&self, user: &EffectiveUser, cost: Decimal) -> AnyView {
        let margin =
            profit(user, self.revenue, cost).map(|(profit, revenue)| money::percent_text(profit, revenue));
        view! {
            {self.revenue.map(|revenue| view! {
                <td class="number" data-label="Revenue">{self.currency.money(revenue)}</td>
            })}
            {margin.map(|margin| view! { <td class="number" data-label="Margin">{margin}</td> })}
        }
        .into_any()
    }

    /// Lines of a `<dl class="facts">`.
    pub async fn facts(&self, tx: &mut Acting) -> Result<Children> {
        let project_page = project_choice(tx, self.project_id).await?.and(self.project_id).map(project_url);
        let customer_page = customer_link(&tx.user, self.customer_id);
        let summary = self.clone();
        Ok(Box::new(move || {
            view! {
                <LinkFact label="Customer" value=summary.customer href=customer_page />
                <LinkFact label="Project" value=summary.project href=project_page />
                <Fact label="Dates" value=format::period(summary.start_date, summary.end_date) />
            }
            .into_any()
        }))
    }
}

/// `columns` ends in revenue and margin. This drops whichever of the two the person may not see.
pub fn visible_columns(user: &EffectiveUser, columns: &'static [&'static str]) -> &'static [&'static str] {
    let hidden = [Permission::RevenueView, Permission::ProfitView]
        .iter()
        .filter(|needed| !user.has_permission(**needed))
        .count();
    columns.get(..columns.len().saturating_sub(hidden)).unwrap_or_default()
}

/// The summary as members of a row in `/api/v1`. Revenue is null for those who may not see it.
pub fn members<Row: JsonRow>(members: Members<'_, Row>, brief: fn(&Row) -> &JobSummary) -> Members<'_, Row> {
    members
        .add("number", |row| brief(row).number)
        .add("customer_id", |row| brief(row).customer_id)
        .add("customer", |row| &brief(row).customer)
        .add("project_id", |row| brief(row).project_id)
        .add("project", |row| &brief(row).project)
        .add("description", |row| &brief(row).description)
        .add("start_date", |row| brief(row).start_date)
        .add("end_date", |row| brief(row).end_date)
        .add("currency", |row| brief(row).currency.code())
        .optional_decimal("revenue", |row, user| {
            let revenue = brief(row).revenue.filter(|_| user.has_permission(Permission::RevenueView));
            revenue.map(|revenue| brief(row).currency.round(revenue))
        })
}

/// Builds the part of a list's query that differs between proformas and job orders.
pub type List = fn(&EffectiveUser, &Listing, &mut Reader) -> ListQuery;

/// Adds what both lists share: the search and the filter by customer.
pub async fn list(
    tx: &mut Acting,
    query: &Fields,
    list: List,
) -> Result<(ListQuery, Option<Uuid>, Option<AppError>)> {
    let customer = all_customers(&tx.user).resolve(tx, query, None).await?;
    let ((query, customer), error) = query.read_partly(|f| {
        let listing = Listing::read(f, SORTS);
        let customer = customer.optional(f);
        let query = list(&tx.user, &listing, f).and_some("customer_id = ?", customer);
        (query.searching("'PJO-' || number, description, customer_name(customer_id)"), customer)
    });
    Ok((query, customer, error))
}

/// `headings` are followed by those of the earnings that the person may see.
pub async fn export<Row>(visit: &Visit, of: List, headings: &[&str]) -> Result<Response>
where
    Row: Exportable + Unpin + for<'r> FromRow<'r, PgRow>,
{
    let download = Download::start(visit).await?;
    let mut tx = visit.begin().await?;
    let (query, _, error) = list(&mut tx, &visit.query, of).await?;
    error.map_or(Ok(()), Err)?;
    let headings = [headings, JobSummary::earnings_headings(&tx.user)].concat();
    query.export::<Row>(download.named(Row::SUBJECT.replace('_', "-")), tx, &headings).await?.respond().await
}

/// The filter by customer, for those who may see customers.
pub async fn customer_filter(tx: &mut Acting, chosen: Option<Uuid>) -> Result<Children> {
    let (offer, current): (Offer, Option<Choice>) =
        (all_customers(&tx.user).offer(tx).await?, customer_choice(tx, chosen).await?);
    Ok(Box::new(move || {
        (!offer.is_empty() || current.is_some())
            .then(|| view! { <Pick offer current none="All" /> })
            .into_any()
    }))
}

/// A list's address for one customer.
pub fn of_customer(path: &str, customer: Uuid) -> String {
    Fields::default().with(CUSTOMER.name, customer).url(path)
}
