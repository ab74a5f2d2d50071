//! Either wall alone. One is taken down in the test's own database; the product has no such switch.

use rand::{SeedableRng, rngs::StdRng, seq::IteratorRandom};

use super::{
    ID, assert_none,
    dry_run::{self, Verdict},
    firm,
    tour::{addresses, some_offers, tours},
};
use crate::support::{TestApp, effort};

/// Sends others' forms as each person, with both walls and then without one.
async fn refused_forms_stay_refused(
    take_down: impl AsyncFn(&TestApp),
    is_as_good: fn(Verdict, Verdict) -> bool,
) -> Vec<String> {
    let app = super::start().await;
    let offers = some_offers(&app, effort::rounds(2, 20)).await;
    let clients = dry_run::begin(&app, firm()).await;
    let (mut random, mut refused) = (StdRng::seed_from_u64(effort::seed()), Vec::new());
    for offer in &offers {
        for (account, client) in clients.iter().sample(&mut random, effort::rounds(3, clients.len())) {
            let verdict = Verdict::of(&offer.send(client).await);
            if matches!(verdict, Verdict::Refused(_)) {
                refused.push((account, client, offer, verdict));
            }
        }
    }
    assert!(refused.len() > offers.len(), "only {} were refused", refused.len());
    println!("count: {} refused forms", refused.len());
    take_down(&app).await;
    let mut through = Vec::new();
    for (account, client, offer, with_both) in refused {
        let answer = offer.send(client).await;
        if !is_as_good(with_both, Verdict::of(&answer)) {
            through.push(format!("{account}: {offer} was {with_both:?}, and now gives {}", answer.body));
        }
    }
    through
}

#[tokio::test(flavor = "multi_thread")]
async fn the_guards_alone_refuse_every_form_in_the_same_way() {
    assert_none(refused_forms_stay_refused(TestApp::disable_row_security, |both, alone| alone == both).await);
}

#[tokio::test(flavor = "multi_thread")]
async fn the_database_alone_lets_no_refused_form_through() {
    let is_stopped = |_, alone| !matches!(alone, Verdict::Saved | Verdict::Other(500..));
    assert_none(refused_forms_stay_refused(TestApp::deceive_guards, is_stopped).await);
}

#[tokio::test(flavor = "multi_thread")]
async fn the_guards_alone_show_each_person_the_same() {
    let (both, alone) = (super::start().await, super::start().await);
    both.stop_recording_events().await;
    alone.stop_recording_events().await;
    alone.disable_row_security().await;
    // The two databases have sign-ins of their own.
    let links: Vec<String> = addresses()
        .await
        .into_iter()
        .filter(|link| link != "/profile" && !link.starts_with("/audit"))
        .collect();
    let mut differences = Vec::new();
    for account in super::accounts().filter(|account| {
        effort::is_long_run() || !["rian", "admin", "manager", "outsider"].contains(account)
    }) {
        let clients = (both.sign_in(account).await, alone.sign_in(account).await);
        for link in &links {
            let difference = super::parity::difference(&clients.0, &clients.1, link).await;
            differences.extend(difference.map(|difference| format!("{account} at {link}: {difference}")));
        }
    }
    assert_none(differences);
}

#[tokio::test(flavor = "multi_thread")]
async fn the_database_alone_shows_no_row_that_a_person_is_not_shown_anyway() {
    let (app, deceived, links) = (super::start().await, super::start().await, addresses().await);
    deceived.deceive_guards().await;
    // A row that someone may see names these.
    let named =
        app.sql("select id from users union select id from roles union select id from customers").await;
    let mut leaks = Vec::new();
    for tour in tours().await.iter().filter(|tour| tour.account != "rian") {
        let (honest, client) = (app.sign_in(tour.account).await, deceived.sign_in(tour.account).await);
        for link in links.iter().filter(|link| *link != "/profile") {
            let answer = client.get(link).await;
            // A form names a row that is shown anyway, with its id.
            let content =
                if answer.is_html() { answer.attributes("href").concat() } else { answer.body.clone() };
            let shown = ID.find_iter(&content).map(|id| id.as_str());
            let mut new: Vec<&str> = shown
                .filter(|id| !tour.ids.contains(*id) && !link.contains(id) && !named.contains(id))
                .collect();
            if !new.is_empty() {
                let usual = honest.get(link).await.body + &honest.get("/entries/export?from=&to=").await.body;
                new.retain(|id| !usual.contains(id));
            }
            if answer.status >= 500 || !new.is_empty() {
                leaks.push(format!("{} at {link}: {} with {:?}", tour.account, answer.status, new.first()));
            }
        }
    }
    assert_none(leaks);
}
