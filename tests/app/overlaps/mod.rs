//! Hours must never be billed twice, and never be dropped for a twin.

mod batches;
mod people;
mod sequences;

use crate::support::{Answer, Client, TestApp, fixture};

const CONFIRM: &str = "/api/imports/confirm";
const STORED: &str = "select string_agg(description || ' ' || seconds / 60, ', ' order by description, seconds) from entries where date < '2021-01-01'";

/// Each row is a description, a day of January 2020, a start and minutes.
fn file(rows: &[(&str, u32, &str, u32)]) -> String {
    let line = |(text, day, start, minutes): &(&str, u32, &str, u32)| {
        format!(
            "\nZoe,zoe@example.com,Acme,Roof,{text},2020-01-{day:02},{start},{}:{:02}:00",
            minutes / 60,
            minutes % 60
        )
    };
    format!(
        "User,Email,Client,Project,Description,Start date,Start time,Duration{}",
        rows.iter().map(line).collect::<String>()
    )
}

async fn import(client: &Client<'_>, team: &str, rows: &[(&str, u32, &str, u32)]) {
    client.confirm(&client.preview(team, file(rows)).await, "").await.ok();
}

fn sample(name: &str) -> Vec<u8> {
    fixture(&format!("overlaps/{name}.csv"))
}

/// Each roster line that got hours from a file, with their sum.
async fn hours(app: &TestApp) -> String {
    let each = "select m.name || ' ' || sum(seconds) / 3600::float
                from entries e join team_members m on m.id = member_id
                where source_key is not null group by m.org_id, m.id
                order by m.name collate \"C\", sum(seconds)";
    app.sql(each).await.replace('\n', ", ")
}

async fn add_line(app: &TestApp, name: &str, email: &str) -> String {
    app.sql(&format!(
        "insert into team_members (org_id, team_id, name, email)
         values ('{{firm}}', '{{studio_team}}', '{name}', '{email}') returning id"
    ))
    .await
}

fn batch_of(confirmed: &Answer) -> String {
    confirmed.location().replace("/import/", "")
}

/// What a browser would post from this preview, untouched.
fn redrawn_fields(page: &Answer) -> String {
    let form = page.forms().into_iter().find(|form| form.action == CONFIRM).unwrap();
    // The page's own notes are query strings, which would be read as more fields.
    form.fields()
        .iter()
        .filter(|(_, value)| !value.contains('&'))
        .map(|(name, value)| format!("{name}={value}"))
        .collect::<Vec<_>>()
        .join("&")
}

const A: (&str, u32, &str, u32) = ("a", 6, "09:00", 60);
const B: (&str, u32, &str, u32) = ("b", 7, "09:00", 30);
const C: (&str, u32, &str, u32) = ("c", 8, "09:00", 45);

#[tokio::test]
async fn the_same_file_adds_nothing_and_an_overlap_only_what_is_new() {
    let app = TestApp::start().await;
    let adi = app.sign_in("adi").await;
    import(&adi, "studio", &[A, B]).await;
    let again =
        adi.preview("studio", file(&[A, B])).await.says("nothing to import").lacks("/api/imports/confirm");
    adi.confirm(&again, "").await.ok().says("0 entries");
    adi.preview("studio", file(&[B, C])).await.says("New 1 row 0.75 hours Already here 1 row");
    import(&adi, "studio", &[B, C]).await;
    assert_eq!(app.sql(STORED).await, "a 60, b 30, c 45");
    assert_eq!(
        app.sql("select row_count from imports where file_name = 'hours.csv' order by id").await,
        "2\n1"
    );
}

#[tokio::test]
async fn identical_rows_are_all_kept_and_counted_against_the_next_file() {
    let app = TestApp::start().await;
    let adi = app.sign_in("adi").await;
    import(&adi, "studio", &[A, A]).await;
    import(&adi, "studio", &[A]).await;
    import(&adi, "studio", &[A, A, A]).await;
    assert_eq!(app.sql(STORED).await, "a 60, a 60, a 60");
}

#[tokio::test]
async fn duplicates_in_another_team_are_only_a_count() {
    let app = TestApp::start().await;
    import(&app.sign_in("manager").await, "field", &[A, B]).await;
    let adi = app.sign_in("adi").await;
    let preview = adi.preview("studio", file(&[A, ("b", 7, "09:00", 35)])).await;
    let preview = preview
        .says("1 outside your teams")
        .says("1 resembles entries outside your teams")
        .lacks("Field")
        .lacks("0:30:00");
    adi.confirm(&preview, "").await.is(422);
    adi.confirm(&preview, "other_copies=replace").await.ok();
    assert_eq!(app.sql(STORED).await, "a 60, b 30");
    assert_eq!(app.sql("select count(*) from team_members where email = 'zoe@example.com'").await, "1");

    import(&app.sign_in("outsider").await, "survey", &[A]).await;
    assert_eq!(app.sql(STORED).await, "a 60, a 60, b 30");
}

#[tokio::test]
async fn overlapping_files_that_arrive_at_once_add_each_row_once() {
    let app = TestApp::start().await;
    let (adi, marta) = (app.sign_in("adi").await, app.sign_in("manager").await);
    let (his, hers, his_again) = (
        adi.preview("studio", file(&[A, B])).await,
        marta.preview("field", file(&[B, C])).await,
        adi.preview("studio", file(&[A, B])).await,
    );
    for answer in futures_util::future::join_all([
        adi.confirm(&his, ""),
        marta.confirm(&hers, ""),
        adi.confirm(&his_again, ""),
    ])
    .await
    {
        answer.ok();
    }
    assert_eq!(app.sql(STORED).await, "a 60, b 30, c 45");
}

