use crate::support::TestApp;

const MARK: &str = "/api/transfers/mark";
const WAITING: &str = "select count(*) from entries where org_id = '{firm}' and transfer_id is null";

#[tokio::test]
async fn downloading_locks_nothing_and_the_batch_downloads_the_same_entries() {
    let app = TestApp::start().await;
    let owner = app.sign_in("owner").await;
    let waiting = app.sql(WAITING).await;
    let before = owner.get("/transfer/download").await.ok();
    assert_eq!((before.body.lines().count() - 1).to_string(), waiting);
    assert_eq!(app.sql(WAITING).await, waiting);

    owner.submit(&owner.get("/transfer").await, MARK, "").await.is(303);
    assert_eq!(app.sql(WAITING).await, "0");
    let batch = app.sql("select transfer_id from entries where id = '{mei_entry}'").await;
    let after = owner.get(&format!("/transfer/{batch}/download")).await.ok();
    let transferred = regex::Regex::new(",Yes(,[0-9a-f-]{36}\r\n)").unwrap();
    assert_eq!(transferred.replace_all(&after.body, ",No$1"), before.body);

    owner.post("/api/transfers/undo", &format!("id={batch}")).await.ok();
    assert_eq!(app.sql(WAITING).await, waiting);
    owner.post("/api/transfers/undo", &format!("id={batch}")).await.is(409);
    owner.get("/transfer").await.says("Undone by Olivia Brandt");
}

#[tokio::test]
async fn only_the_dates_shown_are_marked() {
    let app = TestApp::start().await;
    app.sql("update entries set date = '2020-01-06' where id = '{mei_entry}'").await;
    let owner = app.sign_in("owner").await;
    let waiting: i64 = app.sql(WAITING).await.parse().unwrap();
    owner.submit(&owner.get("/transfer?from=2020-01-01&to=2020-01-06").await, MARK, "").await.is(303);
    assert_eq!(app.sql(WAITING).await, (waiting - 1).to_string());
}

#[tokio::test]
async fn hours_that_changed_since_they_were_shown_are_not_marked() {
    let app = TestApp::start().await;
    let (owner, adi) = (app.sign_in("owner").await, app.sign_in("adi").await);
    let day = app.sql("select date from entries where id = '{mei_entry}'").await;
    for change in [
        "POST /api/entries/bulk_update id={mei_entry}&task=Same hours".to_owned(),
        format!("POST /api/entries/create member_id={{mei_line}}&date={day}&duration=0"),
        "POST /api/entries/delete id={studio_entry}".to_owned(),
    ] {
        let page = owner.get("/transfer").await;
        adi.send(&change).await.ok();
        let before = app.changes().await;
        owner.submit(&page, MARK, "").await.is(409).says("nothing was marked");
        assert_eq!(app.changes().await, before, "{change}");
    }
}

#[tokio::test]
async fn double_clicks_and_two_owners_at_once_make_one_batch() {
    let app = TestApp::start().await;
    let (owner, rian) = (app.sign_in("owner").await, app.sign_in("rian").await);
    let (hers, his) = (owner.get("/transfer").await, rian.get("/transfer").await);
    let before: i64 = app.sql("select count(*) from transfers").await.parse().unwrap();
    let clicks = [(&owner, &hers), (&rian, &his), (&owner, &hers), (&rian, &his)]
        .map(|(client, page)| client.submit(page, MARK, ""));
    let mut statuses: Vec<u16> =
        futures_util::future::join_all(clicks).await.iter().map(|answer| answer.status).collect();
    statuses.sort();
    assert_eq!(statuses, [303, 409, 409, 409]);
    assert_eq!(app.sql("select count(*) from transfers").await, (before + 1).to_string());
}

#[tokio::test]
async fn the_transfer_permissions_reach_only_the_entries_that_the_person_sees() {
    let app = TestApp::start().await;
    let adi = app.sign_in("adi").await;
    app.set_override("adi", "transfers.view", "all").await;
    adi.get("/transfer")
        .await
        .ok()
        .says("Mei Tanaka")
        .lacks("Omar")
        .lacks("Mark as transferred")
        .lacks("/api/transfers/");
    adi.get("/transfer/{transfer}/download").await.ok().says("Priya").lacks("Omar");

    app.set_override("adi", "transfers.mark", "all").await;
    app.set_override("adi", "transfers.undo", "all").await;
    adi.post("/api/transfers/undo", "id={transfer}").await.is(403).says("holds entries outside your reach");
    assert!(app.sql_as("adi", "select undo_transfer('{transfer}')").await.is_err());
    assert!(
        app.sql_as("adi", "select mark_transferred('{{field_entry}}', '{1}', current_date, current_date)")
            .await
            .is_err()
    );
    adi.submit(&adi.get("/transfer").await, MARK, "").await.is(303);
    assert_eq!(app.sql(&format!("{WAITING} and team_id = '{{studio_team}}'")).await, "0");
    assert_ne!(app.sql(WAITING).await, "0");
}

#[tokio::test]
async fn a_download_keeps_formulas_as_text_and_is_audited() {
    let app = TestApp::start().await;
    app.sql("update entries set description = '=1+1' where id = '{mei_entry}'").await;
    let download = app.sign_in("owner").await.get("/transfer/download").await.ok();
    assert!(download.body.starts_with("\u{feff}Date,") && download.body.contains(",'=1+1,"));
    assert_eq!(
        app.sql("select subject, user_id = '{owner}' from audit_log where action = 'export'").await,
        "entries|t"
    );
}

#[tokio::test]
async fn a_batch_that_no_longer_adds_up_says_what_billing_got() {
    let app = TestApp::start().await;
    let (owner, adi) = (app.sign_in("owner").await, app.sign_in("adi").await);
    adi.post("/api/entries/bulk_update", "id={mei_entry}&task=T").await.ok();
    let (imports, waiting) = (owner.get("/import").await, app.sql(WAITING).await);
    owner.submit(&owner.get("/transfer").await, MARK, "").await.is(303);
    owner.get("/entries/{mei_entry}").await.says("Last changed by Adi Santoso");
    owner.submit(&imports, "/api/imports/delete", "").await.is(409);

    owner.get("/transfer").await.lacks("Changed since");
    owner.post("/api/entries/delete", "id={mei_entry}").await.ok();
    owner.get("/transfer").await.says("Changed since").says(&format!("hours in {waiting} entries."));
}

#[tokio::test]
async fn many_waiting_people_are_paged_and_all_are_marked() {
    let app = TestApp::start().await;
    app.sql(
        "select act_as('{owner}', '{firm}');
         with lines as (insert into team_members (team_id, name)
                        select '{studio_team}', 'Zed ' || n from generate_series(10, 69) n returning id)
         insert into entries (team_id, member_id, date, seconds) select '{studio_team}', id, current_date, 60 from lines",
    )
    .await;
    let owner = app.sign_in("owner").await;
    let first = owner.get("/transfer").await.ok().says("Mei Tanaka").lacks("Zed 69");
    let next = first.attributes("href").into_iter().find(|link| link.contains("after_person=")).unwrap();
    let second = owner.get(&next).await.ok().says("Zed 69").lacks("Mei Tanaka");
    assert_eq!(first.text().matches("Zed ").count() + second.text().matches("Zed ").count(), 60);
    owner.submit(&second, "/api/transfers/mark", "").await.is(303);
    assert_eq!(
        app.sql("select count(*) from entries where org_id = '{firm}' and transfer_id is null").await,
        "0"
    );
}
