//! Who a file's people are: what is remembered, what is asked, and how large the asking may get.

use super::{CONFIRM, add_line, hours, redrawn_fields, sample};
use crate::support::{Answer, TestApp};

const HEADER: &str = "User,Email,Project,Description,Start date,Start time,Duration";

#[tokio::test]
async fn a_match_is_remembered_and_its_edited_row_is_offered() {
    let app = TestApp::start().await;
    let adi = app.sign_in("adi").await;
    let robert = add_line(&app, "Robert Tables", "robert@example.com").await;
    let first = adi.preview("studio", sample("matched-person-1")).await;
    adi.confirm(&first, &format!("person_0={robert}")).await.ok();
    let second = adi.preview("studio", sample("matched-person-2")).await;
    let second = second.says("As chosen for an earlier file").says("1 row looks like an edited copy");
    adi.confirm(&second, "copy_2=replace").await.ok();
    assert_eq!(hours(&app).await, "Robert Tables 6.5");
}

#[tokio::test]
async fn a_match_that_the_release_did_not_remember_brings_up_its_copies_when_it_is_made_again() {
    let app = TestApp::start().await;
    let adi = app.sign_in("adi").await;
    let choice = format!("person_0={}", add_line(&app, "Robert Tables", "robert@example.com").await);
    adi.confirm(&adi.preview("studio", sample("matched-person-1")).await, &choice).await.ok();
    app.sql("delete from person_matches").await;

    let second = adi.preview("studio", sample("matched-person-2")).await.lacks("edited copy");
    // An answer for all does not reach rows that the page did not tell of.
    let refused = adi.submit(&second, CONFIRM, &format!("{choice}&other_copies=add")).await.is(422);
    let refused = refused.says("Replace the entry");
    let fields = redrawn_fields(&refused);
    assert!(fields.contains(&choice), "{fields}");
    adi.post(CONFIRM, &fields.replace("copy_2=", "copy_2=replace")).await.ok();
    assert_eq!(hours(&app).await, "Robert Tables 6.5");
}

#[tokio::test]
async fn a_match_can_be_changed_and_the_hours_that_it_placed_are_still_recognized() {
    let app = TestApp::start().await;
    let adi = app.sign_in("adi").await;
    let wrong = add_line(&app, "Roberta Chairs", "roberta@example.com").await;
    let right = add_line(&app, "Robert Tables", "robert@example.com").await;
    let first = adi.preview("studio", sample("matched-person-1")).await;
    adi.confirm(&first, &format!("person_0={wrong}")).await.ok();
    let second = adi.preview("studio", sample("matched-person-2")).await;
    adi.confirm(&second, &format!("person_0={right}&copy_2=skip"))
        .await
        .ok()
        .says("stay with Roberta Chairs");
    assert_eq!(hours(&app).await, "Robert Tables 1, Roberta Chairs 5");

    let again =
        adi.preview("studio", sample("matched-person-2")).await.says("1 row looks like an edited copy");
    adi.confirm(&again, "").await.ok().says("1 row was added, though like an entry");
    assert_eq!(hours(&app).await, "Robert Tables 4.5, Roberta Chairs 5");
}

#[tokio::test]
async fn a_namesake_with_a_new_address_gets_a_question() {
    let app = TestApp::start().await;
    let adi = app.sign_in("adi").await;
    adi.confirm(&adi.preview("studio", sample("new-address-1")).await, "").await.ok();
    let dee = app.sql("select id from team_members where name = 'Dee Lane'").await;
    let second = adi.preview("studio", sample("new-address-2")).await.says("A new address");
    adi.submit(&second, CONFIRM, "person_0=")
        .await
        .is(422)
        .says("Is this the Dee Lane who is on the roster?");
    let answer = adi.confirm(&second, &format!("person_0={dee}")).await.ok();
    assert_eq!(answer.json().get("warnings"), None);
    assert_eq!(hours(&app).await, "Dee Lane 3");
    adi.preview("studio", sample("new-address-2")).await.says("nothing to import");
}

#[tokio::test]
async fn a_script_that_does_not_answer_goes_through_with_a_warning() {
    let app = TestApp::start().await;
    let adi = app.sign_in("adi").await;
    adi.confirm(&adi.preview("studio", sample("new-address-1")).await, "").await.ok();
    let answer = adi.confirm(&adi.preview("studio", sample("new-address-2")).await, "").await.ok().json();
    let warning = answer["warnings"][0].as_str().unwrap();
    assert!(warning.starts_with("Dee Lane (dee@new.example) was taken for a new person"), "{warning}");
    assert_eq!(answer["message"], format!("Imported 2 entries (3.00 hours). {warning}"));
    assert_eq!(hours(&app).await, "Dee Lane 2, Dee Lane 3");
}

#[tokio::test]
async fn new_addresses_can_be_answered_all_at_once() {
    let app = TestApp::start().await;
    let adi = app.sign_in("adi").await;
    let file = |domain: &str| {
        let row = |name| format!("\n{name},{name}@{domain},A,x,2020-01-06,09:00,1:00:00");
        format!("{HEADER}{}{}", row("ana"), row("bo"))
    };
    adi.confirm(&adi.preview("studio", file("old.example")).await, "").await.ok();
    let second = adi.preview("studio", file("new.example")).await.says("The same for all with a new address");
    adi.confirm(&second, "new_addresses=same").await.ok().says("0 entries");
    adi.preview("studio", file("new.example")).await.says("nothing to import");
}

#[tokio::test]
async fn thousands_of_namesakes_make_a_small_page_on_which_every_question_can_be_answered() {
    let app = TestApp::start().await;
    let adi = app.sign_in("adi").await;
    app.sql(
        "insert into team_members (org_id, team_id, name, email)
         select '{firm}', '{studio_team}', 'Name ' || n % 520, n || '@example.org'
         from generate_series(0, 1559) n",
    )
    .await;
    let rows: String = (0..520).map(|n| format!("\nName {n},,A,x,2020-01-06,09:00,1:00:00")).collect();
    let preview = adi.preview("studio", format!("{HEADER}{rows}")).await.says("20 more are not shown");
    assert!(preview.body.len() < 1_000_000, "{} bytes", preview.body.len());

    // Takes the last choice of each menu that is still open.
    let answered = |page: &Answer| {
        let mut form = page.forms().into_iter().find(|form| form.action == CONFIRM).unwrap();
        for menu in form.controls.iter_mut().filter(|control| control.value.as_deref() == Some("")) {
            menu.value = menu.choices.last().cloned().or(menu.value.take());
        }
        let fields = form.fields().into_iter().filter(|(name, _)| name.contains("person_"));
        fields.map(|(name, value)| format!("{name}={value}")).collect::<Vec<_>>().join("&")
    };
    let second = adi.submit(&preview, CONFIRM, &answered(&preview)).await.is(422);
    let fields = answered(&second.says("Several people on the roster are called"));
    let typed = |text: &str| format!("{fields}&typed_person_0={text}");
    adi.confirm(&preview, &typed("name 7")).await.is(422).says("Type one in full, such as: Name 7 · ");
    adi.confirm(&preview, &typed("Nobody")).await.is(422).says("Nobody on this team has the name");
    adi.confirm(&preview, &typed(&"x".repeat(521))).await.is(422).says("up to 520 characters");
    adi.confirm(&preview, &typed("Member@example.com")).await.ok().says("520 entries");
    let placed = "select count(distinct member_id), count(*) filter (where member_id = '{mei_line}')
                  from entries where date = '2020-01-06'";
    assert_eq!(app.sql(placed).await, "520|1");
}
