//! What each person is offered. It is worked out once, since every test's copy of the demo has the same ids.

use std::collections::{BTreeSet, HashSet};

use tokio::sync::OnceCell;

use super::{
    ID,
    crawl::{Depth, crawl},
    dry_run::{self, Verdict},
    endpoint_of,
    offer::Offer,
    two_at_a_time,
};
use crate::support::{Client, Control, HtmlForm, TestApp, effort};

/// They would end the tour.
pub const WAYS_OUT: &[&str] = &["/api/sign_out", "/api/view_as/exit", "/api/profile/end_sign_in"];

pub struct Tour {
    pub account: &'static str,
    pub links: Vec<String>,
    /// The forms that the server took, once filled in.
    pub offers: Vec<Offer>,
    /// Of every form that was shown.
    pub actions: BTreeSet<String>,
    /// Every id that was shown.
    pub ids: HashSet<String>,
    pub broken_promises: Vec<String>,
}

impl Tour {
    pub async fn take(account: &'static str, client: &Client<'_>) -> Self {
        let depth = Depth::of_this_run();
        let (mut links, mut offers, mut broken_promises) = (Vec::new(), Vec::new(), Vec::new());
        let (mut actions, mut ids, mut sent) = (BTreeSet::new(), HashSet::new(), HashSet::new());
        for (link, page) in crawl(client, depth).await {
            if page.status != 200 {
                broken_promises.push(format!("{account} was offered {link}, which gave {}", page.status));
            }
            ids.extend(ID.find_iter(&page.body).map(|id| id.as_str().to_owned()));
            let forms = if page.is_html() { page.forms() } else { Vec::new() };
            for form in forms.into_iter().filter(|form| form.is_post && !WAYS_OUT.contains(&&*form.action)) {
                actions.insert(form.action.clone());
                let taken = offers.iter().filter(|offer: &&Offer| offer.form.action == form.action).count();
                if (depth == Depth::Kinds && taken >= 2) || !sent.insert(sameness(&form)) {
                    continue;
                }
                let mut offer = Offer { account, page: link.clone(), form };
                let answer = offer.fill_in(client).await;
                match Verdict::of(&answer) {
                    Verdict::Saved | Verdict::Idle => offers.push(offer),
                    // Such as words that must be copied from the page.
                    Verdict::Invalid => {}
                    _ => broken_promises.push(format!("{offer} gave {}: {}", answer.status, answer.body)),
                }
            }
            links.push(link);
        }
        Self { account, links, offers, actions, ids, broken_promises }
    }
}

/// Forms that agree in their action, their rows and their button are sent once.
fn sameness(form: &HtmlForm) -> String {
    let tells_apart = |control: &&Control| {
        control.kind == "button" || (control.kind == "hidden" && control.name.ends_with("id"))
    };
    let values: Vec<_> = form.controls.iter().filter(tells_apart).map(|control| &control.value).collect();
    format!("{} {values:?}", form.action)
}

pub async fn tours() -> &'static [Tour] {
    static TOURS: OnceCell<Vec<Tour>> = OnceCell::const_new();
    let take_all = async || {
        let app = super::start().await;
        let clients = dry_run::begin(&app, super::accounts()).await;
        two_at_a_time(clients.iter().map(|(account, client)| Tour::take(account, client))).await
    };
    TOURS.get_or_init(take_all).await
}

