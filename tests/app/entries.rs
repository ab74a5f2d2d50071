use crate::support::TestApp;

const FREE_BILLED_HOURS: &str = "delete from invoices where hour_values is not null";

#[tokio::test]
async fn the_list_opens_on_the_latest_month_that_the_person_has_entries_in() {
    let app = TestApp::start().await;
    app.sql(FREE_BILLED_HOURS).await;
    app.sql("update entries set date = '2024-02-29' where member_id = '{mei_line}'").await;
    app.sign_in("member")
        .await
        .get("/entries")
        .await
        .ok()
        .says("February 2024")
        .says("29 Feb 2024")
        .lacks("Priya");
    assert!(!app.sign_in("adi").await.get("/entries").await.text().contains("February 2024"));
}

#[tokio::test]
async fn totals_cover_the_whole_filter_and_not_just_the_page() {
    let app = TestApp::start().await;
    let adi = app.sign_in("adi").await;
    for (query, condition) in [
        ("", "true"),
        ("person={mei_line}", "member_id = '{mei_line}'"),
        ("team={field_team}", "false"),
        ("project=Support&client=Caf%C3%A9+Nord", "project = 'Support' and client = 'Café Nord'"),
        ("batch={studio_batch}", "import_id = '{studio_batch}'"),
        ("status=transferred", "transfer_id is not null"),
        ("status=commented", "id in (select entry_id from entry_comments where not is_resolved)"),
        ("q=FA%C3%87ADE+north", "description = 'Measured the north wall'"),
        ("q=%25", "false"),
    ] {
        let expected = app.sql(&format!("select coalesce(sum(seconds), 0) from entries where team_id = '{{studio_team}}' and {condition}")).await;
        let total = vantage::format::total(expected.parse::<i64>().unwrap());
        let shown = if expected == "0" { "No entries here".to_owned() } else { format!(" {total} in ") };
        adi.get(&format!("/entries?from=&to=&{query}")).await.ok().says(&shown);
    }
}

#[tokio::test]
async fn paging_shows_every_entry_once() {
    let app = TestApp::start().await;
    app.sql(FREE_BILLED_HOURS).await;
    app.sql("update entries set start_time = null where seconds % 900 = 0").await;
    let adi = app.sign_in("adi").await;
    let (mut seen, mut next) = (Vec::new(), Some("/entries?from=&to=".to_owned()));
    while let Some(path) = next {
        let links = adi.get(&path).await.ok().attributes("href");
        seen.extend(
            links
                .iter()
                .filter_map(|link| link.strip_prefix("/entries/")?.get(..36)?.parse::<uuid::Uuid>().ok()),
        );
        next = links.into_iter().find(|link| link.starts_with("/entries?") && link.contains("after="));
    }
    seen.sort();
    let seen: Vec<String> = seen.iter().map(ToString::to_string).collect();
    assert_eq!(
        seen.join("\n"),
        app.sql("select id from entries where team_id = '{studio_team}' order by id").await
    );
}

#[tokio::test]
async fn a_bad_filter_is_named_beside_its_field() {
    let app = TestApp::start().await;
    let adi = app.sign_in("adi").await;
    adi.get("/entries?from=2026-02-30").await.is(422).says("“2026-02-30” is not a real date");
    adi.get("/entries?from=2026-03-02&to=2026-03-01").await.is(422).says("before the start");
    adi.get("/entries?q=%00").await.is(422).says("NUL");
}

#[tokio::test]
async fn an_added_entry_is_stored_in_whole_seconds_and_attributed() {
    let app = TestApp::start().await;
    let adi = app.sign_in("adi").await;
    for fields in ["duration=1:30", "duration=1,5", "duration=90m", "start=23:00&end=00:30"] {
        adi.post("/api/entries/create", &format!("member_id={{mei_line}}&date=2020-01-06&{fields}"))
            .await
            .ok();
    }
    let stored = app.sql("select count(*), min(seconds), max(seconds), bool_and(created_by = '{adi}') from entries where date = '2020-01-06'");
    assert_eq!(stored.await, "4|5400|5400|t");
}

#[tokio::test]
async fn a_refused_form_comes_back_with_its_errors_and_what_was_typed() {
    let app = TestApp::start().await;
    let adi = app.sign_in("adi").await;
    let fields = "member_id={mei_line}&date=2026-01-05&duration=soon&project=\"><i>&description=</textarea><script>x()</script>";
    let refused = adi.submit(&adi.get("/entries/new").await, "/api/entries/create", fields).await.is(422);
    assert!(refused.attributes("value").contains(&"\"><i>".to_owned()));
    assert!(refused.main().contains(&app.fill("<option selected value=\"{mei_line}\"")));
    refused
        .says("“soon” is not a duration")
        .says("</textarea><script>x()</script>")
        .lacks("<script>x")
        .lacks("<i>");
}

#[tokio::test]
async fn oversized_input_is_refused_with_its_limit() {
    let app = TestApp::start().await;
    let adi = app.sign_in("adi").await;
    let comment = |length: usize| format!("entry_id={{mei_entry}}&body={}", "é".repeat(length));
    adi.post("/api/comments/create", &comment(5000)).await.ok();
    adi.post("/api/comments/create", &comment(5001)).await.is(422).says("up to 5,000 characters");
    adi.post("/api/comments/create", &comment(174_800)).await.is(413).says("1 MB");
}

