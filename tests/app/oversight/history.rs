use chrono::{Datelike, Months, Utc};

use crate::support::{Client, TestApp, unzipped};

async fn now(app: &TestApp) -> String {
    app.sql("select to_char(clock_timestamp() at time zone 'UTC', 'YYYY-MM-DD\"T\"HH24:MI:SS.USZ')").await
}

/// How they held `revenue.view`, or nothing.
async fn why(asker: &Client<'_>, account: &str, at: &str) -> String {
    let holders =
        asker.get(&format!("/api/v1/access/holders?permission=revenue.view&at={at}")).await.ok().json();
    let theirs = holders["items"]
        .as_array()
        .unwrap()
        .iter()
        .find(|item| item["email"] == format!("{account}@example.com"));
    theirs.map_or("", |item| item["why"].as_str().unwrap()).to_owned()
}

#[tokio::test]
async fn each_past_moment_names_the_role_or_override_and_its_giver() {
    let app = TestApp::start().await;
    let (owner, admin) = (app.sign_in("owner").await, app.sign_in("admin").await);
    let over = "POST /api/users/override id={ops}&permission=revenue.view";
    let steps = [
        (&admin, format!("{over}&scope=all&reason=Cover"), "Override, given by Amara Okafor: Cover"),
        (&owner, format!("{over}&scope=none&last_day=2099-01-01"), ""),
        (&owner, "POST /api/users/remove_override id={ops}&permission=revenue.view".into(), ""),
        (
            &app.view_as("admin").await,
            "POST /api/users/roles id={ops}&roles=finance".into(),
            "Role finance, given by Rian Wibowo, viewing as Amara Okafor",
        ),
        (&owner, "POST /api/organizations/areas area=time".into(), ""),
        (
            &owner,
            "POST /api/organizations/areas area=jobs".into(),
            "Role finance, given by Rian Wibowo, viewing as Amara Okafor",
        ),
        (&owner, "POST /api/users/deactivate id={ops}".into(), ""),
    ];
    let mut moments = vec![(now(&app).await, "")];
    for (client, request, expected) in &steps {
        client.send(request).await.ok();
        moments.push((now(&app).await, expected));
    }
    for (moment, expected) in &moments {
        assert_eq!(why(&owner, "ops", moment).await, *expected);
    }
    assert_eq!(why(&owner, "rian", &moments[4].0).await, "Super admin; viewing as Amara Okafor");
    let before =
        owner.get("/api/v1/access/holders?permission=revenue.view&at=2001-01-01T00:00:00+01:00").await.json();
    assert_eq!((&before["is_exact"], &before["items"]), (&false.into(), &serde_json::json!([])));
    owner.get("/settings/access?at=2001-01-01").await.says("Nothing is shown of the time before");
}

#[tokio::test]
async fn an_override_that_ran_out_gives_way_to_the_one_beneath_it() {
    let app = TestApp::start().await;
    let admin = app.sign_in("admin").await;
    admin.post("/api/users/override", "id={ops}&permission=revenue.view&scope=all").await.ok();
    let mut tx = app.begin_as("owner").await;
    let hide = app.fill(
        "select set_override('{ops}', 'revenue.view', null, clock_timestamp() + interval '0.3 s', null)",
    );
    sqlx::raw_sql(sqlx::AssertSqlSafe(hide)).execute(&mut *tx).await.unwrap();
    tx.commit().await.unwrap();
    app.sql("select pg_sleep_until(ends_at) from overrides").await;
    assert_eq!(why(&admin, "ops", &now(&app).await).await, "Override, given by Amara Okafor");
    let today = Utc::now().date_naive();
    admin
        .get(&format!("/settings/access/history?from={}&to={today}", today.pred_opt().unwrap()))
        .await
        .says("revenue.view (all)");
}

#[tokio::test]
async fn the_demo_answers_an_auditors_three_questions_and_packs_them() {
    let app = TestApp::start().await;
    let auditor = app.sign_in("admin").await;
    let year = (Utc::now() - Months::new(3)).year();
    let march = auditor
        .get(&format!("/settings/access/history?permission=revenue.view&from={year}-03-01&to={year}-03-31"))
        .await;
    march
        .says(&format!("Omar Haddad ops@example.com all From 9 Mar {year}"))
        .says("given by Olivia Brandt: Covering for Fatima");
    app.sql("select seal_audit_log()").await;
    auditor
        .get("/audit/evidence?check=true")
        .await
        .says("Reem Al-Sayed, on")
        .says("No sealed record has been changed");

    let pack = auditor
        .get(&format!("/audit/evidence/pack?from={year}-01-01&to={}", Utc::now().date_naive()))
        .await
        .ok();
    let files = unzipped(&pack.bytes).unwrap();
    let seal = app.sql("select newest_seal()").await;
    for (name, words) in [
        ("holders.csv", "Omar Haddad,ops@example.com,revenue.view,all"),
        ("changes.csv", "revenue.view (all),Olivia Brandt"),
        ("reviews.csv", "Kept,Olivia Brandt,Still runs our billing"),
        ("views.csv", "A script will not open"),
        ("seal.txt", &seal),
    ] {
        let (_, bytes) = files.iter().find(|(found, _)| found == name).unwrap();
        assert!(String::from_utf8_lossy(bytes).contains(words), "{name}");
    }
}

#[tokio::test]
async fn why_says_what_the_person_would_be_told_of_each_action_on_each_kind_of_row() {
    let app = TestApp::start().await;
    let owner = app.sign_in("owner").await;
    let why = async |person: &str, row: &str| {
        owner.get(&format!("/settings/access/why?person={{{person}}}&row={row}")).await.ok()
    };
    why("member", "{mei_entry}").await.says("Edit or delete it No").says("Comment on it Yes");
    why("adi", "{mei_entry}").await.says("Edit or delete it Yes");
    why("regulator", "{ferry_script}").await.says("Approve Yes");
    why("ops", "{marker_invoice}").await.lacks("What they may do");
    for kind in vantage::access::areas::all().iter().flat_map(|area| area.row_kinds) {
        let row = app.sql_as("owner", &format!("select id from {} limit 1", kind.table)).await.unwrap();
        // A report can only be read.
        assert_eq!(
            why("owner", &row).await.text().contains("What they may do"),
            kind.table != "review_reports",
            "{}",
            kind.table
        );
    }
}
