//! Jobs that do not go as quoted.

use super::{id_in, lines, new_job, read};
use crate::support::{Client, TestApp};

async fn bill(owner: &Client<'_>, job: &str, fields: &str) -> String {
    let id = id_in(owner.post("/api/invoices/create", &format!("job_id={job}&{fields}")).await);
    owner.post("/api/invoices/issue", &format!("id={id}")).await.ok();
    id
}

async fn complete(client: &Client<'_>, job: &str, fields: &str) {
    client.post("/api/jobs/costs", &format!("id={job}&_complete=1&{fields}")).await.ok();
}

#[tokio::test]
async fn a_job_closes_for_less_than_was_quoted_and_that_can_be_undone() {
    let app = TestApp::start().await;
    let owner = app.sign_in("owner").await;
    let job = new_job(&app, &owner, 1000, 400).await;
    let (url, id) = (format!("/job-orders/{job}"), format!("id={job}"));
    complete(&owner, &job, "actual_1=400").await;
    let invoice = bill(&owner, &job, &lines(&["Work//900"])).await;
    owner.post("/api/invoices/pay", &format!("id={invoice}&amount=900")).await.ok();
    owner.get(&url).await.says("EUR 100.00 of it will not be invoiced");
    owner.post("/api/jobs/close", &id).await.ok().says("will not be invoiced");
    let page = app.sign_in("manager").await.get(&url).await;
    page.says("Closed").says("Profit before labour EUR 500.00").says("Not invoiced -100.00");
    owner.get(&url).await.lacks("left to invoice");
    owner.get("/reports/pnl?view=job").await.says("Quay wall · Harbor & Sons 1 900.00 400.00 0.00 500.00");
    owner.post("/api/jobs/resume", &id).await.ok();
    owner.get(&url).await.says("Profit before labour EUR 600.00").says("100.00 is left to invoice");
}

#[tokio::test]
async fn a_deposit_a_change_a_discount_a_late_cost_and_a_credit_note_go_from_quote_to_cash() {
    let app = TestApp::start().await;
    let (owner, ops) = (app.sign_in("owner").await, app.sign_in("ops").await);
    let job = new_job(&app, &owner, 1000, 400).await;
    let url = format!("/job-orders/{job}");
    let deposit = bill(&owner, &job, "deposit_percent=30&tax_rate=20").await;
    assert_eq!(read(&app, &deposit, "subtotal, total").await, "300.00|360.00");

    let form = owner.get(&format!("/proforma-jo/new?job_id={job}")).await.ok();
    let change = "description=A second wall&_submit=1&revenue_description_1=Extra&revenue_price_1=500\
                  &cost_description_1=Boat&cost_price_1=100";
    let pending = owner.proceed(&form, "/api/proformas/create", change).await.says("approving your own");
    owner.get(&url).await.says("Revenue EUR 1,000.00");
    owner.proceed(&pending, "/api/proformas/approve", "").await.says("who had also drafted");
    owner.get("/audit").await.says("approved their own proforma");
    complete(&ops, &job, "actual_1=400&actual_2=100").await;

    let last = id_in(owner.post("/api/invoices/create", &format!("job_id={job}")).await);
    owner
        .get(&format!("/invoices/{last}"))
        .await
        .says("Extra 1 500.00 500.00 Less invoiced earlier")
        .says("Total EUR 1,440.00");
    let rows = lines(&["Work//1000/10%", "Extra//500", "Less invoiced earlier//-300"]);
    owner.post("/api/invoices/update", &format!("id={last}&{rows}")).await.ok();
    owner.post("/api/invoices/issue", &format!("id={last}")).await.ok();

    let late = format!("id={job}&new_description_1=Skip&new_actual_1=50&new_justification_1=Billed late");
    ops.post("/api/jobs/costs", &late).await.ok();
    ops.post("/api/jobs/costs", &format!("id={job}&actual_1=")).await.is(422);
    owner
        .post("/api/invoices/credit", &format!("id={last}&reason=Late&{}", lines(&["Extra//200"])))
        .await
        .ok();
    let payment = format!("invoice_id={deposit}&invoice_id={last}&amount=1440");
    owner.post("/api/payments/create", &payment).await.ok().says("2 invoices");
    for invoice in [&deposit, &last] {
        assert_eq!(read(&app, invoice, "status, balance").await, "paid|0.00");
    }
    owner
        .get(&url)
        .await
        .says("Invoiced")
        .says("Revenue EUR 1,200.00")
        .says("Profit before labour EUR 650.00");
    ops.get(&url).await.says("A second wall").lacks("1,200").lacks("Discounts").lacks("500.00 ");
}

#[tokio::test]
async fn a_second_part_has_the_unbilled_lines_at_the_first_parts_tax() {
    let app = TestApp::start().await;
    let finance = app.sign_in("finance").await;
    super::issued(&finance, &lines(&["Drawings/45/140//Reduced VAT"])).await;
    let page = finance.get(&format!("/invoices/{}", super::draft(&finance, "").await)).await;
    page.says("Drawings 75 140.00 10,500.00 Permit application 1 2,400.00 2,400.00 Subtotal")
        .says("Reduced VAT at 9% EUR 1,161.00");
}

#[tokio::test]
async fn a_reopened_job_stays_in_its_month_and_its_date_can_be_corrected() {
    let app = TestApp::start().await;
    let owner = app.sign_in("owner").await;
    let job = new_job(&app, &owner, 1000, 400).await;
    let report = async || owner.get("/reports/pnl?from=2001-01-01&to=2001-12-31").await;
    complete(&owner, &job, "actual_1=300&completed_on=2001-10-15").await;
    owner.post("/api/jobs/reopen", &format!("id={job}")).await.ok();
    complete(&owner, &job, "actual_1=400").await;
    let page = report().await.says("Oct 2001 1 1,000.00 400.00 600.00");
    let month = page.attributes("href").into_iter().find(|href| href.contains("from=2001-10-01")).unwrap();
    assert!(owner.get(&month).await.attributes("href").contains(&format!("/job-orders/{job}")));
    owner.post("/api/jobs/redate", &format!("id={job}&completed_on=2099-01-01")).await.is(422);
    owner.post("/api/jobs/redate", &format!("id={job}&completed_on=2001-11-02")).await.ok();
    report().await.says("Nov 2001 1 1,000.00").lacks("Oct 2001");
}

#[tokio::test]
async fn a_cancelled_job_loses_what_was_spent_less_its_deposit() {
    let app = TestApp::start().await;
    let owner = app.sign_in("owner").await;
    for (deposit, figures) in [(false, "0.00 240.00 0.00 -240.00"), (true, "100.00 240.00 0.00 -140.00")] {
        let job = new_job(&app, &owner, 1000, 400).await;
        if deposit {
            bill(&owner, &job, "deposit_percent=10").await;
        }
        owner.post("/api/jobs/costs", &format!("id={job}&actual_1=240")).await.ok();
        owner.post("/api/jobs/cancel", &format!("id={job}&reason=R")).await.ok();
        owner
            .get(&format!("/job-orders/{job}"))
            .await
            .says(&format!("Profit before labour EUR {}", figures.rsplit(' ').next().unwrap()));
        owner
            .get("/reports/pnl?view=job")
            .await
            .says(&format!("Quay wall (cancelled) · Harbor & Sons 1 {figures}"));
    }
}
