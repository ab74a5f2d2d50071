//! From a file to its preview, and on to entries.

use crate::support::{Answer, Client, TestApp, fixture};

const READ: &str = "/api/imports/read";
const IMPORTED: &str = "from entries e join team_members m on m.id = member_id where source_key is not null";
const HEADER: &str = "User,Email,Project,Description,Start date,Start time,Duration";

/// Submits the mapping step as it was drawn.
async fn accept_guess(client: &Client<'_>, page: &Answer) -> Answer {
    let chosen = page.main().split("<select").skip(1).filter_map(|select| {
        let value_of =
            |html: &str, before: &str| Some(html.split_once(before)?.1.split('"').next()?.to_owned());
        let select = select.split("</select>").next()?;
        Some(format!("{}={}", value_of(select, "name=\"")?, value_of(select, "selected value=\"")?))
    });
    client.proceed(page, READ, &chosen.collect::<Vec<_>>().join("&")).await
}

#[tokio::test]
async fn every_sample_gives_its_expected_values_through_the_page() {
    let app = TestApp::start().await;
    let adi = app.sign_in("adi").await;
    let expected = String::from_utf8(fixture("imports/expected.tsv")).unwrap();
    for line in expected.lines().skip(1) {
        let [file, date_order, rows, .., mentions] = line.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{line}")
        };
        let uploaded = adi
            .upload("/api/imports/upload", "team_id={studio_team}", file, fixture(&format!("imports/{file}")))
            .await;
        if uploaded.status == 422 {
            assert!(
                rows == "refuse" && uploaded.body.to_lowercase().contains(mentions),
                "{file}: {}",
                uploaded.body
            );
            continue;
        }
        let mut page = adi.get(&uploaded.location()).await.ok();
        if page.text().contains("What is in each column?") {
            page = accept_guess(&adi, &page).await;
        } else if date_order != "-" {
            page = adi.proceed(&page, READ, &format!("date_order={date_order}")).await;
        }
        if rows == "refuse" {
            adi.confirm(&page, "").await.is(422);
            page.says(if mentions == "--date-order" { "2 March 2026 (month first)" } else { mentions });
            assert_eq!(app.sql(&format!("select count(*) {IMPORTED}")).await, "0", "{file}");
            continue;
        }
        adi.confirm(&page, "other_copies=add").await.ok();
        let totals =
            app.sql(&format!("select count(*), sum(seconds), min(date), max(date) {IMPORTED}")).await;
        let first = app.sql(&format!("select m.name, project {IMPORTED} order by e.id limit 1")).await;
        assert_eq!(format!("{file}|{date_order}|{totals}|{first}|-"), line.replace('\t', "|"));
        app.sql("delete from imports where id in (select id from uploads)").await;
    }
    assert_eq!(app.sql("select count(*) from team_members where name = 'Zoë Müller'").await, "1");
}

#[tokio::test]
async fn a_preview_writes_no_entry_and_says_what_was_read() {
    let app = TestApp::start().await;
    let adi = app.sign_in("adi").await;
    let preview = adi.preview("studio", fixture("imports/clockify-twins-zero-and-long.csv")).await;
    let preview = preview
        .says("Clockify 3 Mar 2026 – 27 Mar 2026")
        .says("7 rows 36.84 hours")
        .says("Line 9 Warning")
        .says("Add as a new person");
    assert_eq!(app.sql(&format!("select count(*) {IMPORTED}")).await, "0");
    adi.get("/import").await.says("Not imported yet hours.csv");
    adi.proceed(&preview, "/api/imports/discard", "").await.lacks("hours.csv");
    assert_eq!(
        app.sql("select (select count(*) from upload_rows) + (select count(*) from upload_problems)").await,
        "0"
    );
}

#[tokio::test]
async fn a_batch_uploaded_in_a_view_is_the_targets_and_can_be_deleted() {
    let app = TestApp::start().await;
    let rian = app.view_as("adi").await;
    rian.confirm(&rian.preview("studio", fixture("imports/basic-toggl.csv")).await, "").await.ok();
    let batch =
        app.sql("select id from imports where file_name = 'hours.csv' and imported_by = '{adi}'").await;
    let log = app.sql(&format!("select real_user_id = '{{rian}}', user_id = '{{adi}}' from audit_log where row_id = '{batch}' and subject = 'imports'")).await;
    assert_eq!(log, "t|t");
    let adi = app.sign_in("adi").await;
    adi.get("/import").await.says("hours.csv Toggl Track Studio Adi Santoso").says(" 6 14.94 ");
    adi.post("/api/imports/delete", &format!("id={batch}")).await.ok();
    assert_eq!(app.sql(&format!("select count(*) {IMPORTED}")).await, "0");
}

