//! What an auditor would raise about today's access.

use chrono::{DateTime, Utc};
use leptos::prelude::*;

use crate::{
    admin::oversight::history::pages::MOST_SHOWN,
    error::Result,
    format,
    http::Visit,
    ui::{AccessHeader, Badge, Card, Page, Table, Tone},
    zone::Zone,
};

pub const PATH: &str = "/settings/access/findings";

/// Each with its title, and what to do about it.
const KINDS: [(&str, &str, &str); 4] = [
    ("dormant", "Dormant accounts", "They have not signed in for 90 days. Deactivate those who have left."),
    ("endless", "Overrides with no end", "Give each a last day, or make it part of a role."),
    (
        "unprotected",
        "Powerful people with no second factor",
        "One password opens each of these accounts. The sign-in policy can require a factor.",
    ),
    (
        "both_sides",
        "People who can both draft and approve a proforma",
        "Under Settings, Oversight, you can require a second person for each approval.",
    ),
];

#[derive(sqlx::FromRow)]
struct Finding {
    kind: String,
    name: String,
    email: String,
    detail: Option<String>,
    /// Their last sign-in.
    at: Option<DateTime<Utc>>,
}

pub async fn page(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    let findings: Vec<Finding> =
        sqlx::query_as("select * from access_findings()").fetch_all(tx.conn()).await?;
    let user = tx.user.clone();
    Ok(Page::new("Findings", move || {
        let card = |(kind, title, advice): (&str, &'static str, &'static str)| {
            let found: Vec<&Finding> = findings.iter().filter(|finding| finding.kind == kind).collect();
            let is_covered = kind == "both_sides" && user.needs_second_approver();
            let advice = if is_covered {
                "Here a second person must approve, so none can approve their own."
            } else {
                advice
            };
            let tone = if found.is_empty() || is_covered { Tone::Good } else { Tone::Bad };
            let text = format::number(found.len() as i64);
            let rows: Vec<AnyView> =
                found.into_iter().take(MOST_SHOWN).map(|found| row(found, user.time_zone())).collect();
            let body = if rows.is_empty() {
                view! { <p class="muted">"None."</p> }.into_any()
            } else {
                view! { <p class="muted">{advice}</p> <Table columns=&["Person", "Finding"]>{rows}</Table> }
                    .into_any()
            };
            view! { <Card title aside=move || view! { <Badge text tone /> }>{body}</Card> }
        };
        view! { <AccessHeader /> {KINDS.into_iter().map(card).collect_view()} }
    }))
}

fn row(finding: &Finding, zone: Zone) -> AnyView {
    let last_seen = finding
        .at
        .map_or("Never signed in".to_owned(), |at| format!("Last seen {}", format::moment(at, zone)));
    view! {
        <tr>
            <td class="lead"><bdi>{finding.name.clone()}</bdi> <small>{finding.email.clone()}</small></td>
            <td dir="auto">{finding.detail.clone().unwrap_or(last_seen)}</td>
        </tr>
    }
    .into_any()
}
