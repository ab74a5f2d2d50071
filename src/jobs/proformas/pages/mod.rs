mod detail;
mod form;
mod list;

pub use detail::detail;
pub use form::{edit, new};
use leptos::prelude::*;
pub use list::list;

use super::model::Status;
use crate::{
    input::Options,
    ui::{Badge, Tone},
};

fn status_badge(status: Status) -> AnyView {
    let tone = match status {
        Status::Draft => Tone::Plain,
        Status::Pending => Tone::Accent,
        Status::Approved => Tone::Good,
        Status::Rejected => Tone::Bad,
    };
    view! { <Badge text=status.label() tone /> }.into_any()
}
