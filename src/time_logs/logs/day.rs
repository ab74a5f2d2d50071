//! One day of the timesheet, made for a phone.

use chrono::{Days, NaiveDate};
use leptos::{prelude::*, server_fn::ServerFn};

use super::{
    actions::{DeleteTime, LogTime, UpdateTime},
    model::{BILLABLE, DATE, DESCRIPTION, DURATION, Log, total},
    store::{self, WORK},
};
use crate::{
    access::Permission,
    error::Result,
    format,
    http::Visit,
    input::parse,
    list::{Offer, Pick},
    time_logs::{
        header::Header,
        sheet::model::MyWeek,
        timer::parts::{StartButton, TimerCard},
        week::{Week, day_url},
        weeks::{self, actions::SubmitWeek, parts::standing},
    },
    ui::{
        Card, Choice, Confirm, Dialog, DialogButtons, Form, Hidden, Input, Page, PeriodSteps, Select, Table,
        TextArea, Version,
    },
};

const YES_OR_NO: &[(&str, &str)] = &[("yes", "Yes"), ("no", "No")];

pub async fn page(visit: Visit) -> Result<Page> {
    let user = visit.user()?;
    if !user.has_membership {
        return weeks::queue::page(visit).await;
    }
    user.require_permission(Permission::TimeRecord)?;
    let mut tx = visit.begin().await?;
    let today = user.today();
    let day = visit.query.read(|f| f.optional(DATE, parse::date))?.unwrap_or(today);
    let mine = MyWeek::load(&mut tx, Week::of(&user, day)).await?;
    let offer = WORK.choosing(user.timer.as_ref().and_then(|timer| timer.work_id)).offer(&mut tx).await?;
    let recent = store::recent(&mut tx).await?;
    Ok(Page::new("Timesheet by day", move || {
        let is_open = mine.is_open(day);
        let logs: Vec<Log> = mine.logs.iter().filter(|log| log.date == day).cloned().collect();
        let due = mine.due.iter().find(|due| due.day == day);
        let title = format!(
            "{} of {} due",
            format::clock_duration(total(&logs)),
            format::clock_duration(due.map_or(0, |due| due.due))
        );
        let absence = due.and_then(|due| due.mark());
        let rows: Vec<AnyView> =
            logs.into_iter().map(|log| row(log, is_open.then(|| offer.clone()))).collect();
        let list = if rows.is_empty() {
            view! { <p class="muted">"No time is logged on this day."</p> }.into_any()
        } else {
            view! { <Table columns=&["Work", ">Duration", ".Actions"]>{rows}</Table> }.into_any()
        };
        let add = is_open.then(|| add_form(day, offer.clone()));
        let shows_timer = user.timer.is_some() || (day == today && is_open);
        let timer = shows_timer.then(|| {
            view! { <TimerCard running=user.timer.clone() zone=user.time_zone() offer /> {recent_lines(recent)} }
        });
        let (steps, strip, submit) = (steps(day, today), strip(&mine, day), submit(&mine));
        view! {
            <Header day=(day != today).then_some(day) />
            <div class="week-bar">{steps} {submit}</div>
            {strip}
            {standing(&user, &mine)}
            <div class="columns wide-first">
                <div class="stacked"><Card title aside=move || absence>{list}</Card> {add}</div>
                <div class="stacked">{timer}</div>
            </div>
        }
        .into_any()
    }))
}

fn can_be_typed(day: &NaiveDate) -> bool {
    parse::date(&day.to_string()).is_ok()
}

fn steps(day: NaiveDate, today: NaiveDate) -> AnyView {
    let neighbours =
        [day - Days::new(1), day + Days::new(1)].map(|day| Some(day).filter(can_be_typed).map(day_url));
    let title = format!("{} {}", day.format("%a"), format::date(day));
    let current = (day != today).then(|| ("/timesheet/day".to_owned(), "Today"));
    view! { <PeriodSteps unit="Day" title neighbours current /> }.into_any()
}

