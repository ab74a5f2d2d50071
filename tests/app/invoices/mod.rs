mod books;
mod credits;
mod drafts;
mod e_invoices;
mod follow_ups;
mod jobs;
mod paper;
mod payments;
mod races;
mod recurring;
mod settings;
mod walk;
mod walls;

use crate::support::{Answer, Client, TestApp};

fn id_in(answer: Answer) -> String {
    answer.ok().location().rsplit('/').next().unwrap().to_owned()
}

/// Issues an invoice with no job, to Harbor & Sons unless `fields` name another customer.
async fn one_off(finance: &Client<'_>, fields: &str) -> String {
    let id = id_in(
        finance.post("/api/invoices/create", &format!("{fields}&customer_id={{harbor_customer}}")).await,
    );
    finance.post("/api/invoices/issue", &format!("id={id}")).await.ok();
    id
}

/// Lines written `description/quantity/price/discount/tax`, of which any but the first and third may be empty.
fn lines(rows: &[&str]) -> String {
    let names = ["description", "quantity", "price", "discount", "tax_rate"];
    let cells = (1..).zip(rows).flat_map(|(row, text)| {
        names.iter().zip(text.split('/')).map(move |(name, value)| format!("line_{name}_{row}={value}"))
    });
    cells.collect::<Vec<_>>().join("&")
}

async fn pdf_text(client: &Client<'_>, path: &str) -> String {
    let pdf = client.get(&format!("{path}/pdf")).await.ok();
    assert_eq!(pdf.header("content-type"), "application/pdf");
    let text = pdf_extract::extract_text_from_mem(&pdf.bytes).unwrap();
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// An active job for Harbor & Sons with one revenue line, "Work", and one cost line.
async fn new_job(app: &TestApp, owner: &Client<'_>, revenue: usize, cost: usize) -> String {
    let fields = format!(
        "customer_id={{harbor_customer}}&description=Quay wall&_submit=1&revenue_description_1=Work\
         &revenue_price_1={revenue}&cost_description_1=Divers&cost_price_1={cost}"
    );
    let proforma = id_in(owner.post("/api/proformas/create", &fields).await);
    owner.post("/api/proformas/approve", &format!("id={proforma}&version=2")).await.ok();
    app.sql(&format!("select id from job_orders where proforma_id = '{proforma}'")).await
}

/// Drafts an invoice for the completed job, whose revenue is 19,200, and returns its id.
async fn draft(finance: &Client<'_>, fields: &str) -> String {
    id_in(finance.post("/api/invoices/create", &format!("job_id={{completed_job}}&{fields}")).await)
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
