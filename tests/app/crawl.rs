//! The page never lies, and a view is the person's own. Both pick up new pages by following links.

use std::collections::{BTreeMap, HashSet};

use reqwest::Method;

use crate::support::{Answer, Client, TestApp};

/// An address without its ids and values, so that one of each kind is followed.
fn shape(link: &str) -> String {
    let (path, query) = link.split_once('?').unwrap_or((link, ""));
    let parts = path.split('/').map(|part| if part.parse::<uuid::Uuid>().is_ok() { "*" } else { part });
    let first = query
        .split('&')
        .map(|pair| if pair.starts_with("view=") { pair } else { pair.split('=').next().unwrap() })
        .take(1);
    parts.chain(first).collect::<Vec<_>>().join("/")
}

/// The first and the last link of each kind, since a list's ends are often in different states.
async fn crawl(client: &Client<'_>, account: &str) -> Vec<(String, Answer)> {
    let sections = client.me().await["sections"].as_array().unwrap().clone();
    let mut pending: Vec<String> = sections.iter().map(|path| path.as_str().unwrap().to_owned()).collect();
    pending.push("/profile".into());
    let (mut seen, mut answers) =
        (pending.iter().map(|link| shape(link)).collect::<HashSet<_>>(), Vec::new());
    while let Some(link) = pending.pop() {
        let page = client.get(&link).await;
        assert_eq!(page.status, 200, "{account} was offered {link}");
        if page.header("content-type").starts_with("text/html") {
            let mut kinds = BTreeMap::<String, Vec<String>>::new();
            for link in page.attributes("href").into_iter().filter(|link| link.starts_with('/')) {
                kinds.entry(shape(&link)).or_default().push(link);
            }
            for (_, mut links) in kinds.into_iter().filter(|(kind, _)| seen.insert(kind.clone())) {
                pending.extend(links.pop());
                pending.extend(
                    links.into_iter().next().filter(|link| !link.contains('?') && !pending.contains(link)),
                );
            }
        }
        answers.push((link, page));
    }
    answers
}

async fn assert_same_in_a_view(app: &TestApp, own: &Client<'_>, account: &str, answers: &[(String, Answer)]) {
    let view = app.view_as(account).await;
    // A view may not touch credentials, the log grows with the crawl, and a workbook holds the time.
    let differs = |link: &str| link == "/profile" || link.starts_with("/audit") || link.contains("xlsx");
    for (link, answer) in answers.iter().filter(|(link, _)| !differs(link)) {
        let viewed = view.get(link).await;
        // A page that tells the time may have moved on since the crawl.
        if viewed.main() != answer.main() {
            assert_eq!(viewed.main(), own.get(link).await.main(), "{account} at {link}");
        }
    }
}

/// Each kind of form once, from its page as that is now. Invalid input is fine, and a refusal is not.
async fn submit_forms(client: &Client<'_>, account: &str, answers: &[(String, Answer)]) {
    let mut offered: Vec<(&str, String)> = Vec::new();
    for (link, answer) in answers {
        offered.extend(answer.forms().into_iter().map(|form| (link.as_str(), form.action)));
    }
    // These would change who is crawling, and have tests of their own.
    offered.retain(|(_, action)| {
        !["view_as/", "organizations/", "end_sign_in"].iter().any(|part| action.contains(part))
    });
    offered.sort_by_key(|(_, action)| {
        ["remove", "delete", "deactivate"].iter().position(|ending| action.contains(ending))
    });
    let me = client.me().await["user"].clone();
    let (mut sent, mut refused) = (HashSet::new(), Vec::new());
    for (link, action) in offered {
        if sent.contains(&action) {
            continue;
        }
        let Some(form) = client.get(link).await.forms().into_iter().find(|form| form.action == action) else {
            continue;
        };
        let answer = Answer::of(client.request(Method::POST, &action).form(&form.fields)).await;
        if ![200, 202, 422].contains(&answer.status) {
            refused.push(format!("{account} at {link}: {action} gave {}", answer.body));
        }
        sent.insert(action);
    }
    assert!(refused.is_empty(), "{refused:#?}");
    assert_eq!(client.me().await["user"], me, "the crawl went on as someone else");
    assert!(sent.iter().any(|action| !action.contains("profile")), "{sent:?}");
}

async fn use_everything(account: &str, overrides: &[&str]) {
    let app = TestApp::start().await;
    for permission in overrides {
        app.set_override(account, permission, "all").await;
    }
    let client = app.sign_in(account).await;
    let answers = crawl(&client, account).await;
    if account != "rian" {
        assert_same_in_a_view(&app, &client, account, &answers).await;
    }
    submit_forms(&client, account, &answers).await;
}

#[tokio::test]
async fn a_super_admin_is_refused_nothing_that_is_offered() {
    use_everything("rian", &[]).await;
}

#[tokio::test]
async fn an_admin_is_refused_nothing_that_is_offered_and_looks_the_same_in_a_view() {
    use_everything("admin", &[]).await;
}

#[tokio::test]
async fn so_is_each_other_role() {
    for account in ["adi", "member", "viewer", "regulator"] {
        use_everything(account, &[]).await;
    }
}

#[tokio::test]
async fn so_is_a_role_with_one_permission_more() {
    for (account, permission) in
        [("finance", "audit.view"), ("ops", "access.view"), ("executive", "people.manage")]
    {
        use_everything(account, &[permission]).await;
    }
}