fn strip(mine: &MyWeek, shown: NaiveDate) -> AnyView {
    let link = |day: NaiveDate| {
        // Seven of them have no room for seconds.
        let minutes = total(mine.logs.iter().filter(|log| log.date == day)) / 60 * 60;
        view! {
            <a href=day_url(day) aria-current=(day == shown).then_some("date")>
                <small>{day.format("%a").to_string()}</small> " "
                <strong>{format::clock_duration(minutes)}</strong>
            </a>
        }
    };
    view! { <div class="days">{mine.week.days().filter(can_be_typed).map(link).collect_view()}</div> }
        .into_any()
}

fn submit(mine: &MyWeek) -> AnyView {
    let (summary, week) = (mine.summary(), mine.week.key());
    let form = (mine.has_open_days() && !mine.has_timer).then(|| {
        view! {
            <Form id=format!("submit-{week}") action=SubmitWeek::PATH class="inline">
                <Hidden name="week" value=week />
                <button>"Submit week"</button>
            </Form>
        }
    });
    view! { <div class="actions"><span class="muted">"Week: " {summary}</span> {form}</div> }.into_any()
}

fn add_form(day: NaiveDate, offer: Offer) -> AnyView {
    view! {
        <Card title="Add time">
            <Form id=format!("log-{day}") action=LogTime::PATH>
                <Hidden name=DATE.name value=day />
                <div class="fields pairs">
                    <Pick offer none="No project" />
                    <Input field=DURATION placeholder="1:30, 1.5 or 90m" />
                    <Input field=DESCRIPTION />
                    <Select field=BILLABLE choices=Choice::list(YES_OR_NO) none="If the project has a customer" />
                </div>
                <div class="actions"><button class="primary">"Add time"</button></div>
            </Form>
        </Card>
    }
    .into_any()
}

/// With an `offer`, it can still be changed.
fn row(log: Log, offer: Option<Offer>) -> AnyView {
    let details: Vec<String> = [
        log.description.clone(),
        log.start_time.map(|start| format!("from {}", format::time_of_day(start))),
        log.billable.then(|| "billable".to_owned()),
    ]
    .into_iter()
    .flatten()
    .collect();
    let (name, duration) = (log.name(), format::clock_duration(log.seconds));
    let changes = offer.map(|offer| changes(log, offer));
    view! {
        <tr>
            <td class="lead"><bdi>{name}</bdi> <small><bdi>{details.join(" · ")}</bdi></small></td>
            <td class="number">{duration}</td>
            <td><div class="actions end">{changes}</div></td>
        </tr>
    }
    .into_any()
}

fn changes(log: Log, offer: Offer) -> AnyView {
    let (current, duration) = (log.choice(), format::clock_duration(log.seconds));
    let loss = format!("{duration} on “{}” will be gone.", log.name());
    let Log { id, version, date, description, billable, .. } = log;
    let billable = if billable { "yes" } else { "no" };
    view! {
        <Dialog id=format!("edit-{id}") button="Edit" title="Edit this time">
            <Form id=format!("edit-{id}") action=UpdateTime::PATH>
                <Version id version />
                <Pick offer current none="No project" />
                <div class="fields short">
                    <Input field=DURATION value=duration />
                    <Input field=DATE kind="date" value=date.to_string() />
                    <Select field=BILLABLE choices=Choice::list(YES_OR_NO) value=billable />
                </div>
                <TextArea field=DESCRIPTION value=description.unwrap_or_default() />
                <DialogButtons submit="Save time" />
            </Form>
        </Dialog>
        <Confirm
            id=format!("delete-{id}")
            action=DeleteTime::PATH
            button="Delete"
            question="Delete this time?"
            answer="Delete time"
        >
            <Version id version />
            <p><bdi>{loss}</bdi></p>
        </Confirm>
    }
    .into_any()
}

fn recent_lines(recent: Vec<Log>) -> Option<AnyView> {
    let item = |log: Log| {
        let (name, id, work) = (log.name(), format!("again-{}", log.id), log.line.id());
        let (text, description) = (log.description.clone(), log.description);
        view! {
            <li>
                <div><bdi>{name}</bdi> <small class="clamp" dir="auto">{text}</small></div>
                <StartButton id work description />
            </li>
        }
    };
    let items: Vec<_> = recent.into_iter().map(item).collect();
    (!items.is_empty())
        .then(|| view! { <Card title="Recent"><ul class="recent">{items}</ul></Card> }.into_any())
}