#[tokio::test]
async fn bad_rows_stop_the_import_unless_left_out_and_can_be_corrected_and_sent_again() {
    let app = TestApp::start().await;
    let adi = app.sign_in("adi").await;
    let preview = adi
        .preview("studio", fixture("imports/toggl-bad-duration.csv"))
        .await
        .says("1 row can't be read")
        .says("Duration: “soon”");
    adi.submit(&preview, "/api/imports/confirm", "").await.is(422).says("choose to leave them out");
    let done = adi.confirm(&preview, "leave_out=true").await.ok().location();
    adi.get(&done).await.says("Left out 1 row");
    adi.get("/import").await.says("1 row left out");

    let left_out = adi.get(&format!("{done}/bad-rows")).await.ok().body;
    assert_eq!(left_out.lines().count(), 2);
    adi.confirm(&adi.preview("studio", left_out.replace(",soon,", ",1:00:00,")).await, "")
        .await
        .ok()
        .says("1 entry (1.00 hours)");
}

#[tokio::test]
async fn a_person_can_be_sent_to_another_roster_line() {
    let app = TestApp::start().await;
    let adi = app.sign_in("adi").await;
    let file = format!(
        "{HEADER}\nP. Raman,pr@example.com,A,x,2020-01-06,09:00,1:00:00\nMei Tanaka,,A,y,2020-01-06,09:00,2:00:00"
    );
    let preview = adi.preview("studio", file.clone()).await;
    adi.confirm(&preview, "person_0={omar_line}").await.is(422).says("on this team");
    adi.confirm(&preview, "person_0={priya_line}&person_1=new").await.ok();
    let placed = app
        .sql(&format!(
            "select m.name, m.id in ('{{priya_line}}', '{{mei_line}}') {IMPORTED} order by seconds"
        ))
        .await;
    assert_eq!(placed, "Priya Raman|t\nMei Tanaka|f");
    adi.preview("studio", file).await.says("nothing to import");

    let namesake = adi.preview("studio", format!("{HEADER}\nMei Tanaka,,A,z,2020-01-07,09:00,1:00:00")).await;
    adi.confirm(&namesake, "").await.is(422).says("Several people on the roster are called Mei Tanaka");
}

#[tokio::test]
async fn an_address_that_is_on_the_roster_is_not_added_again() {
    let app = TestApp::start().await;
    let adi = app.sign_in("adi").await;
    let file = |email: &str| format!("{HEADER}\nMei Tanaka,{email},A,x,2020-01-06,09:00,1:00:00");
    let known = adi.preview("studio", file("member@example.com")).await.lacks("Add as a new person");
    adi.confirm(&known, "person_0=new").await.is(422).says("on this team");
    adi.confirm(&adi.preview("studio", file("mei@example.org")).await, "person_0=new").await.ok();
}

#[tokio::test]
async fn a_mapping_is_asked_for_once_and_remembered_for_that_person() {
    let app = TestApp::start().await;
    let adi = app.sign_in("adi").await;
    let sheet = |day: u32| format!("Wann;Wer;A;B\n2020-01-{day};Noor;7;1,5");
    let step = adi.preview("studio", sheet(13)).await.says("What is in each column?");
    adi.submit(&step, READ, "column_0=date&column_1=person&column_2=&column_3=")
        .await
        .is(422)
        .says("duration");
    adi.proceed(&step, READ, "column_0=date&column_1=person&column_2=&column_3=hours")
        .await
        .says("1 row 1.50 hours");
    adi.preview("studio", sheet(14)).await.says("1 row 1.50 hours");
    app.sign_in("manager").await.preview("field", sheet(14)).await.says("What is in each column?");

    accept_guess(&adi, &adi.get("/import/{adi_upload}").await).await.says("2 rows 9.50 hours");
}

