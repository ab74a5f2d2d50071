use crate::support::TestApp;

#[tokio::test]
async fn a_doubtful_entry_is_asked_about_on_the_page_and_goes_through_for_a_script() {
    let app = TestApp::start().await;
    let adi = app.sign_in("adi").await;
    let (form, create) = (adi.get("/entries/new").await, "/api/entries/create");
    let plain = adi.post(create, "member_id={mei_line}&date=2020-01-06&duration=1:00").await.ok();
    assert!(plain.json().get("warnings").is_none());
    for (fields, doubt) in [
        ("date=2020-01-07&duration=50:00", "50:00:00 is more than a day's work"),
        ("date=2020-01-08&duration=1:00&start=09:00&end=17:00", "The times are 8:00:00 apart"),
        ("date=2020-01-06&duration=1:00", "already has the same entry"),
        ("date=2099-01-06&duration=1:00", "more than a month ahead"),
    ] {
        let (fields, before) = (format!("member_id={{mei_line}}&{fields}"), app.changes().await);
        adi.submit(&form, create, &fields).await.says(doubt).says("Nothing is saved yet");
        assert_eq!(app.changes().await, before);
        adi.submit(&form, create, &format!("{fields}&_anyway=true")).await.is(303);
        assert!(adi.post(create, &fields).await.ok().json()["warnings"].to_string().contains(doubt));
    }
    for account in ["adi", "member", "owner"] {
        app.sign_in(account).await.get("/entries").await.ok().lacks("2099");
    }
}

#[tokio::test]
async fn a_transfer_keeps_what_billing_got_and_shows_each_difference() {
    let app = TestApp::start().await;
    let owner = app.sign_in("owner").await;
    owner.submit(&owner.get("/transfer").await, "/api/transfers/mark", "").await.is(303);
    let batch = app.sql("select transfer_id from entries where id = '{mei_entry}'").await;
    let (page, download) = (format!("/transfer/{batch}"), format!("/transfer/{batch}/download"));
    let billed = owner.get(&download).await.ok().says("member@example.com").body;

    app.sql("update team_members set name = 'Mei Sato', email = 'sato@example.com' where id = '{mei_line}'")
        .await;
    owner.get("/transfer").await.lacks("Changed since");
    let client = app.sql("select client from entries where id = '{studio_entry}'").await;
    owner.post("/api/entries/bulk_update", "id={studio_entry}&client=Other").await.ok();
    owner.get("/transfer").await.says("Changed since. See 1 difference");
    let back = serde_json::json!({ "id": "{studio_entry}", "client": client });
    owner.send_json("POST", "/api/entries/bulk_update", back).await.ok();
    owner.get("/transfer").await.lacks("Changed since");

    app.sql("update entries set billable = billable is not true where id = '{mei_entry}'").await;
    let change = "id={mei_entry}&member_id={lucas_line}&date=2020-01-06&client=Other";
    owner.post("/api/entries/bulk_update", change).await.ok();
    owner.post("/api/entries/delete", "id={field_entry}").await.ok();
    let changes = owner.get(&page).await.ok().says("Mei Tanaka → Lucas").says("→ 6 Jan 2020").says("→ Other");
    changes.says("Billable").says("Omar Haddad").says("Deleted");
    app.set_override("adi", "transfers.view", "all").await;
    app.sign_in("adi").await.get(&page).await.ok().says("→ Other").lacks("Omar");
    app.refuses_sql(&[
        ("owner", "select email from transfer_entries"),
        ("admin", "select 1 from transferred_addresses('{transfer}')"),
        ("adi", "select 1 from transferred_addresses('{transfer}') where member_id = '{omar_line}'"),
    ])
    .await;

    assert_eq!(owner.get(&download).await.body, billed);
    owner.post("/api/transfers/undo", &format!("id={batch}")).await.ok();
    assert_eq!(owner.get(&download).await.ok().body, billed);
}

#[tokio::test]
async fn a_forgotten_check_out_is_discarded_by_a_correction() {
    let app = TestApp::start().await;
    let (member, adi) = (app.sign_in("member").await, app.sign_in("adi").await);
    let stretch = app
        .sql(
            "insert into attendance (org_id, user_id, started_at, is_forgotten)
             values ('{firm}', '{member}', '2020-01-06 22:00Z', true) returning id",
        )
        .await;
    let (address, discard) =
        (format!("/attendance/stretches/{stretch}"), "/api/attendance/corrections/discard");
    let page = member.get(&address).await;
    member.proceed(&page, discard, "reason=Twice").await.says("Discard it");
    member.submit(&page, discard, "reason=Again").await.is(409);
    let approve = "/api/attendance/corrections/approve";
    adi.proceed(&adi.get(&address).await, approve, "").await.says("Correction approved");
    member.get(&address).await.is(404);
    member.get("/attendance/corrections?q=Twice").await.says("Discard it").says("Approved");
    let of_a_closed_one = "insert into attendance_corrections (stretch_id, started_at, reason)
                           values ('{member_stretch}', now(), 'R') returning 1";
    app.refuses_sql(&[("member", of_a_closed_one)]).await;
}

#[tokio::test]
async fn a_months_summary_has_the_calendars_totals_and_those_who_never_came() {
    let app = TestApp::start().await;
    app.sql(
        "insert into attendance (org_id, user_id, started_at, ended_at, is_forgotten)
         values ('{firm}', '{member}', '2020-01-06 09:00Z', '2020-01-06 10:00:20Z', false),
                ('{firm}', '{member}', '2020-01-07 09:00Z', '2020-01-07 10:00:20Z', false),
                ('{firm}', '{member}', '2020-01-08 09:00Z', null, true)",
    )
    .await;
    let (member, adi) = (app.sign_in("member").await, app.sign_in("adi").await);
    member.get("/attendance?month=2020-01").await.says("Total 2 h 1 m 2.01 hours Days 2");
    let own = member.get("/attendance/export?month=2020-01").await.ok();
    assert_eq!(own.body.matches("Mei Tanaka,2020-01-0").count(), 3);
    let summary = adi.get("/attendance/team/summary?month=2020-01").await.ok();
    summary.says("Mei Tanaka,2:00:40,2.01,2,1,").says("Ethan Clarke,0:00:00,0.00,0,0,").lacks("Omar");
}

#[tokio::test]
async fn a_transfer_names_its_dates_and_warns_of_one_after_today() {
    let app = TestApp::start().await;
    let owner = app.sign_in("owner").await;
    for date in ["2020-01-06", "2099-01-06"] {
        owner
            .post("/api/entries/create", &format!("member_id={{mei_line}}&date={date}&duration=1"))
            .await
            .ok();
    }
    let past = owner.get("/transfer?from=2020-01-01&to=2020-01-31").await;
    past.says("They were worked on 6 Jan 2020.").lacks("after today");
    owner.get("/transfer").await.says("dated 6 Jan 2099, which is after today");
}
