//! At least one refusal for every endpoint. A new endpoint fails these tests until it has a line here.

mod access;
mod api;
mod attendance;
mod billing;
mod calls;
mod customers;
mod documents;
mod glossary;
mod invoices;
mod jobs;
mod lists;
mod newcomers;
mod organization;
mod oversight;
mod own_time;
mod review;
mod sign_ins;
mod sign_on;
mod time;
mod work;

use crate::support::TestApp;

/// Open to anyone by design; `sign_in` and `command_line` test what they refuse.
const PUBLIC: &[&str] =
    &["/sign-in", "/setup", "/api/sign_in", "/api/sign_out", "/api/view_as/exit", "/api/setup"];

/// (who, status, request). "nobody" is not signed in.
type Refusals = &'static [(&'static str, u16, &'static str)];

const REFUSED: Refusals = &[
    ("nobody", 303, "GET /"),
    ("nobody", 303, "GET /profile"),
    ("nobody", 401, "GET /api/v1/me"),
    ("nobody", 401, "POST /api/profile/name name=N"),
    ("nobody", 401, "POST /api/profile/password"),
    ("owner", 403, "GET /view-as"),
    ("owner", 403, "POST /api/view_as/enter user_id={adi}"),
    ("owner", 403, "POST /api/view_as/enter"),
];

fn refusals() -> Vec<(&'static str, u16, &'static str)> {
    [
        REFUSED,
        time::REFUSED,
        work::REFUSED,
        documents::REFUSED,
        calls::REFUSED,
        attendance::REFUSED,
        own_time::REFUSED,
        customers::REFUSED,
        invoices::REFUSED,
        billing::REFUSED,
        jobs::REFUSED,
        lists::REFUSED,
        glossary::REFUSED,
        review::REFUSED,
        access::REFUSED,
        newcomers::REFUSED,
        sign_ins::REFUSED,
        api::REFUSED,
        oversight::REFUSED,
        sign_on::REFUSED,
        organization::REFUSED,
    ]
    .concat()
}

pub fn is_public(path: &str) -> bool {
    [PUBLIC, newcomers::PUBLIC, sign_ins::PUBLIC, sign_on::PUBLIC].concat().contains(&path)
}

fn is_for(endpoint: &str, request: &str) -> bool {
    let path = request.split([' ', '?']).nth(1).unwrap();
    let shape = |path: &str| {
        path.split('/')
            .map(|part| if part.starts_with('{') { "*" } else { part })
            .collect::<Vec<_>>()
            .join("/")
    };
    shape(path) == shape(endpoint)
}

#[tokio::test]
async fn every_endpoint_has_a_refused_access_case() {
    let endpoints = vantage::app::endpoints();
    assert!(
        endpoints.iter().any(|(_, path)| path == "/entries/{id}"),
        "the pages are not listed: {endpoints:?}"
    );
    let is_covered =
        |path: &str| is_public(path) || refusals().iter().any(|(.., request)| is_for(path, request));
    let uncovered: Vec<_> = endpoints.iter().filter(|(_, path)| !is_covered(path)).collect();
    assert!(uncovered.is_empty(), "add a refusal for {uncovered:?}");
}

#[tokio::test]
async fn every_endpoint_turns_away_someone_who_is_not_signed_in() {
    let app = TestApp::start().await;
    for (method, path) in vantage::app::endpoints().into_iter().filter(|(_, path)| !is_public(path)) {
        let answer = app.stranger().send(&format!("{method} {}", path.replace("{id}", "{nothing}"))).await;
        let is_sent_to_sign_in = answer.status == 303 && answer.header("location").starts_with("/sign-in");
        assert!(
            answer.status == 401 || (is_sent_to_sign_in && !path.starts_with("/api/")),
            "{method} {path}: {}",
            answer.status
        );
    }
}

async fn check_refusals(app: &TestApp) {
    let mut clients = std::collections::HashMap::from([("nobody", app.stranger())]);
    let before = app.changes().await;
    let mut wrong = Vec::new();
    for (account, status, request) in &refusals() {
        if !clients.contains_key(account) {
            clients.insert(account, app.sign_in(account).await);
        }
        let answer = clients[account].send(request).await;
        if answer.status != *status {
            wrong.push(format!("{account}: {request}: {} instead of {status}", answer.status));
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
    assert_eq!(app.changes().await, before, "a refused request changed something");
}

#[tokio::test]
async fn each_is_refused_and_changes_nothing() {
    check_refusals(&TestApp::start().await).await;
}

#[tokio::test]
async fn each_is_refused_by_the_first_wall_alone() {
    let app = TestApp::start().await;
    app.disable_row_security().await;
    check_refusals(&app).await;
}

#[tokio::test]
async fn lists_show_the_same_with_the_first_wall_alone() {
    let app = TestApp::start().await;
    app.set_override("adi", "transfers.view", "all").await;
    let mut shown = Vec::new();
    for account in ["owner", "adi", "member", "outsider"] {
        let client = app.sign_in(account).await;
        let mut pages = Vec::new();
        for path in [
            "/",
            "/entries",
            "/entries?from=&to=&status=commented",
            "/entries/new",
            "/entries/summary?by=project",
            "/entries/export",
            "/import",
            "/team",
            "/transfer",
            "/transfer/download",
            "/projects",
            "/projects/{annex_project}",
            "/tasks",
            "/tasks/new",
            "/tasks/board",
            "/tasks?view=deleted",
            "/calls?view=all",
            "/timesheet",
            "/timesheet/day",
            "/timesheet/approvals",
            "/leave",
            "/leave/requests",
            "/entries/report",
            "/entries/links",
        ] {
            pages.push((path, client.get(path).await.main().to_owned()));
        }
        shown.push((account, client, pages));
    }
    app.disable_row_security().await;
    for (account, client, pages) in shown {
        for (path, main) in pages {
            assert_eq!(client.get(path).await.main(), main, "{account} at {path}");
        }
    }
}

#[tokio::test]
async fn a_refused_page_is_calm_keeps_the_layout_and_is_audited() {
    let app = TestApp::start().await;
    let page = app
        .sign_in("adi")
        .await
        .get("/transfer")
        .await
        .is(403)
        .says("No access")
        .says("see transfers to billing");
    assert!(page.body.contains("<nav") && !page.main().contains("role=\"alert\""));
    let record =
        app.sql("select user_id = '{adi}', after ->> 'path' from audit_log where action = 'refused'").await;
    assert_eq!(record, "t|/transfer");
}

#[tokio::test]
async fn a_row_out_of_reach_looks_like_one_that_does_not_exist() {
    let app = TestApp::start().await;
    let adi = app.sign_in("adi").await;
    let missing = adi.get("/entries/{nothing}").await.is(404);
    for path in ["/entries/{field_entry}", "/entries/{foreign_entry}", "/entries/not-an-id"] {
        assert_eq!(adi.get(path).await.is(404).main(), missing.main());
    }
}
