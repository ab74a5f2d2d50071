//! Revenue stays hidden. The demo's marker job earns 987,654.32.

use std::{
    collections::{BTreeMap, BTreeSet},
    io::Read,
    sync::LazyLock,
};

use regex::Regex;

use crate::support::{Answer, Client, TestApp};

static REVENUE: LazyLock<Regex> =
    LazyLock::new(|| Regex::new(r"987\D{0,6}654|98765432|987[.,]7 ?k").unwrap());
/// The actual and the estimated profit, and their margins.
static PROFIT: LazyLock<Regex> =
    LazyLock::new(|| Regex::new(r"301\D?354|275\D?654|\b(30[.,]5|27[.,]9)(%|\r)").unwrap());
static ID: LazyLock<Regex> =
    LazyLock::new(|| Regex::new("[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}").unwrap());

/// All that an answer holds, with workbooks and PDFs unpacked.
fn contents(answer: &Answer) -> String {
    let mut text = format!("{:?}", answer.headers.get("content-disposition"));
    if answer.bytes.starts_with(b"PK") {
        let mut archive = zip::ZipArchive::new(std::io::Cursor::new(&answer.bytes)).unwrap();
        (0..archive.len())
            .for_each(|index| _ = archive.by_index(index).unwrap().read_to_string(&mut text).unwrap());
    } else if answer.bytes.starts_with(b"%PDF") {
        text += &pdf_extract::extract_text_from_mem(&answer.bytes).unwrap();
    } else {
        text += &answer.body;
    }
    // An id's digits could spell an amount.
    ID.replace_all(&text, "").into_owned()
}

/// Every endpoint with each of the marker's rows, and one of each kind of link that those pages offer.
pub async fn crawl(app: &TestApp, client: &Client<'_>) -> BTreeMap<String, Answer> {
    let rows = app
        .sql(
            "select unnest(array[id, proforma_id, customer_id, project_id]) from job_orders where id = '{marker_job}'
             union select id from invoices where job_id = '{marker_job}' or hour_values is not null
             union select unnest(array[id, customer_id]) from projects where id = '{annex_project}'",
        )
        .await;
    let (mut pending, mut answers) = (BTreeSet::new(), BTreeMap::new());
    for (method, path) in vantage::app::endpoints() {
        if method == "GET" {
            pending.extend(rows.lines().map(|id| path.replace("{id}", id)));
        } else if ["proformas", "jobs", "invoices", "payments"]
            .iter()
            .any(|area| path.starts_with(&format!("/api/{area}/")))
        {
            for id in rows.lines() {
                // No version is ever 0, so what is allowed still changes nothing.
                let fields = format!("id={id}&job_id={id}&invoice_id={id}&version=0&amount=999999999");
                answers.insert(format!("{path} {id}"), client.post(&path, &fields).await);
            }
        }
    }
    for id in rows.lines() {
        pending.extend([
            format!("/audit?row={id}"),
            format!("/audit/export?row={id}"),
            format!("/settings/access/who?row={id}"),
        ]);
    }
    let mut shapes = BTreeSet::new();
    while let Some(url) = pending.pop_first() {
        let answer = client.get(&url).await;
        let is_of_jobs = |link: &String| is_of_jobs(link) && shapes.insert(shape(link));
        pending.extend(
            answer
                .attributes("href")
                .into_iter()
                .filter(|link| !answers.contains_key(link))
                .filter(is_of_jobs),
        );
        answers.insert(url, answer);
    }
    answers
}

/// An address without its ids, and with only the last of its filters.
fn shape(url: &str) -> String {
    let (path, query) = url.split_once('?').unwrap_or((url, ""));
    ID.replace_all(&format!("{path} {}", query.rsplit('&').next().unwrap()), "").into_owned()
}

fn is_of_jobs(url: &str) -> bool {
    ["/proforma-jo", "/job-orders", "/invoices", "/customers", "/reports/pnl", "/billing"]
        .iter()
        .any(|section| url.starts_with(section))
}

pub fn places<'a>(answers: &'a BTreeMap<String, Answer>, amount: &Regex) -> Vec<&'a str> {
    answers
        .iter()
        .filter(|(_, answer)| amount.is_match(&contents(answer)))
        .map(|(url, _)| url.as_str())
        .collect()
}

async fn assert_hidden(app: &TestApp) {
    app.set_override("manager", "revenue.view", "none").await;
    // The most that someone without revenue can hold.
    app.set_override("admin", "revenue.view", "none").await;
    let people = [
        app.sign_in("ops").await,
        app.sign_in("viewer").await,
        app.view_as("ops").await,
        app.sign_in("manager").await,
        app.sign_in("admin").await,
    ];
    let mut crawls = Vec::new();
    for client in &people {
        let answers = crawl(app, client).await;
        assert_eq!([places(&answers, &REVENUE), places(&answers, &PROFIT)].concat(), [""; 0]);
        crawls.push(answers);
    }

    // What does not depend on revenue can't be used to work it out.
    app.sql(
        "set session_replication_role = replica;
         update proforma_revenue_lines set amount = 1e7 - amount, unit_price = 1;
         update job_revenue_lines set amount = 1e7 - amount, unit_price = 1",
    )
    .await;
    for (client, answers) in people.iter().zip(crawls) {
        for (url, before) in answers
            .iter()
            .filter(|(url, answer)| is_of_jobs(url) && answer.status == 200 && !url.contains("xlsx"))
        {
            assert_eq!(client.get(url).await.main(), before.main(), "{url}");
        }
    }
}

