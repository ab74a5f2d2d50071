use chrono::NaiveDate;
use leptos::prelude::*;

use super::{due_date, frame::Frame, priority_mark, status_badge};
use crate::{
    access::Permission,
    error::Result,
    http::Visit,
    list::Results,
    ui::{Page, PermissionGate},
    work::tasks::{
        model::{Task, task_url},
        store::View,
    },
};

pub async fn list(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    let frame = Frame::load(&mut tx, &visit.query, false).await?;
    let rows = frame.filter.query(&tx.user).page(&mut tx).await?;
    let today = tx.user.today();
    let empty = match frame.filter.view {
        View::Overdue => "Nothing is overdue",
        View::Deleted => "No deleted tasks",
        _ => "No open tasks",
    };
    Ok(frame.around(move || {
        view! {
            <Results
                rows
                columns=&["Task", "Assignee", "Priority", "Due", "Status"]
                row=move |task| row(task, today)
                empty
            >
                <NoTasksHint />
            </Results>
        }
        .into_any()
    }))
}

#[component]
pub(super) fn NoTasksHint() -> impl IntoView {
    view! {
        <PermissionGate
            permission=Permission::TasksCreate
            fallback=|| "Tasks appear here once they are assigned to you."
        >
            "To give someone work, " <a href="/tasks/new">"create a task"</a> "."
        </PermissionGate>
    }
}

fn row(task: Task, today: NaiveDate) -> AnyView {
    let due = due_date(&task, today);
    view! {
        <tr>
            <td class="lead">
                <a class="clamp" href=task_url(task.id) dir="auto">{task.name()}</a>
                <small><bdi>{task.project}</bdi></small>
            </td>
            <td><bdi>{task.assignee}</bdi></td>
            <td>{priority_mark(task.details.priority)}</td>
            <td class="nowrap">{due}</td>
            <td>{status_badge(task.details.status)}</td>
        </tr>
    }
    .into_any()
}
