//! The seller and the buyer, as a document names them.

use sqlx::PgConnection;
use uuid::Uuid;

use super::model::Invoice;
use crate::{country, error::Result};

#[derive(Clone, Default, sqlx::FromRow)]
#[sqlx(default)]
pub struct Party {
    pub name: String,
    pub address: Option<String>,
    pub country: Option<String>,
    pub tax_number: Option<String>,
    pub bank_account: Option<String>,
    pub email: Option<String>,
    /// Free text, printed last.
    pub details: Option<String>,
    pub logo_id: Option<Uuid>,
}

impl Party {
    /// The organization as it is today.
    pub async fn seller(connection: &mut PgConnection) -> Result<Self> {
        Ok(sqlx::query_as("select * from letterhead()").fetch_one(connection).await?)
    }

    /// A customer as they are today. Without `has_details`, it is only their name.
    pub async fn customer(connection: &mut PgConnection, id: Uuid, has_details: bool) -> Result<Self> {
        let query = "select customer_name($1) as name, address, country, tax_number
                     from (select) one left join customers on (org_id, id) = (current_org_id(), $1) and $2";
        Ok(sqlx::query_as(query).bind(id).bind(has_details).fetch_one(connection).await?)
    }

    /// The seller and the buyer as they were on the day of issue.
    pub(super) async fn frozen(connection: &mut PgConnection, invoice: &Invoice) -> Result<(Self, Self)> {
        let seller = "select seller_name as name, seller_address as address, seller_country as country,
                             seller_tax_number as tax_number, seller_bank_account as bank_account,
                             seller_email as email, seller_details as details, logo_id
                      from invoices where (org_id, id) = (current_org_id(), $1)";
        let buyer = "select buyer_name as name, buyer_address as address, buyer_country as country,
                            buyer_tax_number as tax_number
                     from invoices where (org_id, id) = (current_org_id(), $1)";
        Ok((
            sqlx::query_as(seller).bind(invoice.id).fetch_one(&mut *connection).await?,
            sqlx::query_as(buyer).bind(invoice.id).fetch_one(connection).await?,
        ))
    }

    /// A JPEG.
    pub async fn logo(&self, connection: &mut PgConnection) -> Result<Option<Vec<u8>>> {
        let Some(id) = self.logo_id else { return Ok(None) };
        Ok(sqlx::query_scalar!("select invoice_logo($1)", id).fetch_one(connection).await?)
    }

    /// Its name, and then one line for each detail.
    pub fn text(&self) -> String {
        let is_in_address = |name: &&str| {
            self.address
                .as_ref()
                .is_some_and(|address| address.to_lowercase().ends_with(&name.to_lowercase()))
        };
        let country = self.country.as_deref().and_then(country::name).filter(|name| !is_in_address(name));
        let lines = [
            Some(self.name.clone()),
            self.address.clone(),
            country.map(str::to_owned),
            self.tax_number.as_ref().map(|number| format!("Tax number: {number}")),
            self.bank_account.as_ref().map(|account| format!("Bank account: {account}")),
            self.email.clone(),
            self.details.clone(),
        ];
        lines.into_iter().flatten().collect::<Vec<_>>().join("\n")
    }
}
