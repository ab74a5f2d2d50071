use chrono::NaiveDate;
use uuid::Uuid;

use crate::{
    access::{Acting, Permission},
    error::Result,
    money::{Currency, Decimal},
};

/// A customer whose invoices the person may see.
pub struct Account {
    pub id: Uuid,
    pub name: String,
}

/// It takes no sight of customers, so a customer with no issued invoice is not found.
pub async fn guard_account(tx: &mut Acting, customer: Uuid) -> Result<Account> {
    tx.user.require_permission(Permission::InvoicesView)?;
    let query = sqlx::query_as!(
        Account,
        r#"select customer_id as id, customer_name(customer_id) as "name!" from invoices
           where (org_id, customer_id) = (current_org_id(), $1) and number is not null limit 1"#,
        customer
    );
    Ok(query.fetch_one(tx.conn()).await?)
}

#[derive(Clone, sqlx::FromRow)]
pub struct LedgerRow {
    #[sqlx(flatten)]
    pub currency: Currency,
    pub day: NaiveDate,
    pub kind: String,
    pub invoice_id: Uuid,
    pub number: String,
    pub reference: Option<String>,
    pub gross: Decimal,
}

/// All of it up to this day, by currency and then by day.
pub async fn ledger(tx: &mut Acting, account: &Account, to: NaiveDate) -> Result<Vec<LedgerRow>> {
    let query =
        "select * from ledger where customer_id = $1 and day <= $2 order by currency, decimals, day, id";
    Ok(sqlx::query_as(query).bind(account.id).bind(to).fetch_all(tx.conn()).await?)
}

#[derive(Clone, sqlx::FromRow)]
pub struct JournalSum {
    #[sqlx(flatten)]
    pub currency: Currency,
    pub kind: String,
    pub tax_name: Option<String>,
    pub tax_rate: Option<Decimal>,
    pub net: Option<Decimal>,
    pub tax: Option<Decimal>,
    pub gross: Decimal,
}

pub async fn journal_sums(tx: &mut Acting, from: NaiveDate, to: NaiveDate) -> Result<Vec<JournalSum>> {
    tx.user.require_permission(Permission::InvoicesView)?;
    let query = "select currency, decimals, kind, tax_name, tax_rate, sum(net) as net, sum(tax) as tax, sum(gross) as gross
                 from journal($1, $2) where kind <> 'void'
                 group by currency, decimals, kind, tax_name, tax_rate
                 order by currency, decimals, array_position('{invoice,credit_note,write_off,payment,refund}', kind),
                          tax_rate desc, tax_name";
    Ok(sqlx::query_as(query).bind(from).bind(to).fetch_all(tx.conn()).await?)
}

pub const JOURNAL: &str = "select * from journal($1, $2) order by day, number, id, place";
