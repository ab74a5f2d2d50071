//! Each person's hours due, attendance, leave and logged hours side by side.

use leptos::prelude::*;
use uuid::Uuid;

use super::PATH;
use crate::{
    access::{Acting, Permission},
    error::Result,
    format,
    list::Month,
    ui::{Badge, Table, Tone},
};

/// Asks for every row, where there are many.
pub const EVERYONE: &str = "everyone";
const MOST_SHOWN: usize = 50;
/// In seconds. A smaller difference is not marked.
const TOLERANCE: i64 = 15 * 60;

/// All in seconds. A figure is `None` where the reader may not know it.
#[derive(sqlx::FromRow)]
struct PersonMonth {
    id: Uuid,
    person: String,
    due: i64,
    leave: i64,
    attended: Option<i64>,
    logged: Option<i64>,
    /// What their submitted weeks would add to `logged`.
    waiting: Option<i64>,
}

impl PersonMonth {
    /// Someone who never checks in has no gap for it.
    fn gaps(&self) -> Vec<String> {
        let recorded = self.logged.map(|logged| logged + self.waiting.unwrap_or_default());
        let attended = self.attended.filter(|attended| *attended > 0);
        let gaps = [
            (recorded.or(attended).map(|worked| self.due - worked), "short"),
            (attended.zip(recorded).map(|(attended, recorded)| attended - recorded), "attended, not logged"),
            (attended.zip(recorded).map(|(attended, recorded)| recorded - attended), "logged, not attended"),
        ];
        let marked =
            gaps.into_iter().filter_map(|(gap, words)| Some((gap.filter(|gap| *gap >= TOLERANCE)?, words)));
        marked.map(|(gap, words)| format!("{} {words}", to_the_minute(gap))).collect()
    }
}

/// `None` for someone who looks after nobody's hours.
pub async fn step(tx: &mut Acting, month: Month, wants_everyone: bool) -> Result<Option<Children>> {
    let query = sqlx::query_as("select * from month_by_person($1, $2) order by lower(person), id");
    let mut people: Vec<PersonMonth> =
        query.bind(month.first).bind(month.last()).fetch_all(tx.conn()).await?;
    if people.is_empty() {
        return Ok(None);
    }
    people.sort_by_cached_key(|person| person.gaps().is_empty());
    let more = (people.len() > MOST_SHOWN && !wants_everyone).then(|| {
        (format!("{PATH}?month={}&{EVERYONE}=true", month.key()), format!("Show all {} people", people.len()))
    });
    if more.is_some() {
        people.truncate(MOST_SHOWN);
    }
    let hint = if month.last() > tx.user.today() {
        "Due and leave are counted up to today. People with a gap come first."
    } else {
        "Due is less holidays and approved leave. People with a gap come first."
    };
    let report = tx
        .user
        .has_permission(Permission::EntriesView)
        .then(|| format!("/entries/report?from={}&to={}", month.first, month.last()));
    Ok(Some(Box::new(move || {
        view! {
            <Table columns=&["Person", ">Due", ">Leave", ">Attended", ">Logged", "Gaps"]>
                {people.into_iter().map(|person| row(person, month)).collect_view()}
            </Table>
            {more.map(|(href, text)| view! { <p><a href=href>{text}</a></p> })}
            <p class="hint">{hint} " " {report.map(|href| view! { <a href=href>"Report of hours"</a> })}</p>
        }
        .into_any()
    })))
}

fn to_the_minute(seconds: i64) -> String {
    format::clock_duration((seconds + 30) / 60 * 60)
}

fn row(person: PersonMonth, month: Month) -> AnyView {
    let hours =
        |seconds: Option<i64>| seconds.filter(|seconds| *seconds > 0).map_or("–".to_owned(), to_the_minute);
    let gaps =
        person.gaps().into_iter().map(|text| view! { <Badge text tone=Tone::Accent /> }).collect_view();
    let waiting = person
        .waiting
        .filter(|waiting| *waiting > 0)
        .map(|waiting| format!("+ {} waiting", hours(Some(waiting))));
    let attended = match person.attended.filter(|attended| *attended > 0) {
        Some(seconds) => {
            let href = format!("/attendance?user_id={}&month={}", person.id, month.key());
            view! { <a href=href>{hours(Some(seconds))}</a> }.into_any()
        }
        None => hours(None).into_any(),
    };
    view! {
        <tr>
            <td class="lead"><bdi>{person.person}</bdi></td>
            <td class="number" data-label="Due">{hours(Some(person.due))}</td>
            <td class="number" data-label="Leave">{hours(Some(person.leave))}</td>
            <td class="number" data-label="Attended">{attended}</td>
            <td class="number" data-label="Logged">{hours(person.logged)} <small>{waiting}</small></td>
            <td><div class="badges gaps">{gaps}</div></td>
        </tr>
    }
    .into_any()
}
