use uuid::Uuid;

use super::model::{Contact, Details};
use crate::{
    access::{Acting, Allowed},
    customers::{model::Manage, store::guard_customer},
    db::expect_rows,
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
    let query = sqlx::query_scalar!(
        "select customer_id from customer_contacts where (org_id, id) = (current_org_id(), $1)",
        id,
    );
    let customer_id = query.fetch_one(tx.conn()).await?;
    let customer = guard_customer::<Manage>(tx, customer_id).await?.into_row();
    let contact = customer.contacts.0.into_iter().find(|contact| contact.id == id);
    Ok(Changeable { customer_id, contact: contact.ok_or(AppError::NotFound)? })
}

pub async fn add(tx: &mut Acting, customer: &Allowed<Manage>, details: &Details) -> Result<()> {
    let insert = sqlx::query!(
        "insert into customer_contacts (customer_id, name, role, email, phone) values ($1, $2, $3, $4, $5)",
        customer.id,
        details.name,
        details.role,
        details.email,
        details.phone,
    );
    expect_rows(insert.execute(tx.conn()).await?, 1)
}

pub async fn update(tx: &mut Acting, contact: &Changeable, details: &Details) -> Result<()> {
    let update = sqlx::query!(
        "update customer_contacts set (name, role, email, phone) = ($3, $4, $5, $6)
         where org_id = current_org_id() and id = $1 and version = $2",
        contact.id,
        contact.version,
        details.name,
        details.role,
        details.email,
        details.phone,
    );
    expect_rows(update.execute(tx.conn()).await?, 1)
}

pub async fn delete(tx: &mut Acting, contact: &Changeable) -> Result<()> {
    let delete = sqlx::query!(
        "delete from customer_contacts where org_id = current_org_id() and id = $1 and version = $2",
        contact.id,
        contact.version,
    );
    expect_rows(delete.execute(tx.conn()).await?, 1)
}
