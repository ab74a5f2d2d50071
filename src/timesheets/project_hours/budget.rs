//! A project's hours against its budget, on the project's page.

use chrono::{Days, NaiveDate};
use leptos::prelude::*;
use uuid::Uuid;

use crate::{
    access::{Acting, Action, Permission, See, SwitchableArea},
    error::Result,
    format,
    timesheets::entries::pages::week_bar,
    ui::{Badge, Bar, BarChart, Card, Tone},
    work::projects::{
        guard::guard_project,
        model::{Edit, Project},
    },
};

const WEEKS: u64 = 10;

pub async fn card(tx: &mut Acting, id: Uuid) -> Result<Vec<Children>> {
    let user = tx.user.clone();
    let project = guard_project::<See<Project>>(tx, id).await?;
    let is_off = user.organization.as_ref().is_some_and(|org| org.areas_off.contains(&SwitchableArea::Time));
    if is_off || !Edit::allows(&user, &project) {
        return Ok(Vec::new());
    }
    let query =
        sqlx::query!(r#"select day as "day!", seconds as "seconds!" from project_seconds_by_day($1)"#, id);
    let days: Vec<(NaiveDate, i64)> = query.map(|row| (row.day, row.seconds)).fetch_all(tx.conn()).await?;
    let budget = project.budget.seconds.map(i64::from);
    let used: i64 = days.iter().map(|(_, seconds)| seconds).sum();
    let week_of = |day: NaiveDate| day.week(user.first_weekday()).first_day();
    // Each bar is the total up to the end of its week.
    let bars = days.first().zip(days.last()).map(|((first, _), (last, _))| {
        let starts = (0..WEEKS).rev().map(|ago| week_of(*last) - Days::new(7 * ago));
        let until =
            |start: NaiveDate| days.iter().filter(move |(day, _)| week_of(*day) <= start).map(|day| day.1);
        let bars =
            starts.filter(|start| *start >= week_of(*first)).map(|start| week_bar(start, until(start).sum()));
        bars.collect::<Vec<Bar>>()
    });
    let entries =
        user.has_permission(Permission::EntriesView).then(|| format!("/entries?project_id={id}&from=&to="));
    Ok(vec![Box::new(move || {
        let limit = budget.map(|seconds| Bar::hours("Budget".to_owned(), seconds));
        let chart = bars.map(|bars| view! { <BarChart title="Hours so far, by week" bars limit /> });
        let aside = move || {
            let badge = budget.map(|budget| share_badge(used, budget));
            view! { {badge} {entries.map(|href| view! { <a href=href>"Entries"</a> })} }
        };
        view! { <Card title="Hours" aside><p>{in_words(used, budget)}</p> {chart}</Card> }.into_any()
    })])
}

fn share_badge(used: i64, budget: i64) -> AnyView {
    let percent = used * 100 / budget.max(1);
    let tone = match percent {
        100.. => Tone::Bad,
        80.. => Tone::Accent,
        _ => Tone::Plain,
    };
    view! { <Badge text=format!("{percent}% of the budget") tone /> }.into_any()
}

fn in_words(used: i64, budget: Option<i64>) -> String {
    let so_far = format!("{} approved or imported", format::total(used));
    match budget {
        None => format!("{so_far}. It has no budget."),
        Some(budget) if used > budget => {
            format!(
                "{so_far}, which is {} over the budget of {}.",
                format::total(used - budget),
                format::total(budget)
            )
        }
        Some(budget) => {
            format!("{so_far}, which leaves {} of {}.", format::total(budget - used), format::total(budget))
        }
    }
}
