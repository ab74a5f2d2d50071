use super::{draft, issued, job_status, part, read};
use crate::support::TestApp;

#[tokio::test]
async fn a_job_is_invoiced_in_parts_and_never_for_more_than_is_left() {
    let app = TestApp::start().await;
    let finance = app.sign_in("finance").await;
    let job = finance.get("/job-orders/{completed_job}").await.ok().says("19,200.00 is left to invoice");
    let form = finance.proceed(&job, "/api/invoices/create", "").await;
    assert!(form.attributes("value").contains(&"Permit application".to_owned()));
    let refused =
        finance.submit(&form, "/api/invoices/update", &format!("{}&note=Kept", part("19.200,01"))).await;
    refused.is(422).says("only EUR 19,200.00 is left").says("Kept");
    finance.submit(&form, "/api/invoices/update", &part("1,500")).await.is(422).says("Does “1,500” mean");
    finance.submit(&form, "/api/invoices/update", &part(0)).await.is(422).says("at least one line");
    finance.submit(&form, "/api/invoices/update", "due_date=2020-01-01").await.is(422).says("has passed");
    let page = finance.proceed(&form, "/api/invoices/update", &format!("{}&tax_rate=20", part(5000))).await;
    finance.proceed(&page, "/api/invoices/issue", "").await.says("Total EUR 6,000.00");

    let rest = draft(&finance, "").await;
    finance.get(&format!("/invoices/{rest}")).await.says("Less invoiced earlier").says("Total EUR 17,040.00");
    finance.post("/api/invoices/create", "job_id={completed_job}").await.is(403).says("Nothing is left");
    finance.get("/job-orders/{completed_job}").await.lacks("Draft an invoice");
    assert_eq!(job_status(&app).await, "completed");
    finance.post("/api/invoices/issue", &format!("id={rest}")).await.ok();
    assert_eq!(job_status(&app).await, "invoiced");
    assert_eq!(
        read(&app, &rest, "issued_on = today_here(), due_on - issued_on, issued_by = '{finance}'").await,
        "t|30|t"
    );

    finance.post("/api/jobs/close", "id={completed_job}").await.ok();
    finance.post("/api/invoices/void", &format!("id={rest}&reason=Wrong address")).await.ok();
    finance.get(&format!("/invoices/{rest}")).await.says("Void: Wrong address");
    assert_eq!(job_status(&app).await, "completed");
    finance.get("/invoices/new").await.ok().says("Loading bay drawings").says("14,200.00");
}

#[tokio::test]
async fn tax_is_rounded_once_and_the_live_totals_agree() {
    let app = TestApp::start().await;
    let finance = app.sign_in("finance").await;
    // Line by line, the tax would be 0.03.
    let lines = (1..=3).map(|n| format!("&line_description_{n}=L&line_price_{n}=0.05")).collect::<String>();
    let fields = format!("_currency=USD&tax_rate=10{lines}");
    assert_eq!(read(&app, &draft(&finance, &fields).await, "subtotal, tax, total").await, "0.15|0.02|0.17");
    assert_eq!(finance.post("/api/invoices/totals", &fields).await.ok().json()["total"], "USD\u{a0}0.17");
}

#[tokio::test]
async fn a_currency_without_cents_has_none_and_is_never_added_to_another() {
    let app = TestApp::start().await;
    app.sql("update job_orders set currency = 'JPY', decimals = 0 where id = '{completed_job}'").await;
    let finance = app.sign_in("finance").await;
    let id = issued(&finance, &format!("{}&line_quantity_1=0.5&tax_rate=10", part("2,009"))).await;
    assert_eq!(read(&app, &id, "subtotal, tax, total").await, "1005|101|1106");
    finance
        .post("/api/invoices/pay", &format!("id={id}&amount=0.50"))
        .await
        .is(422)
        .says("no decimal places");
    app.refuses_sql(&[("finance", &format!("select record_payment('{id}', null, 0.5, today_here(), null)"))])
        .await;
    finance.post("/api/invoices/pay", &format!("id={id}&amount=1.000")).await.ok();
    finance.get("/invoices/receivables").await.says("Total 106 – – – – 106").says("Owed in JPY");
}

