//! What has happened to a project, in plain words.

use chrono::{DateTime, Utc};
use leptos::prelude::*;
use serde::Deserialize;
use sqlx::types::Json;

use super::model::{Project, Status};
use crate::{
    access::{Acting, Allowed, See},
    error::Result,
    format,
    input::Options,
    ui::Card,
};

const MOST: i32 = 30;

struct Event {
    at: DateTime<Utc>,
    who: Option<String>,
    subject: String,
    action: String,
    about: Option<String>,
    changed: Vec<String>,
    after: Json<After>,
}

#[derive(Deserialize)]
struct After {
    name: Option<String>,
    status: Option<String>,
    is_archived: Option<bool>,
    role: Option<String>,
    number: Option<i32>,
    owner: Option<String>,
    customer: Option<String>,
}

pub async fn card(tx: &mut Acting, project: &Allowed<See<Project>>) -> Result<Children> {
    let query = sqlx::query_as!(
        Event,
        r#"select at as "at!", who, subject as "subject!", action as "action!", about,
                  changed as "changed!", after as "after!: Json<After>"
           from project_history($1, $2)"#,
        project.id,
        MOST,
    );
    let events = query.fetch_all(tx.conn()).await?;
    let zone = tx.user.time_zone();
    let item = move |event: Event| {
        let what = event.in_words();
        let who = event.who.unwrap_or_else(|| "Someone".to_owned());
        view! {
            <li>
                <p><strong><bdi>{who}</bdi></strong> " " <bdi>{what}</bdi></p>
                <small>{format::moment(event.at, zone)}</small>
            </li>
        }
    };
    Ok(Box::new(move || {
        view! {
            <Card title="History"><ul class="links">{events.into_iter().map(item).collect_view()}</ul></Card>
        }
        .into_any()
    }))
}

impl Event {
    fn in_words(&self) -> String {
        let about = self.about.as_deref().unwrap_or_default();
        let role = self.after.role.as_deref().unwrap_or_default();
        match (self.subject.as_str(), self.action.as_str()) {
            ("projects", "insert") => "created the project".to_owned(),
            ("projects", _) => format::listed(&self.project_changes()),
            ("project_members", "insert") if self.who == self.about => format!("became its {role}"),
            ("project_members", "insert") => format!("added {about} as {role}"),
            ("project_members", "update") => format!("changed the role of {about} to {role}"),
            ("project_members", _) if self.who == self.about => "left".to_owned(),
            ("project_members", _) => format!("removed {about}"),
            ("documents", "insert") => format!("uploaded {about}"),
            ("documents", "update") => format!("renamed a document to {about}"),
            ("documents", _) => format!("deleted {about}"),
            _ => format!("uploaded version {} of {about}", self.after.number.unwrap_or_default()),
        }
    }

    fn project_changes(&self) -> Vec<String> {
        let After { name, status, is_archived, owner, customer, .. } = &*self.after;
        let changed = |field: &str, what: &str| {
            self.changed.iter().any(|name| name.ends_with(field)).then(|| format!("changed {what}"))
        };
        let status = status.as_deref().and_then(|key| Status::parse(key).ok());
        let changes = [
            name.as_ref().map(|name| format!("renamed it to {name}")),
            owner.as_ref().map(|owner| format!("handed it to {owner}")),
            self.changed.iter().any(|name| name == "customer_id").then(|| match customer {
                Some(customer) => format!("set its customer to {customer}"),
                None => "removed its customer".to_owned(),
            }),
            status.map(|status| format!("set it to {}", status.label().to_lowercase())),
            is_archived.map(|is_archived| if is_archived { "archived it" } else { "restored it" }.to_owned()),
            changed("description", "its description"),
            changed("_date", "its dates"),
        ];
        changes.into_iter().flatten().collect()
    }
}
