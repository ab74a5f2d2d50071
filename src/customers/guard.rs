//! What other features ask before they name a customer.

use uuid::Uuid;

use crate::{
    access::{Acting, EffectiveUser, Permission},
    error::{AppError, Result},
    input::Field,
    list::Picker,
    money::Currency,
    ui::Choice,
};

pub const CUSTOMER: Field = Field::new("customer_id", "Customer");

pub fn customer_url(id: Uuid) -> String {
    format!("/customers/{id}")
}

/// The customer's page, if the person may open it.
pub fn customer_link(user: &EffectiveUser, id: Uuid) -> Option<String> {
    user.has_permission(Permission::CustomersView).then(|| customer_url(id))
}

/// The customers that a new row may name.
pub fn open_customers(user: &EffectiveUser) -> Picker {
    Picker::within(
        CUSTOMER,
        "select id, name from customers where not is_archived and",
        visible_customers(user),
    )
    .named("open customers")
}

/// For a filter, which may also name an archived one.
pub fn all_customers(user: &EffectiveUser) -> Picker {
    Picker::within(CUSTOMER, "select id, name from customers where", visible_customers(user))
        .named("customers")
}

/// The condition that limits a query on `customers` to what the user may see.
pub fn visible_customers(user: &EffectiveUser) -> &'static str {
    if user.has_permission(Permission::CustomersView) { "org_id = current_org_id()" } else { "false" }
}

/// The customer that an address names, archived or not, if the user may see customers.
pub async fn customer_choice(tx: &mut Acting, id: Option<Uuid>) -> Result<Option<Choice>> {
    let Some(id) = id.filter(|_| tx.user.has_permission(Permission::CustomersView)) else { return Ok(None) };
    let query = sqlx::query_as!(
        Choice,
        r#"select id::text as "value!", name as label
           from customers
           where (org_id, id) = (current_org_id(), $1)"#,
        id,
    );
    Ok(query.fetch_optional(tx.conn()).await?)
}

/// The customer's own currency, or else the organization's.
pub async fn customer_currency(tx: &mut Acting, id: Option<Uuid>) -> Result<Currency> {
    let query = sqlx::query_scalar!(
        "select currency from customers where (org_id, id) = (current_org_id(), $1) and $2",
        id,
        tx.user.has_permission(Permission::CustomersView),
    );
    let own = query.fetch_optional(tx.conn()).await?.flatten();
    Ok(own.map_or(tx.user.currency(), |code| Currency::of(&code)))
}

/// Checks the customer that a row names, unless it already had that one.
pub async fn guard_chosen_customer(tx: &mut Acting, chosen: Option<Uuid>, saved: Option<Uuid>) -> Result<()> {
    let Some(id) = chosen.filter(|_| chosen != saved) else { return Ok(()) };
    if open_customers(&tx.user).offers(tx, id).await? {
        Ok(())
    } else if customer_choice(tx, Some(id)).await?.is_some() {
        Err(AppError::invalid(CUSTOMER.name, "This customer has been archived."))
    } else {
        Err(AppError::NotFound)
    }
}