#[tokio::test]
async fn an_entry_edited_here_does_not_come_back_with_its_file() {
    let app = TestApp::start().await;
    let adi = app.sign_in("adi").await;
    import(&adi, "studio", &[A]).await;
    app.sql("update entries set date = '2020-06-01', member_id = '{mei_line}', seconds = 600 where description = 'a'").await;
    import(&adi, "studio", &[A]).await;
    assert_eq!(app.sql(STORED).await, "a 10");
}

#[tokio::test]
async fn an_edited_copy_waits_for_a_decision() {
    let app = TestApp::start().await;
    let adi = app.sign_in("adi").await;
    import(&adi, "studio", &[A, B, C]).await;
    let edited =
        [("a", 6, "09:00", 90), ("b renamed", 7, "09:00", 30), ("c", 8, "09:15", 45), ("c", 8, "14:00", 45)];
    let preview =
        adi.preview("studio", file(&edited)).await.says("3 rows look like edited copies").says("New 1 row");
    adi.submit(&preview, "/api/imports/confirm", "copy_1=replace&copy_2=&copy_3=skip")
        .await
        .is(422)
        .says("Choose what to do with this row");
    adi.confirm(&preview, "copy_1=replace&copy_2=add&copy_3=skip").await.ok();
    assert_eq!(app.sql(STORED).await, "a 90, b 30, b renamed 30, c 45, c 45");
    assert_eq!(
        app.sql("select before ->> 'seconds' from audit_log where subject = 'entries' and action = 'update'")
            .await,
        "3600"
    );
    adi.preview("studio", file(&[A, edited[1]])).await.says("nothing to import");
}

#[tokio::test]
async fn an_import_never_changes_a_transferred_entry_even_for_an_owner() {
    let app = TestApp::start().await;
    let owner = app.sign_in("owner").await;
    import(&owner, "studio", &[A]).await;
    let longer = file(&[("a", 6, "09:00", 90)]);
    let before_transfer = owner.preview("studio", longer.clone()).await.says("Replace the entry");
    owner.submit(&owner.get("/transfer").await, "/api/transfers/mark", "").await.is(303);

    owner.submit(&before_transfer, "/api/imports/confirm", "copy_1=replace").await.is(409);
    let preview = owner
        .preview("studio", longer)
        .await
        .says("transferred, so it can't be replaced")
        .lacks("Replace the entry");
    owner.confirm(&preview, "other_copies=replace").await.ok();
    assert_eq!(app.sql(STORED).await, "a 60");
}

#[tokio::test]
async fn the_same_for_all_holds_for_the_copies_with_no_decision_and_spares_what_is_transferred() {
    let app = TestApp::start().await;
    let adi = app.sign_in("adi").await;
    import(&adi, "studio", &[A, B, C]).await;
    app.sql("update entries set transfer_id = '{transfer}' where description = 'c'").await;
    let longer = file(&[("a", 6, "09:00", 90), ("b", 7, "09:00", 90), ("c", 8, "09:00", 90)]);
    let fields = redrawn_fields(&adi.preview("studio", longer).await.says("The same for all"));
    let fields = fields.replace("other_copies=", "other_copies=replace").replace("copy_2=", "copy_2=skip");
    adi.post(CONFIRM, &fields).await.ok();
    assert_eq!(app.sql(STORED).await, "a 90, b 30, c 45");
}

#[tokio::test]
async fn a_refused_confirmation_keeps_its_choices_even_while_its_upload_is_locked() {
    let app = TestApp::start().await;
    let adi = app.sign_in("adi").await;
    import(&adi, "studio", &[A, B]).await;
    let preview = adi.preview("studio", file(&[("a", 6, "09:00", 90), ("b", 7, "09:00", 90)])).await;
    // This stands for the post's own transaction, which holds the lock for a moment while it rolls back. A
    // stale tab is refused without waiting for it.
    let mut holder = app.owner().await;
    let upload = preview.hidden_fields("/api/imports/discard").pop().unwrap().1;
    let lock = sqlx::query("select pg_advisory_lock(hashtextextended('upload ' || $1, 0))").bind(upload);
    lock.execute(holder.connection()).await.unwrap();
    let fields = redrawn_fields(&preview).replace("_as=", "_as=stale").replace("copy_1=", "copy_1=replace");
    let refused = Answer::of(adi.form(CONFIRM, &fields).header("accept", "text/html")).await.is(409);
    let refused = refused.lacks("Importing…").says("opened as someone else");
    assert!(redrawn_fields(&refused).contains("copy_1=replace"));
}

#[tokio::test]
async fn an_import_that_fails_later_keeps_its_choices_too() {
    let app = TestApp::start().await;
    let adi = app.sign_in("adi").await;
    import(&adi, "studio", &[A]).await;
    let preview = adi.preview("studio", file(&[("a", 6, "09:00", 90)])).await;
    app.sql(
        "create function stop() returns trigger language plpgsql as
             $$ begin perform refuse(409, 'Stopped.'); end $$;
         create trigger stop before update on entries execute function stop()",
    )
    .await;
    adi.confirm(&preview, "copy_1=replace").await.is(409);
    let upload = app.sql("select id from uploads where file_name = 'hours.csv' and outcome is null").await;
    app.sql(&format!("select pg_advisory_xact_lock(hashtextextended('upload {upload}', 0))")).await;
    let page =
        adi.get(&format!("/import/{upload}")).await.says("The last attempt imported nothing. Stopped.");
    assert!(redrawn_fields(&page).contains("copy_1=replace"));
}
