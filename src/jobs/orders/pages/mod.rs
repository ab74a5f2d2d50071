mod costs;
mod detail;
mod list;
mod steps;

pub use detail::detail;
use leptos::prelude::*;
pub use list::list;

use super::model::{Job, Status};
use crate::{
    input::Options,
    ui::{Badge, Tone},
};

fn badges(job: &Job) -> AnyView {
    let tone = match job.status {
        Status::Active => Tone::Accent,
        Status::Completed | Status::Invoiced => Tone::Good,
        Status::Closed | Status::Cancelled => Tone::Plain,
    };
    let warning = if job.actual > job.estimate {
        Some("Over budget")
    } else {
        (job.status == Status::Active && job.risky_lines > 0).then_some("At risk")
    };
    view! {
        <Badge text=job.status.label() tone />
        " " {warning.map(|text| view! { <Badge text tone=Tone::Bad /> })}
    }
    .into_any()
}
