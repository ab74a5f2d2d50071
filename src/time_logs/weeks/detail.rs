use leptos::prelude::*;

use super::{model::Timesheet, parts::steps, store::guard_timesheet};
use crate::{
    access::{Permission, See},
    error::Result,
    format,
    http::Visit,
    leave::due::{self, DueDay},
    time_logs::{
        logs::{
            self,
            model::{Log, total},
        },
        week::{Week, day_name},
    },
    ui::{Card, Fact, Page, PageHeader, Table},
};

pub async fn page(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    let user = tx.user.clone();
    let week = guard_timesheet::<See<Timesheet>>(&mut tx, visit.id()?).await?.into_row();
    let logs = logs::of_timesheet(&mut tx, &week).await?;
    let days = due::days(&mut tx, &[week.user_id], week.first_day, week.last_day).await?;
    Ok(Page::new(format!("{}, {}", week.person, week.dates()), move || {
        let its_week = Week::of(&user, week.first_day);
        let parent = if week.user_id == user.id() && user.has_permission(Permission::TimeRecord) {
            (its_week.url(), "This week in your timesheet")
        } else {
            ("/timesheet/approvals".to_owned(), "Approvals")
        };
        let status = week.decision.status;
        let [hours, due] = [week.seconds.into(), week.seconds_due].map(format::clock_duration);
        let billable = format::clock_duration(total(logs.iter().filter(|log| log.billable)));
        let time = status.stands().then(|| {
            let rows: Vec<AnyView> = days.iter().map(|day| day_rows(day, &logs)).collect();
            view! { <div class="card"><Table columns=&["Work", "Description", ">Duration"]>{rows}</Table></div> }
        });
        let transferred =
            week.is_transferred.then(|| "Transferred, so it can no longer be reopened".to_owned());
        let (steps, title, lead) = (steps(&user, &week), week.person.clone(), week.dates());
        view! {
            <PageHeader title lead parent>{steps}</PageHeader>
            <Card title="Week" aside=move || status.badge()>
                <dl class="facts">
                    <Fact label="Submitted" value=format!("{hours} of {due} due") />
                    <Fact label="Billable" value=status.stands().then_some(billable) />
                    <Fact label="Status" value=week.decision.in_words() />
                    <Fact label="Note" value=week.decision.decision_note />
                    <Fact label="Billing" value=transferred />
                </dl>
            </Card>
            {time}
        }
        .into_any()
    }))
}

fn day_rows(day: &DueDay, logs: &[Log]) -> AnyView {
    let logs: Vec<&Log> = logs.iter().filter(|log| log.date == day.day).collect();
    if logs.is_empty() && day.usual == 0 {
        return ().into_any();
    }
    let [logged, due] = [total(logs.iter().copied()), day.due.into()].map(format::clock_duration);
    let row = |log: &Log| {
        view! {
            <tr class="indented">
                <td class="lead">{log.heading()}</td>
                <td><p class="prose" dir="auto">{log.description.clone()}</p></td>
                <td class="number">
                    {format::clock_duration(log.seconds)} <small>{log.billable.then_some("billable")}</small>
                </td>
            </tr>
        }
    };
    view! {
        <tr class="group">
            <td class="lead">{day_name(day.day)}</td>
            <td>{day.mark()}</td>
            <td class="number">{format!("{logged} of {due}")}</td>
        </tr>
        {logs.into_iter().map(row).collect_view()}
    }
    .into_any()
}
