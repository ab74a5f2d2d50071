use leptos::prelude::*;
use uuid::Uuid;

use super::{
    logs,
    timer::parts::StartButton,
    weeks::{self, model::timesheet_url},
};
use crate::{
    access::{Acting, Permission},
    error::Result,
    format,
    ui::{Card, Fact, ShortList},
};

/// Nothing while no week waits, so that a firm which only imports its hours sees no trace of it.
pub async fn waiting(tx: &mut Acting) -> Result<Vec<Children>> {
    if !tx.user.has_permission(Permission::TimeApprove) {
        return Ok(Vec::new());
    }
    let waiting = weeks::waiting_for_me(tx, 5).await?;
    let items: Vec<_> = (waiting.items.iter())
        .map(|week| {
            let note = format!("{} · {}", week.dates(), format::total(week.seconds));
            (timesheet_url(week.id), week.person.clone(), note)
        })
        .collect();
    let href = "/timesheet/approvals".to_owned();
    let card = (!items.is_empty())
        .then(|| ShortList::Queue.card(("Timesheets waiting for me", ""), href, items, waiting.more));
    Ok(card.into_iter().collect())
}

/// The time on a task that the reader may see: their own logs, and other people's entries.
pub async fn of_task(tx: &mut Acting, task: Uuid) -> Result<Vec<Children>> {
    let records = tx.user.holds_as_member(Permission::TimeRecord);
    if !records && !tx.user.has_permission(Permission::EntriesView) {
        return Ok(Vec::new());
    }
    let (mine, others) = logs::seconds_on_task(tx, task).await?;
    let can_start = records && logs::can_log_to(tx, task).await?;
    Ok(vec![Box::new(move || {
        let aside = move || can_start.then(|| view! { <StartButton id="task-timer" work=Some(task) /> });
        view! {
            <Card title="Time spent" aside>
                <dl class="facts">
                    <Fact label="In all" value=(others > 0 || !records).then(|| format::total(mine + others)) />
                    <Fact label="By you" value=records.then(|| format::total(mine)) />
                </dl>
            </Card>
        }
        .into_any()
    })])
}
