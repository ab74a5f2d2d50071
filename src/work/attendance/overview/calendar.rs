use axum::response::Response;
use chrono::{Datelike, NaiveDate, Weekday};
use futures_util::TryStreamExt;
use leptos::prelude::*;

use super::{model::Day, store};
use crate::{
    error::Result,
    export::Download,
    format,
    http::Visit,
    input::parse,
    leave::due::{self, DueDay},
    list::Month,
    ui::{Card, DownloadLinks, Here, Page, Stat, Table},
    work::attendance::{
        clock::{card::Clock, standing},
        corrections::parts::RequestMissing,
        header::Header,
        reach::{PERSON, sees_others},
        stretches,
    },
};

/// One's own month, or that of someone whose attendance one may see.
pub async fn page(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    let user = tx.user.clone();
    let zone = user.time_zone();
    let today = user.today();
    let (month, person) = visit.query.read(|f| (Month::read(f, today), f.optional(PERSON, parse::id)))?;
    let person = person.unwrap_or(user.id());
    let (other, standing) = if person == user.id() {
        (None, standing(&mut tx).await?)
    } else {
        (Some(store::guard_person(&mut tx, person).await?), None)
    };
    let days: Vec<Day> = store::days(&mut tx, month, Some(person)).try_collect().await?;
    let stretches = stretches::within(&mut tx, person, month.first, month.last()).await?;
    let due = due::days(&mut tx, &[person], month.first, month.last()).await?;
    Ok(Page::new("Attendance", move || {
        let can_record = standing.is_some();
        let rows: Vec<AnyView> =
            stretches.into_iter().map(|stretch| stretches::list::row(stretch, zone, false)).collect();
        let list = (!rows.is_empty()).then(|| {
            view! {
                <Card title="Stretches">
                    <Table columns=&["Day", "Times", "Status", ">Duration"]>{rows}</Table>
                </Card>
            }
        });
        view! {
            <Header sees_others=sees_others(&user)>
                <DownloadLinks path="/attendance/export" query=Here::get().query />
                {can_record.then(|| view! { <RequestMissing zone /> })}
            </Header>
            {standing.map(|standing| view! {
                <section class="card" aria-label="Check in and out"><Clock standing zone /></section>
            })}
            {month.steps(today, other)}
            {totals(&days)}
            <div class="card">{grid(month, &days, &due, today, user.first_weekday(), person)}</div>
            {list}
        }
        .into_any()
    }))
}

/// The days of the calendar that the same address shows.
pub async fn export(visit: Visit) -> Result<Response> {
    let download = Download::start(&visit).await?;
    let mut tx = visit.begin().await?;
    let (month, person) =
        visit.query.read(|f| (Month::read(f, tx.user.today()), f.optional(PERSON, parse::id)))?;
    let me = tx.user.id();
    if let Some(other) = person.filter(|person| *person != me) {
        store::guard_person(&mut tx, other).await?;
    }
    let export = download
        .named(format!("attendance-{}", month.key()))
        .write(Day::HEADINGS, store::days(&mut tx, month, person.or(Some(me))))
        .await?;
    drop(tx);
    export.respond().await
}

fn totals(days: &[Day]) -> AnyView {
    let seconds: i64 = days.iter().map(|day| day.seconds).sum();
    let worked = days.iter().filter(|day| day.seconds > 0).count() as i64;
    let forgotten: i64 = days.iter().map(|day| day.forgotten).sum();
    view! {
        <div class="stats">
            <Stat
                label="Total"
                value=format::total(seconds)
                note=format!("{} hours", format::hours(seconds))
            />
            <Stat
                label="Days"
                value=format::number(worked)
                note=format!("{} on average", format::total(seconds / worked.max(1)))
            />
            <Stat
                label="Forgotten check-outs"
                value=format::number(forgotten)
                note="Not counted until corrected"
            />
        </div>
    }
    .into_any()
}

fn grid(
    month: Month,
    days: &[Day],
    due: &[DueDay],
    today: NaiveDate,
    first_weekday: Weekday,
    person: uuid::Uuid,
) -> AnyView {
    let start = month.first.week(first_weekday).first_day();
    let headings =
        start.iter_days().take(7).map(|day| view! { <th scope="col">{day.format("%a").to_string()}</th> });
    let cell = |date: NaiveDate| {
        if Month::of(date) != month {
            return view! { <td class="outside"></td> }.into_any();
        }
        let summary = days.iter().find(|day| day.day == date).map(|day| summary(day, person));
        let absence = due.iter().find(|due| due.day == date).and_then(DueDay::mark);
        view! {
            <td aria-current=(date == today).then_some("date")>
                <span class="date">{date.day()}</span>
                {summary}
                {absence}
            </td>
        }
        .into_any()
    };
    let weeks = start.iter_weeks().take_while(|week| *week <= month.last()).map(|week| {
        let in_week = days.iter().filter(|day| day.day.week(first_weekday).first_day() == week);
        let seconds: i64 = in_week.map(|day| day.seconds).sum();
        view! {
            <tr>
                {week.iter_days().take(7).map(cell).collect_view()}
                <td class="week">{(seconds > 0).then(|| length(seconds))}</td>
            </tr>
        }
    });
    view! {
        <table class="calendar" aria-label=month.name()>
            <thead><tr>{headings.collect_view()} <th scope="col">"Week"</th></tr></thead>
            <tbody>{weeks.collect_view()}</tbody>
        </table>
    }
    .into_any()
}

fn summary(day: &Day, person: uuid::Uuid) -> AnyView {
    let flag = |class: &'static str, text: &'static str| {
        view! { <span class=class title=text><span>{text}</span></span> }
    };
    view! {
        <a href=format!("/attendance/stretches?user_id={person}&from={0}&to={0}", day.day)>
            {(day.seconds > 0 || !(day.is_open || day.forgotten > 0)).then(|| length(day.seconds))}
            {day.is_open.then(|| flag("flag good", "Checked in"))}
            {(day.forgotten > 0).then(|| flag("flag bad", "No check-out"))}
        </a>
    }
    .into_any()
}

/// A narrow screen has no room for the seconds.
fn length(seconds: i64) -> AnyView {
    let whole = format::exact_duration(seconds);
    let (minutes, rest) = whole.rsplit_once(':').unwrap_or_default();
    view! { <strong>{minutes.to_owned()}<span class="seconds">{format!(":{rest}")}</span></strong> }
        .into_any()
}
