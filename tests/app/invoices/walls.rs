use super::draft;
use crate::support::TestApp;

const READS: &[&str] = &[
    "select 1 from invoices where id = '{marker_invoice}'",
    "select 1 from invoices_here where id = '{marker_invoice}'",
    "select 1 from invoice_lines where invoice_id = '{marker_invoice}'",
    "select 1 from payments where id = '{paid_payment}'",
    "select 1 from job_billing('{completed_job}')",
    "select 1 from ledger where invoice_id = '{marker_invoice}'",
    "select 1 from journal('2000-01-01', '2100-01-01') where id = '{marker_invoice}'",
    "select 1 from uncredited_lines('{marker_invoice}')",
];

const STEPS: &[&str] = &[
    "select draft_invoice('{completed_job}')",
    "select save_invoice('{draft_invoice}', null, 0, null, null, '{L}', '{1}', '{1}')",
    "select issue_invoice('{draft_invoice}', null)",
    "select delete_invoice('{draft_invoice}', null)",
    "select void_invoice('{marker_invoice}', null, 'R')",
    "select record_payment('{marker_invoice}', null, 1, today_here(), null)",
    "select reverse_payment('{paid_payment}', 'R')",
    "select record_receipt('{{marker_invoice}}', '{null}', '{1}', today_here(), null)",
    "select credit_invoice('{marker_invoice}', null, 'R', null)",
    "select draft_one_off_invoice('{harbor_customer}', 'EUR', 2::smallint)",
    "select follow_up_invoice('{marker_invoice}', 'mail', 'a@example.com', null)",
    "select repeat_invoice('{retainer_invoice}', 'week', today_here() + 1, null)",
    "select stop_repeating_invoice('{retainer_invoice}')",
    "select delete_tax_rate('{vat_rate}')",
    "select save_tax_rate('{vat_rate}', 1, 'N', 'rate', 1, null, false)",
];

#[tokio::test]
async fn the_database_takes_the_permission_and_the_organization() {
    let app = TestApp::start().await;
    app.set_override("adi", "invoices.view", "all").await;
    for statement in READS.iter().chain(STEPS) {
        assert!(
            crate::support::gets_through(&app, "finance", &format!("select 1 from ({statement}) s")).await,
            "{statement}"
        );
        let statement = format!("select 1 from ({statement}) s");
        app.refuses_sql(&["ops", "manager", "outsider"].map(|account| (account, statement.as_str()))).await;
    }
    for step in STEPS {
        assert!(app.sql_as("adi", step).await.unwrap_err().to_string().contains("manage invoices"), "{step}");
    }
    assert_eq!(app.sql_as("ops", "select revenue_beyond('{marker_job}', '{}')").await.unwrap(), "0");
}

#[tokio::test]
async fn the_database_keeps_the_rules() {
    let app = TestApp::start().await;
    let statements = [
        "update invoices set status = 'paid'",
        "update invoice_lines set unit_price = 1",
        "delete from payments",
        "insert into payments (invoice_id, amount, paid_on) values ('{marker_invoice}', 1, now())",
        "select issue_invoice_on(i, '2020-01-01') from invoices i where id = '{draft_invoice}'",
        "select draft_invoice('{cancelled_job}')",
        "select draft_invoice('{completed_job}', 101)",
        "select settle_job('{marker_job}')",
        "select write_invoice_lines('{draft_invoice}', '[]')",
        "select take_document_number('invoice', today_here())",
        "select queue_invoice_mail('{marker_invoice}', 'mail', 'a@example.com', null, null)",
        "select follow_up_invoice('{draft_invoice}', 'mail', 'a@example.com', null)",
        "select follow_up_invoice('{paid_invoice}', 'reminder', 'a@example.com', null)",
        "select draft_recurring_invoices()",
        "select send_invoice_reminders()",
        "select repeat_invoice('{marker_invoice}', 'week', today_here() + 1, null)",
        "select credit_invoice('{credit_note}', null, 'R', null)",
        "select record_payment('{paid_invoice}', null, 1, today_here(), null, 'refund')",
        "select record_receipt('{{marker_invoice},{overdue_invoice}}', '{null,null}', '{1,1}', today_here(), null)",
        "select bytes from invoice_logos",
        "select draft_invoice('{marker_job}')",
        "select save_invoice('{draft_invoice}', null, 0, null, null, '{L}', '{1}', '{9999999}')",
        "select save_invoice('{draft_invoice}', null, 0, null, null, '{}', '{}', '{}')",
        "select issue_invoice('{draft_invoice}', 0)",
        "select issue_invoice('{marker_invoice}', null)",
        "select void_invoice('{part_paid_invoice}', null, 'R')",
        "select void_invoice('{marker_invoice}', null, null)",
        "select record_payment('{marker_invoice}', null, 987654.33, today_here(), null)",
        "select record_payment('{marker_invoice}', null, 1, today_here() + 1, null)",
        "select record_payment('{void_invoice}', null, 1, today_here(), null)",
        "select reverse_payment('{bounced_payment}', 'R')",
    ];
    for statement in statements {
        app.refuses_sql(&[("finance", &format!("{statement}; select 1"))]).await;
    }
}

