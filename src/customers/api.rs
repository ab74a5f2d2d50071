use schemars::JsonSchema;
use serde::Serialize;
use uuid::Uuid;

use super::{
    actions::{create_customer, update_customer},
    contacts::model::Contact,
    model::{ADDRESS, COUNTRY, CURRENCY, Customer, INVOICE_EMAIL, NAME, TAX_NUMBER, TERMS},
    store,
};
use crate::{
    access::Permission,
    api::{JsonRow, Members, Resource, Writes, from_fields},
    list::VIEW,
};

pub const CUSTOMERS: Resource = Resource {
    filters: &[VIEW],
    views: &["all"],
    tracked: Some(("customers", Some(Permission::CustomersView))),
    writes: Some(Writes {
        update: Some(|post| Box::pin(update_customer(post))),
        ..Writes::new(
            &[NAME, ADDRESS, TAX_NUMBER, TERMS, COUNTRY, CURRENCY, INVOICE_EMAIL],
            r#"{"name": "Northlight Ltd", "country": "IE", "payment_terms_days": 14}"#,
            |post| Box::pin(create_customer(post)),
        )
    }),
    ..Resource::of::<Customer>("customers", "customer", "/customers", |tx, fields| {
        from_fields(tx, fields, store::list)
    })
};

#[derive(Serialize, JsonSchema)]
struct ListedContact {
    id: Uuid,
    name: String,
    role: Option<String>,
    email: Option<String>,
    phone: Option<String>,
}

fn contact(Contact { id, details, .. }: Contact) -> ListedContact {
    ListedContact { id, name: details.name, role: details.role, email: details.email, phone: details.phone }
}

impl JsonRow for Customer {
    fn members(members: Members<'_, Self>) -> Members<'_, Self> {
        members
            .add("id", |row| row.id)
            .add("name", |row| &row.details.name)
            .add("address", |row| &row.details.address)
            .add("tax_number", |row| &row.details.tax_number)
            .add("payment_terms_days", |row| row.details.payment_terms_days)
            .add("country", |row| &row.details.country)
            .add("currency", |row| &row.details.currency)
            .add("invoice_email", |row| &row.details.invoice_email)
            .add("contacts", |row| Vec::from_iter(row.contacts.iter().cloned().map(contact)))
            .add("is_archived", |row| row.is_archived)
            .add("version", |row| row.version)
    }
}
