use super::{issued, part, read};
use crate::support::TestApp;

#[tokio::test]
async fn payments_are_partial_never_too_much_and_reversible() {
    let app = TestApp::start().await;
    let finance = app.sign_in("finance").await;
    let id = issued(&finance, &part(2000)).await;
    let page = finance.get(&format!("/invoices/{id}")).await;
    for (fields, message) in [
        ("amount=2000.01", "more than the EUR 2,000.00"),
        ("amount=0", "above 0"),
        ("amount=-5", "negative"),
        ("amount=5&paid_on=2099-01-01", "in the future"),
    ] {
        finance.submit(&page, "/api/invoices/pay", fields).await.is(422).says(message);
    }
    let partly = finance.proceed(&page, "/api/invoices/pay", "amount=1.234,50&reference=<b>Wire").await;
    let partly =
        partly.says("Partly paid").says("Balance EUR 765.50").lacks("<b>").lacks("/api/invoices/void");
    // The same form, sent again.
    finance.submit(&page, "/api/invoices/pay", "amount=5").await.is(409);
    let paid =
        finance.proceed(&partly, "/api/invoices/pay", "amount=765.50").await.lacks("/api/invoices/pay");
    assert_eq!(read(&app, &id, "status, balance").await, "paid|0.00");

    finance.submit(&paid, "/api/payments/reverse", "").await.is(422);
    finance.proceed(&paid, "/api/payments/reverse", "reason=Bounced").await.says("Bounced").says("<b>Wire");
    assert_eq!(read(&app, &id, "status, balance").await, "sent|1234.50");
}

#[tokio::test]
async fn overdue_shows_by_itself_and_each_day_is_in_one_band() {
    let app = TestApp::start().await;
    app.sql("update job_orders set currency = 'CHF' where id = '{completed_job}'").await;
    let finance = app.sign_in("finance").await;
    for (power, days) in [0, 1, 30, 31, 60, 61, 90, 91].into_iter().enumerate() {
        let id = super::draft(&finance, &part(1 << power)).await;
        app.sql(&format!(
            "select act_as('{{finance}}', '{{firm}}');
             select issue_invoice_on(i, today_here() - 30 - {days}) from invoices i where id = '{id}'"
        ))
        .await;
    }
    finance.get("/invoices/receivables").await.says("Total 1.00 6.00 24.00 96.00 128.00 255.00");
    let count = async |query: &str| {
        finance.get(&format!("/invoices/export?{query}")).await.ok().body.matches(",CHF,").count()
    };
    for (query, expected) in [
        ("view=overdue", 7),
        ("age=not_due", 1),
        ("age=1-30", 2),
        ("age=61-90", 2),
        ("age=over_90", 1),
        ("view=paid", 0),
    ] {
        assert_eq!(count(query).await, expected, "{query}");
    }
    finance.get("/invoices?view=overdue&sort=due").await.ok().says("1 day late").lacks("987,654.32");
    finance.get("/invoices?q=lumen&sort=customer").await.ok().says("987,654.32").lacks("CHF");
    finance.get("/invoices?age=old").await.is(422);
}

#[tokio::test]
async fn one_payment_settles_several_invoices_once_and_is_reversed_whole() {
    let app = TestApp::start().await;
    let finance = app.sign_in("finance").await;
    let (first, second) = (issued(&finance, &part(100)).await, issued(&finance, &part(50)).await);
    let page = finance.get("/invoices/statements/{harbor_customer}/pay").await.ok();
    let pay = async |fields: &str| {
        finance
            .submit(
                &page,
                "/api/payments/create",
                &format!("invoice_id={second}&invoice_id={first}&{fields}"),
            )
            .await
    };
    pay("amount=150.01").await.is(422).says("more than the EUR 150.00");
    pay("amount=1&invoice_id={marker_invoice}").await.is(422).says("one customer");
    pay("amount=120&reference=W-77").await.is(303);
    finance.submit(&page, "/api/payments/create", &format!("invoice_id={second}&amount=5")).await.is(409);
    assert_eq!(
        [read(&app, &first, "balance").await, read(&app, &second, "balance").await],
        ["0.00", "30.00"]
    );
    finance.get("/search?q=W-77").await.says("Payments");
    let part = app.sql(&format!("select id from payments where invoice_id = '{second}'")).await;
    finance.post("/api/payments/reverse", &format!("id={part}&reason=Bounced")).await.ok();
    assert_eq!(
        [read(&app, &first, "balance").await, read(&app, &second, "balance").await],
        ["100.00", "50.00"]
    );
}

#[tokio::test]
async fn a_page_asks_about_an_early_date_or_a_repeated_reference_and_a_script_is_warned() {
    let app = TestApp::start().await;
    let finance = app.sign_in("finance").await;
    let id = issued(&finance, &part(100)).await;
    let page = finance.get(&format!("/invoices/{id}")).await;
    let fields = "amount=1&paid_on=2020-01-01&reference=bank transfer";
    finance
        .submit(&page, "/api/invoices/pay", fields)
        .await
        .is(202)
        .says("dated before")
        .says("same reference");
    assert_eq!(read(&app, &id, "balance").await, "100.00");
    let answer = finance.post("/api/invoices/pay", &format!("id={id}&{fields}")).await.ok().json();
    assert_eq!(answer["warnings"].as_array().unwrap().len(), 2);
    assert!(
        finance.get("/invoices/payments/export?to=2020-01-01").await.body.contains("2020-01-01,Payment,")
    );
}
