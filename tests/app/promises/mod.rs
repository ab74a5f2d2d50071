//! The promises of `docs/security.md`, over every area. Nothing here names a page, a form or a table of a
//! feature: they are found by following links and reading the catalogue, so a new one is covered by itself.

mod crawl;
mod dry_run;
mod limits;
mod offer;
mod other_organization;
mod page_never_lies;
mod parity;
mod text;
mod tokens;
mod tour;
mod walls;

use std::sync::LazyLock;

use futures_util::StreamExt;
use regex::Regex;

use crate::support::TestApp;

static ID: LazyLock<Regex> =
    LazyLock::new(|| Regex::new("[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}").unwrap());

async fn staged(app: TestApp) -> TestApp {
    app.sql(include_str!("stage.sql")).await;
    app
}

async fn start() -> TestApp {
    staged(TestApp::start().await).await
}

/// The demo's accounts in its first organization.
fn firm() -> impl Iterator<Item = &'static str> {
    accounts().filter(|account| *account != "outsider")
}

fn accounts() -> impl Iterator<Item = &'static str> {
    vantage::demo::SAMPLES.accounts.iter().map(|(email, _)| email.split('@').next().unwrap())
}

/// An address as `vantage::app::endpoints` spells it.
fn endpoint_of(link: &str) -> String {
    ID.replace_all(link.split('?').next().unwrap(), "{id}").into_owned()
}

/// More would only open more connections, each of which has to plan every statement.
async fn two_at_a_time<T>(work: impl Iterator<Item = impl Future<Output = T>>) -> Vec<T> {
    futures_util::stream::iter(work).buffered(2).collect().await
}

#[track_caller]
fn assert_none(problems: impl IntoIterator<Item = String>) {
    let problems: Vec<String> = problems.into_iter().collect();
    assert!(problems.is_empty(), "{} problems:\n{}", problems.len(), problems.join("\n"));
}
