use crate::support::{Answer, Client, TestApp, fixture};

const MARCH: &str = "from entries e join team_members m on m.id = member_id where date between '2026-03-01' and '2026-03-31' and import_id = (select max(id::text)::uuid from imports)";

async fn import(client: &Client<'_>, name: &str, bytes: Vec<u8>) -> Answer {
    client.upload("/api/imports/upload", "team_id={studio_team}", name, bytes).await
}

#[tokio::test]
async fn the_basic_samples_give_their_expected_values() {
    let app = TestApp::start().await;
    let adi = app.sign_in("adi").await;
    let expected = String::from_utf8(fixture("imports/expected.tsv")).unwrap();
    for line in expected.lines().filter(|line| line.starts_with("basic-")) {
        let row: Vec<&str> = line.split('\t').collect();
        let before = app.changes().await;
        let answer = import(&adi, row[0], fixture(&format!("imports/{}", row[0]))).await;
        if row[2] == "refuse" {
            answer.is(422).says(row[8]).says("Line 4");
            assert_eq!(app.changes().await, before);
            continue;
        }
        answer.ok();
        assert_eq!(
            app.sql(&format!("select count(*), sum(seconds), min(date), max(date) {MARCH}")).await,
            row[2..6].join("|")
        );
        assert_eq!(
            app.sql(&format!("select m.name, project {MARCH} order by e.id limit 1")).await,
            row[6..8].join("|")
        );
    }
    assert_eq!(app.sql("select count(*) from team_members where email = 'zoe@example.com'").await, "1");
}

#[tokio::test]
async fn a_batch_uploaded_in_a_view_is_the_targets_and_can_be_deleted() {
    let app = TestApp::start().await;
    import(&app.view_as("adi").await, "März.csv", fixture("imports/basic-toggl.csv")).await.ok();
    let batch =
        app.sql("select id from imports where file_name = 'März.csv' and imported_by = '{adi}'").await;
    assert_eq!(
        app.sql(&format!(
            "select real_user_id = '{{rian}}', user_id = '{{adi}}' from audit_log where row_id = '{batch}'"
        ))
        .await,
        "t|t"
    );
    let adi = app.sign_in("adi").await;
    adi.get("/import").await.says("März.csv Toggl Track Studio Adi Santoso").says(" 6 14.94 ");
    adi.post("/api/imports/delete", &format!("id={batch}")).await.ok();
    assert_eq!(app.sql(&format!("select count(*) from entries where import_id = '{batch}'")).await, "0");
}
