mod drafts;
mod paper;
mod payments;
mod races;
mod walk;
mod walls;

use crate::support::{Client, TestApp};

/// Drafts an invoice for the completed job, whose revenue is 19,200, and returns its id.
async fn draft(finance: &Client<'_>, fields: &str) -> String {
    let created = finance.post("/api/invoices/create", &format!("job_id={{completed_job}}&{fields}")).await;
    created.ok().location().rsplit('/').next().unwrap().to_owned()
}

async fn issued(finance: &Client<'_>, fields: &str) -> String {
    let id = draft(finance, fields).await;
    finance.post("/api/invoices/issue", &format!("id={id}")).await.ok();
    id
}

fn part(amount: impl std::fmt::Display) -> String {
    format!("line_description_1=Part&line_price_1={amount}")
}

async fn read(app: &TestApp, id: &str, columns: &str) -> String {
    app.sql_as("finance", &format!("select {columns} from invoices_here where id = '{id}'")).await.unwrap()
}

async fn job_status(app: &TestApp) -> String {
    app.sql("select status from job_orders where id = '{completed_job}'").await
}
