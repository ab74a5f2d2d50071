//! Rates are as hidden as revenue, and pay is hidden from everyone who does not manage labour.

use std::sync::LazyLock;

use regex::Regex;

use crate::{
    jobs::revenue::{crawl, places},
    support::{Client, TestApp},
};

/// The demo's rates for Harbor & Sons and the library annex, and the annex's budget.
static RATES: LazyLock<Regex> =
    LazyLock::new(|| Regex::new(r"\b(132\.25|137\.75|112\.65|151\.35|86,?500)\b").unwrap());
static PAY: LazyLock<Regex> =
    LazyLock::new(|| Regex::new(r"\b(71\.43|69\.87|47\.19|52\.61|44\.93)\b").unwrap());

const CHANGE_RATES: &str =
    "update billing_rates set amount = 1000 - amount; update invoice_hours set rate = 1000 - rate;
                            update project_terms set budget = 1, method = 'none'";
const CHANGE_PAY: &str =
    "delete from cost_rates where user_id = '{adi}'; update cost_rates set amount = 1000 - amount";

/// No answer holds `secret`, and every page stays the same, byte for byte, when `change` is made.
async fn assert_hidden(app: &TestApp, people: &[Client<'_>], secret: &Regex, change: &str) {
    let mut crawls = Vec::new();
    for client in people {
        let answers = crawl(app, client).await;
        assert_eq!(places(&answers, secret), [""; 0]);
        crawls.push(answers);
    }
    app.sql(&format!("set session_replication_role = replica; {change}")).await;
    let could_tell = |url: &str| {
        let sections =
            ["/billing", "/reports/pnl", "/projects", "/customers", "/month-end", "/transfer", "/entries"];
        (url == "/" || sections.iter().any(|section| url.starts_with(section))) && !url.contains("xlsx")
    };
    for (client, answers) in people.iter().zip(crawls) {
        for (url, before) in answers.iter().filter(|(url, answer)| could_tell(url) && answer.status == 200) {
            assert_eq!(client.get(url).await.main(), before.main(), "{url}");
        }
    }
}

async fn assert_both_hidden(app: &TestApp) {
    // The most that someone without pay can hold, and then the most without revenue.
    app.set_override("admin", "labour.manage", "none").await;
    assert_hidden(app, &[app.sign_in("admin").await, app.view_as("manager").await], &PAY, CHANGE_PAY).await;
    app.set_override("admin", "revenue.view", "none").await;
    assert_hidden(app, &[app.sign_in("admin").await, app.sign_in("ops").await], &RATES, CHANGE_RATES).await;
}

#[tokio::test]
async fn no_page_export_or_endpoint_tells_of_rates_or_pay() {
    assert_both_hidden(&TestApp::start().await).await;
}

#[tokio::test]
async fn none_tells_of_them_with_the_first_wall_alone() {
    let app = TestApp::start().await;
    app.disable_row_security().await;
    assert_both_hidden(&app).await;
}

#[tokio::test]
async fn the_same_crawl_finds_both_as_finance() {
    let app = TestApp::start().await;
    let answers = crawl(&app, &app.sign_in("finance").await).await;
    assert!(places(&answers, &RATES).contains(&"/billing/hours/export"));
    assert!(
        ["/billing/costs", "/api/v1/cost_rates"].iter().all(|place| places(&answers, &PAY).contains(place))
    );
}

#[tokio::test]
async fn the_database_gives_neither_and_keeps_entries_closed_to_billing() {
    let app = TestApp::start().await;
    let ever = "'1970-01-01', '2100-01-01', null, null";
    app.set_override("admin", "labour.manage", "none").await;
    app.refuses_sql(&[
        ("ops", "select 1 from billing_rates union select 1 from project_terms union select 1 from invoice_hours"),
        ("ops", &format!("select 1 from value_of_hours({ever})")),
        ("ops", "select 1 from rate_of_hour('{firm}', null, null, null, '2030-01-01', 'USD')"),
        ("manager", "select 1 from billing_hours('unbilled', null, null)"),
        ("manager", "select 1 from cost_rates"),
        ("manager", &format!("select 1 from labour_costs({ever})")),
        ("manager", &format!("select 1 from results_with_labour({ever}, true)")),
        ("admin", "select 1 from audit_records(null, '{cost_rates}', null, null, null, false, null, 99) where after is not null"),
        ("finance", "select 1 from entries"),
        ("finance", "select 1 from priced_hours"),
        ("finance", "select 1 from billable_hours"),
    ])
    .await;
}
