//! Follows the links and filters that a person is offered.

use std::{
    collections::{HashSet, VecDeque},
    sync::LazyLock,
};

use regex::Regex;

use super::{ID, endpoint_of};
use crate::support::{Answer, Client, effort};

static ROW: LazyLock<Regex> = LazyLock::new(|| Regex::new("</?(tr|li|section)[ >]").unwrap());
static BADGE: LazyLock<Regex> = LazyLock::new(|| Regex::new(r#"class="badge[^>]*>([A-Za-z ]+)<"#).unwrap());
static LINK: LazyLock<Regex> = LazyLock::new(|| Regex::new(r##" (?:href|src)="(/[^"#]*)"##).unwrap());

/// How far a crawl goes. Both follow every kind of link.
#[derive(Clone, Copy, PartialEq)]
pub enum Depth {
    /// One row in each state that a list shows.
    Kinds,
    EveryRow,
}

impl Depth {
    pub fn of_this_run() -> Self {
        if effort::is_long_run() { Self::EveryRow } else { Self::Kinds }
    }
}

/// The links of one kind differ only in their ids and their filters.
fn kind(link: &str) -> String {
    let is_choice =
        |pair: &&str| ["view=", "by=", "format=", "do="].iter().any(|name| pair.starts_with(name));
    let choice = link.split(['?', '&']).rfind(is_choice);
    let first_filter = link.split(['?', '=']).nth(1).filter(|_| choice.is_none());
    format!("{} {:?}", endpoint_of(link), choice.or(first_filter))
}

/// Each link of a page, with the state of its row as far as the page tells it.
fn links(address: &str, page: &Answer) -> Vec<(String, String)> {
    let is_put_away = ["=deleted", "=archived"].iter().any(|view| address.contains(view));
    let mut found = Vec::new();
    for row in ROW.split(&page.body) {
        let badges = BADGE.captures_iter(row).map(|badge| badge[1].trim().to_owned());
        let state = format!("{is_put_away} {:?}", badges.last());
        for link in LINK.captures_iter(row).map(|link| link[1].replace("&amp;", "&")) {
            if !link.starts_with("/assets/") {
                found.push((
                    link.clone(),
                    if ID.is_match(&link) && !link.contains('?') { state.clone() } else { String::new() },
                ));
            }
        }
    }
    for mut filter in page.forms().into_iter().filter(|form| !form.is_post) {
        // A form for the ticked rows.
        if let Some(row) = filter.controls.iter_mut().find(|control| control.name == "id") {
            row.value = row.value.take().or(row.choices.pop());
        }
        let query = form_urlencoded::Serializer::new(String::new()).extend_pairs(filter.fields()).finish();
        found.push((format!("{}?{query}", filter.action), "filter".into()));
    }
    found
}

/// Every address that was followed, with its answer.
pub async fn crawl(client: &Client<'_>, depth: Depth) -> Vec<(String, Answer)> {
    let sections = client.me().await["sections"].as_array().unwrap().clone();
    let mut pending: VecDeque<String> = sections.iter().map(|path| path.as_str().unwrap().into()).collect();
    let (mut kinds, mut visited, mut answers) = (HashSet::new(), HashSet::new(), Vec::new());
    while let Some(link) = pending.pop_front() {
        if !visited.insert(link.clone()) {
            continue;
        }
        let page = client.get(&link).await;
        if page.is_html() {
            for (link, state) in links(&link, &page) {
                if kinds.insert((kind(&link), state)) || (depth == Depth::EveryRow && !link.contains('?')) {
                    pending.push_back(link);
                }
            }
        }
        answers.push((link, page));
    }
    answers
}