#[tokio::test]
async fn each_organization_and_year_counts_from_one() {
    let app = TestApp::start().await;
    let year =
        app.sql("select to_char(issued_on, 'YYYY') from invoices where id = '{foreign_invoice}'").await;
    assert_eq!(
        app.sql("select number from invoices where id = '{foreign_invoice}'").await,
        format!("{year}-0001")
    );
    let finance = app.sign_in("finance").await;
    app.sql("insert into counters values ('{firm}', 'invoice 2091', 9999)").await;
    for (day, number) in [("2090-12-31", "2090-0001"), ("2091-01-01", "2091-10000")] {
        let id = draft(&finance, &part(1)).await;
        app.sql(&format!("select act_as('{{finance}}', '{{firm}}'); select issue_invoice_on(i, '{day}') from invoices i where id = '{id}'")).await;
        assert_eq!(read(&app, &id, "number").await, number);
    }
}

#[tokio::test]
async fn a_draft_whose_due_date_has_passed_is_not_issued() {
    let app = TestApp::start().await;
    app.sql("update invoices set due_on = '2020-01-01' where id = '{draft_invoice}'").await;
    app.sign_in("finance")
        .await
        .post("/api/invoices/issue", "id={draft_invoice}")
        .await
        .is(422)
        .says("has passed");
}

#[tokio::test]
async fn a_job_without_revenue_needs_no_invoice() {
    let app = TestApp::start().await;
    app.sql("delete from job_revenue_lines where job_id = '{completed_job}'").await;
    let finance = app.sign_in("finance").await;
    finance.get("/job-orders/{completed_job}").await.says("needs no invoice").lacks("Draft an invoice");
    finance.get("/invoices/new").await.says("Nothing to invoice");
    finance.post("/api/invoices/create", "job_id={completed_job}").await.is(403);
}

#[tokio::test]
async fn a_script_that_knows_no_discounts_or_named_rates_leaves_them_as_they_are() {
    let app = TestApp::start().await;
    let finance = app.sign_in("finance").await;
    assert_eq!(read(&app, &draft(&finance, &part(100)).await, "total").await, "100.00", "no default rate");
    let id = draft(&finance, &super::lines(&["Part//100/10%/Reduced VAT"])).await;
    for (fields, total) in [("note=N", "98.10"), (&*part(200), "196.20"), ("tax_rate=50", "270.00")] {
        finance.post("/api/invoices/update", &format!("id={id}&{fields}")).await.ok();
        assert_eq!(read(&app, &id, "total").await, total, "{fields}");
    }
}

#[tokio::test]
async fn a_customers_currency_is_that_of_their_new_invoices_and_proformas() {
    let app = TestApp::start().await;
    let finance = app.sign_in("finance").await;
    let form = finance.get("/proforma-jo/new").await;
    finance.post("/api/customers/update", "id={harbor_customer}&currency=kwd&country=Kuwait").await.ok();
    let id = super::one_off(&finance, &part("KWD 12.500")).await;
    assert_eq!(read(&app, &id, "currency, total, buyer_country").await, "KWD|12.500|KW");
    finance.get(&format!("/invoices/{id}")).await.says("The standard takes two decimal places");
    finance.get("/reports/pnl").await.says("Show KWD").lacks("12.500");
    let fields = "customer_id={harbor_customer}&description=D&cost_description_1=C&cost_price_1=5";
    finance.submit(&form, "/api/proformas/create", fields).await.is(202).says("taken as KWD");
    finance
        .proceed(&form, "/api/proformas/create", &format!("{fields}&_anyway=true"))
        .await
        .says("KWD 5.000");
}
