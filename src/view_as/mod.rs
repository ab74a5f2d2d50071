//! A super admin using the app as someone else, which is called a *view*.
//!
//! A cookie names that person, and `resolve_session` makes them the effective user of each request, so no
//! feature needs to know. Every view leaves a record that the person can read on their profile.

pub mod actions;
mod consent;
pub mod model;
pub mod pages;
pub(crate) mod policy;
pub(crate) mod preview;
mod routes;
mod store;

pub use store::{find, views_of_me};

use crate::{
    feature::{CardPlace, DashboardCard, Feature},
    notices::NoticeSubject,
    rule_file,
    ui::HELP_PATH,
};

pub const FEATURE: Feature = Feature {
    routes: Some(routes::ROUTES),
    rules: &[
        rule_file!("rules.sql", model::NEEDS_A_REASON, model::NEEDS_CONSENT),
        rule_file!("consent.sql", model::ONLY_AN_OWNER_IN_PERSON),
    ],
    notices: &[
        NoticeSubject {
            table: "views",
            noun: "as you",
            path: "/profile",
            title: "view_notice_title",
            deeds: &[("revised", "started a view")],
        },
        NoticeSubject {
            table: "view_requests",
            noun: "as you",
            path: HELP_PATH,
            title: "consent_notice_title",
            deeds: &[("submitted", "asks to view")],
        },
        NoticeSubject {
            table: "view_consents",
            noun: "a view as them",
            path: pages::PATH,
            title: "consent_notice_title",
            deeds: &[("approved", "allowed"), ("rejected", "declined")],
        },
    ],
    queues: &[DashboardCard { place: CardPlace::Daily, order: 5, load: |tx| Box::pin(consent::queue(tx)) }],
    ..Feature::EMPTY
};
