//! A token never gets more than its person, by either wall alone.

use std::collections::HashMap;

use super::{
    assert_none,
    dry_run::{self, Verdict},
    parity::difference,
    tour::{addresses, some_offers},
};
use crate::support::{Client, TestApp, effort};

async fn tokens<'a>(app: &'a TestApp, fields: &str) -> HashMap<&'static str, Client<'a>> {
    let mut programs = HashMap::new();
    for account in super::firm() {
        programs.insert(account, app.sign_in(account).await.new_token(fields).await);
    }
    programs
}

#[tokio::test(flavor = "multi_thread")]
async fn a_whole_token_reads_exactly_what_its_person_does() {
    let app = super::start().await;
    app.stop_recording_events().await;
    let mut links = addresses().await;
    links.retain(|link| link.starts_with("/api/") && link != "/api/v1/me" || link.contains("/export"));
    let is_compared =
        |account: &&str| effort::is_long_run() || ["adi", "finance", "member"].contains(account);
    let mut differences = Vec::new();
    for account in super::firm().filter(|account| *account != "rian").filter(is_compared) {
        let person = app.sign_in(account).await;
        let program = person.new_token("").await;
        for link in &links {
            let difference = difference(&person, &program, link).await;
            differences.extend(difference.map(|difference| format!("{account} at {link}: {difference}")));
        }
    }
    assert_none(differences);
}

/// Sends every form with a token of the person it was offered to, with each wall alone.
async fn saved_with(prepare: &str) -> Vec<String> {
    let mut saved = Vec::new();
    for is_database_alone in [false, true] {
        let app = super::start().await;
        let (offers, programs) = (some_offers(&app, effort::rounds(1, 20)).await, tokens(&app, "").await);
        app.sql(prepare).await;
        if is_database_alone {
            app.deceive_guards().await;
        } else {
            app.disable_row_security().await;
        }
        dry_run::refuse_commits(&app).await;
        app.sql("drop trigger stop_commit on token_secrets").await;
        for offer in &offers {
            let answer = offer.send(&programs[offer.account]).await;
            if matches!(Verdict::of(&answer), Verdict::Saved | Verdict::Other(500..)) {
                saved.push(format!("{offer} gave {}. The database alone: {is_database_alone}", answer.body));
            }
        }
    }
    saved
}

#[tokio::test(flavor = "multi_thread")]
async fn a_read_only_token_saves_nothing() {
    assert_none(saved_with("update tokens set is_read_only = true").await);
}

#[tokio::test(flavor = "multi_thread")]
async fn a_token_that_is_cut_to_nothing_saves_nothing() {
    assert_none(saved_with("update tokens set permissions = '{}'").await);
}
