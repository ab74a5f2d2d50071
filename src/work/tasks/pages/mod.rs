mod board;
mod detail;
mod form;
mod frame;
mod list;

pub use board::board;
use chrono::NaiveDate;
pub use detail::detail;
pub use form::{edit, new};
use leptos::prelude::*;
pub use list::list;

use super::model::{Priority, Status, Task};
use crate::{
    format,
    input::Options,
    ui::{Badge, Tone},
};

fn status_badge(status: Status) -> AnyView {
    let tone = match status {
        Status::Todo => Tone::Plain,
        Status::InProgress => Tone::Accent,
        Status::Blocked => Tone::Bad,
        Status::Done => Tone::Good,
    };
    view! { <Badge text=status.label() tone /> }.into_any()
}

fn priority_mark(priority: Priority) -> AnyView {
    view! { <span class="priority" data-level=priority.key()>{priority.label()}</span> }.into_any()
}

fn due_date(task: &Task, today: NaiveDate) -> Option<AnyView> {
    let due = format::date(task.details.due_date?);
    Some(if task.is_overdue(today) {
        view! { <span class="late">{due} ", overdue"</span> }.into_any()
    } else {
        view! { <span>{due}</span> }.into_any()
    })
}
