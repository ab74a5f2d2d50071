use vantage::money::Decimal;

use crate::support::TestApp;

#[tokio::test]
async fn every_grouping_adds_up_to_the_completed_jobs() {
    let app = TestApp::start().await;
    // Profit alone is enough: the report does not need the right to see jobs or customers.
    app.set_override("viewer", "revenue.view", "all").await;
    app.set_override("viewer", "profit.view", "all").await;
    let completed = "in (select id from job_orders where org_id = '{firm}' and status in ('completed', 'invoiced', 'closed'))";
    // The demo's retainer earns 856 less a credit note of 126, and its cancelled job cost 240.
    let expected = app
        .sql(&format!(
            "select r, c, r - c from (select sum(amount) + 730 as r from job_revenue_lines where job_id {completed}) r,
                                     (select sum(actual) + 240 as c from job_cost_lines where job_id {completed}) c"
        ))
        .await;
    let viewer = app.sign_in("viewer").await;
    for view in ["month", "customer", "project", "job"] {
        let file = viewer.get(&format!("/reports/pnl/export?view={view}&from=2000-01-01")).await.ok();
        let rows: Vec<Vec<&str>> = file.body.lines().skip(1).map(|line| line.split(',').collect()).collect();
        assert!(!file.body.contains("JO-") && !file.body.contains("CN-"));
        let sum = |column: usize| {
            rows.iter().map(|row| row[column].parse::<Decimal>().unwrap()).sum::<Decimal>().to_string()
        };
        assert_eq!([3, 4, 5].map(sum).join("|"), expected, "{view}");
        viewer.get(&format!("/reports/pnl?view={view}")).await.ok().says("Total").lacks("Ridge");
    }
}

#[tokio::test]
async fn a_loss_is_shown_as_one() {
    let app = TestApp::start().await;
    app.sql(
        "update job_orders set completed_on = '2001-02-03' where id = '{completed_job}';
         update job_cost_lines set actual = 20000, justification = 'J' where job_id = '{completed_job}'",
    )
    .await;
    let finance = app.sign_in("finance").await;
    let page = finance
        .get("/reports/pnl?from=2001-02-03&to=2001-02-03")
        .await
        .says("Feb 2001 1 19,200.00 40,000.00 -20,800.00 -108.3%");
    assert!(page.attributes("class").iter().any(|class| class.trim() == "loss"));
    assert!(
        finance.get("/reports/pnl/export?from=2001-02-03&to=2001-02-03").await.body.contains(",-20800.00,")
    );
    finance.get("/reports/pnl?from=2001-02-03&to=2001-02-02").await.is(422).says("before the start");
}