#[tokio::test]
async fn not_even_the_tables_owner_changes_an_issued_invoice() {
    let app = TestApp::start().await;
    let mut owner = app.owner().await;
    for statement in [
        "update invoices set tax_rate = 1 where id = '{marker_invoice}'",
        "update invoices set status = 'sent', void_reason = null where id = '{void_invoice}'",
        "delete from invoices where id = '{marker_invoice}'",
        "update invoice_lines set unit_price = 1 where invoice_id = '{marker_invoice}'",
        "update invoice_lines set invoice_id = '{draft_invoice}', position = 9 where invoice_id = '{marker_invoice}'",
        "delete from invoice_lines where invoice_id = '{marker_invoice}'",
        "insert into invoice_lines values ('{firm}', '{marker_invoice}', 2, 'L', 1, 1, 1)",
    ] {
        let outcome =
            sqlx::raw_sql(sqlx::AssertSqlSafe(app.fill(statement))).execute(owner.connection()).await;
        assert!(outcome.unwrap_err().to_string().contains("never changes"), "{statement}");
    }
}

#[tokio::test]
async fn someone_who_only_sees_invoices_is_offered_no_step() {
    let app = TestApp::start().await;
    app.set_override("finance", "invoices.manage", "none").await;
    let finance = app.sign_in("finance").await;
    for path in [
        "/invoices",
        "/invoices/{draft_invoice}",
        "/invoices/{marker_invoice}",
        "/invoices/{paid_invoice}",
        "/invoices/{retainer_invoice}",
        "/invoices/settings",
        "/job-orders/{completed_job}",
    ] {
        finance
            .get(path)
            .await
            .ok()
            .lacks("/api/invoices/")
            .lacks("/api/payments/")
            .lacks("/api/invoice_settings/")
            .lacks("/api/tax_rates/")
            .lacks("/edit")
            .lacks("/invoices/new");
    }
    for request in ["GET /invoices/new", "GET /invoices/{draft_invoice}/edit", "POST /api/invoices/pay"] {
        finance.send(request).await.is(403);
    }
    app.sign_in("manager").await.get("/job-orders/{marker_job}").await.ok().lacks("/invoices");
}

#[tokio::test]
async fn invoicing_takes_no_sight_of_jobs_or_customers_and_gives_none() {
    let app = TestApp::start().await;
    app.set_override("finance", "jobs.view", "none").await;
    app.set_override("finance", "customers.view", "none").await;
    let finance = app.sign_in("finance").await;
    finance.get("/invoices/new").await.ok().says("19,200.00").lacks("Loading bay").lacks("/job-orders");
    finance.post("/api/invoices/create", "job_id={active_job}").await.is(404);
    let id = draft(&finance, "").await;
    let page = finance.get(&format!("/invoices/{id}")).await.ok().says("Harbor & Sons").lacks("Dock Road");
    finance
        .proceed(&page, "/api/invoices/issue", "")
        .await
        .says("Dock Road")
        .lacks("/job-orders")
        .lacks("/customers");
    finance.get("/invoices/receivables").await.ok().lacks("/customers");
    finance.get("/invoices/statements/{harbor_customer}").await.ok().lacks("/customers");
    finance.get("/invoices/statements/{al_customer}").await.is(404);
}

#[tokio::test]
async fn lists_show_the_same_with_the_first_wall_alone() {
    let app = TestApp::start().await;
    let outsider = app.sign_in("outsider").await;
    app.disable_row_security().await;
    for path in [
        "/invoices",
        "/invoices/new",
        "/invoices/receivables",
        "/invoices/export",
        "/invoices/payments",
        "/invoices/books?from=2000-01-01",
    ] {
        outsider.get(path).await.ok().lacks("Harbor").lacks("Lumen");
    }
}
