use crate::support::TestApp;

const LISTS: &[&str] = &[
    "/attendance",
    "/attendance/team",
    "/attendance/team/export",
    "/attendance/team/month",
    "/attendance/stretches",
    "/attendance/stretches/export",
    "/attendance/corrections",
    "/attendance/corrections/export",
];

#[tokio::test]
async fn a_manager_sees_their_team_alone_with_or_without_row_security() {
    let app = TestApp::start().await;
    let adi = app.sign_in("adi").await;
    let mut shown = Vec::new();
    for path in LISTS {
        shown.push(adi.get(path).await.ok().lacks("Omar").lacks("Oscar").main().to_owned());
    }
    app.disable_row_security().await;
    for (path, main) in LISTS.iter().zip(shown) {
        assert_eq!(adi.get(path).await.main(), main, "{path}");
    }
}

#[tokio::test]
async fn lists_are_searched_and_filtered_as_their_exports_are() {
    let app = TestApp::start().await;
    let owner = app.sign_in("owner").await;
    for (path, query, rows, shown) in [
        ("stretches", "status=forgotten", 2, "Ethan Clarke"),
        ("stretches", "status=forgotten&q=tanaka", 1, "Mei Tanaka"),
        ("stretches", "status=open&user_id={ops}&from=2020-01-01&to=2099-01-01", 1, "Omar Haddad"),
        ("corrections", "status=rejected", 1, "on the train"),
        ("corrections", "q=warehouse", 1, "Omar Haddad"),
        ("team", "status=in", 4, "Fatima Noor"),
        ("team", "status=out&q=mei", 1, "Mei Tanaka"),
    ] {
        let page = owner.get(&format!("/attendance/{path}?{query}")).await.ok().says(shown);
        let file = owner.get(&format!("/attendance/{path}/export?{query}")).await.ok().says(shown);
        assert_eq!(
            [page.main().matches("class=\"lead\"").count(), file.body.lines().count() - 1],
            [rows; 2],
            "{query}"
        );
    }
    for path in [
        "?month=13",
        "/stretches?from=x",
        "/corrections/export?status=x",
        "/team?sort=x",
        "/team/month?month=x",
    ] {
        owner.get(&format!("/attendance{path}")).await.is(422);
    }
}

#[tokio::test]
async fn paging_reaches_every_row_once_in_every_order() {
    let app = TestApp::start().await;
    let adi = app.sign_in("adi").await;
    let total = app.sql_as("adi", "select count(*) from attendance").await.unwrap();
    for sort in ["latest", "earliest", "longest", "person"] {
        let (mut next, mut seen) =
            (Some(format!("/attendance/stretches?sort={sort}")), std::collections::HashSet::new());
        while let Some(path) = next {
            let links = adi.get(&path).await.ok().attributes("href");
            for row in links.iter().filter(|link| link.starts_with("/attendance/stretches/0")) {
                assert!(seen.insert(row.clone()), "{sort}: {row} twice");
            }
            next = links.into_iter().find(|link| link.contains("after="));
        }
        assert_eq!(seen.len().to_string(), total, "{sort}");
    }
    for path in [
        "team?sort=person",
        "team?sort=month",
        "team?after=_0a_{nothing}",
        "corrections?after=_t_{nothing}",
        "corrections?sort=person",
    ] {
        adi.get(&format!("/attendance/{path}")).await.ok();
    }
}
