use super::{Firm, MARCH};
use crate::support::TestApp;

#[tokio::test]
async fn revenue_from_hours_and_labour_reach_each_project_and_equal_hand_arithmetic() {
    let app = TestApp::start().await;
    let firm = Firm::of(&app).await;
    firm.rate("amount=100").await;
    for fields in ["amount=30", "amount=40&from=2021-03-02"] {
        firm.finance.post("/api/cost_rates/set", &format!("user_id={{member}}&{fields}")).await.ok();
    }
    firm.entry(1, "1", &firm.bridge, "").await;
    firm.entry(2, "1", &firm.bridge, "billable=false").await;
    firm.entry(2, "2", &firm.tunnel, "").await;
    let project = format!("/projects/{}", firm.bridge);
    firm.finance.get(&project).await.says("Waiting for transfer").says("100.00");
    firm.transfer().await;
    firm.finance.get(&format!("/reports/pnl?{MARCH}")).await.says("Ready to bill").says("300.00");

    let id = firm.draft("").await;
    firm.on_invoice("issue", &id).await.ok();
    let part = format!("id={id}&reason=R&line_description_1=Goodwill&line_quantity_1=1&line_price_1=10");
    firm.finance.post("/api/invoices/credit", &part).await.ok();
    let export = format!("/reports/pnl/export?view=project&from=2021-01-01&customer_id={}", firm.customer);
    let rows = async |account: &str| {
        let csv = app.sign_in(account).await.get(&export).await.ok().body;
        let figures = |row: &str| {
            let cells: Vec<&str> = row.split(',').collect();
            format!("{} {}", cells[0], cells[3..].join(" "))
        };
        csv.lines().skip(1).map(figures).collect::<Vec<_>>()
    };
    // 290 is shared out 2:1. Labour is 2 × 40, and 30 + 40.
    assert_eq!(
        rows("finance").await,
        [
            "Tunnel 193.33 0.00 193.33 100.0 193.33 80.00 113.33 58.6",
            "Bridge 96.67 0.00 96.67 100.0 96.67 70.00 26.67 27.6"
        ]
    );
    assert_eq!(
        rows("manager").await,
        ["Tunnel 193.33 0.00 193.33 100.0 193.33", "Bridge 96.67 0.00 96.67 100.0 96.67"]
    );
    firm.finance.get(&project).await.says("26.67").says("27.6%").lacks("before labour");
    let customer = format!("/customers/{}", firm.customer);
    firm.finance.get(&customer).await.says("140.00");
    app.sign_in("manager").await.get(&customer).await.says("Profit before labour").lacks("140.00");
    firm.finance.get(&format!("/reports/pnl/labour?{MARCH}")).await.says("Mei Tanaka").says("150.00");
}

#[tokio::test]
async fn hours_with_and_without_a_cost_rate_are_each_asked_for_alone_and_none_is_missed() {
    let app = TestApp::start().await;
    // Her rate starts in the middle of her hours, so she has both kinds.
    app.sql(
        "delete from cost_rates where user_id = '{member}';
         insert into cost_rates (org_id, user_id, start_date, amount, currency, decimals)
         select '{firm}', '{member}', min(date) + 7, 30, 'USD', 2 from entries where member_id = '{mei_line}'",
    )
    .await;
    let seconds = async |is_rated: &str, condition: &str| {
        let costs = format!("labour_costs('2000-01-01', '2100-01-01', null, null, {is_rated})");
        let hers = "sum(seconds) filter (where person_id = '{member}') > 0";
        app.sql_as("owner", &format!("select {hers}, sum(seconds) from {costs} where {condition}"))
            .await
            .unwrap()
    };
    for (is_rated, condition) in [("true", "currency is not null"), ("false", "currency is null")] {
        let alone = seconds(is_rated, "true").await;
        assert!(alone.starts_with("t|"), "{alone}");
        assert_eq!(alone, seconds("null", condition).await);
    }
}

#[tokio::test]
async fn billed_labour_stays_with_the_customer_who_was_invoiced_and_a_locked_month_is_asked_about() {
    let app = TestApp::start().await;
    let firm = Firm::of(&app).await;
    firm.rate("amount=100").await;
    firm.owner.post("/api/cost_rates/set", "user_id={member}&amount=40").await.ok().lacks("locked");
    firm.entry(1, "2", &firm.bridge, "").await;
    firm.transfer().await;
    firm.finance.post("/api/billing/draft", &format!("customer_id={}&{MARCH}", firm.customer)).await.ok();
    firm.owner
        .post("/api/projects/update", &format!("id={}&name=Bridge&customer_id=", firm.bridge))
        .await
        .ok();
    let labour =
        format!("select labour from labour_costs('2021-03-01', '2021-03-31', '{}', null)", firm.customer);
    assert_eq!(app.sql_as("owner", &labour).await.unwrap(), "80.00");

    firm.owner.post("/api/projects/delete", &format!("id={}", firm.bridge)).await.is(403).says("Archive it");
    firm.owner.post("/api/months/lock", "month=2021-03").await.ok();
    firm.owner
        .post("/api/cost_rates/set", "user_id={member}&amount=50&from=2021-03-31")
        .await
        .ok()
        .says("locked month");
    firm.owner
        .post("/api/cost_rates/set", "user_id={member}&amount=60&from=2021-04-01")
        .await
        .ok()
        .lacks("locked");
}
