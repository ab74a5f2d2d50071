//! One-time links, and the page that shows them where no mail server is set.

use leptos::prelude::*;
use serde_json::{Value, json};
use uuid::Uuid;

use crate::{
    http::{Done, Shown, Site},
    islands::CopyButton,
    ui::{Page, PageHeader},
};

const NOTHING_SENT: &str = "No mail server is set, so nothing was sent.";

#[derive(Clone, Copy)]
pub enum Purpose {
    Invitation,
    Reset,
}

impl Purpose {
    pub fn url(self, base_url: &str, token: &str) -> String {
        match self {
            Self::Invitation => format!("{base_url}/invitation?token={token}"),
            Self::Reset => format!("{base_url}/reset-password?token={token}"),
        }
    }
}

#[derive(sqlx::FromRow)]
pub struct IssuedLink {
    /// Of the invitation, or of the person whose password it sets.
    pub id: Uuid,
    pub email: String,
    /// `None` if it went by mail.
    pub(crate) token: Option<String>,
}

impl IssuedLink {
    pub fn url(&self, site: &Site, purpose: Purpose) -> Option<String> {
        self.token.as_ref().map(|token| purpose.url(&site.base_url, token))
    }
}

pub struct ShownLinks {
    purpose: Purpose,
    /// An address, and its link.
    links: Vec<(String, String)>,
}

impl ShownLinks {
    /// Completes `done`: with the message `mailed` if the links went by mail, or else with a page of them.
    pub fn or_saying(
        mailed: String,
        done: Done,
        site: &Site,
        purpose: Purpose,
        issued: &[IssuedLink],
    ) -> Done {
        let links: Vec<_> =
            issued.iter().filter_map(|link| Some((link.email.clone(), link.url(site, purpose)?))).collect();
        if links.is_empty() {
            return done.saying(mailed);
        }
        done.saying(NOTHING_SENT).showing(Self { purpose, links })
    }
}

impl Shown for ShownLinks {
    fn page(&self, back: String) -> Page {
        let title = if self.links.len() == 1 { "Pass this link on" } else { "Pass these links on" };
        let terms = match self.purpose {
            Purpose::Invitation => {
                "An invitation works once, for seven days, and whoever has its link can accept it."
            }
            Purpose::Reset => "The link works once, for 24 hours, and whoever has it can set the password.",
        };
        let links = self.links.clone();
        Page::new(title, move || {
            let rows = links.into_iter().map(|(email, url)| {
                view! {
                    <dt>{email}</dt>
                    <dd><code>{url.clone()}</code> <CopyButton text=url /></dd>
                }
            });
            view! {
                <PageHeader title lead=NOTHING_SENT />
                <section class="card">
                    <p class="callout">"Copy now: this page is shown only once. " {terms}</p>
                    <dl class="shown-links">{rows.collect_view()}</dl>
                    <div class="actions"><a class="button primary" href=back>"Done"</a></div>
                </section>
            }
        })
    }

    fn json(&self) -> (&'static str, Value) {
        ("links", self.links.iter().map(|(email, link)| json!({ "email": email, "link": link })).collect())
    }
}