#[tokio::test]
async fn no_page_export_or_endpoint_tells_of_revenue() {
    assert_hidden(&TestApp::start().await).await;
}

#[tokio::test]
async fn none_tells_of_it_with_the_first_wall_alone() {
    let app = TestApp::start().await;
    app.disable_row_security().await;
    assert_hidden(&app).await;
}

#[tokio::test]
async fn the_same_crawl_finds_it_as_finance_and_finds_profit_only_with_its_permission() {
    let app = TestApp::start().await;
    let finance = app.sign_in("finance").await;
    let answers = crawl(&app, &finance).await;
    let found = places(&answers, &REVENUE);
    for place in ["/proforma-jo/0", "/job-orders/0", "format=xlsx", "/invoices/0", "/pdf"] {
        assert!(found.iter().any(|url| url.contains(place)), "{place} is not among {found:?}");
    }
    assert!(places(&answers, &PROFIT).contains(&"/job-orders/export"));

    app.set_override("finance", "profit.view", "none").await;
    let answers = crawl(&app, &finance).await;
    assert!(places(&answers, &REVENUE).contains(&"/job-orders"));
    assert_eq!(places(&answers, &PROFIT), [""; 0]);
    assert_eq!(places(&answers, &Regex::new(r"\bMargin\b|>Profit").unwrap()), [""; 0]);
}

#[tokio::test]
async fn the_database_gives_no_row_that_holds_it() {
    let app = TestApp::start().await;
    app.set_override("admin", "revenue.view", "none").await;
    let readable = "select string_agg(format('select t::text from %I t', relname), ' union all ') from pg_class
                    where relnamespace = 'public'::regnamespace and relkind in ('r', 'v') and has_table_privilege('vantage_app', oid, 'select')";
    let everything = app.sql(readable).await;
    for (account, holds_it) in [("ops", false), ("viewer", false), ("admin", false), ("finance", true)] {
        assert_eq!(
            app.sql_as(account, &everything).await.unwrap().contains("987654.32"),
            holds_it,
            "{account}"
        );
    }
    app.refuses_sql(&[
        ("admin", "select 1 from job_results('2000-01-01', '2100-01-01')"),
        ("admin", "select 1 from audit_records(null, null, '{marker_job}', null, null, false, null, 99) where after::text like '%987654%'"),
    ])
    .await;
}

#[tokio::test]
async fn saving_and_approving_without_revenue_keeps_the_lines_that_are_out_of_sight() {
    let app = TestApp::start().await;
    app.set_override("manager", "revenue.view", "none").await;
    app.disable_row_security().await;
    let manager = app.sign_in("manager").await;
    let form = manager.get("/proforma-jo/{draft_proforma}/edit").await.ok().lacks("revenue_price");
    let fields = "customer_id={harbor_customer}&description=D&cost_description_1=C&cost_price_1=5";
    let forged = format!("{fields}&revenue_description_1=R&revenue_price_1=1");
    manager.submit(&form, "/api/proformas/update", &forged).await.is(403);
    let pending = manager
        .proceed(&form, "/api/proformas/update", &format!("{fields}&revenue_price_1=&_submit=true"))
        .await;
    manager.proceed(&pending, "/api/proformas/approve", "").await;
    let copied = "select l.amount from job_revenue_lines l join job_orders j on j.id = job_id where proforma_id = '{draft_proforma}'";
    assert_eq!(app.sql(copied).await, "6300.00");
}

#[tokio::test]
async fn a_rejections_reason_is_for_those_who_see_revenue_and_whoever_drafted_it() {
    let app = TestApp::start().await;
    for account in ["adi", "admin"] {
        app.set_override(account, "revenue.view", "none").await;
    }
    let (adi, manager) = (app.sign_in("adi").await, app.sign_in("manager").await);
    let fields = "customer_id={harbor_customer}&description=D&cost_description_1=C&cost_price_1=5&_submit=1";
    let url = adi.post("/api/proformas/create", fields).await.ok().location();
    let id = url.rsplit('/').next().unwrap();
    manager.post("/api/proformas/reject", &format!("id={id}&reason=7,777.77 is too low")).await.ok();
    // As an earlier release recorded it.
    app.sql(&format!(
        r#"insert into audit_log (org_id, action, subject, row_id, needs, after)
           values ('{{firm}}', 'update', 'proformas', '{id}', 'proformas.view', '{{"rejection_reason": "7,777.77"}}')"#
    ))
    .await;
    let stored = format!("select reason from proforma_rejections where proforma_id = '{id}'");
    app.refuses_sql(&[("ops", &stored), ("admin", &stored)]).await;
    for _ in ["both walls", "the first alone"] {
        adi.get(&url).await.says("7,777.77");
        manager.get(&url).await.says("7,777.77");
        app.sign_in("ops").await.get(&url).await.says("Rejected by").lacks("7,777");
        let admin = app.sign_in("admin").await;
        for path in [format!("{url}/edit"), format!("/audit?row={id}"), format!("/audit/export?row={id}")] {
            admin.get(&path).await.ok().lacks("7,777");
        }
        app.disable_row_security().await;
    }
}