#[tokio::test]
async fn a_preview_that_was_read_again_in_another_tab_is_not_imported() {
    let app = TestApp::start().await;
    let adi = app.sign_in("adi").await;
    let question = adi.preview("studio", fixture("imports/clockify-either-order.csv")).await;
    let day_first = adi.proceed(&question, READ, "date_order=dmy").await;
    adi.proceed(&question, READ, "date_order=mdy").await;
    adi.submit(&day_first, "/api/imports/confirm", "").await.is(409);
}

#[tokio::test]
async fn an_import_that_fails_midway_leaves_nothing_and_can_be_tried_again() {
    let app = TestApp::start().await;
    let adi = app.sign_in("adi").await;
    let rows: String = (0..10_050).map(|n| format!("\nNew Person,,A,row {n},2020-01-06,,0:01:00")).collect();
    let preview = adi.preview("studio", format!("{HEADER}{rows}")).await;
    // Its connection is cut as the last row goes in.
    app.sql(
        "create function cut() returns trigger language plpgsql security definer as
             $$ begin perform pg_terminate_backend(pg_backend_pid()), pg_sleep(1); return new; end $$;
         create trigger cut before insert on entries for each row when (new.description = 'row 10049') execute function cut()",
    )
    .await;
    let before = app.changes().await;
    adi.confirm(&preview, "").await.is(503);
    assert_eq!(app.changes().await, before);
    assert_eq!(app.sql(&format!("select count(*) {IMPORTED}")).await, "0");

    app.sql("drop trigger cut on entries").await;
    adi.confirm(&preview, "").await.ok().says("10,050 entries");
    adi.confirm(&preview, "").await.is(409).says("already been imported");
}

#[tokio::test]
async fn a_long_import_shows_its_progress_and_outlives_its_request() {
    let app = TestApp::start().await;
    let adi = app.sign_in("adi").await;
    let preview = adi.preview("studio", fixture("imports/basic-toggl.csv")).await;
    let mut blocker = app.owner().await;
    sqlx::raw_sql("begin; lock table imports in share mode").execute(blocker.connection()).await.unwrap();
    let address = adi.submit(&preview, "/api/imports/confirm", "").await.is(303).header("location");
    let progress = adi.get(&address).await.says("Importing…").says("0 of 6 entries written");
    assert!(progress.body.contains("http-equiv=\"refresh\""));

    blocker.close().await;
    // A second click waits for the first to end.
    adi.confirm(&preview, "").await.is(409);
    adi.get(&address).await.says("Added 6 entries");
}

#[tokio::test]
async fn what_is_no_time_export_is_refused_as_what_it_is_and_not_kept() {
    let app = TestApp::start().await;
    let adi = app.sign_in("adi").await;
    let upload = async |bytes: Vec<u8>| {
        adi.upload("/api/imports/upload", "team_id={studio_team}", "hours.csv", bytes).await
    };
    upload(b"%PDF-1.7\n".to_vec()).await.is(422).says("PDF");
    upload(vec![b'a'; 100 * 1024 * 1024 + 1]).await.is(413).says("up to 100 MB");
    adi.post("/api/imports/upload", "team_id={studio_team}").await.is(422).says("Choose a file");
    assert_eq!(app.sql("select count(*) from uploads where file_name = 'hours.csv'").await, "0");
}

#[tokio::test]
async fn an_upload_that_was_never_imported_is_swept_after_a_day() {
    let app = TestApp::start().await;
    let adi = app.sign_in("adi").await;
    adi.confirm(&adi.preview("studio", fixture("imports/basic-toggl.csv")).await, "").await.ok();
    app.sql("select sweep_uploads(); alter table uploads disable trigger empty").await;
    assert_eq!(app.sql("select count(*) from uploads").await, "2");
    app.sql("update uploads set uploaded_at = now() - interval '25 hours'; alter table uploads enable trigger empty; select sweep_uploads()").await;
    assert_eq!(
        app.sql("select file_name, (select count(*) from upload_parts) from uploads").await,
        "hours.csv|0"
    );
}

#[tokio::test]
async fn a_year_that_could_be_first_or_last_gets_a_question() {
    let app = TestApp::start().await;
    let adi = app.sign_in("adi").await;
    let question = adi
        .preview("studio", format!("{HEADER}\nZoe,,A,x,26-03-14,09:00,1:00:00"))
        .await
        .says("Is the year last?");
    adi.proceed(&question, READ, "date_order=dmy").await.says("26 Mar 2014");
}