/// Requests that no page makes, or only a page that the quick tour passes by. A test says when one is missing.
const UNLINKED: &[(&str, &str, &str)] = &[
    ("admin", "/api/v1/tasks", "title=Probe&description=&assignee_id={member}&project_id={annex_project}"),
    ("admin", "/api/v1/users", "name=Probe&email=probe@example.com&password=walrus lantern quietly"),
    ("adi", "/api/v1/entries", "member_id={mei_line}&date=2021-03-02&duration=1&description=Probe"),
    ("member", "/api/v1/time_logs", "date=2021-03-02&duration=1&description=Probe"),
    ("adi", "/api/v1/projects", "name=Probe"),
    ("owner", "/api/v1/customers", "name=Probe"),
    ("finance", "/api/v1/payments", "invoice_id={marker_invoice}&amount=1&reference=Probe"),
    ("admin", "/api/v1/invites", "email=probe@example.com"),
    ("admin", "/api/v1/scripts", "title=Probe&text=Probe"),
    ("regulator", "/api/v1/scripts/{ferry_script}/decision", "decision=reject&reason=Probe"),
    ("member", "/api/view_as/disallow", ""),
    ("admin", "/api/roles/delete", "id=00000000-0000-7000-8000-000000000002"),
    ("owner", "/api/organizations/hide_first_steps", ""),
    ("admin", "/api/roles/reset", "id={viewer_role}"),
    ("adi", "/api/teams/restore", "id=00000000-0000-7000-8000-000000000003"),
    ("adi", "/api/comments/reopen", "id=00000000-0000-7000-8000-000000000006"),
    ("admin", "/api/findings/restore", "id={ferry_casino_finding}&reason=Probe"),
    ("ops", "/api/jobs/complete", "id={filled_job}"),
    ("finance", "/api/invoices/send", "id={marker_invoice}"),
    ("finance", "/api/invoices/remind", "id={marker_invoice}"),
    ("finance", "/api/invoices/refund", "id={paid_invoice}&amount=1"),
    ("finance", "/api/invoices/stop_repeating", "id={retainer_invoice}"),
    ("owner", "/api/saved_views/delete", "id={shared_view}"),
    ("adi", "/api/timesheets/reopen", "id=00000000-0000-7000-8000-000000000009"),
    ("member", "/api/timesheets/totals", ""),
    ("member", "/api/leave/totals", ""),
    ("owner", "/api/months/reopen", "month=1990-01&reason=Probe"),
    ("finance", "/api/billing/mark", "id={unbilled_entry}&state=written_off"),
    ("adi", "/api/imports/confirm", "id={adi_upload}"),
];

/// Every form of the firm that the server took, and the posts that only scripts make.
pub async fn offers(app: &TestApp) -> Vec<Offer> {
    let control = |pair: &str| {
        let (name, value) = pair.split_once('=').unwrap();
        Control {
            name: name.into(),
            kind: if name == "password" {
                name
            } else if name == "id" {
                "hidden"
            } else {
                "text"
            }
            .into(),
            value: Some(app.fill(value)),
            choices: Vec::new(),
        }
    };
    let unlinked = UNLINKED.iter().map(|(account, action, fields)| Offer {
        account,
        page: String::new(),
        form: HtmlForm {
            action: app.fill(action),
            is_post: true,
            controls: fields.split_terminator('&').map(control).collect(),
        },
    });
    let firm = tours().await.iter().filter(|tour| tour.account != "outsider");
    firm.flat_map(|tour| tour.offers.clone()).chain(unlinked).collect()
}

/// One offer of each action, or in the long run several.
pub async fn some_offers(app: &TestApp, of_each: usize) -> Vec<Offer> {
    use rand::{SeedableRng, seq::SliceRandom};
    let mut offers = offers(app).await;
    offers.shuffle(&mut rand::rngs::StdRng::seed_from_u64(effort::seed()));
    offers.sort_by_key(|offer| offer.form.action.clone());
    let actions = offers.chunk_by(|a, b| a.form.action == b.form.action);
    actions.flat_map(|same| same.iter().take(of_each).cloned()).collect()
}

/// An address for each endpoint that is read: those that anyone was offered, and the rest with the same ids.
pub async fn addresses() -> Vec<String> {
    let mut known = HashSet::new();
    let all = tours().await.iter().filter(|tour| tour.account != "outsider").flat_map(|tour| &tour.links);
    let mut links: Vec<String> = all.filter(|link| known.insert(endpoint_of(link))).cloned().collect();
    for (_, path) in vantage::app::endpoints().into_iter().filter(|(method, _)| method == "GET") {
        if known.contains(&path) || crate::refusals::is_public(&path) {
            continue;
        }
        let row = path.split_once("{id}").map(|(list, _)| list.trim_start_matches("/api/v1"));
        let id = row.and_then(|list| links.iter().find_map(|link| ID.find(link.strip_prefix(list)?)));
        links.push(path.replace("{id}", id.map_or("{nothing}", |id| id.as_str())));
    }
    links
}
