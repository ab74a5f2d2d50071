//! No page offers a link that the server would refuse.

use std::collections::HashSet;

use crate::support::TestApp;

/// An address without its ids and values, so that one of each kind is followed.
fn shape(link: &str) -> String {
    let (path, query) = link.split_once('?').unwrap_or((link, ""));
    let parts = path.split('/').map(|part| if part.parse::<uuid::Uuid>().is_ok() { "*" } else { part });
    let names = query.split('&').map(|pair| pair.split('=').next().unwrap()).take(1);
    parts.chain(names).collect::<Vec<_>>().join("/")
}

#[tokio::test]
async fn every_kind_of_link_that_a_role_is_offered_opens() {
    let app = TestApp::start().await;
    app.set_override("finance", "audit.view", "all").await;
    app.set_override("ops", "access.view", "all").await;
    app.set_override("executive", "people.manage", "all").await;
    for account in ["rian", "admin", "adi", "member", "finance", "ops", "executive", "regulator"] {
        let client = app.sign_in(account).await;
        let sections = client.me().await["sections"].as_array().unwrap().clone();
        let mut pending: Vec<String> =
            sections.iter().map(|path| path.as_str().unwrap().to_owned()).collect();
        pending.push("/profile".into());
        let mut seen: HashSet<String> = pending.iter().map(|link| shape(link)).collect();
        while let Some(link) = pending.pop() {
            let page = client.get(&link).await;
            assert_eq!(page.status, 200, "{account} was offered {link}");
            if page.header("content-type").starts_with("text/html") {
                pending.extend(
                    page.attributes("href")
                        .into_iter()
                        .filter(|link| link.starts_with('/') && seen.insert(shape(link))),
                );
            }
        }
    }
}
