use crate::support::TestApp;

#[tokio::test]
async fn an_equal_address_links_an_account_and_an_equal_name_never_does() {
    let app = TestApp::start().await;
    let adi = app.sign_in("adi").await;
    for fields in
        ["name=V&email= Viewer@Example.com ", "name=Fatima Noor", "name=O&email=outsider@example.com"]
    {
        adi.post("/api/team_members/create", &format!("team_id={{studio_team}}&{fields}")).await.ok();
    }
    let links = app.sql("select name, user_id = '{viewer}' from team_members where name in ('V', 'Fatima Noor', 'O') order by name");
    assert_eq!(links.await, "Fatima Noor|\nO|\nV|t");

    app.sql("select add_member('{firm}', '{outsider}', 'member')").await;
    assert_eq!(app.sql("select user_id = '{outsider}' from team_members where name = 'O'").await, "t");
}

#[tokio::test]
async fn a_link_taken_off_by_hand_stays_off() {
    let app = TestApp::start().await;
    let adi = app.sign_in("adi").await;
    for _ in 0..2 {
        adi.post("/api/team_members/update", "id={mei_line}&name=Mei&email=member@example.com&user_id=")
            .await
            .ok();
    }
    app.sign_in("member").await.get("/entries/{mei_entry}").await.is(404);
}

#[tokio::test]
async fn archiving_or_moving_someone_keeps_their_hours_where_they_were() {
    let app = TestApp::start().await;
    let (owner, adi) = (app.sign_in("owner").await, app.sign_in("adi").await);
    let hours = "select count(*) from entries where member_id = '{priya_line}' and team_id = '{studio_team}'";
    let before = app.sql(hours).await;
    adi.post("/api/team_members/archive", "id={priya_line}").await.ok();
    adi.get("/entries/new").await.says("Mei Tanaka").lacks("Priya");
    owner
        .post("/api/team_members/update", "id={priya_line}&name=Priya Raman&team_id={field_team}")
        .await
        .ok();
    assert_eq!(app.sql(hours).await, before);
    adi.post("/api/entries/update", "id={studio_entry}&member_id={priya_line}&date=2026-01-05&duration=1")
        .await
        .ok();
    app.sign_in("manager").await.get("/entries/{studio_entry}").await.is(404);
}

#[tokio::test]
async fn an_uploader_keeps_sight_of_their_batches_when_the_team_changes_hands() {
    let app = TestApp::start().await;
    app.sign_in("owner")
        .await
        .post("/api/teams/update", "id={studio_team}&name=Studio&owner_id={manager}")
        .await
        .ok();
    let adi = app.sign_in("adi").await;
    adi.get("/entries/{studio_entry}").await.ok().says("Priya Raman").lacks("priya@example.com");
    adi.get("/team").await.says("No teams yet");
}

#[tokio::test]
async fn a_name_or_an_address_that_is_taken_is_refused_beside_its_field() {
    let app = TestApp::start().await;
    let adi = app.sign_in("adi").await;
    assert!(adi.post("/api/teams/create", "name=STUDIO").await.is(422).json()["fields"]["name"].is_string());
    let twin =
        adi.post("/api/team_members/create", "team_id={studio_team}&name=N&email=priya@example.com").await;
    assert!(twin.is(422).json()["fields"]["email"].is_string());
}

#[tokio::test]
async fn an_archived_team_takes_nothing_new_until_it_is_restored() {
    let app = TestApp::start().await;
    let adi = app.sign_in("adi").await;
    adi.post("/api/teams/archive", "id={studio_team}").await.ok();
    adi.send("UPLOAD /api/imports/upload team_id={studio_team}").await.is(422).says("archived");
    adi.post("/api/teams/restore", "id={studio_team}").await.ok();
    adi.post("/api/team_members/create", "team_id={studio_team}&name=N").await.ok();
}

#[tokio::test]
async fn nobody_links_their_way_into_hours_that_a_person_left_in_another_team() {
    let app = TestApp::start().await;
    app.sql("update team_members set team_id = '{studio_team}', user_id = null where id = '{omar_line}'")
        .await;
    let by_hand = "update team_members set user_id = '{adi}' where id = '{omar_line}'";
    assert!(app.sql_as("adi", by_hand).await.unwrap_err().to_string().contains("don't manage"));
    app.sql("update team_members set email = null where id = '{adi_line}'").await;
    let adi = app.sign_in("adi").await;
    adi.post("/api/team_members/update", "id={omar_line}&name=O&user_id={adi}")
        .await
        .is(403)
        .says("can't link");
    adi.post("/api/team_members/update", "id={omar_line}&name=O&email=adi@example.com").await.ok();
    adi.get("/entries/{field_entry}").await.is(404);
}

#[tokio::test]
async fn correcting_an_address_moves_the_link_that_it_made() {
    let app = TestApp::start().await;
    let fields = "id={mei_line}&name=M&email=viewer@example.com&user_id={member}";
    app.sign_in("adi").await.post("/api/team_members/update", fields).await.ok();
    assert_eq!(app.sql("select user_id = '{viewer}' from team_members where id = '{mei_line}'").await, "t");
}

#[tokio::test]
async fn a_refused_form_never_comes_back_aimed_at_another_team() {
    let app = TestApp::start().await;
    let rian = app.sign_in("rian").await;
    let field = rian.get("/team").await;
    rian.post("/api/view_as/enter", "user_id={adi}").await.ok();
    let refused =
        rian.submit(&field, "/api/teams/update", "name=Field East").await.is(409).says("Field East");
    assert!(!refused.attributes("value").contains(&"Field East".to_owned()));
}
