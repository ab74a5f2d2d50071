//! What a feature registers. Each `mod.rs` of a feature has one [`Feature`], and `app` lists them.
//!
//! Nothing else knows a feature by name. The router, the nav, the dashboard, the search box, the audit log,
//! the database's rules and the demo all go through that list.

mod cards;
mod routes;
mod rules;

pub use cards::{CardPlace, Cards, DashboardCard, FirstStep, RelatedCard, related_cards};
pub use routes::{DataRoute, Routes};
pub use rules::rules_of;

use crate::{
    access::{EffectiveUser, Permission, RowActions, areas::Area, sections::Section},
    api::Resource,
    db::RuleFile,
    installed::Installed,
    list::{Finder, InnerFinder, Picker},
    mail::{MailWriter, MailWriters},
    notices::NoticeSubject,
};

pub struct Feature {
    pub permissions: &'static [Permission],
    /// Its links in the nav. Each also guards every address below it.
    pub sections: &'static [Section],
    pub routes: Option<Routes>,
    /// Its lists in `/api/v1`.
    pub resources: &'static [Resource],
    /// Its tables as the audit log and the explanations name them, and what a leaver hands over.
    pub area: Option<Area>,
    /// What can be done to its rows, for the page "Why?".
    pub row_actions: &'static [RowActions],
    /// Its functions, views, policies, triggers and grants, each file after those that it uses.
    pub rules: &'static [RuleFile],
    /// The kinds of row that its triggers send notices about.
    pub notices: &'static [NoticeSubject],
    /// They write the mail that its SQL puts in the outbox for people outside the organization.
    pub mail_writers: &'static [MailWriter],
    /// The rows that the search box finds.
    pub finders: &'static [Finder],
    pub inner_finders: &'static [InnerFinder],
    /// What the search box offers to do, even before anything is typed. Each leads to a form.
    pub commands: &'static [Command],
    /// Those that the browser may ask for suggestions, by their names.
    pub pickers: &'static [fn(&EffectiveUser) -> Picker],
    /// The pages that the search box finds, besides its sections.
    pub shortcuts: &'static [Shortcut],
    /// The dashboard's first part: what needs the person now. Each draws a [`Queue`](crate::ui::Queue).
    pub queues: &'static [DashboardCard],
    /// Each draws a [`Figure`](crate::ui::Figure) or two.
    pub figures: &'static [DashboardCard],
    /// A dashboard shows only the first chart that its person may see.
    pub charts: &'static [DashboardCard],
    /// Its other cards on the dashboard.
    pub dashboard: &'static [DashboardCard],
    pub first_steps: &'static [FirstStep],
    /// What it shows on the pages of other features' rows.
    pub related: &'static [RelatedCard],
    /// SQL functions that deal with what has expired. The server calls them every five minutes.
    pub sweeps: &'static [&'static str],
    /// SQL that adds its rows to the demo.
    pub demo: &'static [&'static str],
    /// SQL that grows those rows, for `vantage sample`.
    pub sample: &'static [&'static str],
}

impl Feature {
    pub const EMPTY: Self = Self {
        permissions: &[],
        sections: &[],
        routes: None,
        resources: &[],
        area: None,
        row_actions: &[],
        rules: &[],
        notices: &[],
        mail_writers: &[],
        finders: &[],
        inner_finders: &[],
        commands: &[],
        pickers: &[],
        shortcuts: &[],
        queues: &[],
        figures: &[],
        charts: &[],
        dashboard: &[],
        first_steps: &[],
        related: &[],
        sweeps: &[],
        demo: &[],
        sample: &[],
    };
}

pub struct Shortcut {
    pub path: &'static str,
    pub label: &'static str,
    /// What it takes besides its section.
    pub permission: Option<Permission>,
}

pub struct Command {
    pub path: &'static str,
    pub label: &'static str,
    /// All that its page takes.
    pub permissions: &'static [Permission],
}

pub trait Registry {
    const FEATURES: &'static [&'static Feature];
}

/// One kind of thing from every feature, in their order.
pub fn registered<T: 'static>(field: fn(&Feature) -> &'static [T]) -> impl Iterator<Item = &'static T> {
    Installed::FEATURES.iter().flat_map(move |feature| field(feature))
}

impl MailWriters for Installed {
    fn mail_writer(name: &str) -> Option<&'static MailWriter> {
        registered(|feature| feature.mail_writers).find(|writer| writer.name == name)
    }
}
