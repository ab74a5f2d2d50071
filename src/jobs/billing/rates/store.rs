use chrono::NaiveDate;
use uuid::Uuid;

use super::model::{Method, PERSON, Subject, Terms};
use crate::{
    access::{Acting, Permission},
    customers::guard::CUSTOMER,
    db::expect_rows,
    error::{AppError, Result},
    jobs::summary::PROJECT,
    list::{ListQuery, Listing, Picker, Sort},
    money::{Currency, Decimal},
};

pub const CUSTOMERS: Picker =
    Picker::new(CUSTOMER, "select id, name from customers_to_price()").named("customers to price");
pub const PROJECTS: Picker =
    Picker::new(PROJECT.up_to(410), "select id, name from projects_to_price()").named("projects to price");
pub const BILLED_PEOPLE: Picker =
    Picker::new(PERSON, "select * from people_in_reach('rates.manage')").named("rates.manage");
pub const PAID_PEOPLE: Picker =
    Picker::new(PERSON, "select * from people_in_reach('labour.manage')").named("labour.manage");

/// The rates for one thing stand together, the oldest first.
pub const SORTS: &[Sort] =
    &[Sort::by("name", "Name", "concat(lower(coalesce(name, '')), ' ', start_date)", "text")];

pub fn billing_rates(listing: &Listing) -> ListQuery {
    let from = "(select *, nullif(concat_ws(' · ', customer_name(customer_id), project_name(project_id),
                                            display_name(user_id) || name_tag(user_id)), '') as name,
                        lead(start_date) over (
                            partition by customer_id, project_id, user_id,
                                         case when coalesce(customer_id, project_id) is null then currency end
                            order by start_date) as next_start
                 from billing_rates where org_id = current_org_id()) rates";
    ListQuery::new("*", from, "(select has_permission('revenue.view'))", listing).searching("name")
}

pub fn cost_rates(listing: &Listing) -> ListQuery {
    let from = "(select *, display_name(user_id) || name_tag(user_id) as name,
                        lead(start_date) over (partition by user_id order by start_date) as next_start
                 from cost_rates where org_id = current_org_id()) rates";
    ListQuery::new("*", from, "(select has_permission('labour.manage'))", listing).searching("name")
}

/// Checks that all of `subject` may be priced, and gives the currency that it is usually billed in.
pub async fn guard_subject(tx: &mut Acting, subject: Subject) -> Result<Currency> {
    tx.user.require_permission(Permission::RatesManage)?;
    let named =
        [(CUSTOMERS, subject.customer_id), (PROJECTS, subject.project_id), (BILLED_PEOPLE, subject.user_id)];
    for (picker, id) in named {
        if let Some(id) = id
            && !picker.offers(tx, id).await?
        {
            return Err(AppError::NotFound);
        }
    }
    let query = sqlx::query_scalar!(
        "select coalesce((select currency from customers_to_price() where id = $1),
                         (select currency from projects_to_price() where id = $2))",
        subject.customer_id,
        subject.project_id
    );
    Ok(query.fetch_one(tx.conn()).await?.map_or(tx.user.currency(), |code| Currency::of(&code)))
}

pub async fn set_billing_rate(
    tx: &mut Acting,
    subject: Subject,
    start: NaiveDate,
    amount: Decimal,
    currency: Currency,
) -> Result<Uuid> {
    let query = sqlx::query_scalar!(
        r#"select set_billing_rate($1, $2, $3, $4, $5, $6, $7) as "id!""#,
        subject.customer_id,
        subject.project_id,
        subject.user_id,
        start,
        amount,
        currency.code(),
        currency.decimals()
    );
    Ok(query.fetch_one(tx.conn()).await?)
}

pub async fn delete_billing_rate(tx: &mut Acting, id: Uuid) -> Result<()> {
    sqlx::query!("select id from billing_rates where (org_id, id) = (current_org_id(), $1)", id)
        .fetch_one(tx.conn())
        .await?;
    expect_rows(sqlx::query!("select delete_billing_rate($1)", id).execute(tx.conn()).await?, 1)
}

pub async fn set_cost_rate(tx: &mut Acting, person: Uuid, start: NaiveDate, amount: Decimal) -> Result<Uuid> {
    if !PAID_PEOPLE.offers(tx, person).await? {
        return Err(AppError::NotFound);
    }
    let decimals = tx.user.currency().decimals();
    let query = sqlx::query_scalar!(
        r#"select set_cost_rate($1, $2, $3, $4) as "id!""#,
        person,
        start,
        amount,
        decimals
    );
    Ok(query.fetch_one(tx.conn()).await?)
}

pub async fn delete_cost_rate(tx: &mut Acting, id: Uuid) -> Result<()> {
    sqlx::query!("select id from cost_rates where (org_id, id) = (current_org_id(), $1)", id)
        .fetch_one(tx.conn())
        .await?;
    expect_rows(sqlx::query!("select delete_cost_rate($1)", id).execute(tx.conn()).await?, 1)
}

/// A project with no budget takes `usual` as its currency.
pub async fn terms(tx: &mut Acting, project: Uuid, usual: Currency) -> Result<Terms> {
    tx.user.require_permission(Permission::RevenueView)?;
    let query =
        sqlx::query_as("select * from project_terms where (org_id, project_id) = (current_org_id(), $1)");
    let saved: Option<Terms> = query.bind(project).fetch_optional(tx.conn()).await?;
    let terms = saved.unwrap_or(Terms { method: Method::Hourly, budget: None, currency: usual, version: 0 });
    Ok(Terms { currency: terms.budget.map_or(usual, |_| terms.currency), ..terms })
}

pub async fn set_terms(tx: &mut Acting, project: Uuid, terms: Terms) -> Result<()> {
    let query = sqlx::query!(
        "select set_project_terms($1, $2, $3, $4, $5, $6)",
        project,
        terms.version,
        terms.method as Method,
        terms.budget,
        terms.currency.code(),
        terms.currency.decimals()
    );
    expect_rows(query.execute(tx.conn()).await?, 1)
}

/// For a cost rate that has just been written.
pub async fn doubt_about_locks(tx: &mut Acting, rate: Uuid) -> Result<Option<String>> {
    let query = sqlx::query_scalar!(
        r#"select daterange(start_date, (select min(start_date) from cost_rates later
                                         where (later.org_id, later.user_id) = (r.org_id, r.user_id)
                                           and later.start_date > r.start_date)) && locked_days() as "reaches!"
           from cost_rates r where (org_id, id) = (current_org_id(), $1)"#,
        rate
    );
    let doubt = "This rate reaches into a locked month, and changes that month's labour and profit.";
    Ok(query.fetch_one(tx.conn()).await?.then(|| doubt.to_owned()))
}
