use crate::support::TestApp;

const LINES: &str = "revenue_description_1=Design&revenue_quantity_1=2,5&revenue_price_1=1.234,51\
                     &cost_description_1=Paper&cost_price_1=1,000.00";

#[tokio::test]
async fn a_proforma_is_rejected_revised_and_approved_into_one_job() {
    let app = TestApp::start().await;
    let (finance, manager) = (app.sign_in("finance").await, app.view_as("manager").await);
    let form = finance.get("/proforma-jo/new").await.ok();
    let fields = format!("customer_id={{harbor_customer}}&description=Quay <wall>&{LINES}&_submit=true");
    let page = finance.proceed(&form, "/api/proformas/create", &fields).await;
    let page = page
        .says("Quay <wall>")
        .says("Pending")
        .says("EUR 3,086.28")
        .says("EUR 2,086.28")
        .says("67.6%")
        .lacks("proformas/approve");
    let id =
        page.hidden_fields("/api/proformas/withdraw").into_iter().find(|(name, _)| name == "id").unwrap().1;
    let url = format!("/proforma-jo/{id}");

    let first_reading = manager.get(&url).await;
    manager
        .submit(&first_reading, "/api/proformas/reject", "reason=")
        .await
        .is(422)
        .says("Reason is required.");
    manager
        .proceed(&first_reading, "/api/proformas/reject", "reason=Too cheap")
        .await
        .says("Rejected by Marta Kowalska")
        .says("Too cheap");
    let form = finance.get(&format!("{url}/edit")).await.ok().says("Why it was rejected Too cheap");
    finance.proceed(&form, "/api/proformas/update", &fields.replace("2,5", "3")).await.says("EUR 3,703.53");

    manager.submit(&first_reading, "/api/proformas/approve", "").await.is(409);
    manager.post("/api/proformas/approve", &format!("id={id}")).await.is(422).says("names the version");
    let second_reading = manager.get(&url).await;
    let approve = || manager.submit(&second_reading, "/api/proformas/approve", "");
    let (one, other) = tokio::join!(approve(), approve());
    assert_eq!([one.status.min(other.status), one.status.max(other.status)], [303, 409]);
    let job = format!(
        "select created_by = '{{manager}}', (select sum(amount) from job_revenue_lines where job_id = j.id),
                (select sum(estimate) from job_cost_lines where job_id = j.id) from job_orders j where proforma_id = '{id}'"
    );
    assert_eq!(app.sql(&job).await, "t|3703.53|1000.00");
}

#[tokio::test]
async fn an_amount_that_could_mean_two_things_gets_a_question_and_the_rest_is_kept() {
    let app = TestApp::start().await;
    let finance = app.sign_in("finance").await;
    let form = finance.get("/proforma-jo/new").await;
    let fields = "customer_id={harbor_customer}&description=Kept&cost_description_3=Third&cost_price_3=1,500";
    let refused = finance
        .submit(&form, "/api/proformas/create", fields)
        .await
        .is(422)
        .says("mean 1500 or 1.500?")
        .says("Kept");
    assert!(
        ["Third", "1,500"].iter().all(|typed| refused.attributes("value").contains(&(*typed).to_owned()))
    );
    finance
        .post("/api/proformas/create", "customer_id={old_customer}&description=D")
        .await
        .is(422)
        .says("archived");
    finance
        .post("/api/proformas/create", "customer_id={harbor_customer}&description=D&_submit=1")
        .await
        .is(422)
        .says("at least one line");
}

#[tokio::test]
async fn a_currency_without_cents_works_and_older_proformas_keep_theirs() {
    let app = TestApp::start().await;
    let finance = app.sign_in("finance").await;
    let stale = finance.get("/proforma-jo/new").await;
    app.sql("update organizations set currency = 'JPY'").await;
    let fields = "customer_id={harbor_customer}&description=D&revenue_description_1=R&revenue_quantity_1=0.5&revenue_price_1=1,001";
    finance.submit(&stale, "/api/proformas/create", fields).await.is(409).says("now JPY");
    let page = finance.post("/api/proformas/create", fields).await.ok().location();
    finance.get(&page).await.says("JPY 501").lacks("501.");
    finance.get("/proforma-jo/{marker_proforma}").await.says("EUR 987,654.32");
    finance.get("/reports/pnl").await.ok().says("Show EUR").lacks("No completed jobs");
    finance.get("/reports/pnl?currency=EUR").await.ok().says("Profit in EUR");
}

#[tokio::test]
async fn live_totals_follow_the_rounding_rule_and_the_persons_permissions() {
    let app = TestApp::start().await;
    let finance = app.sign_in("finance").await;
    let totals =
        finance.post("/api/proformas/totals", &format!("{LINES}&cost_price_2=nonsense")).await.ok().json();
    assert_eq!(
        [&totals["revenue_price_1"], &totals["cost"], &totals["margin"]],
        ["3,086.28", "EUR\u{a0}1,000.00", "67.6%"]
    );
    app.set_override("finance", "profit.view", "none").await;
    finance.post("/api/proformas/totals", LINES).await.ok().lacks("margin").lacks("profit");
}

#[tokio::test]
async fn the_database_refuses_what_the_guards_would() {
    let app = TestApp::start().await;
    app.set_override("adi", "revenue.view", "none").await;
    let line = |table: &str, proforma: &str| {
        format!(
            "insert into proforma_{table}_lines (proforma_id, position, description, quantity, unit_price) values ('{{{proforma}_proforma}}', 9, 'L', 1, 1); select 1"
        )
    };
    let draft = |customer: &str, project: &str| {
        format!(
            "insert into proformas (customer_id, project_id, description, currency, decimals) values ('{{{customer}_customer}}', {project}, 'D', 'EUR', 2); select 1"
        )
    };
    app.refuses_sql(&[
        ("viewer", "select 1 from proformas union all select 1 from proforma_cost_lines"),
        ("owner", "select 1 from proformas where id = '{foreign_proforma}'"),
        ("ops", &draft("harbor", "null")),
        ("regulator", &draft("harbor", "null")),
        ("ops", "delete from proformas where status = 'draft' returning 1"),
        ("ops", "select 1 from proforma_revenue_lines union all select 1 from job_revenue_lines"),
        ("finance", &draft("old", "null")),
        ("adi", &draft("harbor", "'{refit_project}'")),
        ("ops", "update proformas set description = 'D' returning 1"),
        ("ops", "delete from proformas returning 1"),
        ("ops", &line("cost", "draft")),
        ("adi", &line("revenue", "draft")),
        ("adi", "delete from proforma_revenue_lines where proforma_id = '{draft_proforma}' returning 1"),
        ("owner", &line("revenue", "pending")),
        ("owner", &line("cost", "marker")),
        ("owner", "delete from proforma_cost_lines where proforma_id = '{marker_proforma}' returning 1"),
        (
            "owner",
            "update proformas set description = 'D' where status in ('pending', 'approved') returning 1",
        ),
        ("owner", "update proformas set status = 'approved' where id = '{pending_proforma}' returning 1"),
        ("owner", "delete from proformas where status in ('pending', 'approved') returning 1"),
        ("finance", "select decide_proforma('{pending_proforma}', 2, null)"),
        ("manager", "select decide_proforma('{pending_proforma}', 1, null)"),
        ("manager", "select decide_proforma('{draft_proforma}', 1, null)"),
        ("outsider", "select decide_proforma('{pending_proforma}', 2, null)"),
        ("owner", "select next_number('{firm}', 'proforma')"),
    ])
    .await;
}
