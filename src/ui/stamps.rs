use chrono::{DateTime, Utc};
use leptos::prelude::*;

use crate::{format, zone::Zone};

/// Who made a row and who last changed it, by display name.
#[derive(Clone, sqlx::FromRow)]
pub struct Stamps {
    created_by: Option<String>,
    created_at: DateTime<Utc>,
    updated_by: Option<String>,
    updated_at: Option<DateTime<Utc>>,
}

impl Stamps {
    /// For a row that Vantage can make by itself.
    pub fn or_made_by_vantage(self) -> Self {
        Self { created_by: self.created_by.or(Some("Vantage".to_owned())), ..self }
    }

    pub fn footnote(self, zone: Zone) -> AnyView {
        let sentence = |what: &str, name: Option<String>, at: DateTime<Utc>| {
            format!(
                "{what} by {} on {}. ",
                name.as_deref().unwrap_or("an administrator"),
                format::moment(at, zone)
            )
        };
        let changed = self.updated_at.map(|at| sentence("Last changed", self.updated_by, at));
        view! {
            <p class="muted footnote">{sentence("Created", self.created_by, self.created_at)} {changed}</p>
        }
        .into_any()
    }
}
