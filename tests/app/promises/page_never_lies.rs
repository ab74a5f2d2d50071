//! Whatever a page offers, the server takes, and whatever no page offers, it refuses.

use std::collections::BTreeSet;

use super::{
    assert_none,
    dry_run::{self, Verdict},
    endpoint_of,
    tour::{Tour, WAYS_OUT, offers, some_offers, tours},
};
use crate::support::effort;

#[tokio::test(flavor = "multi_thread")]
async fn every_link_and_form_that_a_role_is_offered_works() {
    let tours = tours().await;
    assert_none(tours.iter().flat_map(|tour| tour.broken_promises.clone()));
    let count = |of: fn(&Tour) -> usize| tours.iter().map(of).sum::<usize>();
    println!("count: {} links and {} forms", count(|tour| tour.links.len()), count(|tour| tour.offers.len()));
}

#[tokio::test(flavor = "multi_thread")]
async fn so_does_what_one_permission_more_offers() {
    let app = super::start().await;
    let widened = [("finance", "audit.view"), ("ops", "access.view"), ("executive", "people.manage")];
    for (account, permission) in widened {
        app.set_override(account, permission, "all").await;
    }
    for (account, client) in dry_run::begin(&app, widened.iter().map(|(account, _)| *account)).await {
        assert_none(Tour::take(account, &client).await.broken_promises);
    }
}

/// They take a second factor or a provider's token. `second_factors` and `scim` test them.
const TAKE_A_DEVICE: &[&str] = &[
    "/api/profile/totp/confirm",
    "/api/profile/passkey/confirm",
    "/api/profile/remove_factor",
    "/api/profile/recovery_codes",
    "/api/users/reset_factors",
    "/api/prove",
    "/scim/",
];

/// The other promises are only as wide as the tours.
#[tokio::test(flavor = "multi_thread")]
async fn every_action_is_offered_somewhere_in_the_demo_and_can_be_filled_in() {
    let app = super::start().await;
    let taken: BTreeSet<String> =
        offers(&app).await.iter().map(|offer| endpoint_of(&offer.form.action)).collect();
    let posts = vantage::app::endpoints().into_iter().filter(|(method, _)| method == "POST");
    // Adding up a form's lines writes nothing.
    let is_exempt = |path: &str| {
        crate::refusals::is_public(path)
            || WAYS_OUT.contains(&path)
            || path.ends_with("/totals")
            || TAKE_A_DEVICE.iter().any(|start| path.starts_with(start))
    };
    let missed = posts.map(|(_, path)| path).filter(|path| !taken.contains(path) && !is_exempt(path));
    assert_none(missed.map(|path| format!("{path}: stage a row that offers it, or list it in UNLINKED")));
}

#[tokio::test(flavor = "multi_thread")]
async fn an_action_that_a_role_is_offered_nowhere_is_refused() {
    let app = super::start().await;
    let offers = some_offers(&app, effort::rounds(1, 20)).await;
    let (mut accepted, mut count) = (Vec::new(), 0);
    for ((account, client), tour) in dry_run::begin(&app, super::accounts()).await.iter().zip(tours().await) {
        for offer in
            offers.iter().filter(|offer| !offer.page.is_empty() && !tour.actions.contains(&offer.form.action))
        {
            let answer = offer.send(client).await;
            count += 1;
            if !Verdict::of(&answer).is_taken() && answer.status < 500 {
                continue;
            }
            // The quick tour may have passed this row by.
            if !client.get(&offer.page).await.forms().iter().any(|form| form.action == offer.form.action) {
                accepted.push(format!("{account}: {offer} gave {}: {}", answer.status, answer.body));
            }
        }
    }
    assert_none(accepted);
    println!("count: {count} forms that were not offered");
}
