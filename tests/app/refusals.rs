//! At least one refusal for every endpoint. A new endpoint fails these tests until it has a line here.

use crate::support::TestApp;

/// Open to anyone by design; `sign_in` and `command_line` test what they refuse.
const PUBLIC: &[&str] =
    &["/sign-in", "/setup", "/api/sign_in", "/api/sign_out", "/api/view_as/exit", "/api/setup"];

/// (who, status, request). "nobody" is not signed in.
const REFUSED: &[(&str, u16, &str)] = &[
    ("nobody", 303, "GET /"),
    ("nobody", 303, "GET /profile"),
    ("nobody", 401, "GET /api/v1/me"),
    ("nobody", 401, "POST /api/profile/name name=N"),
    ("nobody", 401, "POST /api/profile/password"),
    ("owner", 403, "GET /view-as"),
    ("owner", 403, "POST /api/view_as/enter user_id={adi}"),
    ("owner", 403, "POST /api/view_as/enter"),
    // Entries
    ("finance", 403, "GET /entries"),
    ("finance", 403, "GET /entries/summary"),
    ("finance", 403, "GET /entries/export?format=nonsense"),
    ("member", 403, "GET /entries/new"),
    ("member", 404, "GET /entries/{studio_entry}"),
    ("adi", 404, "GET /entries/{field_entry}"),
    ("owner", 404, "GET /entries/{foreign_entry}"),
    ("member", 403, "GET /entries/bulk?id={mei_entry}"),
    ("adi", 404, "GET /entries/bulk?id={mei_entry}&id={field_entry}"),
    ("member", 403, "POST /api/entries/create"),
    ("adi", 404, "POST /api/entries/create member_id={omar_line}&date=2026-01-05&duration=1"),
    ("member", 403, "POST /api/entries/update id={mei_entry}"),
    ("adi", 404, "POST /api/entries/update id={field_entry}&date=2026-01-05&duration=1"),
    ("admin", 403, "POST /api/entries/update id={locked_entry}&date=2026-01-05&duration=1"),
    ("adi", 404, "POST /api/entries/update id={mei_entry}&member_id={omar_line}&date=2026-01-05&duration=1"),
    ("member", 403, "POST /api/entries/bulk_update"),
    ("adi", 404, "POST /api/entries/bulk_update id={mei_entry}&id={field_entry}&task=T"),
    ("adi", 403, "POST /api/entries/bulk_update id={mei_entry}&id={locked_entry}&task=T"),
    ("adi", 404, "POST /api/entries/bulk_update id={mei_entry}&member_id={omar_line}"),
    ("member", 403, "POST /api/entries/delete id={mei_entry}"),
    ("adi", 404, "POST /api/entries/delete id={mei_entry}&id={field_entry}"),
    ("adi", 403, "POST /api/entries/delete id={mei_entry}&id={locked_entry}"),
    ("finance", 403, "POST /api/comments/create"),
    ("member", 404, "POST /api/comments/create entry_id={studio_entry}&body=B"),
    ("finance", 403, "POST /api/comments/resolve id={mei_comment}"),
    ("adi", 404, "POST /api/comments/resolve id={field_comment}"),
    ("adi", 404, "POST /api/comments/reopen id={field_comment}"),
    // Imports
    ("member", 403, "GET /import"),
    ("member", 403, "UPLOAD /api/imports/upload team_id={studio_team}"),
    ("adi", 404, "UPLOAD /api/imports/upload team_id={field_team}"),
    ("member", 403, "POST /api/imports/delete id={studio_batch}"),
    ("adi", 404, "POST /api/imports/delete id={field_batch}"),
    ("adi", 403, "POST /api/imports/delete id={locked_batch}"),
    ("member", 403, "GET /import/{adi_upload}"),
    ("owner", 404, "GET /import/{adi_upload}"),
    ("manager", 404, "GET /import/{adi_upload}/bad-rows"),
    ("manager", 404, "POST /api/imports/read id={adi_upload}&date_order=dmy"),
    ("member", 403, "POST /api/imports/confirm"),
    ("manager", 404, "POST /api/imports/confirm id={adi_upload}"),
    ("manager", 404, "POST /api/imports/discard id={adi_upload}"),
    // Teams
    ("member", 403, "GET /team"),
    ("adi", 404, "GET /team?team={field_team}"),
    ("adi", 404, "GET /team/members/{omar_line}"),
    ("member", 403, "POST /api/teams/create name=N"),
    ("adi", 403, "POST /api/teams/create name=N&owner_id={manager}"),
    ("adi", 404, "POST /api/teams/update id={field_team}&name=N"),
    ("adi", 403, "POST /api/teams/update id={studio_team}&name=N&owner_id={manager}"),
    ("owner", 422, "POST /api/teams/update id={studio_team}&name=N&owner_id={outsider}"),
    ("adi", 404, "POST /api/teams/archive id={field_team}"),
    ("owner", 404, "POST /api/teams/restore id={survey_team}"),
    ("adi", 404, "POST /api/team_members/create team_id={field_team}&name=N"),
    ("adi", 404, "POST /api/team_members/update id={omar_line}&team_id={studio_team}&name=N"),
    ("adi", 404, "POST /api/team_members/update id={mei_line}&team_id={field_team}&name=N"),
    ("adi", 422, "POST /api/team_members/update id={mei_line}&name=N&user_id={outsider}"),
    ("adi", 404, "POST /api/team_members/archive id={omar_line}"),
    ("adi", 404, "POST /api/team_members/restore id={omar_line}"),
    // Transfers
    ("admin", 403, "GET /transfer"),
    ("adi", 403, "GET /transfer/download"),
    ("adi", 403, "GET /transfer/{transfer}/download"),
    ("owner", 404, "GET /transfer/{foreign_transfer}/download"),
    ("admin", 403, "POST /api/transfers/mark"),
    ("admin", 403, "POST /api/transfers/undo id={transfer}"),
    ("owner", 404, "POST /api/transfers/undo id={foreign_transfer}"),
];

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
        |path: &str| PUBLIC.contains(&path) || REFUSED.iter().any(|(.., request)| is_for(path, request));
    let uncovered: Vec<_> = endpoints.iter().filter(|(_, path)| !is_covered(path)).collect();
    assert!(uncovered.is_empty(), "add a line to REFUSED for {uncovered:?}");
}

#[tokio::test]
async fn every_endpoint_turns_away_someone_who_is_not_signed_in() {
    let app = TestApp::start().await;
    for (method, path) in
        vantage::app::endpoints().into_iter().filter(|(_, path)| !PUBLIC.contains(&path.as_str()))
    {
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
    for (account, status, request) in REFUSED {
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
