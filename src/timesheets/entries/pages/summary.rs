use chrono::Days;
use leptos::prelude::*;

use super::frame::{Frame, totals_line};
use crate::{
    error::Result,
    format,
    http::Visit,
    timesheets::entries::{
        filter::Grouping,
        store::{self, Group, Totals},
    },
    ui::{Bar, BarChart, Card, Empty, Page, RankChart, Table},
};

const TITLE: &str = "Summary of entries";
const MAX_GROUPS: i32 = 1000;
const MAX_WEEKS_CHARTED: u64 = 16;

pub async fn summary(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    let (mut frame, grouping) = Frame::load(&mut tx, &visit.query, Grouping::read).await?;
    let Some(grouping) = grouping else { return Ok(frame.around(TITLE, None, &[], || ().into_any())) };
    let totals = store::overview(&mut tx, &mut frame.filter, frame.latest_month).await?;
    let groups = store::summary(&mut tx, &frame.filter, grouping, MAX_GROUPS + 1).await?;
    Ok(frame
        .around(TITLE, Some(grouping), &[], move || view! { <Summary groups grouping totals /> }.into_any()))
}

#[component]
fn Summary(mut groups: Vec<Group>, grouping: Grouping, totals: Totals) -> impl IntoView {
    let total = totals.seconds;
    if groups.is_empty() {
        return view! {
            <div class="card">
                <Empty title="Nothing to sum up">"Try other dates or fewer filters."</Empty>
            </div>
        }
        .into_any();
    }
    let is_cut = groups.len() > MAX_GROUPS as usize;
    groups.truncate(MAX_GROUPS as usize);
    let name = move |group: &Group| match (group.week, &group.name) {
        (Some(start), _) => format::date_range(start, start + Days::new(6)),
        (_, Some(name)) => name.clone(),
        _ => format!("No {}", grouping.key()),
    };
    let chart = match groups.first().zip(groups.last()).and_then(|(first, last)| first.week.zip(last.week)) {
        Some((first, last)) => {
            let starts = (0..MAX_WEEKS_CHARTED)
                .rev()
                .map(|ago| last - Days::new(7 * ago))
                .filter(|start| *start >= first);
            view! { <BarChart title="Hours by week" bars=week_bars(starts, &groups) /> }.into_any()
        }
        None => {
            let label = |group: &Group| {
                group.detail.as_ref().map_or(name(group), |detail| format!("{} · {detail}", name(group)))
            };
            let bars = groups.iter().take(10).map(|group| Bar::hours(label(group), group.seconds)).collect();
            view! { <RankChart title="Most hours" bars /> }.into_any()
        }
    };
    let rows = groups.into_iter().map(move |group| {
        let share = format!("{:.0}%", 100.0 * group.seconds as f64 / total.max(1) as f64);
        view! {
            <tr>
                <td class="lead">
                    <bdi>{name(&group)}</bdi>
                    <small><bdi>{group.detail.clone()}</bdi></small>
                </td>
                <td class="number" data-label="Entries">{format::number(group.entries)}</td>
                <td class="number wide-only">{format::total(group.seconds)}</td>
                <td class="number" data-label="Hours">{format::hours(group.seconds)}</td>
                <td class="number" data-label="Billable">{format::hours(group.billable_seconds)}</td>
                <td class="number">{share}</td>
            </tr>
        }
    });
    view! {
        <Card title=format!("Hours by {}", grouping.key()) aside=move || totals_line(totals)>
            {chart}
            <Table columns=&[".Group", ">Entries", ">Duration", ">Hours", ">Billable", ">Share"]>
                {rows.collect_view()}
            </Table>
            {is_cut.then(|| view! {
                <p class="muted">"These are the first 1,000. Narrow the filter to see the rest."</p>
            })}
        </Card>
    }
    .into_any()
}

/// A bar for each of the weeks that start on these days, empty weeks too.
fn week_bars(starts: impl Iterator<Item = chrono::NaiveDate>, weeks: &[Group]) -> Vec<Bar> {
    let seconds_in =
        |start| weeks.iter().find(|group| group.week == Some(start)).map_or(0, |group| group.seconds);
    starts.map(|start| week_bar(start, seconds_in(start))).collect()
}

pub fn week_bar(first_day: chrono::NaiveDate, seconds: i64) -> Bar {
    Bar::hours(format::day_and_month(first_day), seconds)
}