#[tokio::test]
async fn a_stale_edit_overwrites_nothing_and_shows_both_values() {
    let app = TestApp::start().await;
    let (adi, admin) = (app.sign_in("adi").await, app.sign_in("admin").await);
    let page = adi.get("/entries/{mei_entry}").await;
    admin
        .post("/api/entries/update", "id={mei_entry}&date=2026-01-05&duration=2&description=Hers")
        .await
        .ok();
    let refused =
        adi.submit(&page, "/api/entries/update", "date=2026-01-05&duration=3&description=His").await;
    refused.is(409).says("His").says("Saved now: Hers");
    adi.submit(&page, "/api/entries/delete", "").await.is(409);
    let log = app.sql("select after ->> 'description', before ? 'description', after ? 'member_id' from audit_log where row_id = '{mei_entry}' and action = 'update'");
    assert_eq!(log.await, "Hers|t|f");
}

#[tokio::test]
async fn a_bulk_edit_sets_only_what_was_filled_in() {
    let app = TestApp::start().await;
    let adi = app.sign_in("adi").await;
    let both = "from entries where id in ('{mei_entry}', '{studio_entry}')";
    let before = app.sql(&format!("select sum(seconds), min(task) {both}")).await;
    let page = adi.get("/entries/bulk?id={mei_entry}&id={studio_entry}&do=edit").await.ok();
    adi.submit(&page, "/api/entries/bulk_update", "project=&task=").await.is(422).says("at least one field");
    adi.submit(&page, "/api/entries/bulk_update", "project=Annex&task=&member_id={lucas_line}").await.is(303);
    assert_eq!(
        app.sql(&format!(
            "select sum(seconds), min(task) {both} and project = 'Annex' and member_id = '{{lucas_line}}'"
        ))
        .await,
        before
    );
    adi.submit(&page, "/api/entries/bulk_update", "project=Late").await.is(409);
    adi.post("/api/entries/delete", "id={mei_entry}&id={studio_entry}").await.ok().says("2 entries deleted");
    assert_eq!(app.sql(&format!("select count(*) {both}")).await, "0");
}

#[tokio::test]
async fn a_page_offers_only_what_the_server_would_accept() {
    let app = TestApp::start().await;
    let (member, adi) = (app.sign_in("member").await, app.sign_in("adi").await);
    member.get("/entries").await.lacks("/entries/new").lacks("/entries/bulk");
    member.get("/entries/{mei_entry}").await.says("Add comment").lacks("/api/entries/");
    adi.get("/entries/{locked_entry}").await.says("locked").lacks("/api/entries/");

    app.set_override("adi", "entries.comment", "own").await;
    adi.get("/entries/{mei_entry}").await.ok().lacks("/api/comments/");
    adi.post("/api/comments/create", "entry_id={mei_entry}&body=B").await.is(403).says("not comment on it");
}

#[tokio::test]
async fn reopening_a_comment_forgets_who_resolved_it() {
    let app = TestApp::start().await;
    let member = app.sign_in("member").await;
    let state = "select is_resolved, resolved_by = '{member}' from entry_comments where id = '{mei_comment}'";
    member.post("/api/comments/resolve", "id={mei_comment}").await.ok();
    assert_eq!(app.sql(state).await, "t|t");
    member.post("/api/comments/reopen", "id={mei_comment}").await.ok();
    assert_eq!(app.sql(state).await, "f|");
}

#[tokio::test]
async fn the_dashboard_goes_only_as_far_as_the_person_may_see() {
    let app = TestApp::start().await;
    app.sign_in("owner")
        .await
        .get("/")
        .await
        .says("Waiting for transfer")
        .says("Travel time")
        .says("field-")
        .lacks("crew van");
    app.sign_in("adi")
        .await
        .get("/")
        .await
        .says("studio-")
        .says("Waiting for transfer")
        .lacks("href=\"/transfer")
        .lacks("Travel time")
        .lacks("field-20");
    app.sign_in("member")
        .await
        .get("/")
        .await
        .says("Hours by week")
        .says("timer running")
        .lacks("fixed fee")
        .lacks("Latest batches");
    app.sign_in("viewer").await.get("/").await.ok().lacks("Hours by week");
}

#[tokio::test]
async fn new_times_beside_the_old_duration_get_a_warning() {
    let app = TestApp::start().await;
    app.sql("update entries set start_time = '09:00', end_time = '10:00', seconds = 3600 where id = '{mei_entry}'").await;
    let adi = app.sign_in("adi").await;
    let save = async |fields: &str| {
        adi.post("/api/entries/update", &format!("id={{mei_entry}}&date=2026-01-05&start=09:00&{fields}"))
            .await
    };
    save("end=12:00&duration=1:00:00").await.ok().says("3:00:00 apart");
    save("end=12:00&duration=").await.ok();
    save("end=12:00&duration=2:15").await.ok();
    assert_eq!(app.sql("select seconds from entries where id = '{mei_entry}'").await, "8100");
}

#[tokio::test]
async fn typed_text_is_handed_back_while_the_database_is_away() {
    let app = TestApp::start().await;
    let adi = app.sign_in("adi").await;
    let page = adi.get("/entries/{mei_entry}").await;
    app.db.close().await;
    adi.submit(&page, "/api/comments/create", "body=A long thought").await.is(503).says("A long thought");
    adi.get("/healthz").await.is(503);
}
