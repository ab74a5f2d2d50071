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
