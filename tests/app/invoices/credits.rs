use super::{id_in, issued, job_status, lines, one_off, part, read};
use crate::support::TestApp;

#[tokio::test]
async fn partial_credit_notes_add_up_to_the_invoice_to_the_cent() {
    let app = TestApp::start().await;
    let finance = app.sign_in("finance").await;
    let id = one_off(&finance, &lines(&["Pens/3/0.05//10"])).await;
    let credit = async |rows: &[&str]| {
        finance.post("/api/invoices/credit", &format!("id={id}&reason=R&{}", lines(rows))).await
    };
    credit(&["Pens/4/0.05"]).await.is(422).says("more than is left");
    credit(&["Pens/1/0.05//20"]).await.is(422).says("at 20% tax");
    let mut totals = Vec::new();
    for rows in [&["Pens/1/0.05"][..], &["Pens/1/0.05"], &[]] {
        totals.push(read(&app, &id_in(credit(rows).await), "left(number, 3), total").await);
    }
    assert_eq!(totals, ["CN-|0.06", "CN-|0.05", "CN-|0.06"]);
    assert_eq!(read(&app, &id, "status, balance").await, "paid|0.00");
    credit(&[]).await.is(403);
    assert!(!finance.get("/invoices/export").await.body.contains("CN-"));
    finance.get("/invoices?view=credit_notes").await.says("CN-");
}

#[tokio::test]
async fn crediting_a_paid_invoice_makes_a_refund_due_and_frees_its_job() {
    let app = TestApp::start().await;
    let finance = app.sign_in("finance").await;
    let id = issued(&finance, "").await;
    finance.post("/api/invoices/pay", &format!("id={id}&amount=19200")).await.ok();
    let form = finance.get(&format!("/invoices/{id}/credit")).await.ok();
    let note = finance
        .proceed(&form, "/api/invoices/credit", "reason=Wrong customer")
        .await
        .says("Total credited EUR 19,200.00");
    finance.submit(&form, "/api/invoices/credit", "reason=Twice").await.is(409);
    assert_eq!(job_status(&app).await, "completed");
    finance.get("/job-orders/{completed_job}").await.says("Revenue EUR 0.00");
    finance.get("/invoices?view=unpaid").await.says("Refund due").says("EUR -19,200.00");

    issued(&finance, &part(200)).await;
    finance.get("/job-orders/{completed_job}").await.says("Revenue EUR 200.00");
    finance.submit(&note, "/api/invoices/void", "reason=R").await.is(422).says("invoiced again");
    finance.post("/api/invoices/refund", &format!("id={id}&amount=19200.01")).await.is(422);
    finance.post("/api/invoices/refund", &format!("id={id}&amount=19200")).await.ok();
    finance.get("/invoices?view=unpaid").await.lacks("Refund due");
}

#[tokio::test]
async fn a_write_off_settles_a_shortfall_and_lowers_profit_by_its_net() {
    let app = TestApp::start().await;
    let finance = app.sign_in("finance").await;
    let id = issued(&finance, "tax_rate=20").await;
    finance.post("/api/invoices/pay", &format!("id={id}&amount=23028")).await.ok();
    finance.post("/api/invoices/write_off", &format!("id={id}")).await.is(422).says("Reason is required");
    finance.post("/api/invoices/write_off", &format!("id={id}&reason=Bank charges")).await.ok();
    finance
        .get(&format!("/invoices/{id}"))
        .await
        .says("Paid, rest written off")
        .says("Write-off of EUR 12.00");
    finance.get("/job-orders/{completed_job}").await.says("Written off -10.00 Revenue EUR 19,190.00");
    finance
        .post("/api/invoices/credit", &format!("id={id}&reason=R"))
        .await
        .is(422)
        .says("Reverse the write-off");
}
