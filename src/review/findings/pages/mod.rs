mod finding;
mod reading;
mod text;

pub use finding::finding;
use leptos::prelude::*;
pub use reading::{is_unanalyzed, reading};

use super::model::Finding;
use crate::{input::Options, ui::Badge};

fn badge(finding: &Finding) -> AnyView {
    match finding {
        Finding { is_current: false, .. } => view! { <Badge text="No longer found" /> }.into_any(),
        Finding { is_dismissed: true, .. } => view! { <Badge text="Dismissed" /> }.into_any(),
        Finding { effective_severity: severity, .. } => {
            view! { <Badge text=severity.label() tone=severity.tone() /> }.into_any()
        }
    }
}
