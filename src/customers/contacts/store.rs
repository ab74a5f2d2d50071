use uuid::Uuid;

use super::model::{Contact, Details};
use crate::{
    access::{Acting, Allowed},
    customers::{model::Manage, store::guard_customer},
    db::{Query, expect_rows},
    error::{AppError, Result},
};

/// Proof that the effective user may change this contact.
pub struct Changeable {
    pub customer_id: Uuid,
    contact: Contact,
}

impl std::ops::Deref for Changeable {
    type Target = Contact;

    fn deref(&self) -> &Contact {
        &self.contact
    }
}

pub async fn guard_contact(tx: &mut Acting, id: Uuid) -> Result<Changeable> {
    let query = "select customer_id from customer_contacts where (org_id, id) = (current_org_id(), $1)";
    let customer_id = sqlx::query_scalar(query).bind(id).fetch_one(tx.conn()).await?;
    let customer = guard_customer::<Manage>(tx, customer_id).await?.into_row();
    let contact = customer.contacts.0.into_iter().find(|contact| contact.id == id);
    Ok(Changeable { customer_id, contact: contact.ok_or(AppError::NotFound)? })
}

pub async fn add(tx: &mut Acting, customer: &Allowed<Manage>, details: &Details) -> Result<()> {
    let insert = sqlx::query(
        "insert into customer_contacts (customer_id, name, role, email, phone) values ($1, $2, $3, $4, $5)",
    );
    expect_rows(bind(insert.bind(customer.id), details).execute(tx.conn()).await?, 1)
}

pub async fn update(tx: &mut Acting, contact: &Changeable, details: &Details) -> Result<()> {
    let update = sqlx::query(
        "update customer_contacts set (name, role, email, phone) = ($3, $4, $5, $6)
         where org_id = current_org_id() and id = $1 and version = $2",
    );
    expect_rows(bind(update.bind(contact.id).bind(contact.version), details).execute(tx.conn()).await?, 1)
}

fn bind<'a>(query: Query<'a>, Details { name, role, email, phone }: &Details) -> Query<'a> {
    query.bind(name).bind(role).bind(email).bind(phone)
}

pub async fn delete(tx: &mut Acting, contact: &Changeable) -> Result<()> {
    let delete = sqlx::query(
        "delete from customer_contacts where org_id = current_org_id() and id = $1 and version = $2",
    );
    expect_rows(delete.bind(contact.id).bind(contact.version).execute(tx.conn()).await?, 1)
}
