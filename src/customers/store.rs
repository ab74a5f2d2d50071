use uuid::Uuid;

use super::{
    guard::visible_customers,
    model::{Customer, Details, Manage, NAME},
};
use crate::{
    access::{Acting, Action, Allowed, EffectiveUser},
    db::{expect_rows, sql},
    error::{OnConstraint, Result},
    input::{Reader, parse},
    list::{Finder, ListQuery, Listing, Sort, VIEW},
};

const COLUMNS: &str = "id, name, address, tax_number, payment_terms_days, country, currency,
    invoice_email, is_archived, version,
    display_name(created_by) as created_by, created_at, display_name(updated_by) as updated_by, updated_at,
    (select coalesce(jsonb_agg(c order by c.id), '[]') from customer_contacts c
     where (c.org_id, c.customer_id) = (customers.org_id, customers.id)) as contacts";

const SEARCHED: &str = "name, address, tax_number,
    (select string_agg(concat_ws(' ', c.name, c.email, c.phone), ' ') from customer_contacts c
     where (c.org_id, c.customer_id) = (customers.org_id, customers.id))";

const NAME_TAKEN: &str = "Another customer has this name. They may be archived.";

pub const SORTS: &[Sort] = &[
    Sort::by("name", "Name", "lower(name)", "text"),
    Sort::by("terms", "Payment terms", "payment_terms_days", "integer"),
    Sort::NEWEST,
];

pub const VIEWS: &[(&str, &str)] = &[("current", "Current"), ("archived", "Archived"), ("all", "All")];

pub fn list(user: &EffectiveUser, f: &mut Reader) -> ListQuery {
    let views = [("current", "not is_archived"), ("archived", "is_archived"), ("all", "true")];
    ListQuery::new(COLUMNS, "customers", visible_customers(user), &Listing::read(f, SORTS))
        .and(f.optional(VIEW, parse::one_of(&views)).unwrap_or("not is_archived"))
        .searching(SEARCHED)
}

pub async fn guard_customer<A: Action<Row = Customer>>(tx: &mut Acting, id: Uuid) -> Result<Allowed<A>> {
    let query = sql(["select", COLUMNS, "from customers where id = $1 and", visible_customers(&tx.user)]);
    let customer = sqlx::query_as(query).bind(id).fetch_one(tx.conn()).await?;
    Allowed::check(&tx.user, customer)
}

/// Archived or not.
pub async fn id_of_name(tx: &mut Acting, name: &str) -> Result<Option<Uuid>> {
    let query = sqlx::query_scalar!(
        "select id from customers where org_id = current_org_id() and lower(name) = lower($1)",
        name,
    );
    Ok(query.fetch_optional(tx.conn()).await?)
}

pub async fn create(tx: &mut Acting, details: &Details) -> Result<Uuid> {
    let insert = sqlx::query_scalar!(
        "insert into customers (name, address, tax_number, payment_terms_days, country, currency, invoice_email)
         values ($1, $2, $3, $4, $5::text, $6, $7)
         returning id",
        details.name,
        details.address,
        details.tax_number,
        details.payment_terms_days,
        details.country,
        details.currency,
        details.invoice_email,
    );
    insert.fetch_one(tx.conn()).await.on_constraint("customers_name", NAME.name, NAME_TAKEN)
}

pub async fn update(tx: &mut Acting, customer: &Allowed<Manage>, details: &Details) -> Result<()> {
    let update = sqlx::query!(
        "update customers
         set (name, address, tax_number, payment_terms_days, country, currency, invoice_email)
             = ($3, $4, $5, $6, $7::text, $8, $9)
         where org_id = current_org_id() and id = $1 and version = $2",
        customer.id,
        customer.version,
        details.name,
        details.address,
        details.tax_number,
        details.payment_terms_days,
        details.country,
        details.currency,
        details.invoice_email,
    );
    expect_rows(update.execute(tx.conn()).await.on_constraint("customers_name", NAME.name, NAME_TAKEN)?, 1)
}

pub async fn set_archived(tx: &mut Acting, customer: &Allowed<Manage>, is_archived: bool) -> Result<()> {
    let update = sqlx::query!(
        "update customers set is_archived = $3 where org_id = current_org_id() and id = $1 and version = $2",
        customer.id,
        customer.version,
        is_archived,
    );
    expect_rows(update.execute(tx.conn()).await?, 1)
}

pub const FINDER: Finder = Finder {
    path: "/customers",
    widened: Some((VIEW.name, "all")),
    query: |user, listing| {
        let columns = "id, name as title, case when is_archived then 'Archived' end as note";
        ListQuery::new(columns, "customers", visible_customers(user), listing)
            .searching(SEARCHED)
            .named_by("name")
    },
};
