//! What lets a firm prove its access: requests, reviews, history and the sealed log, and the pages that join them.

mod access_reviews;
mod evidence;
pub(super) mod history;
mod pack;
mod requests;
pub mod seals;
mod settings;

use leptos::prelude::*;
use leptos_router::{
    any_nested_route::{AnyNestedRoute, IntoAnyNestedRoute},
    components::Route,
    path,
};

use crate::{
    feature::{CardPlace, DashboardCard, DataRoute, Feature, Routes, Shortcut},
    http::page,
    notices::NoticeSubject,
    rule_file,
};

pub const FEATURE: Feature = Feature {
    routes: Some(Routes { pages, data }),
    resources: &[requests::api::ACCESS_REQUESTS],
    rules: &[
        rule_file!(
            "requests/rules.sql",
            requests::model::ONLY_MEMBERS_ASK,
            requests::model::NOT_WAITING,
            requests::model::ONLY_ITS_PERSON_WITHDRAWS,
        ),
        rule_file!("history/rules.sql"),
        rule_file!(
            "access_reviews/rules.sql",
            access_reviews::model::CLOSED,
            access_reviews::model::ONLY_SHOWN
        ),
        rule_file!("seals/rules.sql", seals::CHECK_OF_THE_CHAIN),
    ],
    notices: &[
        NoticeSubject {
            table: "access_requests",
            noun: "a request for access",
            path: "/access-requests/*",
            title: "access_request_title",
            deeds: &[("overdue", "will soon end what you got through")],
        },
        NoticeSubject {
            table: "access_reviews",
            noun: "a review of access",
            path: access_reviews::model::REVIEWER_PATH,
            title: "access_review_title",
            deeds: &[("submitted", "asks for your part in"), ("overdue", "still waits for your part in")],
        },
    ],
    shortcuts: &[
        Shortcut { path: requests::model::PATH, label: "Access requests", permission: None },
        Shortcut { path: access_reviews::model::PATH, label: "Reviews of access", permission: None },
        Shortcut { path: access_reviews::findings::PATH, label: "Findings about access", permission: None },
        Shortcut { path: history::model::PATH, label: "History of access", permission: None },
        Shortcut { path: evidence::PATH, label: "Evidence for an auditor", permission: None },
        Shortcut { path: settings::PATH, label: "View policy and oversight", permission: None },
    ],
    queues: &[
        DashboardCard { place: CardPlace::Daily, order: 16, load: |tx| Box::pin(requests::pages::queue(tx)) },
        DashboardCard {
            place: CardPlace::Daily,
            order: 17,
            load: |tx| Box::pin(access_reviews::reviewer::queue(tx)),
        },
    ],
    sweeps: &["sweep_ending_access", "sweep_access_reviews", "sweep_seal_mail"],
    demo: &[include_str!("demo.sql")],
    ..Feature::EMPTY
};

fn pages() -> AnyNestedRoute {
    view! {
        <Route path=path!("/access-requests") view=page(requests::pages::list) />
        <Route path=path!("/access-requests/new") view=page(requests::pages::new) />
        <Route path=path!("/access-requests/:id") view=page(requests::pages::detail) />
        <Route path=path!("/access-reviews") view=page(access_reviews::reviewer::page) />
        <Route path=path!("/settings/access/reviews") view=page(access_reviews::pages::list) />
        <Route path=path!("/settings/access/reviews/:id") view=page(access_reviews::pages::detail) />
        <Route path=path!("/settings/access/findings") view=page(access_reviews::findings::page) />
        <Route path=path!("/settings/access/history") view=page(history::pages::history) />
        <Route path=path!("/settings/oversight") view=page(settings::page) />
        <Route path=path!("/audit/evidence") view=page(evidence::page) />
    }
    .into_inner()
    .into_any_nested_route()
}

fn data() -> Vec<DataRoute> {
    vec![
        DataRoute::get("/api/v1/access/holders", history::api::holders)
            .described(history::api::describe_holders),
        DataRoute::get("/settings/access/history/export", history::downloads::export),
        DataRoute::get("/settings/access/reviews/{id}/export", access_reviews::downloads::export),
        DataRoute::get("/settings/access/reviews/{id}/pdf", access_reviews::downloads::pdf),
        DataRoute::get("/audit/evidence/pack", pack::download),
    ]
}
